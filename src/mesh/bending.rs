//! The spacing of the vertices, from how a curve or a patch bends.
//!
//! A triangle over steps `h` and `k` is off by about `(a·h² + 2b·hk + c·k²) / 8`, where `a` and `c`
//! are the second derivatives and `b` is the twist across the surface (Filip, Magedson and Markot,
//! *Surface algorithms using bounds on derivatives*, 1986). Here they are sampled, so this is no bound.

use super::spacing::Spacing;
use super::survey::Survey;
use super::work::{self, Work};
use crate::collect::Push;
use crate::order::count_below;
use crate::shape::Shape;
use crate::vector::{copy_of, distance, larger, max_abs, norm, smaller};

/// A corner may ask for this many segments more just before it. The form needs none, but a few keep
/// the corner's normals from shading a wide stretch.
const BEFORE_A_CORNER: f64 = 3.0;

/// The largest second derivatives and twists in each step of each axis of a curve or a patch, with
/// parameters scaled to `[0, 1]`.
pub(super) struct Bending<'a> {
    /// Which of the shape's axes it has.
    pub axes: &'a [usize],
    /// A curve's second ones are empty, and so are its twists.
    steps: [Vec<f64>; 2],
    bends: [Vec<f64>; 2],
    twists: [Vec<f64>; 2],
    /// For a patch: what the jump at a corner would add to the bend before it. A curve's bends hold it already.
    jumps: [Vec<f64>; 2],
    /// Roughly its length or its area, with the whole shape's size as the unit.
    pub boundary: f64,
}

/// The work of [`Bending::of`] with so many places along each axis.
pub(super) fn cost(part: &Shape, counts: &[usize]) -> Work {
    match *counts {
        [rows, columns] => work::of_survey(part, [rows, columns]),
        _ => 2.0 * work::of_grid(part, counts) + counts[0] as Work * work::BENDING_SAMPLE,
    }
}

impl<'a> Bending<'a> {
    /// `places` are those of the part's own axes, and `unit` is the size of the whole shape.
    pub fn of(part: &Shape, axes: &'a [usize], places: &[Vec<f64>], unit: f64) -> Self {
        let (mut steps, mut bends, mut twists) = <([Vec<f64>; 2], [Vec<f64>; 2], [Vec<f64>; 2])>::default();
        for ((steps, places), axis) in steps.iter_mut().zip(places).zip(part.axes()) {
            steps.push_all(places.windows(2).map(|ends| (ends[1] - ends[0]) / axis.length()));
        }
        let mut boundary = 0.0;
        if let [us, vs] = places {
            let survey = Survey::of(part, [us, vs]);
            (bends, twists, boundary) = (survey.sags, survey.twists, survey.area / unit / unit);
            for (bends, steps) in bends.iter_mut().zip(&steps) {
                bends.iter_mut().zip(steps).for_each(|(sag, step)| *sag = 8.0 * *sag / step / step);
            }
        } else {
            let (grid, length) = (part.grid(places), part.axes()[0].length());
            for (i, ends) in places[0].windows(2).enumerate() {
                let (own, step) = (grid.partial(0, i), ends[1] - ends[0]);
                bends[0].push_one(distance(own, grid.partial(0, i + 1)) * length * (length / step));
                boundary += step / unit * norm(own);
            }
        }
        Self { axes, steps, bends, twists, jumps: Default::default(), boundary }
    }

    /// Measures the jumps at a patch's corners along one of its axes, which are among its places.
    pub fn add_corners(&mut self, patch: &Shape, index: usize, corners: &[f64], places: &[Vec<f64>]) {
        let mut sides = [Vec::new(), copy_of(&places[1 - index])];
        corners.iter().for_each(|&at| sides[0].extend_from_slice(&[at.next_down(), at]));
        let (lines, count) = (sides[1].len(), sides[0].len());
        let (along, across) = if index == 0 { (lines, 1) } else { (1, count) };
        sides.swap(0, index);
        let grid = patch.grid_along(&sides, index..index + 1);
        self.jumps[index].resize(self.steps[index].len(), 0.0);
        for (number, &at) in corners.iter().enumerate() {
            let jump = |line: usize| {
                let before = line * across + 2 * number * along;
                distance(grid.partial(index, before), grid.partial(index, before + along))
            };
            let i = count_below(&places[index], at) - 1;
            self.jumps[index][i] =
                (0..lines).map(jump).fold(0.0, larger) * patch.axes()[index].length() / self.steps[index][i];
        }
    }

