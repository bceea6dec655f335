//! The jobs that the document calls for, and what their answers change.

use super::shown::Shown;
use super::{Editor, Tracing};
use crate::document::carry::carried;
use crate::document::{View, Work};
use crate::jobs::{Answer, Described, Job, Problem, Recipe};
use std::rc::Rc;

/// A job, and the id of the shape that it is for.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    pub job: Job,
    id: u32,
}

impl Task {
    /// Whether nobody waits for it.
    pub fn is_idle(&self) -> bool {
        matches!(self.job, Job::Measure(_))
    }
}

impl Work {
    fn describing(&self) -> Option<Job> {
        let is_free_form = self.net.is_some() && self.recipe.text.is_empty();
        (!is_free_form).then(|| Job::Describe(self.recipe.clone(), self.alphas.clone()))
    }

    fn drafting(&self) -> Option<Job> {
        Some(Job::Describe(self.draft.clone()?, if self.is_tuning { self.alphas.clone() } else { Vec::new() }))
    }

    fn reading(&self) -> Job {
        let Recipe { text, degrees, .. } = self.shown_recipe();
        Job::Read(Recipe { degrees: *degrees, ..Recipe::new(text) })
    }
}

impl Editor {
    /// All that the picture depends on, in the order in which it is needed.
    fn shaping(&self) -> Vec<Task> {
        let works = &self.project.works;
        let order =
            || [self.project.chosen].into_iter().chain((0..works.len()).filter(|&own| own != self.project.chosen));
        let (mut shapes, mut parts) = (Vec::new(), Vec::new());
        for index in order() {
            let task = |job: Job| Task { job, id: works[index].id };
            shapes.extend([works[index].drafting(), works[index].describing()].into_iter().flatten().map(task));
            parts.extend(self.making(index).map(task));
        }
        for tracing in [Tracing::Section, Tracing::Meeting] {
            parts.extend(self.tracing_job(tracing).map(|job| Task { job, id: self.work().id }));
        }
        if self.is_moving() && self.is_turn_of_parts { [parts, shapes] } else { [shapes, parts] }.concat()
    }

    fn measuring(&self) -> Vec<Task> {
        let indices = [self.project.chosen].into_iter().chain(self.exported()).filter(|_| !self.is_moving());
        let task = |index: usize| Some(Task { job: Job::Measure(self.plan(index)?), id: self.shown[index].id });
        indices.filter(|&index| self.part_problem(index).is_none()).filter_map(task).collect()
    }

    fn first_open(&self, tasks: Vec<Task>) -> Option<Task> {
        tasks.into_iter().find(|task| self.answers.get(&task.job).is_none())
    }

    /// The next job that the picture waits for.
    pub fn shaping_task(&self) -> Option<Task> {
        self.first_open(self.shaping())
    }

    /// The next job that the visitor waits for.
    pub fn task(&self) -> Option<Task> {
        let id = self.work().id;
        let reading = (!self.is_moving()).then(|| Task { job: self.work().reading(), id });
        self.first_open(reading.into_iter().chain(self.shaping()).collect())
            .or_else(|| Some(Task { job: Job::Export(self.order()?), id }))
    }

    /// The next job that is worth doing once things have come to rest.
    pub fn idle_task(&self) -> Option<Task> {
        self.first_open(self.measuring())
    }

    /// An answer that the document has moved past changes nothing, unless a slider is still on the move.
    pub fn accept(&mut self, Task { job, id }: Task, answer: Answer) {
        if let Job::Export(order) = &job {
            return self.deliver(order, answer);
        }
        self.is_turn_of_parts = matches!(job, Job::Describe(..));
        let is_moving = self.is_moving();
        if let Some(shown) = self.shown.iter_mut().find(|shown| is_moving && shown.id == id) {
            match (&job, &answer) {
                (_, Answer::Described(described)) => shown.described = Some(described.clone()),
                (Job::Make(plan), Answer::Made(made)) => shown.made = plan.part.kind.map(|kind| (kind, made.clone())),
                _ => {}
            }
        }
        self.note_trace(&job, &answer);
        let wanted = [self.shaping(), self.measuring()].concat();
        let reading = self.work().reading();
        self.answers.add(job, answer, &|job| *job == reading || wanted.iter().any(|task| task.job == *job));
        self.update();
    }

    /// Why a shape's formula box gives no shape.
    pub fn problem_of(&self, index: usize) -> Option<&Problem> {
        let work = &self.project.works[index];
        self.answers.problem(&work.drafting().or_else(|| work.describing().filter(|_| work.net.is_none()))?)
    }

    pub fn problem(&self) -> Option<&Problem> {
        self.problem_of(self.project.chosen)
    }

    /// Whether it is not known yet what comes of the formula box's text.
    pub fn is_describing(&self) -> bool {
        self.work().drafting().or_else(|| self.work().describing()).is_some_and(|job| self.answers.get(&job).is_none())
    }

