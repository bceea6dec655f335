//! The steps from a patch to its offset, or to a solid of some thickness.

use super::field::Field;
use super::folding::require_no_fold;
use super::smoothness::make_smooth;
use crate::basis::Kind;
use crate::collect::{Collect, Push};
use crate::construct::approximation::{Accuracy, budget};
use crate::construct::crossing::crosses_itself;
use crate::construct::options::{PartOptions, Side, require_length};
use crate::construct::point::Point;
use crate::construct::solid::Solid;
use crate::error::{Result, require};
use crate::limits::Budget;
use crate::shape::{Axis, Seam, Shape};
use crate::vector::{copy_of, larger, longest_side, subdivide};

/// An offset patch may shrink, and its default tolerance with it, down to this share of the size.
const MOST_SHRUNK: f64 = 0.01;

/// Gives a patch a wall of some thickness: half to each side, or all to [one](PartOptions::side).
/// A closed patch becomes a hollow body, and a one-sided patch one solid with no seam.
///
/// ```
/// use harmonet::{PartOptions, Side, describe, thicken};
///
/// let sphere = describe("(sin u cos v, sin u sin v, cos u); u in [0, pi]")?;
/// let ball = thicken(&sphere, 1.0, &PartOptions::default().side(Side::Front))?;
/// assert!((ball.volume()? / (28.0 / 3.0 * std::f64::consts::PI) - 1.0).abs() < 1e-5);
/// # Ok::<(), harmonet::Error>(())
/// ```
///
/// # Errors
///
/// `Domain` if the patch has a crease or a tip, or the thickness would fold the surface: the error names the place and
/// the [largest that works](crate::Error::largest_value). `Argument` if the shape is no patch, the thickness is not
/// positive, or a side is asked of a one-sided patch. `Limit` for a thickness outside 1e-30 to 1e30, or too fine a
/// tolerance.
pub fn thicken(patch: &Shape, thickness: f64, options: &PartOptions) -> Result<Solid> {
    require_length(thickness, "the thickness")?;
    let (mut patch, budget) = (in_space(patch, "thickening needs a patch")?, budget());
    if let Seam::Shifted { steps: ..Seam::SHIFT_STEPS, .. } = patch.seam_within_deviation(1) {
        patch = patch.transposed()?.facing(!patch.is_inside_out());
    }
    let low = match options.side {
        Some(Side::Front) => 0.0,
        Some(Side::Back) => -thickness,
        None => -thickness / 2.0,
    };
    let field = Field::new(about_its_start(&patch)?, true);
    require!(
        options.side.is_none() || !field.seams.contains(&Seam::Reversed),
        Argument,
        "this patch has only one side, so it has no front or back: leave out the side"
    );
    let skin = moved(&patch, field, &[low, low + thickness], ("thickness", thickness), options.tolerance, &budget)?;
    let overlaps = crosses_itself(&skin, f64::INFINITY, &|_, _| false, &budget)?;
    Ok(Solid { skins: vec![skin.facing(patch.is_inside_out())], caps: Vec::new(), clearance: f64::MAX, overlaps })
}

pub(in crate::construct) fn offset_patch(patch: &Shape, distance: f64, tolerance: Option<f64>) -> Result<Shape> {
    let patch = in_space(patch, "an offset needs a plane curve or a patch")?;
    let field = Field::new(about_its_start(&patch)?, false);
    moved(&patch, field, &[distance], ("distance", distance.abs()), tolerance, &budget())
}

fn in_space(patch: &Shape, needs: &str) -> Result<Shape> {
    patch.require_axes(&[2], needs)?;
    patch.require_in_space("a part")?;
    require_length(patch.size(), "the size of the patch")?;
    let points = patch.points().chunks_exact(patch.dimension()).map(crate::vector::in_space).collect_vec();
    let patch = patch.with_points(copy_of(points.as_flattened()), patch.weights().map(copy_of))?;
    require!(patch.has_area(), Argument, "the patch has no area");
    Ok(patch)
}

/// Far from the origin, it takes the patch's own rounding to see that it closes.
fn about_its_start(patch: &Shape) -> Result<Shape> {
    Ok(patch.about(&patch.points()[..3], 1.0)?.facing(patch.is_inside_out()).with_topology_of(patch))
}

/// The patch at one distance along its normals, or the volume between two.
fn moved(
    patch: &Shape,
    mut field: Field,
    distances: &[f64],
    named: (&str, f64),
    tolerance: Option<f64>,
    budget: &Budget,
) -> Result<Shape> {
    let ends = [distances[0], distances[distances.len() - 1]];
    let reach = larger(ends[0].abs(), ends[1].abs());
    let outline = [0, 1].map(|index| subdivide(patch.axes()[index].breaks(), 2 * patch.axes()[index].degree()));
    let size = longest_side(&field.patch.grid_points(&outline), 3);
    let size = if distances.len() == 1 { larger(size - 2.0 * reach, MOST_SHRUNK * size) } else { larger(size, reach) };
    let accuracy = Accuracy::new(tolerance, size, patch)?;
    field.lever = if distances.len() == 1 { reach } else { accuracy.lever(reach) };
    let mending = make_smooth(&mut field, reach, accuracy.tolerance, named.0, budget)?;
    require_no_fold(&field, &field.patch, ends, named, budget)?;
    let fit = accuracy.less(mending).fit_with_levers(&field, budget)?;
    // The fit has found any narrow bend that the first look passed over.
    require_no_fold(&field, &fit, ends, named, budget)?;
    let mut axes = fit.axes().to_vec();
    if distances.len() == 2 {
        axes.push_one(Axis::new(Kind::Polynomial, 1, 0.0, copy_of(&[0.0, 1.0]))?);
    }
    let layers = distances.iter().map(|distance| [1.0, distance / field.lever, 0.0]).collect_vec();
    let shape = Shape::new(axes, fit.combined(&Point::of(patch.points()).0, &layers), None)?;
    Ok(shape.with_deviation(fit.deviation() + mending).inheriting(patch.deviation()))
}
