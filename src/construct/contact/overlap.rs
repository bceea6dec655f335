//! Leaves one span on each stretch that several cover.

use super::ball::{Ball, meeting_pairs};
use super::polynomial::add_stretch;
use super::scale::Scale;
use super::span::Span;
use crate::collect::{Collect, Push};
use crate::construct::point::Point;
use crate::error::Result;
use crate::order::{Order, sort_distinct};
use crate::vector::{GOLDEN, copy_of, lerp, smaller};
use std::ops::Range;

/// Roughly the nanoseconds to compare a span with one other.
const WORK: usize = 3000;

pub(super) fn without_overlaps(mut spans: Vec<Span>, scale: &Scale) -> Result<Vec<Span>> {
    // By manner, and then the longest first.
    spans.order_by(|span| f64::from(span.manner as u8) - span.length() / (1.0 + span.length()));
    let (balls, mut earlier) =
        (spans.iter().map(Span::ball).collect_vec(), spans.iter().map(|_| Vec::new()).collect_vec());
    for &[one, other] in &meeting_pairs(&balls, &|_, _| true, scale)? {
        earlier[other].push_one(one);
    }
    // What is kept of span `i` lies between `firsts[i]` and `firsts[i + 1]`.
    let (mut kept, mut firsts) = (Vec::<Span>::new(), vec![0]);
    for ((span, ball), earlier) in spans.iter().zip(&balls).zip(&earlier) {
        let mut others = Vec::new();
        for &number in earlier {
            others.push_all(kept[firsts[number]..firsts[number + 1]].iter().map(|other| (other, &balls[number])));
        }
        scale.spend(WORK * others.len(), ball.centre)?;
        for rest in uncovered((span, ball), &others, scale) {
            kept.push_one(if rest == (0.0..1.0) { span.clone() } else { span.part(rest) });
        }
        firsts.push_one(kept.len());
    }
    Ok(kept)
}

/// With each span goes a ball around it.
fn uncovered((span, ball): (&Span, &Ball), others: &[(&Span, &Ball)], scale: &Scale) -> Vec<Range<f64>> {
    let (mut cuts, mut rests) = (copy_of(&[0.0, 1.0]), Vec::new());
    for (other, _) in others {
        for end in (0..2).map(|end| other.end(end)).filter(|&centre| ball.meets(&Ball { centre, radius: other.reach }))
        {
            let (at, distance) = span.nearest(end);
            if distance <= span.reach + other.reach {
                cuts.push_one(at);
            }
        }
    }
    sort_distinct(&mut cuts);
    let covers = |other: &Span, around: &Ball, centre: Point| {
        if !around.meets(&Ball { centre, radius: span.reach }) {
            return false;
        }
        let ((at, distance), reach) = (other.nearest(centre), span.reach + other.reach);
        // Past its end, a span covers only what rounding hides.
        distance <= if 0.0 < at && at < 1.0 { reach } else { smaller(reach, scale.accuracy) }
    };
    for ends in cuts.windows(2) {
        // At two places, since one may be where another branch crosses.
        let points = [GOLDEN / 2.0, GOLDEN.cbrt()].map(|share| span.at(lerp(ends[0], ends[1], share))[0]);
        if !others.iter().any(|(other, around)| points.iter().all(|&point| covers(other, around, point))) {
            add_stretch(&mut rests, ends[0]..ends[1]);
        }
    }
    rests
}
