use super::{Axis, Places};
use crate::basis::{Cutting, Kind, Space, combine};
use crate::collect::{Collect, Push};
use crate::error::Result;
use crate::limits::require_net_size;
use crate::vector::{advance, copy_of};
use std::ops::Range;

/// A grid of points over any number of axes, the last axis running fastest.
#[derive(Debug, PartialEq)]
pub(crate) struct Net {
    pub counts: Vec<usize>,
    /// Numbers per point.
    pub width: usize,
    pub values: Vec<f64>,
}

/// An operation on one line of rows. It gets the rows, room for its result and the row length.
pub(crate) type LineOperation<'a> = &'a mut dyn FnMut(&[f64], &mut [f64], usize);

/// The same on one piece, whose number comes first.
pub(crate) type PieceOperation<'a> = &'a dyn Fn(usize, &[f64], &mut [f64]);

/// A derived one is inlined at every call.
impl Clone for Net {
    #[inline(never)]
    fn clone(&self) -> Self {
        Self { counts: self.counts.clone(), width: self.width, values: self.values.clone() }
    }
}

impl Net {
    pub fn zeros(counts: Vec<usize>, width: usize) -> Self {
        let values = vec![0.0; counts.iter().product::<usize>() * width];
        Self { counts, width, values }
    }

    pub fn points(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.width)
    }

    /// How many numbers lie between neighbours along an axis.
    pub fn stride(&self, axis: usize) -> usize {
        self.counts[axis + 1..].iter().product::<usize>() * self.width
    }

    /// Runs a curve's algorithm along one axis, which ends up with `count` points.
    pub fn along(&self, axis: usize, count: usize, operation: LineOperation) -> Net {
        let row = self.stride(axis);
        let mut counts = self.counts.clone();
        counts[axis] = count;
        let mut result = Net::zeros(counts, self.width);
        let lines = self.values.chunks_exact(self.counts[axis] * row);
        for (line, out) in lines.zip(result.values.chunks_exact_mut(count * row)) {
            operation(line, out, row);
        }
        result
    }

    /// The layers in a range of one axis.
    pub fn layers(&self, axis: usize, range: Range<usize>) -> Net {
        self.along(axis, range.len(), &mut |line, out, row| {
            out.copy_from_slice(&line[range.start * row..range.end * row])
        })
    }

    /// The block of `counts` points that starts at index `first`.
    pub fn block(&self, first: &[usize], counts: Vec<usize>) -> Net {
        let mut values = Vec::with_capacity(counts.iter().product::<usize>() * self.width);
        visit_block(&self.counts, self.width, first, &counts, &mut |run| values.extend_from_slice(&self.values[run]));
        Net { counts, width: self.width, values }
    }

    /// Writes a block back where [`Self::block`] would take it from.
    pub fn set_block(&mut self, first: &[usize], block: &Net) {
        let mut rest = &block.values[..];
        visit_block(&self.counts, self.width, first, &block.counts, &mut |run| {
            let values;
            (values, rest) = rest.split_at(run.len());
            self.values[run].copy_from_slice(values);
        });
    }

    /// The two halves of a net that is one piece of this space along an axis.
    pub fn halves(&self, axis: usize, space: &Space) -> [Net; 2] {
        let (row, count) = (self.stride(axis), self.counts[axis]);
        let ([mut first, mut second], cutting) = ([self.clone(), self.clone()], Cutting::new(space, [1.0, 1.0]));
        for (number, line) in self.values.chunks_exact(count * row).enumerate() {
            let (mut left, mut right) = (number * count * row, (number + 1) * count * row);
            cutting.visit_levels(line, &mut |level| {
                first.values[left..left + row].copy_from_slice(&level[..row]);
                second.values[right - row..right].copy_from_slice(&level[level.len() - row..]);
                (left, right) = (left + row, right - row);
            });
        }
        [first, second]
    }

    pub fn reversed(&self, axis: usize) -> Net {
        self.along(axis, self.counts[axis], &mut |line, out, row| {
            for (from, to) in line.chunks_exact(row).rev().zip(out.chunks_exact_mut(row)) {
                to.copy_from_slice(from);
            }
        })
    }

    /// A patch's net with its two axes exchanged.
    pub fn transposed(&self) -> Net {
        let (rows, columns) = (self.counts[0], self.counts[1]);
        let mut result = Net::zeros(vec![columns, rows], self.width);
        for (k, point) in self.points().enumerate() {
            result.values[(k % columns * rows + k / columns) * self.width..][..self.width].copy_from_slice(point);
        }
        result
    }

    /// The axis along which the values change most.
    pub fn steepest_axis(&self) -> usize {
        let change = |axis: usize| {
            let stride = self.stride(axis);
            let steps =
                self.values.chunks_exact(stride * self.counts[axis]).flat_map(|line| line.iter().zip(&line[stride..]));
            steps.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max) * (self.counts[axis] - 1) as f64
        };
        (0..self.counts.len()).max_by(|&a, &b| change(a).total_cmp(&change(b))).unwrap_or(0)
    }

    pub fn last_coordinate(&self) -> Net {
        Net {
            counts: self.counts.clone(),
            width: 1,
            values: self.points().map(|point| point[self.width - 1]).collect_vec(),
        }
    }

    /// A net with these counts that does not change along the `new` axes, which this one lacks.
    pub fn repeated_along(mut self, new: &[bool], counts: &[usize]) -> Net {
        for axis in (0..new.len()).filter(|&axis| new[axis]) {
            self.counts.insert(axis, 1);
            self = self.along(axis, counts[axis], &mut |line, out, row| {
                out.chunks_exact_mut(row).for_each(|out| out.copy_from_slice(line))
            });
        }
        self
    }

    /// Forgets an axis that has one layer.
    pub fn without_axis(mut self, axis: usize) -> Net {
        self.counts.remove(axis);
        self
    }

    /// Replaces the control points along one axis by the values, or the first derivatives, at
    /// parameters in range.
    pub fn sampled(&self, index: usize, axis: &Axis, parameters: &[f64], derivative: bool) -> Net {
        self.sampled_at(index, &Places::new(axis, parameters), derivative)
    }

    /// The same, where the bases are at hand.
    pub fn sampled_at(&self, index: usize, places: &Places, derivative: bool) -> Net {
        let axis = places.axis;
        let mut slopes = vec![0.0; if derivative { (axis.degree() + 1) * self.stride(index) } else { 0 }];
        self.along(index, places.len(), &mut |line, out, row| {
            let mut differentiated = None;
            for (number, out) in out.chunks_exact_mut(row).enumerate() {
                let (piece, basis) = places.at(number);
                let rows = &line[axis.piece_rows(piece, row)];
                if derivative && differentiated.replace(piece) != Some(piece) {
                    axis.space(piece).differentiate(rows, axis.piece_length(piece), &mut slopes);
                }
                combine(basis, if derivative { &slopes } else { rows }, out);
            }
        })
    }

    /// From one axis to another with the same pieces, by an operation on each piece's rows.
    pub fn on_axis(&self, index: usize, [from, to]: [&Axis; 2], operation: PieceOperation) -> Net {
        self.along(index, to.count(), &mut |line, out, row| {
            for piece in 0..from.pieces() {
                operation(piece, &line[from.piece_rows(piece, row)], &mut out[to.piece_rows(piece, row)]);
            }
        })
    }

    /// The same function along one axis at the next order, with that axis.
    pub fn elevated(&self, index: usize, axis: &Axis) -> Result<(Net, Axis)> {
        let higher = axis.with_order(axis.order() + 1)?;
        let net = self.on_axis(index, [axis, &higher], &|piece, rows, out| {
            axis.space(piece).elevate(higher.space(piece), rows, out)
        });
        Ok((net, higher))
    }

    /// The same function to rounding, on the polynomial axis that stands in for a mixed one.
    pub fn unmixed(&self, index: usize, axis: &Axis) -> Result<(Net, Axis)> {
        let degree = (0..axis.pieces()).map(|piece| axis.space(piece).polynomial_degree()).fold(1, usize::max);
        let plain = Axis::new(Kind::Polynomial, degree, 0.0, copy_of(axis.breaks()))?.named(axis.name());
        require_net_size((self.points().len() / axis.count()).saturating_mul(plain.count()), self.width)?;
        let net =
            self.on_axis(index, [axis, &plain], &|piece, rows, out| axis.space(piece).write_polynomial_rows(rows, out));
        Ok((net, plain))
    }
}

