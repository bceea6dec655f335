use super::{Axis, BezierPiece, Shape};
use crate::basis::Kind;
use crate::collect::Collect;
use crate::error::{Result, require};
use crate::limits::{Budget, MAX_VALUES};
use crate::vector::{bounding_box, lerp, max_abs, scaled};
use std::sync::OnceLock;

/// The most α√order of a hyperbolic piece in Bézier form. Its weights then span a few powers of
/// ten; on a wider piece the Bézier parameter crowds at the ends, and they may overflow.
const WIDEST_BEZIER: f64 = 8.0;
/// What taking a polynomial for a mixed piece may cost, against the largest coordinate: a few roundings.
const UNMIXING: f64 = 16.0 * f64::EPSILON;

impl Shape {
    /// The rational Bézier form: the same points and breaks on polynomial axes, with weights
    /// (Róth, 2014, remark 2.1).
    ///
    /// It traces the same shape at another speed; [`Axis::bezier_parameter`] is the change of
    /// parameter. Its order is this shape's degree, which may therefore not pass 256.
    ///
    /// A mixed axis has no such form. It keeps its speed, and gets the higher degree at which a
    /// polynomial is off by rounding alone; the deviation then says so.
    ///
    /// # Errors
    ///
    /// `Limit` past that order, or if the weights span more than a float can hold.
    pub fn to_bezier(&self) -> Result<Shape> {
        if self.is_mixed() {
            return self.unmixed()?.to_bezier();
        }
        let polynomial = |axis: &Axis| {
            Ok(Axis::new(Kind::Polynomial, axis.degree(), 0.0, axis.breaks().to_vec())?.named(axis.name()))
        };
        let axes = self.axes().iter().map(polynomial).try_collect_vec()?;
        let shape = Shape::on_axes(axes, self.points().to_vec(), Some(self.bezier_weights()?))?;
        Ok(shape.with_deviation(self.deviation()))
    }

    pub(crate) fn is_mixed(&self) -> bool {
        self.axes().iter().any(|axis| axis.kind() == Kind::Mixed)
    }

    /// The same shape to rounding, with a polynomial axis for each mixed one. Searches take this,
    /// since each cut of a mixed piece needs a new basis.
    pub(crate) fn unmixed(&self) -> Result<Shape> {
        let mut shape = self.clone();
        for (index, axis) in self.axes().iter().enumerate().filter(|(_, axis)| axis.kind() == Kind::Mixed) {
            let (net, plain) = shape.net().unmixed(index, axis)?;
            let rounding = if axis.lacks_a_nurbs() { UNMIXING * max_abs(self.points()) } else { 0.0 };
            shape = shape
                .derive_along(index, plain, net)?
                .with_deviation((shape.deviation() + rounding).min(Self::UNKNOWN_DEVIATION));
        }
        Ok(shape)
    }

    /// The weight of each control point in the rational Bézier form, of a shape that is not mixed.
    pub(crate) fn bezier_weights(&self) -> Result<Vec<f64>> {
        let mut weights = vec![1.0];
        for axis in self.axes().iter() {
            let mut line = vec![1.0];
            for piece in 0..axis.pieces() {
                line.extend_from_slice(&axis.space(piece).bezier_weights()[1..]);
            }
            for outer in std::mem::take(&mut weights) {
                weights.extend_from_slice(&scaled(&line, outer));
            }
        }
        for (weight, own) in weights.iter_mut().zip(self.weights().unwrap_or_default()) {
            *weight *= own;
        }
        require!(
            weights.iter().all(|weight| weight.is_normal()),
            Limit,
            "the Bézier weights overflow: split the shape into shorter pieces"
        );
        Ok(weights)
    }

    /// Worked out once per shape, since queries come many at a time. A curve's are in order.
    pub(crate) fn bezier_pieces(&self) -> Result<&[BezierPiece]> {
        self.cache().bezier_pieces.get_or_init(|| self.find_bezier_pieces()).as_deref().map_err(Clone::clone)
    }

    fn find_bezier_pieces(&self) -> Result<Vec<BezierPiece>> {
        let is_wide = |axis: &Axis| {
            axis.kind() == Kind::Hyperbolic && axis.alpha() * (axis.order() as f64).sqrt() > WIDEST_BEZIER
        };
        let budget = Budget::new(MAX_VALUES as u64, "taking this shape apart");
        let (mut open, mut done) = (self.pieces()?, Vec::new());
        open.reverse();
        while let Some(piece) = open.pop() {
            let piece = piece.unmixed()?;
            budget.spend(piece.net().values.len())?;
            if let Some(index) = piece.axes().iter().position(is_wide) {
                let [start, end] = piece.axes()[index].range();
                let (first, second) = piece.split(index, lerp(start, end, 0.5))?;
                open.push(second);
                open.push(first);
                continue;
            }
            let weights = piece.bezier_weights()?;
            let weights = scaled(&weights, 1.0 / max_abs(&weights));
            let (min, max) = bounding_box(piece.points(), self.dimension());
            let net = piece.with_points(piece.points().to_vec(), Some(weights))?.net().clone();
            done.push(BezierPiece { axes: piece.axes().to_vec(), net, min, max, squares: OnceLock::new() });
        }
        Ok(done)
    }
}
