//! The ranges that the formula's text leaves open.

use super::slider::{add_field, typed};
use crate::page::app;
use crate::page::dom::by_id;
use playground_model::document::{Edit, Editor};
use playground_model::numbers::angle;

pub fn connect() {
    by_id("ranges").on("change", |field| {
        app::with(|app| {
            let (Some(number), Some(side)) = (field.index("data-range"), field.index("data-side")) else { return };
            if let (Some(mut range), Some(value)) = (app.editor.ranges().into_iter().nth(number), typed(app, &field)) {
                range.ends[side] = value;
                app.edit(Edit::Range(number, range.ends));
            }
        });
    });
}

pub fn show(editor: &Editor) {
    let (list, ranges) = (by_id("ranges"), editor.ranges());
    if list.is_stale(&ranges.iter().fold(String::new(), |key, range| key + " " + &range.name)) {
        list.clear();
        for (number, range) in ranges.iter().enumerate() {
            let row = list.add("div");
            row.set("class", "range").set("data-range", &number.to_string()).add("var").text(&range.name);
            for (side, word) in ["from", "to"].into_iter().enumerate() {
                row.add("span").text(word);
                add_field(&row, &format!("range-{number}-{side}"), &format!("{} {word}", range.name))
                    .set("data-side", &side.to_string());
            }
        }
    }
    for (number, range) in ranges.iter().enumerate() {
        for (side, &end) in range.ends.iter().enumerate() {
            by_id(&format!("range-{number}-{side}")).set_value(&angle(end, 10));
        }
    }
}
