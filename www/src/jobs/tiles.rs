//! A patch whose poles or holes follow no parameter line, as the tiles that stay clear of them.

use super::branches::Window;
use super::probe::Probe;
use super::{Call, Extent};
use crate::numbers::round_step;
use harmonet::Shape;

/// Each side is halved this often at most.
const DEPTH: usize = 6;
/// A tile takes up to 20 ms to fit, so none are halved once there are this many.
const MOST_TILES: usize = 120;
/// Places along each side at which the formula is tried first.
const SAMPLES: usize = 24;
/// The share of the visible size within which the tiles are fitted.
const FINENESS: f64 = 2e-3;

type Tile = [[f64; 2]; 2];

/// The largest first. The call must have a range for both variables.
pub(super) fn tiles(call: &Call) -> Vec<(Call, Shape)> {
    let whole: Tile = [call.domain[0].1, call.domain[1].1];
    let probe = Probe::new(call);
    let at = |axis: usize, i: f64| whole[axis][0] + (whole[axis][1] - whole[axis][0]) * i / SAMPLES as f64;
    let (mut points, mut filled) = (Vec::new(), Extent::EMPTY);
    for index in 0..SAMPLES * SAMPLES {
        let cell = glam::DVec3::new((index / SAMPLES) as f64, (index % SAMPLES) as f64, 0.0);
        if let Some(point) = probe.point(&[at(0, cell.x + 0.4871), at(1, cell.y + 0.5213)]) {
            points.push(point);
            filled = filled.with_point(cell - 1.0).with_point(cell + 2.0);
        }
    }
    let Some(window) = Window::around(&points) else { return Vec::new() };
    let fitted = Call { mixed: false, ..call.within(call.tolerance.unwrap_or(round_step(FINENESS * window.size()))) };
    let over = |tile: Tile| fitted.over(&call.domain[0].0, tile[0]).over(&call.domain[1].0, tile[1]);
    let is_seen = |[u, v]: [f64; 2]| probe.point(&[u, v]).is_some_and(|point| window.holds(point));

    let start = [0, 1].map(|axis| [filled.min[axis], filled.max[axis]].map(|i| at(axis, i.clamp(0.0, SAMPLES as f64))));
    let (mut level, mut found) = (vec![start], Vec::new());
    for depth in 0..=DEPTH {
        let mut next = Vec::new();
        for tile @ [us, vs] in level {
            let corners = [0, 1, 2, 3].map(|k| is_seen([us[k / 2], vs[k % 2]]));
            let is_within = |extent: Extent| window.holds(extent.min) && window.holds(extent.max);
            // A tile that a pole runs through takes long to refuse, and is quick to spot.
            let is_clear =
                || (1..8).all(|i| is_seen([us, vs].map(|[from, to]| from + (to - from) * f64::from(i) / 8.0)));
            let shape = (corners == [true; 4] && is_clear()).then(|| over(tile).describe().ok()).flatten();
            match shape.filter(|own| is_within(Extent::of(&own.1))) {
                Some(own) => found.push(own),
                // A small tile with no corner in sight is taken to be out of sight.
                None if depth >= 3 && corners == [false; 4] => {}
                None => {
                    let halves = |[from, to]: [f64; 2]| [[from, from.midpoint(to)], [from.midpoint(to), to]];
                    next.extend([0, 1, 2, 3].map(|k| [halves(us)[k / 2], halves(vs)[k % 2]]));
                }
            }
        }
        level = if found.len() < MOST_TILES { next } else { Vec::new() };
    }
    found
}
