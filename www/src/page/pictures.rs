//! The gallery's pictures. Each is drawn once the worker has made its shapes, while the gallery is open.

use super::dom::{El, by_id};
use crate::scene::{Scene, Shot};
use glam::DVec2;
use playground_model::document::{Editor, Preset, Task, Theme, presets};
use playground_model::drawing::{Dots, Drawing, Lines, Palette};
use playground_model::jobs::Answer;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

const PIXELS: [u32; 2] = [320, 240];
/// At this size, a net of more coordinates hides its shape.
const MOST_COORDINATES: usize = 80;

#[derive(Default)]
pub struct Pictures {
    theme: Option<Theme>,
    /// The next one last.
    waiting: Vec<Preset>,
    current: Option<(String, Editor)>,
    /// A canvas of its own, so that the stage is left alone.
    easel: Option<(HtmlCanvasElement, Scene)>,
}

impl Pictures {
    pub fn start(&mut self, theme: Theme) {
        if self.theme.replace(theme) != Some(theme) {
            (self.waiting, self.current) = (presets().into_iter().rev().collect(), None);
            by_id("gallery").set("aria-busy", "true");
        }
    }

    pub fn task(&mut self) -> Option<Task> {
        if self.theme.is_none() || !by_id("gallery").0.has_attribute("open") {
            return None;
        }
        loop {
            if let Some(task) = self.current.as_ref().and_then(|own| own.1.shaping_task()) {
                return Some(task);
            }
            if let Some((name, editor)) = self.current.take() {
                self.draw(editor, &by_id("gallery").first(&format!("[data-example={name}] canvas")));
            }
            let Some(preset) = self.waiting.pop() else {
                by_id("gallery").set("aria-busy", "false");
                return None;
            };
            self.current = Some((preset.name, Editor::introduce(preset.project)));
        }
    }

    pub fn accept(&mut self, task: Task, answer: Answer) {
        if let Some((_, editor)) = &mut self.current {
            editor.accept(task, answer);
        }
    }

    fn draw(&mut self, mut editor: Editor, onto: &El) -> Option<()> {
        let shape = editor.shape()?;
        let is_simple = shape.points().len() <= MOST_COORDINATES && shape.axes().iter().all(|axis| axis.pieces() == 1);
        editor.change_view(|view| view.shows_net &= is_simple);
        editor.fit();
        if self.easel.is_none() {
            let canvas = El::canvas(PIXELS);
            self.easel = Scene::new(&canvas).map(|scene| (canvas, scene));
        }
        let ((canvas, scene), palette, view) = (self.easel.as_mut()?, Palette::of(self.theme?), editor.view());
        scene.set_drawing(&Drawing::of(&editor.layers(), view, &palette, false));
        let mut camera = view.camera;
        camera.distance *= if editor.is_flat() { 0.95 } else { 0.78 };
        let projection = camera.projection(DVec2::from(PIXELS.map(f64::from)), editor.is_flat());
        scene.render(
            &Shot { projection, pixels: PIXELS, background: palette.background },
            &Lines::default(),
            &Dots::default(),
        );
        super::transfer::copy_canvas(canvas, onto.0.unchecked_ref()).map(drop)
    }
}
