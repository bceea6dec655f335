//! Saving the scene as a file, and opening that or any other file that holds shapes.

use crate::page::app::{self, App};
use crate::page::dom::{by_id, listen, window};
use crate::page::transfer;
use playground_model::document::{Document, Edit, Opened, Project, Work, link, open_file};
use playground_model::jobs::Problem;
use web_sys::{DragEvent, File};

const MAX_FILE_BYTES: f64 = 50e6;

pub fn connect() {
    by_id("save").on("click", |_| app::with(save_scene));
    by_id("open").on("click", |_| by_id("file").html().click());
    by_id("file").on("change", |picker| {
        picker.input().files().and_then(|files| files.get(0)).into_iter().for_each(open);
        // So that the same file can be chosen again.
        picker.set_value("");
    });
    for name in ["dragover", "drop"] {
        listen(&window(), name, |event: DragEvent| {
            let Some(data) = event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0)) else {
                return;
            };
            event.prevent_default();
            data.files().and_then(|files| files.get(0)).filter(|_| event.type_() == "drop").into_iter().for_each(open);
        });
    }
}

/// The file holds what a link would.
pub fn save_scene(app: &mut App) {
    let name = app.editor.file_name("harmonet");
    transfer::download(link::encode(&app.editor.document()).as_bytes(), &name);
    app.toast.confirm(&format!("Saved {name}. It opens by dropping it on this page."));
}

pub fn load(app: &mut App, name: &str, document: Result<Document, Problem>) {
    app.playing_since = None;
    let loaded = document.and_then(|document| app.editor.load(document));
    app.refresh();
    loaded.unwrap_or_else(|problem| refuse(app, name, &problem));
}

fn refuse(app: &mut App, name: &str, problem: &Problem) {
    app.toast.warn(&format!("{name} could not be opened. {problem}"));
}

fn open(file: File) {
    let name = file.name();
    if file.size() > MAX_FILE_BYTES {
        return app::with(|app| {
            refuse(app, &name, &Problem::new("it is larger than the 50 MB that the playground opens"))
        });
    }
    transfer::read(&file, move |bytes| {
        let bytes = bytes.ok_or_else(|| Problem::new("the browser could not read it"));
        app::with(|app| match bytes.and_then(|bytes| open_file(&name, &bytes)) {
            Err(problem) => refuse(app, &name, &problem),
            Ok(Opened::Scene(document)) => load(app, &name, Ok(*document)),
            Ok(Opened::Shapes(works, notes)) => show(app, &name, works, &notes),
        });
    });
}

/// One shape is replaced, and several are joined.
fn show(app: &mut App, name: &str, works: Vec<Work>, notes: &[String]) {
    let edit =
        if app.editor.project().works.len() > 1 { Edit::Add(works) } else { Edit::Open(Project::holding(works)) };
    let applied = app.editor.apply(edit);
    app.refresh();
    match applied {
        Err(problem) => refuse(app, name, &problem),
        Ok(()) if notes.is_empty() => {}
        Ok(()) => app.toast.warn(&notes.join(" ")),
    }
}
