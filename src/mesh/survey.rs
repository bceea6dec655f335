//! Measures how far a patch is from the triangles over a grid, in every cell.
//!
//! A patch is off the bilinear patch through a cell's corners by at most the sum of its two sags: how far
//! its lines along each axis are from their chords. The bilinear patch is off the two triangles by its warp.
//! Each step pairs the points of one side with all those of the other, so the sum holds in both directions.

use super::pairs::{Curves, Pair, Vectors, both};
use crate::collect::Push;
use crate::shape::{Places, Shape};
use crate::vector::{larger, max_abs, subdivide};
use wide::f64x2;

/// Steps of the first axis that are taken in one go. Their rows fit the processor's first cache.
const BATCH: usize = 64;
/// What rounding leaves in a warp, as a share of the largest coordinate.
const WARP_ROUNDING: f64 = 32.0 * f64::EPSILON;

/// The worst in each step of each axis, over all steps of the other.
pub(super) struct Survey {
    /// As measured in the middle of the step.
    pub sags: [Vec<f64>; 2],
    /// Four times the warp, over the cell's area in the unit square of parameters.
    pub twists: [Vec<f64>; 2],
    pub area: f64,
}

/// The worst so far in two steps of the first axis.
#[derive(Clone, Copy)]
struct Steps {
    /// Where their middles are after rounding, as fractions.
    middle: f64x2,
    /// The axis's length over theirs.
    density: f64x2,
    squared_sag: f64x2,
    twist: f64x2,
}

impl Survey {
    pub fn of(patch: &Shape, [us, vs]: [&[f64]; 2]) -> Self {
        let zeros = || [vec![0.0; us.len() - 1], vec![0.0; vs.len() - 1]];
        let mut survey = Self { sags: zeros(), twists: zeros(), area: 0.0 };
        let (us, vs) = (subdivide(us, 2), subdivide(vs, 2));
        let (places, noise) = (Places::new(&patch.axes()[1], &vs), WARP_ROUNDING * max_abs(patch.points()));
        for first in (0..us.len() / 2).step_by(BATCH) {
            survey.add_batch(patch, first, [&us, &vs], &places, noise);
        }
        survey
    }

