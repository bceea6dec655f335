//! The canvas, and the labels that lie over it.

use super::app;
use super::dom::{El, by_id, listen, matches_media, window};
use super::labels::Labels;
use super::{pointer, transfer};
use crate::scene::{Scene, Shot};
use glam::DVec2;
use harmonet::Shape;
use playground_model::document::{Camera, Contacts, Editor, Layer, Lens, Projection, Theme, View};
use playground_model::drawing::floor::floor;
use playground_model::drawing::{Dots, Drawing, Palette, css, handles};
use playground_model::numbers::short;
use wasm_bindgen::prelude::*;
use web_sys::{Event, HtmlCanvasElement, ResizeObserver};

const NO_WEBGL: &str =
    "This browser has WebGL2 turned off or lacks it, so the shape cannot be drawn. Formulas and downloads still work.";
const CONTEXT_LOST: &str = "The graphics were reset. The picture will be back in a moment, and nothing is lost.";

pub struct Stage {
    pub canvas: HtmlCanvasElement,
    scene: Option<Scene>,
    /// In CSS pixels.
    size: DVec2,
    pub hovered: Option<usize>,
    /// Until the visitor has taken hold of a point.
    pub shows_hint: bool,
    labels: Labels,
    /// What the scene's buffers hold, and how they were last seen. Typing redraws nothing until the shape changes.
    built: Option<(Vec<Layer>, Contacts, View, Theme, bool)>,
    seen: Option<(Camera, DVec2, f64, [Option<usize>; 2])>,
}

pub fn connect() {
    let canvas = by_id("canvas");
    let resized = Closure::<dyn Fn()>::new(|| {
        app::with(|app| {
            app.stage.measure();
            // At once, or the canvas would show stretched for a frame.
            app.draw();
        });
    });
    if let Ok(observer) = ResizeObserver::new(resized.into_js_value().unchecked_ref()) {
        observer.observe(&canvas.0);
    }
    // The pixel ratio changes with the zoom and the screen.
    listen(&window(), "resize", |_: Event| app::with(app::App::request_frame));
    listen(&canvas.0, "webglcontextlost", |event: Event| {
        // This asks the browser to restore it.
        event.prevent_default();
        app::with(|app| app.stage.set_scene(None, CONTEXT_LOST));
    });
    canvas.on("webglcontextrestored", |_| {
        app::with(|app| {
            app.stage.set_scene(Scene::new(&app.stage.canvas), NO_WEBGL);
            app.refresh();
        });
    });
}

impl Stage {
    pub fn new() -> Self {
        let canvas: HtmlCanvasElement = by_id("canvas").0.unchecked_into();
        let mut stage = Self {
            canvas,
            scene: None,
            size: DVec2::ONE,
            hovered: None,
            shows_hint: true,
            labels: Labels::default(),
            built: None,
            seen: None,
        };
        stage.set_scene(Scene::new(&stage.canvas), NO_WEBGL);
        stage.measure();
        stage
    }

    fn set_scene(&mut self, scene: Option<Scene>, otherwise: &str) {
        by_id("curtain").text(if scene.is_some() { "" } else { otherwise }).show(scene.is_none());
        (self.scene, self.built) = (scene, None);
    }

    fn measure(&mut self) {
        let bounds = self.canvas.get_bounding_client_rect();
        self.size = DVec2::new(bounds.width(), bounds.height()).max(DVec2::ONE);
    }

    pub fn projection(&self, editor: &Editor) -> Projection {
        editor.view().camera.projection(self.size, editor.is_flat())
    }

    pub fn rebuild(&mut self, editor: &Editor, theme: Theme, is_hurried: bool) {
        let view = View { camera: Camera::default(), selection: None, folds: Vec::new(), ..editor.view().clone() };
        let layers = editor.layers();
        // Only what is meshed here can be drawn in a hurry.
        let is_hurried = is_hurried
            && (view.progress > 0.0 || !view.lenses.is_empty() || layers.iter().any(|own| !own.shapes.is_empty()));
        let built = Some((layers, editor.contacts(), view, theme, is_hurried));
        let (Some(scene), Some((layers, contacts, ..))) = (self.scene.as_mut().filter(|_| built != self.built), &built)
        else {
            return;
        };
        let palette = Palette::of(theme);
        let mut drawing = Drawing::of(layers, editor.view(), &palette, is_hurried);
        drawing.add_contacts(contacts, editor.view().frame, &palette);
        (self.built, self.seen) = (built, None);
        scene.set_drawing(&drawing);
        by_id("legend").show(drawing.curvature_range.is_some());
        for (id, sign) in [("legend-least", -1.0), ("legend-most", 1.0)] {
            by_id(id).text(&short(sign * drawing.curvature_range.unwrap_or(0.0), 2));
        }
    }

