//! Numbers as Fortran and spreadsheets write them.

use crate::cut::Cut;
use crate::error::{Error, error};

/// Of a word that a message quotes.
const QUOTED_LETTERS: usize = 40;

/// A finite number. Its exponent may have a `D` or a `Q`, or no letter as in `0.25-100`, and its point may be a comma.
pub(super) fn number(word: &str) -> Option<f64> {
    let (mut plain, mut is_in_fraction) = (String::new(), false);
    for letter in word.chars() {
        let letter = match letter {
            'd' | 'D' | 'q' | 'Q' | 'E' => 'e',
            '−' => '-',
            ',' => '.',
            other => other,
        };
        if is_in_fraction && matches!(letter, '+' | '-') {
            plain.push('e');
        }
        is_in_fraction = letter == '.' || (is_in_fraction && letter.is_ascii_digit());
        plain.push(letter);
    }
    crate::decimal::parse(&plain).filter(|value| value.is_finite())
}

/// A `format` error about a word of a line, which counts from 1.
#[cold]
#[inline(never)]
pub(super) fn misfit(line: usize, word: &str, why: &str) -> Error {
    let quoted = word.before(word.chars().take(QUOTED_LETTERS).map(char::len_utf8).sum());
    error!(Format, "line {line}: {quoted} {why}")
}
