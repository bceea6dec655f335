use crate::jobs::{Answer, Job, Problem};

/// Answers that are kept though nothing asks for them any more, so that a step of undo shows at once.
const SPARE: usize = 9;

/// The jobs that have been done, from the oldest to the newest.
#[derive(Default)]
pub(super) struct Answers(Vec<(Job, Answer)>);

impl Answers {
    pub fn get(&self, job: &Job) -> Option<&Answer> {
        self.0.iter().rev().find(|own| own.0 == *job).map(|own| &own.1)
    }

    pub fn problem(&self, job: &Job) -> Option<&Problem> {
        if let Answer::Failed(problem) = self.get(job)? { Some(problem) } else { None }
    }

    pub fn add(&mut self, job: Job, answer: Answer, is_wanted: &dyn Fn(&Job) -> bool) {
        self.0.push((job, answer));
        let mut older = self.0.len().saturating_sub(SPARE);
        self.0.retain(|own| {
            let is_recent = older == 0;
            older = older.saturating_sub(1);
            is_recent || is_wanted(&own.0)
        });
    }
}
