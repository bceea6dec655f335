//! Which shapes go into which part, and how large it all is.

use super::Editor;
use crate::document::Role;
use crate::jobs::wire::Sent;
use crate::jobs::{Answer, Dimension, Extent, Job, Measures, Part, PartKind, Plan, Problem};
use crate::numbers::rounded;
use harmonet::Shape;
use std::f64::consts::TAU;

/// A dimension that is too large gives way to this share of the largest, where the part is still far from folding.
const SAFE_SHARE: f64 = 0.8;

impl Editor {
    /// The kind of part, if it suits the shape as it is now.
    pub fn kind_of(&self, index: usize) -> Option<PartKind> {
        let (work, shape) = (&self.project.works[index], self.shape_of(index)?);
        work.part.kind.filter(|kind| work.role == Role::Own && kind.needs(shape).is_none())
    }

    /// The shape in whose part or file this one is a hole or the profile.
    pub fn user_of(&self, index: usize) -> Option<usize> {
        let place = |id: u32| self.project.works.iter().position(|work| work.id == id);
        match self.project.works[index].role {
            Role::Own => None,
            Role::Profile(id) => place(id).filter(|&path| self.kind_of(path) == Some(PartKind::Tube)),
            Role::Hole(id) => match place(id)? {
                owner if self.project.works[owner].role != Role::Own => self.user_of(owner),
                owner => (!matches!(self.kind_of(owner), Some(PartKind::Tube | PartKind::Thickness))).then_some(owner),
            },
        }
    }

    /// The shapes that go into this one's part.
    pub(super) fn used_by(&self, index: usize) -> impl Iterator<Item = usize> {
        (0..self.shown.len()).filter(move |&other| self.user_of(other) == Some(index))
    }

    pub fn has_profile(&self, index: usize) -> bool {
        self.used_by(index).any(|other| matches!(self.project.works[other].role, Role::Profile(_)))
    }

    /// A hole, and its repeats about the origin.
    pub(super) fn copies(&self, index: usize) -> Vec<Shape> {
        let Some(built) = &self.shown[index].built else { return Vec::new() };
        let (count, dimension) = (self.project.works[index].repeats + 1, built.base.dimension());
        let turned = |copy: usize| {
            let (sin, cos) = (TAU * copy as f64 / count as f64).sin_cos();
            let entry = |row: usize, k: usize| match (row, k) {
                (0 | 1, 0 | 1) if dimension > 1 => [[cos, -sin], [sin, cos]][row][k],
                _ => f64::from(row == k),
            };
            let rows: Vec<Vec<f64>> =
                (0..dimension).map(|row| (0..=dimension).map(|k| entry(row, k)).collect()).collect();
            built.base.transform(&rows).ok()
        };
        [built.base.clone()].into_iter().chain((1..count).filter_map(turned)).collect()
    }

    pub(super) fn plan(&self, index: usize) -> Option<Plan> {
        let (shown, kind) = (&self.shown[index], self.kind_of(index));
        let part = if kind.is_some() { self.project.works[index].part } else { Part::default() };
        let mut plan = Plan { part, ..Plan::of(shown.built.as_ref().map(|_| shown.branches())?) };
        for other in self.used_by(index) {
            match self.project.works[other].role {
                Role::Profile(_) => plan.profile = Some(Sent(self.shown[other].built.as_ref()?.base.clone())),
                _ => plan.holes.extend(self.copies(other).into_iter().map(Sent)),
            }
        }
        Some(plan)
    }

    pub(super) fn making(&self, index: usize) -> Option<Job> {
        self.kind_of(index).and_then(|_| self.plan(index)).map(Job::Make)
    }

    pub fn part_problem(&self, index: usize) -> Option<&Problem> {
        self.answers.problem(&self.making(index)?)
    }

    /// A dimension of the chosen part that is too large, and a value for it that is not.
    pub fn way_out(&self, index: usize) -> Option<(Dimension, f64)> {
        let (largest, has_profile) = (self.part_problem(index)?.largest?, self.has_profile(index));
        let dimension = *self.kind_of(index)?.dimensions(has_profile).first()?;
        let now = self.project.works[index].part.get(dimension);
        let value = rounded(SAFE_SHARE * largest.abs() * self.project.scale, 2) / self.project.scale;
        let can_fold = matches!(dimension, Dimension::Radius | Dimension::Thickness | Dimension::Offset);
        (can_fold && value > 0.0 && value < now.abs()).then_some((dimension, value.copysign(now)))
    }

    /// The visible shapes that are not part of another: those that a file holds.
    pub fn exported(&self) -> Vec<usize> {
        self.visible().filter(|&index| self.user_of(index).is_none()).collect()
    }

    /// Of the chosen shape or its part, once they have been worked out.
    pub fn measures(&self) -> Option<&Measures> {
        self.measures_of(self.project.chosen)
    }

    fn measures_of(&self, index: usize) -> Option<&Measures> {
        // A net in hand is never measured, and a large one takes time to compare.
        let plan = (!self.is_moving()).then(|| self.plan(index)).flatten()?;
        if let Answer::Measured(measures) = self.answers.get(&Job::Measure(plan))? { Some(measures) } else { None }
    }

    /// The sides of all that a file would hold, in the formula's units. They are rough until it has been measured.
    pub fn sides(&self) -> glam::DVec3 {
        let of = |index: usize| self.measures_of(index).map_or_else(|| self.shown[index].extent(), |own| own.extent);
        self.exported().into_iter().map(of).fold(Extent::EMPTY, Extent::with).sides()
    }

    /// The size of the chosen shape, which its part's sliders go by.
    pub fn own_size(&self) -> f64 {
        self.chosen().own_extent().size()
    }
}
