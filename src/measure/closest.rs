//! The two queries that are a minimum: the tight bounding box and the closest point.

use super::bernstein::squared_norm;
use super::linear::solve;
use super::minimize::Minimizer;
use crate::error::{Result, require, require_finite, require_no_overflow};
use crate::limits::Budget;
use crate::shape::{Net, Seam, Shape};
use crate::vector::{difference, distance, dot, max_abs, sorted_indices};

const WORK: u64 = 3_000_000_000;

/// A box with sides along the coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The least value of each coordinate.
    pub min: Vec<f64>,
    /// The greatest value of each coordinate.
    pub max: Vec<f64>,
}

/// The place on a shape that is nearest to a point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClosestPoint {
    /// One parameter per axis.
    pub at: Vec<f64>,
    /// The shape's point there.
    pub point: Vec<f64>,
    /// How far that is.
    pub distance: f64,
}

impl Shape {
    /// The box that the shape itself touches on every side, to 1e-12 of its size.
    pub fn bounds(&self) -> Result<Bounds> {
        let (pieces, budget) = (self.bezier_pieces()?, Budget::new(WORK, "bounding this shape"));
        let least = |coordinate: usize, sign: f64| -> Result<f64> {
            let lower = |i: usize| if sign > 0.0 { pieces[i].min[coordinate] } else { -pieces[i].max[coordinate] };
            let spread = pieces.iter().map(|piece| piece.max[coordinate] - piece.min[coordinate]).fold(0.0, f64::max);
            // A net far wider than its shape must not loosen the answer, hence the first term.
            let margin =
                |value: f64| 1e-13 * spread.min(value.abs().max(1e-3 * spread)) + 16.0 * f64::EPSILON * value.abs();
            let mut minimizer = Minimizer::new(&margin, &budget);
            for i in sorted_indices(pieces.len(), &|i, j| lower(i).total_cmp(&lower(j))) {
                if minimizer.could_improve(lower(i)) {
                    let net = &pieces[i].net;
                    let values =
                        net.points().flat_map(|point| [sign * point[coordinate], point[net.width - 1]]).collect();
                    minimizer.search(i, &Net { counts: net.counts.clone(), width: 2, values })?;
                }
            }
            Ok(sign * minimizer.value + 0.0)
        };
        let side = |sign: f64| (0..self.dimension()).map(|coordinate| least(coordinate, sign)).collect::<Result<_>>();
        Ok(Bounds { min: side(1.0)?, max: side(-1.0)? })
    }

    /// The nearest place on a curve or a patch. Where several are equally near, one of them.
    pub fn closest_point(&self, point: &[f64]) -> Result<ClosestPoint> {
        self.require_axes(&[1, 2], "a closest point needs a curve or a patch")?;
        require!(
            point.len() == self.dimension(),
            Argument,
            "a point for this shape has {} coordinates, not {}",
            self.dimension(),
            point.len()
        );
        require_finite(point, "a coordinate")?;
        let (pieces, budget) = (self.bezier_pieces()?, Budget::new(WORK, "finding the closest point"));
        // Lengths count in the farthest reach of the net from the point, so that no square overflows.
        let reach = |piece: &crate::shape::BezierPiece| distance(&piece.min, point).max(distance(&piece.max, point));
        let unit = pieces.iter().map(reach).fold(1e-300, f64::max);
        require_no_overflow(&[unit])?;
        let gap = |min: &[f64], max: &[f64]| {
            point
                .iter()
                .zip(min)
                .zip(max)
                .map(|((&x, &min), &max)| ((min - x).max(x - max).max(0.0) / unit).powi(2))
                .sum::<f64>()
        };
        let gaps: Vec<f64> = pieces.iter().map(|piece| gap(&piece.min, &piece.max)).collect();
        let margin = |square: f64| 1e-11 * square + 1e-22;
        let mut minimizer = Minimizer::new(&margin, &budget);
        for i in sorted_indices(pieces.len(), &|i, j| gaps[i].total_cmp(&gaps[j])) {
            if minimizer.could_improve(gaps[i]) && minimizer.value > 0.0 {
                let mut net = pieces[i].net.clone();
                for control in net.values.chunks_exact_mut(point.len() + 1) {
                    let weight = control[point.len()];
                    control.iter_mut().zip(point).for_each(|(x, origin)| *x = (*x - weight * origin) / unit);
                }
                budget.spend(net.values.len().saturating_mul(net.values.len()) / 4)?;
                minimizer.search(i, &squared_norm(net))?;
            }
        }
        let (piece, own) = &minimizer.place;
        require!(!own.is_empty(), Limit, "the weights are too far apart to find the closest point");
        self.polish(point, pieces[*piece].parameters(own), unit)
    }

