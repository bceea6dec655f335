//! A curve as smooth legs between its corners, cusps and stops.

use super::curve::{Curve, Jet};
use super::fold::place_on;
use crate::collect::Push;
use crate::error::{Result, require};
use crate::order::{count_below, count_up_to};
use crate::vector::{copy_of, lerp, subdivide};

/// From one station to the next, the velocity changes by at most about this share, in size or in direction.
pub(super) const STRIDE: f64 = 0.25;
/// As a share of the size: how far a curve may get while it counts as standing still.
const LONGEST_STOP: f64 = 1e-5;
/// The same for the step into a stop, which is left out.
const LAST_STEP: f64 = 1e-9;

/// Stations in order, at least two. The curve moves smoothly from each to the next.
pub(super) type Leg = Vec<Jet>;

pub(super) fn legs(curve: &Curve) -> Result<Vec<Leg>> {
    let (shape, size, mut legs) = (&curve.shape, curve.shape.size(), Vec::new());
    let (joints, axis) = (shape.joints(0), &shape.axes()[0]);
    let places = subdivide(&shape.graded_breaks(0), axis.degree());
    for ends in joints.windows(2) {
        let mut open = copy_of(&places[count_up_to(&places, ends[0])..count_below(&places, ends[1])]);
        // A break belongs to the piece after it.
        open.push_one(if ends[1] < axis.range()[1] { ends[1].next_down() } else { ends[1] });
        add_legs(curve, ends[0], &open, LAST_STEP * size, &mut legs)?;
    }
    require!(!legs.is_empty(), Argument, "the curve is a single point");
    let (mut reached, longest) = (curve.jet(axis.range()[0]), LONGEST_STOP * size);
    for leg in legs.iter().map(|leg| [leg[0], leg[leg.len() - 1]]).chain([[curve.jet(axis.range()[1]); 2]]) {
        require!(
            reached.point.distance(leg[0].point) <= longest,
            Limit,
            "the curve moves too abruptly at {} to be followed in doubles",
            place_on(shape, &[reached.at])
        );
        reached = leg[1];
    }
    Ok(legs)
}

/// Halves each step until it is a stride, or the curve stands still.
fn add_legs(curve: &Curve, start: f64, places: &[f64], stop: f64, legs: &mut Vec<Leg>) -> Result<()> {
    let (mut last, mut leg, mut ahead) = (curve.jet(start), Vec::new(), Vec::new());
    for &place in places {
        ahead.push_one(curve.jet(place));
        while let Some(&next) = ahead.last() {
            curve.spend(2)?;
            let middle = lerp(last.at, next.at, 0.5);
            let is_steady = |own: &Jet| own.speed == 0.0 || own.change.length() * (next.at - last.at) <= STRIDE;
            let is_stride = is_steady(&last)
                && is_steady(&next)
                && match [last.speed > 0.0, next.speed > 0.0] {
                    [true, true] => last.tangent.distance(next.tangent) <= STRIDE,
                    [false, false] => curve.jet(middle).speed == 0.0,
                    _ => (last.speed + next.speed) * (next.at - last.at) <= stop,
                };
            if !is_stride && last.at < middle && middle < next.at {
                ahead.push_one(curve.jet(middle));
                continue;
            }
            if is_stride && last.speed > 0.0 && next.speed > 0.0 {
                if leg.is_empty() {
                    leg.push_one(last);
                }
                leg.push_one(next);
            } else if !leg.is_empty() {
                legs.push_one(std::mem::take(&mut leg));
            }
            last = next;
            ahead.pop();
        }
    }
    if !leg.is_empty() {
        legs.push_one(leg);
    }
    Ok(())
}
