//! The frames along a spine, as something to fit.

use super::mitre::Mitres;
use super::spine::Spine;
use crate::collect::Push;
use crate::construct::legs::STRIDE;
use crate::error::Result;
use crate::fit::{Course, Role, Source};
use crate::limits::Budget;
use crate::shape::Net;
use crate::vector::subdivide;

/// Each sample is the path's point, and the images of x and y at the length of a lever.
pub(super) struct Frames<'a> {
    spine: &'a Spine<'a>,
    mitres: &'a Mitres,
    lever: f64,
    roles: [Role; 1],
}

impl<'a> Frames<'a> {
    pub fn new(spine: &'a Spine, mitres: &'a Mitres, lever: f64) -> Self {
        let (mut marks, mut places, mut angle) = (vec![0.0], vec![0.0], 0.0);
        for (number, (step, ends)) in spine.steps.iter().zip(spine.starts.windows(2)).enumerate() {
            // A place for each half stride that the frame turns, so none where the path is straight.
            angle += step.turned[1] - step.turned[0] + spine.twist_rate.abs() * (ends[1] - ends[0]);
            let is_last = number + 1 == spine.legs[step.leg].end;
            if is_last || angle > STRIDE / 2.0 {
                places.extend_from_slice(&subdivide(ends, 1 + (angle / (2.0 * STRIDE)) as usize)[1..]);
                angle = 0.0;
            }
            if is_last {
                marks.push_one(ends[1]);
            }
        }
        Self { spine, mitres, lever, roles: [Role::Fitted(Course { name: "u".into(), marks, places })] }
    }
}

impl Source for Frames<'_> {
    fn roles(&self) -> &[Role] {
        &self.roles
    }

    fn dimension(&self) -> usize {
        9
    }

    fn sample(&self, parameters: &[Vec<f64>], _: &Budget) -> Result<Net> {
        let (spine, places) = (self.spine, &parameters[0]);
        spine.curve.spend(2 * places.len())?;
        let mut net = Net::zeros(vec![places.len()], 9);
        for (&along, out) in places.iter().zip(net.values.as_chunks_mut::<3>().0.as_chunks_mut().0) {
            let step = spine.step_at(along);
            let (own, [lean, _]) = (spine.section(step, along), self.mitres.at(spine, spine.steps[step].leg, along));
            let (x, y) = (own.x.plus(lean[0], own.jet.tangent), own.y.plus(lean[1], own.jet.tangent));
            *out = [own.jet.point.0, (x * self.lever).0, (y * self.lever).0];
        }
        Ok(net)
    }

    fn is_charted(&self) -> bool {
        true
    }
}
