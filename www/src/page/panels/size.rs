//! The real size of all that a file would hold. Typing one side scales the whole. It stands in two places.

use super::slider::{add_field, typed};
use crate::page::app;
use crate::page::dom::{El, root};
use playground_model::document::{Edit, Editor};
use playground_model::numbers::short;

const UNITS: [&str; 4] = ["mm", "cm", "m", "in"];

fn blocks() -> Vec<El> {
    root().all(".size")
}

pub fn connect() {
    for block in blocks() {
        let (id, row) = (block.0.id(), block.add("div"));
        row.add("span").text("Size");
        for (k, name) in ["x", "y", "z"].into_iter().enumerate() {
            let side = row.add("span");
            side.set("data-side", &k.to_string());
            add_field(&side, &format!("{id}-{k}"), &format!("Size along {name}"));
        }
        let menu = row.add("select");
        menu.set("id", &format!("{id}-units")).set("aria-label", "Units");
        UNITS.into_iter().for_each(|units| _ = menu.add("option").text(units));
        let note = block.add("p");
        note.set("class", "note").add("span");
        note.add("button").set("class", "link").text("Reset").on("click", |_| app::edit(Edit::Scale(1.0)));
        block.on("change", |field| {
            app::with(|app| match field.index("data-side") {
                Some(k) => {
                    typed(app, &field).into_iter().for_each(|size| app.edit(Edit::Scale(size / app.editor.sides()[k])))
                }
                None => app.change_view(|view| view.export.units = field.input().value()),
            });
        });
    }
}

pub fn show(editor: &Editor) {
    if editor.is_moving() {
        return;
    }
    let (scale, units) = (editor.project().scale, &editor.view().export.units);
    let sides = editor.sides() * scale;
    let note = if scale == 1.0 {
        format!("1 in the formula is 1 {units}. Type a size to scale it all.")
    } else {
        format!("1 in the formula is {} {units}. ", short(scale, 5))
    };
    for block in blocks() {
        for (k, side) in block.all("[data-side]").iter().enumerate() {
            side.show(sides[k] > 1e-9 * sides.max_element()).first("input").set_value(&short(sides[k], 4));
        }
        block.first("select").set_value(units);
        block.first(".note span").text(&note);
        block.first(".note button").show(scale != 1.0);
    }
}
