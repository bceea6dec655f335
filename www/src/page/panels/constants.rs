//! A slider for each name that the formula sets to a number.

use super::slider;
use crate::page::dom::by_id;
use playground_model::document::{Edit, Editor};
use playground_model::jobs::Constant;
use playground_model::numbers::{round_step, rounded, short};

const MOST_SLIDERS: usize = 12;

pub fn connect() {
    slider::on(&by_id("constants"), |app, slider, slid| {
        slider.index("data-constant").into_iter().for_each(|number| app.edit(Edit::Constant(number, slid.value())));
    });
}

pub fn with_sliders(editor: &Editor) -> &[Constant] {
    editor.reading().map_or(&[], |reading| &reading.constants[..reading.constants.len().min(MOST_SLIDERS)])
}

pub fn show(editor: &Editor) {
    let (list, constants) = (by_id("constants"), with_sliders(editor));
    let key = format!("{} {}", editor.work().id, editor.work().title);
    if list.is_stale(&constants.iter().fold(key, |key, constant| key + " " + &constant.name + &constant.meaning)) {
        list.clear();
        for (number, Constant { name, meaning, .. }) in constants.iter().enumerate() {
            let row = slider::add(&list, &format!("constant-{number}"), name, name);
            row.set("data-constant", &number.to_string());
            if !meaning.is_empty() {
                row.add("span").set("class", "meaning").set("id", &format!("meaning-{number}")).text(meaning);
                row.first("input").set("aria-describedby", &format!("meaning-{number}"));
            }
        }
    }
    for (number, constant) in constants.iter().enumerate() {
        let (id, value) = (format!("constant-{number}"), constant.value);
        let knob = by_id(&id);
        // A value that did not come from the slider gets a range around it.
        if !knob.0.has_attribute("max") || (knob.number() != Some(value) && !editor.is_moving()) {
            let size = if value == 0.0 { 1.0 } else { value.abs() };
            // A whole number is often a count of lobes, which must stay whole.
            let step = if value.fract() == 0.0 && (3.0..100.0).contains(&size) { 1.0 } else { round_step(size / 10.0) };
            // The knob can stand only on a step.
            let is_on = |step: &f64| rounded(value / step, 9).fract() == 0.0;
            let step =
                [1.0, 2.0, 10.0, 100.0].map(|finer| rounded(step / finer, 3)).into_iter().find(is_on).unwrap_or(step);
            let reach = rounded((2.5 * size / step).ceil() * step, 6);
            // 1 is what a new name gets, of which nothing says that it is positive.
            knob.set_range(if value > 0.0 && value != 1.0 { 0.0 } else { -reach }, reach, step);
        }
        slider::show(&id, value, &short(value, 6));
    }
}
