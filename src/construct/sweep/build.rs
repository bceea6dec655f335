//! The steps from a path and a profile to a solid.

use super::folding::{Reach, require_no_fold};
use super::frames::Frames;
use super::mitre::Mitres;
use super::spine::Spine;
use crate::basis::Kind;
use crate::collect::{Collect, Push};
use crate::construct::approximation::{Accuracy, budget};
use crate::construct::crossing::crosses_itself;
use crate::construct::curve::Curve;
use crate::construct::options::{PartOptions, require_length};
use crate::construct::point::Point;
use crate::construct::profile::{Profile, end_caps};
use crate::construct::solid::Solid;
use crate::decimal::rounded;
use crate::error::{Result, require, require_finite};
use crate::limits::MAX_TWIST;
use crate::shape::{Axis, Seam, Shape};
use crate::vector::{copy_of, larger, longest_side, norm, scaled, subdivide};
use std::f64::consts::{SQRT_2, TAU};

/// A twist within this many radians of some twenty-fourths of a turn is meant to be that.
const TWIST_ROUNDING: f64 = 1e-9;
/// A path whose corners lean less than this is smooth.
const NO_MITRE: f64 = 1e-6;
/// A profile may reach this much farther than its trace, which cuts each bend a little.
const PAST_THE_TRACE: f64 = 1.0001;

/// A round wire along a curve or, with an [inner radius](PartOptions::inner_radius), a pipe.
/// Corners are mitred, and ends get plane caps.
///
/// ```
/// use harmonet::{Formula, PartOptions, tube};
///
/// let helix = Formula::new("(10 cos t, 10 sin t, t); t in [0, 6pi]").mixed().describe()?;
/// let spring = tube(&helix, 1.0, &PartOptions::default())?;
/// assert!((spring.volume()? / (std::f64::consts::PI * helix.length()?) - 1.0).abs() < 1e-5);
/// # Ok::<(), harmonet::Error>(())
/// ```
///
/// # Errors
///
/// `Domain` if the radius would fold the surface: the error names the place and the [largest that
/// works](crate::Error::largest_value). `Argument` if the path is no curve, or the radii are not positive and in order.
/// `Limit` for a radius outside 1e-30 to 1e30, or too fine a tolerance.
pub fn tube(path: &Shape, radius: f64, options: &PartOptions) -> Result<Solid> {
    require_length(radius, "the radius")?;
    let (inner, mut loops) = (options.inner_radius, vec![circle(radius)?]);
    if inner != 0.0 {
        require_length(inner, "the inner radius")?;
        require!(inner < radius, Argument, "the inner radius must be below the radius, {}", rounded(radius));
        loops.push_one(circle(inner)?);
    }
    let profile = Profile { loops, is_filled_on_left: vec![true, false], clearance: (radius - inner) / 2.0 };
    carry(path, &profile, &Reach { farthest: radius, outline: &[] }, 0.0, options.tolerance)
}

/// Carries a profile along a path: a closed plane curve, followed by its holes.
///
/// The profile's origin runs along the path, and its plane stays across it. At the start its y points up
/// towards z, and its x to the left; on a path that starts along z they are x and y themselves. From there
/// it turns as little as it can, but for the [twist](PartOptions::twist).
///
/// ```
/// use harmonet::{PartOptions, describe, sweep};
///
/// let (path, oval) = (describe("(5 cos t, 5 sin t)")?, describe("(cos t, 2 sin t)")?);
/// let ring = sweep(&path, &[oval], &PartOptions::default())?;
/// assert!((ring.volume()? / (20.0 * std::f64::consts::PI.powi(2)) - 1.0).abs() < 1e-5);
/// # Ok::<(), harmonet::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`tube`] and [`extrude`](crate::extrude). `Argument` for a twist that keeps a closed path from closing, and
/// `Limit` for one above 1e5.
pub fn sweep(path: &Shape, profile: &[Shape], options: &PartOptions) -> Result<Solid> {
    require_finite(&[options.twist], "the twist")?;
    require!(options.twist.abs() <= MAX_TWIST, Limit, "the twist is in radians, and at most 1e5");
    let profile = Profile::new(profile)?;
    let outline = profile.trace()?;
    let farthest = outline.chunks_exact(2).map(norm).fold(0.0, larger);
    carry(
        path,
        &profile,
        &Reach { farthest: farthest * PAST_THE_TRACE, outline: &outline },
        options.twist,
        options.tolerance,
    )
}

