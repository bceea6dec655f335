//! Unit normals, with their limits where the derivatives vanish.

use super::Shape;
use crate::collect::Collect;
use crate::decimal::listed;
use crate::error::{Result, error, require};
use crate::vector::{across, cross, max_abs, norm, scaled};

/// What rounding may leave of a first derivative that is zero, as a share of the piece's largest
/// coordinate: some thousands of roundings, as a net of high order has been through.
const SLOPE_NOISE: f64 = 1e-12;
/// The same for a second derivative, which takes differences once more.
const BEND_NOISE: f64 = 1e-11;
/// Fractions of a piece. The first leaves an error of its square; the others get clear of zeros of
/// higher order.
const LIMIT_STEPS: [f64; 5] = [1e-6, 1e-4, 1e-3, 1e-2, 1e-1];
/// A field that shows at a step this many times shorter has digits to spare at the step itself.
const CLEARANCE: f64 = 10.0;

/// A quantity at a place, or `None` where rounding drowns it.
type Field<'a> = &'a dyn Fn(&[f64]) -> Result<Option<Vec<f64>>>;

impl Shape {
    /// The unit normal. At a pole, a cusp or a cone's tip it is the limit from inside the range.
    ///
    /// On a patch it follows `∂u × ∂v`, and on a plane curve it points to the right of the
    /// tangent; on a closed shape it points outward. A space curve gives its principal normal.
    ///
    /// ```
    /// let sphere = harmonet::describe("(sin u cos v, sin u sin v, cos u); u in [0, pi]")?;
    /// assert!((sphere.normal_at(&[0.0, 0.0])?[2] - 1.0).abs() < 1e-9);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::point_at`], and `Argument` where there is no normal, as on a volume or a straight line in
    /// space.
    pub fn normal_at(&self, at: &[f64]) -> Result<Vec<f64>> {
        self.require_axes(&[1, 2], "a normal needs a curve or a patch")?;
        self.require_in_space("a normal")?;
        require!(self.dimension() >= 2, Argument, "a normal needs at least 2 coordinates");
        let normal = match self.regular_normal(at)? {
            Some(normal) => Some(normal),
            None => limit_towards_inside(self, at, &LIMIT_STEPS, &|at| self.regular_normal(at))?,
        };
        let why =
            if self.axes().len() == 1 { "the curve is straight or stands still" } else { "the patch has no area" };
        let normal = normal.ok_or_else(|| error!(Argument, "there is no normal at {}: {why} there", listed(at)))?;
        Ok(scaled(&normal, if self.is_inside_out() { -1.0 } else { 1.0 } / norm(&normal)))
    }

    fn regular_normal(&self, at: &[f64]) -> Result<Option<Vec<f64>>> {
        let dimension = self.dimension();
        let is_space_curve = self.axes().len() == 1 && dimension == 3;
        let jet = self.jet(at, 1 + usize::from(is_space_curve))?;
        let (reach, lengths) = self.local_scale(at);
        let entry = |index: usize, length: f64| scaled(&jet.values[index * dimension..][..dimension], length / reach);
        // Each arm gives a direction, and the size that rounding alone could give it.
        let (direction, noise) = if self.axes().len() == 2 {
            let (u, v) = (entry(2, lengths[0]), entry(1, lengths[1]));
            (cross(&u, &v).to_vec(), SLOPE_NOISE * (norm(&u) + norm(&v)))
        } else if is_space_curve {
            let tangent = entry(1, lengths[0]);
            (
                across(&entry(2, lengths[0] * lengths[0]), &tangent),
                if norm(&tangent) > SLOPE_NOISE { BEND_NOISE } else { f64::INFINITY },
            )
        } else {
            let tangent = entry(1, lengths[0]);
            (vec![tangent[1], -tangent[0]], SLOPE_NOISE)
        };
        let length = norm(&direction);
        Ok((length > noise).then(|| scaled(&direction, 1.0 / length)))
    }

    /// The largest coordinate of the piece at these parameters, and its length per degree along
    /// each axis. Rounding in a derivative goes by their quotient.
    pub(crate) fn local_scale(&self, at: &[f64]) -> (f64, Vec<f64>) {
        let pieces = self.axes().iter().zip(at).map(|(axis, &at)| axis.locate(at).0).collect_vec();
        let lengths =
            self.axes().iter().zip(&pieces).map(|(axis, &piece)| axis.piece_length(piece) / axis.degree() as f64);
        (max_abs(&self.cartesian(self.piece_net(&pieces).values)).max(f64::MIN_POSITIVE), lengths.collect_vec())
    }
}

/// The limit of a field as `at` is approached from inside its piece, by Richardson extrapolation
/// from two places at the first of `steps` (fractions of the piece) that is clear of rounding.
pub(crate) fn limit_towards_inside(shape: &Shape, at: &[f64], steps: &[f64], field: Field) -> Result<Option<Vec<f64>>> {
    let nudged = |step: f64| -> Vec<f64> {
        shape.axes().iter().zip(at).enumerate().map(|(index, (axis, &at))| axis.nudged(at, step, index)).collect_vec()
    };
    for &step in steps {
        if field(&nudged(step / CLEARANCE))?.is_some()
            && let (Some(near), Some(far)) = (field(&nudged(step))?, field(&nudged(2.0 * step))?)
        {
            return Ok(Some(near.iter().zip(far).map(|(near, far)| 2.0 * near - far).collect_vec()));
        }
    }
    Ok(None)
}
