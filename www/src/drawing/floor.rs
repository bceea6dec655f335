//! The grid and the coordinate axes, which follow the camera.

use super::palette::faded;
use super::{Lines, Palette};
use crate::document::{Projection, View};
use crate::numbers::round_step;
use glam::{DVec2, DVec3};

pub struct Floor {
    pub lines: Lines,
    /// The side of a cell, in the shape's units.
    pub step: f64,
    /// Where the names of x, y and z go.
    pub tips: [Option<DVec3>; 3],
}

/// A flat view is ruled all over. In space the grid is a disc at height `level` that fades out.
pub fn floor(view: &View, projection: &Projection, level: Option<f64>, palette: &Palette) -> Floor {
    let (frame, middle) = (view.frame, view.camera.target.with_z(level.unwrap_or(0.0)));
    let corner = projection.to_scene(projection.size / 2.0 * DVec2::new(1.0, -1.0), projection.distance);
    let reach = if level.is_some() { DVec3::splat(0.36 * projection.distance) } else { corner };
    let step = round_step(frame.radius * projection.distance / 14.0);
    let (cell, origin) = (step / frame.radius, frame.point_to_scene(&[]));
    let mut lines = Lines::default();
    for (across, along) in [(0, 1), (1, 0)] {
        let first = middle[across] + (origin[across] - middle[across]).rem_euclid(cell);
        let count = ((reach[across] / cell).ceil() as i32).min(200);
        for place in (-count - 1..=count).map(|i| first + f64::from(i) * cell) {
            let parts = if level.is_some() { 24 } else { 1 };
            let point = |part: f64| {
                middle
                    + DVec3::AXES[across] * (place - middle[across])
                    + DVec3::AXES[along] * reach[along] * (2.0 * part / f64::from(parts) - 1.0)
            };
            for part in (0..parts).map(f64::from) {
                let strength = level.map_or(0.085, |_| 0.2 * (1.0 - point(part + 0.5).distance(middle) / reach.x));
                if strength > 0.0 {
                    lines.segment(point(part), point(part + 1.0), 1.0, faded(palette.ink, strength as f32));
                }
            }
        }
    }
    let tips = [0, 1, 2].map(|k| {
        let (centre, own) = (view.camera.target, DVec3::AXES[k]);
        let nearest = origin + own * (centre[k] - origin[k]);
        let half = if level.is_some() { projection.distance * if k == 2 { 0.17 } else { 0.26 } } else { reach[k] };
        let is_shown = if level.is_some() { nearest.distance(centre) < reach.x } else { k < 2 };
        is_shown.then(|| {
            lines.segment(nearest - own * half, nearest + own * half, 1.3, faded(palette.axes[k], 0.55));
            nearest + own * (half + if level.is_some() { 0.012 } else { -0.012 } * projection.distance)
        })
    });
    Floor { lines, step, tips }
}
