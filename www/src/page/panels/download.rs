//! Asks what a file is for, and says what stands in its way.

use crate::page::app::{self, App};
use crate::page::dom::{El, by_id, root};
use crate::page::transfer;
use playground_model::document::{Delivery, Edit, Editor, Obstacle, Wish};
use playground_model::jobs::{PartKind, Purpose, millimetres};
use playground_model::numbers::round_step;
use std::cell::RefCell;

/// In millimetres: a shape under the first is scaled up towards the second when it is made printable.
const TINY: f64 = 10.0;
const HANDY: f64 = 80.0;

const PURPOSES: [(Purpose, &str); 4] =
    [(Purpose::Cad, "cad"), (Purpose::Printer, "printer"), (Purpose::Cutter, "cutter"), (Purpose::Web, "web")];

thread_local! {
    /// What the dialog's buttons would do.
    static OBSTACLE: RefCell<Obstacle> = RefCell::default();
}

fn card(name: &str) -> El {
    root().first(&format!("[data-purpose={name}]"))
}

pub fn wish(app: &mut App, wish: Wish) {
    by_id("obstacle").show(false);
    app.editor.wish(wish);
    app.refresh();
}

pub fn connect() {
    by_id("download").on("click", |_| {
        by_id("obstacle").show(false);
        by_id("download-dialog").pop_up(true);
    });
    for (purpose, name) in PURPOSES {
        card(name)
            .on("click", move |_| app::with(|app| wish(app, Wish::new(app.editor.format_for(purpose), Some(purpose)))));
    }
    by_id("as-stl").on("click", |_| app::with(|app| wish(app, Wish::new("stl", Some(Purpose::Printer)))));
    by_id("all-formats").on("click", |_| {
        by_id("download-dialog").pop_up(false);
        by_id("files-fold").flag("open", true).0.scroll_into_view();
    });
    by_id("formats").on("click", |button| {
        app::with(|app| match button.inherited("data-format").as_deref() {
            Some("png") => app.stage.download_picture(&app.editor, app.theme()),
            Some(format) => wish(app, Wish::new(format, None)),
            None => {}
        });
    });
    by_id("export-options").on("change", |_| {
        app::change_view(|view| {
            view.export.units = by_id("units").input().value();
            view.export.max_degree = by_id("max-degree").number().map_or(25, |degree| degree.max(1.0) as usize);
            view.export.tolerance = by_id("export-tolerance").number();
        });
    });
    by_id("anyway").on("click", |_| app::with(|app| OBSTACLE.take().anyway.into_iter().for_each(|own| wish(app, own))));
    by_id("remedy").on("click", |_| {
        let Some((index, kind)) = OBSTACLE.take().remedy else { return };
        by_id("download-dialog").pop_up(false);
        app::with(|app| {
            app.editor.choose(index);
            let (size, unit) = (app.editor.sides().max_element(), millimetres(&app.editor.view().export.units));
            let is_tiny = app.editor.project().scale == 1.0 && size.is_normal() && size * unit < TINY;
            if is_tiny {
                app.edit(Edit::Scale(round_step(HANDY / unit / size)));
            }
            app.edit(Edit::Make(Some(kind)));
            app.draw();
            by_id("part-section").0.scroll_into_view();
            let scaled = if is_tiny { "It was too small to print, so it is scaled up. " } else { "" };
            app.toast.warn(&format!("{scaled}Check its dimensions and its size, and then download again."));
        });
    });
}

pub fn deliver(app: &mut App, delivery: Delivery) {
    match delivery {
        Delivery::File { name, file } => {
            transfer::download(&file.bytes, &name);
            by_id("download-dialog").pop_up(false);
            app.toast.confirm(&format!("Downloaded {name}, {}", file.remark));
        }
        Delivery::Obstacle(obstacle) => {
            by_id("obstacle-text").text(&obstacle.message);
            by_id("remedy").show(obstacle.remedy.is_some()).text(match obstacle.remedy {
                Some((_, PartKind::Tube)) => "Make it a tube",
                Some((_, PartKind::Extrusion)) => "Extrude it",
                _ => "Give it a thickness",
            });
            let is_open = obstacle.anyway.as_ref().is_some_and(|own| own.takes_open);
            by_id("anyway").show(obstacle.anyway.is_some()).text(if is_open {
                "Download it as it is"
            } else {
                "Download the last good shape"
            });
            by_id("download-dialog").pop_up(true);
            by_id("obstacle").show(true).0.scroll_into_view_with_bool(false);
            OBSTACLE.set(obstacle);
        }
    }
}

pub fn show(editor: &Editor) {
    by_id("writing").text(if editor.is_exporting() { "Writing the file…" } else { "" });
    if editor.is_moving() {
        return;
    }
    let export = &editor.view().export;
    by_id("units").set_value(&export.units);
    by_id("max-degree").set_number(Some(export.max_degree as f64));
    by_id("export-tolerance").set_number(export.tolerance);
    for button in by_id("formats").all("button") {
        let needs = editor.format_needs(&button.inherited("data-format").unwrap_or_default());
        button.enable(needs.is_none()).set("title", needs.unwrap_or_default());
    }
    let can_cut = editor.format_needs(editor.format_for(Purpose::Cutter)).is_none();
    card("cutter").enable(can_cut).first("small").text(if can_cut {
        "DXF of arcs and lines, at true size"
    } else {
        "Needs curves in a plane"
    });
    let is_flat = editor.format_for(Purpose::Web) == "svg";
    card("web").first("small").text(if is_flat {
        "SVG, for pages and drawing programs"
    } else {
        "GLB, for three.js, Blender and viewers"
    });
}
