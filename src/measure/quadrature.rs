//! Adaptive integration over a shape's parameters.
//!
//! The rule is Clenshaw and Curtis's. Its nodes take in the ends of a cell, so a kink just inside
//! one is seen, and every second node makes a coarser rule that shows the error along each axis.

use crate::error::{Result, require};
use crate::limits::{Budget, product};
use crate::shape::{Grid, Shape};
use crate::vector::{advance, lerp};
use std::collections::BinaryHeap;
use std::f64::consts::PI;

/// Beside that of its samples.
const COST_OF_A_CELL: usize = 8000;

pub(super) type Integrand<'a> = &'a dyn Fn(&Grid, usize) -> f64;

#[derive(Clone)]
pub(super) struct Cell {
    pub ranges: Vec<[f64; 2]>,
    pub value: f64,
    /// The integral of the integrand's size, which tolerances go by.
    bulk: f64,
    error: f64,
    worst_axis: usize,
}

pub(super) struct Integrator<'a> {
    shape: &'a Shape,
    integrand: Integrand<'a>,
    /// The place in `[0, 1]`, and the weights of the fine and the coarse rule.
    nodes: Vec<(f64, f64, f64)>,
    budget: Budget,
}

/// The weight of node `j` of the rule with `intervals + 1` nodes on `[0, 1]`.
fn weight(j: usize, intervals: usize) -> f64 {
    let term = |k: usize| {
        let twice = if 2 * k == intervals { 1.0 } else { 2.0 };
        twice * (2.0 * PI * (k * j) as f64 / intervals as f64).cos() / (4 * k * k - 1) as f64
    };
    (1.0 - (1..=intervals / 2).map(term).sum::<f64>()) / intervals as f64
        * if j.is_multiple_of(intervals) { 0.5 } else { 1.0 }
}

impl<'a> Integrator<'a> {
    pub fn new(shape: &'a Shape, integrand: Integrand<'a>) -> Self {
        let intervals = [24, 16, 12][shape.axes().len() - 1];
        let node = |j: usize| {
            (
                (PI * j as f64 / (2 * intervals) as f64).sin().powi(2),
                weight(j, intervals),
                if j.is_multiple_of(2) { weight(j / 2, intervals / 2) } else { 0.0 },
            )
        };
        Self {
            shape,
            integrand,
            nodes: (0..=intervals).map(node).collect(),
            budget: Budget::new(4_000_000_000, "measuring this shape"),
        }
    }

    /// One application of the rule, within one piece.
    pub fn cell(&self, ranges: Vec<[f64; 2]>) -> Result<Cell> {
        let axes = self.shape.axes();
        let counts = vec![self.nodes.len(); axes.len()];
        self.budget.spend(
            product(counts.iter().copied())
                * (60 + 4 * axes.iter().map(|axis| axis.degree()).sum::<usize>())
                * axes.len()
                + COST_OF_A_CELL,
        )?;
        let pieces: Vec<usize> = axes.iter().zip(&ranges).map(|(axis, range)| axis.locate(range[0]).0).collect();
        let parameters: Vec<Vec<f64>> = ranges
            .iter()
            .map(|&[start, end]| self.nodes.iter().map(|node| lerp(start, end, node.0)).collect())
            .collect();
        let grid = self.shape.piece(&pieces)?.grid(&parameters);
        let (mut index, mut errors) = (vec![0; axes.len()], vec![0.0; axes.len()]);
        let (mut value, mut bulk, size) = (0.0, 0.0, ranges.iter().map(|[start, end]| end - start).product::<f64>());
        for sample in 0..grid.len() {
            let term = (self.integrand)(&grid, sample) * index.iter().fold(size, |weight, &j| weight * self.nodes[j].1);
            (value, bulk) = (value + term, bulk + term.abs());
            errors
                .iter_mut()
                .zip(&index)
                .for_each(|(error, &j)| *error += term * (1.0 - self.nodes[j].2 / self.nodes[j].1));
            advance(&mut index, &counts);
        }
        crate::error::require_no_overflow(&[bulk])?;
        let worst_axis = (0..axes.len()).max_by(|&a, &b| errors[a].abs().total_cmp(&errors[b].abs())).unwrap_or(0);
        Ok(Cell { ranges, value, bulk, error: errors.iter().map(|error| error.abs()).sum(), worst_axis })
    }

    /// Cells that cover the shape, cut until the coarse rule is within `tolerance` of the whole.
    /// The shape is of about unit size, so that rounding has a known floor.
    pub fn cells(&self, tolerance: &dyn Fn() -> f64) -> Result<Vec<Cell>> {
        let (axes, counts) = (self.shape.axes(), self.shape.piece_counts());
        let (mut cells, mut index) = (Vec::new(), vec![0; axes.len()]);
        loop {
            cells.push(
                self.cell(
                    axes.iter()
                        .zip(&index)
                        .map(|(axis, &piece)| [axis.breaks()[piece], axis.breaks()[piece + 1]])
                        .collect(),
                )?,
            );
            if !advance(&mut index, &counts) {
                break;
            }
        }
        // The bits of a positive double are in the order of its size.
        let mut worst: BinaryHeap<(u64, usize)> =
            cells.iter().enumerate().map(|(i, cell)| (cell.error.to_bits(), i)).collect();
        let (mut error, mut bulk) =
            cells.iter().fold((0.0, 0.0), |(error, bulk), cell| (error + cell.error, bulk + cell.bulk));
        while error > tolerance() * bulk + 1e-15
            && let Some((_, i)) = worst.pop()
        {
            let old = cells[i].clone();
            let [start, end] = old.ranges[old.worst_axis];
            require!(
                end - start > 4e-12 * start.abs().max(end.abs()),
                Limit,
                "the shape moves too abruptly to be measured in doubles: even out its weights"
            );
            (error, bulk) = (error - old.error, bulk - old.bulk);
            cells.push(old.clone());
            for (slot, half) in [(i, [start, lerp(start, end, 0.5)]), (cells.len() - 1, [lerp(start, end, 0.5), end])] {
                let mut ranges = old.ranges.clone();
                ranges[old.worst_axis] = half;
                cells[slot] = self.cell(ranges)?;
                (error, bulk) = (error + cells[slot].error, bulk + cells[slot].bulk);
                worst.push((cells[slot].error.to_bits(), slot));
            }
        }
        Ok(cells)
    }
}
