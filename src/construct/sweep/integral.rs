//! The running integral of a smooth function over one step.

/// Equal steps between samples. Over a [stride](crate::construct::legs::STRIDE) they leave an error near 1e-11.
pub(super) const PARTS: usize = 6;
/// The rate changes by a stride at most, so Newton's method has all digits after this many steps.
const INVERSE_STEPS: usize = 4;

/// The rate as a polynomial on `[0, 1]`, from the constant term up.
#[derive(Clone, Copy)]
pub(super) struct Integral([f64; PARTS + 1]);

impl Integral {
    /// From the rates at equal steps (Björck and Pereyra, *Solution of Vandermonde systems of equations*, 1970).
    pub fn new(mut rates: [f64; PARTS + 1]) -> Self {
        for order in 1..PARTS + 1 {
            for i in (order..PARTS + 1).rev() {
                rates[i] = (rates[i] - rates[i - 1]) * PARTS as f64 / order as f64;
            }
        }
        for node in (0..PARTS).rev() {
            for i in node..PARTS {
                rates[i] -= rates[i + 1] * node as f64 / PARTS as f64;
            }
        }
        Self(rates)
    }

    pub fn up_to(&self, fraction: f64) -> f64 {
        self.with_rate(fraction).0
    }

    /// The fraction at which the integral of a positive rate reaches a value.
    pub fn inverse(&self, value: f64) -> f64 {
        let mut fraction = 0.5;
        for _ in 0..INVERSE_STEPS {
            let (reached, rate) = self.with_rate(fraction);
            fraction -= (reached - value) / rate;
        }
        fraction.clamp(0.0, 1.0)
    }

    fn with_rate(&self, fraction: f64) -> (f64, f64) {
        const SHARES: [f64; PARTS + 1] = [1.0, 1.0 / 2.0, 1.0 / 3.0, 1.0 / 4.0, 1.0 / 5.0, 1.0 / 6.0, 1.0 / 7.0];
        let (mut value, mut rate) = (0.0, 0.0);
        for (term, share) in self.0.iter().zip(&SHARES).rev() {
            (value, rate) = ((value + term * share) * fraction, rate * fraction + term);
        }
        (value, rate)
    }
}
