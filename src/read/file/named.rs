use crate::collect::Push;
use crate::read::note::{Note, NoteCode};

/// One of the formulas that [`read_formulas`](crate::read_formulas) finds in a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedFormula {
    /// `formula`, `boundary`, or `coil 1`, `coil 2` and so on.
    pub name: String,
    /// The text, for [`describe`](crate::describe) or [`Formula::new`](crate::Formula::new).
    pub formula: String,
    /// What in the file was left unused or had to be assumed. Each is also a comment in the text, and has no span.
    pub notes: Vec<Note>,
}

impl NamedFormula {
    pub(super) fn new(name: String, formula: String) -> Self {
        Self { name, formula, notes: Vec::new() }
    }

    #[inline(never)]
    pub(super) fn write(&mut self, text: std::fmt::Arguments) {
        let _ = std::fmt::Write::write_fmt(&mut self.formula, text);
    }

    #[inline(never)]
    pub(super) fn note(&mut self, code: NoteCode, message: &str) {
        self.write(format_args!("# Note: {message}\n"));
        self.notes.push_one(Note { code, message: message.into(), span: None, utf16_span: None });
    }
}