    /// How the tolerance falls to one axis: the factor on its twists, and the distance that it may cause.
    fn allotment(&self, index: usize, tolerance: f64) -> (f64, f64) {
        let twist = larger(max_abs(&self.twists[0]), max_abs(&self.twists[1]));
        let (own, other) = (max_abs(&self.bends[index]) + twist, max_abs(&self.bends[1 - index]) + twist);
        // 2hk ≤ λh² + k²/λ splits the twist, and is tight when λ is the ratio of the steps.
        let ratio = if twist > 0.0 { (own / other).sqrt() } else { 0.0 };
        // An axis that is nearly straight leaves its half of the tolerance to the other.
        let left_to_other = (other + if twist > 0.0 { twist / ratio } else { 0.0 }) / 8.0;
        (ratio, tolerance - smaller(left_to_other, tolerance / 2.0))
    }

    /// The segments that a step needs, in fractions, with so much more bend than its own.
    fn need(&self, index: usize, i: usize, more: f64, (ratio, share): (f64, f64)) -> f64 {
        let twist = self.twists[index].get(i).unwrap_or(&0.0);
        self.steps[index][i] * ((self.bends[index][i] + more + ratio * twist) / (8.0 * share)).sqrt()
    }

    /// From the bending between the spacings' own places.
    pub fn raise_needs(&self, spacings: &mut [Spacing], tolerance: f64) {
        for (index, &axis) in self.axes.iter().enumerate() {
            let (allotment, spacing, mut before) = (self.allotment(index, tolerance), &mut spacings[axis], 0.0);
            spacing.share = smaller(spacing.share, allotment.1);
            for (i, step) in self.steps[index].iter().enumerate() {
                let jump = *self.jumps[index].get(i).unwrap_or(&0.0);
                let mut need = self.need(index, i, jump, allotment);
                if need > BEFORE_A_CORNER && spacing.is_corner(spacing.places[i + 1]) {
                    let least = if self.axes.len() == 2 { self.need(index, i, 0.0, allotment) } else { 0.0 };
                    need = larger(smaller(need, BEFORE_A_CORNER + before), least);
                }
                let bend = self.bends[index][i] + if spacing.may_miss_corners() { jump } else { 0.0 };
                spacing.needs[i] = spacing.needs[i].max(need);
                spacing.peaks.changes[i] = spacing.peaks.changes[i].max(bend * step / spacing.length());
                before = need;
            }
        }
    }

    /// From the bending of a patch between its vertices: raises `excess` for each segment to the distance that it
    /// causes, over its share of `limit`. What the middle of a segment does not show, the spacing's peaks do.
    pub fn raise_excess(mut self, spacings: &[Spacing], vertices: &[Vec<f64>], limit: f64, excess: &mut [Vec<f64>]) {
        for ((&axis, bends), steps) in self.axes.iter().zip(&mut self.bends).zip(&self.steps) {
            for ((bend, step), ends) in bends.iter_mut().zip(steps).zip(vertices[axis].windows(2)) {
                *bend = larger(*bend, 8.0 * spacings[axis].peaks.highest(ends[0], ends[1]).1 / step / step);
            }
        }
        for (index, &axis) in self.axes.iter().enumerate() {
            let allotment = self.allotment(index, limit);
            for (i, excess) in excess[axis].iter_mut().enumerate() {
                let own = self.need(index, i, 0.0, allotment).powi(2);
                // A segment may take more than its share, if those that it meets leave room.
                let has_room = own > 1.0 && self.worst_beside(index, i) <= limit;
                *excess = larger(if has_room { 1.0 } else { own }, *excess);
            }
        }
    }

    /// A bound on the distance in all cells beside one step.
    fn worst_beside(&self, index: usize, i: usize) -> f64 {
        let (step, twist, mut worst) = (self.steps[index][i], self.twists[index][i], 0.0);
        for ((other, bend), &own) in
            self.steps[1 - index].iter().zip(&self.bends[1 - index]).zip(&self.twists[1 - index])
        {
            worst = larger(other * (bend * other + 2.0 * smaller(twist, own) * step), worst);
        }
        (self.bends[index][i] * step * step + worst) / 8.0
    }
}
