//! The zeros of one guest's height over its host.

use super::ball::Ball;
use super::cell::{Cell, cartesian, farthest};
use super::field::{Field, WHOLE};
use super::finds::{Finds, Speck};
use super::polynomial::{NODES, evaluate, interpolation};
use super::scale::Scale;
use super::span::Manner;
use super::track::{Station, Track};
use super::zeros::{Bank, Zeros};
use crate::collect::Push;
use crate::construct::point::Point;
use crate::error::Result;
use crate::vector::{bounds, larger, lerp, max_abs, smaller};

/// Roughly the nanoseconds to judge a field, beside those for each coefficient.
const FIELD_WORK: usize = 4000;
const COEFFICIENT_WORK: usize = 60;
/// A field no wider than this share of its guest has no digits left to be cut by.
const NARROWEST: f64 = 1e-14;
/// Any two tangent surfaces are within the gap on a patch whose width squared is a few gaps. Past this many, they are one.
const LEAST_SHARED: f64 = 100.0;
/// A foot that is this far inside its host is not just on its edge.
const WELL_INSIDE: f64 = 1e-6;
/// Corrections of a zero by the true height. Each gains at least two digits.
const POLISHING_STEPS: usize = 8;
/// The feet of a field's corners are taken to bound all its feet, with this share of their spread to spare.
const FOOT_BULGE: f64 = 0.25;

/// How a pair of cells turned out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Traced,
    ShareAnArea,
    /// The guest reaches to where the host does not go on as a graph.
    TooLarge,
}

pub(super) struct Trace<'a> {
    pub guest: &'a Cell,
    /// None for a plane, which is the host of every foot.
    pub host: Option<&'a Cell>,
    pub pieces: [usize; 2],
    pub scale: &'a Scale,
}

fn is_well_inside(foot: &[f64]) -> bool {
    foot.iter().all(|own| (own - 0.5).abs() < 0.5 - WELL_INSIDE)
}

