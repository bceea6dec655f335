//! Joins spans end to end into chains. Where several ends meet, the straightest go together.

use super::ball::{Ball, meeting_pairs};
use super::polynomial::interpolation;
use super::scale::Scale;
use super::span::{Manner, Span};
use crate::collect::{Collect, Push};
use crate::construct::point::Point;
use crate::error::Result;
use crate::order::Order;

/// Ends are one within this many reaches of each.
const REACHES: f64 = 3.0;
/// What the whole distance that is allowed counts against a pair of ends, where a right angle counts 1.
const DISTANCE_COST: f64 = 0.01;
/// Two ends whose directions differ by less than about a tenth of a radian run through a junction without calling at its middle.
const STRAIGHT: f64 = 0.005;

/// A region around a point of tangency or a pole, in which no branch could be followed.
pub(super) struct Junction {
    pub ball: Ball,
    pub middle: Point,
}

/// Spans in order, each of which starts about where the last one ends.
#[derive(Default)]
pub(super) struct Chain {
    pub spans: Vec<Span>,
    pub is_closed: bool,
}

impl Chain {
    pub fn length(&self) -> f64 {
        self.spans.iter().map(Span::length).sum()
    }

    fn bridge(&mut self, start: Point, end: Point) {
        self.spans.push_one(Span::through(
            &interpolation().nodes.map(|node| start.plus(node, end - start)),
            Manner::Bridging,
        ));
    }

    /// Leaves out what only grazes an edge past its ends.
    pub fn trim(&mut self) {
        let is_kept = |span: &Span| self.is_closed || span.manner != Manner::Grazing;
        if let (Some(first), Some(last)) = (self.spans.iter().position(is_kept), self.spans.iter().rposition(is_kept)) {
            self.spans.truncate(last + 1);
            self.spans = self.spans.split_off(first);
        }
    }
}

/// End `2i` is the start of span `i`, and `2i + 1` its end.
struct End<'a> {
    point: Point,
    outward: Point,
    reach: f64,
    junction: Option<&'a Junction>,
    partner: Option<usize>,
}

pub(super) fn join(spans: &[Span], junctions: &[Junction], scale: &Scale) -> Result<Vec<Chain>> {
    let end = |number: usize| {
        let (span, side) = (&spans[number / 2], number % 2);
        let junction = junctions.iter().find(|junction| junction.ball.holds(span.end(side)));
        End { point: span.end(side), outward: span.outward(side), reach: REACHES * span.reach, junction, partner: None }
    };
    scale.spend(spans.len().saturating_mul(junctions.len()), Point::default())?;
    let mut ends = (0..2 * spans.len()).map(end).collect_vec();
    let ball = |end: &End| end.junction.map_or(Ball { centre: end.point, radius: end.reach }, |junction| junction.ball);
    let balls = ends.iter().map(ball).collect_vec();
    let turn = |ends: &[End], one: usize, other: usize| 1.0 + ends[one].outward.dot(ends[other].outward);
    let mut pairs = meeting_pairs(&balls, &|one, other| one / 2 != other / 2, scale)?;
    pairs.order_by(|&[one, other]| {
        let apart = ends[one].point.distance(ends[other].point);
        turn(&ends, one, other) + DISTANCE_COST * apart / (balls[one].radius + balls[other].radius)
    });
    for &[one, other] in &pairs {
        if ends[one].partner.is_none() && ends[other].partner.is_none() {
            (ends[one].partner, ends[other].partner) = (Some(other), Some(one));
        }
    }
    let (mut chains, mut is_used) = (Vec::new(), vec![false; spans.len()]);
    // Open chains first, from their ends. What is then left is closed.
    for first in (0..ends.len()).filter(|&number| ends[number].partner.is_none()).chain(0..ends.len()) {
        let (mut chain, mut next) =
            (Chain { is_closed: ends[first].partner.is_some(), ..Chain::default() }, Some(first));
        while let Some(entry) = next.filter(|entry| !std::mem::replace(&mut is_used[entry / 2], true)) {
            let (mut span, exit) = (spans[entry / 2].clone(), &ends[entry ^ 1]);
            if let (None, Some(junction)) = (ends[entry].partner, ends[entry].junction) {
                chain.bridge(junction.middle, ends[entry].point);
            }
            if entry % 2 == 1 {
                span.reverse();
            }
            chain.spans.push_one(span);
            next = exit.partner;
            let Some(junction) = exit.junction else { continue };
            // A branch that ends here must find the others at the middle.
            let has_loose_end = || ends.iter().any(|end| end.partner.is_none() && junction.ball.holds(end.point));
            let mut from = exit.point;
            if next.is_none_or(|next| turn(&ends, entry ^ 1, next) > STRAIGHT || has_loose_end()) {
                chain.bridge(from, junction.middle);
                from = junction.middle;
            }
            if let Some(next) = next {
                chain.bridge(from, ends[next].point);
            }
        }
        if !chain.spans.is_empty() {
            chains.push_one(chain);
        }
    }
    Ok(chains)
}
