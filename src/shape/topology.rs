//! Which axes close, and which edges collapse. All of it is read from the net,
//! so it stays true when points are dragged.

use super::seam::{Seam, Topology};
use super::{Net, Shape};
use crate::basis::Kind;
use crate::collect::{Collect, Push};
use crate::error::Result;
use crate::order::{is_among, sort_distinct};
use crate::vector::{copy_of, distance, extent, lerp, max_abs};
use std::ops::Range;

/// Points within this share of the shape's size are one. It is how near an exact net is to its formula.
const RESOLUTION: f64 = 1e-11;
/// What a few dozen operations leave in a coordinate. Far from the origin it outweighs the above.
const COORDINATE_ROUNDING: f64 = 32.0 * f64::EPSILON;
/// Weights or lengths that agree to this share are meant to be equal. An exact net's weights are no
/// more accurate where its denominator comes near zero.
const SAME_PROPORTION: f64 = 1e-9;
/// A derivative that changes by less than this share at a break shows no corner in single precision.
const LEAST_JUMP: f64 = 1e-7;
/// Fractions of a loop at which two edges are compared, uneven so that no symmetry passes them all.
const SHIFT_PROBES: [f64; 4] = [0.0, 0.137, 0.419, 0.771];
/// Each break that is added to match a shifted seam copies the net, so past this many none is.
const MOST_MATCHED_PIECES: usize = 1024;

impl Net {
    /// Equal points, and weights in one proportion.
    pub fn is_same(&self, other: &Net, dimension: usize, resolution: f64) -> bool {
        let weight = |point: &[f64]| point.get(dimension).copied().unwrap_or(1.0);
        let proportion = weight(&self.values[..self.width]) / weight(&other.values[..other.width]);
        self.points().zip(other.points()).all(|(a, b)| {
            let (wa, wb) = (weight(a), weight(b));
            (wa / wb / proportion - 1.0).abs() < SAME_PROPORTION
                && (0..dimension).all(|k| (a[k] / wa - b[k] / wb).abs() <= resolution)
        })
    }
}

impl Shape {
    /// Whether the shape ends where it starts along this axis, point for point.
    ///
    /// # Errors
    ///
    /// `Argument` if there is no such axis.
    pub fn closes(&self, axis: usize) -> Result<bool> {
        self.axis(axis)?;
        Ok(self.seam(axis) == Seam::Straight)
    }

    /// Whether the start and the end of this axis each collapse to a single point, as the poles of
    /// a sphere do. A curve has no poles.
    ///
    /// # Errors
    ///
    /// `Argument` if there is no such axis.
    pub fn poles(&self, axis: usize) -> Result<[bool; 2]> {
        self.axis(axis)?;
        Ok(self.topology().collapsed[axis])
    }

    pub(crate) fn seam(&self, axis: usize) -> Seam {
        self.topology().seams[axis]
    }

    /// A curve that is a loop, or a two-sided patch with no free edge.
    pub(crate) fn is_closed(&self) -> bool {
        self.topology().closed
    }

    /// The distance within which two points of this shape count as one.
    pub(crate) fn resolution(&self) -> f64 {
        self.topology().resolution
    }

    /// The numbers of the inner breaks of an axis at which the first derivative jumps.
    pub(crate) fn corners(&self, index: usize) -> Vec<usize> {
        self.jumps(index, 1)
    }

    /// The start of an axis, the breaks at which its first or second derivative jumps, and its end.
    pub(crate) fn joints(&self, index: usize) -> Vec<f64> {
        let axis = &self.axes()[index];
        let mut joints = copy_of(&axis.range());
        for order in 1..3 {
            joints.push_all(self.jumps(index, order).iter().map(|&mark| axis.breaks()[mark]));
        }
        sort_distinct(&mut joints);
        joints
    }

