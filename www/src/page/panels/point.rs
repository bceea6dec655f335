//! The selected point's coordinates and weight, and how points drag.

use super::choices;
use crate::page::app;
use crate::page::dom::by_id;
use harmonet::Shape;
use playground_model::document::{Edit, Editor};

pub fn connect() {
    by_id("point").on("input", |field| {
        app::change_view(|view| view.selection = field.number().and_then(|number| (number as usize).checked_sub(1)))
    });
    for coordinate in 0..3 {
        by_id(&format!("coordinate-{coordinate}")).on("change", move |field| {
            app::with(|app| match (app.editor.selected_point().map(<[f64]>::to_vec), field.number()) {
                (Some(mut point), Some(value)) if coordinate < point.len() => {
                    point[coordinate] = value;
                    app.edit(Edit::Move(point));
                }
                _ => app.refresh(),
            });
        });
    }
    by_id("weight").on("change", |field| {
        app::with(|app| if let Some(weight) = field.number() { app.edit(Edit::Weight(weight)) } else { app.refresh() })
    });
    by_id("smooth").on("change", |switch| app::change_view(|view| view.keeps_smooth = switch.input().checked()));
    for (index, button) in choices("lock") {
        button.on("click", move |_| app::change_view(|view| view.lock = index.checked_sub(1)));
    }
}

/// Unfolds the fields, for a point that was clicked and not dragged.
pub fn reveal() {
    by_id("point-fold").flag("open", true).0.scroll_into_view_with_bool(false);
}

pub fn show(editor: &Editor, shape: &Shape) {
    let (view, point) = (editor.view(), editor.selected_point());
    let number = by_id("point");
    number.set("max", &(shape.points().len() / shape.dimension()).to_string());
    if !number.has_focus() {
        number.set_number(view.selection.map(|index| (index + 1) as f64));
    }
    for coordinate in 0..3 {
        let value = point.and_then(|point| point.get(coordinate).copied());
        by_id(&format!("coordinate-{coordinate}")).enable(value.is_some()).set_number(value);
    }
    by_id("weight")
        .enable(point.is_some())
        .set_number(view.selection.map(|index| shape.weights().map_or(1.0, |weights| weights[index])));
    by_id("smooth").input().set_checked(view.keeps_smooth);
    for (index, button) in choices("lock") {
        button.show(index <= shape.dimension()).press(view.lock == index.checked_sub(1));
    }
}
