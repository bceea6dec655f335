//! The first search, over whole pieces, whose squares are kept with the shape.

use super::near::{BLUR, MARGIN, has_searchable_weights, look_closer};
use super::polish::polish;
use super::result::ClosestPoint;
use crate::error::{Result, require, require_finite, require_no_overflow};
use crate::limits::Budget;
use crate::measure::bernstein::squares;
use crate::measure::minimize::Minimizer;
use crate::shape::{BezierPiece, Shape};
use crate::vector::{SHORTEST, distance, squared_gap_to_box};

/// A few seconds.
const WORK: u64 = 3_000_000_000;

impl Shape {
    /// The nearest place on a curve or a patch. Where several are equally near, one of them.
    ///
    /// ```
    /// let nearest = harmonet::describe("(cos t, sin t)")?.closest_point(&[3.0, 4.0])?;
    /// assert!((nearest.distance - 4.0).abs() < 1e-12);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` for a volume or a point of another dimension, and `Limit` if the search takes too much work.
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
        let (mut unit, mut nearest) = (SHORTEST, (0, f64::INFINITY));
        for (i, piece) in pieces.iter().enumerate() {
            let mut reach = 0.0;
            for ((x, min), max) in point.iter().zip(&piece.min).zip(&piece.max) {
                reach += (min - x).abs() + (max - x).abs();
            }
            unit = if reach > unit { reach } else { unit };
            nearest = if reach < nearest.1 { (i, reach) } else { nearest };
        }
        require_no_overflow(&[unit])?;
        let mut minimizer = Minimizer::new(MARGIN, &budget);
        let mut is_whole = search_piece(&mut minimizer, pieces, nearest.0, point, unit, &budget)?;
        for (i, piece) in pieces.iter().enumerate() {
            if i != nearest.0 && minimizer.lowest.could_improve(squared_gap_to_box(point, &piece.min, &piece.max, unit))
            {
                is_whole &= search_piece(&mut minimizer, pieces, i, point, unit, &budget)?;
            }
        }
        let (piece, own) = minimizer.lowest.place.unwrap_or((nearest.0, [0.0; 2]));
        let mut found = ClosestPoint::on(self, pieces[piece].parameters(&own), point)?;
        let is_clear = |found: &ClosestPoint| is_whole && found.distance >= BLUR * unit;
        if !(minimizer.lowest.is_sharp && is_clear(&found)) {
            polish(self, point, &mut found, unit)?;
        }
        if !is_clear(&found) {
            look_closer(self, point, &mut found, (piece, own), &budget)?;
        }
        Ok(found)
    }
}

/// False if the piece had to be left out for its weights.
fn search_piece(
    minimizer: &mut Minimizer,
    pieces: &[BezierPiece],
    number: usize,
    point: &[f64],
    unit: f64,
    budget: &Budget,
) -> Result<bool> {
    let (piece, dimension) = (&pieces[number], point.len());
    if !has_searchable_weights(&piece.net) {
        return Ok(false);
    }
    // The same charge whether or not the squares are at hand, so that a refusal does not come and go.
    budget.spend(piece.net.values.len().saturating_mul(piece.net.values.len()) / 2)?;
    let (net, size) = piece.squares.get_or_init(|| {
        let size = distance(&piece.min, &piece.max).max(SHORTEST);
        (squares(piece.net_about(&piece.min, size)), size)
    });
    let (scale, per_unit) = (size / unit, 1.0 / unit);
    // |A − Pw|² = |A|² − 2P·Aw + |P|²w²
    let pair = |square: &[f64]| {
        let weight = square[dimension];
        let mut above = scale * scale * square[dimension + 1];
        for ((x, min), moment) in point.iter().zip(&piece.min).zip(square) {
            let x = (x - min) * per_unit;
            above += x * (x * weight - 2.0 * scale * moment);
        }
        [above, weight]
    };
    minimizer.search(number, net, pair)?;
    Ok(true)
}
