//! The page: it turns events into edits, and shows the document after each.

mod app;
mod courier;
mod dom;
mod keyboard;
mod labels;
mod panels;
mod pictures;
mod pointer;
mod stage;
mod storage;
mod toast;
mod transfer;

use app::App;

pub fn start() {
    let (keeper, editor, problem) = storage::Keeper::open();
    App::install(editor, keeper);
    panels::connect();
    toast::connect();
    stage::connect();
    pointer::connect();
    keyboard::connect();
    storage::connect();
    app::with(|app| problem.iter().for_each(|problem| app.toast.warn(problem)));
}
