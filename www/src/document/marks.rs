//! The reader's notes as the page shows them: marks under the text, and a short list.

use crate::jobs::Note;
use std::ops::Range;

/// Longer text is cut in the list. The mark shows all of it.
const EXCERPT_LENGTH: usize = 32;

/// Cuts a part of the text where notes start and end. Each piece says whether it is assumed, if it has a note.
/// An assumption shows over what is unused.
pub fn marks(part: Range<usize>, notes: &[Note]) -> Vec<(Range<usize>, Option<bool>)> {
    let spans = || notes.iter().filter_map(|note| Some((note.span.clone()?, note.is_assumed)));
    let inner = spans().flat_map(|(span, _)| [span.start, span.end]).filter(|cut| part.contains(cut));
    let mut cuts: Vec<usize> = inner.chain([part.start, part.end]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let mark = |at: usize| spans().filter(|(span, _)| span.contains(&at)).map(|(_, is_assumed)| is_assumed).max();
    cuts.windows(2).map(|pair| (pair[0]..pair[1], mark(pair[0]))).collect()
}

/// One line of the list, for all the notes that say the same.
pub struct Remark {
    /// The place of the first among the notes.
    pub first: usize,
    pub excerpt: String,
    pub others: usize,
}

/// Assumptions come first, since they may change the shape.
pub fn remarks(text: &str, notes: &[Note]) -> Vec<Remark> {
    let mut remarks: Vec<Remark> = Vec::new();
    for (place, note) in notes.iter().enumerate() {
        match remarks.iter_mut().find(|remark| notes[remark.first].message == note.message) {
            Some(remark) => remark.others += 1,
            None => {
                let marked = note.span.clone().and_then(|span| text.get(span)).unwrap_or_default();
                let mut excerpt: String = marked.chars().take(EXCERPT_LENGTH).collect();
                if excerpt.len() < marked.len() {
                    excerpt.push('…');
                }
                remarks.push(Remark { first: place, excerpt, others: 0 });
            }
        }
    }
    remarks.sort_by_key(|remark| !notes[remark.first].is_assumed);
    remarks
}
