//! What an error says about the way out. The library puts this in words only, and the tests hold it to them.

use harmonet::{Error, ErrorCode};

/// The variable that needs a range.
pub(super) fn unranged(error: &Error) -> Option<String> {
    Some(error.to_string().split_once(" is not periodic")?.0.into())
}

/// Whether a tolerance, or a wider one, may help.
pub(super) fn is_inexact(error: &Error) -> bool {
    matches!(error.code(), ErrorCode::NotExact | ErrorCode::Limit)
}

pub(super) fn is_jump(error: &Error) -> bool {
    error.to_string().starts_with("the formula jumps")
}

pub(super) fn lacks_coordinates(error: &Error) -> bool {
    ["write the coordinates", "the formula has no variable"].iter().any(|start| error.to_string().starts_with(start))
}

/// A place where a formula is infinite, jumps or has no value.
pub(super) struct Gap {
    /// The variables that it depends on, each with six digits of its value.
    pub place: Vec<(String, f64)>,
    /// Whether the formula has no limit there, or no values beside it, so that it is no use going close.
    pub is_wide: bool,
}

pub(super) fn gap(error: &Error) -> Option<Gap> {
    let message = error.to_string();
    let said = message.split(':').next()?.rsplit_once(" at ")?.1;
    let value = |part: &str| part.split_once(" = ").and_then(|(name, value)| Some((name.into(), value.parse().ok()?)));
    let place: Vec<_> = said.split(", ").filter_map(value).collect();
    let is_wide = ["no real value", "no branch", "no limit"].iter().any(|words| message.contains(words));
    let is_gap = matches!(error.code(), ErrorCode::Pole | ErrorCode::Domain) || message.starts_with("this overflows");
    (is_gap && !place.is_empty()).then_some(Gap { place, is_wide })
}
