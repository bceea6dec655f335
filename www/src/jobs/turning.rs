//! How a plane curve is placed before it is revolved.

use super::branches::last_that;
use super::{Extent, Part};
use crate::numbers::round_step;
use harmonet::Shape;

/// Places at which a curve's side of the axis is looked at.
const SAMPLES: usize = 97;
/// A coordinate within this share of the size is on the axis.
const ON_AXIS: f64 = 1e-6;

impl Part {
    /// The coordinate that is the distance from the axis.
    fn radial(&self) -> usize {
        usize::from(self.is_about_x)
    }

    /// The ways to revolve a curve, the likeliest first: about either axis or only one, in place or moved clear of it.
    pub fn placings(self, extent: &Extent, only_about_x: Option<bool>) -> Vec<Self> {
        let (step, near) = (round_step(extent.size() / 4.0), ON_AXIS * extent.size());
        let in_place = |is_about_x: bool| Self { is_about_x, shift: 0.0, ..self };
        let clear = |is_about_x: bool| {
            let shift = ((-extent.min[usize::from(is_about_x)] / step).ceil() + 1.0) * step;
            Self { is_about_x, shift: shift.max(step), ..self }
        };
        let is_lopsided = extent.max.x.min(-extent.min.x) > near && extent.centre().x.abs() > 1e3 * near;
        match only_about_x {
            Some(axis) => vec![in_place(axis), clear(axis)],
            None if is_lopsided => vec![in_place(true), clear(true), clear(false)],
            None => vec![in_place(false), in_place(true), clear(true), clear(false)],
        }
    }

    /// Where to split a curve that the axis cuts in two, as it does a parabola or a circle, and which half to keep
    /// each time. What is left is the longest stretch on one side.
    pub fn splits(&self, curve: &Shape) -> Vec<(f64, usize)> {
        let [start, end] = curve.axes()[0].range();
        let distance = |at: f64| curve.point_at(&[at]).map_or(0.0, |point| point[self.radial()] + self.shift);
        let near = ON_AXIS * Extent::of(curve).size();
        let places = (0..=SAMPLES).map(|i| start + (end - start) * i as f64 / SAMPLES as f64);
        let places: Vec<f64> = places.filter(|&at| distance(at).abs() > near).collect();
        let mut marks = vec![start];
        for pair in places.windows(2).filter(|pair| distance(pair[0]) * distance(pair[1]) < 0.0) {
            marks.push(last_that(&|at| distance(at) * distance(pair[0]) > 0.0, pair[0], pair[1], f64::MANTISSA_DIGITS));
        }
        marks.push(end);
        let [from, to] = match marks[..] {
            _ if self.offset != 0.0 => return Vec::new(),
            [_, at, _] if at - start > (end - at) * (1.0 + ON_AXIS) => [start, at],
            [_, at, _] => [at, end],
            [_, from, to, _] if curve.closes(0) == Ok(true) => [from, to],
            _ => return Vec::new(),
        };
        [(from, 1), (to, 0)].into_iter().filter(|own| own.0 != start && own.0 != end).collect()
    }
}
