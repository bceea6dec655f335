//! A chain of spans by its arc length, to be fitted as one curve.

use super::joining::Chain;
use super::polynomial::{NODES, interpolation, root};
use super::span::Span;
use crate::collect::Push;
use crate::construct::point::Point;
use crate::error::Result;
use crate::fit::{Course, Role, Source};
use crate::limits::Budget;
use crate::order::count_up_to;
use crate::shape::Net;
use crate::vector::{copy_of, larger, lerp, smaller};

/// Roughly the nanoseconds of a sample.
const COST: usize = 300;
/// A turn by less than this many radians is left to the fit.
const LEAST_CORNER: f64 = 1e-4;
/// A span's direction is good to this many of its reaches over its length.
const DIRECTION_BLUR: f64 = 64.0;
/// The fewest places on a curve.
const PLACES: f64 = 36.0;

pub(super) struct Path {
    spans: Vec<Span>,
    /// For each span, the length from its start as a polynomial, and the length before it. The last is the whole.
    lengths: Vec<[f64; NODES + 1]>,
    starts: Vec<f64>,
    /// The points are given from here, which leaves a small loop all its digits.
    pub origin: Point,
    /// How far it may be from either surface.
    pub error: f64,
    roles: [Role; 1],
}

fn turn(before: &Span, after: &Span) -> f64 {
    (before.outward(1) + after.outward(0)).length()
}

fn is_corner(before: &Span, after: &Span) -> bool {
    let blur = before.reach / before.length() + after.reach / after.length();
    turn(before, after) > LEAST_CORNER + smaller(DIRECTION_BLUR * blur, 0.5)
}

impl Path {
    /// Spans that are shorter than `least` give way to their neighbours. The fit is to keep to `tolerance`.
    pub fn new(chain: &Chain, least: f64, tolerance: f64) -> Self {
        let (mut spans, mut error) = (Vec::<Span>::new(), 0.0);
        let mut end = if chain.is_closed { chain.spans[chain.spans.len() - 1].end(1) } else { chain.spans[0].end(0) };
        for span in &chain.spans {
            error = larger(span.error + span.height, error);
            if span.end(1).distance(end) > least || span.length() > 2.0 * least {
                spans.push_one(span.clone());
                end = span.end(1);
            }
        }
        if spans.is_empty() {
            spans.clone_from(&chain.spans);
        }
        let count = spans.len();
        if chain.is_closed {
            let corner = (0..count).find(|&i| is_corner(&spans[(i + count - 1) % count], &spans[i]));
            let later = spans.split_off(corner.unwrap_or(0));
            let earlier = std::mem::replace(&mut spans, later);
            spans.push_all(earlier);
        }
        let origin = if chain.is_closed { spans[count - 1].end(1) } else { chain.spans[0].end(0) };
        let (mut lengths, mut starts, mut marks) = (Vec::new(), copy_of(&[0.0]), copy_of(&[0.0]));
        let (mut places, mut turned, longest) = (copy_of(&[0.0]), 0.0, chain.length() / PLACES);
        let mut corners = vec![false; count];
        (1..count).for_each(|i| corners[i - 1] = is_corner(&spans[i - 1], &spans[i]));
        for i in 0..count {
            let start = if i == 0 { origin } else { spans[i - 1].end(1) };
            let span = &mut spans[i];
            error = larger(smaller(start.distance(span.end(0)), least) + span.error + span.height, error);
            span.start_at(start);
            let (mut speeds, mut length) =
                (interpolation().nodes.map(|node| span.at(node)[1].length()), [0.0; NODES + 1]);
            interpolation().fit(&mut speeds);
            (0..NODES).for_each(|k| length[k + 1] = length[k] + speeds[k] / NODES as f64);
            let (start, end) = (starts[i], starts[i] + length[NODES]);
            lengths.push_one(length);
            starts.push_one(end);
            let parts = (length[NODES] / longest).ceil();
            places.push_all((1..parts as usize).map(|part| lerp(start, end, part as f64 / parts)));
            // Nothing that strays by the tolerance lies between two places.
            turned += span.turning() + spans.get(i + 1).map_or(0.0, |next| turn(&spans[i], next));
            let (is_mark, since) = (corners[i] || i + 1 == count, end - places[places.len() - 1]);
            if is_mark || since > longest || since * turned > tolerance {
                places.push_one(end);
                turned = 0.0;
            }
            marks.push_all(is_mark.then_some(end));
        }
        Self {
            spans,
            lengths,
            starts,
            origin,
            error,
            roles: [Role::Fitted(Course { name: "t".into(), marks, places })],
        }
    }
}

impl Source for Path {
    fn roles(&self) -> &[Role] {
        &self.roles
    }

    fn dimension(&self) -> usize {
        3
    }

    fn sample(&self, parameters: &[Vec<f64>], budget: &Budget) -> Result<Net> {
        budget.spend(COST * parameters[0].len())?;
        let mut net = Net::zeros(vec![parameters[0].len()], 3);
        for (along, out) in parameters[0].iter().zip(net.values.as_chunks_mut().0) {
            let number = count_up_to(&self.starts[1..self.spans.len()], *along);
            let at = root(&self.lengths[number], along - self.starts[number], [0.0, 1.0]);
            *out = (self.spans[number].at(at)[0] - self.origin).0;
        }
        Ok(net)
    }

    fn is_charted(&self) -> bool {
        true
    }
}
