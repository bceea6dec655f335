//! Playing, pausing and scrubbing the subdivision.

use super::show_slider;
use crate::page::app::{self, App};
use crate::page::dom::{by_id, matches_media};
use playground_model::document::Edit;
use playground_model::numbers::short;

/// The sliders that set where the cut is.
const CUT_SLIDERS: [&str; 2] = ["cut", "slice"];

pub fn connect() {
    for id in CUT_SLIDERS {
        by_id(id).on("input", |slider| app::change_view(|view, _| view.cut = slider.number().unwrap_or(view.cut)));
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
    app.change_view(|view, _| (view.progress, view.selection) = (progress, None));
}

fn degree(app: &App) -> f64 {
    app.editor.shape().axes()[app.editor.view().axis].degree() as f64
}

fn play_or_pause(app: &mut App) {
    let (progress, was_playing) = (app.editor.view().progress, app.playing_since.is_some());
    let start = if progress >= 1.0 { 0.0 } else { progress };
    if matches_media("(prefers-reduced-motion: reduce)") {
        // No motion: the whole triangle at one press, and the halves at the next.
        return stop_at(app, if start < 0.8 { 0.8 } else { 1.0 });
    }
    stop_at(app, start);
    app.playing_since = (!was_playing).then_some(f64::NAN);
}

/// Moves on by the time since the last frame, if it is playing.
pub fn advance(app: &mut App, now: f64) {
    let Some(before) = app.playing_since else { return };
    let duration = (900.0 * degree(app)).clamp(3000.0, 8000.0);
    // After a stall, or in the first frame, it moves on by only a little.
    let progress = app.editor.view().progress + (now - before).min(100.0) / duration;
    app.playing_since = (progress < 1.0).then_some(now);
    app.change_view(|view, _| view.progress = progress);
}

pub fn show(app: &App) {
    let view = app.editor.view();
    for id in CUT_SLIDERS {
        show_slider(id, view.cut, &short(view.cut_parameter(app.editor.shape()), 3));
    }
    by_id("progress").set_number(Some(view.progress));
    by_id("play").text(if app.playing_since.is_some() { "Pause" } else { "Play" });
    by_id("rewind").enable(view.progress > 0.0);
    by_id("keep").show(view.progress >= 1.0);
}
