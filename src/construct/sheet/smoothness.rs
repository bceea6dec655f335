//! Finds a patch's poles, and refuses its tips and creases, where there is no one normal to move along.

use super::field::{Field, Pole};
use crate::collect::Collect;
use crate::construct::fold::folded;
use crate::construct::point::Point;
use crate::error::Result;
use crate::limits::Budget;
use crate::order::place_of_greatest;
use crate::vector::{larger, lerp, subdivide};

/// Normals around a pole, whose mean is its own.
const AROUND_A_POLE: usize = 12;
/// The share of the tolerance by which a jump of the normals may tear the surface, and be left to the fit.
const TEAR: f64 = 1.0 / 8.0;
/// In radians. A larger kink at a seam or a pole is meant, however coarse the patch is.
const WIDEST_KINK: f64 = 0.05;

/// The patch is to move by up to `reach`. Gives what mending may move the surface by.
pub(super) fn make_smooth(field: &mut Field, reach: f64, tolerance: f64, what: &str, budget: &Budget) -> Result<f64> {
    let (patch, mut mending) = (field.patch.clone(), 0.0);
    for index in 0..2 {
        for end in (0..2).filter(|&end| patch.poles(index).is_ok_and(|poles| poles[end])) {
            field.poles[index][end] = Some(pole(field, index, end, TEAR * tolerance / reach)?);
        }
    }
    for index in 0..2 {
        let (axis, other) = (&patch.axes()[index], &patch.axes()[1 - index]);
        let along = subdivide(other.breaks(), 2 * other.degree());
        let widest = |held: f64, gaps: &[Point], allowed: f64| {
            let place = place_of_greatest(gaps.len(), &|i| gaps[i].length());
            let at = if index == 0 { [held, along[place]] } else { [along[place], held] };
            if gaps[place].length() <= allowed {
                Ok(gaps[place].length())
            } else {
                Err(folded(&patch, &at, what, 0.0, 0.0))
            }
        };
        for (end, held) in axis.range().into_iter().enumerate() {
            // To lean a normal by a small angle moves the surface by its square.
            let allowed = ((TEAR * tolerance + patch.known_deviation()) / reach).sqrt().min(WIDEST_KINK);
            if let Some(gaps) = field.gaps(index, end, &along, budget)? {
                let kink = widest(held, &gaps.iter().map(|gap| gap[1]).collect_vec(), allowed)?;
                mending += gaps.iter().map(|gap| gap[0].length()).fold(0.0, larger) + reach * kink * kink;
            }
        }
        for &corner in &patch.corners(index) {
            let held = axis.breaks()[corner];
            let line = |held: &[f64]| field.plain(if index == 0 { [held, &along] } else { [&along, held] }, budget);
            let gaps = line(&[held])?.iter().zip(&line(&[held.next_down()])?).map(|(a, b)| a[1] - b[1]).collect_vec();
            widest(held, &gaps, TEAR * tolerance / reach)?;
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
