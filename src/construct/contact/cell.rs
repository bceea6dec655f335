//! A part of a patch in homogeneous Bernstein form, with a frame that suits it.

use super::ball::Ball;
use super::polynomial::{Value, basis, evaluate, evaluate_in_place};
use crate::basis::combine;
use crate::collect::Collect;
use crate::construct::point::Point;
use crate::measure::halve;
use crate::vector::{larger, smaller};
use std::cell::OnceCell;

/// The most that a host's derivatives change across it, against themselves: some 20° along each axis.
const MOST_HOST_BEND: f64 = 1.3;
/// The most that a guest's do, against its size: a quarter of a circle.
const MOST_GUEST_BEND: f64 = 1.6;
/// Weights within this ratio leave the control polygon a fair picture of the derivatives.
const EVEN_WEIGHTS: f64 = 1.5;
/// A guest is sampled at a few nodes, so of a piece of high degree it spans only about this many control points.
const MOST_SPANNED: f64 = 16.0;
/// A cell this many times narrower one way, both in space and in its parameters, is cut the other way.
const SLIVER: f64 = 64.0;
/// Weights that differ by 1e30 take cells of this share of their piece. No others get that far.
const LEAST_SHARE: f64 = 1e-32;
/// Rows that fit on the stack: those of an approximation.
const FEW_ROWS: usize = 6;
/// How far past its edges a host is taken to go on, as a share of itself.
const OVERHANG: f64 = 0.75;
/// Newton's method doubles the digits of a foot in each step. Past this many it has gone astray.
const FOOT_STEPS: usize = 12;
/// A step this short leaves only rounding, once the height has been carried along with it.
const LAST_FOOT_STEP: f64 = 2e-8;

pub(super) struct Cell {
    pub net: Vec<[f64; 4]>,
    pub counts: [usize; 2],
    /// The Cartesian control points.
    pub points: Vec<Point>,
    /// Its share of its piece along each axis.
    shares: [f64; 2],
    middle: Point,
    /// The mean side along each axis.
    sides: [Point; 2],
    /// The vectors that measure in those sides, and the normal.
    duals: [Point; 3],
    /// Along each of these, the least and the greatest measure of a point from the middle.
    slabs: [[f64; 2]; 3],
    /// No point is farther than this from the middle.
    pub radius: f64,
    /// Along each axis, the longest leg of the control polygon times the number of legs.
    pub reaches: [f64; 2],
    /// The greatest weight over the least, along each axis.
    weight_ratios: [f64; 2],
    /// What each axis adds to the change of its derivatives, as a host and as a guest.
    bends: [[f64; 2]; 2],
    halves: [OnceCell<Box<[Cell; 2]>>; 2],
}

pub(super) fn cartesian([x, y, z, weight]: [f64; 4]) -> Point {
    Point([x, y, z]) * (1.0 / weight)
}

/// The greatest distance of some points from a place.
pub(super) fn farthest(points: &[Point], place: Point) -> f64 {
    points.iter().fold(0.0, |square, &point| larger((point - place).dot(point - place), square)).sqrt()
}

/// The axis with the greater value.
pub(super) fn worse_axis([first, second]: [f64; 2]) -> usize {
    usize::from(second > first)
}

impl Cell {
    pub fn new(net: Vec<[f64; 4]>, counts: [usize; 2], shares: [f64; 2]) -> Self {
        let points = net.iter().map(|&own| cartesian(own)).collect_vec();
        let [a, b, c, d] =
            [points[0], points[counts[1] - 1], points[points.len() - counts[1]], points[points.len() - 1]];
        let (middle, sides) = ((a + b + c + d) * 0.25, [(c - a + (d - b)) * 0.5, (b - a + (d - c)) * 0.5]);
        let across = sides[0].cross(sides[1]);
        let (normal, per_area) = (across.unit(), 1.0 / across.length());
        let duals = [sides[1].cross(normal) * per_area, normal.cross(sides[0]) * per_area, normal];
        let (slabs, reaches, weight_ratios, bends, halves) = Default::default();
        let mut cell = Self {
            net,
            counts,
            points,
            shares,
            middle,
            sides,
            duals,
            slabs,
            radius: 0.0,
            reaches,
            weight_ratios,
            bends,
            halves,
        };
        cell.radius = farthest(&cell.points, middle);
        cell.slabs = [0, 1, 2].map(|k| cell.measures(&cell, k));
        cell.reaches = cell.reaches_by(&Point::length);
        cell.measure_bends();
        cell
    }

