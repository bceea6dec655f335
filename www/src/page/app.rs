//! The one place where the page's state lives, and the frame that brings the page up to date.

use super::dom::{Timer, by_id, matches_media, root, window};
use super::panels;
use super::stage::Stage;
use super::storage::Keeper;
use harmonet::Shape;
use playground_model::document::{Camera, Edit, Editor, Theme, View};
use playground_model::drawing::Palette;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

/// Milliseconds without a change after which the shape is measured and the document saved.
const SETTLED: i32 = 250;

pub struct App {
    pub editor: Editor,
    pub stage: Stage,
    pub keeper: Keeper,
    /// While the subdivision plays: when its last frame was.
    pub playing_since: Option<f64>,
    /// Whether more has changed than the camera and the pointer.
    is_stale: bool,
    is_frame_due: bool,
    frame: Closure<dyn Fn(f64)>,
    settling: Timer,
    toast: Timer,
}

thread_local! {
    static APP: RefCell<Option<App>> = const { RefCell::new(None) };
}

/// An event that the page itself sets off while it is busy, such as a blur, is dropped.
pub fn with(action: impl FnOnce(&mut App)) {
    APP.with(|app| app.try_borrow_mut().ok().and_then(|mut app| app.as_mut().map(action)));
}

pub fn edit(edit: Edit) {
    with(|app| app.edit(edit));
}

pub fn change_view(change: impl FnOnce(&mut View, &Shape)) {
    with(|app| app.change_view(change));
}

impl App {
    pub fn install(editor: Editor, keeper: Keeper) {
        APP.set(Some(Self {
            editor,
            stage: Stage::new(),
            keeper,
            playing_since: None,
            is_stale: true,
            is_frame_due: false,
            frame: Closure::new(|now| with(|app| app.run_frame(now))),
            settling: Timer::new(|| with(Self::settle)),
            toast: Timer::new(|| _ = by_id("toast").show(false)),
        }));
        with(Self::refresh);
    }

    pub fn edit(&mut self, edit: Edit) {
        if let Err(problem) = self.editor.apply(edit) {
            self.warn(&problem.to_string());
        }
        self.refresh();
    }

    pub fn step(&mut self, is_redo: bool) {
        if let Err(problem) = self.editor.step(is_redo) {
            self.warn(&problem.to_string());
        }
        self.refresh();
    }

    pub fn end_gesture(&mut self) {
        // What was drawn in a hurry is now drawn in full.
        if self.editor.is_moving() {
            self.refresh();
        }
        self.editor.end_gesture();
    }

    pub fn change_view(&mut self, change: impl FnOnce(&mut View, &Shape)) {
        self.editor.change_view(change);
        self.refresh();
    }

    pub fn move_camera(&mut self, change: impl FnOnce(&mut Camera)) {
        self.editor.change_view(|view, _| change(&mut view.camera));
        self.settling.restart(SETTLED);
        self.request_frame();
    }

    /// Shows the document anew, in the next frame.
    pub fn refresh(&mut self) {
        self.is_stale = true;
        self.settling.restart(SETTLED);
        self.request_frame();
    }

    /// No frame is drawn unless this is called.
    pub fn request_frame(&mut self) {
        if !std::mem::replace(&mut self.is_frame_due, true) {
            let _ = window().request_animation_frame(self.frame.as_ref().unchecked_ref());
        }
    }

    pub fn theme(&self) -> Theme {
        self.editor
            .view()
            .theme
            .unwrap_or_else(|| if matches_media("(prefers-color-scheme: dark)") { Theme::Dark } else { Theme::Light })
    }

    /// Says that something has been done, for a moment.
    pub fn confirm(&mut self, message: &str) {
        self.say(message, 4000);
    }

    /// Says what went wrong, for long enough to read it twice.
    pub fn warn(&mut self, message: &str) {
        self.say(message, 20_000);
    }

    fn say(&mut self, message: &str, milliseconds: i32) {
        by_id("toast").show(true);
        by_id("toast-text").text(message);
        self.toast.restart(milliseconds);
    }

    fn run_frame(&mut self, now: f64) {
        self.is_frame_due = false;
        panels::subdivision::advance(self, now);
        self.draw();
    }

    pub fn draw(&mut self) {
        let (theme, is_stale) = (self.theme(), std::mem::take(&mut self.is_stale));
        let palette = Palette::of(theme);
        if is_stale {
            root().set("data-theme", if theme == Theme::Dark { "dark" } else { "light" });
            self.stage.rebuild(&self.editor, &palette, self.editor.is_moving() || self.playing_since.is_some());
        }
        self.stage.render(&self.editor, &palette);
        if is_stale {
            panels::show(self);
        }
    }

    fn settle(&mut self) {
        if self.editor.is_moving() {
            return;
        }
        panels::measures::settle(&self.editor, false);
        self.save();
    }

    pub fn save(&mut self) {
        if let Some(warning) = self.keeper.save(&self.editor.document()) {
            self.warn(warning);
        }
    }
}
