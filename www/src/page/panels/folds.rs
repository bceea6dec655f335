//! Which panels are open, which is part of the view.

use crate::page::app;
use crate::page::dom::{El, by_id};
use crate::page::storage::is_embedded;
use playground_model::document::Editor;

/// The fold for sharing is open whenever a link gets its title, and means nothing to whoever follows that.
const NAMES: [&str; 5] = ["contacts", "point", "lens", "options", "files"];

fn fold(name: &str) -> El {
    by_id(&format!("{name}-fold"))
}

pub fn connect() {
    for name in NAMES.into_iter().filter(|_| !is_embedded()) {
        fold(name).on("toggle", |_| {
            let open: Vec<String> =
                NAMES.into_iter().filter(|name| fold(name).matches("[open]")).map(String::from).collect();
            app::change_view(|view| view.folds = open);
        });
    }
}

pub fn show(editor: &Editor) {
    let open = &editor.view().folds;
    // A fold says that it was opened only a moment later, and must not be shut in between.
    if by_id("panel").is_stale(&open.join(" ")) {
        for name in NAMES {
            fold(name).flag(
                "open",
                open.iter().any(|own| own == name) || (matches!(name, "contacts" | "lens") && is_embedded()),
            );
        }
    }
}