    fn measure_bends(&mut self) {
        let ([rows, columns], points) = (self.counts, &self.points);
        let (lengths, degrees) = (self.sides.map(Point::length), [(rows - 1) as f64, (columns - 1) as f64]);
        let (mut curls, mut twists) = ([0.0; 2], [0.0; 2]);
        for (axis, &(stride, count)) in [(columns, rows), (1, columns)].iter().enumerate() {
            let in_sides = |vector: Point, k: usize| vector.dot(self.duals[k]).abs();
            let tilt = |vector: Point, side: usize| in_sides(vector, 2) / lengths[side];
            let (mut curl, mut ratio) = (0.0, 1.0);
            for k in 0..points.len() {
                let left = count - 1 - k / stride % count;
                if left >= 1 {
                    let step = self.net[k + stride][3] / self.net[k][3];
                    ratio = larger(larger(step, 1.0 / step), ratio);
                }
                if left >= 2 {
                    let bend = (points[k] + points[k + 2 * stride]).plus(-2.0, points[k + stride]);
                    curl = larger(bend.dot(bend), curl);
                    curls[axis] = larger(in_sides(bend, 0) + in_sides(bend, 1) + tilt(bend, axis), curls[axis]);
                }
                if k + columns < points.len() && (k + 1) % columns != 0 {
                    let twist = points[k] + points[k + columns + 1] - points[k + 1] - points[k + columns];
                    twists[axis] = larger(in_sides(twist, 1 - axis) + tilt(twist, 1 - axis), twists[axis]);
                }
            }
            let second = degrees[axis] * (degrees[axis] - 1.0);
            self.weight_ratios[axis] = ratio.powi(count as i32 - 1);
            self.bends[0][axis] = curls[axis] * second + twists[axis] * degrees[0] * degrees[1];
            let is_wide = self.shares[axis] * degrees[axis] > MOST_SPANNED;
            self.bends[1][axis] = if is_wide { f64::INFINITY } else { curl.sqrt() * second / (2.0 * self.radius) };
        }
    }

    /// The least and the greatest measure of another cell, along one of this one's duals.
    fn measures(&self, other: &Cell, dual: usize) -> [f64; 2] {
        let (dual, mut range) = (self.duals[dual], [f64::INFINITY, f64::NEG_INFINITY]);
        for &point in &other.points {
            let own = dual.dot(point - self.middle);
            range = [smaller(own, range[0]), larger(own, range[1])];
        }
        range
    }

    fn has_frame(&self) -> bool {
        self.duals[0].dot(self.duals[0]).is_finite()
    }

    /// Whether this one's frame shows the two to be more than `gap` apart.
    pub fn shuts_out(&self, other: &Cell, gap: f64) -> bool {
        let is_outside = |k: usize| {
            let ([least, most], room) = (self.measures(other, k), gap * self.duals[k].length());
            least > self.slabs[k][1] + room || most < self.slabs[k][0] - room
        };
        self.middle.distance(other.middle) > self.radius + other.radius + gap
            || (self.has_frame() && (0..3).rev().any(is_outside))
    }

    pub fn middle(&self) -> Point {
        self.middle
    }

    /// Of a host: how far apart its two edges are, for each axis.
    pub fn widths(&self) -> [f64; 2] {
        [1.0 / self.duals[0].length(), 1.0 / self.duals[1].length()]
    }

    /// The less of those.
    pub fn breadth(&self) -> f64 {
        smaller(self.widths()[0], self.widths()[1])
    }

    /// The axis to cut for even weights, if any.
    pub fn uneven_axis(&self, most: f64) -> Option<usize> {
        (self.weight_ratios[0] * self.weight_ratios[1] > most).then(|| worse_axis(self.weight_ratios))
    }

    /// The axis to cut before this can be a host, if any.
    pub fn axis_to_flatten(&self) -> Option<usize> {
        let [along, across] = self.bends[0];
        let axis = if self.has_frame() {
            self.uneven_axis(EVEN_WEIGHTS).or((along + across > MOST_HOST_BEND).then(|| worse_axis(self.bends[0])))?
        } else {
            worse_axis(self.reaches)
        };
        // Beside a cuspidal edge no cut is enough, and the cell must still shrink.
        let is_sliver = |measures: [f64; 2]| measures[axis] * SLIVER < measures[1 - axis];
        Some(if is_sliver(self.reaches) && is_sliver(self.shares) { 1 - axis } else { axis })
    }

    /// The axis to cut before this can be a guest of that host, if any.
    pub fn axis_to_fit(&self, host: &Cell) -> Option<usize> {
        let fits = |k: usize| host.measures(self, k).iter().all(|own| own.abs() <= 0.5 + OVERHANG);
        if !(fits(0) && fits(1)) {
            let in_host = |leg: Point| {
                leg.dot(host.duals[0]).abs()
                    + leg.dot(host.duals[1]).abs()
                    + leg.dot(host.duals[2]).abs() / (2.0 * host.radius)
            };
            return Some(worse_axis(self.reaches_by(&in_host)));
        }
        let [along, across] = self.bends[1];
        self.uneven_axis(EVEN_WEIGHTS).or((along + across > MOST_GUEST_BEND).then(|| worse_axis(self.bends[1])))
    }

    fn reaches_by(&self, length: &dyn Fn(Point) -> f64) -> [f64; 2] {
        let ([rows, columns], mut reaches) = (self.counts, [0.0; 2]);
        for (k, &point) in self.points.iter().enumerate() {
            if k >= columns {
                reaches[0] = larger(length(point - self.points[k - columns]) * (rows - 1) as f64, reaches[0]);
            }
            if k % columns > 0 {
                reaches[1] = larger(length(point - self.points[k - 1]) * (columns - 1) as f64, reaches[1]);
            }
        }
        reaches
    }