    fn jumps(&self, index: usize, order: usize) -> Vec<usize> {
        let axis = &self.axes()[index];
        let row = self.net().stride(index);
        let mut jumps = vec![false; axis.pieces()];
        let mut slopes = vec![0.0; (axis.degree() + 1) * row];
        let mut arriving = Vec::new();
        for line in self.net().values.chunks_exact(axis.count() * row) {
            let mut noise_before = 0.0;
            arriving.clear();
            for (piece, jumps) in jumps.iter_mut().enumerate() {
                let (rows, length) = (&line[axis.piece_rows(piece, row)], axis.piece_length(piece));
                axis.space(piece).differentiate(rows, length, &mut slopes);
                let mut noise = RESOLUTION * max_abs(rows) / length;
                if order == 2 {
                    axis.space(piece).differentiate(&copy_of(&slopes), length, &mut slopes);
                    // Here the noise of a short piece is far above that of a long one after it.
                    noise = noise / length + std::mem::replace(&mut noise_before, noise / length);
                }
                let tolerance = LEAST_JUMP * max_abs(&slopes) + noise;
                *jumps |= slopes.iter().zip(&arriving).any(|(a, b): (_, &f64)| (a - b).abs() > tolerance);
                arriving.clear();
                arriving.extend_from_slice(&slopes[axis.degree() * row..]);
            }
        }
        (0..jumps.len()).filter(|&mark| jumps[mark]).collect_vec()
    }

    /// For a new shape that is another one moved rigidly. Where that one stood decides what closes.
    pub(crate) fn with_topology_of(self, other: &Shape) -> Self {
        self.cache().topology.get_or_init(|| other.topology().clone());
        self
    }

    pub(super) fn topology(&self) -> &Topology {
        self.cache().topology.get_or_init(|| self.find_topology())
    }

