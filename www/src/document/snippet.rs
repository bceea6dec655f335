//! The JavaScript that makes what is shown, with the npm package.

use super::{Editor, Role};
use crate::jobs::{Call, Face, PartKind};
use std::f64::consts::TAU;

/// A module that exports the chosen shape, and its part if it has one.
pub fn javascript(editor: &Editor) -> String {
    let index = editor.project().chosen;
    let mut code = format!("export const shape = {};\n", shape(editor, index));
    let function = editor.kind_of(index).map(|kind| {
        let (function, making) = part(editor, index, kind);
        code += &format!("export const part = {making};\n");
        function
    });
    let used = |name: &&str| code.contains(&format!("{name}{}", if *name == "Shape" { ".fromJSON(" } else { "(`" }));
    let names: Vec<&str> = ["describe", "Shape"].into_iter().filter(used).chain(function.flatten()).collect();
    format!("import init, {{ {} }} from \"harmonet\";\n\nawait init();\n{code}", names.join(", "))
}

fn shape(editor: &Editor, index: usize) -> String {
    let work = &editor.project().works[index];
    let mut making = match (&work.net, editor.described_of(index)) {
        (Some(net), _) => format!("Shape.fromJSON({})", net.to_json().trim_end()),
        (None, Some(described)) => describe(&described.call),
        (None, None) => format!("describe({})", template(&work.recipe.text)),
    };
    let axes = editor.shape_of(index).map_or(0, |shape| shape.axes().len());
    for (axis, by) in work.raised.iter().enumerate().take(axes).filter(|(_, by)| **by > 0) {
        making += &format!(".elevate({axis}, {by})");
    }
    making
}

/// Any text as a template literal, in which nothing is run.
fn template(text: &str) -> String {
    format!("`{}`", text.replace('\\', "\\\\").replace('`', "\\`").replace("${", "\\${").replace("</", "<\\/"))
}

/// The last argument of a call, if any option is set.
fn options(all: &[Option<String>]) -> String {
    let set: Vec<&str> = all.iter().flatten().map(String::as_str).collect();
    if set.is_empty() { String::new() } else { format!(", {{ {} }}", set.join(", ")) }
}

fn describe(call: &Call) -> String {
    let quoted = |name: &String| serde_json::to_string(name).unwrap_or_default();
    let domain: Vec<String> =
        call.domain.iter().map(|(name, [from, to])| format!("{}: [{from}, {to}]", quoted(name))).collect();
    let pieces: Vec<String> = call.pieces.iter().map(|(name, count)| format!("{}: {count}", quoted(name))).collect();
    let options = options(&[
        (!domain.is_empty()).then(|| format!("domain: {{ {} }}", domain.join(", "))),
        (!pieces.is_empty()).then(|| format!("pieces: {{ {} }}", pieces.join(", "))),
        call.one_piece.then(|| "pieces: 1".into()),
        call.mixed.then(|| "mixed: true".into()),
        call.degrees.then(|| "angles: \"degrees\"".into()),
        call.tolerance.map(|tolerance| format!("tolerance: {tolerance:?}")),
    ]);
    format!("describe({}{options})", template(&call.text))
}

/// The function that must be imported, and the call.
fn part(editor: &Editor, index: usize, kind: PartKind) -> (Option<&'static str>, String) {
    let works = &editor.project().works;
    let part = works[index].part;
    let mut curves =
        vec![if part.offset == 0.0 { "shape".into() } else { format!("...shape.offset({})", part.offset) }];
    for (at, half) in
        editor.shape_of(index).filter(|_| kind == PartKind::Revolution).map(|own| part.splits(own)).unwrap_or_default()
    {
        curves[0] += &format!(".split(0, {at})[{half}]");
    }
    for other in (0..works.len()).filter(|&other| editor.user_of(other) == Some(index)) {
        let (own, count) = (shape(editor, other), works[other].repeats + 1);
        match works[other].role {
            Role::Profile(_) => curves[0] = own,
            _ if count == 1 => curves.push(own),
            _ => curves.push(format!(
                "...Array.from({{ length: {count} }}, (_, i) => i * {}).map((a) =>\n  {own}.transform([[Math.cos(a), -Math.sin(a), 0], [Math.sin(a), Math.cos(a), 0]]))",
                TAU / count as f64
            )),
        }
    }
    let profile = format!("[{}]", curves.join(", "));
    let twist = options(&[(part.twist != 0.0).then(|| format!("twist: {}", part.twist.to_radians()))]);
    let (function, arguments) = match kind {
        PartKind::Offset => return (None, format!("shape.offset({})", part.offset)),
        PartKind::Tube if editor.has_profile(index) => ("sweep", format!("shape, {profile}{twist}")),
        PartKind::Tube => (
            "tube",
            format!(
                "shape, {}{}",
                part.radius,
                options(&[(part.bore > 0.0).then(|| format!("innerRadius: {}", part.bore))])
            ),
        ),
        PartKind::Thickness => {
            let side = (part.face != Face::Both)
                .then(|| format!("side: \"{}\"", if part.face == Face::Front { "front" } else { "back" }));
            ("thicken", format!("shape, {}{}", part.thickness, options(&[side])))
        }
        PartKind::Extrusion => ("extrude", format!("{profile}, {}{twist}", part.height)),
        PartKind::Revolution => {
            let (about, [x, y]) = if part.is_about_x { ("x", [0.0, part.shift]) } else { ("y", [part.shift, 0.0]) };
            let moved = if part.shift == 0.0 {
                String::new()
            } else {
                format!(".map((curve) => curve.transform([[1, 0, {x}], [0, 1, {y}]]))")
            };
            ("revolve", format!("{profile}{moved}, {{ about: \"{about}\", angle: {} }}", part.angle.to_radians()))
        }
    };
    (Some(function), format!("{function}({arguments})"))
}
