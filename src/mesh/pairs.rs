//! The points of a patch along lines of its first axis, two at a time and in doubles.

use crate::basis::combine;
use crate::shape::{Places, Shape};
use wide::f64x2;

/// The x, y and z of two points.
pub(super) type Pair = [[f64; 2]; 3];

/// The same in registers. Its arithmetic is written out, since the wasm would neither unroll nor inline it.
#[derive(Clone, Copy)]
pub(super) struct Vectors(f64x2, f64x2, f64x2);

#[inline(always)]
pub(super) fn both(value: f64) -> f64x2 {
    f64x2::from([value, value])
}

impl Vectors {
    #[inline(always)]
    pub fn of(&[x, y, z]: &Pair) -> Self {
        Self(x.into(), y.into(), z.into())
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1, self.2 + other.2)
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1, self.2 - other.2)
    }

    #[inline(always)]
    pub fn times(self, factor: f64x2) -> Self {
        Self(self.0 * factor, self.1 * factor, self.2 * factor)
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f64x2 {
        self.0 * other.0 + self.1 * other.1 + self.2 * other.2
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        let (Self(x, y, z), Self(a, b, c)) = (self, other);
        Self(y * c - z * b, z * a - x * c, x * b - y * a)
    }
}

/// The curves along a patch's second axis that start at some pairs of first parameters.
pub(super) struct Curves<'a> {
    patch: &'a Shape,
    pairs: usize,
    /// For each control point of the second axis: all pairs, and then their weights if there are any.
    rows: Vec<f64>,
}

impl<'a> Curves<'a> {
    pub fn new(patch: &'a Shape, at: &[[f64; 2]]) -> Self {
        let net = patch.net().sampled(0, &patch.axes()[0], at.as_flattened(), false);
        let (pairs, dimension) = (at.len(), patch.dimension());
        let length = pairs * if patch.is_rational() { 8 } else { 6 };
        let mut rows = vec![0.0; net.counts[1] * length];
        for (number, curve) in net.values.chunks_exact(net.stride(0)).enumerate() {
            for (point, row) in curve.chunks_exact(net.width).zip(rows.chunks_exact_mut(length)) {
                for (k, &value) in point.iter().enumerate() {
                    row[if k < dimension { number / 2 * 6 + 2 * k + number % 2 } else { 6 * pairs + number }] = value;
                }
            }
        }
        Self { patch, pairs, rows }
    }

    /// Room for [`Self::fill`].
    pub fn room(&self) -> Vec<f64> {
        vec![0.0; self.rows.len() / self.patch.counts()[1]]
    }

    /// The points that [`Self::fill`] wrote.
    #[inline(always)]
    pub fn points<'b>(&self, room: &'b [f64]) -> &'b [Pair] {
        &room.as_chunks().0.as_chunks().0[..self.pairs]
    }

    /// Writes each curve's point at one of some places of the second axis.
    pub fn fill(&self, places: &Places, place: usize, room: &mut [f64]) {
        let (piece, basis) = places.at(place);
        combine(basis, &self.rows[places.axis.piece_rows(piece, room.len())], room);
        let (points, weights) = room.as_chunks_mut().0.split_at_mut(3 * self.pairs);
        for (pair, &weight) in points.as_chunks_mut().0.iter_mut().zip(&*weights) {
            let Vectors(x, y, z) = Vectors::of(pair).times(f64x2::ONE / f64x2::from(weight));
            *pair = [x.to_array(), y.to_array(), z.to_array()];
        }
    }
}
