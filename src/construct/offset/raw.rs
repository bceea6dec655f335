//! The raw offset: loops of cubics at a distance to the right of a curve, with arcs around its corners.

use super::cubic::{Cubic, Flank, Spot, against, length};
use crate::collect::{Collect, Push};
use crate::construct::curve::{Curve, Jet};
use crate::construct::legs::Leg;
use crate::error::Result;
use crate::vector::lerp;
use std::f64::consts::{PI, TAU};

/// A corner within this many radians of a half turn is a cusp, and only the bending tells which way it goes.
const CUSP: f64 = 1e-5;
/// One cubic turns by no more than about this many radians.
const WIDEST_TURN: f64 = 0.4;
/// The middle of a step lies this near to the middle of its cubic, unless the offset has a cusp nearby.
const OFF_CENTRE: f64 = 0.3;

/// A point of the raw offset, and the direction in which the curve runs beside it.
type Stop = [Spot; 2];

pub(super) struct Raw<'a> {
    pub cubics: Vec<Cubic>,
    /// For each, the one that starts where it ends. A stretch that runs backwards leaves a gap.
    pub next: Vec<Option<usize>>,
    /// The first cubic of each loop, and their count.
    pub loops: Vec<usize>,
    curve: &'a Curve<'a>,
    pub radius: f64,
    /// How far a cubic may be off. A shorter move is not made.
    pub error: f64,
    /// Where the last move ended.
    pen: Spot,
    family: usize,
}

fn spot(point: crate::construct::point::Point) -> Spot {
    Spot::new(point.0[0], point.0[1])
}

impl<'a> Raw<'a> {
    pub fn new(curve: &'a Curve, radius: f64, error: f64) -> Self {
        let (cubics, next, pen) = (Vec::new(), Vec::new(), Spot::ZERO);
        Self { cubics, next, loops: vec![0], curve, radius, error, pen, family: 0 }
    }

    /// Adds a loop along these legs, each run forwards (1) or backwards (−1). One of those ways is wanted.
    pub fn add_loop(&mut self, tour: &[(&Leg, f64)], wanted: f64) -> Result<()> {
        let (first, curve, radius) = (self.cubics.len(), self.curve, self.radius);
        let beside = |centre: Spot, direction: Spot| [centre - Spot::I * direction * radius, direction];
        let stop = |jet: &Jet, way: f64| beside(spot(jet.point), spot(jet.tangent) * way);
        let start_of = |(leg, way): (&Leg, f64)| leg[if way > 0.0 { 0 } else { leg.len() - 1 }];
        self.pen = stop(&start_of(tour[0]), tour[0].1)[0];
        for (number, &(leg, way)) in tour.iter().enumerate() {
            let mut stops = leg.iter().map(|jet| (jet.at, stop(jet, way))).collect_vec();
            if way < 0.0 {
                stops.reverse();
            }
            let flank = if way == wanted { Flank::Wanted } else { Flank::Opposite };
            self.follow(&stops, &|at| stop(&curve.jet(at), way), flank)?;

            let following @ (_, next_way) = tour[(number + 1) % tour.len()];
            let (end, start) = (start_of((leg, -way)), start_of(following));
            let (arriving, leaving) = (spot(end.tangent) * way, spot(start.tangent) * next_way);
            let mut turn = against(leaving, arriving).arg();
            if turn.abs() > PI - CUSP {
                // Legs that bend to the left leave each other to the right. The end of an open curve turns left.
                let bending = against(spot(end.bend()), arriving).im + against(spot(start.bend()), leaving).im;
                turn = turn.rem_euclid(TAU) - if bending > 0.0 { TAU } else { 0.0 };
            }
            let (from, to) = (spot(end.point), spot(start.point));
            let arc = |share: f64| beside(from + (to - from) * share, arriving * Spot::cis(turn * share));
            self.follow(&[(0.0, arc(0.0)), (1.0, arc(1.0))], &arc, if way == next_way { flank } else { Flank::End })?;
        }
        let count = self.cubics.len();
        for own in first..count {
            let next = if own + 1 < count { own + 1 } else { first };
            let gap = length(self.cubics[next].points[0] - self.cubics[own].points[3]);
            self.next.push_one((gap <= self.error).then_some(next));
        }
        self.loops.push_one(count);
        Ok(())
    }

    /// Adds one smooth stretch, halving its steps until a cubic follows each.
    fn follow(&mut self, stops: &[(f64, Stop)], stop_at: &dyn Fn(f64) -> Stop, flank: Flank) -> Result<()> {
        self.family += 1;
        let (mut last, mut ahead) = (stops[0], stops[1..].iter().rev().copied().collect_vec());
        while let Some(&next) = ahead.last() {
            self.curve.spend(3)?;
            let at = lerp(last.0, next.0, 0.5);
            let middle = stop_at(at);
            if at != last.0 && at != next.0 && !self.is_one_cubic(last.1, middle, next.1) {
                ahead.push_one((at, middle));
                continue;
            }
            let step = next.1[0] - self.pen;
            if length(step) > self.error {
                if against(step, middle[1]).re > 0.0 {
                    let cubic = Cubic::between([self.pen, last.1[1]], next.1);
                    self.cubics.push_one(Cubic { family: self.family, flank, ..cubic });
                }
                self.pen = next.1[0];
            }
            last = next;
            ahead.pop();
        }
        Ok(())
    }

    fn is_one_cubic(&self, from: Stop, middle: Stop, to: Stop) -> bool {
        if length(to[0] - from[0]) <= self.error && length(middle[0] - from[0]) <= self.error {
            return true;
        }
        let way = against(to[0] - from[0], middle[1]).re.signum();
        let cubic = Cubic::between([from[0], from[1] * way], [to[0], to[1] * way]);
        let share = cubic.foot_of(middle[0]);
        let [point, slope] = cubic.at(share);
        // An error that changes its sign in the middle shows in the direction there.
        let error = length(point - middle[0]) + against(slope, middle[1]).im.abs();
        length(to[1] - from[1]) <= WIDEST_TURN && (share - 0.5).abs() <= OFF_CENTRE && error <= self.error
    }
}
