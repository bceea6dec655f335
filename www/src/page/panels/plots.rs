//! The basis functions and the transformation matrix of the piece that holds the cut.

use crate::page::dom::El;
use harmonet::{Kind, Result, Shape, Space};
use playground_model::document::{Problem, View};
use playground_model::drawing::{plotted_piece, rainbow};
use playground_model::numbers::short;

const WIDTH: f64 = 300.0;
const HEIGHT: f64 = 120.0;
const SAMPLES: u32 = 100;
const LARGEST_TABLE: usize = 41;

/// The piece's space, the length of its parameter range there, and where the cut is in it from 0 to 1.
fn piece(shape: &Shape, view: &View) -> Result<(Space, f64, f64)> {
    let (axis, piece) = (&shape.axes()[view.axis], plotted_piece(shape, view));
    let (start, length) = (axis.breaks()[piece], axis.breaks()[piece + 1] - axis.breaks()[piece]);
    let alpha = axis.frequency() * length;
    Ok((
        Space::new(axis.kind(), axis.order(), alpha)?,
        if alpha == 0.0 { 1.0 } else { alpha },
        (view.cut_parameter(shape) - start) / length,
    ))
}

pub fn basis(plot: &El, shape: &Shape, view: &View) {
    let Ok((space, length, cut)) = piece(shape, view) else { return };
    if !plot.is_stale(&format!(
        "{:?} {} {length} {cut}",
        shape.axes()[view.axis].kind(),
        shape.axes()[view.axis].order()
    )) {
        return;
    }
    let values = |fraction: f64| space.basis(fraction * length).unwrap_or_default();
    let samples: Vec<Vec<f64>> = (0..=SAMPLES).map(|i| values(f64::from(i) / f64::from(SAMPLES))).collect();
    let (at_cut, x) = (values(cut), (cut * WIDTH).to_string());
    plot.clear()
        .add("path")
        .set("d", &format!("M{x} 0V{HEIGHT}"))
        .set("stroke", "currentColor")
        .set("stroke-width", "1")
        .set("stroke-dasharray", "3 3");
    for (i, value) in at_cut.iter().enumerate() {
        let [red, green, blue, _] = rainbow(i, at_cut.len()).map(|part| (part * 255.0).round());
        let colour = format!("rgb({red} {green} {blue})");
        let points: String = samples
            .iter()
            .zip(0..)
            .map(|(own, k)| format!("{},{:.1} ", f64::from(k) * WIDTH / f64::from(SAMPLES), HEIGHT * (1.0 - own[i])))
            .collect();
        plot.add("polyline").set("points", &points).set("stroke", &colour);
        plot.add("circle")
            .set("cx", &x)
            .set("cy", &format!("{:.1}", HEIGHT * (1.0 - value)))
            .set("r", "3")
            .set("fill", &colour);
    }
}

pub fn matrix(holder: &El, shape: &Shape, view: &View) {
    let (axis, Ok((space, length, _))) = (&shape.axes()[view.axis], piece(shape, view)) else { return };
    if !holder.is_stale(&format!("{} {:?} {} {length} {}", axis.name(), axis.kind(), axis.order(), axis.frequency())) {
        return;
    }
    holder.clear();
    if axis.degree() >= LARGEST_TABLE {
        holder.add("p").text(&format!("It has {0} × {0} entries, too many to show.", axis.degree() + 1));
        return;
    }
    let rows = match space.transformation() {
        Ok(rows) => rows,
        Err(error) => {
            holder.add("p").text(&Problem::from(error).to_string());
            return;
        }
    };
    let table = holder.add("table");
    for (i, row) in rows.iter().enumerate() {
        let frequency = short(i.div_ceil(2) as f64 * axis.frequency(), 3);
        let function = match axis.kind() {
            _ if i == 0 => "1".into(),
            Kind::Polynomial => format!("{}^{i}", axis.name()),
            kind => format!(
                "{}{} {}{}",
                ["cos", "sin"][i % 2],
                if kind == Kind::Hyperbolic { "h" } else { "" },
                if frequency == "1" { "" } else { &frequency },
                axis.name()
            ),
        };
        let line = table.add("tr");
        line.add("th").set("scope", "row").text(&function);
        for &entry in row {
            line.add("td").text(&short(if entry.abs() < 1e-12 { 0.0 } else { entry }, 3));
        }
    }
}
