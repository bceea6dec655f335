//! Follows one branch with spans, and cuts those off where they leave the guest or the host.

use super::polynomial::{NODES, affine, evaluate, interpolation, stretches};
use super::scale::Scale;
use super::span::{Manner, Span};
use crate::collect::Push;
use crate::construct::point::Point;
use crate::error::Result;
use crate::vector::{bounds, larger, lerp, smaller};
use std::ops::Range;

/// A span is held to this share of its own length too, so that a small loop keeps its form.
const OF_ITS_LENGTH: f64 = 1e-7;
/// A branch that needs spans shorter than this share of it is not as simple as it seemed.
const SHORTEST: f64 = 1.0 / 64.0;
/// The two sides of a seam may be this far apart.
const SEAM: f64 = 2e-11;
/// An interpolant is trusted to this many of its errors, since those are estimates.
const ERRORS: f64 = 2.0;

/// A point of a branch.
pub(super) struct Station {
    pub point: Point,
    /// The guest's parameter across the branch, and the host's two. It is on both cells while all are in `[0, 1]`.
    pub places: [f64; 3],
    /// The guest's, along the first of these.
    pub speed: f64,
    /// In that parameter: how far rounding may have moved it, and how far it could move and still be in contact.
    pub blurs: [f64; 2],
    /// Its height over the host.
    pub height: f64,
}

pub(super) struct Track<'a> {
    /// It gets room to keep a hint in from one call to the next.
    pub station: &'a dyn Fn(f64, &mut [f64; 2]) -> Option<Station>,
    pub manner: Manner,
    /// The host's.
    pub widths: [f64; 2],
    /// That of one span.
    pub work: usize,
    pub pieces: [usize; 2],
    pub scale: &'a Scale,
}

impl Track<'_> {
    /// False if it could not be followed.
    pub fn follow(&self, stretch: &Range<f64>, spans: &mut Vec<Span>) -> Result<bool> {
        let (mut open, mut hint) = (vec![0.0..1.0], [0.0; 2]);
        while let Some(share) = open.pop() {
            let (mut points, mut places) = ([Point::default(); NODES], [[0.0; NODES]; 3]);
            let ([mut own_blurs, mut blurs], mut height, mut speed) = ([[0.0; 2]; 2], 0.0, 0.0);
            for (i, &node) in interpolation().nodes.iter().enumerate() {
                let along = lerp(stretch.start, stretch.end, lerp(share.start, share.end, node));
                let Some(station) = (self.station)(along, &mut hint) else { return Ok(false) };
                (points[i], [places[0][i], places[1][i], places[2][i]]) = (station.point, station.places);
                (height, speed) = (larger(station.height, height), larger(station.speed, speed));
                for k in 0..2 {
                    own_blurs[k] = larger(station.blurs[k], own_blurs[k]);
                    blurs[k] = larger(station.blurs[k] * station.speed, blurs[k]);
                }
            }
            self.scale.spend(self.work, points[0])?;
            let mut span = Span::through(&points, self.manner);
            let errors = [0, 1, 2].map(|k| ERRORS * interpolation().fit(&mut places[k]));
            let error = larger(ERRORS * span.error, larger(errors[1] * self.widths[0], errors[2] * self.widths[1]));
            let allowed = smaller(self.scale.accuracy, OF_ITS_LENGTH * span.length()) + blurs[0] + self.scale.noise;
            if larger(error, errors[0] * speed) > allowed {
                if share.end - share.start <= SHORTEST {
                    return Ok(false);
                }
                let middle = lerp(share.start, share.end, 0.5);
                open.push_all([middle..share.end, share.start..middle]);
                continue;
            }
            let aside = if self.manner == Manner::Touching { blurs[1] } else { blurs[0] };
            // Two layers of an approximation stand for one where they are within its gap.
            let apart = SEAM + self.scale.gap - self.scale.rounding;
            (span.reach, span.error) = (apart + 2.0 * (error + aside), smaller(error, self.scale.accuracy));
            (span.height, span.pieces) = (height, self.pieces);
            let of_host = |k: usize| blurs.map(|blur| (blur + self.scale.noise) / self.widths[k]);
            let margins = [own_blurs, of_host(0), of_host(1)];
            let mut edges = Vec::new();
            for (k, &width) in [speed, self.widths[0], self.widths[1]].iter().enumerate() {
                let (blur, slack) = (margins[k][0] + errors[k], margins[k][1] + errors[k]);
                edges.push_one(Edge { inward: affine(&places[k], 1.0, blur), blur, slack, width });
                edges.push_one(Edge { inward: affine(&places[k], -1.0, 1.0 + blur), blur, slack, width });
            }
            add_clipped(span, &edges, spans);
        }
        Ok(true)
    }
}

/// One edge of one of the two cells, as seen from a span.
struct Edge {
    /// How far inside it the span is, with the blur added, so that the spans on its two sides overlap.
    inward: Vec<f64>,
    blur: f64,
    /// A span that is never farther outside than this runs along the edge.
    slack: f64,
    /// The length in space that those count in.
    width: f64,
}

impl Edge {
    /// Whether a short stretch is nowhere clearly inside.
    fn is_grazed(&self, stretch: &Range<f64>) -> bool {
        let inward = |share: &f64| evaluate(&self.inward, lerp(stretch.start, stretch.end, *share))[0];
        [0.0, 0.5, 1.0].iter().all(|share| inward(share) <= 2.0 * self.blur)
    }
}

fn add_clipped(mut span: Span, edges: &[Edge], spans: &mut Vec<Span>) {
    let (mut cutting, mut polynomials) = (Vec::new(), Vec::new());
    for edge in edges {
        let [least, most] = bounds(&edge.inward);
        if most < -edge.slack {
            return;
        } else if least < -edge.slack {
            cutting.push_one(edge);
            polynomials.push_one(edge.inward.clone());
        } else if least < 0.0 {
            span.reach -= 2.0 * least * edge.width;
        }
    }
    if cutting.is_empty() {
        return span.add_to(spans);
    }
    for stretch in stretches(&polynomials, &|signs| signs + 1 == 1 << polynomials.len()) {
        let is_grazing = cutting.iter().any(|edge| edge.is_grazed(&stretch));
        let mut part = span.part(stretch);
        if is_grazing && part.manner == Manner::Crossing {
            part.manner = Manner::Grazing;
        }
        part.add_to(spans);
    }
}
