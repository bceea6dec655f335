//! Finds a patch's poles and what needs mending. Refuses its tips and creases, where there is no one normal to move along.

use super::field::{Field, Mend, Pole};
use crate::collect::{Collect, Push};
use crate::construct::fold::folded;
use crate::construct::point::Point;
use crate::error::Result;
use crate::limits::Budget;
use crate::order::place_of_greatest;
use crate::shape::Seam;
use crate::vector::{larger, lerp, subdivide};

/// Normals around a pole, whose mean is its own.
const AROUND_A_POLE: usize = 12;
/// The share of the tolerance by which a jump of the normals may tear the surface, and be left to the fit.
const TEAR: f64 = 1.0 / 8.0;
/// In radians. A larger kink is meant, however coarse the patch is.
const WIDEST_KINK: f64 = 0.05;
/// In deviations: how far mending a kink that an approximation has made may move the surface.
const KINKED: f64 = 4.0;

/// The patch is to move by up to `reach`. Gives what mending may move the surface by.
pub(super) fn make_smooth(field: &mut Field, reach: f64, tolerance: f64, what: &str, budget: &Budget) -> Result<f64> {
    let (patch, mut mending) = (field.patch.clone(), 0.0);
    for index in 0..2 {
        for end in (0..2).filter(|&end| patch.poles(index).is_ok_and(|poles| poles[end])) {
            field.poles[index][end] = Some(pole(field, index, end, TEAR * tolerance / field.lever)?);
        }
    }
    // To lean a normal by a small angle moves the surface by its square.
    let allowed = ((TEAR * tolerance + KINKED * patch.known_deviation()) / reach).sqrt().min(WIDEST_KINK);
    for index in [0, 1].map(|turn| field.axis_in_turn(turn)) {
        let (axis, other) = (&patch.axes()[index], &patch.axes()[1 - index]);
        let mut lines = patch.corners(index).iter().map(|&corner| axis.breaks()[corner]).collect_vec();
        for (end, pole) in field.poles[index].iter().enumerate() {
            if pole.map_or(end == 1 && field.seams[index] != Seam::Open, |pole| pole.is_rough) {
                lines.push_one(axis.range()[end]);
            }
        }
        let along = subdivide(other.breaks(), 2 * other.degree());
        for &at in &lines {
            let gaps = field.gaps(Mend { index, at }, &along, budget)?;
            let place = place_of_greatest(gaps.len(), &|i| gaps[i][1].length());
            let (kink, gap) = (gaps[place][1].length(), gaps.iter().map(|gap| gap[0].length()).fold(0.0, larger));
            if kink > allowed {
                let at = if index == 0 { [at, along[place]] } else { [along[place], at] };
                return Err(folded(&patch, &at, what, 0.0, 0.0));
            }
            // An edge must close to the bit.
            if field.lever * kink > TEAR * tolerance || axis.range().contains(&at) {
                field.mends.push_one(Mend { index, at });
                mending += gap + reach * kink * kink;
            }
        }
    }
    Ok(mending)
}

fn pole(field: &Field, index: usize, end: usize, smooth_within: f64) -> Result<Pole> {
    let (patch, mut at) = (&field.patch, [0.0; 2]);
    at[index] = patch.axes()[index].range()[end];
    let [from, to] = patch.axes()[1 - index].range();
    let normal = |i: usize| {
        at[1 - index] = lerp(from, to, (i as f64 + 0.5) / AROUND_A_POLE as f64);
        patch.normal_at(&at).map(|normal| Point::of(&normal))
    };
    let normals = (0..AROUND_A_POLE).map(normal).try_collect_vec()?;
    let sum = normals.iter().fold(Point::default(), |sum, &own| sum + own);
    let normal = if sum.length() > 1.0 { sum.unit() } else { normals[0] };
    let is_rough = normals.iter().any(|own| own.distance(normal) > smooth_within);
    Ok(Pole { point: Point::of(&patch.point_at(&at)?), normal, is_rough })
}
