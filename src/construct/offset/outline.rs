//! One curve of an offset by its length, as something to fit.

use super::cubic::{Cubic, length};
use super::walk::Trail;
use crate::collect::{Collect, Push};
use crate::error::Result;
use crate::fit::{Course, Role, Source};
use crate::limits::Budget;
use crate::order::count_up_to;
use crate::shape::Net;
use crate::vector::larger;

/// In errors. A smooth stretch that gets no farther is left out, since it would be a sliver of a face.
const SLIVER: f64 = 32.0;
/// Cubics to each place. They are held to a far smaller error than the fit.
const CUBICS_PER_PLACE: usize = 3;
/// Roughly the nanoseconds of a sample.
const COST: usize = 80;

pub(super) struct Outline {
    pub cubics: Vec<Cubic>,
    /// How far along each starts, and the whole length.
    starts: Vec<f64>,
    roles: [Role; 1],
    uncertainty: f64,
}

impl Outline {
    /// The trail's cubics are off by `error`, and lie `margin` too far out. None if only slivers are left.
    pub fn new(trail: &Trail, is_backwards: bool, error: f64, margin: f64) -> Option<Self> {
        let mut all = trail.cubics.clone();
        if is_backwards {
            all.reverse();
            all.iter_mut().for_each(|cubic| cubic.points.reverse());
        }
        let (mut stretches, mut reached) = (Vec::new(), all[0].points[0]);
        for stretch in all.chunk_by(|a, b| a.family == b.family) {
            if stretch.iter().any(|cubic| length(cubic.points[3] - reached) > SLIVER * error) {
                reached = stretch[stretch.len() - 1].points[3];
                stretches.push_one(stretch);
            }
        }
        let mut pen = if trail.is_closed { reached } else { stretches.first()?[0].points[0] };
        let (mut cubics, mut starts, mut marks, mut places) = (Vec::new(), vec![0.0], vec![0.0], vec![0.0]);
        let (mut along, mut widest) = (0.0, 0.0);
        for stretch in &stretches {
            // The gap to the stretch before is closed little by little.
            let (gap, whole) = (pen - stretch[0].points[0], stretch.iter().map(|cubic| cubic.length).sum::<f64>());
            let mut left = whole;
            for (number, mut cubic) in stretch.iter().copied().enumerate() {
                for (i, point) in cubic.points.iter_mut().enumerate() {
                    *point += gap * ((left - cubic.length * i as f64 / 3.0) / whole);
                }
                left -= cubic.length;
                if along + cubic.length > along {
                    along += cubic.length;
                    cubics.push_one(cubic);
                    starts.push_one(along);
                    if number % CUBICS_PER_PLACE == 1 && left > cubic.length {
                        places.push_one(along);
                    }
                }
                pen = cubic.points[3];
            }
            marks.push_one(along);
            places.push_one(along);
            widest = larger(widest, length(gap));
        }
        let roles = [Role::Fitted(Course { name: "t".into(), marks, places })];
        (!cubics.is_empty()).then_some(Self { cubics, starts, roles, uncertainty: margin + error + widest })
    }

    pub fn points(&self) -> Vec<[f64; 2]> {
        self.cubics.iter().map(|cubic| [cubic.points[0].re, cubic.points[0].im]).collect_vec()
    }
}

impl Source for Outline {
    fn roles(&self) -> &[Role] {
        &self.roles
    }

    fn dimension(&self) -> usize {
        2
    }

    fn sample(&self, parameters: &[Vec<f64>], budget: &Budget) -> Result<Net> {
        budget.spend(COST * parameters[0].len())?;
        let mut net = Net::zeros(vec![parameters[0].len()], 2);
        for (along, out) in parameters[0].iter().zip(net.values.as_chunks_mut().0) {
            let number = count_up_to(&self.starts[1..self.cubics.len()], *along);
            let (start, end) = (self.starts[number], self.starts[number + 1]);
            let point = self.cubics[number].at((along - start) / (end - start))[0];
            *out = [point.re, point.im];
        }
        Ok(net)
    }

    fn uncertainty(&self) -> f64 {
        self.uncertainty
    }

    fn is_charted(&self) -> bool {
        true
    }
}
