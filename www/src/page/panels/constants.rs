//! A slider for each name that the formula sets to a number.

use super::{add_slider, show_slider};
use crate::page::app;
use crate::page::dom::by_id;
use playground_model::document::{Edit, Editor};
use playground_model::numbers::{round_step, short};

const MOST_SLIDERS: usize = 12;

pub fn connect() {
    by_id("constants").on("input", |slider| {
        if let (Some(number), Some(value)) =
            (slider.inherited("data-constant").and_then(|number| number.parse().ok()), slider.number())
        {
            app::edit(Edit::Constant(number, value));
        }
    });
}

pub fn show(editor: &Editor) {
    let list = by_id("constants");
    let constants =
        editor.reading().map_or(&[][..], |reading| &reading.constants[..reading.constants.len().min(MOST_SLIDERS)]);
    if list.is_stale(&constants.iter().fold(editor.work().title.clone(), |key, constant| key + " " + &constant.name)) {
        list.clear();
        for (number, constant) in constants.iter().enumerate() {
            add_slider(&list, &format!("constant-{number}"), &constant.name).set("data-constant", &number.to_string());
        }
    }
    for (number, constant) in constants.iter().enumerate() {
        let (id, value) = (format!("constant-{number}"), constant.value);
        let slider = by_id(&id);
        // A value that did not come from the slider gets a range around it.
        if !slider.0.has_attribute("max") || slider.number() != Some(value) {
            let size = if value == 0.0 { 1.0 } else { value.abs() };
            // A whole number is often a count of lobes, which must stay whole.
            let step = if value.fract() == 0.0 && (3.0..100.0).contains(&size) { 1.0 } else { round_step(size / 10.0) };
            let [step, reach] =
                [step, (2.5 * size / step).ceil() * step].map(|own| short(own, 6).parse().unwrap_or(own));
            slider.set_range(if value > 0.0 { 0.0 } else { -reach }, reach, step);
        }
        show_slider(&id, value, &short(value, 4));
    }
}
