//! The one place where the page's state lives, and the frame that brings the page up to date.

use super::courier::{Courier, Errand};
use super::dom::{Timer, matches_media, root, window};
use super::panels;
use super::pictures::Pictures;
use super::stage::Stage;
use super::storage::Keeper;
use super::toast::Toast;
use playground_model::document::{Camera, Edit, Editor, Theme, View};
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

/// Milliseconds without a change after which the shape is measured and the document saved.
const SETTLED: i32 = 250;

pub struct App {
    pub editor: Editor,
    pub stage: Stage,
    pub keeper: Keeper,
    pub courier: Courier,
    pub pictures: Pictures,
    pub toast: Toast,
    /// While the subdivision plays: when its last frame was.
    pub playing_since: Option<f64>,
    /// Whether more has changed than the camera and the pointer.
    is_stale: bool,
    is_frame_due: bool,
    is_settled: bool,
    /// Whether there is a job that the visitor waits for.
    is_busy: bool,
    /// The step of undo at which an offer to undo was made.
    offered_at: usize,
    frame: Closure<dyn Fn(f64)>,
    settling: Timer,
}

thread_local! {
    static APP: RefCell<Option<App>> = const { RefCell::new(None) };
}

/// An event that the page itself sets off while it is busy, such as a blur, is dropped.
pub fn with(action: impl FnOnce(&mut App)) {
    let mut action = Some(action);
    with_any(&mut |app| action.take().into_iter().for_each(|action| action(app)));
}

/// Not generic, which keeps the wasm small.
fn with_any(action: &mut dyn FnMut(&mut App)) {
    APP.with(|app| app.try_borrow_mut().ok().and_then(|mut app| app.as_mut().map(action)));
}

pub fn edit(edit: Edit) {
    with(|app| app.edit(edit));
}

pub fn change_view(change: impl FnOnce(&mut View)) {
    with(|app| app.change_view(change));
}

impl App {
    pub fn install(editor: Editor, keeper: Keeper) {
        APP.set(Some(Self {
            editor,
            courier: Courier::new(),
            stage: Stage::new(),
            keeper,
            pictures: Pictures::default(),
            toast: Toast::new(),
            playing_since: None,
            is_stale: true,
            is_frame_due: false,
            is_settled: false,
            is_busy: true,
            offered_at: 0,
            frame: Closure::new(|now| with(|app| app.run_frame(now))),
            settling: Timer::new(|| with(Self::settle)),
        }));
        with(Self::refresh);
    }

    pub fn edit(&mut self, edit: Edit) {
        if let Err(problem) = self.editor.apply(edit) {
            self.toast.warn(&problem.to_string());
        }
        self.refresh();
    }

    pub fn step(&mut self, is_redo: bool) {
        self.editor.step(is_redo);
        self.refresh();
    }

    pub fn end_gesture(&mut self) {
        let was_moving = self.editor.is_moving();
        self.editor.end_gesture();
        // What was drawn in a hurry is now drawn in full.
        if was_moving {
            self.refresh();
        }
    }

    pub fn change_view(&mut self, change: impl FnOnce(&mut View)) {
        self.editor.change_view(change);
        self.refresh();
    }

    pub fn fit(&mut self) {
        self.editor.fit();
        self.refresh();
    }

    pub fn move_camera(&mut self, change: impl FnOnce(&mut Camera)) {
        self.editor.change_view(|view| change(&mut view.camera));
        self.settling.restart(SETTLED);
        self.request_frame();
    }

    /// After the visitor has changed something.
    pub fn refresh(&mut self) {
        self.is_settled = false;
        self.show_anew();
    }

    /// Shows the document anew in the next frame, and sees to what it calls for.
    pub fn show_anew(&mut self) {
        if self.offered_at != self.editor.steps_taken() {
            self.toast.withdraw();
        }
        self.offered_at = self.editor.steps_taken();
        match self.editor.take_notice() {
            Some(notice) if notice.offers_undo => self.toast.offer(&notice.text, "Undo", |app| app.step(false)),
            Some(notice) => self.toast.warn(&notice.text),
            None => {}
        }
        if let Some(delivery) = self.editor.take_delivery() {
            panels::download::deliver(self, delivery);
        }
        self.is_stale = true;
        self.settling.restart(SETTLED);
        self.dispatch();
        self.request_frame();
    }

    /// Keeps the worker at the job that matters most.
    pub fn dispatch(&mut self) {
        let urgent = self.editor.task().map(Errand::Page);
        self.is_busy = urgent.is_some();
        if self.is_busy {
            root().flag("data-busy", true);
        }
        let wanted = urgent.or_else(|| self.pictures.task().map(Errand::Picture));
        let idle = wanted.is_none().then(|| self.editor.idle_task().map(Errand::Page)).flatten();
        // Under a moving slider a late shape is better than none.
        let may_finish = self.editor.is_moving() || (idle.is_some() && self.courier.running() == idle.as_ref());
        let is_measuring = matches!(self.courier.running(), Some(Errand::Page(task)) if task.is_idle());
        self.courier.attend(wanted.or(idle.filter(|_| self.is_settled)), may_finish && !(is_measuring && self.is_busy));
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

    fn run_frame(&mut self, now: f64) {
        self.is_frame_due = false;
        panels::subdivision::advance(self, now);
        self.draw();
    }

    pub fn draw(&mut self) {
        let (theme, is_stale) = (self.theme(), std::mem::take(&mut self.is_stale));
        if is_stale {
            root().set("data-theme", if theme == Theme::Dark { "dark" } else { "light" });
            self.stage.rebuild(&self.editor, theme, self.editor.is_moving() || self.playing_since.is_some());
        }
        self.stage.render(&self.editor, theme);
        if is_stale {
            panels::show(self);
            root().flag("data-busy", self.is_busy);
            // The panel waits a moment for the first shape, so that it does not jump.
            if !self.is_busy {
                root().set("data-state", "ready");
            }
        }
    }

    fn settle(&mut self) {
        root().set("data-state", "ready");
        if !self.editor.is_moving() {
            self.is_settled = true;
            self.dispatch();
            self.save();
        }
    }

    pub fn save(&mut self) {
        if let Some(warning) = self.keeper.save(&self.editor) {
            self.toast.offer(warning, "Save as a file", panels::files::save_scene);
        }
    }
}
