//! The formula as it was understood. Browsers do not break a line of MathML, so it is cut into terms that can wrap.

use super::constants::with_sliders;
use crate::page::app::{self, App};
use crate::page::dom::{El, by_id};
use crate::page::storage::is_embedded;
use playground_model::document::Editor;

/// More MathML than this is set only on request, since it takes a while and fills the panel.
const LONG_BYTES: usize = 6000;
/// More takes the browser too long to set at all.
const MOST_BYTES: usize = 400_000;
/// A group of up to this many letters stays on one line.
const SHORT_LETTERS: usize = 22;

pub fn connect() {
    by_id("typeset-all").on("click", |button| {
        button.set("aria-expanded", if button.matches("[aria-expanded=true]") { "false" } else { "true" });
        app::with(App::refresh);
    });
}

pub fn show(editor: &Editor) {
    let (holder, button) = (by_id("typeset"), by_id("typeset-all"));
    let mathml = editor.reading().map_or("", |reading| &reading.mathml);
    // In the gallery's parts, the dimensions need the room.
    let is_crowded =
        !mathml.is_empty() && editor.work().part.kind.is_some() && !editor.work().about.is_empty() && !is_embedded();
    let (is_long, is_asked) = (mathml.len() > LONG_BYTES || is_crowded, button.matches("[aria-expanded=true]"));
    button.show(is_long && mathml.len() <= MOST_BYTES).text(if is_asked {
        "Hide the typeset formula"
    } else {
        "Show it typeset"
    });
    let mathml = if mathml.len() <= MOST_BYTES && (is_asked || !is_long) { mathml } else { "" };
    if !holder.is_stale(mathml) {
        return;
    }
    // The only markup that is not the page's own. The library builds it from its syntax tree.
    let source = El::new("div");
    source.0.set_inner_html(mathml);
    holder.clear();
    for cell in source.all("math > mtable > mtr > mtd") {
        // A constant's value stands beside its slider.
        let text = cell.0.text_content().unwrap_or_default();
        if !with_sliders(editor).iter().any(|own| text.split_once('=').is_some_and(|(name, _)| name == own.name)) {
            let line = holder.add("div");
            wrap(&cell, &line, &source.first("math"), &mut None);
        }
    }
}

/// Moves a group's children into a line, with a new `math` before each sign and each long factor.
fn wrap(group: &El, line: &El, model: &El, term: &mut Option<El>) {
    for (place, child) in group.all(":scope > *").into_iter().enumerate() {
        let text = child.0.text_content().unwrap_or_default();
        if child.matches("mrow") && text.chars().count() > SHORT_LETTERS && child.all(":scope > mtable").is_empty() {
            // A bracket cannot stretch over several lines.
            child.all(":scope > mo").iter().for_each(|sign| _ = sign.set("stretchy", "false"));
            wrap(&child, line, model, term);
            continue;
        }
        let is_sign = place > 0 && child.matches("mo") && ["+", "−", "-"].contains(&text.as_str());
        let is_full = term
            .as_ref()
            .is_some_and(|own| own.0.text_content().unwrap_or_default().chars().count() > SHORT_LETTERS / 2);
        if is_sign || (is_full && text == "\u{2062}") || term.is_none() {
            let math = El(wasm_bindgen::JsCast::unchecked_into(
                model.0.clone_node().unwrap_or_else(|_| model.0.clone().into()),
            ));
            let _ = line.0.append_child(&math.set("display", "inline").set("displaystyle", "true").0);
            *term = Some(math);
        }
        if is_sign {
            child.set("form", "infix");
        }
        term.iter().for_each(|term| _ = term.0.append_child(&child.0));
    }
}
