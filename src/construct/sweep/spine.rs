//! A path by its length, with a frame that turns as little as it can (Bishop, *There is more than one
//! way to frame a curve*, 1975).
//!
//! Within a step, the frame at its start is swung the shortest way onto each tangent. That differs from
//! Bishop's by the solid angle which the tangent has swept, and is turned back by it.

use super::integral::{Integral, PARTS};
use crate::collect::Push;
use crate::construct::curve::{Curve, Jet};
use crate::construct::fold::folded;
use crate::construct::legs::legs;
use crate::construct::point::Point;
use crate::error::Result;
use crate::order::count_up_to;
use crate::vector::lerp;
use std::ops::Range;

/// Where 1 plus the cosine of a corner is below this, the path turns back on itself.
const TURNING_BACK: f64 = 1e-9;
/// A step shorter than this share of the way so far is lost in its rounding.
const SHORTEST_STEP: f64 = 1e-13;

pub(super) struct Step {
    pub leg: usize,
    parameters: [f64; 2],
    /// The tangent and the frame's x at its start.
    tangent: Point,
    x: Point,
    length: Integral,
    solid_angle: Integral,
    /// At equal steps of the parameter, with both ends.
    pub points: [Point; PARTS + 1],
    /// The angle by which the path has turned at its start and its end, corners included.
    pub turned: [f64; 2],
}

/// The path at one place. x, y and the tangent are right-handed.
pub(super) struct Section {
    pub jet: Jet,
    pub x: Point,
    pub y: Point,
}

pub(super) struct Spine<'a> {
    pub curve: Curve<'a>,
    pub steps: Vec<Step>,
    /// How far along each step starts, and the whole length.
    pub starts: Vec<f64>,
    /// The steps of each leg.
    pub legs: Vec<Range<usize>>,
    pub is_closed: bool,
    /// In radians per length.
    pub twist_rate: f64,
    /// All that the path turns, the corner at a seam included.
    pub turning: f64,
}

/// A vector across one direction, turned the shortest way to lie across another.
fn swung(vector: Point, from: Point, to: Point) -> Point {
    vector.plus(-vector.dot(to) / (1.0 + from.dot(to)), from + to)
}

impl<'a> Spine<'a> {
    pub fn new(curve: Curve<'a>, is_closed: bool, twist: f64, what: &str) -> Result<Self> {
        let all = legs(&curve)?;
        let first = all[0][0];
        let mut spine = Self {
            curve,
            steps: Vec::new(),
            starts: vec![0.0],
            legs: Vec::new(),
            is_closed,
            twist_rate: 0.0,
            turning: 0.0,
        };
        let (mut tangent, mut x) = (first.tangent, first.tangent.frame()[0]);
        for leg in &all {
            spine.curve.spend(PARTS * leg.len())?;
            let begin = spine.steps.len();
            x = spine.round_a_corner(x, tangent, &leg[0], what)?;
            for ends in leg.windows(2) {
                x = spine.add_step(x, &ends[0], &ends[1]);
            }
            tangent = leg[leg.len() - 1].tangent;
            if spine.steps.len() > begin {
                spine.legs.push_one(begin..spine.steps.len());
            }
        }
        let mut left_over = 0.0;
        if is_closed {
            let (back, [x, y]) = (spine.round_a_corner(x, tangent, &first, what)?, first.tangent.frame());
            left_over = back.dot(y).atan2(back.dot(x));
        }
        spine.twist_rate = (twist - left_over) / spine.length();
        Ok(spine)
    }

    fn round_a_corner(&mut self, x: Point, arriving: Point, corner: &Jet, what: &str) -> Result<Point> {
        let cosine = arriving.dot(corner.tangent);
        if 1.0 + cosine < TURNING_BACK {
            return Err(folded(&self.curve.shape, &[corner.at], what, 0.0, 0.0));
        }
        self.turning += arriving.cross(corner.tangent).length().atan2(cosine);
        Ok(swung(x, arriving, corner.tangent))
    }

    /// Gives the frame's x at the end.
    fn add_step(&mut self, x: Point, from: &Jet, to: &Jet) -> Point {
        let (mut points, mut speeds, mut sweeps) = ([from.point; PARTS + 1], [0.0; PARTS + 1], [0.0; PARTS + 1]);
        let (span, before, mut last) = (to.at - from.at, self.turning, from.tangent);
        for i in 0..PARTS + 1 {
            let jet = match i {
                0 => *from,
                PARTS => *to,
                _ => self.curve.jet(lerp(from.at, to.at, i as f64 / PARTS as f64)),
            };
            (points[i], speeds[i]) = (jet.point, jet.speed * span);
            sweeps[i] = from.tangent.dot(jet.tangent.cross(jet.change)) / (1.0 + from.tangent.dot(jet.tangent)) * span;
            self.turning += jet.tangent.distance(std::mem::replace(&mut last, jet.tangent));
        }
        let step = Step {
            leg: self.legs.len(),
            parameters: [from.at, to.at],
            tangent: from.tangent,
            x,
            length: Integral::new(speeds),
            solid_angle: Integral::new(sweeps),
            points,
            turned: [before, self.turning],
        };
        let (length, next) = (step.length.up_to(1.0), step.section(*to, 1.0, 0.0).x);
        if length > SHORTEST_STEP * self.length() {
            self.starts.push_one(self.length() + length);
            self.steps.push_one(step);
        }
        // Rounding would add up over many steps.
        next.plus(-next.dot(to.tangent), to.tangent).unit()
    }

    pub fn length(&self) -> f64 {
        self.starts[self.steps.len()]
    }

    /// The step that holds a place. A corner starts its leg.
    pub fn step_at(&self, along: f64) -> usize {
        count_up_to(&self.starts[1..self.steps.len()], along)
    }

    pub fn section(&self, number: usize, along: f64) -> Section {
        let step = &self.steps[number];
        let fraction = step.length.inverse(along - self.starts[number]);
        let jet = self.curve.jet(lerp(step.parameters[0], step.parameters[1], fraction));
        step.section(jet, fraction, self.twist_rate * along)
    }

    /// At the start (0) or the end (1) of a leg.
    pub fn end_of(&self, leg: usize, end: usize) -> Section {
        let step = if end == 0 { self.legs[leg].start } else { self.legs[leg].end - 1 };
        let own = &self.steps[step];
        own.section(self.curve.jet(own.parameters[end]), end as f64, self.twist_rate * self.starts[step + end])
    }
}

impl Step {
    fn section(&self, jet: Jet, fraction: f64, twist: f64) -> Section {
        let (x, angle) = (swung(self.x, self.tangent, jet.tangent), self.solid_angle.up_to(fraction) + twist);
        let x = (x * angle.cos()).plus(angle.sin(), jet.tangent.cross(x));
        Section { jet, x, y: jet.tangent.cross(x) }
    }
}
