//! Mouse, pen and fingers on the canvas.

use super::app::{self, App};
use super::dom::{by_id, listen};
use super::storage::is_embedded;
use glam::{DVec2, DVec3};
use playground_model::document::{Edit, Editor};
use playground_model::drawing::pick;
use playground_model::jobs::in_space;
use std::cell::RefCell;
use std::rc::Rc;
use web_sys::{Event, MouseEvent, PointerEvent, WheelEvent};

/// How near a handle a press must be, in CSS pixels.
const MOUSE_REACH: f64 = 11.0;
const FINGER_REACH: f64 = 24.0;
/// A press that moves less than this is a click.
const SLOP: f64 = 3.0;
const FINGER_SLOP: f64 = 7.0;
const RADIANS_PER_PIXEL: f64 = 0.007;

#[derive(Clone, Copy, Default)]
enum Hold {
    #[default]
    Orbit,
    Pan,
    /// A control point, with where it was in the shape's coordinates.
    Point(DVec3),
}

#[derive(Default)]
struct Pointers {
    down: Vec<(i32, DVec2)>,
    hold: Hold,
    pressed_at: DVec2,
    pressed_on: Option<usize>,
    has_moved: bool,
}

fn place(app: &App, event: &MouseEvent) -> DVec2 {
    let bounds = app.stage.canvas.get_bounding_client_rect();
    // The typed getters would round to whole pixels.
    let [x, y] = ["clientX", "clientY"]
        .map(|name| js_sys::Reflect::get(event, &name.into()).ok().and_then(|value| value.as_f64()).unwrap_or(0.0));
    DVec2::new(x - bounds.left(), y - bounds.top())
}

/// Whether a finger must tap a point before it can drag it. In space the points cover the shape, and a swipe is meant
/// to turn it; in an embed a swipe may be meant for the page around it.
pub fn taps_first(editor: &Editor) -> bool {
    !editor.is_flat() || is_embedded()
}

fn handle_under(app: &App, event: &PointerEvent) -> Option<usize> {
    let reach = if event.pointer_type() == "mouse" { MOUSE_REACH } else { FINGER_REACH };
    let shape = app.editor.shape().filter(|_| !app.editor.work().is_hidden)?;
    pick(shape, app.editor.view(), &app.stage.projection(&app.editor), place(app, event), reach)
}

pub fn connect() {
    let (canvas, pointers) = (by_id("canvas"), Rc::new(RefCell::new(Pointers::default())));
    let on = |name: &str, handler: fn(&mut Pointers, &mut App, &PointerEvent)| {
        let pointers = pointers.clone();
        listen(&canvas.0, name, move |event: PointerEvent| {
            app::with(|app| handler(&mut pointers.borrow_mut(), app, &event))
        });
    };
    on("pointerdown", Pointers::press);
    on("pointermove", Pointers::shift);
    on("pointerup", Pointers::release);
    on("pointercancel", |pointers, app, event| {
        // The browser has taken the swipe for scrolling, so it was no tap.
        pointers.has_moved = true;
        pointers.release(app, event);
    });
    on("pointerleave", |_, app, _| hover(app, None));
    listen(&canvas.0, "contextmenu", |event: Event| event.prevent_default());
    listen(&canvas.0, "wheel", |event: WheelEvent| {
        if is_embedded() && !(event.ctrl_key() || event.meta_key()) {
            return;
        }
        event.prevent_default();
        let pixels = event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        // A pinch on a touchpad comes as a small wheel event with Control held.
        let rate = if event.ctrl_key() { 0.008 } else { 0.0012 };
        app::with(|app| zoom(app, (pixels * rate).clamp(-0.7, 0.7).exp(), Some(place(app, &event))));
    });
}

fn hover(app: &mut App, handle: Option<usize>) {
    if std::mem::replace(&mut app.stage.hovered, handle) != handle {
        by_id("canvas").set("style", if handle.is_some() { "cursor: grab" } else { "" });
        app.request_frame();
    }
}

