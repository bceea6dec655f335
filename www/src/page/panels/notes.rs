//! What the reader left unused or assumed: marked in the formula box, and listed under it.

use crate::page::dom::{El, by_id};
use playground_model::document::{marks, remarks};
use playground_model::jobs::Note;
use std::ops::Range;

fn class(is_assumed: bool) -> &'static str {
    if is_assumed { "assumed" } else { "unused" }
}

pub fn connect() {
    by_id("notes").on("click", |target| {
        let number = |name: &str| target.inherited(name).and_then(|number| number.parse().ok());
        let (Some(start), Some(end), Some(byte)) = (number("data-start"), number("data-end"), number("data-byte"))
        else {
            return;
        };
        let field = by_id("formula");
        let _ = field.html().focus();
        let _ = field.input().set_selection_range(start, end);
        // A selection made by a script does not scroll into view.
        if let Some(mark) = by_id("backdrop").all(&format!("[data-byte='{byte}']")).first() {
            field.0.set_scroll_top(mark.html().offset_top() - field.0.client_height() / 3);
        }
    });
}

/// Fills an element behind the formula box with a part of its text.
pub fn mark(element: &El, text: &str, part: Range<usize>, notes: &[Note]) {
    element.clear();
    for (span, mark) in marks(part, notes) {
        let piece = element.add("span");
        piece.text(text.get(span.clone()).unwrap_or_default());
        if let Some(is_assumed) = mark {
            piece.set("data-note", class(is_assumed)).set("data-byte", &span.start.to_string());
        }
    }
}

pub fn list(text: &str, notes: &[Note]) {
    let list = by_id("notes");
    if !list.show(!notes.is_empty()).is_stale(&notes.iter().fold(text.to_string(), |key, note| key + &note.message)) {
        return;
    }
    list.clear();
    for remark in remarks(text, notes) {
        let (note, button) = (&notes[remark.first], list.add("li").add("button"));
        if let Some(bytes) = &note.span {
            let units = |place: usize| text.get(..place).unwrap_or(text).encode_utf16().count().to_string();
            button.set("data-start", &units(bytes.start)).set("data-end", &units(bytes.end));
            button.set("data-byte", &bytes.start.to_string());
        }
        button.add("strong").set("class", class(note.is_assumed)).text(if note.is_assumed {
            "Assumed "
        } else {
            "Not used "
        });
        button
            .add("code")
            .set("data-note", class(note.is_assumed))
            .text(&remark.excerpt)
            .show(!remark.excerpt.is_empty());
        let others = if remark.others > 0 { format!(" and {} more", remark.others) } else { String::new() };
        button.add("span").text(&format!("{others} – {}", note.message));
    }
}
