//! A formula as it was understood, whether or not it gives a shape.

use super::completion::Completion;
use super::{Problem, Recipe};
use harmonet::NoteCode;
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub mathml: String,
    /// Only those that the shape depends on.
    pub constants: Vec<Constant>,
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constant {
    pub name: String,
    pub value: f64,
    /// Where the number stands in the text.
    pub span: Range<usize>,
    /// The comment that follows it.
    pub meaning: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    /// Or else unused.
    pub is_assumed: bool,
    pub message: String,
    pub span: Option<Range<usize>>,
}

impl Reading {
    pub fn of(recipe: &Recipe) -> Result<Self, Problem> {
        let (completion, reading) = Completion::of(recipe);
        let reading = reading.map_err(|error| completion.explain(error.into()))?;
        let mut notes = Vec::new();
        if !completion.added.is_empty() {
            let message = match completion.added.strip_prefix('\n') {
                Some(line) => format!("the other coordinate runs freely: {line}"),
                None => format!("this is the graph {}…", completion.added),
            };
            notes.push(Note { is_assumed: true, message, span: None });
        }
        for note in reading.notes {
            let span = note.span.map(|span| completion.restored(span));
            notes.push(Note { is_assumed: note.code == NoteCode::Assumed, message: note.message, span });
        }
        let mut constants = Vec::new();
        for constant in reading.constants {
            let span = completion.restored(constant.span);
            let covers = |note: &Note| note.span.as_ref().is_some_and(|own| own.contains(&span.start));
            if !notes.iter().any(|note| !note.is_assumed && covers(note)) {
                let meaning = comment_at(recipe.text.get(span.end..).unwrap_or_default()).into();
                constants.push(Constant { name: constant.name, value: constant.value, span, meaning });
            }
        }
        Ok(Self { mathml: reading.mathml, constants, notes })
    }

    /// Follows a constant's new number, so that its slider need not wait for the text to be read again.
    pub fn rewrite(&mut self, number: usize, value: f64, length: usize) {
        let old = self.constants[number].span.clone();
        let moved = |place: usize| if place >= old.end { place + length - old.len() } else { place };
        let spans = self.constants.iter_mut().map(|own| &mut own.span);
        for span in spans.chain(self.notes.iter_mut().filter_map(|note| note.span.as_mut())) {
            *span = moved(span.start)..moved(span.end);
        }
        self.constants[number].value = value;
    }
}

/// The words of a comment, if the text starts with one.
fn comment_at(text: &str) -> &str {
    let line = text.lines().next().unwrap_or_default().trim_start_matches([' ', '\t', ';']);
    ["#", "//", "%"].iter().find_map(|sign| line.strip_prefix(sign)).unwrap_or_default().trim()
}
