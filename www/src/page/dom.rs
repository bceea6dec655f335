//! The few things that the page does with elements. Text only ever goes in as text.

use playground_model::numbers;
use wasm_bindgen::prelude::*;
use web_sys::{
    Element, Event, EventTarget, HtmlCanvasElement, HtmlDialogElement, HtmlElement, HtmlInputElement, Window,
};

pub fn window() -> Window {
    web_sys::window().unwrap_throw()
}

fn document() -> web_sys::Document {
    window().document().unwrap_throw()
}

/// An element of `index.html`.
pub fn by_id(id: &str) -> El {
    El(document().get_element_by_id(id).expect_throw(id))
}

pub fn root() -> El {
    El(document().document_element().unwrap_throw())
}

pub fn matches_media(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|media| media.matches())
}

/// Listeners last as long as the page. Lists that change are listened to at their parent.
pub fn listen<E: JsCast + 'static>(target: &EventTarget, event: &str, mut handler: impl FnMut(E) + 'static) {
    add_listener(target, event, Box::new(move |event| handler(event.unchecked_into())));
}

fn add_listener(target: &EventTarget, event: &str, handler: Box<dyn FnMut(Event)>) {
    let _ = target.add_event_listener_with_callback(event, Closure::wrap(handler).into_js_value().unchecked_ref());
}

/// A call that is put off until things have been quiet for a while.
pub struct Timer {
    callback: Closure<dyn Fn()>,
    handle: i32,
}

impl Timer {
    pub fn new(action: fn()) -> Self {
        Self { callback: Closure::new(action), handle: 0 }
    }

    pub fn stop(&mut self) {
        if self.handle != 0 {
            window().clear_timeout_with_handle(std::mem::take(&mut self.handle));
        }
    }

    pub fn restart(&mut self, milliseconds: i32) {
        self.stop();
        self.handle = window()
            .set_timeout_with_callback_and_timeout_and_arguments_0(self.callback.as_ref().unchecked_ref(), milliseconds)
            .unwrap_or(0);
    }
}

#[derive(Clone)]
pub struct El(pub Element);

impl El {
    pub fn new(tag: &str) -> Self {
        Self(document().create_element(tag).unwrap_throw())
    }

    /// One that is not in the page.
    pub fn canvas([width, height]: [u32; 2]) -> HtmlCanvasElement {
        Self::new("canvas")
            .set("width", &width.to_string())
            .set("height", &height.to_string())
            .0
            .clone()
            .unchecked_into()
    }

    pub fn target_of(event: &Event) -> Self {
        Self(event.target().unwrap_throw().unchecked_into())
    }

    /// Appends a new element in this one's namespace.
    pub fn add(&self, tag: &str) -> Self {
        let child = document().create_element_ns(self.0.namespace_uri().as_deref(), tag).unwrap_throw();
        let _ = self.0.append_child(&child);
        Self(child)
    }

    pub fn all(&self, selector: &str) -> Vec<El> {
        let found = self.0.query_selector_all(selector).unwrap_throw();
        (0..found.length()).filter_map(|i| found.item(i)).map(|node| El(node.unchecked_into())).collect()
    }

    pub fn first(&self, selector: &str) -> El {
        El(self.0.query_selector(selector).ok().flatten().expect_throw(selector))
    }

    pub fn on(&self, event: &str, mut handler: impl FnMut(El) + 'static) {
        listen(&self.0, event, move |event: Event| handler(El::target_of(&event)));
    }

    /// The value of an attribute on this element or the nearest above it.
    pub fn inherited(&self, name: &str) -> Option<String> {
        self.0.closest(&format!("[{name}]")).ok()??.get_attribute(name)
    }

    /// The same, for an attribute that holds a place in a list.
    pub fn index(&self, name: &str) -> Option<usize> {
        self.inherited(name)?.parse().ok()
    }

    pub fn matches(&self, selector: &str) -> bool {
        self.0.matches(selector).unwrap_or(false)
    }

    /// Opens a dialog, or closes it.
    pub fn pop_up(&self, is_open: bool) {
        let dialog: &HtmlDialogElement = self.0.unchecked_ref();
        if is_open { drop(dialog.show_modal()) } else { dialog.close() }
    }

    pub fn set(&self, name: &str, value: &str) -> &Self {
        if self.0.get_attribute(name).as_deref() != Some(value) {
            let _ = self.0.set_attribute(name, value);
        }
        self
    }

    pub fn flag(&self, name: &str, is_set: bool) -> &Self {
        let _ = self.0.toggle_attribute_with_force(name, is_set);
        self
    }

    pub fn show(&self, is_shown: bool) -> &Self {
        self.flag("hidden", !is_shown)
    }

    pub fn enable(&self, is_enabled: bool) -> &Self {
        self.flag("disabled", !is_enabled)
    }

    pub fn press(&self, is_pressed: bool) -> &Self {
        self.set("aria-pressed", if is_pressed { "true" } else { "false" })
    }

    pub fn text(&self, text: &str) -> &Self {
        if self.0.text_content().as_deref() != Some(text) {
            self.0.set_text_content(Some(text));
        }
        self
    }

    pub fn clear(&self) -> &Self {
        self.0.set_text_content(None);
        self
    }

    /// Whether the element was last drawn for something else. Notes the new key.
    pub fn is_stale(&self, key: &str) -> bool {
        let is_stale = self.0.get_attribute("data-key").as_deref() != Some(key);
        self.set("data-key", key);
        is_stale
    }

    /// Shows the element at a place on the stage, or hides it.
    pub fn place(&self, at: Option<glam::DVec2>) -> &Self {
        if let Some(at) = at {
            self.set("style", &format!("transform: translate({:.1}px, {:.1}px)", at.x, at.y));
        }
        self.show(at.is_some())
    }

    pub fn html(&self) -> &HtmlElement {
        self.0.unchecked_ref()
    }

    /// Text areas and lists have the same members.
    pub fn input(&self) -> &HtmlInputElement {
        self.0.unchecked_ref()
    }

    pub fn has_focus(&self) -> bool {
        document().active_element().is_some_and(|active| active == self.0)
    }

    /// Whether the visitor has typed into this field, and not yet confirmed it.
    pub fn is_being_typed(&self) -> bool {
        self.0.has_attribute("data-typing")
    }

    /// What is being typed stays.
    pub fn set_value(&self, value: &str) -> &Self {
        if self.input().value() != value && !self.is_being_typed() {
            self.input().set_value(value);
        }
        self
    }

    pub fn number(&self) -> Option<f64> {
        numbers::parse(&self.input().value())
    }

    /// Leaves a field alone that holds the same number in other words.
    pub fn set_number(&self, number: Option<f64>) -> &Self {
        if self.number() != number {
            self.set_value(&number.map(|number| numbers::short(number, 15)).unwrap_or_default());
        }
        self
    }

    pub fn set_range(&self, least: f64, most: f64, step: f64) -> &Self {
        self.set("min", &least.to_string()).set("max", &most.to_string()).set("step", &step.to_string())
    }
}
