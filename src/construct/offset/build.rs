//! The steps from a plane curve to its offset.

use super::flanks::Wish;
use super::outline::Outline;
use super::raw::Raw;
use super::walk::trails;
use crate::collect::{Collect, Push};
use crate::construct::approximation::{AUTOMATIC, Accuracy, budget};
use crate::construct::curve::Curve;
use crate::construct::legs::legs;
use crate::construct::options::require_length;
use crate::construct::plane::Plane;
use crate::construct::profile::self_crossing;
use crate::construct::sheet::offset_patch;
use crate::error::{Result, error, require, require_tolerance};
use crate::fit::Source;
use crate::shape::Shape;
use crate::vector::{copy_of, larger, longest_side, smaller};

/// The offset is traced this share of the tolerance too far out. So a slot or a fillet that the distance
/// just fills is closed for sure, and not by the luck of rounding.
const MARGIN: f64 = 1.0 / 32.0;
/// The cubics are held to this share of that margin.
const ERROR: f64 = 1.0 / 4.0;
/// As a share of the size. Under a coarser tolerance the margin would change what is left of the offset.
const COARSEST_TRACE: f64 = 1e-5;

impl Shape {
    /// Of a plane curve: the curves at this distance, with loops cut away and round corners, and none
    /// where nothing is left. Positive is outward on a closed curve, and to the right on an open one.
    ///
    /// Of a patch: one patch, moved along its [normals](Self::normal_at).
    ///
    /// The tolerance defaults to 1e-6 of the result's size.
    ///
    /// ```
    /// let ellipse = harmonet::describe("(4 cos t, sin t)")?;
    /// assert!((ellipse.offset(-0.5, None)?[0].length()? - 13.651_126).abs() < 1e-4);
    /// assert!(ellipse.offset(-1.5, None)?.is_empty());
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` for a volume, or a curve that leaves its plane or is traced twice. `Limit` for too fine a tolerance.
    /// For a patch, those of [`thicken`](crate::thicken).
    pub fn offset(&self, distance: f64, tolerance: Option<f64>) -> Result<Vec<Shape>> {
        self.require_axes(&[1, 2], "an offset needs a plane curve or a patch")?;
        if distance == 0.0 {
            tolerance.map_or(Ok(()), require_tolerance)?;
            return Ok(vec![self.clone()]);
        }
        require_length(distance.abs(), "the size of the distance")?;
        if self.axes().len() == 2 {
            return Ok(vec![offset_patch(self, distance, tolerance)?]);
        }
        offset_curve(self, distance, tolerance)
    }
}

fn plane_of(curve: &Shape) -> Result<Plane> {
    curve.require_in_space("an offset")?;
    require!(curve.dimension() > 1, Argument, "an offset needs 2 coordinates, not 1");
    let plane = Plane::of(&[curve]).ok_or_else(|| {
        error!(Argument, "an offset needs a plane curve, and this one leaves its plane: make a tube of it instead")
    })?;
    require!(!plane.is_arbitrary, Argument, "a straight line that is not level lies in no one plane to offset it in");
    Ok(plane)
}

fn offset_curve(given: &Shape, distance: f64, tolerance: Option<f64>) -> Result<Vec<Shape>> {
    require_length(given.size(), "the size of the curve")?;
    let (plane, budget, is_closed) = (plane_of(given)?, budget(), given.is_closed());
    let flat = plane.flattened(given)?;
    let crosses = self_crossing(&flat, "the curve")?.is_some();
    let curve = Curve::new(&flat, &budget)?;
    let legs = legs(&curve)?;
    let mut stations = Vec::new();
    legs.iter().for_each(|leg| leg.iter().for_each(|jet| stations.extend_from_slice(&jet.point.0)));
    let size = larger(longest_side(&stations, 3), distance.abs());
    let accuracy = Accuracy::new(tolerance, size, given)?;
    let margin = MARGIN * smaller(accuracy.tolerance, COARSEST_TRACE * size);

    // The offset is traced on the right, so the other side is that of the curve run backwards.
    let wanted = if (distance > 0.0) != (is_closed && flat.is_inside_out()) { 1.0 } else { -1.0 };
    let mut tour = legs.iter().map(|leg| (leg, 1.0)).collect_vec();
    tour.push_all(legs.iter().rev().map(|leg| (leg, -1.0)));
    let mut raw = Raw::new(&curve, distance.abs() + margin, ERROR * margin);
    for own in tour.chunks(if is_closed { legs.len() } else { tour.len() }) {
        // One side of a simple loop is nowhere cut by the other. An approximation may have loops too small to count.
        if !is_closed || crosses || flat.deviation() > 0.0 || own[0].1 == wanted {
            raw.add_loop(own, wanted)?;
        }
    }
    let wish = if is_closed && !crosses { Wish::Inside(distance < 0.0) } else { Wish::Right(wanted > 0.0) };
    let mut curves = Vec::new();
    for trail in &trails(&raw, &curve, distance.abs() + margin / 2.0, wish)? {
        let Some(outline) = Outline::new(trail, wanted < 0.0, ERROR * margin, margin) else { continue };
        let mut own = accuracy;
        if tolerance.is_none() {
            let automatic = AUTOMATIC * longest_side(outline.points().as_flattened(), 2);
            own.tolerance = smaller(own.tolerance, larger(automatic, 2.0 * outline.uncertainty()));
        }
        let mut fit = own.fit(&outline, &budget)?;
        if trail.is_closed {
            fit = fit.with_point(fit.counts()[0] - 1, &copy_of(&fit.points()[..2]), None)?;
        }
        curves
            .push_one(plane.restored(&fit, given.dimension())?.inheriting(larger(given.deviation(), plane.thickness)));
    }
    Ok(curves)
}
