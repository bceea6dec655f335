//! The switches for seeing the mathematics.

use super::plots;
use crate::page::app;
use crate::page::dom::{El, by_id};
use harmonet::Shape;
use playground_model::document::{Editor, Lens};

fn block(name: &str) -> El {
    by_id("lens-fold").first(&format!("[data-lens={name}]"))
}

pub fn connect() {
    for (lens, name) in Lens::ALL {
        let note = block(name).first(".note");
        note.set("id", &format!("note-{name}")).set("data-explanation", &note.0.text_content().unwrap_or_default());
        block(name).first("input").set("aria-describedby", &format!("note-{name}")).on("change", move |switch| {
            app::change_view(|view| {
                view.lenses.retain(|&other| other != lens);
                view.lenses.extend(switch.input().checked().then_some(lens));
            });
        });
    }
}

pub fn show(editor: &Editor, shape: &Shape) {
    let view = editor.view();
    for (lens, name) in Lens::ALL {
        let (block, needs, is_on) = (block(name), lens.needs(shape), view.shows(lens, shape));
        block.flag("data-on", is_on).first("input").enable(needs.is_none()).input().set_checked(is_on);
        let note = block.first(".note");
        note.text(needs.unwrap_or(&note.inherited("data-explanation").unwrap_or_default()));
    }
    if view.shows(Lens::Basis, shape) {
        plots::basis(&by_id("plot"), shape, view);
    }
    if view.shows(Lens::Matrix, shape) {
        plots::matrix(&by_id("matrix"), shape, view);
    }
}
