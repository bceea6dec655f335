//! The formula box, what is wrong with it, and what came of it.

use super::notes;
use crate::page::app::{self, App};
use crate::page::dom::{Timer, by_id};
use harmonet::{Axis, Shape};
use playground_model::document::{Edit, Editor};
use playground_model::jobs::Problem;
use playground_model::numbers::{by, short};

/// A pause in typing this long, in milliseconds, ends a step of undo.
const PAUSE: i32 = 1200;
/// A surface in more patches than this is one of tiles.
const MOST_STRIPS: usize = 16;

pub fn connect() {
    let (field, mut pause) = (
        by_id("formula"),
        Timer::new(|| {
            app::with(|app| {
                if !app.editor.is_moving() {
                    app.end_gesture()
                }
            })
        }),
    );
    field.on("input", move |field| {
        app::edit(Edit::Type(field.input().value()));
        pause.restart(PAUSE);
    });
    field.on("scroll", |field| by_id("backdrop").0.set_scroll_top(field.0.scroll_top()));
    field.on("blur", |_| app::with(App::end_gesture));
    by_id("define").on("click", |_| app::edit(Edit::DefineMissing));
    by_id("revert").on("click", |_| app::edit(Edit::BackToFormula));
    by_id("options-fold").on("change", |_| {
        let [degrees, one_piece] = ["degrees", "one-piece"].map(|id| by_id(id).input().checked());
        app::edit(Edit::Options { degrees, one_piece, tolerance: by_id("tolerance").number() });
    });
}

pub fn show(editor: &Editor) {
    let (work, recipe) = (editor.work(), editor.work().shown_recipe());
    by_id("title").text(if work.title.is_empty() { "Your formula" } else { &work.title });
    by_id("about").text(&work.about);
    by_id("formula").set_value(&recipe.text);
    by_id("degrees").enable(!recipe.text.is_empty()).input().set_checked(recipe.degrees);
    by_id("one-piece").enable(!recipe.text.is_empty()).input().set_checked(recipe.one_piece);
    by_id("tolerance").enable(!recipe.text.is_empty()).set_number(recipe.tolerance);
    // An empty box is no mistake.
    let problem = editor.problem().filter(|_| !recipe.text.trim().is_empty());
    show_marks(editor, &recipe.text, problem);
    // Until the worker has answered, the words stay as they were, so that they do not flicker with each key.
    if !editor.is_describing() {
        show_problem(problem);
        editor.shape().into_iter().for_each(|shape| show_badge(editor, shape));
    }
    by_id("formula-section").flag("data-describing", editor.is_describing());
}

fn show_marks(editor: &Editor, text: &str, problem: Option<&Problem>) {
    let span = problem.and_then(|own| own.span.clone()).filter(|span| text.get(span.clone()).is_some()).unwrap_or(0..0);
    let all_notes = editor.current_reading().map_or(&[][..], |reading| &reading.notes);
    if by_id("backdrop").is_stale(&format!("{} {} {} {text}", span.start, span.end, all_notes.len())) {
        notes::mark(&by_id("before"), text, 0..span.start, all_notes);
        by_id("marked").text(&text[span.clone()]);
        notes::mark(&by_id("after"), text, span.end..text.len(), all_notes);
        // The space gives an empty last line its height.
        by_id("after").add("span").text(" ");
    }
    if editor.current_reading().is_some() || editor.reading().is_none() {
        notes::list(text, all_notes);
    }
}

fn show_problem(problem: Option<&Problem>) {
    by_id("formula").set("aria-invalid", if problem.is_some() { "true" } else { "false" });
    by_id("problem").text(&problem.map(Problem::to_string).unwrap_or_default());
    let missing = problem.map_or(&[][..], |own| &own.missing);
    let sliders = if missing.len() == 1 { "a slider" } else { "sliders" };
    by_id("define").show(!missing.is_empty()).text(&format!("Add {sliders} for {}", missing.join(", ")));
}

fn show_badge(editor: &Editor, shape: &Shape) {
    let (work, described) = (editor.work(), editor.described());
    let deviation = described.map_or(0.0, |own| own.deviation());
    let (kind, verdict) = match (work.draft.is_some(), work.net.is_some(), deviation > 0.0) {
        (true, ..) => ("stale", "Last good shape".into()),
        (_, true, _) => ("net", if work.recipe.text.is_empty() { "Free-form" } else { "Edited net" }.into()),
        (_, _, true) => ("approximate", format!("Approximate to {}", short(deviation, 2))),
        _ => ("exact", "Exact".into()),
    };
    by_id("verdict").set("data-kind", kind).text(&verdict);
    let (axes, points) = (shape.axes().iter(), shape.points().len() / shape.dimension());
    let pieces = if axes.clone().all(|axis| axis.pieces() == 1) {
        "1 piece".into()
    } else {
        format!("{} pieces", by(axes.clone().map(Axis::pieces)))
    };
    let hidden =
        if shape.dimension() > 3 { format!(" · 3 of {} coordinates shown", shape.dimension()) } else { String::new() };
    by_id("summary").text(&format!("order {} · {pieces} · {points} points{hidden}", by(axes.map(Axis::order))));
    if let Some(own) =
        described.filter(|own| !own.other_branches.is_empty() && shape.axes().len() > 1 && work.net.is_none())
    {
        by_id("summary").text(&format!("{} patches", own.other_branches.len() + 1));
    }
    by_id("revert").show(work.net.is_some() && !work.recipe.text.is_empty() && work.draft.is_none());
    by_id("gaps").text(&match described.filter(|own| own.has_gaps).map(|own| own.other_branches.len() + 1) {
        None => String::new(),
        Some(count) if count > MOST_STRIPS && shape.axes().len() > 1 => {
            "It is left out near where it has no value or is infinite, so its rim is ragged.".into()
        }
        Some(count) if count == 1 || shape.axes().len() > 1 => {
            "It is left out where it has no value or runs off to infinity.".into()
        }
        Some(count) => format!("{count} branches, between its poles, jumps and gaps. One shows its control points."),
    });
}
