//! The grid, the coordinate axes and their numbers, which follow the camera.

use super::palette::faded;
use super::{Lines, Palette};
use crate::document::{Projection, View};
use crate::jobs::Extent;
use crate::numbers::{round_step, short};
use glam::{DVec2, DVec3};

/// In CSS pixels: from a line to its numbers, between two numbers, and from the canvas's edges.
const BESIDE: f64 = 13.0;
const APART: f64 = 44.0;
const MARGIN: DVec2 = DVec2::new(22.0, 14.0);
/// In CSS pixels: the bands of the canvas that the buttons and the measures take.
const TOP: f64 = 62.0;
const BOTTOM: f64 = 40.0;

pub struct Floor {
    pub lines: Lines,
    pub labels: Vec<Label>,
}

#[derive(Clone, PartialEq)]
pub struct Label {
    /// Of its middle, in CSS pixels.
    pub place: DVec2,
    pub text: String,
    /// Of an axis, and not a number.
    pub is_name: bool,
}

struct Ruling<'a> {
    floor: Floor,
    view: &'a View,
    projection: &'a Projection,
    palette: &'a Palette,
    /// The side of a cell, in the shape's units.
    step: f64,
}

/// A flat view is ruled all over. In space the grid is a disc at height `level` that fades out, and the numbers run
/// along the edges of the extent, where the shape does not hide them.
pub fn floor(view: &View, projection: &Projection, level: Option<f64>, extent: Extent, palette: &Palette) -> Floor {
    let floor = Floor { lines: Lines::default(), labels: Vec::new() };
    let step = round_step(view.frame.radius * projection.distance / 14.0);
    if !step.is_normal() {
        return floor;
    }
    let mut ruling = Ruling { floor, view, projection, palette, step };
    ruling.grid(level);
    match level {
        None => (0..2).for_each(|k| ruling.flat_numbers(k)),
        Some(level) if extent.min.is_finite() => ruling.rulers(level, extent),
        Some(_) => {}
    }
    ruling.floor
}

