//! A curve made ready for many evaluations of its point, direction and bending.

use super::options::require_length;
use super::point::Point;
use crate::basis::combine;
use crate::error::Result;
use crate::limits::Budget;
use crate::shape::Shape;
use crate::vector::{extent, in_space, max_abs};
use std::cell::RefCell;

/// A curve stands still where it would cover less than this share of a piece over the piece's whole range.
/// Faster than that, its direction has nine digits. Slower, it does not get anywhere.
const STILL: f64 = 1e-7;
/// The same as a share of its coordinates, whose rounding outweighs that far from the origin.
const STILL_BY_ROUNDING: f64 = 1e-12;
/// A control point with its weight, and the same for the first and the second derivative.
const ROW: usize = 12;
/// Roughly the nanoseconds of an evaluation, and of each term in it.
const COST: [usize; 2] = [150, 15];

#[derive(Clone, Copy)]
pub(super) struct Jet {
    pub at: f64,
    pub point: Point,
    /// Of unit length, unless the curve stands still.
    pub tangent: Point,
    /// 0 where the curve stands still.
    pub speed: f64,
    /// The second derivative, over the speed.
    pub change: Point,
}

impl Jet {
    /// Towards the centre of curvature, and as long as the curvature.
    pub fn bend(&self) -> Point {
        self.change.plus(-self.change.dot(self.tangent), self.tangent) * (1.0 / self.speed)
    }
}

pub(super) struct Curve<'a> {
    /// Counted from its first point.
    pub shape: Shape,
    pub origin: Point,
    pub budget: &'a Budget,
    /// The rows of each piece in turn.
    rows: Vec<f64>,
    slowest: Vec<f64>,
    basis: RefCell<Vec<f64>>,
}

impl<'a> Curve<'a> {
    pub fn new(given: &Shape, budget: &'a Budget) -> Result<Self> {
        require_length(given.size(), "the size of the curve")?;
        let (dimension, origin) = (given.dimension(), Point::of(&given.points()[..given.dimension()]));
        let shape = given.about(&origin.0[..dimension], 1.0)?;
        let (axis, width) = (&shape.axes()[0], shape.net().width);
        let (terms, rounding) = (axis.degree() + 1, STILL_BY_ROUNDING * max_abs(given.points()));
        let (mut rows, mut slowest) = (vec![0.0; axis.pieces() * terms * ROW], vec![0.0; axis.pieces()]);
        let (mut values, mut slopes) = (vec![0.0; 4 * terms], vec![0.0; 4 * terms]);
        for (piece, rows) in rows.chunks_exact_mut(terms * ROW).enumerate() {
            let given = shape.net().values[axis.piece_rows(piece, width)].chunks_exact(width);
            for (value, given) in values.as_chunks_mut().0.iter_mut().zip(given) {
                let [x, y, z] = in_space(&given[..dimension]);
                *value = [x, y, z, *given.get(dimension).unwrap_or(&1.0)];
            }
            for order in 0..3 {
                for (row, value) in rows.chunks_exact_mut(ROW).zip(values.chunks_exact(4)) {
                    row[4 * order..][..4].copy_from_slice(value);
                }
                axis.space(piece).differentiate(&values, axis.piece_length(piece), &mut slopes);
                std::mem::swap(&mut values, &mut slopes);
            }
            let size = extent(&shape.points()[axis.piece_rows(piece, dimension)], dimension);
            slowest[piece] = (STILL * size + rounding) / axis.piece_length(piece);
        }
        Ok(Self { shape, origin, budget, rows, slowest, basis: vec![0.0; terms].into() })
    }

    /// Pays for so many evaluations.
    pub fn spend(&self, count: usize) -> Result<()> {
        self.budget.spend(count.saturating_mul(COST[0] + COST[1] * self.basis.borrow().len()))
    }

    /// At a parameter in range.
    pub fn jet(&self, at: f64) -> Jet {
        let (mut basis, mut row) = (self.basis.borrow_mut(), [0.0; ROW]);
        let piece = self.shape.axes()[0].fill_basis(at, &mut basis);
        combine(&basis, &self.rows[piece * basis.len() * ROW..], &mut row);
        let [x, y, z, weight, dx, dy, dz, slope, ddx, ddy, ddz, bend] = row;
        let point = Point([x, y, z]) * (1.0 / weight);
        let velocity = Point([dx, dy, dz]).plus(-slope, point) * (1.0 / weight);
        let acceleration = Point([ddx, ddy, ddz]).plus(-2.0 * slope, velocity).plus(-bend, point);
        let speed = velocity.length();
        Jet {
            at,
            point,
            tangent: velocity * (1.0 / speed),
            speed: if speed > self.slowest[piece] { speed } else { 0.0 },
            change: acceleration * (1.0 / (weight * speed)),
        }
    }
}
