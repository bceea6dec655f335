//! The section plane, and the switch for where surfaces meet.

use super::{choices, download, slider};
use crate::page::app;
use crate::page::dom::by_id;
use playground_model::document::{Direction, Editor, MOST_TILT, MOST_TURN, Section, Tracing, Wish};
use playground_model::jobs::Purpose;
use playground_model::numbers::{rounded, short};

/// Each with the label of the slider.
const DIRECTIONS: [(Direction, &str); 4] =
    [(Direction::X, "At x"), (Direction::Y, "At y"), (Direction::Z, "At z"), (Direction::Tilted, "Offset")];
/// Enough for a small shape far from the origin, and short of the rounding in a tilted plane.
const LEVEL_DIGITS: usize = 10;
/// In steps of the slider: a level under this is zero but for rounding.
const ROUNDING: f64 = 1e-9;

pub fn connect() {
    by_id("section-switch")
        .on("change", |switch| app::change_view(|view| view.section.is_on = switch.input().checked()));
    by_id("meeting-switch")
        .on("change", |switch| app::change_view(|view| view.shows_meeting = switch.input().checked()));
    for (index, button) in choices("direction") {
        let direction = DIRECTIONS[index].0;
        button.on("click", move |_| {
            app::change_view(|view| {
                let point = view.section.point.filter(|_| direction == view.section.direction);
                view.section = Section { direction, point, ..view.section };
            });
        });
    }
    slider::add(&by_id("level-holder"), "level", "", "Place of the section plane");
    slider::on(&by_id("level-holder"), |app, _, slid| {
        let extent = app.editor.section_extent();
        app.change_view(|view| view.section.slide(slid.value(), extent));
    });
    for (id, label, name, most) in [
        ("tilt", "Tilt °", "Tilt of the plane about x, in degrees", MOST_TILT),
        ("turn", "Turn °", "Turn of the plane about z, in degrees", MOST_TURN),
    ] {
        slider::add(&by_id("angles"), id, label, name).set("data-angle", id).first("input").set_range(-most, most, 1.0);
    }
    slider::on(&by_id("angles"), |app, slider, slid| {
        app.change_view(|view| match slider.inherited("data-angle").as_deref() {
            Some("tilt") => view.section.tilt = slid.value(),
            _ => view.section.turn = slid.value(),
        });
    });
    for (id, format, purpose) in [("section-dxf", "dxf-arcs", Purpose::Cutter), ("section-svg", "svg", Purpose::Web)] {
        by_id(id).on("click", move |_| {
            app::with(|app| download::wish(app, Wish { is_of_section: true, ..Wish::new(format, Some(purpose)) }));
        });
    }
}

pub fn show(editor: &Editor) {
    for (tracing, name) in [(Tracing::Section, "section"), (Tracing::Meeting, "meeting")] {
        let (block, needs, is_on) = (by_id(name), editor.tracing_needs(tracing), editor.shows_tracing(tracing));
        block.flag("data-on", is_on).first("input").enable(needs.is_none()).input().set_checked(is_on);
        let note = block.first(".note");
        note.text(needs.unwrap_or(&note.inherited("data-explanation").unwrap_or_default()));
        let trace = editor.trace(tracing);
        let finding = block.first(".finding");
        // An earlier finding stays, faded and unspoken, so that the panel does not jump.
        finding.set("aria-busy", if editor.is_tracing(tracing) { "true" } else { "false" });
        finding.flag("data-refused", matches!(trace, Some(Err(_)))).text(&match trace {
            Some(Ok(trace)) => editor.finding(tracing, trace),
            Some(Err(problem)) => problem.to_string(),
            None if is_on => "Looking for the curves…".into(),
            None => String::new(),
        });
    }
    if editor.shows_tracing(Tracing::Section) {
        show_plane(editor);
    }
}

fn show_plane(editor: &Editor) {
    let (section, extent) = (&editor.view().section, editor.section_extent());
    for (index, button) in choices("direction") {
        let (direction, label) = DIRECTIONS[index];
        button.press(direction == section.direction);
        if direction == section.direction {
            by_id("level-holder").first("label").text(label);
        }
    }
    let ([least, most, step], level) = (section.slider(extent), section.plane(extent).level());
    let level = if level.abs() < ROUNDING * step { 0.0 } else { rounded(level, LEVEL_DIGITS) };
    by_id("level").set_range(least, most, step);
    slider::show("level", level, &short(level, LEVEL_DIGITS));
    by_id("angles").show(section.direction == Direction::Tilted);
    slider::show("tilt", section.tilt, &short(section.tilt, 6));
    slider::show("turn", section.turn, &short(section.turn, 6));
    let has_curves = editor.trace(Tracing::Section).is_none_or(|own| own.is_ok_and(|own| !own.curves.is_empty()));
    by_id("section-dxf").enable(has_curves);
    by_id("section-svg").enable(has_curves);
}
