use super::Kind;
use super::exponents::require_a_space;
use super::mixed::Mixed;
use crate::decimal::{Decimal, listed};
use crate::error::{Result, require, require_finite};
use crate::limits::{MAX_HYPERBOLIC_ALPHA, require_order};
use crate::vector::clamped;
use std::f64::consts::PI;
use std::sync::Arc;

/// Below this α the basis equals the Bernstein basis to the last bit.
const BERNSTEIN_ALPHA: f64 = 1e-9;
/// Basis values before their division by the sum stay below this, which leaves room for the next
/// ratio: up to 1e155 on the widest hyperbolic piece.
const RESCALE_ABOVE: f64 = 1e100;
/// The share of a range by which a parameter may pass its end, as after thousands of summed steps.
const RANGE_SLACK: f64 = 1e-12;
/// The same as a share of the end itself: a few roundings, for a short range far from zero.
const END_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The functions of one kind and order on `[0, α]`, with their normalized B-basis (Róth, 2014,
/// section 2).
///
/// Basis function `i` of degree `N` is `τᵢ pᴺ⁻ⁱ qⁱ`, where `p` and `q` are the sines of half the
/// distance to either end. At α = 0 it is the Bernstein basis on `[0, 1]`. A [mixed](Self::mixed)
/// space has no such closed form.
#[derive(Clone, Debug, PartialEq)]
pub struct Space {
    kind: Kind,
    order: usize,
    alpha: f64,
    /// `τᵢ₊₁ / τᵢ`. The τ themselves overflow for a wide hyperbolic piece of high order.
    pub(super) ratios: Vec<f64>,
    /// Shared, since it is dear to work out. Beside it the ratios are the polynomial ones.
    pub(super) mixed: Option<Arc<Mixed>>,
}

impl Space {
    /// The order runs from 1 to 256. A trigonometric α is below π, a hyperbolic one at most 700.
    ///
    /// ```
    /// let space = harmonet::Space::new(harmonet::Kind::Trigonometric, 2, 1.5)?;
    /// let values = space.basis(0.4)?;
    /// assert!(values.len() == 5 && (values.iter().sum::<f64>() - 1.0).abs() < 1e-15);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` for the order 0, the mixed kind or an α that is not finite. `Domain` for any other α that is not
    /// allowed, and `Limit` past the highest order.
    pub fn new(kind: Kind, order: usize, alpha: f64) -> Result<Self> {
        Self::checked(kind, order, &[], alpha)
    }

    /// The span of `uʲ exp(λu)`, where each exponent `λ = [re, im]` that is listed `k` times has `j < k`.
    ///
    /// The list holds 0 and each conjugate, and its length less 1 is the order, at most 24. α times the
    /// largest `|im|` is below π. α times the largest `|re|` is below 20, and below 100 over the order.
    ///
    /// ```
    /// let helical = harmonet::Space::mixed(&[[0.0, 0.0], [0.0, 0.0], [0.0, 1.0], [0.0, -1.0]], 2.0)?;
    /// let last = (0.5 - 0.5f64.sin()) / (2.0 - 2f64.sin());
    /// assert!((helical.basis(0.5)?[3] - last).abs() < 1e-15);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` if the list lacks 0 or a conjugate, `Domain` for too large an α, and `Limit` past the highest order.
    pub fn mixed(exponents: &[[f64; 2]], alpha: f64) -> Result<Self> {
        Self::checked(Kind::Mixed, exponents.len().max(2) - 1, exponents, alpha)
    }

    /// Only the mixed kind reads the exponents.
    pub(crate) fn checked(kind: Kind, order: usize, exponents: &[[f64; 2]], alpha: f64) -> Result<Self> {
        Self::require_valid(kind, order, exponents, alpha)?;
        let mixed = (kind == Kind::Mixed).then(|| Arc::new(Mixed::new(exponents, alpha)));
        Ok(Self { mixed, ..Self::unchecked(kind, order, alpha) })
    }

    pub(crate) fn require_valid(kind: Kind, order: usize, exponents: &[[f64; 2]], alpha: f64) -> Result<()> {
        require!(order >= 1, Argument, "the order must be at least 1");
        require_order(order)?;
        require_finite(&[alpha], "α")?;
        require!(alpha >= 0.0, Domain, "α must not be negative, but it is {:?}", Decimal(alpha));
        require!(
            kind != Kind::Trigonometric || alpha < PI,
            Domain,
            "a trigonometric piece needs α below π, not {:?}: use more pieces",
            Decimal(alpha)
        );
        require!(
            kind != Kind::Hyperbolic || alpha <= MAX_HYPERBOLIC_ALPHA,
            Domain,
            "a hyperbolic piece needs α up to {}, not {:?}: use more pieces",
            Decimal(MAX_HYPERBOLIC_ALPHA),
            Decimal(alpha)
        );
        if kind == Kind::Mixed { require_a_space(exponents, alpha) } else { Ok(()) }
    }

    /// Of any kind but the mixed.
    pub(crate) fn unchecked(kind: Kind, order: usize, alpha: f64) -> Self {
        let degree = kind.degree(order);
        let mut ratios = vec![0.0; degree];
        if !kind.has_harmonics() {
            for (i, ratio) in ratios.iter_mut().enumerate() {
                *ratio = (degree - i) as f64 / (i + 1) as f64;
            }
        } else {
            // The recurrence of the coefficients of (1 + 2cx + x²)ⁿ adds positive terms up to the
            // middle, and symmetry gives the rest.
            let twice_cosine = 2.0 * kind.cosine(alpha / 2.0);
            let mut previous = f64::INFINITY;
            for i in 0..order {
                previous = (twice_cosine * (order - i) as f64 + (degree - i + 1) as f64 / previous) / (i + 1) as f64;
                ratios[i] = previous;
                ratios[degree - 1 - i] = 1.0 / previous;
            }
        }
        Self { kind, order, alpha, ratios, mixed: None }
    }

    /// The value of every basis function at `u` in `[0, α]`, or in `[0, 1]` where α is 0.
    ///
    /// # Errors
    ///
    /// `Domain` outside that range, and `Argument` if `u` is not finite.
    pub fn basis(&self, u: f64) -> Result<Vec<f64>> {
        let length = self.length();
        let u = clamp_parameter(u, 0.0, length, "u")?;
        let mut values = vec![0.0; self.degree() + 1];
        self.fill_basis(self.barycentric(u, length - u), &mut values);
        Ok(values)
    }

    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }

    pub(crate) fn order(&self) -> usize {
        self.order
    }

    pub(crate) fn alpha(&self) -> f64 {
        self.alpha
    }

    pub(crate) fn degree(&self) -> usize {
        self.ratios.len()
    }

    /// Empty unless the space is mixed.
    pub(crate) fn exponents(&self) -> &[[f64; 2]] {
        self.mixed.as_ref().map_or(&[], |mixed| &mixed.exponents)
    }

    pub(super) fn length(&self) -> f64 {
        if self.alpha == 0.0 { 1.0 } else { self.alpha }
    }

    /// Whether `p` and `q` are linear.
    pub(super) fn is_linear(&self) -> bool {
        !self.kind.has_harmonics() || self.alpha < BERNSTEIN_ALPHA
    }

    /// `[p, q]` up to a common factor, from the distances to the start and to the end in any unit.
    #[inline]
    pub(crate) fn barycentric(&self, from_start: f64, to_end: f64) -> [f64; 2] {
        if self.is_linear() {
            return [to_end, from_start];
        }
        let length = from_start + to_end;
        [self.kind.sine(to_end / length * self.alpha / 2.0), self.kind.sine(from_start / length * self.alpha / 2.0)]
    }

    /// The fraction of the piece at which the Bézier parameter `q / (p + q)` is `v`.
    pub(crate) fn fraction_at_bezier(&self, v: f64) -> f64 {
        if self.is_linear() || v == 0.0 || v == 1.0 {
            return v;
        }
        let quarter = self.alpha / 4.0;
        let tangent = self.kind.sine(quarter) / self.kind.cosine(quarter);
        (0.5 + self.kind.arctangent((2.0 * v - 1.0) * tangent) / (2.0 * quarter)).clamp(0.0, 1.0)
    }

    /// Walks from the nearer end by ratios and divides by the sum, so that nothing underflows.
    #[inline]
    pub(crate) fn fill_basis(&self, [p, q]: [f64; 2], values: &mut [f64]) {
        if let Some(mixed) = &self.mixed {
            return mixed.fill_basis([p, q], values);
        }
        let step = if q <= p { q / p } else { p / q };
        let (mut value, mut sum) = (1.0, 1.0);
        values[0] = 1.0;
        for (i, ratio) in self.ratios.iter().enumerate() {
            value *= ratio * step;
            if value > RESCALE_ABOVE {
                values[..=i].iter_mut().for_each(|earlier| *earlier /= value);
                (value, sum) = (1.0, sum / value);
            }
            values[i + 1] = value;
            sum += value;
        }
        let scale = 1.0 / sum;
        values.iter_mut().for_each(|value| *value *= scale);
        if q > p {
            values.reverse();
        }
    }

    /// `wᵢ₊₁ / wᵢ` for the weights `wᵢ = τᵢ / binom(N, i)` of the rational Bézier form.
    pub(super) fn bezier_ratios(&self) -> impl Iterator<Item = f64> {
        let ratio = |(i, ratio): (usize, &f64)| {
            if self.is_linear() { 1.0 } else { ratio * (i + 1) as f64 / (self.degree() - i) as f64 }
        };
        self.ratios.iter().enumerate().map(ratio)
    }

    /// The weights of the rational Bézier form, 1 at both ends.
    pub(crate) fn bezier_weights(&self) -> Vec<f64> {
        let mut weights = vec![1.0; self.degree() + 1];
        for (i, ratio) in self.bezier_ratios().take(self.degree() / 2).enumerate() {
            weights[i + 1] = weights[i] * ratio;
            weights[self.degree() - 1 - i] = weights[i + 1];
        }
        weights
    }
}

/// Accepts a parameter in `[start, end]`, or off an end by rounding alone.
pub(crate) fn clamp_parameter(u: f64, start: f64, end: f64, name: &str) -> Result<f64> {
    require_finite(&[u], "a parameter")?;
    let slack = RANGE_SLACK * (end - start) + END_ROUNDING * start.abs().max(end.abs());
    require!(
        start - slack <= u && u <= end + slack,
        Domain,
        "{name} = {:?} is outside the range {}",
        Decimal(u),
        listed(&[start, end])
    );
    Ok(clamped(u, start, end))
}
