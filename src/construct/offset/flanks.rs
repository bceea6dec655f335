//! Which side of an approximated curve a loop of its offset is on.
//!
//! At a cusp, an approximation may curl into a loop within its deviation. Its two sides then change places
//! there, though those of the curve that it stands for do not.

use super::cubic::{Cubic, Flank, Spot, against, length};
use crate::construct::profile::encloses;
use crate::error::Result;
use crate::order::place_of_greatest;
use crate::shape::Shape;
use crate::vector::{clamped, larger};
use std::f64::consts::TAU;

/// In radians. A curl changes the side at a flatter corner of the offset than this, and a true crossing seldom does.
const FLAT_CORNER: f64 = 0.5;
/// In deviations. Two branches that are this far apart lie the right way round.
const APART: f64 = 8.0;
/// In deviations: how far back from its end an approximated cusp may curl.
const HOOK: f64 = 100.0;
/// As a share of the range: the first of the doubling steps away from a tip.
const FIRST_STEP: f64 = 1e-9;

/// The side that was asked for.
#[derive(Clone, Copy)]
pub(super) enum Wish {
    /// Of a closed curve that does not cross itself: whether inside.
    Inside(bool),
    /// Of any other: whether to the right.
    Right(bool),
}

pub(super) fn settle_flanks(cubics: &mut [Cubic], curve: &Shape, radius: f64, wish: Wish) -> Result<()> {
    if !curve.is_closed() {
        for end in
            [0, curve.points().len() - 2].map(|first| Spot::new(curve.points()[first], curve.points()[first + 1]))
        {
            find_the_end(cubics, end, radius, HOOK * curve.known_deviation());
        }
    }
    cubics.rotate_left(cubics.iter().position(|cubic| cubic.flank == Flank::End).unwrap_or(0));
    let runs_on = |a: &Cubic, b: &Cubic| {
        let is_flat = against(b.direction(0), a.direction(1)).arg().abs() < FLAT_CORNER;
        matches!(wish, Wish::Inside(_)) || ((a.flank == Flank::End) == (b.flank == Flank::End) && is_flat)
    };
    for run in cubics.chunk_by_mut(runs_on).filter(|run| run[0].flank != Flank::End) {
        // Beside a curl the cubics are short.
        let point = run[place_of_greatest(run.len(), &|i| run[i].length)].at(0.5)[0];
        let is_wanted = match wish {
            Wish::Inside(wanted) => encloses(curve, &[point.re, point.im])? == wanted,
            Wish::Right(wanted) => lies_to_the_right(curve, point)? == wanted,
        };
        run.iter_mut().for_each(|cubic| cubic.flank = if is_wanted { Flank::Wanted } else { Flank::Opposite });
    }
    Ok(())
}

/// Where an end curls, the arc around its hook is that around the end.
fn find_the_end(cubics: &mut [Cubic], end: Spot, radius: f64, hook: f64) {
    for cubic in cubics {
        let ([point, slope], turn) = (cubic.at(0.5), against(cubic.direction(1), cubic.direction(0)).arg());
        let foot = point + Spot::I * slope * (radius / length(slope));
        if length(foot - end) <= hook && 2.0 * radius * turn > cubic.length {
            cubic.flank = Flank::End;
        }
    }
}

/// Looks along the curve from the nearest point, until the way back and the way on have parted.
fn lies_to_the_right(curve: &Shape, point: Spot) -> Result<bool> {
    let (foot, axis, apart) =
        (curve.closest_point(&[point.re, point.im])?, &curve.axes()[0], APART * curve.known_deviation());
    let ([start, end], origin) = (axis.range(), Spot::new(foot.point[0], foot.point[1]));
    let way_to = |at: f64| {
        let at = if curve.is_closed() { start + (at - start).rem_euclid(end - start) } else { clamped(at, start, end) };
        curve.point_at(&[at]).map(|own| Spot::new(own[0], own[1]) - origin)
    };
    let mut step = FIRST_STEP * axis.length();
    loop {
        let (back, on) = (way_to(foot.at[0] - step)?, way_to(foot.at[0] + step)?);
        let (opening, longer) = (against(on, back), larger(length(back), length(on)));
        if larger(-opening.re, opening.im.abs()) > apart * longer || 4.0 * step > axis.length() {
            return Ok(against(point - origin, back).arg().rem_euclid(TAU) < opening.arg().rem_euclid(TAU));
        }
        step *= 2.0;
    }
}