impl Ruling<'_> {
    fn grid(&mut self, level: Option<f64>) {
        let (frame, projection) = (self.view.frame, self.projection);
        let middle = self.view.camera.target.with_z(level.unwrap_or(0.0));
        let corner = projection.to_scene(projection.size / 2.0 * DVec2::new(1.0, -1.0), projection.distance);
        let reach = if level.is_some() { DVec3::splat(0.36 * projection.distance) } else { corner };
        let (cell, origin) = (self.step / frame.radius, frame.point_to_scene(&[]));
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
                        self.floor.lines.segment(
                            point(part),
                            point(part + 1.0),
                            1.0,
                            faded(self.palette.ink, strength as f32),
                        );
                    }
                }
            }
        }
        for k in 0..if level.is_some() { 3 } else { 2 } {
            let (centre, own) = (self.view.camera.target, DVec3::AXES[k]);
            let nearest = origin + own * (centre[k] - origin[k]);
            let half = if level.is_some() { projection.distance * if k == 2 { 0.15 } else { 0.2 } } else { reach[k] };
            if level.is_none() || nearest.distance(centre) < reach.x {
                let colour = faded(self.palette.axes[k], if level.is_some() { 0.3 } else { 0.7 });
                self.floor.lines.segment(nearest - own * half, nearest + own * half, 1.3, colour);
            }
        }
    }

    /// The round values of a coordinate between two points, each with its own point, and far enough apart to read.
    fn ticks(&self, k: usize, from: DVec3, to: DVec3) -> Vec<(DVec3, String)> {
        let frame = self.view.frame;
        let [start, end] = [from, to].map(|point| frame.centre[k] + point[k] * frame.radius);
        let pixels =
            self.projection.to_screen(from).zip(self.projection.to_screen(to)).map_or(0.0, |(a, b)| a.distance(b));
        // As many digits as tell neighbours apart, and room for them.
        let digits = ((start.abs().max(end.abs()) / self.step).log10().max(0.0) as usize + 2).min(15);
        let room = APART.max(9.0 * short(end + self.step, digits).len() as f64);
        let steps = [1.0, 2.0, 5.0, 10.0, 20.0].map(|times| times * self.step).into_iter();
        let Some(step) =
            steps.filter(|&own| short(own, 1) == short(own, 3)).find(|own| pixels * own / (end - start) >= room)
        else {
            return Vec::new();
        };
        // The extent is sampled, and may fall just short of a round number.
        let first = (start / step - 0.01).ceil();
        let values = (0..100).map(|i| (first + f64::from(i)) * step).take_while(|&value| value <= end + 0.01 * step);
        values
            .map(|value| (from.lerp(to, (value - start) / (end - start)), short(value, digits).replace('-', "−")))
            .collect()
    }

    fn label(&mut self, place: DVec2, text: &str, is_name: bool) {
        let size = self.projection.size;
        let is_inside = place.cmpge(DVec2::new(MARGIN.x / 2.0, TOP)).all()
            && place.cmple(size - DVec2::new(MARGIN.x / 2.0, BOTTOM)).all();
        let is_free = |other: &Label| (other.place - place).abs().cmpgt(MARGIN).any();
        if is_inside && self.floor.labels.iter().all(is_free) {
            self.floor.labels.push(Label { place, text: text.into(), is_name });
        }
    }

    /// Beside the axis, or at the edge of the canvas if the axis is out of sight.
    fn flat_numbers(&mut self, k: usize) {
        let (projection, middle) = (self.projection, self.view.camera.target.with_z(0.0));
        let Some(origin) = projection.to_screen(self.view.frame.point_to_scene(&[]).with_z(0.0)) else { return };
        let reach = DVec3::AXES[k] * projection.to_scene(DVec2::X * projection.size[k] / 2.0, projection.distance).x;
        let ticks = self.ticks(k, middle - reach, middle + reach);
        let widest = ticks.iter().map(|own| own.1.chars().count()).max().unwrap_or(0) as f64 * 3.5;
        let line = (origin + DVec2::new(-8.0 - widest, BESIDE))
            .max(DVec2::new(MARGIN.x / 2.0 + widest, TOP))
            .min(projection.size - DVec2::new(MARGIN.x + widest, BOTTOM));
        let on_line = |along: f64| if k == 0 { line.with_x(along) } else { line.with_y(along) };
        self.label(on_line([projection.size.x - MARGIN.y, TOP][k]), ["x", "y"][k], true);
        for (point, text) in ticks {
            match projection.to_screen(point) {
                Some(_) if text == "0" && (k == 1 && line.y == origin.y + BESIDE) => {}
                Some(place) => {
                    self.label(on_line(place[k] - if text == "0" && k == 0 { 9.0 } else { 0.0 }), &text, false)
                }
                None => {}
            }
        }
    }

    /// Those of x and y run along the edges that face the viewer, and that of z up the leftmost.
    fn rulers(&mut self, level: f64, extent: Extent) {
        let (projection, frame) = (self.projection, self.view.frame);
        let [min, max] = [extent.min, extent.max].map(|corner| frame.point_to_scene(&corner.to_array()));
        let towards = |direction: DVec3| DVec3::select(direction.cmpgt(DVec3::ZERO), max, min).with_z(level);
        let mut numbers = Vec::new();
        for k in (0..3).filter(|&k| max[k] - min[k] > 1e-3) {
            let corner = towards(if k == 2 { -projection.right } else { projection.back });
            let outward = if k == 2 { -projection.right } else { DVec3::AXES[1 - k] * projection.back[1 - k].signum() };
            let [from, to] = [min[k], max[k]].map(|end| corner + DVec3::AXES[k] * (end - corner[k]));
            let beside = |point: DVec3, pixels: f64| {
                let place = projection.to_screen(point)?;
                Some(place + (projection.to_screen(point + 1e-3 * outward)? - place).normalize_or_zero() * pixels)
            };
            let (colour, ticks) = (faded(self.palette.axes[k], 0.8), self.ticks(k, from, to));
            if ticks.is_empty() {
                continue;
            }
            self.floor.lines.segment(if k == 2 { corner } else { from }, to, 1.3, colour);
            if let Some(place) = beside(from.midpoint(to), 4.0 * BESIDE) {
                self.label(place, ["x", "y", "z"][k], true);
            }
            for (point, text) in ticks {
                self.floor.lines.segment(point, point + outward * 0.004 * projection.distance, 1.3, colour);
                numbers.extend(beside(point, 1.6 * BESIDE).map(|place| (place, text)));
            }
        }
        numbers.into_iter().for_each(|(place, text)| self.label(place, &text, false));
    }
}