    fn find_topology(&self) -> Topology {
        let resolution = RESOLUTION * self.size() + COORDINATE_ROUNDING * max_abs(self.points());
        let indices = 0..self.axes().len();
        let is_point = |end: &Net| {
            self.axes().len() > 1 && extent(&self.cartesian(end.values.clone()), self.dimension()) <= resolution
        };
        let (mut ends, mut collapsed, mut seams) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &count) in self.counts().iter().enumerate() {
            let (start, end) = (self.net().layers(index, 0..1), self.net().layers(index, count - 1..count));
            collapsed.push([is_point(&start), is_point(&end)]);
            seams.push(if self.same_layer(&start, &end, resolution) { Seam::Straight } else { Seam::Open });
            ends.push([start, end]);
        }
        for index in indices.clone() {
            seams[index] = match (seams[index], self.axes().len()) {
                (Seam::Open, 2) => {
                    self.twisted_seam(index, &ends[index], seams[1 - index] == Seam::Straight, resolution)
                }
                (Seam::Open, 3) => self.turned_seam(index, &ends[index], resolution),
                (seam, _) => seam,
            };
        }
        let has_no_edge = |index: usize| {
            matches!(seams[index], Seam::Straight | Seam::Shifted { reversed: false, .. })
                || collapsed[index] == [true; 2]
        };
        let closed = indices.into_iter().all(has_no_edge);
        Topology { resolution, seams, collapsed, closed }
    }

    pub(super) fn same_layer(&self, a: &Net, b: &Net, resolution: f64) -> bool {
        a.is_same(b, self.dimension(), resolution)
    }

    /// Some breaks of an axis, and all the places that a turned seam across it lays on them.
    pub(crate) fn matching_places(&self, index: usize, mut places: Vec<f64>) -> Vec<f64> {
        let (axis, others) = (&self.axes()[index], &self.topology().seams);
        let seam =
            (0..others.len()).find(|&other| other != index && others[other].is_turned()).map(|other| others[other]);
        let Some(Seam::Shifted { steps, .. }) = seam else {
            // The walls of a volume are known to match piece for piece, but not as a whole.
            return if seam.is_some() { copy_of(axis.breaks()) } else { places };
        };
        let (start, near) = (axis.range()[0], SAME_PROPORTION * axis.length());
        for k in 0..places.len() * Seam::SHIFT_STEPS {
            let turn = (k * steps % Seam::SHIFT_STEPS) as f64 / Seam::SHIFT_STEPS as f64;
            let at = start + ((places[k / Seam::SHIFT_STEPS] - start) / axis.length() + turn).fract() * axis.length();
            let ends = &axis.breaks()[axis.locate(at).0..][..2];
            places.push_one(*ends.iter().find(|&&end| (at - end).abs() <= near).unwrap_or(&at));
        }
        sort_distinct(&mut places);
        places.dedup_by(|later, earlier| *later - *earlier <= near && !is_among(axis.breaks(), *later));
        places
    }

    /// The same shape, with breaks added so that the pieces on either side of a shifted seam are the
    /// same rational Bézier curves. Polynomial pieces need none, as their speed is the axis's own.
    pub(crate) fn with_matching_breaks(&self) -> Result<Shape> {
        let mut shape = self.clone();
        for (index, axis) in self.axes().iter().enumerate() {
            let places = self.matching_places(index, copy_of(axis.breaks()));
            if axis.kind() == Kind::Polynomial || places.len() > MOST_MATCHED_PIECES {
                continue;
            }
            for &at in places.iter().filter(|&&at| !is_among(axis.breaks(), at)) {
                let own = &shape.axes()[index];
                let ((piece, place), mut breaks) = (own.locate(at), copy_of(own.breaks()));
                breaks.insert(piece + 1, at);
                shape =
                    shape.derive_along(index, own.with_breaks(breaks)?, shape.with_piece_cut(index, piece, place))?;
            }
        }
        Ok(shape)
    }

    /// The ends of an axis in bases that are mirror symmetric, so that a reversed net is the reversed shape.
    fn reversible(&self, index: usize, ends: &[Net; 2]) -> Option<[Net; 2]> {
        let mut ends = ends.clone();
        for (other, axis) in
            self.axes().iter().enumerate().filter(|(other, axis)| *other != index && !axis.is_reversible())
        {
            for end in &mut ends {
                *end = end.unmixed(other, axis).ok()?.0;
            }
        }
        Some(ends)
    }

    fn turned_seam(&self, index: usize, ends: &[Net; 2], resolution: f64) -> Seam {
        let Some([start, end]) = self.reversible(index, ends) else { return Seam::Open };
        let (start, end) = (start.without_axis(index), end.without_axis(index));
        let quarter = end.transposed().reversed(0);
        let turns = [(quarter.reversed(0).reversed(1), true), (quarter, true), (end.reversed(0).reversed(1), false)];
        let found =
            turns.iter().find(|(wall, _)| wall.counts == start.counts && self.same_layer(&start, wall, resolution));
        found.map_or(Seam::Open, |&(_, by_a_quarter)| Seam::Turned { by_a_quarter })
    }

    fn twisted_seam(&self, index: usize, ends: &[Net; 2], edge_is_loop: bool, resolution: f64) -> Seam {
        let (other, along) = (1 - index, &self.axes()[1 - index]);
        let symmetric = (0..along.pieces()).all(|piece| {
            (along.piece_length(piece) - along.piece_length(along.pieces() - 1 - piece)).abs()
                <= SAME_PROPORTION * along.length()
        });
        let is_reversed = |[start, end]: [Net; 2]| self.same_layer(&start, &end.reversed(other), resolution);
        if symmetric && self.reversible(index, ends).is_some_and(is_reversed) {
            return Seam::Reversed;
        }
        self.shifted_seam(index, ends, 1..if edge_is_loop { Seam::SHIFT_STEPS } else { 0 }, resolution)
    }

    /// The seam of a patch, also where an approximation has left a gap or unlike knots. A shift may then be a whole turn.
    pub(crate) fn seam_within_deviation(&self, index: usize) -> Seam {
        if self.seam(index) != Seam::Open || self.topology().collapsed[index] != [false; 2] {
            return self.seam(index);
        }
        let ends = [0, self.counts()[index] - 1].map(|layer| self.net().layers(index, layer..layer + 1));
        let first = if self.seam(1 - index) == Seam::Straight { 1 } else { Seam::SHIFT_STEPS };
        let gap = self.resolution() + 2.0 * self.known_deviation();
        self.shifted_seam(index, &ends, first..Seam::SHIFT_STEPS + 1, gap)
    }

    fn shifted_seam(&self, index: usize, [start, end]: &[Net; 2], steps: Range<usize>, resolution: f64) -> Seam {
        if steps.is_empty() {
            return Seam::Open;
        }
        let (other, along) = (1 - index, &self.axes()[1 - index]);
        let [from, to] = along.range();
        let point = |edge: &Net, fraction: f64| {
            let fraction = if fraction == 1.0 { fraction } else { fraction.rem_euclid(1.0) };
            self.cartesian(edge.sampled(other, along, &[lerp(from, to, fraction)], false).values)
        };
        let probes = SHIFT_PROBES.map(|fraction| (fraction, point(end, fraction)));
        for step in steps {
            for (direction, reversed) in [(1.0, false), (-1.0, true)] {
                let shift = step as f64 / Seam::SHIFT_STEPS as f64;
                if probes
                    .iter()
                    .all(|(fraction, probe)| distance(probe, &point(start, shift + direction * fraction)) <= resolution)
                {
                    return Seam::Shifted { reversed, steps: step };
                }
            }
        }
        Seam::Open
    }
}
