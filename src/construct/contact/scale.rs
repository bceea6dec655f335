//! The measures that a search goes by. Its lengths are in units of the smaller shape.

use crate::construct::approximation::AUTOMATIC;
use crate::construct::point::Point;
use crate::decimal::rounded;
use crate::error::{Error, Result, error, require};
use crate::limits::Budget;
use crate::vector::{larger, smaller};

/// A few seconds, in nanoseconds.
const WORK: u64 = 6_000_000_000;
/// Surfaces touch where they are within this share of their size: a thousand times the error of an exact net.
const TOUCH: f64 = 1e-12;
/// The same as a share of their coordinates, which outweighs that far from the origin.
const COORDINATE_ROUNDING: f64 = 32.0 * f64::EPSILON;
/// The gap is at least this many times the noise, and the tolerance this many times the gap.
const HEADROOM: f64 = 4.0;
/// As a share of the tolerance. A junction is a few gaps high, and must leave most of it.
const WIDEST_GAP: f64 = 1.0 / 8.0;
/// Spans are held to this share of the size, so that their errors decide nothing, and to this share of the tolerance.
const ACCURACY: [f64; 2] = [1e-8, 1.0 / 16.0];

pub(super) struct Scale {
    /// Where the search's origin is, and how long its unit.
    pub origin: Point,
    pub unit: f64,
    /// What rounding may leave in a height, with room to spare.
    pub noise: f64,
    /// Exact surfaces that are this near to each other touch.
    pub rounding: f64,
    /// The same for these two, which may be approximations.
    pub gap: f64,
    /// What spans are held to.
    pub accuracy: f64,
    /// The stated one, or the most that the default can come to.
    pub tolerance: f64,
    pub budget: Budget,
}

impl Scale {
    /// `reach` is the largest coordinate of the shapes, and `deviation` the sum of theirs.
    pub fn new(origin: Point, unit: f64, reach: f64, deviation: f64, given: Option<f64>) -> Result<Self> {
        let rounding = TOUCH + COORDINATE_ROUNDING * reach / unit;
        let tolerance = given.map_or(larger(AUTOMATIC, HEADROOM * rounding), |given| given / unit);
        require!(
            tolerance >= HEADROOM * rounding,
            Limit,
            "this tolerance is finer than doubles resolve for these shapes: give one above {}",
            rounded(HEADROOM * rounding * unit)
        );
        // An approximation ripples through what its formula only touches.
        let gap = larger(rounding, smaller(deviation / unit, WIDEST_GAP * smaller(tolerance, AUTOMATIC)));
        let accuracy = smaller(ACCURACY[0], ACCURACY[1] * tolerance);
        Ok(Self {
            origin,
            unit,
            noise: rounding / HEADROOM,
            rounding,
            gap,
            accuracy,
            tolerance,
            budget: Budget::new(WORK, "following this curve"),
        })
    }

    pub fn restored(&self, point: Point) -> Point {
        self.origin.plus(self.unit, point)
    }

    pub fn unresolved(&self, near: Point, why: &str) -> Error {
        let [x, y, z] = self.restored(near).0.map(rounded);
        error!(Limit, "where the surfaces meet could not be resolved near ({x}, {y}, {z}): {why}")
    }

    pub fn too_much_work(&self, near: Point) -> Error {
        self.unresolved(near, "it takes more work than the limit allows, as when neither has a normal there")
    }

    /// Roughly nanoseconds.
    pub fn spend(&self, work: usize, near: Point) -> Result<()> {
        self.budget.spend(work).map_err(|_| self.too_much_work(near))
    }
}
