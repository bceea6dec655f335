//! Playing, pausing and scrubbing the subdivision, with its caption.

use super::slider::{self, Slid};
use crate::page::app::{self, App};
use crate::page::dom::{by_id, matches_media};
use harmonet::Shape;
use playground_model::document::Edit;
use playground_model::drawing::{Lesson, Palette, TRIANGLE_DONE, css};
use playground_model::numbers::short;

/// The sliders that set where the cut is.
const CUT_SLIDERS: [(&str, &str); 2] = [("cut", "Cut at"), ("slice", "Slice at")];
/// In milliseconds: for each level, so that its caption can be read, and the least and the most for all.
const PER_LEVEL: f64 = 2200.0;
const DURATION: [f64; 2] = [5000.0, 12_000.0];

pub fn connect() {
    for (id, label) in CUT_SLIDERS {
        let holder = by_id(&format!("{id}-holder"));
        slider::add(&holder, id, label, label).first("input").set_range(0.01, 0.99, 0.005);
        slider::on(&holder, |app, _, slid| {
            let Some([start, end]) = app.editor.shape().map(|shape| shape.axes()[app.editor.view().axis].range())
            else {
                return;
            };
            app.change_view(|view| {
                view.cut = if let Slid::Typed(at) = slid { (at - start) / (end - start) } else { slid.value() }
            });
        });
    }
    by_id("progress").on("input", |slider| app::with(|app| stop_at(app, slider.number().unwrap_or(0.0))));
    by_id("rewind").on("click", |_| app::with(|app| stop_at(app, 0.0)));
    by_id("play").on("click", |_| app::with(play_or_pause));
    for half in 0..2 {
        by_id(&format!("keep-{half}")).on("click", move |_| app::edit(Edit::Keep(half)));
    }
}

fn stop_at(app: &mut App, progress: f64) {
    app.playing_since = None;
    app.change_view(|view| (view.progress, view.selection) = (progress, None));
}

fn play_or_pause(app: &mut App) {
    let (progress, was_playing) = (app.editor.view().progress, app.playing_since.is_some());
    let start = if progress >= 1.0 { 0.0 } else { progress };
    if matches_media("(prefers-reduced-motion: reduce)") {
        // No motion: the whole triangle at one press, and the halves at the next.
        return stop_at(app, if start < TRIANGLE_DONE { TRIANGLE_DONE } else { 1.0 });
    }
    stop_at(app, start);
    app.playing_since = (!was_playing).then_some(f64::NAN);
}

/// Moves on by the time since the last frame, if it is playing.
pub fn advance(app: &mut App, now: f64) {
    let (Some(before), Some(shape)) = (app.playing_since, app.editor.shape()) else { return };
    let duration = (PER_LEVEL * shape.axes()[app.editor.view().axis].degree() as f64).clamp(DURATION[0], DURATION[1]);
    // After a stall, or in the first frame, it moves on by only a little.
    let elapsed = if before.is_nan() { 16.0 } else { (now - before).min(250.0) };
    let progress = app.editor.view().progress + elapsed / duration;
    app.playing_since = (progress < 1.0).then_some(now);
    app.change_view(|view| view.progress = progress);
}

pub fn show(app: &App, shape: &Shape) {
    let view = app.editor.view();
    for (id, _) in CUT_SLIDERS {
        slider::show(id, view.cut, &short(view.cut_parameter(shape), 3));
    }
    by_id("player").flag("data-started", view.progress > 0.0).show(!app.editor.work().is_hidden);
    by_id("progress").set_number(Some(view.progress));
    by_id("play").text(if app.playing_since.is_some() { "Pause" } else { "Play" });
    by_id("rewind").enable(view.progress > 0.0);
    by_id("keep").show(view.progress >= 1.0);
    let lesson = (view.progress > 0.0).then(|| Lesson::of(shape, view, &Palette::of(app.theme()))).flatten();
    let Lesson { caption, key } = lesson.unwrap_or(Lesson { caption: String::new(), key: Vec::new() });
    by_id("lesson").text(&caption);
    let list = by_id("key");
    if list.is_stale(&key.iter().fold(String::new(), |all, (colour, words)| all + &css(*colour) + words)) {
        list.clear();
        for (colour, words) in key {
            list.add("li").set("style", &format!("--swatch: {}", css(colour))).text(&words);
        }
    }
}
