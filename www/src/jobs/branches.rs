//! The stretches of one variable between a formula's poles and jumps, and where it has values.

use super::probe::Probe;
use super::{Call, Extent, fault};
use crate::numbers::rounded;
use glam::DVec3;
use harmonet::Shape;

/// Places at which the formula is tried. A narrower stretch with values may be missed.
const SAMPLES: usize = 160;
/// Enough to find an edge to a billionth of the range.
const HALVINGS: u32 = 24;
/// Descriptions that may fail before the rest is left out.
const MOST_CUTS: usize = 200;
/// An error names its place to six digits, so a cut keeps this share of the value clear of it.
const UNSURE: f64 = 1e-5;
/// The same at 0, as a share of the range.
const HAIR: f64 = 1e-7;
/// A stretch that cannot be fitted right up to a cut, as of sin(1/x), stays this share of the range away.
const BERTH: f64 = 4e-3;
/// A branch is followed towards its pole for this many sizes of the bulk of the shape, from the middle.
const WINDOW: f64 = 0.8;
/// An end within this many windows, as that of arcsin, runs to no pole and stays.
const FINITE: f64 = 2.5;

/// What is seen of a shape that runs to infinity.
pub(super) struct Window {
    centre: DVec3,
    reach: f64,
}

impl Window {
    /// Around the middle four fifths of the points, coordinate by coordinate.
    pub fn around(points: &[DVec3]) -> Option<Self> {
        let mut bulk = Extent::EMPTY;
        for k in 0..3 {
            let mut values: Vec<f64> = points.iter().map(|point| point[k]).collect();
            values.sort_by(f64::total_cmp);
            (bulk.min[k], bulk.max[k]) = (*values.get(values.len() / 10)?, values[values.len() * 9 / 10]);
        }
        Some(Self { centre: bulk.centre(), reach: WINDOW * bulk.size() })
    }

    pub fn holds(&self, point: DVec3) -> bool {
        (point - self.centre).abs().max_element() <= self.reach
    }

    pub fn size(&self) -> f64 {
        self.reach / WINDOW
    }
}

struct Line<'a> {
    call: &'a Call,
    probe: Probe<'a>,
    /// In the call's domain.
    variable: usize,
    ends: [f64; 2],
}

/// Each branch with its call, in the order of the variable. Every variable must have a range in the call.
pub(super) fn branches(call: &Call, variable: usize) -> Vec<(Call, Shape)> {
    let line = Line { call, probe: Probe::new(call), variable, ends: call.domain[variable].1 };
    let [start, end] = line.ends;
    // Off the round numbers, where the poles are.
    let places: Vec<f64> = (0..SAMPLES).map(|i| start + (end - start) * (i as f64 + 0.4871) / SAMPLES as f64).collect();
    let points: Vec<Option<DVec3>> = places.iter().map(|&at| line.point(at)).collect();
    let Some(window) = Window::around(&points.iter().flatten().copied().collect::<Vec<_>>()) else { return Vec::new() };

    let mut pending = Vec::new();
    let (mut first, has_value) = (0, |at: f64| line.point(at).is_some());
    for run in points.chunk_by(|a, b| a.is_some() == b.is_some()) {
        let next = first + run.len();
        if run[0].is_some() {
            let edge = |inside: f64, outside: Option<&f64>, end: f64| {
                outside.map_or(end, |&outside| last_that(&has_value, inside, outside, HALVINGS))
            };
            let before = first.checked_sub(1).map(|i| &places[i]);
            pending.insert(0, [edge(places[first], before, start), edge(places[next - 1], places.get(next), end)]);
        }
        first = next;
    }

    let mut found = Vec::new();
    for _ in 0..MOST_CUTS {
        let Some(stretch) = pending.pop() else { break };
        let error = match line.describe(line.in_window(stretch, &window)) {
            Ok(branch) => {
                found.push(branch);
                continue;
            }
            Err(error) => error,
        };
        let Some(gap) = fault::gap(&error) else {
            found.extend(line.describe(line.with_berth(stretch)).ok());
            continue;
        };
        let Some(&(_, at)) = gap.place.iter().find(|own| own.0 == call.domain[variable].0) else { continue };
        let clear = (UNSURE * at.abs()).max(if gap.is_wide { BERTH } else { HAIR } * (end - start));
        let halves = [[(at + clear).max(stretch[0]), stretch[1]], [stretch[0], (at - clear).min(stretch[1])]];
        pending.extend(halves.into_iter().filter(|[from, to]| to - from > BERTH * (end - start) / 4.0));
    }
    found
}

impl Line<'_> {
    fn point(&self, at: f64) -> Option<DVec3> {
        let mut place: Vec<f64> =
            self.call.domain.iter().map(|(_, [start, end])| start + 0.618 * (end - start)).collect();
        place[self.variable] = at;
        self.probe.point(&place)
    }

    /// An end that is a hair from a round number, as that of sqrt(x), is tried at that number first.
    fn describe(&self, ends: [f64; 2]) -> harmonet::Result<(Call, Shape)> {
        let (name, length) = (&self.call.domain[self.variable].0, self.ends[1] - self.ends[0]);
        let round = ends.map(|end| {
            let near = if end.abs() < length * HAIR / 2.0 { 0.0 } else { rounded(end, 4) };
            if (near - end).abs() < length * HAIR / 2.0 { near } else { end }
        });
        let rounded = (round != ends).then(|| self.call.over(name, round).describe_somehow().ok()).flatten();
        rounded.map_or_else(|| self.call.over(name, ends).describe_somehow(), Ok)
    }

    /// Draws in the ends that were cut, to where the shape comes into the window.
    fn in_window(&self, stretch: [f64; 2], window: &Window) -> [f64; 2] {
        let is_inside = |at: f64| self.point(at).is_some_and(|point| window.holds(point));
        [0, 1].map(|side| {
            let (own, other) = (stretch[side], stretch[1 - side]);
            let wide = Window { reach: FINITE * window.reach, ..*window };
            if self.point(own).is_some_and(|point| own == self.ends[side] || wide.holds(point)) {
                return own;
            }
            let inward = (1..16).map(|i| own + (other - own) * f64::from(i) / 16.0).find(|&at| is_inside(at));
            inward.map_or(own + (other - own) / 16.0, |inside| last_that(&is_inside, inside, own, HALVINGS))
        })
    }

    fn with_berth(&self, [from, to]: [f64; 2]) -> [f64; 2] {
        let berth = BERTH * (self.ends[1] - self.ends[0]);
        [if from == self.ends[0] { from } else { from + berth }, if to == self.ends[1] { to } else { to - berth }]
    }
}

/// The last place at which something holds, on the way from where it does to where it does not.
pub(super) fn last_that(holds: &dyn Fn(f64) -> bool, mut inside: f64, mut outside: f64, halvings: u32) -> f64 {
    for _ in 0..halvings {
        let middle = inside.midpoint(outside);
        if holds(middle) { inside = middle } else { outside = middle }
    }
    inside
}
