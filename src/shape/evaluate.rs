//! Points at single parameters.

use super::Shape;
use crate::basis::combine_four;
use crate::error::{Result, require, require_no_overflow};
use crate::limits::{MAX_ORDER, MAX_VALUES};
use wide::f64x2;

/// The basis values of all axes lie on the stack. Room is cleared at each call, so it comes in three sizes.
const FEW_TERMS: usize = 16;
const SOME_TERMS: usize = 128;
/// The limit on a net's points leaves room for two axes of the highest order, and little beside them.
const MOST_TERMS: usize = 3 * (2 * MAX_ORDER + 1);

impl Shape {
    /// The point at one parameter per axis. A parameter off its range by rounding is accepted.
    ///
    /// ```
    /// let parabola = harmonet::describe("y = x^2; x in [0, 4]")?;
    /// assert!((parabola.point_at(&[3.0])?[1] - 9.0).abs() < 1e-14);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` unless there is one finite parameter per axis, `Domain` for one outside its range, and `Limit` if the
    /// point overflows.
    pub fn point_at(&self, at: &[f64]) -> Result<Vec<f64>> {
        self.require_one_per_axis(at.len(), "parameter")?;
        self.points_at(at)
    }

    /// The points at many parameter tuples, flat in and flat out.
    ///
    /// # Errors
    ///
    /// Those of [`Self::point_at`], and `Limit` above 32 million coordinates.
    pub fn points_at(&self, at: &[f64]) -> Result<Vec<f64>> {
        let length = self.coordinates_at(at)?;
        require!(length <= 2 * MAX_VALUES, Limit, "one call returns at most {} coordinates", 2 * MAX_VALUES);
        let mut points = vec![0.0; length];
        self.write_points(at, &mut points)?;
        Ok(points)
    }

    /// Like [`Self::points_at`], for one tuple or many, but into the caller's slice. It allocates nothing unless it fails.
    ///
    /// ```
    /// let circle = harmonet::describe("(cos t, sin t)")?;
    /// let mut point = [0.0; 2];
    /// for step in 0..1000 {
    ///     circle.points_into(&[f64::from(step) / 200.0], &mut point)?;
    ///     assert!((point[0].hypot(point[1]) - 1.0).abs() < 1e-15);
    /// }
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::point_at`], and `Argument` unless `points` has room for just one point per tuple. Earlier points
    /// may have been written by then.
    pub fn points_into(&self, at: &[f64], points: &mut [f64]) -> Result<()> {
        let length = self.coordinates_at(at)?;
        require!(points.len() == length, Argument, "these parameters give {length} coordinates, not {}", points.len());
        self.write_points(at, points)
    }

    /// How many coordinates these tuples give.
    fn coordinates_at(&self, at: &[f64]) -> Result<usize> {
        let axes = self.axes().len();
        require!(at.len().is_multiple_of(axes), Argument, "{} parameters do not make whole tuples of {axes}", at.len());
        Ok((at.len() / axes).saturating_mul(self.dimension()))
    }

    /// Fills `points`, which has room for one per tuple.
    pub(crate) fn write_points(&self, at: &[f64], points: &mut [f64]) -> Result<()> {
        let terms = self.axes().iter().fold(0, |sum, axis| sum + axis.degree() + 1);
        let room: &mut [f64] = match terms {
            ..=FEW_TERMS => &mut [0.0; FEW_TERMS],
            _ if terms <= SOME_TERMS => &mut [0.0; SOME_TERMS],
            _ => &mut [0.0; MOST_TERMS],
        };
        self.write_with_basis(at, points, &mut room[..terms])
    }

    fn write_with_basis(&self, mut at: &[f64], mut points: &mut [f64], basis: &mut [f64]) -> Result<()> {
        let (axes, dimension) = (self.axes(), self.dimension());
        while !at.is_empty() {
            let (mut used, mut corner) = (0, 0);
            for (index, axis) in axes.iter().enumerate() {
                let piece = axis.fill_basis(axis.clamp(at[index])?, &mut basis[used..=used + axis.degree()]);
                (used, corner) = (used + axis.degree() + 1, corner * self.net().counts[index] + piece * axis.degree());
            }
            let sum =
                |first: usize| self.sum_from(0, basis, corner * self.net().width + first, self.net().values.len());
            // Four numbers at a time, the last four first, since those hold the weight.
            let mut first = (self.net().width - 1) / 4 * 4;
            let mut four = spread(sum(first));
            let scale = if self.is_rational() { 1.0 / four[dimension - first] } else { 1.0 };
            let mut nothing = 0.0;
            for k in (0..dimension).rev() {
                if k < first {
                    first -= 4;
                    four = spread(sum(first));
                }
                points[k] = four[k - first] * scale;
                nothing += 0.0 * points[k];
            }
            // Zero times a number is zero, unless the number has overflowed.
            if nothing != 0.0 {
                return require_no_overflow(&points[..dimension]);
            }
            (at, points) = (&at[axes.len()..], &mut points[dimension..]);
        }
        Ok(())
    }

    /// Four numbers of the sum over one piece, along this axis and the later ones. The piece starts
    /// at `first` in the net, and a whole line of this axis is `span` long.
    fn sum_from(&self, index: usize, basis: &[f64], first: usize, span: usize) -> [f64x2; 2] {
        let (own, later) = basis.split_at(self.axes()[index].degree() + 1);
        if later.is_empty() {
            return combine_four(own, &self.net().values[first..], self.net().width);
        }
        let ([mut low, mut high], stride) = ([f64x2::ZERO; 2], span / self.net().counts[index]);
        for (i, &factor) in own.iter().enumerate() {
            let ([a, b], factor) =
                (self.sum_from(index + 1, later, first + i * stride, stride), f64x2::from([factor, factor]));
            (low, high) = (low + factor * a, high + factor * b);
        }
        [low, high]
    }
}

#[inline(always)]
fn spread([low, high]: [f64x2; 2]) -> [f64; 4] {
    let ([a, b], [c, d]) = (low.to_array(), high.to_array());
    [a, b, c, d]
}
