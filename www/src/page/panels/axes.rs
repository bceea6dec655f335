//! The sliders for α and the order, axis by axis.

use super::choices;
use super::slider::{self, Slid};
use crate::page::app::{self, App};
use crate::page::dom::{El, by_id};
use harmonet::{Axis, Kind, Shape};
use playground_model::document::{Edit, Editor, highest_order};
use playground_model::jobs::Reach;
use playground_model::numbers::angle;
use std::f64::consts::PI;

/// The slider counts trigonometric α in these steps, so that it lands on the simple fractions of π.
const TRIGONOMETRIC_STEP: f64 = PI / 120.0;
const HYPERBOLIC_STEP: f64 = 0.05;
const MORE_ORDERS: usize = 16;

fn alpha_step(axis: &Axis) -> f64 {
    if axis.kind() == Kind::Hyperbolic { HYPERBOLIC_STEP } else { TRIGONOMETRIC_STEP }
}

fn reach(editor: &Editor, index: usize) -> Option<Reach> {
    editor.described()?.reaches.get(index).copied()
}

pub fn connect() {
    slider::on(&by_id("axes"), |app, slider, slid| _ = slide(app, slider, slid));
    for (index, button) in choices("axis") {
        button.on("click", move |_| app::change_view(|view| view.axis = index));
    }
}

fn slide(app: &mut App, slider: &El, slid: Slid) -> Option<()> {
    let index = slider.index("data-axis")?;
    if slider.0.id().starts_with("order") {
        app.edit(Edit::Order(index, slid.value() as usize));
        return None;
    }
    let step = alpha_step(app.editor.shape()?.axes().get(index)?);
    let alpha = match (slid, reach(&app.editor, index).filter(|_| app.editor.work().net.is_none())) {
        (Slid::Typed(alpha), _) => alpha,
        (Slid::Moved(steps), None) => steps * step,
        // The step nearest to a formula's own α means just that, so that a loop closes again. Past it, a loop
        // would only run over itself.
        (Slid::Moved(steps), Some(own)) => match (own.alpha / step).round() {
            nearest if steps == nearest || (own.closes && steps > nearest) => own.alpha,
            _ => steps.max(1.0) * step,
        },
    };
    app.edit(Edit::Alpha(index, alpha));
    Some(())
}

pub fn show(editor: &Editor, shape: &Shape) {
    let (work, axes) = (editor.work(), shape.axes());
    let (is_net, has_gaps) = (work.net.is_some(), editor.described().is_some_and(|own| own.has_gaps));
    let has_alpha = |axis: &Axis| axis.kind() != Kind::Polynomial && (is_net || !has_gaps);
    add_sliders(axes, &has_alpha);
    for (index, axis) in axes.iter().enumerate() {
        if has_alpha(axis) {
            // The same for a formula and for its dragged net, so that the knob stays where it is.
            let most = if axis.kind() == Kind::Hyperbolic { 12.0 / HYPERBOLIC_STEP } else { 119.0 };
            let own = reach(editor, index).map_or(0.0, |own| (own.alpha / alpha_step(axis)).round());
            let alpha = work.alphas.get(index).copied().flatten().filter(|_| !is_net).unwrap_or(axis.alpha());
            let (id, steps) = (format!("alpha-{index}"), (alpha / alpha_step(axis)).round());
            by_id(&id).set_range(0.0, most.max(own), 1.0);
            slider::show(&id, steps, &angle(alpha, 3));
        }
        let least = editor.built().map_or(1, |built| built.base.axes()[index].order());
        let (id, most) = (format!("order-{index}"), (least + MORE_ORDERS).min(highest_order(axis)).max(axis.order()));
        by_id(&id).set_range(least as f64, most as f64, 1.0);
        slider::show(&id, axis.order() as f64, &axis.order().to_string());
    }
    let closes = (0..axes.len()).any(|index| reach(editor, index).is_some_and(|own| own.closes));
    by_id("axes-note").text(match (axes.iter().any(has_alpha), is_net) {
        (false, _) => "A higher order adds points, and keeps the shape.",
        (true, true) => "α bends the shape while the points stay; 0 is Bézier.",
        (true, false) if closes => "α is each piece's angle, up to a closed loop.",
        (true, false) => "α sets how much of the formula is described.",
    });
    for (index, button) in choices("axis") {
        button.show(index < axes.len()).press(index == editor.view().axis).text(axes.get(index).map_or("", Axis::name));
    }
    for id in ["cut-axis", "lens-axis"] {
        by_id(id).show(axes.len() > 1);
    }
}

fn add_sliders(axes: &[Axis], has_alpha: &dyn Fn(&Axis) -> bool) {
    let list = by_id("axes");
    let key = axes
        .iter()
        .fold(String::new(), |key, axis| format!("{key} {} {} {}", axis.name(), axis.kind().name(), has_alpha(axis)));
    if !list.is_stale(&key) {
        return;
    }
    list.clear();
    for (index, axis) in axes.iter().enumerate() {
        let group = list.add("div");
        group.set("class", "axis").set("data-axis", &index.to_string());
        group.add("p").set("class", "axis-name").text(&format!("Along {}, {}", axis.name(), axis.kind().name()));
        for (id, label) in [("alpha", "α"), ("order", "order")].into_iter().skip(usize::from(!has_alpha(axis))) {
            slider::add(&group, &format!("{id}-{index}"), label, &format!("{label} along {}", axis.name()));
        }
    }
}
