//! New shapes from old: elevation, α, moved points, affine maps and the pre-image.

use super::axis::point_count;
use super::{Shape, with_weights};
use crate::basis::{Kind, Space};
use crate::collect::Collect;
use crate::error::{Result, require, require_finite, require_no_overflow};
use crate::limits::{MAX_MIXED_ORDER, require_net_size, require_order};
use crate::vector::{SHORTEST, dot, max_abs};

impl Shape {
    /// The same shape with the order of one axis raised. Its net lies closer to it.
    ///
    /// A mixed axis gains the exponent 0 with each order.
    ///
    /// ```
    /// let ellipse = harmonet::describe("(3 cos t, sin t)")?;
    /// let raised = ellipse.elevate(0, 1)?;
    /// assert!(raised.points().len() > ellipse.points().len());
    /// assert!((raised.length()? - ellipse.length()?).abs() < 1e-12);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` if there is no such axis, and `Limit` past the highest order or the largest net.
    pub fn elevate(&self, axis: usize, by: usize) -> Result<Shape> {
        let index = axis;
        let axis = self.axis(index)?;
        if by == 0 {
            return Ok(self.clone());
        }
        require_order(axis.order().saturating_add(by))?;
        let order = axis.order() + by;
        require!(
            axis.kind() != Kind::Mixed || order > MAX_MIXED_ORDER || axis.alpha() < axis.rates().widest_alpha(order),
            Domain,
            "the pieces along {} are too steep for order {order}: split them first",
            axis.name()
        );
        let axes = self.axes_with(index, axis.with_order(order)?);
        require_net_size(point_count(&axes), self.dimension())?;
        let mut raised = self.net().elevated(index, axis)?;
        for _ in 1..by {
            raised = raised.0.elevated(index, &raised.1)?;
        }
        self.derive(axes, raised.0)
    }

    /// The same net and parameter range, with this α for the longest piece of one axis.
    ///
    /// # Errors
    ///
    /// `Argument` if there is no such axis or it is polynomial, and `Domain` for an α that its kind does not allow.
    pub fn with_alpha(&self, axis: usize, alpha: f64) -> Result<Shape> {
        let index = axis;
        let axis = self.axis(index)?;
        Space::require_valid(axis.kind(), axis.order(), axis.exponents(), alpha)?;
        require!(
            axis.kind() != Kind::Polynomial || alpha == 0.0,
            Argument,
            "{} is a polynomial axis, which has no α",
            axis.name()
        );
        let longest = (0..axis.pieces()).map(|piece| axis.piece_length(piece)).fold(0.0, f64::max);
        let frequency = alpha / longest;
        let frequency = if frequency * longest > alpha { frequency.next_down() } else { frequency };
        let axes = self.axes_with(index, axis.rebuilt(axis.order(), frequency, axis.breaks().to_vec())?);
        Ok(Shape::on_axes(axes, self.points().to_vec(), self.copy_of_weights())?.with_deviation(self.deviation()))
    }

    /// Moves one control point and, if given, sets its weight. A first weight makes the others 1.
    ///
    /// ```
    /// let bent = harmonet::describe("(t, t^2); t in [0, 1]")?.with_point(1, &[0.5, 2.0], None)?;
    /// assert!((bent.point_at(&[0.5])?[1] - 1.25).abs() < 1e-15);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` if there is no such point, or the new one has another dimension, or the weight is not positive.
    pub fn with_point(&self, index: usize, point: &[f64], weight: Option<f64>) -> Result<Shape> {
        let dimension = self.dimension();
        let count = self.points().len() / dimension;
        require!(index < count, Argument, "there is no control point {index}: this shape has {count}");
        require!(
            point.len() == dimension,
            Argument,
            "a point of this shape has {dimension} coordinates, not {}",
            point.len()
        );
        let mut points = self.points().to_vec();
        points[index * dimension..][..dimension].copy_from_slice(point);
        let mut weights = self.copy_of_weights();
        if let Some(weight) = weight {
            weights.get_or_insert_with(|| vec![1.0; count])[index] = weight;
        }
        self.with_points(points, weights)
    }

    fn copy_of_weights(&self) -> Option<Vec<f64>> {
        self.weights().map(<[f64]>::to_vec)
    }

    /// The same shape counted from another origin, and in another unit of length.
    pub(crate) fn about(&self, origin: &[f64], unit: f64) -> Result<Shape> {
        let points =
            self.points().iter().zip(origin.iter().cycle()).map(|(x, origin)| (x - origin) / unit).collect_vec();
        self.with_points(points, self.copy_of_weights())
    }

    /// A patch with its two axes exchanged, which turns `∂u × ∂v` over.
    pub(crate) fn transposed(&self) -> Result<Shape> {
        self.derive(self.axes().iter().rev().cloned().collect_vec(), self.net().transposed())
    }

    /// An affine map. Each row gives one new coordinate: a factor per old one, then an offset.
    ///
    /// ```
    /// let raised = harmonet::describe("(cos t, sin t)")?.transform(&[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 5.0]])?;
    /// assert!((raised.point_at(&[1.0])?[2] - 5.0).abs() < 1e-14);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` unless each row has `dimension + 1` finite numbers, and `Limit` if a point overflows.
    pub fn transform(&self, rows: &[impl AsRef<[f64]>]) -> Result<Shape> {
        let rows = rows.iter().map(AsRef::as_ref).collect_vec();
        let dimension = self.dimension();
        require!(!rows.is_empty(), Argument, "an affine map needs at least one row");
        for row in &rows {
            require!(
                row.len() == dimension + 1,
                Argument,
                "each row of the map needs {} numbers, not {}",
                dimension + 1,
                row.len()
            );
            require_finite(row, "an entry of the map")?;
        }
        require_net_size(self.points().len() / dimension, rows.len())?;
        let mut points = Vec::with_capacity(self.points().len() / dimension * rows.len());
        for point in self.points().chunks_exact(dimension) {
            points.extend(rows.iter().map(|row| dot(row, point) + row[dimension]));
        }
        require_no_overflow(&points)?;
        let deviation =
            self.stretched_deviation(if self.deviation() > 0.0 { stretch_bound(&rows, dimension) } else { 0.0 })?;
        Ok(self.with_points(points, self.copy_of_weights())?.with_deviation(deviation))
    }

    /// The shape one dimension up whose central projection this is. The last coordinate is the
    /// weight, and 1 where there are no weights.
    ///
    /// # Errors
    ///
    /// `Limit` if the net would be too large, or its values overflow.
    pub fn preimage(&self) -> Result<Shape> {
        let values = if self.is_rational() {
            self.net().values.clone()
        } else {
            with_weights(self.points(), self.dimension(), None)
        };
        // Each point is multiplied by its weight, and so is its error.
        let deviation = self.stretched_deviation(self.weights().map_or(1.0, max_abs))?;
        Ok(self.with_points(values, None)?.with_deviation(deviation))
    }
}

/// A bound on how far the map stretches a distance, sharp for rotations and scalings: Gershgorin's
/// on the eigenvalues of its Gram matrix.
fn stretch_bound(rows: &[&[f64]], dimension: usize) -> f64 {
    let unit = rows.iter().map(|row| max_abs(&row[..dimension])).fold(SHORTEST, f64::max);
    let gram = |i: usize, j: usize| rows.iter().map(|row| row[i] / unit * (row[j] / unit)).sum::<f64>().abs();
    unit * (0..dimension).map(|i| (0..dimension).map(|j| gram(i, j)).sum()).fold(0.0, f64::max).sqrt()
}
