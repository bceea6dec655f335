//! Cutting a shape: in halves, into its pieces, or along a fixed parameter.

use super::{Net, Shape};
use crate::basis::Cutting;
use crate::collect::Collect;
use crate::decimal::Decimal;
use crate::error::{Result, require};
use crate::limits::{MAX_VALUES, product, require_net_size};
use crate::vector::advance;

/// Each piece costs an allocation for each of its parts.
const MAX_SEPARATE_PIECES: usize = 250_000;
/// A piece shorter than this share of its neighbour has too few digits for its derivatives.
const SLIVER: f64 = 1e-4;
/// The share of the resolution by which dropping a sliver may move the end, so that many cuts in a
/// row still leave a seam closed.
const SLIVER_DRIFT: f64 = 1e-2;
/// A few roundings of the range's larger end: a cut this near to a break is meant to be on it.
const BREAK_ROUNDING: f64 = 4.0 * f64::EPSILON;

impl Shape {
    /// The halves on `[start, at]` and `[at, end]` of one axis. They keep their parameters.
    ///
    /// ```
    /// let (first, _) = harmonet::describe("(cos t, sin t)")?.split(0, 1.0)?;
    /// assert!((first.length()? - 1.0).abs() < 1e-12);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` if there is no such axis, and `Domain` unless `at` lies inside its range.
    pub fn split(&self, axis: usize, at: f64) -> Result<(Shape, Shape)> {
        let index = axis;
        let axis = self.axis(index)?;
        let at = axis.clamp(at)?;
        let [start, end] = axis.range();
        require!(
            start < at && at < end,
            Domain,
            "a split needs {} strictly between {:?} and {:?}",
            axis.name(),
            Decimal(start),
            Decimal(end)
        );
        let (piece, place) = axis.locate(at);
        let (breaks, degree) = (axis.breaks(), axis.degree());
        // A cut within rounding of a break would leave a sliver of a piece.
        let is_near = |mark: &usize| {
            (1..axis.pieces()).contains(mark)
                && (breaks[*mark] - at).abs() <= BREAK_ROUNDING * start.abs().max(end.abs())
        };
        let mut breaks = breaks.to_vec();
        let (net, mark) = match [piece, piece + 1].into_iter().find(is_near) {
            Some(mark) => {
                breaks[mark] = at;
                (self.net().clone(), mark)
            }
            None => {
                breaks.insert(piece + 1, at);
                (self.with_piece_cut(index, piece, place), piece + 1)
            }
        };
        let half = |breaks: &[f64], layers| {
            self.derive_along(index, axis.with_breaks(breaks.to_vec())?, net.layers(index, layers))
        };
        let (first, second) =
            (half(&breaks[..=mark], 0..mark * degree + 1)?, half(&breaks[mark..], mark * degree..net.counts[index])?);
        Ok((first.without_sliver(index, true).unwrap_or(first), second.without_sliver(index, false).unwrap_or(second)))
    }

    /// A cut just beside a break, as at 3.14159, leaves a sliver at the end or the start. Where its
    /// neighbour runs on into the same place, this lengthens the neighbour instead.
    fn without_sliver(&self, index: usize, at_end: bool) -> Option<Shape> {
        let (axis, count) = (&self.axes()[index], self.net().counts[index]);
        let last = axis.pieces().checked_sub(2)? + 1;
        let (sliver, neighbour, tip) = if at_end { (last, last - 1, count - 1) } else { (0, 1, 0) };
        if axis.piece_length(sliver) > SLIVER * axis.piece_length(neighbour) {
            return None;
        }
        let (mut breaks, at) = (axis.breaks().to_vec(), axis.range()[usize::from(at_end)]);
        let place = axis.space(neighbour).barycentric(at - breaks[neighbour], breaks[neighbour + 1] - at);
        let layers = if at_end { 0..count - axis.degree() } else { 2 * axis.degree()..count + axis.degree() };
        let net = self.with_piece_cut(index, neighbour, place).layers(index, layers);
        let new_tip = tip.saturating_sub(axis.degree());
        let (old, new) = (self.net().layers(index, tip..tip + 1), net.layers(index, new_tip..new_tip + 1));
        breaks.remove(sliver.max(neighbour));
        self.derive_along(index, axis.with_breaks(breaks).ok()?, net)
            .ok()
            .filter(|_| self.same_layer(&old, &new, SLIVER_DRIFT * self.resolution()))
    }

