//! What plotters take and the library does not: `x^2` alone, `x = y^2` and `y = 2`.

use super::{Call, Problem, Recipe, fault};
use harmonet::{Error, Result};
use std::ops::Range;

/// More names without a value than this are no longer a job for sliders.
const MOST_MISSING: usize = 12;

/// A recipe's text with what it takes to make it a graph.
pub(super) struct Completion {
    pub call: Call,
    /// What was put in, and where in the visitor's text.
    pub added: &'static str,
    at: usize,
}

impl Completion {
    pub fn of(recipe: &Recipe) -> (Self, Result<harmonet::Reading>) {
        let text = &recipe.text;
        let attempt = |added: &'static str, at: usize| {
            let call = Call::new(recipe, [&text[..at], added, &text[at..]].concat());
            let reading = call.formula().read();
            (Self { call, added, at }, reading)
        };
        let plain = attempt("", 0);
        let is_coordinate = |name: &str| ["x", "y"].contains(&name);
        let is_incomplete = |error: &Error| error.undefined_name().is_some() || fault::lacks_coordinates(error);
        let Some(error) = plain.1.as_ref().err().filter(|error| is_incomplete(error)) else { return plain };
        let additions: &[_] = match bare_line(text) {
            Some(at) => &[("y = ", at), ("z = ", at)][usize::from(has_word(text, "y"))..][..1],
            None if error.undefined_name() == Some("y") => &[("\ny = t", text.len())],
            None if fault::lacks_coordinates(error) && !has_word(text, "x") => &[("\nx = t", text.len())],
            None if fault::lacks_coordinates(error) && !has_word(text, "y") => &[("\ny = t", text.len())],
            None => &[],
        };
        let is_better = |(_, reading): &(Self, Result<harmonet::Reading>)| match reading {
            Ok(_) => true,
            Err(error) => error.undefined_name().is_some_and(|name| !is_coordinate(name)),
        };
        additions.iter().map(|&(added, at)| attempt(added, at)).find(is_better).unwrap_or(plain)
    }

    /// From the completed text to the visitor's.
    pub fn restored(&self, span: Range<usize>) -> Range<usize> {
        let back =
            |place: usize| if place <= self.at { place } else { place.saturating_sub(self.added.len()).max(self.at) };
        back(span.start)..back(span.end)
    }

    /// With its place in the visitor's text, and with every name that lacks a value instead of the first.
    pub fn explain(&self, mut problem: Problem) -> Problem {
        problem.span = problem.span.map(|span| self.restored(span));
        // Names may be run together, as in `ax`, so any occurrence counts.
        let first = problem.message.split([' ', '(', ',', ':']).next().unwrap_or_default();
        problem.starts_with_name = first.len() == 1 || (first != "the" && self.call.text.contains(first));
        if self.call.tolerance.is_none() && problem.message.starts_with("reaching this tolerance") {
            problem.message = "this changes too quickly to be drawn over so long a range: try a shorter one".into();
        }
        if ["y", "z", "r"]
            .iter()
            .any(|name| problem.message.strip_prefix(name).is_some_and(|rest| rest.starts_with(" is defined twice")))
        {
            problem.message += ". To draw both, add a shape";
        }
        if problem.message.ends_with("implicit equations are not supported") {
            problem.message += ". Solve it for y, or use a parameter: a circle is (cos t, sin t)";
        }
        let mut formula = self.call.formula();
        while let Some(last) = problem.missing.last().filter(|_| problem.missing.len() < MOST_MISSING) {
            formula = formula.constant(last, 1.0);
            match formula.read().err().as_ref().and_then(Error::undefined_name) {
                Some(name) if problem.missing.iter().all(|known| known != name) => problem.missing.push(name.into()),
                _ => break,
            }
        }
        problem
    }
}

pub(super) fn has_word(text: &str, word: &str) -> bool {
    text.split(|letter: char| !letter.is_alphabetic()).any(|own| own == word)
}

/// Where the statement starts that is only an expression in x or y.
fn bare_line(text: &str) -> Option<usize> {
    let mut at = 0;
    for line in text.split_inclusive(['\n', ';']) {
        let code = line.split('#').next().unwrap_or_default();
        let is_tuple = code.trim_start().starts_with(['(', '[', '{']) && code.contains(',');
        if code.contains(['x', 'y']) && !code.contains(['=', '<', '≤', '∈']) && !has_word(code, "in") && !is_tuple {
            return Some(at);
        }
        at += line.len();
    }
    None
}
