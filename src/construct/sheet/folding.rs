//! Where a patch that is moved along its normals would fold: where it passes a centre of curvature.
//!
//! The curvature is read from how the normals differ over a cell. That also sees them turn over between samples.

use super::field::Field;
use crate::collect::{Collect, Push};
use crate::construct::fold::{FOLDING_LOAD, SAFE_LOAD, folded};
use crate::construct::point::Point;
use crate::error::Result;
use crate::limits::Budget;
use crate::order::{Order, place_of_greatest};
use crate::shape::Shape;
use crate::vector::{larger, lerp, subdivide};

/// Cells along a whole axis, at least.
const FEWEST_CELLS: usize = 48;
/// A cell shows the mean of its curvature. One that shows less than this share of the worst hides no fold.
const WORTH_A_LOOK: f64 = 0.3;
/// Peaks that are looked at closely, the highest first.
const MOST_PEAKS: usize = 32;
/// Each look cuts a cell and its neighbours into this many along each axis.
const FINER: usize = 9;
/// Enough looks to take the curvature at a tip past that of any smooth patch.
const MOST_LOOKS: usize = 14;
/// In radians. A cell over which the normals differ by less shows its curvature to five digits. Closer looks would
/// only find rounding, or the slight tip that an approximation has at a pole.
const SETTLED: f64 = 3e-3;
/// Normals that are further apart than this within one cell have turned over.
const TURNED_OVER: f64 = 1.0;
/// The least load of such a cell, which gets it a closer look.
const UNRESOLVED: f64 = 2.0 * WORTH_A_LOOK;

/// Looks between the breaks of `chart`, which has the field's ranges. The patch moves by `distances`, which go with `value`.
pub(super) fn require_no_fold(
    field: &Field,
    chart: &Shape,
    distances: [f64; 2],
    (what, value): (&str, f64),
    budget: &Budget,
) -> Result<()> {
    let places = [0, 1].map(|index| {
        let marks = chart.graded_breaks(index);
        let degree = if chart.deviation() > 0.0 { 2 } else { 2 * chart.axes()[index].degree() };
        subdivide(&marks, degree.max(FEWEST_CELLS.div_ceil(marks.len() - 1)))
    });
    let (all, columns) = (loads(field, &places, distances, budget)?, places[1].len() - 1);
    let is_peak = |&cell: &usize| {
        let beside = [cell + 1, cell + columns, cell.wrapping_sub(1), cell.wrapping_sub(columns)];
        all[cell].load > WORTH_A_LOOK
            && beside.iter().all(|&other| all.get(other).is_none_or(|other| other.load <= all[cell].load))
    };
    let mut peaks = (0..all.len()).filter(is_peak).collect_vec();
    peaks.order_by(|&cell| -all[cell].load);
    let mut worst = (0.0, [0.0; 2]);
    for &peak in peaks.iter().take(MOST_PEAKS) {
        let (mut own, mut cell, mut load) = (finer(&places, peak), 0, 0.0);
        for look in 0..MOST_LOOKS {
            if look > 0 {
                own = finer(&own, cell);
            }
            let found = loads(field, &own, distances, budget)?;
            cell = place_of_greatest(found.len(), &|cell| found[cell].load);
            load = found[cell].load;
            if found[cell].turn < SETTLED {
                break;
            }
        }
        if load > worst.0 {
            worst = (load, [own[0][cell / FINER], own[1][cell % FINER]]);
        }
    }
    if worst.0 < FOLDING_LOAD {
        return Ok(());
    }
    Err(folded(&field.patch, &field.on_the_patch(worst.1), what, SAFE_LOAD * value / worst.0, 1.0))
}

fn finer(places: &[Vec<f64>; 2], cell: usize) -> [Vec<f64>; 2] {
    let columns = places[1].len() - 1;
    [(&places[0], cell / columns), (&places[1], cell % columns)].map(|(own, i)| {
        let (from, to) = (own[i.max(1) - 1], own[(i + 2).min(own.len() - 1)]);
        (0..FINER + 1).map(|k| lerp(from, to, k as f64 / FINER as f64)).collect_vec()
    })
}

struct Cell {
    /// The most of the way to a centre of curvature that either distance goes.
    load: f64,
    /// How far its normals differ.
    turn: f64,
}

fn loads(field: &Field, places: &[Vec<f64>; 2], [low, high]: [f64; 2], budget: &Budget) -> Result<Vec<Cell>> {
    let (samples, columns, mut loads) = (field.mended([&places[0], &places[1]], budget)?, places[1].len(), Vec::new());
    for first in (0..samples.len() - columns).filter(|first| (first + 1) % columns != 0) {
        // The diagonals span the cell, also beside a pole.
        let change = |from: usize, to: usize| [0, 1].map(|k| samples[first + to][k] - samples[first + from][k]);
        let ([a, p], [b, q]): ([Point; 2], [Point; 2]) = (change(0, columns + 1), change(1, columns));
        let area = a.cross(b) * (1.0 / a.cross(b).dot(a.cross(b)));
        let (gaussian, mean) = (p.cross(q).dot(area), (a.cross(q) + p.cross(b)).dot(area) / 2.0);
        let spread = larger(mean * mean - gaussian, 0.0).sqrt();
        let mut load = larger(
            larger(-low * (mean + spread), -high * (mean - spread)),
            larger(-low * (mean - spread), -high * (mean + spread)),
        );
        let turn = larger(p.length(), q.length());
        if turn > TURNED_OVER {
            load = larger(load, larger(larger(-low, high) / larger(a.length(), b.length()), UNRESOLVED));
        }
        // A cell with no area has no curvature.
        loads.push_one(Cell { load: larger(load, 0.0), turn });
    }
    Ok(loads)
}
