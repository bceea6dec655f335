//! A short stretch of the contact, as a polynomial curve.

use super::ball::Ball;
use super::cell::farthest;
use super::polynomial::{NODES, evaluate, interpolation, stretches};
use crate::collect::{Collect, Push};
use crate::construct::point::Point;
use crate::order::place_of_greatest;
use crate::vector::{bounds, clamped, larger, lerp};
use std::ops::Range;

/// Steps to the nearest point. A span bends little, so each gains digits, but beside a cusp only one.
const PROJECTION_STEPS: usize = 24;
/// A step this short ends them.
const LAST_STEP: f64 = 1e-11;
/// A leg shorter than this share of its span is one of those that meet in a cusp.
const AT_REST: f64 = 1e-4;

/// In the order in which one span gives way to another that covers the same stretch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Manner {
    /// The surfaces are tangent along it.
    Touching,
    Crossing,
    /// It only grazes an edge of its cell, from outside.
    Grazing,
    /// It crosses a junction in a straight line.
    Bridging,
}

#[derive(Clone, Debug)]
pub(super) struct Span {
    /// Bézier points, each with a fourth number that only fills the register.
    points: [[f64; 4]; NODES],
    pub manner: Manner,
    /// How far to its side another span of the same stretch may run.
    pub reach: f64,
    /// How far it may be from the points that it stands for, and how far those are from the host.
    pub error: f64,
    pub height: f64,
    /// The numbers of the two pieces that it is on.
    pub pieces: [usize; 2],
    /// Whether those are parts of one surface that meet along their edges.
    pub is_abutting: bool,
}

impl Span {
    /// A span through the points at the nodes. Its error is that of the interpolation.
    pub fn through(nodes: &[Point; NODES], manner: Manner) -> Self {
        let mut span = Self {
            points: [[0.0; 4]; NODES],
            manner,
            reach: 0.0,
            error: 0.0,
            height: 0.0,
            pieces: [0; 2],
            is_abutting: false,
        };
        for k in 0..3 {
            let mut values = nodes.map(|point| point.0[k]);
            span.error += interpolation().fit(&mut values);
            span.points.iter_mut().zip(values).for_each(|(point, value)| point[k] = value);
        }
        span
    }

    /// It runs backwards if the range does.
    pub fn part(&self, range: Range<f64>) -> Self {
        let nodes = interpolation().nodes.map(|node| self.at(lerp(range.start, range.end, node))[0]);
        Self { points: Self::through(&nodes, self.manner).points, ..*self }
    }

    /// Adds it to some spans, cut wherever it turns back: at a fold of its surface, or at a cusp.
    pub fn add_to(self, spans: &mut Vec<Span>) {
        let leg = |i: usize| self.control(i + 1) - self.control(i);
        let longest = leg(place_of_greatest(NODES - 1, &|i| leg(i).length()));
        let advance = [(0..NODES - 1).map(|i| leg(i).dot(longest)).collect_vec()];
        if bounds(&advance[0])[0] >= -AT_REST * longest.dot(longest) || self.length() <= self.reach {
            return spans.push_one(self);
        }
        for way in 0..2 {
            spans.push_all(stretches(&advance, &|sign| sign == way).into_iter().map(|stretch| self.part(stretch)));
        }
    }

    pub fn reverse(&mut self) {
        self.points.reverse();
    }

    /// Moves its start, and the rest ever less.
    pub fn start_at(&mut self, start: Point) {
        let shift = start - self.end(0);
        for (i, point) in self.points.iter_mut().enumerate() {
            let moved = Point::of(point).plus(1.0 - i as f64 / (NODES - 1) as f64, shift);
            point[..3].copy_from_slice(&moved.0);
        }
    }

    /// The point and the derivative.
    pub fn at(&self, at: f64) -> [Point; 2] {
        let [point, slope] = evaluate(&self.points, at);
        [Point::of(&point), Point::of(&slope)]
    }

    fn control(&self, number: usize) -> Point {
        Point::of(&self.points[number])
    }

    /// The start or the end.
    pub fn end(&self, end: usize) -> Point {
        self.control(end * (NODES - 1))
    }

    /// The direction in which it would go on past an end.
    pub fn outward(&self, end: usize) -> Point {
        let least = AT_REST * self.length();
        let legs = (1..NODES).map(|back| self.end(end) - self.control(if end == 0 { back } else { NODES - 1 - back }));
        legs.into_iter().find(|leg| leg.length() > least).map_or(Point::default(), Point::unit)
    }

    /// That of the control polygon, which is a little more than its own.
    pub fn length(&self) -> f64 {
        (1..NODES).map(|i| self.control(i).distance(self.control(i - 1))).sum()
    }

    /// Roughly the angle by which it turns, to and fro.
    pub fn turning(&self) -> f64 {
        let length = self.length();
        let bend = |i: usize| (self.control(i - 2) + self.control(i)).plus(-2.0, self.control(i - 1)).length();
        (2..NODES).map(bend).sum::<f64>() * (NODES - 1) as f64 / length
    }

    /// It takes in the reach.
    pub fn ball(&self) -> Ball {
        let centre = (self.end(0) + self.end(1)) * 0.5;
        Ball { centre, radius: self.reach + farthest(&self.points.map(|own| Point::of(&own)), centre) }
    }

    /// The parameter of the nearest point, and its distance.
    pub fn nearest(&self, point: Point) -> (f64, f64) {
        let closest = place_of_greatest(NODES, &|i| (self.control(i) - point).dot(point - self.control(i)));
        let mut at = (closest as f64 + 0.5) / NODES as f64;
        for _ in 0..PROJECTION_STEPS {
            let [own, slope] = self.at(at);
            let next = clamped(at + slope.dot(point - own) / larger(slope.dot(slope), f64::MIN_POSITIVE), 0.0, 1.0);
            if (next - std::mem::replace(&mut at, next)).abs() <= LAST_STEP {
                break;
            }
        }
        (at, self.at(at)[0].distance(point))
    }
}
