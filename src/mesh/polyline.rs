use super::{Detail, sampling, work};
use crate::error::{Result, require};
use crate::limits::MAX_VERTICES;
use crate::shape::Shape;

/// The most vertices, in up to four dimensions.
const MAX_COORDINATES: usize = 4 * MAX_VERTICES;

impl Shape {
    /// Points along a curve, flat. A closed curve ends on its first point, to the bit.
    ///
    /// ```
    /// let points = harmonet::describe("(cos t, sin t)")?.polyline(&harmonet::Detail::Tolerance(0.01))?;
    /// assert_eq!(points[..2], points[points.len() - 2..]);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` for a shape that is no curve or a malformed detail, and `Limit` above 8 million vertices.
    pub fn polyline(&self, detail: &Detail) -> Result<Vec<f64>> {
        self.require_axes(&[1], "a polyline needs a curve")?;
        let budget = work::budget("this polyline");
        let parameters = sampling::parameters(self, &[], detail, f64::INFINITY, &budget)?;
        let parameters = &parameters[0];
        require!(
            parameters.len().saturating_mul(self.dimension()) <= MAX_COORDINATES,
            Limit,
            "the polyline would have too many coordinates"
        );
        work::spend(&budget, work::of_points(self, parameters.len()))?;
        let mut points = self.points_at(parameters)?;
        if self.is_closed() {
            let last = points.len() - self.dimension();
            points.copy_within(..self.dimension(), last);
        }
        Ok(points)
    }
}
