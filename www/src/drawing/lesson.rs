//! The words and the colour key that go with the subdivision.

use super::{Colour, Palette, rainbow};
use crate::document::View;
use crate::numbers::short;
use harmonet::{Kind, Shape};

/// The share of the time that the levels take. The rest turns the triangle into the halves.
pub const TRIANGLE_DONE: f64 = 0.8;
/// The key names no more levels than this: the latest.
const MOST_KEYS: usize = 4;

/// How many of the levels have been reached, and from 0 to 1 how far the halves have parted.
pub(super) fn stage(progress: f64, steps: usize) -> (f64, f32) {
    let parted = ((progress - TRIANGLE_DONE) / (1.0 - TRIANGLE_DONE)).clamp(0.0, 1.0);
    ((progress / TRIANGLE_DONE).min(1.0) * steps as f64, parted as f32)
}

pub struct Lesson {
    pub caption: String,
    pub key: Vec<(Colour, String)>,
}

impl Lesson {
    /// `None` before the subdivision starts.
    pub fn of(shape: &Shape, view: &View, palette: &Palette) -> Option<Self> {
        let axis = shape.axes().get(view.axis).filter(|_| view.progress > 0.0)?;
        let (steps, is_curve) = (axis.degree(), shape.axes().len() == 1);
        let (reached, parted) = stage(view.progress, steps);
        let place = format!("{} = {}", axis.name(), short(view.cut_parameter(shape), 3));
        if parted > 0.0 {
            return Some(Self {
                caption: format!(
                    "The first and the last point of each level are the control points of the two halves, which meet at {place}."
                ),
                key: vec![(palette.halves[0], "first half".into()), (palette.halves[1], "second half".into())],
            });
        }
        let level = (reached.ceil() as usize).clamp(1, steps);
        let edges = match (level, is_curve) {
            (1, true) if axis.pieces() > 1 => "each edge of the piece that holds the cut",
            (1, true) => "each edge of the control polygon",
            (1, false) => "each edge of the dark row",
            _ => "each new edge",
        };
        let is_even = axis.kind() == Kind::Polynomial && shape.weights().is_none();
        let ratio = if is_even { " in the same ratio" } else { "" };
        let step = match (steps - level + 1, is_curve) {
            (1, true) => format!("cut the last edge. That point lies on the curve, at {place}."),
            (1, false) => format!("cut the last edge. The last points of all rows are the net of the cut at {place}."),
            (left, true) => format!("cut {edges}{ratio}, which leaves {left} points."),
            (left, false) => format!("cut {edges}{ratio}, which leaves {left} points. The dim rows do the same."),
        };
        let mut key =
            vec![if is_curve { (palette.net, "control points".into()) } else { (palette.ink, "one row".into()) }];
        key.extend(
            (level.saturating_sub(MOST_KEYS)..level).map(|own| (rainbow(own, steps), format!("level {}", own + 1))),
        );
        Some(Self { caption: format!("Level {level} of {steps}: {step}"), key })
    }
}