/// Visits each unbroken run of a block's numbers, in a net of `whole` points along each axis.
fn visit_block(whole: &[usize], width: usize, first: &[usize], counts: &[usize], visit: &mut dyn FnMut(Range<usize>)) {
    let last = counts.len() - 1;
    let mut index = vec![0; counts.len()];
    loop {
        let point = whole.iter().zip(first).zip(&index).fold(0, |flat, ((count, first), i)| flat * count + first + i);
        visit(point * width..(point + counts[last]) * width);
        if !advance(&mut index[..last], counts) {
            return;
        }
    }
}

/// Each point, followed by its weight or by 1.
pub(crate) fn with_weights(points: &[f64], dimension: usize, weights: Option<&[f64]>) -> Vec<f64> {
    let mut values = Vec::with_capacity(points.len() / dimension * (dimension + 1));
    for (index, point) in points.chunks_exact(dimension).enumerate() {
        values.extend_from_slice(point);
        values.push_one(weights.map_or(1.0, |weights| weights[index]));
    }
    values
}

/// Central projection: divides each point by its last coordinate, and drops that.
pub(crate) fn project(values: &[f64], width: usize) -> Vec<f64> {
    let mut points = Vec::with_capacity(values.len());
    for point in values.chunks_exact(width) {
        points.extend(point[..width - 1].iter().map(|x| x / point[width - 1]));
    }
    points
}
