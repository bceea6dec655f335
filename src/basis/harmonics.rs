//! The control points of the canonical functions: the basis transformations of Róth
//! (2014, theorems 4.1 and 4.2), here as convolution powers of the first harmonic.

use super::{Kind, Space};
use crate::collect::Collect;
use crate::error::{Result, require, require_no_overflow};
use crate::vector::scaled;
use num_complex::Complex64;

/// Where the highest harmonic turns by less than this over a piece, every entry is nearer to 1 than
/// to 0, so its difference from 1 holds more digits than it does.
const SHORT_PHASE: f64 = 0.5;

/// The control points of `E(ku)` on one piece, where `E(x)` is `exp(ix)` or `exp(x)`.
///
/// `u` counts from the piece's start, but a growing exponential counts from its end. So no entry
/// exceeds what the function itself reaches, and a phase stays in the exponent.
pub(crate) struct Harmonics {
    /// The space of order 1.
    first: Space,
    /// For each step from there up to the wanted order, the elevation shares of each entry.
    ladder: Vec<Vec<[f64; 3]>>,
    /// 1 or 0, to be added to every entry. On a short piece all entries are near 1, and keeping
    /// their small part apart preserves the differences that make up derivatives.
    pub offset: f64,
}

impl Harmonics {
    pub fn new(space: &Space) -> Self {
        let of_order = |order: usize| Space::unchecked(space.kind(), order, space.alpha());
        let shares = |space: Space| (0..space.degree() + 3).map(|r| space.elevation_shares(r)).collect_vec();
        let ladder = (1..space.order()).map(of_order).map(shares).collect_vec();
        let is_short = space.order() as f64 * space.alpha() < SHORT_PHASE;
        Self { first: of_order(1), ladder, offset: f64::from(u8::from(is_short)) }
    }

    /// Whether harmonic `k` counts from the end of the piece.
    pub fn counts_from_end(&self, k: i32) -> bool {
        k > 0 && self.first.kind() == Kind::Hyperbolic
    }

    /// The control points of harmonic `k`, less the offset.
    pub fn row(&self, k: i32) -> Vec<Complex64> {
        let (factor, factor_less_one) = self.first_harmonic();
        let one = Complex64::ONE;
        let mut row = match k {
            0 => vec![one - self.offset; 3],
            _ if self.offset == 0.0 => factor.to_vec(),
            _ => factor_less_one.to_vec(),
        };
        // Each step multiplies by the first harmonic, and once k is reached, by 1.
        for (order, shares) in (1..).zip(&self.ladder) {
            let multiply = order < k.unsigned_abs();
            let entry = |r: usize| {
                let mut sum = Complex64::ZERO;
                for (back, share) in shares[r].into_iter().enumerate() {
                    if share > 0.0 && multiply {
                        sum += share * (row[r - back] * factor[back] + self.offset * factor_less_one[back]);
                    } else if share > 0.0 {
                        sum += share * row[r - back];
                    }
                }
                sum
            };
            row = (0..row.len() + 2).map(entry).collect_vec();
        }
        if self.counts_from_end(k) {
            row.reverse();
        } else if k < 0 {
            row.iter_mut().for_each(|entry| *entry = entry.conj());
        }
        row
    }

    /// The three control points of `exp(iu)` or `exp(−u)`, and the same less 1.
    fn first_harmonic(&self) -> ([Complex64; 3], [Complex64; 3]) {
        let alpha = self.first.alpha();
        let half = alpha / 2.0;
        if self.first.kind() == Kind::Hyperbolic {
            let points = [1.0, (-half).exp() / half.cosh(), (-alpha).exp()];
            (points.map(Complex64::from), [0.0, -half.tanh(), (-alpha).exp_m1()].map(Complex64::from))
        } else {
            let less_one = [
                Complex64::ZERO,
                Complex64::new(0.0, half.tan()),
                Complex64::new(-2.0 * half.sin().powi(2), alpha.sin()),
            ];
            ([Complex64::ONE, less_one[1] + 1.0, Complex64::cis(alpha)], less_one)
        }
    }
}

impl Space {
    /// The canonical basis in the B-basis, one function a row: 1, sin u, cos u, …, sin nu, cos nu;
    /// the same with sinh and cosh; or 1, u, …, uⁿ. These are the paper's two matrices.
    ///
    /// A mixed space has a row for each exponent `[a, b]` in turn: `uʲ exp(au)` times `sin bu` where `b` is
    /// positive, and else `cos bu`, with `j` the number of times that the exponent came before.
    ///
    /// # Errors
    ///
    /// `Domain` at α = 0, except for the polynomial kind, and `Limit` if an entry overflows.
    pub fn transformation(&self) -> Result<Vec<Vec<f64>>> {
        let mut rows = vec![vec![1.0; self.degree() + 1]];
        require!(
            self.alpha() > 0.0 || self.kind() == Kind::Polynomial,
            Domain,
            "sines and cosines have no matrix at α = 0: the limit is the polynomial kind"
        );
        if let Some(mixed) = &self.mixed {
            rows = self.canonical_rows();
            for (index, row) in rows.iter_mut().enumerate() {
                *row = scaled(row, self.alpha().powi(mixed.repeats_before(index) as i32));
            }
        } else if self.kind() == Kind::Polynomial {
            (1..=self.order()).for_each(|power| rows.push(self.power_row(power, 0.0, self.length())));
        } else {
            let harmonics = Harmonics::new(self);
            for k in 1..=self.order() as i32 {
                let [sine, cosine] = self.sine_and_cosine_rows(&harmonics, k);
                rows.push(sine);
                rows.push(cosine);
            }
        }
        rows.iter().try_for_each(|row| require_no_overflow(row))?;
        Ok(rows)
    }

    fn sine_and_cosine_rows(&self, harmonics: &Harmonics, k: i32) -> [Vec<f64>; 2] {
        let (row, offset) = (harmonics.row(k), harmonics.offset);
        let (mut sine, mut cosine) = (Vec::new(), Vec::new());
        let exponent = f64::from(k) * self.alpha();
        for (entry, mirrored) in row.iter().zip(row.iter().rev()) {
            let (odd, even) = if self.kind() == Kind::Trigonometric {
                (entry.im, entry.re)
            } else {
                // The row counts from the end: scaled it is exp(ku), and reversed it is exp(−ku).
                let (up, down) = (entry.re * exponent.exp() + offset * exponent.exp_m1(), mirrored.re);
                ((up - down) / 2.0, (up + down) / 2.0)
            };
            sine.push(odd);
            cosine.push(even + offset);
        }
        if self.kind() == Kind::Hyperbolic {
            (sine[0], cosine[0]) = (0.0, 1.0);
        }
        [sine, cosine]
    }

    /// The Bernstein coefficients of `xᵖᵒʷᵉʳ` as `x` runs from `start` to `end`.
    pub(crate) fn power_row(&self, power: usize, start: f64, end: f64) -> Vec<f64> {
        let mut row = vec![1.0];
        for degree in 1..=self.degree() {
            let (start, end) = if degree <= power { (start, end) } else { (1.0, 1.0) };
            row.push(0.0);
            for r in (0..=degree).rev() {
                let before = if r > 0 { row[r - 1] * end * r as f64 } else { 0.0 };
                row[r] = (row[r] * start * (degree - r) as f64 + before) / degree as f64;
            }
        }
        row
    }
}
