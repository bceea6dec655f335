//! Tells the zeros of a field apart, where one of its derivatives across has one sign throughout.
//!
//! If the first has, each line across holds at most one zero. If the second has, the field is a valley, and its floor
//! decides: no zeros, two branches side by side, or one along which the surfaces touch. A higher one tells only of the last.

use super::field::Field;
use super::polynomial::{NODES, affine, evaluate, interpolation, root, stretches};
use super::scale::Scale;
use crate::collect::Push;
use crate::vector::{bounds, clamped, larger, lerp, max_abs, smaller};
use std::ops::Range;

/// A derivative that varies by more than this factor nearly vanishes, and its zeros would turn sharply.
const EVEN_SLOPE: f64 = 8.0;
/// Nor is it used if it is this many times smaller than the one along the field: the zeros then run across.
const STEEPEST: f64 = 256.0;
/// The highest order of contact along a curve that is recognized.
const MOST_ORDER: usize = 12;
/// Zeros are sought this far outside, over the number of lines. So little does not magnify any error.
const OVERHANG: f64 = 0.4;
/// A field is trusted to this many of its errors, since those are estimates.
const ERRORS: f64 = 4.0;
/// A valley must be this many errors deep for its slopes to be good enough to polish a zero with.
const ERRORS_IN_DEPTH: f64 = 100.0;

/// Where on each line across a zero is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bank {
    /// The field is monotone.
    Only,
    /// Before the floor of a valley, or after it.
    Near,
    Far,
    /// On the floor, which is the zero of the guide.
    Floor,
}

/// A curve of zeros, over a stretch along a field.
pub(super) struct Branch {
    pub stretch: Range<f64>,
    pub bank: Bank,
}

pub(super) struct Zeros {
    pub field: Field,
    /// The derivative before the one that has one sign.
    guide: Field,
    /// The order and the least size of the one that has.
    order: usize,
    steepness: f64,
    /// A branch that is within this height of an edge of the field counts as inside.
    pub thickness: f64,
    pub branches: Vec<Branch>,
}

/// The least size of a field that has one sign, or else 0, with that sign.
fn steepness(field: &Field) -> f64 {
    let [least, most] = field.bounds();
    let (low, high) = if least > 0.0 { (least, most) } else { (-most, -least) };
    if low.is_finite() && low * EVEN_SLOPE > high && low > 2.0 * field.error { low.copysign(least) } else { 0.0 }
}

impl Zeros {
    /// None if the field must be cut further.
    pub fn of(field: &Field, scale: &Scale) -> Option<Self> {
        let fields = [field.clone(), field.transposed()];
        let mut last = None;
        for order in 1..=MOST_ORDER {
            let guides = last.as_ref().unwrap_or(&fields);
            let derivatives = [guides[0].derivative(), guides[1].derivative()];
            let steepnesses = [steepness(&derivatives[0]), steepness(&derivatives[1])];
            let way = usize::from(steepnesses[1].abs() > steepnesses[0].abs());
            if steepnesses[way].abs() * STEEPEST > max_abs(&derivatives[1 - way].values) {
                let (field, guide, steepness) = (fields[way].clone(), guides[way].clone(), steepnesses[way]);
                let mut zeros = Self { field, guide, order, steepness, thickness: scale.gap, branches: Vec::new() };
                if order == 1 {
                    // What is left of the gap of an approximation must not hide a branch that the net has.
                    zeros.thickness = clamped(zeros.overhang() * steepness.abs() / 2.0, scale.rounding, scale.gap);
                }
                if zeros.find_branches(scale.gap) {
                    return Some(zeros);
                }
            }
            if derivatives.iter().all(|own| max_abs(&own.values) <= own.error) {
                break;
            }
            last = Some(derivatives);
        }
        None
    }

    fn overhang(&self) -> f64 {
        OVERHANG / larger(self.field.lines() as f64, NODES as f64)
    }

