//! Where a swept surface would fold: where a point of the profile moves backwards along the path.

use super::mitre::Mitres;
use super::spine::Spine;
use crate::construct::fold::{FOLDING_LOAD, SAFE_LOAD, folded};
use crate::error::Result;
use crate::vector::{larger, lerp};

/// Between samples a stride apart, the load rises by far less than this.
const NEAR_THE_TOP: f64 = 0.9;
/// Samples in a step that is near the top, and again around the best of those.
const SAMPLES: usize = 8;
const ZOOMS: usize = 3;
/// The mitres change with the scale, so it takes a few rounds to find one that works.
const MOST_ROUNDS: usize = 40;
/// So many coordinates of an outline take as long to look through as the path does to evaluate.
const NUMBERS_PER_EVALUATION: usize = 100;

/// How far a profile reaches.
pub(super) struct Reach<'a> {
    pub farthest: f64,
    /// Points along its outline. None for a circle about the path.
    pub outline: &'a [f64],
}

impl Reach<'_> {
    /// The most that a linear function is on it.
    fn most(&self, [a, b]: [f64; 2], above: f64) -> f64 {
        let bound = self.farthest * (a * a + b * b).sqrt();
        if self.outline.is_empty() {
            return bound;
        }
        if bound <= above {
            return 0.0;
        }
        self.outline.as_chunks().0.iter().map(|[x, y]| a * x + b * y).fold(0.0, larger)
    }
}

/// `what` is `value` for the profile as it is, and goes with its scale.
pub(super) fn require_no_fold(spine: &Spine, reach: &Reach, what: &str, value: f64) -> Result<()> {
    let (mut load, at) = greatest_load(spine, reach, 1.0)?;
    if load < FOLDING_LOAD {
        return Ok(());
    }
    let mut scale = 1.0;
    for _ in 0..MOST_ROUNDS {
        scale *= SAFE_LOAD / load;
        load = greatest_load(spine, reach, scale)?.0;
        if load < FOLDING_LOAD {
            break;
        }
    }
    Err(folded(&spine.curve.shape, &[at], what, scale * value, reach.farthest / value))
}

/// The most by which a point of the scaled profile is slower than the path, as a share, and the path's parameter there.
/// One that is far from folding is not looked for.
fn greatest_load(spine: &Spine, reach: &Reach, scale: f64) -> Result<(f64, f64)> {
    let (mitres, mut worst) = (Mitres::new(spine, scale * reach.farthest), (NEAR_THE_TOP * NEAR_THE_TOP, 0.0));
    for (number, step) in spine.steps.iter().enumerate() {
        let (mut ends, floor) = ([spine.starts[number], spine.starts[number + 1]], NEAR_THE_TOP * worst.0);
        for zoom in 0..ZOOMS + 1 {
            let (parts, mut best) = (if zoom == 0 { 1 } else { SAMPLES }, (0.0, 0));
            spine.curve.spend(parts + reach.outline.len() / NUMBERS_PER_EVALUATION)?;
            for i in 0..parts + 1 {
                let along = lerp(ends[0], ends[1], i as f64 / parts as f64);
                let (own, [[p, q], rates]) = (spine.section(number, along), mitres.at(spine, step.leg, along));
                let bend = own.jet.bend();
                let (towards_x, towards_y) = (bend.dot(own.x), bend.dot(own.y));
                // The Jacobian of the sweep is 1 less this linear function of the profile's point.
                let leaning = p * towards_x + q * towards_y;
                let slowing = [
                    towards_x - rates[0] + p * leaning + q * spine.twist_rate,
                    towards_y - rates[1] + q * leaning - p * spine.twist_rate,
                ];
                let load = scale * reach.most(slowing, floor / scale);
                best = if load > best.0 { (load, i) } else { best };
                worst = if load > worst.0 { (load, own.jet.at) } else { worst };
            }
            if best.0 < floor {
                break;
            }
            ends = [best.1.max(1) - 1, parts.min(best.1 + 1)].map(|i| lerp(ends[0], ends[1], i as f64 / parts as f64));
        }
    }
    Ok(worst)
}
