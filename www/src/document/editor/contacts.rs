//! Where the section plane cuts the visible surfaces, and where those meet.

use super::Editor;
use crate::jobs::wire::Sent;
use crate::jobs::{Answer, Extent, Job, Plane, Problem, Trace};
use crate::numbers::short;
use glam::DVec3;
use std::rc::Rc;

/// Of a length. The curves keep to the surfaces within 1e-6 of their size, and a fitted surface to its formula within 1e-3.
const DIGITS: usize = 5;
const FITTED_DIGITS: usize = 3;

/// The two kinds of contact, each with a switch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tracing {
    Section,
    Meeting,
}

/// What there is to draw of them.
#[derive(PartialEq)]
pub struct Contacts {
    /// The corners of the section plane.
    pub plane: Option<[DVec3; 4]>,
    pub section: Option<Rc<Trace>>,
    pub meeting: Option<Rc<Trace>>,
}

impl Editor {
    /// The visible surfaces and volumes in space.
    fn traced(&self) -> Vec<usize> {
        let suits = |shape: &harmonet::Shape| shape.dimension() == 3 && (2..=3).contains(&shape.axes().len());
        self.visible().filter(|&index| self.shape_of(index).is_some_and(suits)).collect()
    }

    /// What the scene lacks for it.
    pub fn tracing_needs(&self, tracing: Tracing) -> Option<&'static str> {
        match (tracing, self.traced().len()) {
            (Tracing::Section, 0) => Some("Needs a surface or a volume in space."),
            (Tracing::Meeting, 0 | 1) => Some("Needs two surfaces in space. Add a shape to get another."),
            _ => None,
        }
    }

    pub fn shows_tracing(&self, tracing: Tracing) -> bool {
        let is_on = if tracing == Tracing::Section { self.view.section.is_on } else { self.view.shows_meeting };
        is_on && self.tracing_needs(tracing).is_none()
    }

    /// Around all that the plane may cut.
    pub fn section_extent(&self) -> Extent {
        let extents = self.traced().into_iter().map(|index| self.shown[index].own_extent());
        extents.fold(Extent::EMPTY, Extent::with)
    }

    fn section_plane(&self) -> Plane {
        self.view.section.plane(self.section_extent())
    }

    pub(super) fn tracing_job(&self, tracing: Tracing) -> Option<Job> {
        if !self.shows_tracing(tracing) {
            return None;
        }
        let surfaces: Vec<_> = self.traced().into_iter().map(|index| self.shown[index].branches()).collect();
        Some(match tracing {
            Tracing::Section => Job::Section(surfaces.concat(), self.section_plane()),
            Tracing::Meeting => Job::Meet(surfaces),
        })
    }

    /// Keeps an answer to show while the next is on its way.
    pub(super) fn note_trace(&mut self, job: &Job, answer: &Answer) {
        let tracing = match job {
            Job::Section(..) => Tracing::Section,
            Job::Meet(_) => Tracing::Meeting,
            _ => return,
        };
        self.last_traces[tracing as usize] = Some((job.clone(), answer.clone()));
    }

    /// Whether the answer for the scene as it is has yet to come.
    pub fn is_tracing(&self, tracing: Tracing) -> bool {
        self.tracing_job(tracing).is_some_and(|job| self.answers.get(&job).is_none())
    }

    /// `None` until it is known. Only while the plane or a shape is on the move does an earlier answer stand in.
    pub fn trace(&self, tracing: Tracing) -> Option<Result<&Rc<Trace>, &Problem>> {
        let job = self.tracing_job(tracing)?;
        let stands_in = |earlier: &Job| match (earlier, &job) {
            _ if self.is_moving() => true,
            (Job::Section(shapes, _), Job::Section(own, _)) => shapes == own,
            _ => false,
        };
        let last = self.last_traces[tracing as usize].as_ref();
        match self.answers.get(&job).or_else(|| last.filter(|own| stands_in(&own.0)).map(|own| &own.1))? {
            Answer::Traced(trace) => Some(Ok(trace)),
            Answer::Failed(problem) => Some(Err(problem)),
            _ => None,
        }
    }

    pub fn contacts(&self) -> Contacts {
        let found = |tracing: Tracing| self.trace(tracing)?.ok().cloned();
        Contacts {
            plane: self.shows_tracing(Tracing::Section).then(|| self.view.section.corners(self.section_extent())),
            section: found(Tracing::Section),
            meeting: found(Tracing::Meeting),
        }
    }

    /// The curves of the section, in two coordinates.
    pub(super) fn flat_section(&self) -> Vec<Sent> {
        let (Some(Ok(trace)), plane) = (self.trace(Tracing::Section), self.section_plane()) else { return Vec::new() };
        let curves = trace.curves.iter().map(|curve| plane.flattened(curve).map(Sent));
        curves.collect::<Result<_, _>>().unwrap_or_default()
    }

    /// What was found, in words.
    pub fn finding(&self, tracing: Tracing, trace: &Trace) -> String {
        let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let (count, shapes) = (trace.curves.len(), self.traced());
        let has_part = shapes.iter().any(|&index| self.kind_of(index).is_some());
        let mut said = Vec::new();
        if count > 0 {
            let curves = match trace.loops {
                0 => counted(count, "open curve"),
                loops if loops == count => counted(count, "closed curve"),
                loops => format!("{loops} closed and {}", counted(count - loops, "open curve")),
            };
            let has_units = has_part || self.project.scale != 1.0;
            let units = if has_units { format!(" {}", self.view.export.units) } else { String::new() };
            let (length, in_all) = (trace.length * self.project.scale, if count > 1 { " in all" } else { "" });
            let is_fitted = shapes.iter().any(|&index| self.shape_of(index).is_some_and(|own| own.deviation() > 0.0));
            let length =
                if is_fitted { format!("about {}", short(length, FITTED_DIGITS)) } else { short(length, DIGITS) };
            said.push(format!("{curves}, {length}{units} long{in_all}."));
        }
        if !trace.touches.is_empty() {
            let who = if tracing == Tracing::Section { "The plane touches" } else { "The surfaces touch" };
            said.push(format!("{who} at {}.", counted(trace.touches.len(), "point")));
        }
        let (shared, apart) = match tracing {
            Tracing::Section => ("An area of the surface lies in the plane.", "The plane cuts nothing here."),
            Tracing::Meeting => ("The surfaces share an area.", "The surfaces do not meet."),
        };
        if trace.shares_area || said.is_empty() {
            said.push(if trace.shares_area { shared } else { apart }.into());
        }
        if count > 0 && shapes.iter().any(|&index| self.described_of(index).is_some_and(|own| own.has_gaps)) {
            said.push("A surface with gaps is taken piece by piece, as it is drawn.".into());
        }
        if has_part {
            said.push("This is of the formula’s surface, and not of the part.".into());
        }
        said.join(" ")
    }
}
