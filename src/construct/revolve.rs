use super::open_outline::{OpenOutline, end_of};
use super::options::{About, PartOptions};
use super::point::Point;
use super::profile::{Profile, end_caps, level};
use super::solid::{Cap, Solid};
use crate::basis::Kind;
use crate::collect::{Collect, Push};
use crate::decimal::rounded;
use crate::error::{Result, require};
use crate::shape::{Axis, Shape};
use crate::vector::{copy_of, larger, subdivide};
use std::f64::consts::{FRAC_PI_2, TAU};

/// An angle within this share of a whole turn, or of some quarters, is meant to be that.
const ANGLE_ROUNDING: f64 = 1e-9;
/// The two caps of a smaller angle are one plane to a CAD kernel.
const LEAST_ANGLE: f64 = 1e-6;
/// In resolutions. A control point this near to the axis is meant to be on it.
const ON_THE_AXIS: f64 = 4.0;

/// A solid of revolution, [about](PartOptions::about) the profile's x or y axis and by an
/// [angle](PartOptions::angle). An open outline is closed off to that axis. It is exact.
///
/// ```
/// use harmonet::{PartOptions, describe, revolve};
///
/// let cone = revolve(&[describe("(t, 3t); t in [0, 1]")?], &PartOptions::default())?;
/// assert!((cone.volume()? - std::f64::consts::PI).abs() < 1e-12);
/// # Ok::<(), harmonet::Error>(())
/// ```
///
/// # Errors
///
/// `Argument` if the size of the angle is not from 1e-6 to 2π, if the profile lies on both sides of the axis, or for
/// the faults of a profile that [`extrude`](crate::extrude) names.
pub fn revolve(profile: &[Shape], options: &PartOptions) -> Result<Solid> {
    let angle = options.angle.unwrap_or(TAU);
    require!(
        (LEAST_ANGLE..TAU * (1.0 + ANGLE_ROUNDING)).contains(&angle.abs()),
        Argument,
        "the angle is in radians, and its size must be from 1e-6 to 2π, not {}: leave it out for a whole turn",
        rounded(angle)
    );
    let is_whole = angle.abs() > TAU * (1.0 - ANGLE_ROUNDING);
    // The coordinate that is the distance from the axis.
    let radial = usize::from(options.about == About::X);
    let (mut curves, mut side, mut open) = (profile.to_vec(), 1.0, None);
    if let Some(outline) = curves.first_mut() {
        (*outline, side) = beside_the_axis(&level(outline)?, radial)?;
        if !outline.is_closed() {
            let own = OpenOutline::new(outline.clone(), radial)?;
            *outline = if profile.len() == 1 { own.closed_behind_the_axis(radial, side)? } else { own.closed.clone() };
            open = Some(own);
        }
    }
    let mut profile = Profile::new(&curves).map_err(|error| match open {
        Some(_) => error.within("the profile, once it is closed off to the axis"),
        None => error,
    })?;
    let frames = frames(radial, if is_whole { TAU } else { angle })?;
    // About y, the side of positive x moves towards −z. About x, that of positive y moves towards +z.
    let is_right_handed = (side > 0.0) == ((radial == 1) == (is_whole || angle > 0.0));
    let mut caps = if is_whole { Vec::new() } else { end_caps(&frames, is_right_handed) };
    if let Some(OpenOutline { curve, to_the_axis, closed }) = open {
        // A disc would take the holes for its own.
        profile.loops[0] = match (is_whole, curves.len()) {
            (false, _) => closed,
            (true, 2..) => to_the_axis,
            (true, _) => {
                caps = discs(&curve, radial, profile.is_filled_on_left[0] == (side > 0.0));
                curve
            }
        };
    }
    Ok(Solid { caps, ..profile.carried(&frames, Point::default(), 1.0, is_right_handed)? })
}

/// The curve with what is meant to be on the axis put on it, and the sign of its side.
fn beside_the_axis(curve: &Shape, radial: usize) -> Result<(Shape, f64)> {
    let (bounds, near) = (curve.bounds()?, ON_THE_AXIS * curve.resolution());
    let (least, most) = (bounds.min[radial], bounds.max[radial]);
    let (axis, coordinate) = if radial == 0 { ('y', 'x') } else { ('x', 'y') };
    require!(larger(most, -least) > near, Argument, "the profile lies on the {axis} axis, and makes no solid about it");
    let slack = near + curve.known_deviation();
    require!(
        least >= -slack || most <= slack,
        Argument,
        "the profile crosses the {axis} axis, with {coordinate} from {} to {}: keep one side, or revolve about {coordinate}",
        rounded(least),
        rounded(most)
    );
    let mut points = copy_of(curve.points());
    let last = points.len() / 2 - 1;
    for (i, point) in points.chunks_exact_mut(2).enumerate() {
        if point[radial].abs() <= if i == 0 || i == last { slack } else { near } {
            point[radial] = 0.0;
        }
    }
    Ok((curve.with_points(points, curve.weights().map(copy_of))?, (least + most).signum()))
}

/// The flat ends of an open curve's whole turn. One that ends on the axis has none.
fn discs(curve: &Shape, radial: usize, faces_away_at_its_end: bool) -> Vec<Cap> {
    // A loop that runs counter-clockwise at positive x ends on top.
    let forward = if radial == 0 { Point::Y } else { Point::X * -1.0 };
    let disc = |end: usize| Cap {
        axis: 1,
        end,
        normal: forward * if faces_away_at_its_end == (end == 1) { 1.0 } else { -1.0 },
    };
    (0..2).filter(|&end| end_of(curve, end)[radial] != 0.0).map(disc).collect_vec()
}

/// The x and y axes as they turn, in pieces of up to a quarter.
fn frames(radial: usize, angle: f64) -> Result<Shape> {
    let pieces = (angle.abs() / FRAC_PI_2 * (1.0 - ANGLE_ROUNDING)).ceil() as usize;
    let (half, mut points) = (angle / (2 * pieces) as f64, Vec::new());
    for i in 0..2 * pieces + 1 {
        let turned = if angle == TAU && i == 2 * pieces { 0.0 } else { half * i as f64 };
        // The middle point of a piece is where the tangents at its ends meet.
        let reach = if i % 2 == 1 { 1.0 / half.cos() } else { 1.0 };
        let (cosine, sine) = (reach * turned.cos(), reach * turned.sin());
        let axes = if radial == 0 { [cosine, 0.0, -sine, 0.0, 1.0, 0.0] } else { [1.0, 0.0, 0.0, 0.0, cosine, sine] };
        points.push_all([0.0; 3].into_iter().chain(axes));
    }
    Shape::new(vec![Axis::new(Kind::Trigonometric, 1, 1.0, subdivide(&[0.0, angle.abs()], pieces))?], points, None)
}