    pub fn render(&mut self, editor: &Editor, theme: Theme) {
        let (view, projection, ratio) = (editor.view(), self.projection(editor), window().device_pixel_ratio());
        let seen = Some((view.camera, self.size, ratio, [self.hovered, view.selection]));
        if std::mem::replace(&mut self.seen, seen) == seen && self.scene.is_some() {
            return;
        }
        let (palette, shape) = (Palette::of(theme), editor.shape().filter(|_| !editor.work().is_hidden));
        let level =
            if shape.is_some_and(|shape| view.shows(Lens::Preimage, shape)) { 0.0 } else { view.frame.floor - 0.01 };
        let floor = floor(view, &projection, (!editor.is_flat()).then_some(level), editor.extent(), &palette);
        let handle = |index: Option<usize>| handles(shape?, view).nth(index?);
        let mut marks = Dots::default();
        if let Some(point) = handle(self.hovered) {
            marks.add(point, 7.5, palette.handle);
        }
        if let Some(point) = handle(view.selection) {
            marks.add(point, 9.5, palette.ink);
            marks.add(point, 5.5, palette.handle);
        }
        let pixels = (projection.size * ratio).round().max(DVec2::ONE).to_array().map(|side| side as u32);
        if [self.canvas.width(), self.canvas.height()] != pixels {
            self.canvas.set_width(pixels[0]);
            self.canvas.set_height(pixels[1]);
        }
        if let Some(scene) = &mut self.scene {
            scene.render(&Shot { projection, pixels, background: palette.background }, &floor.lines, &marks);
        }

        self.labels.show(floor.labels);
        let coordinates = editor.selected_point().unwrap_or_default().iter().take(3);
        let coordinates: Vec<String> =
            coordinates.map(|&x| short(if x.abs() < 1e-12 * view.frame.radius { 0.0 } else { x }, 4)).collect();
        by_id("marker")
            .text(&coordinates.join(", "))
            .place(handle(view.selection).and_then(|point| projection.to_screen(point)));
        by_id("canvas").flag("data-holding", view.selection.is_some());
        self.shows_hint &= view.selection.is_none();
        let hinted = shape
            .filter(|_| self.shows_hint && view.shows_net && view.progress == 0.0)
            .and_then(|shape| hinted(shape, view, &projection));
        let taps = hinted.is_some() && matches_media("(pointer: coarse)") && pointer::taps_first(editor);
        by_id("hint").text(if taps { "Tap a point, then drag it" } else { "Drag any point" }).place(hinted);
    }

    /// The scene with the numbers of its axes.
    pub fn download_picture(&mut self, editor: &Editor, theme: Theme) {
        self.seen = None;
        self.render(editor, theme);
        let picture = El::canvas([1, 1]);
        if let Some(context) = transfer::copy_canvas(&self.canvas, &picture) {
            self.labels.paint(&context, window().device_pixel_ratio(), &css(Palette::of(theme).net));
            transfer::download_picture(&picture, editor.file_name("png"));
        }
    }
}

/// The handle that the hint points at: high up and in front, where nothing hides it.
fn hinted(shape: &Shape, view: &View, projection: &Projection) -> Option<DVec2> {
    let is_clear = |place: &DVec2| {
        place.cmpgt(DVec2::new(95.0, 100.0)).all() && place.cmplt(projection.size - DVec2::new(95.0, 0.0)).all()
    };
    let towards = projection.up + 0.5 * projection.back + 0.1 * projection.right;
    let placed = handles(shape, view)
        .filter_map(|point| Some((point.dot(towards), projection.to_screen(point).filter(is_clear)?)));
    placed.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}