    /// Newton's method on the squared distance. A step that leads further away is not taken.
    fn polish(&self, target: &[f64], at: Vec<f64>, unit: f64) -> Result<ClosestPoint> {
        let measure = |at: Vec<f64>| {
            self.point_at(&at).map(|point| ClosestPoint { distance: distance(&point, target), at, point })
        };
        let mut best = measure(at)?;
        let rounding = 4.0 * f64::EPSILON * (max_abs(target) + best.distance);
        for _ in 0..12 {
            let jet = self.jet(&best.at, 2)?;
            let offset = difference(&best.point, target);
            // Both axes at once, and where an edge, a crease or a pole is in the way, each alone.
            let choices: &[&[usize]] = if best.at.len() == 1 { &[&[0]] } else { &[&[0, 1], &[0], &[1]] };
            let mut moved = 0.0;
            for free in choices {
                let Some(step) = newton_step(&jet, &offset, free, unit) else { continue };
                let next = measure(
                    best.at
                        .iter()
                        .enumerate()
                        .map(|(index, at)| self.brought_into_range(index, at + step[index]))
                        .collect(),
                )?;
                if next.distance <= best.distance + rounding && next.at != best.at {
                    moved = self
                        .axes()
                        .iter()
                        .zip(step)
                        .map(|(axis, step)| step.abs() / axis.length() * axis.count() as f64)
                        .fold(0.0, f64::max);
                    best = next;
                    break;
                }
            }
            // The error after a step is about its square.
            if moved < 1e-6 {
                break;
            }
        }
        Ok(best)
    }

    fn brought_into_range(&self, index: usize, at: f64) -> f64 {
        let [start, end] = self.axes()[index].range();
        let is_well_outside = (at - at.clamp(start, end)).abs() > 1e-13 * (end - start);
        let wrapped = if is_well_outside && self.seam(index) == Seam::Straight {
            start + (at - start).rem_euclid(end - start)
        } else {
            at
        };
        wrapped.clamp(start, end)
    }
}

/// The step along the free axes to where the offset is square to the shape.
fn newton_step(jet: &Net, offset: &[f64], free: &[usize], unit: f64) -> Option<[f64; 2]> {
    let entry = |axes: &[usize]| &jet.values[axes.iter().map(|&axis| jet.stride(axis)).sum::<usize>()..][..jet.width];
    let product = |a: &[f64], b: &[f64]| {
        if (1e-100..1e100).contains(&unit) {
            dot(a, b)
        } else {
            a.iter().zip(b).map(|(a, b)| a / unit * (b / unit)).sum()
        }
    };
    let (size, width) = (free.len(), free.len() + 1);
    let mut system = [0.0; 6];
    for (i, &row) in free.iter().enumerate() {
        for (j, &column) in free.iter().enumerate() {
            system[i * width + j] = product(entry(&[row]), entry(&[column])) + product(entry(&[row, column]), offset);
        }
        system[i * width + size] = -product(entry(&[row]), offset);
    }
    let mut step = [0.0; 2];
    solve(&mut system[..size * width], size, width).then(|| {
        free.iter().enumerate().for_each(|(i, &axis)| step[axis] = system[i * width + size]);
        step
    })
}
