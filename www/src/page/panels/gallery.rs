//! The examples. Their pictures are drawn by the scene itself when the gallery opens.

use crate::page::app::{self, App};
use crate::page::dom::by_id;
use playground_model::document::{Edit, presets};
use playground_model::drawing::Palette;
use wasm_bindgen::JsCast;
use web_sys::HtmlDialogElement;

fn dialog() -> HtmlDialogElement {
    by_id("gallery").0.unchecked_into()
}

pub fn connect() {
    for preset in presets() {
        let card = by_id(&format!("group-{}", preset.group)).add("button");
        card.set("data-example", &preset.name).add("canvas").set("aria-hidden", "true");
        card.add("span").text(&preset.work.title);
    }
    by_id("examples").on("click", |_| {
        app::with(draw_pictures);
        let _ = dialog().show_modal();
    });
    by_id("gallery").on("click", |target| {
        let name = target.inherited("data-example");
        if let Some(preset) = presets().into_iter().find(|preset| Some(&preset.name) == name.as_ref()) {
            dialog().close();
            app::with(|app| app.playing_since = None);
            app::edit(Edit::Open(preset.work));
        }
    });
}

fn draw_pictures(app: &mut App) {
    if !app.stage.can_draw() || !by_id("gallery").is_stale(&format!("{:?}", app.theme())) {
        return;
    }
    let palette = Palette::of(app.theme());
    for preset in presets() {
        if let Ok(built) = preset.work.build(None) {
            app.stage.picture(
                &built.shape,
                &palette,
                &by_id("gallery").first(&format!("[data-example={}] canvas", preset.name)),
            );
        }
    }
    app.refresh();
}
