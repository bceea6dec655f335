//! The basis functions and the transformation matrix of the piece that holds the cut.

use crate::page::dom::El;
use harmonet::{Axis, Kind, Result, Shape, Space};
use playground_model::document::View;
use playground_model::drawing::{css, plotted_piece, rainbow};
use playground_model::jobs::Problem;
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
    let space = match axis.kind() {
        Kind::Mixed => Space::mixed(axis.exponents(), alpha)?,
        kind => Space::new(kind, axis.order(), alpha)?,
    };
    Ok((space, if alpha == 0.0 { 1.0 } else { alpha }, (view.cut_parameter(shape) - start) / length))
}

/// All that a plot depends on but the piece.
fn signature(axis: &Axis) -> String {
    format!("{} {:?} {} {} {:?}", axis.name(), axis.kind(), axis.order(), axis.frequency(), axis.exponents())
}

pub fn basis(plot: &El, shape: &Shape, view: &View) {
    let Ok((space, length, cut)) = piece(shape, view) else { return };
    if !plot.is_stale(&format!("{} {length} {cut}", signature(&shape.axes()[view.axis]))) {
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
        let colour = css(rainbow(i, at_cut.len()));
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
    if !holder.is_stale(&format!("{} {length}", signature(axis))) {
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
        let (function, scale) = row_function(axis, i);
        let line = table.add("tr");
        line.add("th").set("scope", "row").text(&function);
        for entry in row.iter().map(|entry| entry * scale) {
            line.add("td").text(&short(if entry.abs() < 1e-12 { 0.0 } else { entry }, 3));
        }
    }
}

/// The function that a row of the matrix stands for, and the factor from its powers of α to the variable's own.
fn row_function(axis: &Axis, row: usize) -> (String, f64) {
    let times = |rate: f64| match short(rate * axis.frequency(), 3).as_str() {
        "1" => axis.name().to_string(),
        rate => format!("{rate}{}", axis.name()),
    };
    let function = match axis.kind() {
        Kind::Mixed => {
            let [growth, wave] = axis.exponents()[row];
            let power = axis.exponents()[..row].iter().filter(|&&earlier| earlier == [growth, wave]).count();
            let factors = [
                (power > 0).then(|| if power == 1 { axis.name().into() } else { format!("{}^{power}", axis.name()) }),
                (growth != 0.0).then(|| format!("exp({})", times(growth))),
                (wave != 0.0).then(|| format!("{} {}", if wave > 0.0 { "sin" } else { "cos" }, times(wave.abs()))),
            ];
            let product = factors.into_iter().flatten().collect::<Vec<String>>().join(" ");
            return (if product.is_empty() { "1".into() } else { product }, axis.frequency().powi(-(power as i32)));
        }
        _ if row == 0 => "1".into(),
        Kind::Polynomial => format!("{}^{row}", axis.name()),
        Kind::Hyperbolic => format!("{} {}", ["cosh", "sinh"][row % 2], times(row.div_ceil(2) as f64)),
        _ => format!("{} {}", ["cos", "sin"][row % 2], times(row.div_ceil(2) as f64)),
    };
    (function, 1.0)
}
