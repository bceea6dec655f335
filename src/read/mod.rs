//! From text to a [`Program`](crate::expression::Program): characters to tokens (`lex`), tokens to
//! definitions and ranges (`statements`), those to terms (`grammar`), and terms to a tree (`lower`).

mod axes;
mod coordinates;
mod dialect;
mod doubts;
mod error;
mod file;
mod gather;
mod grammar;
mod graph;
mod helpers;
mod input;
mod lex;
mod listing;
mod lower;
mod note;
mod program;
mod rows;
mod samples;
mod source;
mod statements;
mod text;
mod token;

pub use file::{NamedFormula, read_formulas};
pub use input::Scalar;
pub(crate) use input::{Body, Input};
pub(crate) use listing::Shown;
pub use note::{Note, NoteCode};
pub(crate) use program::read;
pub(crate) use source::Source;
