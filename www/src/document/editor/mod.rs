//! The document, what follows from it, and its history.
//!
//! An edit changes the document at once. Whatever may take long becomes a [`Task`], and until its answer has been
//! accepted the last shape stays on the screen.

mod answers;
mod contacts;
mod downloads;
mod editing;
mod framing;
mod history;
mod parts;
mod shown;
mod updating;

pub use contacts::{Contacts, Tracing};
pub use downloads::{Delivery, Obstacle, Wish};
pub use shown::{Built, Layer};
pub use updating::Task;

use super::edit::{Framing, Gesture};
use super::grip::Grip;
use super::{Document, Project, View, Work, presets};
use crate::jobs::{Answer, Described, Job, Problem, Reading};
use answers::Answers;
use harmonet::Shape;
use history::History;
use shown::Shown;

pub struct Editor {
    project: Project,
    view: View,
    /// One for each work, in the same order.
    shown: Vec<Shown>,
    answers: Answers,
    /// The last text of the chosen shape that could be read, and how.
    reading: Option<(String, Reading)>,
    /// The latest that came of each [`Tracing`].
    last_traces: [Option<(Job, Answer)>; 2],
    history: History,
    gesture: Option<Gesture>,
    grip: Option<Grip>,
    framing: Framing,
    /// Whether the net of the chosen shape was worth showing, when that was last asked.
    wanted_net: Option<bool>,
    /// While a slider moves, shapes and their parts take turns.
    is_turn_of_parts: bool,
    wish: Option<Wish>,
    delivery: Option<Delivery>,
    notice: Option<Notice>,
}

/// Something that the visitor should know, though nothing is wrong with the document.
#[derive(Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    /// Whether undo would take it back.
    pub offers_undo: bool,
}

impl Editor {
    pub fn open(Document { mut project, view }: Document) -> Result<Self, Problem> {
        project.tidy()?;
        Ok(Self::new(project, view, Framing::Stays))
    }

    /// With a view of its own.
    pub fn introduce(project: Project) -> Self {
        Self::new(project, View::default(), Framing::Afresh)
    }

    /// What a first visitor sees.
    pub fn first() -> Self {
        let torus = presets().into_iter().find(|preset| preset.name == "torus");
        Self::introduce(torus.map_or_else(|| Project::of(vec![Work::default()]), |preset| preset.project))
    }

    fn new(project: Project, view: View, framing: Framing) -> Self {
        let mut editor = Self {
            project,
            view,
            shown: Vec::new(),
            answers: Answers::default(),
            reading: None,
            last_traces: [None, None],
            history: History::default(),
            gesture: None,
            grip: None,
            framing,
            wanted_net: None,
            is_turn_of_parts: false,
            wish: None,
            delivery: None,
            notice: None,
        };
        editor.update();
        editor
    }

    pub fn document(&self) -> Document {
        Document { project: self.project.clone(), view: self.view.clone() }
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn work(&self) -> &Work {
        self.project.work()
    }

    pub fn view(&self) -> &View {
        &self.view
    }

    fn chosen(&self) -> &Shown {
        &self.shown[self.project.chosen]
    }

    /// `None` until the chosen formula has given a shape.
    pub fn built(&self) -> Option<&Built> {
        self.chosen().built.as_ref()
    }

    pub fn shape(&self) -> Option<&Shape> {
        self.shape_of(self.project.chosen)
    }

    pub fn shape_of(&self, index: usize) -> Option<&Shape> {
        Some(&self.shown[index].built.as_ref()?.shape)
    }

    pub fn described(&self) -> Option<&Described> {
        self.described_of(self.project.chosen)
    }

    pub fn described_of(&self, index: usize) -> Option<&Described> {
        self.shown[index].described.as_deref()
    }

    /// It may be of a text from a moment ago.
    pub fn reading(&self) -> Option<&Reading> {
        self.reading.as_ref().map(|own| &own.1)
    }

    /// The reading, if its spans count in the text of the formula box.
    pub fn current_reading(&self) -> Option<&Reading> {
        self.reading.as_ref().filter(|own| own.0 == self.work().shown_recipe().text).map(|own| &own.1)
    }

    /// Whether there is a step to undo, and one to redo.
    pub fn can_step(&self) -> [bool; 2] {
        self.history.can_step()
    }

    /// Grows with each step of undo that is made or taken.
    pub fn steps_taken(&self) -> usize {
        self.history.steps
    }

    /// Whether a point or a slider is on the move.
    pub fn is_moving(&self) -> bool {
        self.gesture.is_some_and(|gesture| !matches!(gesture, Gesture::Typing | Gesture::Titling))
    }

    pub fn selected_point(&self) -> Option<&[f64]> {
        let shape = self.shape()?;
        shape.points().chunks(shape.dimension()).nth(self.view.selection?)
    }

    pub fn change_view(&mut self, change: impl FnOnce(&mut View)) {
        change(&mut self.view);
        self.suit_view();
        self.check_wish();
    }

    /// Shows another shape in the panel.
    pub fn choose(&mut self, index: usize) {
        self.end_gesture();
        if index < self.project.works.len() && index != self.project.chosen {
            self.project.chosen = index;
            (self.reading, self.view.selection, self.view.progress) = (None, None, 0.0);
            self.update();
        }
    }

    pub fn end_gesture(&mut self) {
        let was_moving = self.is_moving();
        (self.gesture, self.grip) = (None, None);
        if was_moving {
            self.update();
        }
    }

    pub fn take_notice(&mut self) -> Option<Notice> {
        self.notice.take()
    }

    fn notify(&mut self, text: &str, offers_undo: bool) {
        self.notice = Some(Notice { text: text.into(), offers_undo });
    }
}
