//! Derivatives at single parameters.

use super::{Net, Shape};
use crate::basis::combine;
use crate::collect::Collect;
use crate::error::{Result, require, require_no_overflow};
use crate::limits::product;
use crate::vector::{add_scaled, advance, binomial};

/// Far above the highest degree, and still quick: each order is one pass over a piece.
const MAX_DERIVATIVE_ORDER: usize = 1000;
/// A rational derivative needs every lower one, and the square of their number in work.
const MAX_LOWER_DERIVATIVES: usize = 10_000;

impl Shape {
    /// Any mixed partial derivative, with one order per axis. At a break it is that of the piece
    /// which starts there.
    ///
    /// ```
    /// let cubic = harmonet::describe("y = x^3; x in [0, 4]")?;
    /// assert!((cubic.derivative_at(&[1.0], &[2])?[1] - 6.0).abs() < 1e-13);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::point_at`], `Argument` unless there is one order per axis, and `Limit` for too high an order.
    pub fn derivative_at(&self, at: &[f64], orders: &[usize]) -> Result<Vec<f64>> {
        let table = self.derivatives(at, orders, self.is_rational())?;
        let last = table.values[table.values.len() - table.width..].to_vec();
        require_no_overflow(&last)?;
        Ok(last)
    }

    /// Every partial derivative up to `order` along each axis, as a net indexed by the orders.
    pub(crate) fn jet(&self, at: &[f64], order: usize) -> Result<Net> {
        let table = self.derivatives(at, &vec![order; self.axes().len()], true)?;
        require_no_overflow(&table.values)?;
        Ok(table)
    }

    fn derivatives(&self, at: &[f64], orders: &[usize], keep_lower: bool) -> Result<Net> {
        self.require_one_per_axis(at.len(), "parameter")?;
        self.require_derivative_orders(orders)?;
        let lower = product(orders.iter().map(|order| order + 1));
        require!(
            !keep_lower || lower <= MAX_LOWER_DERIVATIVES,
            Limit,
            "these orders are past the limit for a rational shape"
        );
        let mut places = Vec::with_capacity(at.len());
        for (axis, &at) in self.axes().iter().zip(at) {
            places.push(axis.locate(axis.clamp(at)?));
        }
        let pieces = places.iter().map(|place| place.0).collect_vec();
        let mut table = self.piece_net(&pieces);
        for (index, (axis, (piece, place))) in self.axes().iter().zip(places).enumerate() {
            let space = axis.space(piece);
            let mut basis = vec![0.0; space.degree() + 1];
            space.fill_basis(place, &mut basis);
            let skipped = if keep_lower { 0 } else { orders[index] };
            table = table.along(index, orders[index] + 1 - skipped, &mut |line, out, row| {
                let (mut rows, mut next) = (line.to_vec(), vec![0.0; line.len()]);
                for order in 0..=orders[index] {
                    if order > 0 {
                        space.differentiate(&rows, axis.piece_length(piece), &mut next);
                        std::mem::swap(&mut rows, &mut next);
                    }
                    if order >= skipped {
                        combine(&basis, &rows, &mut out[(order - skipped) * row..][..row]);
                    }
                }
            });
        }
        Ok(if self.is_rational() { quotient_derivatives(&table) } else { table })
    }

    /// The net of one piece, given by its number along each axis.
    pub(crate) fn piece_net(&self, pieces: &[usize]) -> Net {
        let first = self.axes().iter().zip(pieces).map(|(axis, piece)| piece * axis.degree()).collect_vec();
        self.net().block(&first, self.axes().iter().map(|axis| axis.degree() + 1).collect_vec())
    }

    pub(super) fn require_derivative_orders(&self, orders: &[usize]) -> Result<()> {
        self.require_one_per_axis(orders.len(), "order")?;
        require!(
            orders.iter().all(|&order| order <= MAX_DERIVATIVE_ORDER),
            Limit,
            "a derivative's order is at most {MAX_DERIVATIVE_ORDER}"
        );
        Ok(())
    }

    pub(crate) fn require_one_per_axis(&self, given: usize, what: &str) -> Result<()> {
        require!(
            given == self.axes().len(),
            Argument,
            "this shape takes one {what} per axis, so {}, not {given}",
            self.axes().len()
        );
        Ok(())
    }
}

/// Leibniz's rule, solved for the derivatives of the quotient from those of its pre-image
/// (Piegl and Tiller, *The NURBS Book*, 1997, sections 4.3 and 4.5).
fn quotient_derivatives(preimage: &Net) -> Net {
    let dimension = preimage.width - 1;
    let mut result = Net::zeros(preimage.counts.clone(), dimension);
    let weight = |flat: usize| preimage.values[flat * preimage.width + dimension];
    let mut orders = vec![0; preimage.counts.len()];
    let (mut part, mut limits) = (orders.clone(), orders.clone());
    for (flat, point) in preimage.points().enumerate() {
        let (lower, rest) = result.values.split_at_mut(flat * dimension);
        let value = &mut rest[..dimension];
        value.copy_from_slice(&point[..dimension]);
        limits.iter_mut().zip(&orders).for_each(|(limit, order)| *limit = order + 1);
        while advance(&mut part, &limits) {
            let part_flat = part.iter().zip(&preimage.counts).fold(0, |flat, (i, count)| flat * count + i);
            let ways: f64 = orders.iter().zip(&part).map(|(&n, &k)| binomial(n, k)).product();
            add_scaled(value, -ways * weight(part_flat), &lower[(flat - part_flat) * dimension..]);
        }
        value.iter_mut().for_each(|x| *x /= weight(0));
        advance(&mut orders, &preimage.counts);
    }
    result
}
