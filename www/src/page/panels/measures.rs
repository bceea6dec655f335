//! Length, area and volume, which are worked out once things have come to rest.

use crate::page::app;
use crate::page::dom::by_id;
use harmonet::Shape;
use playground_model::document::Editor;
use playground_model::numbers::short;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

/// A larger net can take seconds, so it is measured only on request.
const MOST_POINTS: usize = 2000;

thread_local! {
    static MEASURED: RefCell<Weak<Shape>> = const { RefCell::new(Weak::new()) };
}

fn is_measured(editor: &Editor) -> bool {
    MEASURED.with_borrow(|measured| measured.as_ptr() == Rc::as_ptr(&editor.built().shape))
}

pub fn connect() {
    by_id("measure").on("click", |_| app::with(|app| settle(&app.editor, true)));
}

pub fn show(editor: &Editor) {
    if !is_measured(editor) {
        by_id("measures").text("");
    }
}

pub fn settle(editor: &Editor, is_asked: bool) {
    let shape = editor.shape();
    let waits = !is_asked && !is_measured(editor) && shape.points().len() / shape.dimension() > MOST_POINTS;
    by_id("measure").show(waits);
    if waits || is_measured(editor) {
        return;
    }
    MEASURED.set(Rc::downgrade(&editor.built().shape));
    // The lobes of a curve that crosses itself would cancel or count twice.
    let encloses = || {
        shape.axes().len() == 2
            || (shape.closes(0) == Ok(true)
                && shape.self_intersections().is_ok_and(|found| found == Default::default()))
    };
    let measures = [
        ("Length", shape.length().ok()),
        ("Area", encloses().then(|| shape.area().ok()).flatten()),
        ("Volume", shape.volume().ok()),
    ];
    let digits = if shape.axes().len() == 3 { 5 } else { 6 };
    by_id("measures").text(
        &measures
            .iter()
            .filter_map(|(name, value)| Some(format!("{name} {}", short((*value)?, digits))))
            .collect::<Vec<_>>()
            .join(" · "),
    );
}
