use crate::page::app::{self, App};
use crate::page::dom::{by_id, listen, window};
use playground_model::document::Theme;

pub fn connect() {
    by_id("undo").on("click", |_| app::with(|app| app.step(false)));
    by_id("redo").on("click", |_| app::with(|app| app.step(true)));
    by_id("fit").on("click", |_| app::with(App::fit));
    by_id("net").on("click", |_| app::change_view(|view| (view.shows_net, view.selection) = (!view.shows_net, None)));
    by_id("theme").on("click", |_| {
        app::with(|app| {
            let other = if app.theme() == Theme::Dark { Theme::Light } else { Theme::Dark };
            app.change_view(|view| view.theme = Some(other));
        });
    });
    if let Ok(Some(system_theme)) = window().match_media("(prefers-color-scheme: dark)") {
        listen(&system_theme, "change", |_: web_sys::Event| app::with(App::refresh));
    }
    for id in ["help", "what-net", "what-cut"] {
        by_id(id).on("click", |_| by_id("help-dialog").pop_up(true));
    }
}

pub fn show(app: &App) {
    let [can_undo, can_redo] = app.editor.can_step();
    by_id("undo").enable(can_undo);
    by_id("redo").enable(can_redo);
    by_id("net").press(app.editor.view().shows_net);
    by_id("theme").press(app.theme() == Theme::Dark);
}
