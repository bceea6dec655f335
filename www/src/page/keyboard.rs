//! The keys: undo anywhere, and the rest on the canvas.

use super::app::{self, App};
use super::dom::{El, by_id, listen, window};
use super::pointer::{move_point, pan, turn, zoom};
use glam::{DVec2, DVec3};
use playground_model::document::Edit;
use playground_model::jobs::in_space;
use web_sys::KeyboardEvent;

const NUDGE_PIXELS: f64 = 2.0;
const TURN_PIXELS: f64 = 15.0;

/// The Latin letter that a key types. On a layout of another script, it is the letter at that place on a US keyboard.
fn letter(event: &KeyboardEvent) -> String {
    let key = event.key();
    match event.code().strip_prefix("Key") {
        Some(place) if !key.is_ascii() => place.to_ascii_lowercase(),
        _ if key.len() == 1 => key.to_ascii_lowercase(),
        _ => key,
    }
}

pub fn connect() {
    listen(&window(), "keydown", |event: KeyboardEvent| {
        let key = letter(&event);
        // A field keeps its own undo until it is confirmed; the formula box shares the document's.
        let is_in_field = El::target_of(&event).is_being_typed();
        if (event.ctrl_key() || event.meta_key()) && !event.alt_key() && !is_in_field && (key == "z" || key == "y") {
            event.prevent_default();
            app::with(|app| app.step(key == "y" || event.shift_key()));
        }
    });
    let canvas = by_id("canvas");
    listen(&canvas.0, "keydown", |event: KeyboardEvent| {
        app::with(|app| {
            if !(event.ctrl_key() || event.meta_key() || event.alt_key())
                && press(app, &letter(&event), event.shift_key())
            {
                event.prevent_default();
            }
        });
    });
    canvas.on("keyup", |canvas| {
        canvas.flag("data-keyboard", true);
        app::with(App::end_gesture);
    });
    canvas.on("blur", |_| app::with(App::end_gesture));
}

/// Says whether the key means anything here.
fn press(app: &mut App, key: &str, with_shift: bool) -> bool {
    let Some(counts) = app.editor.shape().map(harmonet::Shape::counts) else { return false };
    let count: usize = counts.iter().product();
    let leap = if with_shift { count / counts[0] } else { 1 };
    let mut select =
        |next: &dyn Fn(Option<usize>) -> Option<usize>| app.change_view(|view| view.selection = next(view.selection));
    match key {
        "PageDown" | "]" => select(&|now| Some(now.map_or(0, |now| (now + leap) % count))),
        "PageUp" | "[" => select(&|now| Some(now.map_or(count - 1, |now| (now + count - leap) % count))),
        "Home" => select(&|_| Some(0)),
        "End" => select(&|_| Some(count - 1)),
        "Escape" => select(&|_| None),
        "ArrowLeft" => arrow(app, DVec2::NEG_X, with_shift),
        "ArrowRight" => arrow(app, DVec2::X, with_shift),
        "ArrowUp" => arrow(app, DVec2::NEG_Y, with_shift),
        "ArrowDown" => arrow(app, DVec2::Y, with_shift),
        "+" | "=" => zoom(app, 1.0 / 1.15, None),
        "-" => zoom(app, 1.15, None),
        "f" => app.fit(),
        "x" | "y" | "z" => app.change_view(|view| view.lock = "xyz".find(key).filter(|&lock| view.lock != Some(lock))),
        _ => return false,
    }
    true
}

fn arrow(app: &mut App, direction: DVec2, with_shift: bool) {
    let pixels = NUDGE_PIXELS * if with_shift { 10.0 } else { 1.0 };
    let (view, projection) = (app.editor.view(), app.stage.projection(&app.editor));
    match (app.editor.selected_point().map(in_space), view.lock) {
        // Along one coordinate, up and right mean more, however the view is turned.
        (Some(point), Some(lock)) => {
            let step = projection.to_scene(DVec2::X * pixels, projection.distance).length() * view.frame.radius;
            app.edit(Edit::Move((point + DVec3::AXES[lock] * step * (direction.x - direction.y)).to_array().to_vec()));
        }
        (Some(point), None) => move_point(app, point, direction * pixels),
        (None, _) if with_shift => pan(app, direction * TURN_PIXELS),
        (None, _) => turn(app, direction * TURN_PIXELS),
    }
}