impl Trace<'_> {
    pub fn over_host(&self, finds: &mut Finds) -> Result<Outcome> {
        let Some((heights, has_foot_inside)) = self.heights(WHOLE)? else { return Ok(Outcome::TooLarge) };
        if max_abs(&heights) <= self.scale.gap {
            return self.add_flat(has_foot_inside, finds);
        }
        self.add_zeros(self.field_through(heights, WHOLE), finds)
    }

    pub fn over_plane(&self, field: Field, finds: &mut Finds) -> Result<Outcome> {
        if max_abs(&field.values) <= self.scale.gap { self.add_flat(true, finds) } else { self.add_zeros(field, finds) }
    }

    /// The height and the foot, from a guess at how far that is from the rough one.
    fn height_of(&self, point: Point, correction: &mut [f64; 2]) -> Option<(f64, [f64; 2])> {
        let Some(host) = self.host else { return Some((0.0, [0.5; 2])) };
        let rough = host.rough_foot(point);
        let (height, foot) =
            host.height_of(point, [rough[0] + correction[0], rough[1] + correction[1]], self.scale.noise)?;
        *correction = [foot[0] - rough[0], foot[1] - rough[1]];
        Some((height, foot))
    }

    /// Roughly the nanoseconds of a point with its foot.
    fn point_work(&self) -> usize {
        100 + 6 * (self.guest.net.len() + 3 * self.host.map_or(0, |host| host.net.len()))
    }

    /// At the nodes of these ranges, and whether any has its foot well inside the host.
    fn heights(&self, [us, vs]: [[f64; 2]; 2]) -> Result<Option<(Vec<f64>, bool)>> {
        self.scale.spend(NODES * NODES * self.point_work(), self.guest.middle())?;
        let (mut heights, mut correction, mut has_foot_inside) = (vec![0.0; NODES * NODES], [0.0; 2], false);
        let (nodes, mut line) = (&interpolation().nodes, Vec::new());
        for k in 0..heights.len() {
            // To and fro, so that each foot starts from its neighbour's.
            let (i, j) = (k / NODES, if (k / NODES).is_multiple_of(2) { k % NODES } else { NODES - 1 - k % NODES });
            if k.is_multiple_of(NODES) {
                line = self.guest.line(lerp(us[0], us[1], nodes[i]));
            }
            let point = cartesian(evaluate(&line, lerp(vs[0], vs[1], nodes[j]))[0]);
            let Some((height, foot)) = self.height_of(point, &mut correction) else { return Ok(None) };
            (heights[i * NODES + j], has_foot_inside) = (height, has_foot_inside || is_well_inside(&foot));
        }
        Ok(Some((heights, has_foot_inside)))
    }

    fn field_through(&self, heights: Vec<f64>, ranges: [[f64; 2]; 2]) -> Field {
        let mut field = Field::through(heights, ranges);
        if field.error <= self.scale.noise {
            field.error = 0.0;
        }
        field
    }

    fn add_zeros(&self, whole: Field, finds: &mut Finds) -> Result<Outcome> {
        // With each field goes whether it was sampled on its own ranges.
        let (mut open, gap) = (vec![(whole, true)], self.scale.gap);
        while let Some((field, is_fresh)) = open.pop() {
            let [least, most] = field.bounds();
            if larger(least, -most) > gap + 2.0 * field.error || self.misses_host(&field) {
                continue;
            }
            let near = self.guest.at(field.place(0.5, 0.5))[0];
            self.scale.spend(FIELD_WORK + COEFFICIENT_WORK * field.values.len(), near)?;
            let is_within = |height: f64| field.error == 0.0 && larger(most, -least) <= 2.0 * height;
            if is_within(self.scale.rounding) || field.width() <= NARROWEST {
                self.add_speck(&field, finds);
            } else if let Some(rest) = self.without_pole(&field, finds) {
                open.push_one((rest, false));
            } else if self.add_branches(&field, finds)? {
                continue;
            } else if is_within(gap) {
                self.add_speck(&field, finds);
            } else if field.error > 0.0 && !is_fresh {
                let Some((heights, _)) = self.heights(field.ranges)? else { return Ok(Outcome::TooLarge) };
                open.push_one((self.field_through(heights, field.ranges), true));
            } else {
                for half in &field.halves() {
                    open.push_all(half.halves().map(|quarter| (quarter, false)));
                }
            }
        }
        Ok(Outcome::Traced)
    }

    /// Where a pole is on the host, a whole edge of the field is zero, and would seem to cross each branch through that pole.
    fn without_pole(&self, field: &Field, finds: &mut Finds) -> Option<Field> {
        let &Scale { gap, noise, .. } = self.scale;
        for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let is_at_edge = field.error == 0.0 && field.ranges[axis][end] == end as f64;
            let Some(pole) = is_at_edge.then(|| self.guest.pole(axis, end, noise)).flatten() else { continue };
            let field = if field.axis == axis { field.clone() } else { field.transposed() };
            if field.lines() > 1 && max_abs(field.edge(end)) <= noise {
                let (_, foot) = self.height_of(pole, &mut [0.0; 2])?;
                let spare = self.host.map_or(0.0, |host| gap / host.breadth());
                if foot.iter().all(|own| (own - 0.5).abs() <= 0.5 + spare) {
                    finds.specks.push_one(Speck { ball: Ball { centre: pole, radius: gap }, pieces: self.pieces });
                }
                return Some(field.deflated(end));
            }
        }
        None
    }

    fn corners(&self, field: &Field) -> [Point; 4] {
        [0, 1, 2, 3].map(|k: u8| self.guest.at(field.place(f64::from(k / 2), f64::from(k % 2)))[0])
    }

    /// Whether a part of the guest lies over where the host only goes on past its edges.
    fn misses_host(&self, field: &Field) -> bool {
        let Some(host) = self.host.filter(|_| field.width() < 1.0) else { return false };
        let (mut feet, mut correction) = ([[0.0; 4]; 2], [0.0; 2]);
        for (k, &corner) in self.corners(field).iter().enumerate() {
            let Some((_, foot)) = self.height_of(corner, &mut correction) else { return false };
            [feet[0][k], feet[1][k]] = foot;
        }
        let [[left, right], [bottom, top]] = [bounds(&feet[0]), bounds(&feet[1])];
        let spare = FOOT_BULGE * larger(right - left, top - bottom) + self.scale.gap / host.breadth();
        larger(left, bottom) > 1.0 + spare || smaller(right, top) < -spare
    }

    fn add_speck(&self, field: &Field, finds: &mut Finds) {
        let centre = self.guest.at(field.place(0.5, 0.5))[0];
        let radius = farthest(&self.corners(field), centre);
        finds.specks.push_one(Speck { ball: Ball { centre, radius }, pieces: self.pieces });
        finds.tangencies.push_all(self.tangency(field));
    }

    fn tangency(&self, field: &Field) -> Option<Point> {
        field.level_place().map(|[across, along]| self.guest.at(field.place(across, along))[0])
    }

    /// False if the field must be cut further.
    fn add_branches(&self, field: &Field, finds: &mut Finds) -> Result<bool> {
        let Some(zeros) = Zeros::of(field, self.scale) else { return Ok(false) };
        let before = finds.spans.len();
        for branch in &zeros.branches {
            let manner = if branch.bank == Bank::Floor { Manner::Touching } else { Manner::Crossing };
            let station = |along: f64, correction: &mut [f64; 2]| self.station(&zeros, branch.bank, along, correction);
            if !self.track(manner, &station).follow(&branch.stretch, &mut finds.spans)? {
                finds.spans.truncate(before);
                return Ok(false);
            }
            if manner == Manner::Touching {
                finds.tangencies.push_all(self.tangency(field));
            }
        }
        Ok(true)
    }

    fn track<'a>(&'a self, manner: Manner, station: &'a dyn Fn(f64, &mut [f64; 2]) -> Option<Station>) -> Track<'a> {
        let widths = self.host.map_or([1.0; 2], Cell::widths);
        let work = FIELD_WORK + 4 * NODES * self.point_work();
        Track { station, manner, widths, work, pieces: self.pieces, scale: self.scale }
    }

    fn station(&self, zeros: &Zeros, bank: Bank, along: f64, correction: &mut [f64; 2]) -> Option<Station> {
        let ([mut across, value, slope], field, noise) = (zeros.zero(bank, along), &zeros.field, self.scale.noise);
        for _ in 0..POLISHING_STEPS {
            let place = field.place(across, along);
            let jet = self.guest.at(place);
            let (height, foot) = self.height_of(jet[0], correction)?;
            if field.error > 0.0 && height.abs() > noise / 4.0 {
                across -= height / slope;
                continue;
            }
            let (blur, slack, height) = if bank == Bank::Floor {
                (zeros.floor_blur(noise), zeros.half_width(value.abs() + noise), value.abs())
            } else if field.error > 0.0 || value.abs() <= noise {
                (noise / slope.abs(), zeros.thickness / 2.0 / slope.abs(), 0.0)
            } else {
                break;
            };
            let (speed, blurs) = (jet[1 + field.axis].length(), [blur * field.width(), slack * field.width()]);
            return Some(Station {
                point: jet[0],
                places: [place[field.axis], foot[0], foot[1]],
                speed,
                blurs,
                height,
            });
        }
        None
    }

    /// For a guest that lies in its host, or in where that would go on. Unless they share an area, they abut along its edges.
    fn add_flat(&self, mut is_inside: bool, finds: &mut Finds) -> Result<Outcome> {
        let (least, [breadth, length]) = ((LEAST_SHARED * self.scale.gap).sqrt(), bounds(&self.guest.reaches));
        if length <= least {
            self.add_speck(&Field::exact(vec![0.0], 1), finds);
            return Ok(Outcome::Traced);
        }
        for edge in 0..4 {
            let station = |along: f64, correction: &mut [f64; 2]| {
                let across = f64::from(edge % 2);
                let point = self.guest.at(if edge < 2 { [across, along] } else { [along, across] })[0];
                let ((height, foot), gap) = (self.height_of(point, correction)?, self.scale.gap);
                let blurs = [self.scale.noise + if breadth <= least { breadth } else { 0.0 }, gap];
                Some(Station { point, places: [0.5, foot[0], foot[1]], speed: 1.0, blurs, height: height.abs() })
            };
            let before = finds.spans.len();
            if is_inside && breadth > least {
                break;
            } else if !self.track(Manner::Crossing, &station).follow(&(0.0..1.0), &mut finds.spans)? {
                return Ok(Outcome::TooLarge);
            }
            for span in &mut finds.spans[before..] {
                span.is_abutting = true;
                is_inside |=
                    self.height_of(span.at(0.5)[0], &mut [0.0; 2]).is_some_and(|(_, foot)| is_well_inside(&foot));
            }
        }
        Ok(if is_inside && breadth > least { Outcome::ShareAnArea } else { Outcome::Traced })
    }
}
