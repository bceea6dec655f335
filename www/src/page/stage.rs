//! The canvas, and the labels that lie over it.

use super::app;
use super::dom::{El, by_id, listen, window};
use crate::scene::{Scene, Shot};
use glam::{DVec2, DVec3};
use harmonet::Shape;
use playground_model::document::{Editor, Lens, Projection, View};
use playground_model::drawing::floor::floor;
use playground_model::drawing::{Dots, Drawing, Lines, Palette, handles};
use playground_model::numbers::short;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, Event, HtmlCanvasElement, ResizeObserver};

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
        let mut stage = Self { canvas, scene: None, size: DVec2::ONE, hovered: None, shows_hint: true };
        stage.set_scene(Scene::new(&stage.canvas), NO_WEBGL);
        stage.measure();
        stage
    }

    fn set_scene(&mut self, scene: Option<Scene>, otherwise: &str) {
        by_id("curtain").text(if scene.is_some() { "" } else { otherwise }).show(scene.is_none());
        self.scene = scene;
    }

    pub fn can_draw(&self) -> bool {
        self.scene.is_some()
    }

    fn measure(&mut self) {
        let bounds = self.canvas.get_bounding_client_rect();
        self.size = DVec2::new(bounds.width(), bounds.height()).max(DVec2::ONE);
    }

    pub fn projection(&self, editor: &Editor) -> Projection {
        editor.view().camera.projection(self.size, editor.view().is_flat(editor.shape()))
    }

    pub fn rebuild(&mut self, editor: &Editor, palette: &Palette, is_hurried: bool) {
        let Some(scene) = &mut self.scene else { return };
        let drawing = Drawing::of(editor.shape(), editor.view(), palette, is_hurried);
        scene.set_drawing(&drawing);
        by_id("legend").show(drawing.curvature_range.is_some());
        for (id, sign) in [("legend-least", -1.0), ("legend-most", 1.0)] {
            by_id(id).text(&short(sign * drawing.curvature_range.unwrap_or(0.0), 2));
        }
    }

    fn shoot(&mut self, projection: Projection, ratio: f64, palette: &Palette, floor: &Lines, marks: &Dots) {
        let pixels = (projection.size * ratio).round().max(DVec2::ONE).to_array().map(|side| side as u32);
        if [self.canvas.width(), self.canvas.height()] != pixels {
            self.canvas.set_width(pixels[0]);
            self.canvas.set_height(pixels[1]);
        }
        if let Some(scene) = &mut self.scene {
            scene.render(&Shot { projection, pixels, background: palette.background }, floor, marks);
        }
    }

    pub fn render(&mut self, editor: &Editor, palette: &Palette) {
        let (shape, view, projection) = (editor.shape(), editor.view(), self.projection(editor));
        let level = if view.shows(Lens::Preimage, shape) { 0.0 } else { view.frame.floor - 0.01 };
        let floor = floor(view, &projection, (!view.is_flat(shape)).then_some(level), palette);
        let handle = |index: Option<usize>| handles(shape, view).nth(index?);
        let mut marks = Dots::default();
        if let Some(point) = handle(self.hovered) {
            marks.add(point, 7.5, palette.handle);
        }
        if let Some(point) = handle(view.selection) {
            marks.add(point, 9.5, palette.ink);
            marks.add(point, 5.5, palette.handle);
        }
        self.shoot(projection, window().device_pixel_ratio(), palette, &floor.lines, &marks);

        let on_screen = |point: Option<DVec3>| projection.to_screen(point?);
        for (k, tip) in floor.tips.into_iter().enumerate() {
            by_id(&format!("tip-{k}")).place(on_screen(tip));
        }
        by_id("grid").text(&format!("Grid {}", short(floor.step, 3)));
        let coordinates = editor
            .selected_point()
            .unwrap_or_default()
            .iter()
            .take(3)
            .map(|&x| short(if x.abs() < 1e-12 * view.frame.radius { 0.0 } else { x }, 4));
        by_id("marker").text(&coordinates.collect::<Vec<_>>().join(", ")).place(on_screen(handle(view.selection)));
        self.shows_hint &= view.selection.is_none();
        by_id("hint").place(
            (self.shows_hint && view.shows_net && view.progress == 0.0)
                .then(|| hinted(shape, view, &projection))
                .flatten(),
        );
    }

    /// Draws another shape, small, onto a canvas of its own. The stage must be rebuilt afterwards.
    pub fn picture(&mut self, shape: &Shape, palette: &Palette, onto: &El) {
        let mut view = View::default();
        view.introduce(shape);
        // At this size, all but the smallest nets hide their shape.
        view.shows_net = shape.points().len() <= 80 && shape.axes().iter().all(|axis| axis.pieces() == 1);
        view.fit(shape);
        view.camera.distance *= if view.shows_net { 0.95 } else { 1.0 };
        if let Some(scene) = &mut self.scene {
            scene.set_drawing(&Drawing::of(shape, &view, palette, false));
        }
        let projection = view.camera.projection(DVec2::new(320.0, 240.0), view.is_flat(shape));
        self.shoot(projection, 1.0, palette, &Lines::default(), &Dots::default());
        let target: &HtmlCanvasElement = onto.set("width", "320").set("height", "240").0.unchecked_ref();
        if let Ok(Some(context)) = target.get_context("2d") {
            let _ = context.unchecked_into::<CanvasRenderingContext2d>().draw_image_with_html_canvas_element(
                &self.canvas,
                0.0,
                0.0,
            );
        }
    }
}

/// The handle that the hint points at: high up and in front, where nothing hides it.
fn hinted(shape: &Shape, view: &View, projection: &Projection) -> Option<DVec2> {
    let is_clear = |place: &DVec2| {
        place.cmpgt(DVec2::new(70.0, 100.0)).all() && place.cmplt(projection.size - DVec2::new(70.0, 0.0)).all()
    };
    let towards = projection.up + 0.5 * projection.back + 0.1 * projection.right;
    let placed = handles(shape, view)
        .filter_map(|point| Some((point.dot(towards), projection.to_screen(point).filter(is_clear)?)));
    placed.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}
