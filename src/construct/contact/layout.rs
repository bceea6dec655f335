//! From all that a search has found to whole branches and lone touches.

use super::ball::Ball;
use super::finds::Finds;
use super::joining::{Chain, Junction, join};
use super::overlap::without_overlaps;
use super::scale::Scale;
use super::span::{Manner, Span};
use crate::collect::{Collect, Push};
use crate::construct::point::Point;
use crate::error::Result;
use crate::vector::larger;

/// A junction is this many times as wide as its specks, so that it holds the ends of the branches beside them.
const ROOM: f64 = 1.5;
/// A point of tangency of the sixth order is within the gap on about a hundredth of the size. What is
/// wider than this is no point.
const WIDEST_JUNCTION: f64 = 0.05;
/// A chain that is no longer than this many of its reaches, or this many roots of the noise, is a point.
const LEAST_REACHES: f64 = 8.0;
const LEAST_ROOTS: f64 = 2.0;

pub(super) struct Layout {
    pub chains: Vec<Chain>,
    /// Each with the radius of the region that it stands for.
    pub touches: Vec<Ball>,
}

fn ball_around(chain: &Chain) -> Ball {
    chain.spans.iter().map(Span::ball).fold(chain.spans[0].ball(), Ball::with)
}

fn is_a_point(chain: &Chain, scale: &Scale) -> bool {
    let reach = chain.spans.iter().fold(0.0, |reach, span| larger(span.reach, reach));
    chain.length() <= LEAST_REACHES * reach + LEAST_ROOTS * scale.noise.sqrt()
        || chain.spans.iter().all(|span| span.manner == Manner::Grazing)
}

/// Whether the surfaces touch along a chain only because they part so slowly from one point of it.
fn fades(chain: &Chain, scale: &Scale) -> bool {
    let height = chain.spans.iter().fold(0.0, |height, span| larger(span.height, height));
    !chain.is_closed && height > scale.gap / 4.0 && chain.length() < WIDEST_JUNCTION
}

fn junctions(specks: Vec<Ball>, tangencies: &[Point], scale: &Scale) -> Result<Vec<Junction>> {
    let (mut balls, widened) = (Vec::<Ball>::new(), |ball: &Ball| Ball { radius: ROOM * ball.radius, ..*ball });
    for mut own in specks {
        scale.spend(balls.len(), own.centre)?;
        while let Some(place) = balls.iter().position(|ball| widened(ball).meets(&widened(&own))) {
            own = own.with(balls.swap_remove(place));
        }
        if own.radius > WIDEST_JUNCTION {
            return Err(scale.unresolved(own.centre, "they are too nearly one there"));
        }
        balls.push_one(own);
    }
    let junction = |ball: &Ball| Junction {
        ball: widened(ball),
        middle: *tangencies.iter().find(|&&point| ball.holds(point)).unwrap_or(&ball.centre),
    };
    Ok(balls.iter().map(junction).collect_vec())
}

impl Layout {
    pub fn of(finds: Finds, scale: &Scale) -> Result<Self> {
        let mut specks = finds.specks.iter().map(|speck| speck.ball).collect_vec();
        let mut touching = without_overlaps(finds.spans, scale)?;
        let mut spans = touching.split_off(touching.partition_point(|span| span.manner == Manner::Touching));
        for chain in join(&touching, &[], scale)? {
            if is_a_point(&chain, scale) || fades(&chain, scale) {
                specks.push_one(ball_around(&chain));
            } else {
                spans.push_all(chain.spans);
            }
        }
        let junctions = junctions(specks, &finds.tangencies, scale)?;
        spans.retain(|span| !junctions.iter().any(|own| own.ball.holds(span.end(0)) && own.ball.holds(span.end(1))));
        let (mut chains, mut candidates) = (Vec::new(), Vec::new());
        candidates.push_all(junctions.iter().map(|junction| (junction.ball, junction.middle)));
        for mut chain in join(&spans, &junctions, scale)? {
            chain.trim();
            if is_a_point(&chain, scale) {
                let ball = ball_around(&chain);
                candidates.push_one((Ball { radius: ROOM * ball.radius, ..ball }, ball.centre));
            } else {
                chains.push_one(chain);
            }
        }
        let mut lone = Vec::<(Ball, Point)>::new();
        for (mut ball, middle) in candidates {
            ball.radius += LEAST_ROOTS * scale.noise.sqrt();
            scale.spend(spans.len() + lone.len(), middle)?;
            let is_near =
                |span: &Span| span.ball().meets(&ball) && span.nearest(ball.centre).1 <= ball.radius + span.reach;
            if !(chains.iter().any(|chain| chain.spans.iter().any(is_near))
                || lone.iter().any(|(other, _)| other.meets(&ball)))
            {
                lone.push_one((ball, middle));
            }
        }
        Ok(Self { chains, touches: lone.iter().map(|&(ball, centre)| Ball { centre, ..ball }).collect_vec() })
    }
}
