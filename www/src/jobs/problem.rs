use super::Interval;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Why something could not be done, in words for the visitor.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub message: String,
    /// Whether its first word may be the visitor's own name for something, whose case matters.
    pub starts_with_name: bool,
    /// Where in the formula's text, in bytes.
    pub span: Option<Range<usize>>,
    /// The names that need a value.
    pub missing: Vec<String>,
    /// Those that were tried, where the text leaves them open.
    pub ranges: Vec<Interval>,
    /// The largest radius or thickness that would do.
    pub largest: Option<f64>,
}

impl Problem {
    pub fn new(message: &str) -> Self {
        Self { message: message.into(), ..Self::default() }
    }
}

impl From<harmonet::Error> for Problem {
    fn from(error: harmonet::Error) -> Self {
        Self {
            message: error.to_string(),
            span: error.span(),
            missing: error.undefined_name().map(String::from).into_iter().collect(),
            largest: error.largest_value(),
            ..Self::default()
        }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut letters = self.message.chars();
        let first = letters.next().map(|own| if self.starts_with_name { own } else { own.to_ascii_uppercase() });
        write!(out, "{}{}.", first.unwrap_or(' '), letters.as_str())
    }
}