    fn find_branches(&mut self, gap: f64) -> bool {
        let (field, sign) = (&self.field, self.steepness.signum());
        let (thickness, leeway) = (self.thickness + ERRORS * field.error, self.overhang() * self.steepness.abs());
        let edge = |field: &Field, end: usize, side: f64, slack: f64| affine(field.edge(end), side * sign, slack);
        // Whether the field is not above zero at its first edge and not below at its last, and the reverse.
        let (rises, falls, has_floor) = (0b11, 0b1100, 0b11_0000);
        let has = |signs: u32, wanted: u32| signs & wanted == wanted;
        let mut edges = vec![edge(field, 0, -1.0, thickness), edge(field, 1, 1.0, thickness)];
        let mut branches = Vec::new();
        let mut add = |stretches: Vec<Range<f64>>, bank: Bank| {
            branches.push_all(stretches.into_iter().map(|stretch| Branch { stretch, bank }));
        };
        if self.order == 1 {
            if thickness > leeway {
                return false;
            }
            add(stretches(&edges, &|signs| has(signs, rises)), Bank::Only);
        } else {
            edges.push_all([edge(field, 0, 1.0, thickness), edge(field, 1, -1.0, thickness)]);
            edges.push_all([edge(&self.guide, 0, -1.0, leeway), edge(&self.guide, 1, 1.0, leeway)]);
            let floors = stretches(&edges[4..], &|signs| signs == 0b11);
            let Some(([least, most], reach)) = self.floor_heights(&floors, gap) else { return false };
            if !floors.is_empty() && reach <= 2.0 * gap && field.error == 0.0 {
                let crosses = |signs: u32| !has(signs, has_floor) && (signs & rises == 0 || signs & falls == 0);
                if !stretches(&edges, &crosses).is_empty() {
                    return false;
                }
                add(floors, Bank::Floor);
            } else if self.order == 2 && (least > thickness || most < -gap - ERRORS_IN_DEPTH * field.error) {
                let dips = |signs: u32| least <= thickness && has(signs, has_floor);
                add(stretches(&edges, &|signs| has(signs, falls) || (dips(signs) && has(signs, 0b100))), Bank::Near);
                add(stretches(&edges, &|signs| has(signs, rises) || (dips(signs) && has(signs, 0b10))), Bank::Far);
            } else {
                return false;
            }
        }
        self.branches = branches;
        true
    }

    /// Bounds on the floor's height, which count upward in the valley, and the greatest size that was seen on or by it.
    /// None as soon as it is plain that they would decide nothing.
    fn floor_heights(&self, floors: &[Range<f64>], gap: f64) -> Option<([f64; 2], f64)> {
        let ([mut least, mut most], mut reach) = ([f64::INFINITY, f64::NEG_INFINITY], 0.0);
        for floor in floors {
            let (mut heights, mut seen, mut nearest) = (interpolation().nodes, 0.0, f64::INFINITY);
            // The ends first, since a node is mostly at one of them.
            for k in 0..NODES {
                let height = &mut heights[(k + NODES - 1) % NODES];
                let along = lerp(floor.start, floor.end, *height);
                let (across, line) = (self.floor(along), self.field.across(along));
                *height = evaluate(&line, across)[0] * self.steepness.signum();
                (seen, nearest) = (larger(height.abs(), seen), smaller(height.abs(), nearest));
                if seen > 2.0 * gap && (nearest <= gap || self.order > 2) {
                    return None;
                }
                // Zeros of a higher order may have split, and left the height between them as it was.
                if self.order > 2 {
                    let aside = self.half_width(gap) / 2.0;
                    seen = larger(
                        max_abs(&[evaluate(&line, across - aside)[0], evaluate(&line, across + aside)[0]]),
                        seen,
                    );
                }
            }
            let error = ERRORS * interpolation().fit(&mut heights);
            let [low, high] = bounds(&heights);
            (least, most, reach) =
                (smaller(low - error, least), larger(high + error, most), larger(seen + error, reach));
        }
        Some(([least, most], reach))
    }

    fn floor(&self, along: f64) -> f64 {
        root(&self.guide.across(along), 0.0, [-2.0 * self.overhang(), 1.0 + 2.0 * self.overhang()])
    }

    /// How far from its floor the field has surely risen by this much, or its whole width: past that nothing is known.
    pub fn half_width(&self, rise: f64) -> f64 {
        let factorial = (1..=self.order).fold(1.0, |product, k| product * k as f64);
        smaller((rise * factorial / self.steepness.abs()).powf(1.0 / self.order as f64), 1.0)
    }

    /// The place of a branch across the field, with the field's value and slope there.
    pub fn zero(&self, bank: Bank, along: f64) -> [f64; 3] {
        let (line, outside) = (self.field.across(along), 2.0 * self.overhang());
        let across = match bank {
            Bank::Only => root(&line, 0.0, [-outside, 1.0 + outside]),
            Bank::Near => root(&line, 0.0, [-outside, self.floor(along)]),
            Bank::Far => root(&line, 0.0, [self.floor(along), 1.0 + outside]),
            Bank::Floor => self.floor(along),
        };
        let [value, slope] = evaluate(&line, across);
        [across, value, slope]
    }

    /// How far rounding of this size in the field moves its floor.
    pub fn floor_blur(&self, rounding: f64) -> f64 {
        /// Each derivative makes rounding about this much worse.
        const PER_ORDER: f64 = 16.0;
        smaller(rounding * PER_ORDER.powi(self.order as i32 - 1) / self.steepness.abs(), self.half_width(rounding))
    }
}
