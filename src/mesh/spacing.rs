//! How many segments each stretch of one axis needs. Vertices then share the need out equally
//! (de Boor, *Good approximation by splines with variable knots*, 1973).

use super::peaks::Peaks;
use crate::collect::{Collect, Push};
use crate::order::{count_below, count_up_to, is_among};
use crate::shape::{Seam, Shape};
use crate::vector::{copy_of, ends_of, equidistribute, greatest, larger, lerp, smaller, subdivide, total};
use std::f64::consts::FRAC_PI_2;

/// The fewest places at which the bending of a curve is sampled. More would save few vertices.
const CURVE_PLACES: usize = 256;
/// The same along each axis of a surface, where the cost is their square. For a tolerance they mostly spare a second round.
pub(super) const PLACES_FOR_A_TOLERANCE: usize = 32;
pub(super) const PLACES_BY_DEFAULT: usize = 20;
/// Fewer segments than these enclose nothing.
const LEAST_BETWEEN_POLES: f64 = 2.0;
const LEAST_IN_A_LOOP: f64 = 3.0;
/// Keeps a whole count that was summed from fractions from being rounded up.
const COUNT_ROUNDING: f64 = 1e-9;
/// Tightening goes a little past what the error calls for, which mostly saves a round.
const OVERSHOOT: f64 = 1.03;
/// The most that a surface's segment is cut into in one round.
const MOST_PARTS: f64 = 4.0;

/// What a twisted seam across the other axis asks, so that the vertices on its two sides meet.
#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    Free,
    Mirrored,
    Uniform,
}

pub(super) struct Spacing {
    pub places: Vec<f64>,
    /// Segments, in fractions, between neighbouring places.
    pub needs: Vec<f64>,
    pub peaks: Peaks,
    /// The distance that a segment may cause: all of the tolerance, or what the other axes leave of it.
    pub share: f64,
    /// The ends and the corners, which must be vertices.
    fixed: Vec<f64>,
    symmetry: Symmetry,
    least: f64,
}

impl Spacing {
    /// No needs yet, at places close enough to see every wave. A surface gets at least `fewest`.
    pub fn new(shape: &Shape, index: usize, fewest: usize) -> Self {
        let axis = &shape.axes()[index];
        let symmetry = match (shape.axes().len() == 2).then(|| shape.seam(1 - index)) {
            Some(Seam::Reversed) => Symmetry::Mirrored,
            Some(Seam::Shifted { .. }) => Symmetry::Uniform,
            None if (0..shape.axes().len())
                .any(|other| other != index && matches!(shape.seam(other), Seam::Turned { .. })) =>
            {
                Symmetry::Mirrored
            }
            _ => Symmetry::Free,
        };
        let marks = if symmetry == Symmetry::Mirrored {
            shape.mirrored_graded_breaks(index)
        } else {
            shape.graded_breaks(index)
        };
        let fewest = if shape.axes().len() == 1 { CURVE_PLACES } else { fewest };
        let places = subdivide(&marks, (axis.degree() + 2).max(fewest / (marks.len() - 1)));
        let mut is_corner = vec![false; axis.pieces() + 1];
        for &mark in &shape.corners(index) {
            is_corner[mark] = true;
        }
        let mut fixed = Vec::new();
        for (mark, ((&at, &own), &mirror)) in
            axis.breaks().iter().zip(&is_corner).zip(is_corner.iter().rev()).enumerate()
        {
            if own || mark == 0 || mark == axis.pieces() || (mirror && symmetry == Symmetry::Mirrored) {
                fixed.push_one(at);
            }
        }
        let least = match shape.seam(index) {
            Seam::Open if shape.poles(index) == Ok([true; 2]) => LEAST_BETWEEN_POLES,
            Seam::Open => 0.0,
            _ => LEAST_IN_A_LOOP,
        };
        let (needs, peaks) = (vec![0.0; places.len() - 1], Peaks::new(&places));
        Self { needs, peaks, share: f64::INFINITY, places, fixed, symmetry, least }
    }

    /// The places at which the derivative may jump, before any segment has been cut.
    pub fn corners(&self) -> &[f64] {
        &self.fixed[1..self.fixed.len() - 1]
    }

    /// Whether the steps are equal, wherever the corners are.
    pub fn may_miss_corners(&self) -> bool {
        self.symmetry == Symmetry::Uniform
    }

    pub fn is_corner(&self, at: f64) -> bool {
        is_among(self.corners(), at)
    }

    pub fn length(&self) -> f64 {
        let [start, end] = ends_of(&self.places);
        end - start
    }