    fn description(&self, job: Option<Job>) -> Option<Rc<Described>> {
        if let Answer::Described(described) = self.answers.get(&job?)? { Some(described.clone()) } else { None }
    }

    /// Brings what is shown as close to the document as the answers so far allow.
    pub(super) fn update(&mut self) {
        let counts = |shown: &[Shown], id: u32| {
            Some(shown.iter().find(|own| own.id == id)?.built.as_ref()?.shape.counts().to_vec())
        };
        let (mut earlier, id) = (std::mem::take(&mut self.shown), self.work().id);
        let before = counts(&earlier, id);
        for work in &self.project.works {
            let place = earlier.iter().position(|shown| shown.id == work.id);
            self.shown.push(
                place.map_or_else(|| Shown { id: work.id, ..Shown::default() }, |place| earlier.swap_remove(place)),
            );
        }
        for index in 0..self.shown.len() {
            self.take_draft(index);
            self.update_shape(index);
        }
        (0..self.shown.len()).for_each(|index| self.update_part(index));
        match self.answers.get(&self.work().reading()) {
            Some(Answer::Read(reading)) => {
                self.reading = Some((self.work().shown_recipe().text.clone(), (**reading).clone()))
            }
            Some(_) => self.reading = None,
            None => {}
        }
        if let (Some(before), Some(now)) = (before, counts(&self.shown, id))
            && before != now
        {
            self.view.selection = None;
            if before.len() != now.len() {
                self.view.cut = View::default().cut;
            }
        }
        self.update_view();
        self.check_wish();
    }

    /// A draft that has given a shape becomes the formula.
    fn take_draft(&mut self, index: usize) {
        let work = &self.project.works[index];
        let Some(new) = self.description(work.drafting()) else { return };
        let mut net = None;
        if let Some(dragged) = &work.net {
            if work.is_tuning && work.describing().is_some_and(|job| self.answers.get(&job).is_none()) {
                return;
            }
            let old = self.description(work.describing()).filter(|_| work.is_tuning);
            net = old.and_then(|old| carried(dragged, &old.shape, &new.shape));
            if net.is_none() {
                if !self.history.leads_to(work.id, dragged) {
                    let mut with_net = self.project.clone();
                    with_net.works[index].draft = None;
                    self.history.remember(with_net);
                }
                self.notify("The formula has replaced your edited points.", true);
            }
        }
        let work = &mut self.project.works[index];
        (work.recipe, work.net) = (work.draft.take().unwrap_or_default(), net);
        if !std::mem::take(&mut work.is_tuning) {
            (work.alphas, work.raised) = (Vec::new(), Vec::new());
        }
    }

    fn update_shape(&mut self, index: usize) {
        let (work, is_moving) = (&self.project.works[index], self.is_moving());
        let is_drafting = work.drafting().is_some_and(|job| self.answers.get(&job).is_none());
        let shown = &mut self.shown[index];
        let answer = work.describing().map(|job| self.answers.get(&job));
        shown.is_current = work.net.is_some() || (matches!(answer, Some(Some(_))) && !(is_drafting && is_moving));
        match answer {
            // What a moving slider has shown since is nearer to the draft.
            Some(Some(_)) if is_drafting && is_moving => {}
            Some(Some(Answer::Described(described))) => {
                (shown.described, shown.alphas) = (Some(described.clone()), work.alphas.clone());
            }
            Some(Some(Answer::Failed(problem))) if work.alphas != shown.alphas && work.net.is_none() => {
                let (text, alphas) = (problem.to_string(), std::mem::take(&mut shown.alphas));
                self.project.works[index].alphas = alphas;
                self.notify(&text, false);
                return self.update_shape(index);
            }
            Some(None) if work.net.is_none() => {}
            _ => shown.described = None,
        }
        shown.build(work, is_moving);
    }

    fn update_part(&mut self, index: usize) {
        let (kind, job) = (self.kind_of(index), self.making(index));
        if let Some((dimension, value)) = self.shown[index].is_guess.then(|| self.way_out(index)).flatten() {
            *self.project.works[index].part.value(dimension) = value;
            self.shown[index].is_guess = false;
        }
        let has_failed = self.part_problem(index).is_some();
        let shown = &mut self.shown[index];
        if has_failed && shown.is_guess && !shown.placings.is_empty() {
            self.project.works[index].part = shown.placings.remove(0);
            return self.update_part(index);
        }
        shown.made = match job.and_then(|job| self.answers.get(&job)) {
            Some(Answer::Made(made)) => {
                shown.is_guess = false;
                kind.map(|kind| (kind, made.clone()))
            }
            _ => shown.made.take().filter(|own| Some(own.0) == kind),
        };
    }
}
