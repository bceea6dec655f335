//! Leaves one span on each stretch that several cover.

use super::ball::meeting_pairs;
use super::polynomial::add_stretch;
use super::scale::Scale;
use super::span::Span;
use crate::collect::{Collect, Push};
use crate::error::Result;
use crate::order::{Order, sort_distinct};
use crate::vector::{GOLDEN, copy_of, lerp, smaller};

/// Roughly the nanoseconds to compare a span with one other.
const WORK: usize = 3000;

pub(super) fn without_overlaps(mut spans: Vec<Span>, scale: &Scale) -> Result<Vec<Span>> {
    // By manner, and then the longest first.
    spans.order_by(|span| f64::from(span.manner as u8) - span.length() / (1.0 + span.length()));
    let mut earlier = spans.iter().map(|_| Vec::new()).collect_vec();
    for &[one, other] in &meeting_pairs(&spans.iter().map(Span::ball).collect_vec(), &|_, _| true, scale)? {
        earlier[other].push_one(one);
    }
    // What is kept of span `i` lies between `firsts[i]` and `firsts[i + 1]`.
    let (mut kept, mut firsts) = (Vec::<Span>::new(), vec![0]);
    for (span, earlier) in spans.iter().zip(&earlier) {
        let (mut others, mut cuts, mut rests) = (Vec::new(), copy_of(&[0.0, 1.0]), Vec::new());
        earlier.iter().for_each(|&number| others.push_all(&kept[firsts[number]..firsts[number + 1]]));
        scale.spend(WORK * others.len(), span.end(0))?;
        let ball = span.ball();
        for other in &others {
            for end in
                (0..2).map(|end| other.end(end)).filter(|&end| ball.centre.distance(end) <= ball.radius + other.reach)
            {
                let (at, distance) = span.nearest(end);
                if distance <= span.reach + other.reach {
                    cuts.push_one(at);
                }
            }
        }
        sort_distinct(&mut cuts);
        for ends in cuts.windows(2) {
            // At two places, since one may be where another branch crosses.
            let points = [GOLDEN / 2.0, GOLDEN.cbrt()].map(|share| span.at(lerp(ends[0], ends[1], share))[0]);
            let covers = |other: &&Span| {
                points.iter().all(|&point| {
                    let (ball, reach) = (other.ball(), span.reach + other.reach);
                    ball.centre.distance(point) <= ball.radius + reach && {
                        let (at, distance) = other.nearest(point);
                        // Past its end, a span covers only what rounding hides.
                        distance <= if 0.0 < at && at < 1.0 { reach } else { smaller(reach, scale.accuracy) }
                    }
                })
            };
            if !others.iter().any(covers) {
                add_stretch(&mut rests, ends[0]..ends[1]);
            }
        }
        for rest in rests {
            kept.push_one(if rest == (0.0..1.0) { span.clone() } else { span.part(rest) });
        }
        firsts.push_one(kept.len());
    }
    Ok(kept)
}