    /// The net with one piece replaced by the two sides of its de Casteljau triangle.
    pub(super) fn with_piece_cut(&self, index: usize, piece: usize, place: [f64; 2]) -> Net {
        let axis = &self.axes()[index];
        let cutting = Cutting::new(axis.space(piece), place);
        self.net().along(index, axis.count() + axis.degree(), &mut |line, out, row| {
            let rows = axis.piece_rows(piece, row);
            let (mut left, mut right) = (rows.start, rows.end + axis.degree() * row);
            out[..left].copy_from_slice(&line[..left]);
            out[right..].copy_from_slice(&line[rows.end..]);
            cutting.visit_levels(&line[rows], &mut |level| {
                out[left..left + row].copy_from_slice(&level[..row]);
                out[right - row..right].copy_from_slice(&level[level.len() - row..]);
                (left, right) = (left + row, right - row);
            });
        })
    }

    /// Every level of the corner cutting along one axis, in the piece that holds `at`.
    ///
    /// Level 0 is that piece's net, and each level has one layer fewer along the axis. Points are
    /// Cartesian and flat, like [`Self::points`].
    ///
    /// # Errors
    ///
    /// `Argument` if there is no such axis, `Domain` outside its range, and `Limit` if the levels would be too large.
    pub fn de_casteljau(&self, axis: usize, at: f64) -> Result<Vec<Vec<f64>>> {
        let index = axis;
        let axis = self.axis(index)?;
        let (piece, place) = axis.locate(axis.clamp(at)?);
        let net = self.net().layers(index, axis.piece_rows(piece, 1));
        require!(
            net.values.len().saturating_mul(axis.degree() + 2) / 2 <= MAX_VALUES,
            Limit,
            "the levels would hold more than the limit of {MAX_VALUES} coordinates"
        );
        let (mut levels, cutting) = (vec![Vec::new(); axis.degree() + 1], Cutting::new(axis.space(piece), place));
        for line in net.values.chunks_exact((axis.degree() + 1) * net.stride(index)) {
            let mut depth = 0;
            cutting.visit_levels(line, &mut |level| {
                levels[depth].extend_from_slice(level);
                depth += 1;
            });
        }
        for level in &mut levels {
            *level = self.cartesian(std::mem::take(level));
        }
        Ok(levels)
    }

    /// Holds one variable fixed: a volume gives a patch, a patch a curve.
    ///
    /// ```
    /// let torus = harmonet::describe("((2 + cos v) cos u, (2 + cos v) sin u, sin v)")?;
    /// let equator = torus.slice(1, 0.0)?;
    /// assert!((equator.length()? - 6.0 * std::f64::consts::PI).abs() < 1e-12);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` for a curve or if there is no such axis, and `Domain` outside its range.
    pub fn slice(&self, axis: usize, at: f64) -> Result<Shape> {
        let at = self.axis(axis)?.clamp(at)?;
        require!(self.axes().len() > 1, Argument, "a slice of a curve is one point: evaluate the curve instead");
        let mut axes = self.axes().to_vec();
        let fixed = axes.remove(axis);
        self.derive(axes, self.net().sampled(axis, &fixed, &[at], false).without_axis(axis))
    }

    /// Each piece as a shape of its own, the last axis running fastest.
    ///
    /// # Errors
    ///
    /// `Limit` above 250,000 pieces, or if their nets together would be too large.
    pub fn pieces(&self) -> Result<Vec<Shape>> {
        let counts = self.piece_counts();
        let count = product(counts.iter().copied());
        require!(
            count <= MAX_SEPARATE_PIECES,
            Limit,
            "at most {MAX_SEPARATE_PIECES} pieces can be taken apart, not {count}"
        );
        let points_of_one = product(self.axes().iter().map(|axis| axis.degree() + 1));
        require_net_size(1, product([points_of_one, count, self.dimension()]))?;
        let mut pieces = Vec::with_capacity(count);
        let mut index = vec![0; counts.len()];
        loop {
            pieces.push(self.piece(&index)?);
            if !advance(&mut index, &counts) {
                return Ok(pieces);
            }
        }
    }

    /// One piece, given by its number along each axis.
    pub(crate) fn piece(&self, pieces: &[usize]) -> Result<Shape> {
        let axes = self.axes().iter().zip(pieces).map(|(axis, &piece)| axis.piece(piece));
        self.derive(axes.try_collect_vec()?, self.piece_net(pieces))
    }

    pub(crate) fn piece_counts(&self) -> Vec<usize> {
        self.axes().iter().map(super::Axis::pieces).collect_vec()
    }
}