    /// The one point that an edge is, if it is a pole.
    pub fn pole(&self, axis: usize, end: usize, rounding: f64) -> Option<Point> {
        let [across, along] = if axis == 0 { [self.counts[1], 1] } else { [1, self.counts[1]] };
        let point = |i: usize| self.points[end * (self.counts[axis] - 1) * across + i * along];
        (1..self.counts[1 - axis]).all(|i| point(i).distance(point(0)) <= rounding).then(|| point(0))
    }

    pub fn ball(&self, room: f64) -> Ball {
        Ball { centre: self.middle, radius: self.radius + room }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.net.len() * (size_of::<[f64; 4]>() + size_of::<Point>())
    }

    pub fn can_be_halved(&self, axis: usize) -> bool {
        self.shares[axis] > LEAST_SHARE
    }

    pub fn forget_halves(&mut self) {
        self.halves = Default::default();
    }

    pub fn is_halved(&self, axis: usize) -> bool {
        self.halves[axis].get().is_some()
    }

    /// They are kept, since a cell is paired with several others.
    pub fn halves(&self, axis: usize) -> &[Cell; 2] {
        self.halves[axis].get_or_init(|| {
            let (mut first, mut second, mut shares) = (self.net.clone(), self.net.clone(), self.shares);
            let stride = if axis == 0 { 4 * self.counts[1] } else { 4 };
            halve(second.as_flattened_mut(), first.as_flattened_mut(), self.counts[axis], stride);
            shares[axis] /= 2.0;
            Box::new([Self::new(first, self.counts, shares), Self::new(second, self.counts, shares)])
        })
    }

    /// The homogeneous control points of the line on which the first parameter has this value.
    pub fn line(&self, u: f64) -> Vec<[f64; 4]> {
        let mut line = vec![[0.0; 4]; self.counts[1]];
        combine(&basis(self.counts[0], u), self.net.as_flattened(), line.as_flattened_mut());
        line
    }

    /// The point, and the derivative along each axis.
    pub fn at(&self, [u, v]: [f64; 2]) -> [Point; 3] {
        let row = |number: usize| &self.net[number * self.counts[1]..][..self.counts[1]];
        let ([whole, along], [across, _]) = if self.counts[0] == 3 {
            let (a, b, c) = (evaluate_in_place(row(0), v), evaluate_in_place(row(1), v), evaluate_in_place(row(2), v));
            (evaluate_in_place(&[a[0], b[0], c[0]], u), evaluate_in_place(&[a[1], b[1], c[1]], u))
        } else {
            let (mut few, mut many) = ([[0.0; 4]; 2 * FEW_ROWS], Vec::new());
            if self.counts[0] > FEW_ROWS {
                many.resize(2 * self.counts[0], [0.0; 4]);
            }
            let (values, slopes) =
                if many.is_empty() { &mut few[..] } else { &mut many[..] }.split_at_mut(self.counts[0]);
            for (number, (value, slope)) in values.iter_mut().zip(&mut *slopes).enumerate() {
                [*value, *slope] = evaluate(row(number), v);
            }
            (evaluate(values, u), evaluate(&slopes[..self.counts[0]], u))
        };
        let scale = 1.0 / whole[3];
        let [x, y, z, _] = whole.mix(scale, whole, 0.0);
        let [a, b, c, _] = along.mix(scale, whole, -along[3] * scale * scale);
        let [d, e, f, _] = across.mix(scale, whole, -across[3] * scale * scale);
        [Point([x, y, z]), Point([a, b, c]), Point([d, e, f])]
    }

    /// The parameters that a point would have if this were a parallelogram.
    pub fn rough_foot(&self, point: Point) -> [f64; 2] {
        [0.5 + self.duals[0].dot(point - self.middle), 0.5 + self.duals[1].dot(point - self.middle)]
    }

    /// The height of a point over this host along its mean normal, and the parameters of its foot. `rounding` is that of a coordinate.
    pub fn height_of(&self, point: Point, mut foot: [f64; 2], rounding: f64) -> Option<(f64, [f64; 2])> {
        let [first, second, normal] = self.duals;
        for _ in 0..FOOT_STEPS {
            let [own, along, across] = self.at(foot);
            let (off, [a, b, c, d]) =
                (point - own, [first.dot(along), first.dot(across), second.dot(along), second.dot(across)]);
            let (x, y, determinant) = (first.dot(off), second.dot(off), a * d - b * c);
            let step = [(d * x - b * y) / determinant, (a * y - c * x) / determinant];
            foot = [foot[0] + step[0], foot[1] + step[1]];
            if !(determinant > 0.0 && (foot[0] - 0.5).abs() + (foot[1] - 0.5).abs() < 4.0 * (0.5 + OVERHANG)) {
                break;
            }
            let length = step[0].abs() + step[1].abs();
            if length <= LAST_FOOT_STEP || length <= rounding * (first.dot(first) + second.dot(second)).sqrt() {
                return Some((normal.dot(off) - step[0] * normal.dot(along) - step[1] * normal.dot(across), foot));
            }
        }
        None
    }
}
