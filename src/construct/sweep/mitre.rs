//! Mitres. Towards a corner the profile's plane leans along the path, until it halves the corner.
//!
//! On a straight leg that only cuts the prism. On a curved one the two legs' own surfaces would not meet,
//! so the lean is kept near the corner.

use super::spine::Spine;
use crate::collect::Collect;
use crate::vector::larger;

/// A lean fades over this many times its depth, which leaves two thirds of the room to the path's own bending.
const FADING: f64 = 3.0;
/// It fades over no less than a depth of this share of the profile's reach, so as to take few spans.
const SHALLOWEST: f64 = 0.3;
/// A mitre that leaves the swept surface by less than this share of the reach may lean along its whole leg.
const UNSEEN: f64 = 1e-12;

#[derive(Clone, Copy, Default)]
struct Mitre {
    /// How far a point moves along the path at the corner, for its x and its y.
    lean: [f64; 2],
    /// The lean goes as this power of the share of the leg that is behind.
    power: i32,
}

/// At the start and the end of each leg.
pub(super) struct Mitres(Vec<[Mitre; 2]>);

impl Mitres {
    /// For a profile that reaches this far from the path.
    pub fn new(spine: &Spine, reach: f64) -> Self {
        let count = spine.legs.len();
        let mitre = |leg: usize, end: usize| {
            if !spine.is_closed && leg == end * (count - 1) {
                return Mitre { lean: [0.0; 2], power: 1 };
            }
            let (own, steps) = (spine.end_of(leg, end), &spine.legs[leg]);
            let other = spine.end_of((leg + count + 2 * end - 1) % count, 1 - end).jet.tangent;
            let lean = [own.x, own.y].map(|axis| -axis.dot(other) / (1.0 + own.jet.tangent.dot(other)));
            let (depth, length) = (reach * lean[0].hypot(lean[1]), spine.starts[steps.end] - spine.starts[steps.start]);
            let turned = spine.steps[steps.end - 1].turned[1] - spine.steps[steps.start].turned[0];
            let fades = turned * depth * depth > UNSEEN * reach * length;
            Mitre {
                lean,
                power: if fades {
                    larger(length / (FADING * larger(depth, SHALLOWEST * reach)), 1.0) as i32
                } else {
                    1
                },
            }
        };
        Self((0..count).map(|leg| [mitre(leg, 0), mitre(leg, 1)]).collect_vec())
    }

    /// The lean at a place on a leg, and its rate.
    pub fn at(&self, spine: &Spine, leg: usize, along: f64) -> [[f64; 2]; 2] {
        let (start, end) = (spine.starts[spine.legs[leg].start], spine.starts[spine.legs[leg].end]);
        let mut sums = [[0.0; 2]; 2];
        for (Mitre { lean, power }, [far, near]) in self.0[leg].iter().zip([[end, start], [start, end]]) {
            let share = (along - far) / (near - far);
            let lower = share.powi(power - 1);
            for k in 0..2 {
                sums[0][k] += lean[k] * lower * share;
                sums[1][k] += lean[k] * lower * f64::from(*power) / (near - far);
            }
        }
        sums
    }

    /// The tangent of half of the sharpest corner.
    pub fn steepest(&self) -> f64 {
        self.0.as_flattened().iter().map(|mitre| mitre.lean[0].hypot(mitre.lean[1])).fold(0.0, larger)
    }
}
