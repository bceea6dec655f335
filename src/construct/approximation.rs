//! What all fitted parts share: their tolerance, the call to the fit, and their deviation.

use crate::decimal::rounded;
use crate::error::{Result, require, require_tolerance};
use crate::fit::{Goal, MAX_DEGREE, Source, approximate};
use crate::limits::Budget;
use crate::shape::Shape;
use crate::vector::{larger, max_abs, smaller};
use std::f64::consts::SQRT_2;

/// A few seconds, in nanoseconds.
const WORK: u64 = 4_000_000_000;
/// The default tolerance, as a share of the longest side of the result.
pub(super) const AUTOMATIC: f64 = 1e-6;
/// As a share of the size. Directions, and integrals of them, have no more digits.
const FINEST: f64 = 1e-11;
/// What placing a part leaves in a point, as a share of its largest coordinate.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// In such roundings: the least that is left for a fit.
const LEAST_ROUNDINGS: f64 = 8.0;
/// The error that a radius or a thickness may have, as a share of itself. By default it keeps the
/// volume of a thin part to five digits, and under any tolerance a wire stays round.
const AUTOMATIC_THICKNESS: f64 = 3e-6;
const LOOSEST_THICKNESS: f64 = 1e-3;

pub(super) fn budget() -> Budget {
    Budget::new(WORK, "making this part within this tolerance")
}

#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    /// What is left of the tolerance after rounding.
    pub tolerance: f64,
    rounding: f64,
    is_automatic: bool,
}

impl Accuracy {
    /// For a part that is at least of this size, made where this shape stands.
    pub fn new(given: Option<f64>, size: f64, shape: &Shape) -> Result<Self> {
        given.map_or(Ok(()), require_tolerance)?;
        let rounding = ROUNDING * (max_abs(shape.points()) + size);
        let finest = larger(FINEST * size, LEAST_ROUNDINGS * rounding);
        let tolerance = given.unwrap_or(larger(AUTOMATIC * size, finest));
        require!(
            tolerance >= finest,
            Limit,
            "this tolerance is finer than doubles resolve for this part: give one above {}",
            rounded(finest)
        );
        Ok(Self { tolerance: smaller(tolerance, size) - rounding, rounding, is_automatic: given.is_none() })
    }

    /// The length at which unit vectors are fitted beside points, if they are to carry something this far.
    pub fn lever(&self, reach: f64) -> f64 {
        larger(reach, self.tolerance / if self.is_automatic { AUTOMATIC_THICKNESS } else { LOOSEST_THICKNESS })
    }

    /// With part of the tolerance used up, but no more than half.
    pub fn less(self, used: f64) -> Self {
        Self { tolerance: self.tolerance - smaller(used, self.tolerance / 2.0), ..self }
    }

    /// A fit of points.
    pub fn fit(&self, source: &dyn Source, budget: &Budget) -> Result<Shape> {
        self.fit_with_margin(source, 1.0, budget)
    }

    /// A fit of points followed by levers. Its deviation is that of a point plus what its levers carry.
    pub fn fit_with_levers(&self, source: &dyn Source, budget: &Budget) -> Result<Shape> {
        // Two errors whose squares sum to 1 add up to √2 at most.
        self.fit_with_margin(source, SQRT_2, budget)
    }

    fn fit_with_margin(&self, source: &dyn Source, margin: f64, budget: &Budget) -> Result<Shape> {
        let tolerance = self.tolerance / margin;
        let aim = tolerance - source.uncertainty();
        let goal = Goal { degree: MAX_DEGREE, tolerance, aim, enough: aim, for_a_shape: true };
        let shape = approximate(source, goal, budget)?.into_shape(source.roles(), &[], None)?;
        let deviation = margin * shape.deviation() + self.rounding;
        Ok(shape.with_deviation(deviation))
    }
}

impl Shape {
    /// With the deviation of something that it was made from added to its own.
    pub(super) fn inheriting(self, deviation: f64) -> Self {
        let sum = smaller(self.deviation() + deviation, Self::UNKNOWN_DEVIATION);
        self.with_deviation(sum)
    }

    /// For each control point of a fit with levers, some sums of it and its levers, back at their origin.
    /// Each of `sums` has a factor on the point and on each lever.
    pub(super) fn combined(&self, origin: &[f64; 3], sums: &[[f64; 3]]) -> Vec<f64> {
        let mut points = Vec::with_capacity(self.points().len() / self.dimension() * sums.len() * 3);
        for own in self.points().chunks_exact(self.dimension()) {
            for factors in sums {
                let sum = |k: usize| factors.iter().zip(own.chunks_exact(3)).map(|(f, own)| f * own[k]).sum::<f64>();
                points.extend_from_slice(&[sum(0) + origin[0], sum(1) + origin[1], sum(2) + origin[2]]);
            }
        }
        points
    }
}
