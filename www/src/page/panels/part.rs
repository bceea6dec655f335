//! The step from the shape to a part, and the part's dimensions in real units.

use super::{choices, slider};
use crate::page::app;
use crate::page::dom::by_id;
use harmonet::Shape;
use playground_model::document::{Edit, Editor, Role};
use playground_model::jobs::{Dimension, Face, PartKind};
use playground_model::numbers::{rounded, short};

const FACES: [Face; 3] = [Face::Both, Face::Front, Face::Back];

/// What one of the part's own units is on its slider.
fn scale(editor: &Editor, dimension: Dimension) -> f64 {
    if dimension.is_angle() { 1.0 } else { editor.project().scale }
}

pub fn connect() {
    for (index, button) in choices("part") {
        button.on("click", move |_| app::edit(Edit::Make(index.checked_sub(1).map(|own| PartKind::ALL[own].0))));
    }
    for (index, button) in choices("face") {
        button.on("click", move |_| app::edit(Edit::Face(FACES[index])));
    }
    for (index, button) in choices("about") {
        button.on("click", move |_| app::edit(Edit::AboutX(index == 0)));
    }
    slider::on(&by_id("dimensions"), |app, slider, slid| {
        if let Some(&dimension) = slider.index("data-dimension").and_then(|index| Dimension::ALL.get(index)) {
            app.edit(Edit::Dimension(dimension, slid.value() / scale(&app.editor, dimension)));
        }
    });
    by_id("way-out").on("click", |_| {
        app::with(|app| {
            if let Some((dimension, value)) = app.editor.way_out(app.editor.project().chosen) {
                app.edit(Edit::Dimension(dimension, value));
                app.end_gesture();
            }
        });
    });
}

pub fn show(editor: &Editor, shape: &Shape) {
    let (index, work, units) = (editor.project().chosen, editor.work(), &editor.view().export.units);
    let (kind, has_profile) = (editor.kind_of(index), editor.has_profile(index));
    by_id("part-section").show(work.role == Role::Own && PartKind::ALL.iter().any(|own| own.0.needs(shape).is_none()));
    for (place, button) in choices("part") {
        let own = place.checked_sub(1).map(|own| PartKind::ALL[own].0);
        button.press(own == kind).show(own.is_none_or(|own| own.needs(shape).is_none()));
    }
    by_id("part-details").show(kind.is_some());
    let Some(kind) = kind else { return };

    let (list, dimensions) = (by_id("dimensions"), kind.dimensions(has_profile));
    if list.is_stale(&format!("{} {} {has_profile} {units}", work.id, kind.name())) {
        list.clear();
        for &dimension in dimensions {
            let [id, label] = dimension.names();
            let row = slider::add(&list, id, label, label);
            row.set("data-dimension", &(dimension as usize).to_string());
            row.add("span").text(if dimension.is_angle() { "°" } else { units });
        }
    }
    for &dimension in dimensions {
        let (id, value) = (dimension.names()[0], rounded(work.part.get(dimension) * scale(editor, dimension), 6));
        if !editor.is_moving() || !by_id(id).0.has_attribute("max") {
            let [least, most, step] =
                dimension.slider(editor.own_size() * editor.project().scale).map(|own| rounded(own, 6));
            by_id(id).set_range(least.min((value / step).floor() * step), most.max(value), step);
        }
        slider::show(id, value, &short(value, 5));
    }
    by_id("face-row").show(kind == PartKind::Thickness);
    by_id("about-row").show(kind == PartKind::Revolution);
    choices("face").into_iter().for_each(|(place, button)| _ = button.press(FACES[place] == work.part.face));
    choices("about").into_iter().for_each(|(place, button)| _ = button.press((place == 0) == work.part.is_about_x));
    by_id("part-note").text(match kind {
        PartKind::Tube if has_profile => "The profile runs along this curve.",
        PartKind::Tube => "For another section than a circle, add a shape and use it as the profile.",
        PartKind::Extrusion if editor.project().works.len() == 1 => "For a hole, add a shape and use it as one.",
        PartKind::Offset if shape.axes().len() == 1 => {
            "Positive is outward. An extrusion or a revolution goes on from it."
        }
        PartKind::Revolution if !work.part.splits(shape).is_empty() => {
            "The axis cuts the curve in two, so one side is used."
        }
        PartKind::Revolution if work.part.shift != 0.0 => "The curve is moved off the axis before it is turned.",
        _ => "",
    });
    if editor.shaping_task().is_none() {
        by_id("part-problem").text(&editor.part_problem(index).map(ToString::to_string).unwrap_or_default());
        let way_out =
            editor.way_out(index).map(|(_, value)| format!("Use {} {units}", short(value * editor.project().scale, 5)));
        by_id("way-out").show(way_out.is_some()).text(&way_out.unwrap_or_default());
    }
}
