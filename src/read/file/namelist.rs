//! The words of a Fortran namelist.

use crate::collect::Push;
use crate::cut::Cut;
use crate::read::text::{is_one_of, leading};

/// A name with its subscripts, a value, `=`, `,`, or a mark that opens or closes a group.
pub(super) struct Word {
    /// In upper case and with no blanks. A string is just its opening quote.
    pub text: String,
    /// Counts from 1.
    pub line: usize,
}

pub(super) fn words(text: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for (index, line) in text.split('\n').enumerate() {
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next().filter(|&first| !is_one_of(first, "!#")) {
            let length = match first {
                '=' | ',' | ';' => 1,
                '\'' | '"' => end_of(rest, first),
                '(' => end_of(rest, ')'),
                _ => {
                    let word = leading(rest, |next| !next.is_whitespace() && !is_one_of(next, "=,;(!#")).len();
                    // The slash that closes a group needs no blank before it, but one within a word is part of a path.
                    if word > 1 && rest.before(word).ends_with('/') { word - 1 } else { word }
                }
            };
            // Subscripts belong to the name before them.
            if first != '(' || words.is_empty() {
                words.push_one(Word { text: String::new(), line: index + 1 });
            }
            if let Some(word) = words.last_mut() {
                let kept = rest.before(if is_one_of(first, "'\"") { 1 } else { length });
                kept.chars()
                    .filter(|own| !own.is_whitespace())
                    .for_each(|own| word.text.push(own.to_ascii_uppercase()));
            }
            rest = rest.after(length).trim_start();
        }
    }
    words
}

/// Just past the sign that closes what the first byte opens, or else the end.
fn end_of(text: &str, close: char) -> usize {
    text.after(1).find(close).map_or(text.len(), |at| at + 2)
}
