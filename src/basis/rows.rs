//! Evaluation, derivative, elevation, product and change of basis on the rows of one piece.

use super::{Kind, Space};
use crate::collect::Collect;
use crate::vector::add_scaled;
use wide::f64x2;
use xprec::Df64;

/// Four neighbouring numbers of `Σ factors[i] * rows[i]`, for rows that start `stride` apart.
/// What lies past the end of the rows counts as zero.
#[inline(always)]
pub(crate) fn combine_four(mut factors: &[f64], rows: &[f64], stride: usize) -> [f64x2; 2] {
    let ([mut low, mut high], mut start) = ([f64x2::ZERO; 2], 0);
    while let [factor, later @ ..] = factors {
        let Some(&[a, b, c, d]) = rows.get(start..start + 4) else { break };
        let factor = f64x2::from([*factor, *factor]);
        (low, high) = (low + factor * f64x2::from([a, b]), high + factor * f64x2::from([c, d]));
        (factors, start) = (later, start + stride);
    }
    // Kept apart, so that the loop above has nothing to decide.
    for &factor in factors {
        let entry = |k: usize| factor * rows.get(start + k).unwrap_or(&0.0);
        (low, high) = (low + f64x2::from([entry(0), entry(1)]), high + f64x2::from([entry(2), 0.0]));
        start += stride;
    }
    [low, high]
}

/// `out = Σ factors[i] * rows[i]`
pub(crate) fn combine(factors: &[f64], rows: &[f64], out: &mut [f64]) {
    let stride = out.len();
    // The quadratic is the most common by far.
    if let &[a, b, c] = factors {
        return combine_three([a, b, c], rows, out);
    }
    let (fours, rest) = out.as_chunks_mut::<4>();
    let mut first = 0;
    for four in fours {
        let [low, high] = combine_four(factors, &rows[first..], stride);
        let ([a, b], [c, d]) = (low.to_array(), high.to_array());
        (*four, first) = ([a, b, c, d], first + 4);
    }
    if !rest.is_empty() {
        let [low, high] = combine_four(factors, &rows[first..], stride);
        let ([a, b], [c, _]) = (low.to_array(), high.to_array());
        match rest {
            [x] => *x = a,
            [x, y] => (*x, *y) = (a, b),
            _ => rest.copy_from_slice(&[a, b, c]),
        }
    }
}

#[inline(always)]
fn combine_three([a, b, c]: [f64; 3], rows: &[f64], out: &mut [f64]) {
    let (stride, factors) = (out.len(), [f64x2::from([a, a]), f64x2::from([b, b]), f64x2::from([c, c])]);
    let (first, second, third) = (&rows[..stride], &rows[stride..][..stride], &rows[2 * stride..][..stride]);
    let pairs = first.as_chunks().0.iter().zip(second.as_chunks().0).zip(third.as_chunks().0);
    for (out, ((&x, &y), &z)) in out.as_chunks_mut::<2>().0.iter_mut().zip(pairs) {
        // From zero, as in the general sum, so that no result is a negative zero.
        let sum = f64x2::ZERO + factors[0] * f64x2::from(x) + factors[1] * f64x2::from(y) + factors[2] * f64x2::from(z);
        *out = sum.to_array();
    }
    if stride % 2 == 1 {
        out[stride - 1] = 0.0 + a * first[stride - 1] + b * second[stride - 1] + c * third[stride - 1];
    }
}

impl Space {
    /// The derivative's rows in the same space, for a piece of this length.
    ///
    /// It works on differences, so a net far from the origin loses no digits.
    pub(crate) fn differentiate(&self, rows: &[f64], length: f64, out: &mut [f64]) {
        let degree = self.degree();
        let width = rows.len() / (degree + 1);
        let half = self.alpha() / 2.0;
        let rate = if self.is_linear() { 1.0 } else { half / self.kind().sine(half) } / length;
        out.fill(0.0);
        for (i, ratio) in self.ratios.iter().enumerate() {
            let [forward, backward] = match &self.mixed {
                Some(mixed) => [rate * mixed.slopes[i][0].hi(), rate * mixed.slopes[i][1].hi()],
                None => [rate * (i + 1) as f64 * ratio, rate * (degree - i) as f64 / ratio],
            };
            let (from, to) = rows[i * width..(i + 2) * width].split_at(width);
            let (at_from, at_to) = out[i * width..(i + 2) * width].split_at_mut(width);
            for (((from, to), at_from), at_to) in from.iter().zip(to).zip(at_from).zip(at_to) {
                *at_from += forward * (to - from);
                *at_to = backward * (to - from);
            }
        }
    }

