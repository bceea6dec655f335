//! A derivative as a shape of its own.

use super::axis::point_count;
use super::{Axis, Net, Shape};
use crate::collect::Collect;
use crate::decimal::Decimal;
use crate::error::{Result, require};
use crate::limits::{Budget, product, require_net_size};
use crate::vector::{add_scaled, advance, max_abs};

/// A few seconds.
const WORK: u64 = 2_000_000_000;
/// What describing and editing may have done to a control point, against the largest.
const ROUNDING: f64 = 256.0 * f64::EPSILON;
/// Derivatives that differ by less than this share at a joint agree: a dragged point moves them far more.
const JUMP: f64 = 1e-9;

impl Shape {
    /// A mixed partial derivative as a shape, with one order per axis.
    ///
    /// Without weights it has the same axes. With weights, each derivative adds this shape's order
    /// to every axis. It is refused where it jumps between pieces, as after dragging a point beside
    /// a joint; the derivative of each of [`Self::pieces`] always exists.
    ///
    /// With weights, a mixed axis is first made polynomial, as by [`Self::to_bezier`].
    ///
    /// The derivative of an approximation has the deviation [`Self::UNKNOWN_DEVIATION`].
    ///
    /// ```
    /// let velocity = harmonet::describe("(3 cos t, sin t)")?.derivative(&[1])?;
    /// assert!((velocity.point_at(&[1.0])?[0] + 3.0 * 1f64.sin()).abs() < 1e-14);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` unless there is one order per axis, `Domain` at a jump, and `Limit` for too large a net or too much
    /// work.
    pub fn derivative(&self, orders: &[usize]) -> Result<Shape> {
        self.require_derivative_orders(orders)?;
        let budget = Budget::new(WORK, "this derivative");
        // Products of mixed functions would soon pass the limit on their order.
        let base =
            if self.is_rational() && orders.iter().any(|&order| order > 0) { self.unmixed()? } else { self.clone() };
        let mut result = base.clone();
        // What rounding alone may have done to the control points so far.
        let mut noise = ROUNDING * max_abs(self.points());
        let mut steps = Vec::new();
        for (index, &order) in orders.iter().enumerate() {
            steps.resize(steps.len() + order, index);
        }
        for (taken, &index) in steps.iter().enumerate() {
            let axis = &result.axes()[index];
            let shortest = (0..axis.pieces()).map(|piece| axis.piece_length(piece)).fold(f64::INFINITY, f64::min);
            noise *= axis.degree() as f64 * (2.0 / shortest + axis.frequency());
            budget.spend(result.net().values.len())?;
            result = if self.is_rational() {
                base.next_rational_derivative(&result, taken + 1, index, noise, &budget)?
            } else {
                result.next_derivative(index, noise)?
            };
        }
        // A ripple far below the deviation may have any slope.
        let is_unknown = self.deviation() > 0.0 && orders.iter().any(|&order| order > 0);
        let rounding = if base.deviation() > self.deviation() { noise } else { self.deviation() };
        Ok(result.with_deviation(if is_unknown { Self::UNKNOWN_DEVIATION } else { rounding }))
    }

    fn next_derivative(&self, index: usize, noise: f64) -> Result<Shape> {
        let axes = self.axes().to_vec();
        let net = assemble(&axes, self.net().width, noise, false, &mut |pieces| {
            Ok(slope(&self.piece_net(pieces), &axes, pieces, index))
        })?;
        self.derive(axes, net)
    }

