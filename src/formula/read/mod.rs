//! From text to a [`Program`]: characters to tokens, tokens to statements, run-together words to
//! names, and then one expression grammar for every notation.

mod latex;
mod lexer;
mod names;
mod parser;
mod program;
mod scope;
mod statements;
mod token;

pub(super) use names::{canonical, greek_letter};
pub(super) use program::{Line, Program, read};

use super::tree::Span;
use crate::error::Error;

fn syntax(span: &Span, message: std::fmt::Arguments) -> Error {
    Error::new(crate::ErrorCode::Syntax, message).with_span(Some(span.clone()))
}

/// A `syntax` error at a span.
macro_rules! unreadable {
    ($span:expr, $($message:tt)+) => {
        $crate::formula::read::syntax(&$span, format_args!($($message)+))
    };
}

use unreadable;
