//! The second search, for a distance that is small against the net: a point very near the shape, or
//! a net that reaches very far.
//!
//! Squared distances are rounded against the square of their net's reach, but cutting a net rounds
//! each point only against those that it is mixed from. So this cuts first, and squares what is near.

use super::polish::polish;
use super::result::ClosestPoint;
use super::slide::{self, slide};
use crate::basis::Kind;
use crate::collect::{Collect, Push};
use crate::error::Result;
use crate::limits::Budget;
use crate::measure::bernstein::{place_in, point_on, squares, weight_bounds};
use crate::measure::minimize::{Margin, Minimizer};
use crate::measure::part::Part;
use crate::shape::{Axis, BezierPiece, Net, Shape};
use crate::vector::{SHORTEST, add_scaled, copy_of, difference, distance, max_abs, norm, squared_gap_to_box};
use std::rc::Rc;

/// A distance of this share of the net's reach still has ten digits in its square.
pub(super) const BLUR: f64 = 1e-3;
/// For squares in units of the net's reach. The absolute part is their rounding.
pub(super) const MARGIN: Margin = Margin { relative: 1e-12, absolute: f64::EPSILON };
/// Weights further apart crowd the shape into so short a range that its parameter has few digits.
const SEARCHABLE_WEIGHTS: f64 = 1e5;
/// A point is rounded by about this share of the control points that it is mixed from.
const POINT_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// A search that shrinks the distance by more than this was too coarse for it, and is repeated.
const SETTLED: f64 = 0.25;
/// Where rounding the parameter costs more than this share of the piece's size, the point is the
/// true one and not that of the parameter.
const UNREACHABLE: f64 = 1e-9;

/// So many parts of a patch in reach lie along a valley, and every further cut would double them.
const MANY_PARTS: usize = 64;
/// Then only those are cut that are this many times larger than others.
const LIKE_SIZE: f64 = 16.0;
/// A cut is charged this many times over, since its halves are held: the budget caps memory too.
const HELD_PART: usize = 8;

#[inline]
pub(super) fn has_searchable_weights(net: &Net) -> bool {
    let [lightest, heaviest] = weight_bounds(net);
    heaviest <= SEARCHABLE_WEIGHTS * lightest
}

/// Improves on what was found at or near a place: a Bézier piece and its own parameters.
pub(super) fn look_closer(
    shape: &Shape,
    target: &[f64],
    found: &mut ClosestPoint,
    (piece, own): (usize, [f64; 2]),
    budget: &Budget,
) -> Result<()> {
    let pieces = shape.bezier_pieces()?;
    let (mut radius, mut rounding) = (found.distance, rounding_at(&pieces[piece], own));
    if radius <= rounding {
        return Ok(());
    }
    let (origin, mut parts) = (vec![0.0; target.len()], Vec::new());
    for (number, piece) in pieces.iter().enumerate() {
        if squared_gap_to_box(target, &piece.min, &piece.max, radius) < 1.0 {
            parts.push_one(Part::whole(number, piece, target, 1.0));
        }
    }
    while radius > rounding {
        cut_to_radius(&mut parts, &origin, &mut radius, rounding, budget)?;
        let Some((part, at)) = nearest(&parts, &origin, radius, budget)? else { break };
        let (piece, own, offset) = (&pieces[part.piece], place_in(part.ranges, at), point_on(&part.net, at));
        let size = distance(&piece.min, &piece.max).max(SHORTEST);
        let (mut closer, gap) = (ClosestPoint::on(shape, piece.parameters(&own), target)?, norm(&offset));
        rounding = rounding_at(piece, own);
        if distance(&difference(&closer.point, target), &offset) > UNREACHABLE * size + rounding {
            closer.point.copy_from_slice(target);
            add_scaled(&mut closer.point, 1.0, polished_offset(part, &origin, at).as_ref().unwrap_or(&offset));
            closer.distance = distance(&closer.point, target);
        } else {
            polish(shape, target, &mut closer, size)?;
        }
        if closer.distance < found.distance {
            *found = closer;
        }
        if gap.min(found.distance) > SETTLED * radius {
            break;
        }
        radius = gap.min(found.distance);
    }
    Ok(())
}

