//! What the default detail must keep although it is small against the whole shape.
//!
//! A tolerance that goes by the shape's size would flatten a thin tube, a small coil or a low wave.
//! So each is also followed to a share of its own size.

use super::spacing::Spacing;
use crate::collect::{Collect, Push};
use crate::shape::{Grid, Shape};
use crate::vector::{bounding_box, distance, extent, larger, smaller};
use std::f64::consts::{FRAC_PI_4, TAU};

/// The tolerance of a parameter line, as a share of its own size. A circle gets 29 segments, and
/// keeps over 99% of its area.
const SECTION_SHARE: f64 = 2.2e-3;
/// The tolerance of one coordinate, as a share of its own extent. A wave gets about 8 segments.
const COORDINATE_SHARE: f64 = 0.03;
/// The angle by which a curve may turn in a segment, and the lines of a surface on average.
const CURVE_TURN: f64 = TAU / 28.0;
const SURFACE_TURN: f64 = TAU / 16.0;
/// More than this between two places is a cusp, which more segments would not round.
const CUSP_TURN: f64 = FRAC_PI_4;
/// The lines along each axis that are looked at. Those between them are much alike.
const MOST_LINES: usize = 8;

/// Some lines of a patch along each of its axes, or a curve, sampled at the places of their spacings.
pub(super) struct Lines {
    grids: Vec<Grid>,
    min: Vec<f64>,
    max: Vec<f64>,
}

impl Lines {
    pub fn of(part: &Shape, axes: &[usize], spacings: &[Spacing]) -> Self {
        let (mut grids, mut points) = (Vec::new(), Vec::new());
        for index in 0..axes.len() {
            let places = |(own, &axis): (usize, &usize)| {
                let all = &spacings[axis].places;
                let count = if own == index { all.len() } else { all.len().min(MOST_LINES) };
                (0..count).map(|k| all[k * (all.len() - 1) / (count - 1)]).collect_vec()
            };
            let grid = part.grid_along(&axes.iter().enumerate().map(places).collect_vec(), index..index + 1);
            points.extend_from_slice(grid.points());
            grids.push_one(grid);
        }
        let (min, max) = bounding_box(&points, part.dimension());
        Self { grids, min, max }
    }

    /// The diagonal of their box.
    pub fn size(&self) -> f64 {
        distance(&self.min, &self.max)
    }

    /// What is smaller than `noise` is no feature.
    pub fn raise_needs(&self, axes: &[usize], noise: f64, spacings: &mut [Spacing]) {
        let sides = self.min.iter().zip(&self.max);
        let per_tolerance = sides.map(|(min, max)| 1.0 / larger(COORDINATE_SHARE * (max - min), noise)).collect_vec();
        for (index, (&axis, grid)) in axes.iter().zip(&self.grids).enumerate() {
            let spacing = &mut spacings[axis];
            let (count, lines) = (spacing.places.len(), grid.len() / spacing.places.len());
            let (along, across) = if index == 0 { (lines, 1) } else { (1, count) };
            // Changes are counted in tolerances, so that no square overflows.
            let per_line_tolerance = |line: usize| {
                let mut points = Vec::with_capacity(count * per_tolerance.len());
                (0..count).for_each(|i| points.extend_from_slice(grid.point(line * across + i * along)));
                1.0 / larger(SECTION_SHARE * extent(&points, per_tolerance.len()), noise)
            };
            let per_line_tolerance = (0..lines).map(per_line_tolerance).collect_vec();
            let turn = if axes.len() == 1 { CURVE_TURN } else { SURFACE_TURN };
            for i in 0..count - 1 {
                if spacing.is_corner(spacing.places[i + 1]) {
                    continue;
                }
                let (step, mut bend, mut square, mut turned) =
                    (spacing.places[i + 1] - spacing.places[i], 0.0, 0.0, 0.0);
                for (line, &per_own) in per_line_tolerance.iter().enumerate() {
                    let sample = line * across + i * along;
                    let (from, to) = (grid.partial(index, sample), grid.partial(index, sample + along));
                    let (mut before, mut after, mut product, mut change) = (0.0, 0.0, 0.0, 0.0);
                    for k in 0..from.len().min(to.len()).min(per_tolerance.len()) {
                        let (from, to) = (from[k] * step, to[k] * step);
                        bend = larger((to - from).abs() * per_tolerance[k], bend);
                        let (from, to) = (from * per_own, to * per_own);
                        (before, after, product) = (before + from * from, after + to * to, product + from * to);
                        change += (to - from) * (to - from);
                    }
                    square = larger(change, square);
                    if smaller(before, after) > (noise * per_own) * (noise * per_own) {
                        // The chord between two directions is near enough to their angle below that of a cusp.
                        turned += smaller(larger(2.0 - 2.0 * product / (before * after).sqrt(), 0.0).sqrt(), CUSP_TURN);
                    }
                }
                let need = larger((larger(square.sqrt(), bend) / 8.0).sqrt(), turned / lines as f64 / turn);
                spacing.needs[i] = larger(need, spacing.needs[i]);
            }
        }
    }
}
