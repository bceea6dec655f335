//! The names and numbers of the axes, as text over the canvas.

use super::dom::{El, by_id};
use playground_model::drawing::floor::Label;
use web_sys::CanvasRenderingContext2d;

#[derive(Default)]
pub struct Labels {
    shown: Vec<Label>,
    /// Never fewer than are shown. The rest are hidden.
    elements: Vec<El>,
}

impl Labels {
    pub fn show(&mut self, labels: Vec<Label>) {
        while self.elements.len() < labels.len() {
            self.elements.push(by_id("labels").add("span"));
        }
        for (index, element) in
            self.elements.iter().enumerate().filter(|(index, _)| labels.get(*index) != self.shown.get(*index))
        {
            let label = labels.get(index);
            element.place(label.map(|own| own.place)).text(label.map_or("", |own| &own.text));
            element.flag("data-name", label.is_some_and(|own| own.is_name));
        }
        self.shown = labels;
    }

    /// Onto a picture of the canvas, which has this many pixels for each of the page's.
    pub fn paint(&self, context: &CanvasRenderingContext2d, ratio: f64, colour: &str) {
        let _ = context.scale(ratio, ratio);
        context.set_text_align("center");
        context.set_text_baseline("middle");
        context.set_fill_style_str(colour);
        for label in &self.shown {
            context.set_font(if label.is_name { "italic 16px Georgia, serif" } else { "12px system-ui, sans-serif" });
            let _ = context.fill_text(&label.text, label.place.x, label.place.y);
        }
    }
}
