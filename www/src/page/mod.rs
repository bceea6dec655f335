//! The page: it turns events into edits, and shows the document after each.

mod app;
mod dom;
mod keyboard;
mod panels;
mod pointer;
mod stage;
mod storage;
mod transfer;

use app::App;

pub fn start() {
    let (keeper, editor, problem) = storage::Keeper::open();
    let Some(editor) = editor else { return };
    App::install(editor, keeper);
    panels::connect();
    stage::connect();
    pointer::connect();
    keyboard::connect();
    storage::connect();
    dom::root().set("data-state", "ready");
    app::with(|app| problem.iter().for_each(|problem| app.warn(problem)));
}
