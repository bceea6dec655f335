//! A slider with a field beside it, into which its value can be typed.

use crate::page::app::{self, App};
use crate::page::dom::{El, by_id};

#[derive(Clone, Copy)]
pub enum Slid {
    /// In the slider's own steps.
    Moved(f64),
    /// As the field shows it.
    Typed(f64),
}

impl Slid {
    pub fn value(self) -> f64 {
        let (Self::Moved(value) | Self::Typed(value)) = self;
        value
    }
}

/// Returns its row. `name` is what a screen reader calls it.
pub fn add(parent: &El, id: &str, label: &str, name: &str) -> El {
    let row = parent.add("div");
    row.set("class", "slider").add("label").set("for", id).text(label);
    row.add("input").set("id", id).set("type", "range").set("aria-label", name);
    add_field(&row, &format!("{id}-value"), &format!("Value of {name}"));
    row
}

/// A field that takes fractions and π too.
pub fn add_field(parent: &El, id: &str, name: &str) -> El {
    let field = parent.add("input");
    field.set("id", id).set("type", "text").flag("data-number", true).set("aria-label", name);
    field.set("autocomplete", "off").set("autocapitalize", "off").set("spellcheck", "false");
    field
}

/// The number in a field, or else a word to the visitor.
pub fn typed(app: &mut App, field: &El) -> Option<f64> {
    if field.number().is_none() {
        app.toast.warn("Type a number, such as 2.5, 1/3 or 2pi.");
    }
    field.number()
}

/// Listens to all the sliders within an element. The handler gets the slider or its field.
pub fn on(parent: &El, handler: fn(&mut App, &El, Slid)) {
    parent.on("input", move |slider| {
        if let Some(value) = slider.number().filter(|_| slider.matches(".slider [type=range]")) {
            app::with(|app| handler(app, &slider, Slid::Moved(value)));
        }
    });
    parent.on("change", move |field| {
        if field.matches(".slider [data-number]") {
            app::with(|app| typed(app, &field).into_iter().for_each(|value| handler(app, &field, Slid::Typed(value))));
        }
    });
}

/// Moves a slider, and says its value beside it and to a screen reader.
pub fn show(id: &str, value: f64, said: &str) {
    by_id(id).set("aria-valuetext", said).set_number(Some(value));
    by_id(&format!("{id}-value")).set_value(said);
}