    /// The shares of rows `r`, `r − 1` and `r − 2` in row `r` of the next order. They sum to 1.
    pub(super) fn elevation_shares(&self, r: usize) -> [f64; 3] {
        if r == 0 {
            return [1.0, 0.0, 0.0];
        }
        let same = self.ratios.get(r - 1).copied().unwrap_or(0.0);
        let shares = match self.kind() {
            Kind::Polynomial | Kind::Mixed => [same, 1.0, 0.0],
            _ if r == self.degree() + 2 => [0.0, 0.0, 1.0],
            kind => {
                let two_back = if r >= 2 { 1.0 / self.ratios[r - 2] } else { 0.0 };
                [same, 2.0 * kind.cosine(self.alpha() / 2.0), two_back]
            }
        };
        let sum: f64 = shares.iter().sum();
        shares.map(|share| share / sum)
    }

    /// The same function's rows in the space of the next order: its product with 1 (Róth, 2014, remark 2.3).
    pub(crate) fn elevate(&self, higher: &Space, rows: &[f64], out: &mut [f64]) {
        let width = rows.len() / (self.degree() + 1);
        out.fill(0.0);
        for (r, out) in out.chunks_exact_mut(width).enumerate() {
            let shares = match (&self.mixed, &higher.mixed) {
                // A basis function is a sum of two higher ones, each of which outweighs the other at one end.
                (Some(own), Some(higher)) if (1..=self.degree()).contains(&r) => {
                    let (same, back) = (own.ends(r)[0] / higher.ends(r)[0], own.ends(r - 1)[1] / higher.ends(r)[1]);
                    [same / (same + back), back / (same + back), 0.0]
                }
                _ => self.elevation_shares(r),
            };
            for (back, share) in shares.into_iter().enumerate() {
                if share > 0.0 {
                    add_scaled(out, share, &rows[(r - back) * width..][..width]);
                }
            }
        }
    }

    /// The degree of the polynomials that equal a mixed basis to rounding.
    pub(crate) fn polynomial_degree(&self) -> usize {
        self.mixed.as_ref().map_or(0, |mixed| mixed.bezier_degree())
    }

    /// The Bézier points of a mixed piece, at that degree or a higher one.
    pub(crate) fn write_polynomial_rows(&self, rows: &[f64], out: &mut [f64]) {
        self.mixed.iter().for_each(|mixed| mixed.write_bezier_points(rows, out));
    }

    /// Turns the Taylor coefficients at the start of a mixed piece of length 1 into control points.
    pub(crate) fn taylor_to_control_points(&self, values: &mut [Df64]) {
        self.mixed.iter().for_each(|mixed| mixed.control_points(values));
    }

    /// [`Self::transformation`] of a mixed space, with powers of `u / α` for those of `u`.
    pub(crate) fn canonical_rows(&self) -> Vec<Vec<f64>> {
        self.mixed.as_ref().map_or(Vec::new(), |mixed| mixed.canonical_rows(self.alpha()))
    }

    /// Entry `[i][j]` is the share of `aᵢ bⱼ` in control point `i + j` of the product `ab`.
    pub(crate) fn product_shares(&self, other: &Space) -> Vec<Vec<f64>> {
        let (left, right) = (self.log_tau(), other.log_tau());
        let both = Space::unchecked(self.kind(), self.order() + other.order(), self.alpha()).log_tau();
        let row = |(i, a): (usize, &f64)| right.iter().zip(&both[i..]).map(|(b, ab)| (a + b - ab).exp()).collect_vec();
        left.iter().enumerate().map(row).collect_vec()
    }

    fn log_tau(&self) -> Vec<f64> {
        let mut logs = vec![0.0];
        for (i, ratio) in self.ratios.iter().enumerate() {
            logs.push(logs[i] + ratio.ln());
        }
        logs
    }
}