/// Turns the view, or pans it where it is flat.
pub fn turn(app: &mut App, pixels: DVec2) {
    if app.editor.is_flat() {
        return pan(app, pixels);
    }
    app.move_camera(|camera| {
        camera.yaw -= pixels.x * RADIANS_PER_PIXEL;
        camera.pitch += pixels.y * RADIANS_PER_PIXEL;
    });
}

pub fn pan(app: &mut App, pixels: DVec2) {
    let projection = app.stage.projection(&app.editor);
    app.move_camera(|camera| camera.target -= projection.to_scene(pixels, camera.distance));
}

/// What is under `about` stays there.
pub fn zoom(app: &mut App, factor: f64, about: Option<DVec2>) {
    let projection = app.stage.projection(&app.editor);
    let from_middle = about.map_or(DVec2::ZERO, |about| about - projection.size / 2.0);
    app.move_camera(|camera| {
        camera.distance *= factor;
        camera.keep_in_range();
        camera.target += projection.to_scene(from_middle, projection.distance - camera.distance);
    });
}

/// Moves the selected point from a place, as far as shows as these pixels.
pub fn move_point(app: &mut App, from: DVec3, pixels: DVec2) {
    let (view, projection) = (app.editor.view(), app.stage.projection(&app.editor));
    let moved = projection.drag(view.frame.point_to_scene(&from.to_array()), pixels, view.lock);
    app.edit(Edit::Move((from + moved * view.frame.radius).to_array().to_vec()));
}

impl Pointers {
    fn press(&mut self, app: &mut App, event: &PointerEvent) {
        let _ = app.stage.canvas.set_pointer_capture(event.pointer_id());
        by_id("canvas").flag("data-keyboard", false);
        app.end_gesture();
        self.down.retain(|own| own.0 != event.pointer_id());
        self.down.push((event.pointer_id(), place(app, event)));
        (self.pressed_at, self.has_moved) = (place(app, event), self.down.len() > 1);
        self.pressed_on = handle_under(app, event);
        let is_free = event.pointer_type() != "touch" || !taps_first(&app.editor);
        self.hold = if self.down.len() > 1 || event.button() != 0 || event.shift_key() {
            Hold::Pan
        } else if let Some(index) =
            self.pressed_on.filter(|&index| is_free || app.editor.view().selection == Some(index))
        {
            app.change_view(|view| view.selection = Some(index));
            Hold::Point(in_space(app.editor.selected_point().unwrap_or_default()))
        } else {
            Hold::Orbit
        };
    }

    fn shift(&mut self, app: &mut App, event: &PointerEvent) {
        let now = place(app, event);
        let Some(own) = self.down.iter().position(|own| own.0 == event.pointer_id()) else {
            return hover(app, handle_under(app, event));
        };
        self.has_moved |=
            now.distance(self.pressed_at) > if event.pointer_type() == "touch" { FINGER_SLOP } else { SLOP };
        if !self.has_moved {
            return;
        }
        let before = std::mem::replace(&mut self.down[own].1, now);
        match (self.hold, self.down.iter().find(|other| other.0 != event.pointer_id())) {
            (_, Some(&(_, other))) => {
                pan(app, (now - before) / 2.0);
                zoom(app, before.distance(other).max(1.0) / now.distance(other).max(1.0), Some(now.midpoint(other)));
            }
            (Hold::Point(from), _) => move_point(app, from, now - self.pressed_at),
            (Hold::Pan, _) => pan(app, now - before),
            (Hold::Orbit, _) => turn(app, now - before),
        }
    }

    fn release(&mut self, app: &mut App, event: &PointerEvent) {
        self.down.retain(|own| own.0 != event.pointer_id());
        match self.hold {
            Hold::Orbit if !self.has_moved => app.change_view(|view| view.selection = self.pressed_on),
            Hold::Point(_) if !self.has_moved => super::panels::point::reveal(),
            _ => app.end_gesture(),
        }
    }
}