/// Polishes in the part's own parameters, where the shape's are too coarse.
fn polished_offset(part: &Part, origin: &[f64], at: [f64; 2]) -> Result<Vec<f64>> {
    let axis = |count: &usize| Axis::new(Kind::Polynomial, count - 1, 0.0, copy_of(&[0.0, 1.0]));
    let shape = Shape::from_net(part.net.counts.iter().map(axis).try_collect_vec()?, part.net.clone(), true)?;
    let mut found = ClosestPoint::on(&shape, copy_of(&at[..shape.axes().len()]), origin)?;
    polish(&shape, origin, &mut found, part.size)?;
    Ok(found.point)
}

fn rounding_at(piece: &BezierPiece, own: [f64; 2]) -> f64 {
    let mut sizes = piece.net.clone();
    sizes.values.iter_mut().for_each(|x| *x = x.abs());
    POINT_ROUNDING * max_abs(&point_on(&sizes, own)) + SHORTEST
}

/// Keeps the parts that come within the radius of the origin, cut until their squares resolve it. The
/// radius shrinks to the corners that turn up, but not below `least`.
fn cut_to_radius(
    open: &mut Vec<Rc<Part>>,
    origin: &[f64],
    radius: &mut f64,
    least: f64,
    budget: &Budget,
) -> Result<()> {
    // Level by level, so that the radius has shrunk before a far part is cut finely.
    loop {
        *radius = open.iter().fold(*radius, |radius, part| radius.min(norm(part.first_point()))).max(least);
        open.retain(|part| part.squared_gap(origin, *radius) <= 1.0 + MARGIN.relative);
        let mut fine_size = *radius / BLUR;
        if open.len() > MANY_PARTS && open[0].net.counts.len() > 1 {
            let coarse_sizes = open.iter().map(|part| part.size).filter(|&size| size > fine_size);
            fine_size = LIKE_SIZE * coarse_sizes.fold(f64::INFINITY, f64::min);
        }
        let mut coarse = Vec::new();
        for part in std::mem::take(open) {
            let is_fine = part.size <= fine_size && has_searchable_weights(&part.net);
            if is_fine { &mut *open } else { &mut coarse }.push_one(part);
        }
        if coarse.is_empty() {
            return Ok(());
        }
        for part in coarse {
            budget.spend(HELD_PART * part.cost())?;
            open.push_all(part.halves());
        }
    }
}

/// The part and its own parameters that are nearest to the origin.
fn nearest<'a>(
    parts: &'a [Rc<Part>],
    origin: &[f64],
    radius: f64,
    budget: &Budget,
) -> Result<Option<(&'a Part, [f64; 2])>> {
    let unit = parts.iter().fold(radius, |unit, part| unit.max(part.size));
    let mut minimizer = Minimizer::new(MARGIN, budget);
    for (number, part) in parts.iter().enumerate() {
        if !minimizer.lowest.could_improve(part.squared_gap(origin, unit)) {
            continue;
        }
        budget.spend(part.net.values.len().saturating_mul(part.net.values.len()))?;
        let (mut net, [_, heaviest]) = (part.net.clone(), weight_bounds(&part.net));
        for point in net.values.chunks_exact_mut(part.net.width) {
            point.iter_mut().for_each(|x| *x /= heaviest);
            point[..origin.len()].iter_mut().for_each(|x| *x /= unit);
        }
        minimizer.search(number, &squares(net), |point| [point[origin.len() + 1], point[origin.len()]])?;
    }
    let Some((number, at)) = minimizer.lowest.place else { return Ok(None) };
    let (mut best, mut least) = ((&*parts[number], at), norm(&point_on(&parts[number].net, at)));
    // Along a valley, parts were left too large for their squares to resolve the distance.
    if unit * BLUR > radius && parts[0].net.counts.len() > 1 {
        for part in parts {
            budget.spend(slide::COST * part.net.values.len())?;
            let (gap, at) = slide(&part.net);
            if gap < least {
                (best, least) = ((&**part, at), gap);
            }
        }
    }
    Ok(Some(best))
}
