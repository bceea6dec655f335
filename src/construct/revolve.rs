use super::options::{About, PartOptions};
use super::point::Point;
use super::profile::{Profile, end_caps, first_contact, level, segment};
use super::solid::{Cap, Solid};
use crate::basis::Kind;
use crate::collect::{Collect, Push};
use crate::decimal::rounded;
use crate::error::{Result, error, require};
use crate::shape::{Axis, Shape};
use crate::vector::{bounding_box, copy_of, distance, larger, lerp, subdivide};
use std::f64::consts::{FRAC_PI_2, TAU};

/// An angle within this share of a whole turn, or of some quarters, is meant to be that.
const ANGLE_ROUNDING: f64 = 1e-9;
/// The two caps of a smaller angle are one plane to a CAD kernel.
const LEAST_ANGLE: f64 = 1e-6;
/// In deviations: well clear of the band in which an approximation meets what is near it.
const BEHIND_THE_AXIS: f64 = 16.0;
/// As a share of the size. Where a curve ends by touching the axis, the touch is found this near to that end.
const NEAR_AN_END: f64 = 1e-2;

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
/// If the profile lies on both sides of the axis, or for the reasons that [`extrude`](crate::extrude) has.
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
            require_off_the_axis(outline, radial)?;
            let to_the_axis = with_lines_to_the_axis(outline, radial)?;
            let (start, end) = (end_of(&to_the_axis, 0), end_of(&to_the_axis, 1));
            let closed = with_line(&to_the_axis, true, &start)?;
            // An approximation that comes near the axis would be taken to run along the line on it.
            let mut checked = to_the_axis.clone();
            for mut corner in [end, start] {
                corner[radial] = -side * BEHIND_THE_AXIS * outline.known_deviation();
                checked = with_line(&checked, true, &corner)?;
            }
            checked = if profile.len() == 1 { with_line(&checked, true, &start)? } else { closed.clone() };
            open = Some([std::mem::replace(outline, checked), to_the_axis, closed]);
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
    if let Some([curve, to_the_axis, closed]) = open {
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
    let (bounds, near) = (curve.bounds()?, 4.0 * curve.resolution());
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

/// Refuses an open curve that comes to the axis between its ends, or runs along it.
fn require_off_the_axis(curve: &Shape, radial: usize) -> Result<()> {
    let (mut min, mut max) = bounding_box(curve.points(), 2);
    (min[radial], max[radial]) = (0.0, 0.0);
    let mut found = curve.clone().with_deviation(0.0).intersect(&segment(&[min, max].concat())?)?;
    let is_at = |point: &[f64], end: usize| distance(point, &end_of(curve, end)) <= NEAR_AN_END * curve.size();
    found.points.retain(|contact| !is_at(&contact.point, 0) && !is_at(&contact.point, 1));
    first_contact(curve, &found).map_or(Ok(()), |place| {
        Err(error!(
            Argument,
            "the profile comes to the axis at {place}, where the solid would have no thickness: shorten its range"
        ))
    })
}

fn end_of(curve: &Shape, end: usize) -> [f64; 2] {
    curve.points().as_chunks().0[end * (curve.counts()[0] - 1)]
}

fn with_lines_to_the_axis(curve: &Shape, radial: usize) -> Result<Shape> {
    let mut longer = curve.clone();
    for end in 0..2 {
        let mut foot = end_of(curve, end);
        foot[radial] = 0.0;
        longer = with_line(&longer, end == 1, &foot)?;
    }
    Ok(longer)
}

/// With one more piece, straight to a point. In any basis, control points in a row make a line.
fn with_line(curve: &Shape, at_end: bool, to: &[f64]) -> Result<Shape> {
    let (axis, from) = (&curve.axes()[0], end_of(curve, usize::from(at_end)));
    if distance(&from, to) <= curve.resolution() {
        return Ok(curve.clone());
    }
    let (mut breaks, mut points) = (copy_of(axis.breaks()), copy_of(curve.points()));
    let (mut weights, [start, end]) = (copy_of(curve.weights().unwrap_or_default()), axis.range());
    let extend = |list: &mut Vec<f64>, values: &[f64]| {
        list.extend_from_slice(values);
        list.rotate_right(if at_end { 0 } else { values.len() });
    };
    let step = axis.piece_length(if at_end { axis.pieces() - 1 } else { 0 });
    extend(&mut breaks, &[if at_end { end + step } else { start - step }]);
    for i in 1..axis.degree() + 1 {
        extend(&mut points, &[0, 1].map(|k| lerp(from[k], to[k], i as f64 / axis.degree() as f64)));
        if let Some(&weight) = if at_end { weights.last() } else { weights.first() } {
            extend(&mut weights, &[weight]);
        }
    }
    let longer = Shape::new(vec![axis.with_breaks(breaks)?], points, curve.is_rational().then_some(weights))?;
    Ok(longer.with_deviation(curve.deviation()))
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
