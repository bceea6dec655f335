//! All that may take long. A [`Job`] holds whatever it needs, so that a worker can do it, and be stopped at any time.

mod branches;
mod call;
mod completion;
mod creases;
mod describing;
mod exporting;
mod extent;
mod fault;
mod figure;
mod fitting;
mod making;
mod measures;
mod part;
mod probe;
mod problem;
mod ranges;
mod reading;
mod recipe;
pub mod skin;
mod tiles;
mod tracing;
mod turning;
pub mod wire;

pub use call::{Call, require_drawable};
pub use describing::{Described, Reach};
pub use exporting::{File, Order, Purpose, Refusal, millimetres};
pub use extent::{Extent, in_space};
pub use figure::Figure;
pub use making::{Made, Plan};
pub use measures::Measures;
pub use part::{Dimension, Face, Part, PartKind, is_plane_curve};
pub use problem::Problem;
pub use reading::{Constant, Note, Reading};
pub use recipe::{Interval, Recipe};
pub use tracing::{Plane, Trace};

use serde::{Deserialize, Serialize};
use std::rc::Rc;
use wire::Sent;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    Read(Recipe),
    /// With an α for any of the axes.
    Describe(Recipe, Vec<Option<f64>>),
    Make(Plan),
    Measure(Plan),
    Section(Vec<Sent>, Plane),
    /// Surfaces, each as its branches.
    Meet(Vec<Vec<Sent>>),
    Export(Order),
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Answer {
    Read(Rc<Reading>),
    Described(Rc<Described>),
    Made(Rc<Made>),
    Measured(Measures),
    Traced(Rc<Trace>),
    Exported(File),
    Refused(Refusal),
    Failed(Problem),
}

/// Does jobs. It keeps the last part, which is measured after it has been shown.
#[derive(Default)]
pub struct Workshop {
    last: Option<(Plan, making::Product)>,
}

impl Workshop {
    pub fn run(&mut self, job: &Job) -> Answer {
        let answer = match job {
            Job::Read(recipe) => Reading::of(recipe).map(|reading| Answer::Read(reading.into())),
            Job::Describe(recipe, alphas) => Described::of(recipe, alphas).map(|own| Answer::Described(own.into())),
            Job::Make(plan) => self.product(plan).and_then(Made::of).map(|made| Answer::Made(made.into())),
            Job::Measure(plan) => self.product(plan).map(|product| Answer::Measured(Measures::of(product))),
            Job::Section(shapes, plane) => Trace::of_section(shapes, plane).map(|trace| Answer::Traced(trace.into())),
            Job::Meet(surfaces) => Trace::of_meeting(surfaces).map(|trace| Answer::Traced(trace.into())),
            Job::Export(order) => order.fulfil().map(|file| file.map_or_else(Answer::Refused, Answer::Exported)),
        };
        answer.unwrap_or_else(Answer::Failed)
    }

    fn product(&mut self, plan: &Plan) -> Result<&making::Product, Problem> {
        let last = match self.last.take().filter(|last| last.0 == *plan) {
            Some(last) => last,
            None => (plan.clone(), plan.carry_out(Some(plan.preview_tolerance()))?),
        };
        Ok(&self.last.insert(last).1)
    }
}
