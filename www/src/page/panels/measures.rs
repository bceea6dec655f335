//! Length, area and volume, which the worker finds once things have come to rest.

use crate::page::dom::by_id;
use playground_model::document::Editor;
use playground_model::numbers::short;

pub fn show(editor: &Editor) {
    let (project, is_part) = (editor.project(), editor.kind_of(editor.project().chosen).is_some());
    // A part has a real size. A graph has only its numbers.
    let has_units = is_part || project.scale != 1.0;
    let mut said = Vec::new();
    if let Some(measures) = editor.measures().filter(|_| !editor.is_describing()) {
        for (k, (name, power)) in [("Length", ""), ("Area", "²"), ("Volume", "³")].into_iter().enumerate() {
            let units = if has_units { format!(" {}{power}", editor.view().export.units) } else { String::new() };
            let real = measures.contents[k].map(|value| value * project.scale.powi(k as i32 + 1));
            said.extend(real.map(|value| format!("{name} {}{units}", short(value, measures.digits))));
        }
        said.extend(measures.overlaps.then(|| "The part runs into itself".into()));
    }
    // The whole of a graph with a pole is endless.
    let is_cut = !said.is_empty() && !is_part && editor.described().is_some_and(|own| own.has_gaps);
    by_id("measures").text(&format!("{}{}", if is_cut { "As drawn: " } else { "" }, said.join(" · ")));
}