    /// The parameters include the middles. One lane takes the first half of the steps, and the other the second.
    fn add_batch(&mut self, patch: &Shape, first: usize, [us, vs]: [&[f64]; 2], places: &Places, noise: f64) {
        let count = BATCH.min(us.len() / 2 - first);
        // Of an odd count, the step in the middle is in both lanes.
        let (half, starts) = (count.div_ceil(2), [first, first + count / 2]);
        let at = |place: usize| [us[2 * starts[0] + place], us[2 * starts[1] + place]];
        let (mut ends, mut middles, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for step in 0..half {
            let (start, middle, end) = (at(2 * step), at(2 * step + 1), at(2 * step + 2));
            let length = f64x2::from(end) - f64x2::from(start);
            ends.push_one(start);
            middles.push_one(middle);
            steps.push_one(Steps {
                middle: (f64x2::from(middle) - f64x2::from(start)) / length,
                density: both(patch.axes()[0].length()) / length,
                squared_sag: f64x2::ZERO,
                twist: f64x2::ZERO,
            });
        }
        ends.push_one(at(2 * half));
        let (ends, middles) = (Curves::new(patch, &ends), Curves::new(patch, &middles));
        let (mut before, mut between, mut after, mut beside) = (ends.room(), ends.room(), ends.room(), middles.room());
        for line in 0..=vs.len() / 2 {
            std::mem::swap(&mut before, &mut after);
            ends.fill(places, 2 * line, &mut after);
            middles.fill(places, 2 * line, &mut beside);
            raise_sags(ends.points(&after), middles.points(&beside), &mut steps);
            let Some(step) = line.checked_sub(1) else { continue };
            ends.fill(places, 2 * line - 1, &mut between);
            let (start, length) = (vs[2 * step], vs[2 * line] - vs[2 * step]);
            let (lines, density) = ([ends.points(&before), ends.points(&after)], patch.axes()[1].length() / length);
            let sag = sag_between(lines, ends.points(&between), (vs[2 * step + 1] - start) / length);
            let (twist, area) = raise_twists(lines, density, noise, &mut steps);
            self.raise(1, step, sag, twist * density);
            self.area += area * count as f64 / (2 * half) as f64;
        }
        for (step, own) in steps.iter().enumerate() {
            let (sags, twists) = (own.squared_sag.sqrt().to_array(), (own.twist * own.density).to_array());
            (0..2).for_each(|lane| self.raise(0, starts[lane] + step, sags[lane], twists[lane]));
        }
    }

    fn raise(&mut self, index: usize, step: usize, sag: f64, twist: f64) {
        self.sags[index][step] = larger(sag, self.sags[index][step]);
        self.twists[index][step] = larger(twist, self.twists[index][step]);
    }
}

#[inline(always)]
fn squared_sag(start: &Pair, middle: &Pair, end: &Pair, fraction: f64x2) -> f64x2 {
    let start = Vectors::of(start);
    let off = Vectors::of(middle).minus(start).minus(Vectors::of(end).minus(start).times(fraction));
    off.dot(off)
}

#[inline(always)]
fn greater_lane(values: f64x2) -> f64 {
    let [one, other] = values.to_array();
    larger(one, other)
}

#[inline(never)]
fn raise_sags(ends: &[Pair], middles: &[Pair], steps: &mut [Steps]) {
    for i in 0..steps.len().min(middles.len()).min(ends.len().saturating_sub(1)) {
        let own = &mut steps[i];
        own.squared_sag = own.squared_sag.fast_max(squared_sag(&ends[i], &middles[i], &ends[i + 1], own.middle));
    }
}

#[inline(never)]
fn sag_between([starts, ends]: [&[Pair]; 2], middles: &[Pair], fraction: f64) -> f64 {
    let mut worst = f64x2::ZERO;
    for i in 0..starts.len().min(middles.len()).min(ends.len()) {
        worst = worst.fast_max(squared_sag(&starts[i], &middles[i], &ends[i], both(fraction)));
    }
    greater_lane(worst).sqrt()
}

/// Returns the worst twist between two lines, but for their density, and the area.
#[inline(never)]
fn raise_twists([near, far]: [&[Pair]; 2], density: f64, noise: f64, steps: &mut [Steps]) -> (f64, f64) {
    let (mut worst, mut area) = (f64x2::ZERO, f64x2::ZERO);
    for i in 0..steps.len().min(near.len().saturating_sub(1)).min(far.len().saturating_sub(1)) {
        let (a, b) = (Vectors::of(&near[i]), Vectors::of(&near[i + 1]));
        let (left, right) = (Vectors::of(&far[i]).minus(a), Vectors::of(&far[i + 1]).minus(b));
        let (twist, edge) = (right.minus(left), b.minus(a));
        let (warp, own_area) = warp(edge.plus(edge).plus(twist), left.plus(right), twist);
        let (own, warp) = (&mut steps[i], warp - both(noise));
        own.twist = own.twist.fast_max(warp * both(density));
        (worst, area) = (worst.fast_max(warp * own.density), area + own_area);
    }
    let [one, other] = area.to_array();
    (greater_lane(worst), (one + other) / 4.0)
}

/// Four times the warp and the area of a cell, from the sums of its opposite sides and from their difference.
///
/// Seen along its normal, a convex cell covers just what its triangles do, so only the twist's height counts.
/// The taper is 0 for a parallelogram, 1 for a triangle, and more for a cell that is not convex.
#[inline(always)]
fn warp(along: Vectors, across: Vectors, twist: Vectors) -> (f64x2, f64x2) {
    let normal = along.cross(across);
    let area = normal.dot(normal).sqrt();
    let per_area = f64x2::ONE / area;
    let (shear, on_along, on_across) = (along.dot(across), twist.dot(along), twist.dot(across));
    let taper = ((on_along * across.dot(across) - on_across * shear).abs()
        + (on_across * along.dot(along) - on_along * shear).abs())
        * (per_area * per_area);
    let height = twist.dot(normal).abs() * per_area;
    if taper.simd_le(f64x2::ONE).all() {
        return (height * (f64x2::ONE + taper * taper), area);
    }
    // Moving the corners until the cell is convex moves both it and its triangles. The whole twist is a bound too.
    let (whole, kept) = (twist.dot(twist).sqrt(), taper.fast_min(f64x2::ONE));
    let moved = whole * (taper - kept) / taper.fast_max(f64x2::ONE);
    let warp = height * (f64x2::ONE + kept * kept) + moved + moved;
    let warp = warp.simd_lt(whole).select(warp, whole);
    (warp.fast_min(aside(&twist, &along, whole)).fast_min(aside(&twist, &across, whole)), area)
}

/// Each line of the bilinear patch along one axis has the same ends as its line on the triangles. So where the
/// twist is short beside those lines, as on a fold, only what it has across them counts.
#[inline(never)]
fn aside(twist: &Vectors, sides: &Vectors, whole: f64x2) -> f64x2 {
    let (across, shortest) = (twist.cross(*sides), sides.dot(*sides).sqrt() - whole);
    shortest.simd_gt(whole).select(across.dot(across).sqrt() / shortest, whole)
}
