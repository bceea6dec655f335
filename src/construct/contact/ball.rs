//! Balls, which stand for whatever must be found near something else.

use super::scale::Scale;
use crate::collect::{Collect, Push};
use crate::construct::point::Point;
use crate::error::Result;
use crate::order::places_in_order;
use crate::vector::SWEEP;

/// Roughly the nanoseconds to compare two balls, and of what follows for two that meet.
const COMPARING_WORK: usize = 8;
const PAIR_WORK: usize = 500;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    pub centre: Point,
    pub radius: f64,
}

impl Ball {
    pub fn holds(&self, point: Point) -> bool {
        self.centre.distance(point) <= self.radius
    }

    pub fn meets(&self, other: &Ball) -> bool {
        self.centre.distance(other.centre) <= self.radius + other.radius
    }

    /// The least ball around both.
    pub fn with(self, other: Ball) -> Ball {
        let apart = self.centre.distance(other.centre);
        if apart <= (self.radius - other.radius).abs() {
            return if self.radius > other.radius { self } else { other };
        }
        let radius = (apart + self.radius + other.radius) / 2.0;
        Ball { centre: self.centre.plus((radius - self.radius) / apart, other.centre - self.centre), radius }
    }
}

/// The numbers of each two balls that meet and are wanted, the lower first.
pub(super) fn meeting_pairs(
    balls: &[Ball],
    is_wanted: &dyn Fn(usize, usize) -> bool,
    scale: &Scale,
) -> Result<Vec<[usize; 2]>> {
    let starts = balls.iter().map(|ball| ball.centre.dot(Point(SWEEP)) - ball.radius).collect_vec();
    let (order, mut pairs) = (places_in_order(&starts), Vec::new());
    for (place, &own) in order.iter().enumerate() {
        let (end, mut work) = (starts[own] + 2.0 * balls[own].radius, 0);
        for &other in order[place + 1..].iter().take_while(|&&other| starts[other] <= end) {
            work += COMPARING_WORK;
            if is_wanted(own, other) && balls[own].meets(&balls[other]) {
                pairs.push_one([own.min(other), own.max(other)]);
                work += PAIR_WORK;
            }
        }
        scale.spend(work, balls[own].centre)?;
    }
    Ok(pairs)
}