    /// From `A / wᵖ` to `(A′w − pAw′) / wᵖ⁺¹`, where `w` is this shape's denominator.
    fn next_rational_derivative(
        &self,
        last: &Shape,
        power: usize,
        index: usize,
        noise: f64,
        budget: &Budget,
    ) -> Result<Shape> {
        let raised =
            last.axes().iter().zip(self.axes().iter()).map(|(last, own)| last.with_order(last.order() + own.order()));
        let axes = raised.try_collect_vec()?;
        require_net_size(point_count(&axes), self.dimension())?;
        let width = self.net().width;
        let largest = max_abs(self.weights().unwrap_or_default());
        let net = assemble(&axes, width, noise, true, &mut |pieces| {
            let (upper, own) = (last.piece_net(pieces), self.piece_net(pieces));
            let mut lower = own.last_coordinate();
            lower.values.iter_mut().for_each(|weight| *weight /= largest);
            budget.spend(product([upper.values.len(), lower.values.len(), 2 * axes.len()]))?;
            let spaces = last.axes().iter().zip(self.axes().iter()).zip(pieces);
            let shares = spaces.map(|((a, b), &piece)| a.space(piece).product_shares(b.space(piece))).collect_vec();
            let mut first = slope(&upper, last.axes(), pieces, index);
            let mut second = upper;
            for (first, second) in first.values.chunks_exact_mut(width).zip(second.values.chunks_exact_mut(width)) {
                // The denominator is only multiplied by w.
                first[width - 1] = std::mem::take(&mut second[width - 1]);
            }
            let mut result = multiply(&first, &lower, &shares);
            let correction = multiply(&second, &slope(&lower, self.axes(), pieces, index), &shares);
            add_scaled(&mut result.values, -(power as f64), &correction.values);
            Ok(result)
        })?;
        self.derive(axes, net)
    }
}

/// The derivative of one piece's net along one axis.
fn slope(net: &Net, axes: &[Axis], pieces: &[usize], index: usize) -> Net {
    let (axis, piece) = (&axes[index], pieces[index]);
    net.along(index, net.counts[index], &mut |rows, out, _| {
        axis.space(piece).differentiate(rows, axis.piece_length(piece), out)
    })
}

/// The product of one piece's net and a scalar net.
fn multiply(net: &Net, scalar: &Net, shares: &[Vec<Vec<f64>>]) -> Net {
    let mut result = Net::zeros(net.counts.iter().zip(&scalar.counts).map(|(a, b)| a + b - 1).collect_vec(), net.width);
    let (mut i, mut j) = (vec![0; shares.len()], vec![0; shares.len()]);
    for point in net.points() {
        for &factor in &scalar.values {
            let (mut flat, mut share) = (0, factor);
            for (axis, shares) in shares.iter().enumerate() {
                flat = flat * result.counts[axis] + i[axis] + j[axis];
                share *= shares[i[axis]][j[axis]];
            }
            add_scaled(&mut result.values[flat * net.width..], share, point);
            advance(&mut j, &scalar.counts);
        }
        advance(&mut i, &net.counts);
    }
    result
}

/// Joins the nets of all pieces into one, and refuses where neighbours disagree.
fn assemble(
    axes: &[Axis],
    width: usize,
    noise: f64,
    rational: bool,
    piece_net: &mut dyn FnMut(&[usize]) -> Result<Net>,
) -> Result<Net> {
    let mut whole = Net::zeros(axes.iter().map(Axis::count).collect_vec(), width);
    let counts = axes.iter().map(Axis::pieces).collect_vec();
    let mut pieces = vec![0; axes.len()];
    let cartesian = |values: Vec<f64>| if rational { super::project(&values, width) } else { values };
    loop {
        let net = piece_net(&pieces)?;
        let first = axes.iter().zip(&pieces).map(|(axis, piece)| piece * axis.degree()).collect_vec();
        let tolerance = noise + JUMP * max_abs(&cartesian(net.values.clone()));
        for (index, axis) in axes.iter().enumerate().filter(|(index, _)| pieces[*index] > 0) {
            let own = net.layers(index, 0..1);
            let neighbour = cartesian(whole.block(&first, own.counts).values);
            let agrees = cartesian(own.values).iter().zip(neighbour).all(|(a, b)| (a - b).abs() <= tolerance);
            require!(
                agrees,
                Domain,
                "the derivative jumps at {} = {:?}: take it of each piece instead",
                axis.name(),
                Decimal(axis.breaks()[pieces[index]])
            );
        }
        whole.set_block(&first, &net);
        if !advance(&mut pieces, &counts) {
            return Ok(whole);
        }
    }
}
