//! Takes jobs to the worker and answers back, one at a time. A job that is no longer wanted ends with its worker.

use super::app::{self, App};
use super::dom::Timer;
use js_sys::{Array, Object, Reflect, Uint8Array};
use playground_model::document::Task;
use playground_model::jobs::{Answer, Job, Workshop, wire};
use std::cell::RefCell;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

/// Milliseconds that a stale job may run on after the last change. A browser takes seconds to stop a busy worker, so
/// the wait doubles with each one that is ended, lest they pile up while a heavy formula is typed.
const PATIENCE: [i32; 2] = [200, 800];

#[wasm_bindgen]
extern "C" {
    /// The address of the JavaScript that loads this wasm.
    #[wasm_bindgen(thread_local_v2, js_namespace = ["import", "meta"], js_name = url)]
    static GLUE: JsValue;
}

thread_local! {
    static WORKSHOP: RefCell<Workshop> = RefCell::default();
}

/// What the worker calls.
#[wasm_bindgen]
pub fn reply(question: &[u8]) -> Vec<u8> {
    WORKSHOP.with_borrow_mut(|workshop| wire::reply(workshop, question))
}

#[derive(Clone, PartialEq)]
pub enum Errand {
    Page(Task),
    Picture(Task),
}

impl Errand {
    fn job(&self) -> &Job {
        let (Self::Page(task) | Self::Picture(task)) = self;
        &task.job
    }
}

pub struct Courier {
    /// Where a browser will not start one, jobs are done on the page itself.
    worker: Option<Worker>,
    running: Option<Errand>,
    /// What was wanted when the running job was last found to be stale.
    overtaken_by: Option<Option<Errand>>,
    patience: i32,
    giving_up: Timer,
    without_worker: Timer,
    listener: Closure<dyn Fn(MessageEvent)>,
}

impl Courier {
    pub fn new() -> Self {
        let mut courier = Self {
            worker: None,
            running: None,
            overtaken_by: None,
            patience: PATIENCE[0],
            giving_up: Timer::new(|| app::with(give_up)),
            without_worker: Timer::new(|| app::with(work_here)),
            listener: Closure::new(|event: MessageEvent| app::with(|app| receive(app, event.data()))),
        };
        courier.hire();
        courier
    }

    fn dismiss(&mut self) {
        if let Some(worker) = self.worker.take() {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
    }

    fn hire(&mut self) {
        self.dismiss();
        let (start, Ok(worker)) = (Object::new(), Worker::new("worker.js")) else { return };
        let _ = Reflect::set(&start, &"glue".into(), &GLUE.with(JsValue::clone));
        let _ = Reflect::set(&start, &"module".into(), &wasm_bindgen::module());
        // An error has no data, like the word of a worker that could not load.
        worker.set_onmessage(Some(self.listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(self.listener.as_ref().unchecked_ref()));
        self.worker = worker.post_message(&start).ok().map(|()| worker);
    }

    pub fn running(&self) -> Option<&Errand> {
        self.running.as_ref()
    }

    /// Starts the wanted job, or else sets a limit to the running one, unless that may finish.
    pub fn attend(&mut self, wanted: Option<Errand>, may_finish: bool) {
        if self.running.is_none() || self.running == wanted || may_finish {
            self.overtaken_by = None;
            self.giving_up.stop();
        } else if self.overtaken_by.as_ref() != Some(&wanted) {
            self.giving_up.restart(self.patience);
            self.overtaken_by = Some(wanted);
            return;
        }
        let Some(errand) = wanted.filter(|_| self.running.is_none()) else { return };
        match &self.worker {
            Some(worker) => {
                let bytes = Uint8Array::from(&wire::question(errand.job())[..]);
                let _ = worker.post_message_with_transfer(&bytes, &Array::of1(&bytes.buffer()));
            }
            None => self.without_worker.restart(0),
        }
        self.running = Some(errand);
    }
}

fn give_up(app: &mut App) {
    let courier = &mut app.courier;
    (courier.running, courier.patience) = (None, (2 * courier.patience).min(PATIENCE[1]));
    courier.hire();
    app.dispatch();
}

fn receive(app: &mut App, data: JsValue) {
    let Some(bytes) = data.dyn_ref::<Uint8Array>().map(Uint8Array::to_vec) else {
        app.courier.dismiss();
        return work_here(app);
    };
    // A trap leaves the worker's memory in no known state.
    if bytes.is_empty() {
        app.courier.hire();
    }
    hand_over(app, wire::answer(&bytes));
}

fn work_here(app: &mut App) {
    if let Some(errand) = &app.courier.running {
        let answer = WORKSHOP.with_borrow_mut(|workshop| workshop.run(errand.job()));
        hand_over(app, answer);
    }
}

fn hand_over(app: &mut App, answer: Answer) {
    if matches!(answer, Answer::Described(_)) {
        app.courier.patience = PATIENCE[0];
    }
    match app.courier.running.take() {
        Some(Errand::Page(task)) => {
            app.editor.accept(task, answer);
            app.show_anew();
        }
        Some(Errand::Picture(task)) => {
            app.pictures.accept(task, answer);
            app.dispatch();
        }
        None => {}
    }
}
