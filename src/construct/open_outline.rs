//! Closes an open curve off to the axis that it is revolved about. `radial` is the coordinate across that axis.

use super::profile::{first_contact, segment};
use crate::error::{Result, error};
use crate::shape::Shape;
use crate::vector::{bounding_box, copy_of, distance, lerp};

/// In deviations: well clear of the band in which an approximation meets what is near it.
const BEHIND_THE_AXIS: f64 = 16.0;
/// As a share of the size. Where a curve ends by touching the axis, the touch is found this near to that end.
const NEAR_AN_END: f64 = 1e-2;

pub(super) struct OpenOutline {
    pub curve: Shape,
    /// With a line from each end to the axis.
    pub to_the_axis: Shape,
    /// With one more along the axis.
    pub closed: Shape,
}

impl OpenOutline {
    pub fn new(curve: Shape, radial: usize) -> Result<Self> {
        require_off_the_axis(&curve, radial)?;
        let to_the_axis = with_lines_to_the_axis(&curve, radial)?;
        Ok(Self { closed: with_line(&to_the_axis, true, &end_of(&to_the_axis, 0))?, curve, to_the_axis })
    }

    /// The loop to check for crossings. An approximation that nears the axis would be taken to run along a line on it.
    pub fn closed_behind_the_axis(&self, radial: usize, side: f64) -> Result<Shape> {
        let (mut closed, start) = (self.to_the_axis.clone(), end_of(&self.to_the_axis, 0));
        for mut corner in [end_of(&closed, 1), start] {
            corner[radial] = -side * BEHIND_THE_AXIS * self.curve.known_deviation();
            closed = with_line(&closed, true, &corner)?;
        }
        with_line(&closed, true, &start)
    }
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

pub(super) fn end_of(curve: &Shape, end: usize) -> [f64; 2] {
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
