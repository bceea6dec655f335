use super::{Project, Role, Work};
use crate::jobs::{Dimension, Face, PartKind};

/// A change that undo can take back. Most are to the chosen shape.
pub enum Edit {
    /// In place of all that there is.
    Open(Project),
    /// Beside what there is. Their ids count from 0.
    Add(Vec<Work>),
    Remove(usize),
    Colour(usize, u32),
    Hide(usize, bool),
    Role(Role),
    /// How many of a hole there are.
    Copies(usize),
    Title(String),
    Caption(String),
    Scale(f64),
    /// New text in the formula box.
    Type(String),
    /// Sets the constant with this number among those that the formula lists.
    Constant(usize, f64),
    /// Sets one of the ranges that the text leaves open.
    Range(usize, [f64; 2]),
    /// Gives a value to each name that lacks one.
    DefineMissing,
    Options {
        degrees: bool,
        tolerance: Option<f64>,
        one_piece: bool,
    },
    /// Drops the dragged net, and shows the formula's again.
    BackToFormula,
    Alpha(usize, f64),
    Order(usize, usize),
    /// Moves the selected point to these first coordinates.
    Move(Vec<f64>),
    Weight(f64),
    /// Keeps the first (0) or the second (1) half of the subdivision.
    Keep(usize),
    Make(Option<PartKind>),
    /// In the formula's units, or in degrees.
    Dimension(Dimension, f64),
    Face(Face),
    /// Revolves about x, or else about y.
    AboutX(bool),
}

/// Edits with the same gesture make one step of undo, until the gesture ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gesture {
    Typing,
    Titling,
    Colouring(usize),
    Constant(usize),
    Alpha(usize),
    Order(usize),
    Moving(usize),
    Dimension(Dimension),
}

/// What becomes of the view once an edit shows, from the least to the most.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Framing {
    Stays,
    /// A slider is judged against a steady grid, so only a shape that is far out of view gets a new one.
    IfLost,
    IfChanged,
    Afresh,
}

impl Edit {
    pub(super) fn gesture(&self, selection: Option<usize>) -> Option<Gesture> {
        match *self {
            Self::Type(_) => Some(Gesture::Typing),
            Self::Title(_) | Self::Caption(_) => Some(Gesture::Titling),
            Self::Colour(index, _) => Some(Gesture::Colouring(index)),
            Self::Constant(number, _) => Some(Gesture::Constant(number)),
            Self::Alpha(axis, _) => Some(Gesture::Alpha(axis)),
            Self::Order(axis, _) => Some(Gesture::Order(axis)),
            Self::Move(_) => selection.map(Gesture::Moving),
            Self::Dimension(dimension, _) => Some(Gesture::Dimension(dimension)),
            _ => None,
        }
    }

    pub(super) fn framing(&self) -> Framing {
        match self {
            Self::Open(_) => Framing::Afresh,
            Self::Constant(..) | Self::Dimension(..) | Self::Hide(..) | Self::Copies(_) => Framing::IfLost,
            Self::Add(_)
            | Self::Remove(_)
            | Self::Role(_)
            | Self::Type(_)
            | Self::Range(..)
            | Self::DefineMissing
            | Self::Options { .. }
            | Self::BackToFormula
            | Self::Make(_)
            | Self::AboutX(_) => Framing::IfChanged,
            _ => Framing::Stays,
        }
    }

    /// Whether it starts from the net on the screen, which must then be that of the document.
    pub(super) fn needs_net(&self) -> bool {
        matches!(self, Self::Move(_) | Self::Weight(_) | Self::Keep(_))
    }
}
