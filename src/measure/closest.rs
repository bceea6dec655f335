//! The closest point: the least of the squared distance, polished by Newton's method.

use super::bernstein::squares;
use super::linear::solve;
use super::minimize::Minimizer;
use super::part::Part;
use crate::error::{Result, error, require, require_finite, require_no_overflow};
use crate::limits::Budget;
use crate::shape::{BezierPiece, Net, Seam, Shape};
use crate::vector::{difference, distance, dot, lerp, max_abs};

/// Against the reach of the net, distances below this are blurred in its squares.
const BLUR: f64 = 1e-6;
const WORK: u64 = 3_000_000_000;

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
        let (mut unit, mut nearest) = (1e-300, (0, f64::INFINITY));
        for (i, piece) in pieces.iter().enumerate() {
            let mut reach = 0.0;
            for ((x, min), max) in point.iter().zip(&piece.min).zip(&piece.max) {
                reach += (min - x).abs() + (max - x).abs();
            }
            unit = if reach > unit { reach } else { unit };
            nearest = if reach < nearest.1 { (i, reach) } else { nearest };
        }
        require_no_overflow(&[unit])?;
        let margin = |square: f64| 1e-11 * square.abs() + 0.1 * f64::EPSILON;
        let mut minimizer = Minimizer::new(&margin, &budget);
        search_piece(&mut minimizer, pieces, nearest.0, point, unit, &budget)?;
        for (i, piece) in pieces.iter().enumerate() {
            if i != nearest.0 && minimizer.could_improve(gap_to_box(&piece.min, &piece.max, point, unit)) {
                search_piece(&mut minimizer, pieces, i, point, unit, &budget)?;
            }
        }
        let (piece, own) =
            minimizer.place.ok_or_else(|| error!(Limit, "the weights are too far apart to find the closest point"))?;
        let found = self.measured(point, pieces[piece].parameters(&own))?;
        let found = if minimizer.is_sharp { found } else { self.polish(point, found, unit)? };
        let is_blurred = found.distance < BLUR * unit && found.distance > 1e-13 * unit;
        if is_blurred { self.look_closer(point, found, unit, &budget) } else { Ok(found) }
    }

    /// Squared distances are rounded against the size of their net, which hides a still closer
    /// place from a point very near the shape. So this searches again, in small parts.
    fn look_closer(&self, target: &[f64], found: ClosestPoint, unit: f64, budget: &Budget) -> Result<ClosestPoint> {
        let (pieces, origin) = (self.bezier_pieces()?, vec![0.0; target.len()]);
        let whole = |(i, piece): (usize, &BezierPiece)| Part::new(i, [[0.0, 1.0]; 2], piece.net_about(target, unit));
        let (mut open, mut small): (Vec<Part>, Vec<Part>) =
            (pieces.iter().enumerate().map(whole).collect(), Vec::new());
        let margin = |square: f64| 1e-6 * square.abs() + 1e-26;
        let mut minimizer = Minimizer::new(&margin, budget);
        while let Some(part) = open.pop() {
            budget.spend(part.cost())?;
            if gap_to_box(&part.min, &part.max, &origin, 1.0).sqrt() >= found.distance / unit {
                continue;
            } else if part.size > 1e-5 {
                open.extend(part.halves());
                continue;
            }
            budget.spend(part.net.values.len().saturating_mul(part.net.values.len()))?;
            let net = squares(part.net.clone());
            minimizer
                .search(small.len(), &net.counts, |k| [1, 2].map(|back| net.values[(k + 1) * net.width - back]))?;
            small.push(part);
        }
        let Some((number, own)) = minimizer.place else { return Ok(found) };
        let Part { piece, ranges, .. } = small[number];
        let at = pieces[piece].parameters(&[0, 1].map(|axis| lerp(ranges[axis][0], ranges[axis][1], own[axis])));
        let closer = self.polish(target, self.measured(target, at)?, unit)?;
        Ok(if closer.distance < found.distance { closer } else { found })
    }

    fn measured(&self, target: &[f64], at: Vec<f64>) -> Result<ClosestPoint> {
        let mut point = target.to_vec();
        self.write_points(&at, &mut point)?;
        Ok(ClosestPoint { distance: distance(&point, target), at, point })
    }

    /// Newton's method on the squared distance. A step that leads further away is not taken.
    fn polish(&self, target: &[f64], mut best: ClosestPoint, unit: f64) -> Result<ClosestPoint> {
        let rounding = 4.0 * f64::EPSILON * (max_abs(target) + best.distance);
        for _ in 0..12 {
            let jet = self.jet(&best.at, 2)?;
            let offset = difference(&best.point, target);
            // Both axes at once, and where an edge, a crease or a pole is in the way, each alone.
            let choices: &[&[usize]] = if best.at.len() == 1 { &[&[0]] } else { &[&[0, 1], &[0], &[1]] };
            let mut moved = 0.0;
            for free in choices {
                let Some(step) = newton_step(&jet, &offset, free, unit) else { continue };
                let next = self.measured(
                    target,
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

/// The squared distance from a point to a box.
#[inline(always)]
fn gap_to_box(min: &[f64], max: &[f64], point: &[f64], unit: f64) -> f64 {
    let mut square = 0.0;
    for ((&x, &min), &max) in point.iter().zip(min).zip(max) {
        let gap = if x < min {
            min - x
        } else if x > max {
            x - max
        } else {
            0.0
        } / unit;
        square += gap * gap;
    }
    square
}

fn search_piece(
    minimizer: &mut Minimizer,
    pieces: &[BezierPiece],
    number: usize,
    point: &[f64],
    unit: f64,
    budget: &Budget,
) -> Result<()> {
    let (piece, dimension) = (&pieces[number], point.len());
    // The same charge whether or not the squares are at hand, so that a refusal does not come and go.
    budget.spend(piece.net.values.len().saturating_mul(piece.net.values.len()) / 2)?;
    let (net, size) = piece.squares.get_or_init(|| {
        let size = distance(&piece.min, &piece.max).max(1e-300);
        (squares(piece.net_about(&piece.min, size)), size)
    });
    let (scale, per_unit) = (size / unit, 1.0 / unit);
    // |A − Pw|² = |A|² − 2P·Aw + |P|²w²
    let pair = |k: usize| {
        let square = &net.values[k * net.width..][..dimension + 2];
        let mut above = scale * scale * square[dimension + 1];
        for axis in 0..dimension {
            let x = (point[axis] - piece.min[axis]) * per_unit;
            above += x * (x * square[dimension] - 2.0 * scale * square[axis]);
        }
        [above, square[dimension]]
    };
    minimizer.search(number, &net.counts, pair)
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