fn circle(radius: f64) -> Result<Shape> {
    const SQUARE: [f64; 18] = [1., 0., 1., 1., 0., 1., -1., 1., -1., 0., -1., -1., 0., -1., 1., -1., 1., 0.];
    let axis = Axis::new(Kind::Trigonometric, 1, 1.0, subdivide(&[0.0, TAU], 4))?;
    Shape::new(vec![axis], scaled(&SQUARE, radius), None)
}

fn carry(path: &Shape, profile: &Profile, reach: &Reach, twist: f64, tolerance: Option<f64>) -> Result<Solid> {
    path.require_axes(&[1], "the path must be a curve")?;
    path.require_in_space("a path")?;
    let (budget, is_round, is_closed) = (budget(), reach.outline.is_empty(), path.is_closed());
    let (what, value) = if is_round { ("radius", reach.farthest) } else { ("scale of the profile", 1.0) };
    let turn = if is_closed { closing_turn(twist) } else { twist };
    let spine = Spine::new(Curve::new(path, &budget)?, is_closed, turn, what)?;
    require_no_fold(&spine, reach, what, value)?;

    let stations =
        spine.steps.iter().map(|step| [step.points[0].0, step.points[step.points.len() - 1].0]).collect_vec();
    let across = if is_round { 2.0 * reach.farthest } else { longest_side(reach.outline, 2) / SQRT_2 };
    let accuracy =
        Accuracy::new(tolerance, larger(longest_side(stations.as_flattened().as_flattened(), 3), across), path)?;
    let (mitres, lever) = (Mitres::new(&spine, reach.farthest), accuracy.lever(reach.farthest));
    let mut frames = accuracy.fit_with_levers(&Frames::new(&spine, &mitres, lever), &budget)?;
    if is_closed {
        frames = closed(&frames, turn, reach.farthest / lever)?;
    }
    let mut solid = profile.carried(&frames.clone().inheriting(path.deviation()), spine.curve.origin, lever, true)?;
    if is_closed {
        require!(
            solid.skins.iter().all(Shape::is_closed),
            Argument,
            "on a closed path, a twist of {} leaves a step at the seam: use whole turns, or a half, third, quarter, sixth or eighth that moves each curve of the profile along itself",
            rounded(twist)
        );
    } else {
        solid.caps = end_caps(&frames, true);
    }
    let lean = mitres.steepest();
    solid.overlaps = match spine.overlaps(reach.farthest * lean.hypot(1.0), is_round && lean < NO_MITRE)? {
        Some(verdict) => verdict,
        None => crosses_itself(&solid.skins[0], reach.farthest, &|one, other| spine.keep_clear(one, other), &budget)?,
    };
    Ok(solid)
}

/// The twist, without its rounding if it is one that can close.
fn closing_turn(twist: f64) -> f64 {
    let step = TAU / Seam::SHIFT_STEPS as f64;
    let nearest = (twist / step).round() * step;
    if (twist - nearest).abs() < TWIST_ROUNDING { nearest } else { twist }
}

/// With the last frame the first one, turned, to the bit. `carried` is the share of a lever that the profile uses.
fn closed(frames: &Shape, turn: f64, carried: f64) -> Result<Shape> {
    let (mut points, turn) = (copy_of(frames.points()), turn % TAU);
    let all = points.as_chunks_mut::<3>().0;
    let (x, y, last) = (Point(all[1]), Point(all[2]), all.len() - 3);
    let wanted = [Point(all[0]), (x * turn.cos()).plus(turn.sin(), y), (y * turn.cos()).plus(-turn.sin(), x)];
    let mut moved = 0.0;
    for (i, (own, wanted)) in all[last..].iter_mut().zip(wanted).enumerate() {
        moved += wanted.distance(Point(*own)) * if i == 0 { 1.0 } else { carried };
        *own = wanted.0;
    }
    let deviation = larger(frames.deviation(), moved);
    Ok(frames.with_points(points, None)?.with_deviation(deviation))
}