    /// Adds a parameter at each sharp turn that these would cut off by more than `limit`.
    /// A seam that asks for a symmetry comes first.
    pub fn add_sharp_turns(&self, parameters: &mut Vec<f64>, limit: f64) {
        if self.symmetry == Symmetry::Free {
            *parameters = self.peaks.added_to(parameters, limit);
        }
    }

    /// At least four segments for each wave of the highest harmonic, however low it is.
    pub fn resolve_waves(&mut self, axis: &crate::Axis) {
        let per_unit = axis.rates().wave * axis.frequency() / FRAC_PI_2;
        self.needs
            .iter_mut()
            .zip(self.places.windows(2))
            .for_each(|(need, ends)| *need = need.max(per_unit * (ends[1] - ends[0])));
    }

    /// Applies the symmetry and the least count, and says about how many segments that makes.
    pub fn settle(&mut self) -> usize {
        let length = self.length();
        let shares = self.places.windows(2).map(|ends| (ends[1] - ends[0]) / length).collect_vec();
        if self.symmetry == Symmetry::Mirrored {
            let mirror = copy_of(&self.needs);
            self.needs.iter_mut().zip(mirror.iter().rev()).for_each(|(need, other)| *need = need.max(*other));
        }
        let mut floor = if total(&self.needs) < self.least { self.least } else { 0.0 };
        if self.symmetry == Symmetry::Uniform {
            let densest = self.needs.iter().zip(&shares).map(|(need, share)| need / share).fold(1.0, f64::max);
            floor = (densest / Seam::SHIFT_STEPS as f64 - COUNT_ROUNDING).ceil() * Seam::SHIFT_STEPS as f64;
        }
        self.needs.iter_mut().zip(&shares).for_each(|(need, share)| *need = need.max(floor * share));
        (total(&self.needs).round() as usize).saturating_add(self.fixed.len() - 2)
    }

    pub fn parameters(&self) -> Vec<f64> {
        if self.symmetry == Symmetry::Uniform {
            return subdivide(&ends_of(&self.places), total(&self.needs).round() as usize);
        }
        equidistribute(&self.places, &self.needs, &self.fixed)
    }

    /// For a curve: raises the needs under each segment by the factor that its error calls for.
    pub fn tighten(&mut self, parameters: &[f64], excess: &[f64]) {
        for (need, ends) in self.needs.iter_mut().zip(self.places.windows(2)) {
            let worst = greatest(&excess[count_up_to(parameters, ends[0]) - 1..count_below(parameters, ends[1])]);
            *need *= if worst > 1.0 { OVERSHOOT * worst.sqrt() } else { 1.0 };
        }
    }

    /// For a surface, whose excess is known as finely as its vertices lie. Each segment that is above `bearable` needs
    /// more of them, in fractions or whole. It gets only a few at a time, since the trouble may be in a small part of it.
    pub fn refine(&mut self, parameters: &[f64], excess: &[f64], bearable: f64, in_whole_parts: bool) {
        let need = |&excess: &f64| {
            let need = if excess > bearable { smaller(OVERSHOOT * excess.sqrt(), MOST_PARTS) } else { 1.0 };
            if in_whole_parts { need.ceil() } else { larger(need, 1.0) }
        };
        (self.places, self.needs) = (copy_of(parameters), excess.iter().map(need).collect_vec());
    }

    /// Keeps these parameters, and cuts up the segments that fail.
    pub fn cut_failing(&mut self, parameters: &[f64], excess: &[f64]) {
        self.needs = excess.iter().map(|excess| excess.sqrt().ceil().max(1.0)).collect_vec();
        self.places = copy_of(parameters);
        self.fixed = copy_of(parameters);
    }
}

/// Where one side of a volume runs on into the next, both take the finer of their steps.
pub(super) fn share_across_quarter_turn(shape: &Shape, parameters: &mut [Vec<f64>]) {
    let Some(turned) = (0..parameters.len()).find(|&index| shape.seam(index) == Seam::Turned { by_a_quarter: true })
    else {
        return;
    };
    let (one, other) = ((turned + 1) % 3, (turned + 2) % 3);
    let (fine, coarse) = if parameters[one].len() >= parameters[other].len() { (one, other) } else { (other, one) };
    let (source, [start, end]) = (&shape.axes()[fine], shape.axes()[coarse].range());
    parameters[coarse] =
        parameters[fine].iter().map(|at| lerp(start, end, (at - source.range()[0]) / source.length())).collect_vec();
}
