//! Points and derivatives at single parameters.

use super::{Net, Shape};
use crate::basis::combine;
use crate::error::{Result, require, require_no_overflow};
use crate::limits::{MAX_VALUES, product};
use crate::vector::{add_scaled, advance};

const MAX_DERIVATIVE_ORDER: usize = 1000;
/// A rational derivative needs every lower one, and the square of their number in work.
const MAX_LOWER_DERIVATIVES: usize = 10_000;

/// Evaluates many points with no allocation for each.
struct Evaluator<'a> {
    shape: &'a Shape,
    /// The basis values of each axis in turn.
    basis: Vec<f64>,
    /// The first layer of the current piece, per axis.
    first: Vec<usize>,
    sum: Vec<f64>,
}

impl<'a> Evaluator<'a> {
    fn new(shape: &'a Shape) -> Self {
        let basis = vec![0.0; shape.axes.iter().map(|axis| axis.degree() + 1).sum()];
        Self { shape, basis, first: vec![0; shape.axes.len()], sum: vec![0.0; shape.net.width] }
    }

    fn evaluate(&mut self, at: &[f64], out: &mut [f64]) -> Result<()> {
        let mut rest = self.basis.as_mut_slice();
        for ((axis, &at), first) in self.shape.axes.iter().zip(at).zip(&mut self.first) {
            let basis;
            (basis, rest) = rest.split_at_mut(axis.degree() + 1);
            *first = axis.fill_basis(axis.clamp(at)?, basis) * axis.degree();
        }
        self.sum.fill(0.0);
        self.accumulate(0, 0, 0, 1.0);
        let weight = self.sum.get(out.len()).copied().unwrap_or(1.0);
        for (out, sum) in out.iter_mut().zip(&self.sum) {
            *out = sum / weight;
        }
        require_no_overflow(out)
    }

    fn accumulate(&mut self, axis: usize, basis_start: usize, outer: usize, factor: f64) {
        let net = &self.shape.net;
        let terms = self.shape.axes[axis].degree() + 1;
        let first = outer * net.counts[axis] + self.first[axis];
        if axis + 1 < self.first.len() {
            for i in 0..terms {
                self.accumulate(axis + 1, basis_start + terms, first + i, factor * self.basis[basis_start + i]);
            }
            return;
        }
        let points = net.values[first * net.width..].chunks_exact(net.width);
        for (value, point) in self.basis[basis_start..].iter().zip(points) {
            add_scaled(&mut self.sum, factor * value, point);
        }
    }
}

impl Shape {
    /// The point at one parameter per axis. A parameter off its range by rounding is accepted.
    pub fn point_at(&self, at: &[f64]) -> Result<Vec<f64>> {
        self.require_one_per_axis(at.len(), "parameter")?;
        self.points_at(at)
    }

    /// The points at many parameter tuples, flat in and flat out.
    pub fn points_at(&self, at: &[f64]) -> Result<Vec<f64>> {
        let (axes, dimension) = (self.axes.len(), self.dimension());
        require!(at.len().is_multiple_of(axes), Argument, "{} parameters do not make whole tuples of {axes}", at.len());
        let length = (at.len() / axes).saturating_mul(dimension);
        require!(length <= 2 * MAX_VALUES, Limit, "one call returns at most {} coordinates", 2 * MAX_VALUES);
        let mut points = vec![0.0; length];
        let mut evaluator = Evaluator::new(self);
        for (at, out) in at.chunks_exact(axes).zip(points.chunks_exact_mut(dimension)) {
            evaluator.evaluate(at, out)?;
        }
        Ok(points)
    }

    /// Any mixed partial derivative, with one order per axis. At a break it is that of the piece
    /// which starts there.
    pub fn derivative_at(&self, at: &[f64], orders: &[usize]) -> Result<Vec<f64>> {
        let table = self.derivatives(at, orders, self.is_rational())?;
        let last = table.values[table.values.len() - table.width..].to_vec();
        require_no_overflow(&last)?;
        Ok(last)
    }

    /// Every partial derivative up to `order` along each axis, as a net indexed by the orders.
    pub(crate) fn jet(&self, at: &[f64], order: usize) -> Result<Net> {
        let table = self.derivatives(at, &vec![order; self.axes.len()], true)?;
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
        for (axis, &at) in self.axes.iter().zip(at) {
            places.push(axis.locate(axis.clamp(at)?));
        }
        let pieces: Vec<usize> = places.iter().map(|place| place.0).collect();
        let mut table = self.piece_net(&pieces);
        for (index, (axis, (piece, place))) in self.axes.iter().zip(places).enumerate() {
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
        let first: Vec<usize> = self.axes.iter().zip(pieces).map(|(axis, piece)| piece * axis.degree()).collect();
        self.net.block(&first, self.axes.iter().map(|axis| axis.degree() + 1).collect())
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
            given == self.axes.len(),
            Argument,
            "this shape takes one {what} per axis, so {}, not {given}",
            self.axes.len()
        );
        Ok(())
    }
}

/// Leibniz's rule, solved for the derivatives of the quotient from those of its pre-image.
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

fn binomial(n: usize, k: usize) -> f64 {
    (0..k.min(n - k)).fold(1.0, |value, i| value * (n - i) as f64 / (i + 1) as f64)
}
