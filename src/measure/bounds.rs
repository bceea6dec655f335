use super::minimize::{Margin, Minimizer};
use super::queue::{Queue, Ranked};
use crate::collect::Collect;
use crate::error::Result;
use crate::limits::Budget;
use crate::shape::{BezierPiece, Shape};

/// A few seconds.
const WORK: u64 = 3_000_000_000;
/// Just above the rounding of a side itself, so that neither a far origin nor a far net loosens it.
const MARGIN: Margin = Margin { relative: 16.0 * f64::EPSILON, absolute: f64::MIN_POSITIVE };

/// A box with sides along the coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The least value of each coordinate.
    pub min: Vec<f64>,
    /// The greatest value of each coordinate.
    pub max: Vec<f64>,
}

impl Shape {
    /// The box that the shape itself touches on every side, to 1e-12 of its size.
    ///
    /// ```
    /// let bounds = harmonet::describe("(3 cos t + 4 sin t, sin t)")?.bounds()?;
    /// assert!((bounds.max[0] - 5.0).abs() < 1e-11);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Limit` if the search takes too much work.
    pub fn bounds(&self) -> Result<Bounds> {
        let (pieces, budget) = (self.bezier_pieces()?, Budget::new(WORK, "bounding this shape"));
        let mut bounds = Bounds { min: vec![0.0; self.dimension()], max: vec![0.0; self.dimension()] };
        for (side, sign) in [(&mut bounds.min, 1.0), (&mut bounds.max, -1.0)] {
            for (coordinate, value) in side.iter_mut().enumerate() {
                *value = extreme(pieces, coordinate, sign, &budget)?;
            }
        }
        Ok(bounds)
    }
}

/// The value of a coordinate that is least when it is multiplied by the sign.
fn extreme(pieces: &[BezierPiece], coordinate: usize, sign: f64, budget: &Budget) -> Result<f64> {
    let ranked = |(number, piece): (usize, &BezierPiece)| Ranked {
        rank: sign * if sign > 0.0 { &piece.min } else { &piece.max }[coordinate],
        number,
    };
    let (mut minimizer, mut open) = (Minimizer::new(MARGIN, budget), Queue::default());
    open.add(&pieces.iter().enumerate().map(ranked).collect_vec());
    while let Some(Ranked { rank, number }) = open.pop()
        && minimizer.lowest.could_improve(rank)
    {
        minimizer.search(number, &pieces[number].net, |point| [sign * point[coordinate], point[point.len() - 1]])?;
    }
    Ok(sign * minimizer.lowest.value + 0.0)
}
