//! The controls. Each module connects its events once, and shows the document whenever that changes.

mod axes;
mod constants;
mod contacts;
pub mod download;
pub mod files;
mod folds;
mod formula;
mod gallery;
mod lenses;
mod measures;
mod notes;
mod part;
mod plots;
pub mod point;
mod ranges;
mod shapes;
mod sharing;
mod size;
mod slider;
pub mod subdivision;
mod toolbar;
mod typeset;

use super::app::{self, App};
use super::dom::{El, root};

pub fn connect() {
    for connect in [
        toolbar::connect,
        gallery::connect,
        shapes::connect,
        notes::connect,
        formula::connect,
        typeset::connect,
        ranges::connect,
        constants::connect,
        part::connect,
        size::connect,
        axes::connect,
        subdivision::connect,
        contacts::connect,
        point::connect,
        lenses::connect,
        download::connect,
        files::connect,
        sharing::connect,
        folds::connect,
    ] {
        connect();
    }
    // An answer from the worker must not overwrite a number that is half typed.
    root().on("input", |field| _ = field.flag("data-typing", field.matches("[type=number], [data-number]")));
    for event in ["change", "focusout"] {
        root().on(event, |field| {
            if field.is_being_typed() {
                field.flag("data-typing", false);
                app::with(App::refresh);
            }
        });
    }
    // Letting go of a slider ends its step of undo.
    root().on("change", |_| app::with(App::end_gesture));
    for event in ["pointerup", "pointercancel"] {
        root().on(event, |target| {
            if target.matches("[type=range]") {
                app::with(App::end_gesture);
            }
        });
    }
}

pub fn show(app: &App) {
    let editor = &app.editor;
    toolbar::show(app);
    for show in [
        shapes::show,
        formula::show,
        typeset::show,
        ranges::show,
        constants::show,
        size::show,
        measures::show,
        contacts::show,
        download::show,
        sharing::show,
        folds::show,
    ] {
        show(editor);
    }
    root().flag("data-blank", editor.shape().is_none());
    if let Some(shape) = editor.shape() {
        subdivision::show(app, shape);
        for show in [part::show, axes::show, point::show, lenses::show] {
            show(editor, shape);
        }
    }
}

/// The buttons of every group with this `data-choice`, each with its number in its group.
fn choices(name: &str) -> Vec<(usize, El)> {
    root()
        .all(&format!("[data-choice={name}]"))
        .iter()
        .flat_map(|group| group.all("button").into_iter().enumerate())
        .collect()
}
