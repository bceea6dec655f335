//! How near distant parts of a path come to each other. That mostly settles whether a sweep overlaps.

use super::integral::PARTS;
use super::spine::{Spine, Step};
use crate::construct::point::Point;
use crate::error::Result;
use crate::vector::{larger, smaller};
use std::f64::consts::{FRAC_PI_2, PI};

/// Until a path has turned by this much, a sweep that does not fold cannot come back to itself.
const TURN_TO_RETURN: f64 = FRAC_PI_2;
/// Roughly the nanoseconds to compare two steps from afar, and chord by chord.
const COSTS: [usize; 2] = [60, 1500];

impl Spine<'_> {
    /// Whether the path turns too little, from the start of one step to the end of a later one, for the two to meet.
    fn are_neighbours(&self, first: usize, last: usize) -> bool {
        self.steps[last].turned[1] - self.steps[first].turned[0] < TURN_TO_RETURN
    }

    /// The same across the seam, for all steps up to one and all from another on.
    fn are_neighbours_across_the_seam(&self, early: usize, late: usize) -> bool {
        self.is_closed && self.turning - self.steps[late].turned[0] + self.steps[early].turned[1] < TURN_TO_RETURN
    }

    /// The same for two ranges of length.
    pub fn keep_clear(&self, one: [f64; 2], other: [f64; 2]) -> bool {
        let [early, late] = if one[0] < other[0] { [one, other] } else { [other, one] };
        let last = |end: f64| self.step_at(end.next_down());
        self.are_neighbours(self.step_at(early[0]), last(larger(early[1], late[1])))
            || self.are_neighbours_across_the_seam(last(early[1]), self.step_at(late[0]))
    }

    /// Whether a sweep that reaches this far overlaps, or `None` if the path alone does not tell.
    /// A round one with no mitre fills all of its reach.
    pub fn overlaps(&self, reach: f64, is_round: bool) -> Result<Option<bool>> {
        let (mut verdict, mut first_distant, count) = (Some(false), 0, self.steps.len());
        for (i, step) in self.steps.iter().enumerate() {
            while first_distant < count && (first_distant <= i || self.are_neighbours(i, first_distant)) {
                first_distant += 1;
            }
            let (mut j, around) = (first_distant, self.radius_of(i) + 2.0 * reach);
            while j < count && !self.are_neighbours_across_the_seam(i, j) {
                self.curve.budget.spend(COSTS[0])?;
                let other = &self.steps[j];
                let gap_to = |point: Point| point.distance(step.points[PARTS / 2]) - around;
                // The path cannot get near before it has covered the gap.
                let skipped = self.steps_within(j, gap_to(other.points[0]));
                if skipped == 0 && gap_to(other.points[PARTS / 2]) < self.radius_of(j) {
                    self.curve.budget.spend(COSTS[1])?;
                    let (distance, doubt) = (distance_between(step, other), self.sagitta_of(i) + self.sagitta_of(j));
                    if is_round && distance + doubt < 2.0 * reach && self.lie_side_by_side(i, j, PI * reach) {
                        return Ok(Some(true));
                    }
                    verdict = verdict.filter(|_| distance - doubt > 2.0 * reach);
                }
                if verdict.is_none() && !is_round {
                    return Ok(None);
                }
                j += skipped.max(1);
            }
        }
        Ok(verdict)
    }

    /// How many steps from this one on fit into a length, or a few less. Steps are much alike, so a guess spares the search.
    fn steps_within(&self, first: usize, length: f64) -> usize {
        let starts = &self.starts[first..];
        let mut count = ((length / (starts[1] - starts[0])) as usize).min(starts.len() - 1);
        while count > 0 && starts[count] - starts[0] > length {
            count -= count.div_ceil(8);
        }
        count
    }

    /// Whether two steps are this far apart along the path, and from its ends.
    fn lie_side_by_side(&self, early: usize, late: usize, apart: f64) -> bool {
        let (before, after) = (self.starts[early], self.length() - self.starts[late + 1]);
        let outside = if self.is_closed { before + after } else { smaller(before, after) };
        smaller(self.starts[late] - self.starts[early + 1], outside) >= apart
    }

    /// Of a ball about its middle point that holds a step.
    fn radius_of(&self, step: usize) -> f64 {
        let points = &self.steps[step].points;
        larger(points[0].distance(points[PARTS / 2]), points[PARTS].distance(points[PARTS / 2])) + self.sagitta_of(step)
    }

    /// Twice what the chords of a step are off if it bends evenly.
    fn sagitta_of(&self, step: usize) -> f64 {
        let [from, to] = self.steps[step].turned;
        (self.starts[step + 1] - self.starts[step]) * (to - from) / (4 * PARTS * PARTS) as f64
    }
}

/// Between the chords of two steps (Ericson, *Real-Time Collision Detection*, 2005, section 5.1.9).
fn distance_between(one: &Step, other: &Step) -> f64 {
    let mut least = f64::INFINITY;
    for a in one.points.windows(2) {
        for b in other.points.windows(2) {
            let (u, v, w) = (a[1] - a[0], b[1] - b[0], a[0] - b[0]);
            let (uu, uv, vv, uw, vw) = (u.dot(u), u.dot(v), v.dot(v), u.dot(w), v.dot(w));
            // Parallel chords give NaN, which this takes for 0.
            let within = |share: f64| smaller(larger(share, 0.0), 1.0);
            let t = within((uv * within((uv * vw - vv * uw) / (uu * vv - uv * uv)) + vw) / vv);
            least = smaller(w.plus(within((uv * t - uw) / uu), u).plus(-t, v).length(), least);
        }
    }
    least
}
