//! A message over the scene, with at most one thing to do about it.

use super::app::{self, App};
use super::dom::{Timer, by_id};

/// In milliseconds: a moment, and long enough to read a warning twice.
const BRIEF: i32 = 5000;
const LONG: i32 = 20_000;

pub struct Toast {
    timer: Timer,
    action: Option<fn(&mut App)>,
}

pub fn connect() {
    by_id("toast-close").on("click", |_| _ = by_id("toast").show(false));
    by_id("toast-action").on("click", |_| {
        by_id("toast").show(false);
        app::with(|app| app.toast.action.take().into_iter().for_each(|action| action(app)));
    });
}

impl Toast {
    pub fn new() -> Self {
        Self { timer: Timer::new(|| _ = by_id("toast").show(false)), action: None }
    }

    /// Says that something has been done.
    pub fn confirm(&mut self, message: &str) {
        self.warn(message);
        self.timer.restart(BRIEF);
    }

    /// Says what went wrong.
    pub fn warn(&mut self, message: &str) {
        by_id("toast").show(true);
        by_id("toast-text").text(message);
        by_id("toast-action").show(false);
        self.action = None;
        self.timer.restart(LONG);
    }

    pub fn offer(&mut self, message: &str, label: &str, action: fn(&mut App)) {
        self.warn(message);
        by_id("toast-action").show(true).text(label);
        self.action = Some(action);
    }

    /// An offer holds only until the next step of the document.
    pub fn withdraw(&mut self) {
        if self.action.take().is_some() {
            by_id("toast").show(false);
        }
    }
}
