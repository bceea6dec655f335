//! Where a shape stands, and moving it to where numbers hold it best.

use super::CadOptions;
use crate::decimal::rounded;
use crate::error::{Result, require};
use crate::shape::Shape;
use crate::vector::{distance, in_space, larger, max_abs, smaller};

/// This many sizes from the origin, single precision has lost two of its seven digits.
const FAR: f64 = 100.0;
/// The default tolerance, as a share of the curve's size.
const AUTOMATIC: f64 = 1e-6;
/// Within a larger share of its size, a loop could pass for a point.
const COARSEST: f64 = 0.05;
/// What evaluating a curve and moving it back leave in a point, against its largest coordinate.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The point to count a shape from, for the sake of single precision: the origin, unless it stands far from that.
pub(super) fn origin_for(shape: &Shape) -> [f64; 3] {
    if max_abs(shape.points()) <= FAR * shape.size() {
        [0.0; 3]
    } else {
        in_space(&shape.points()[..shape.dimension()])
    }
}

/// A shape that is counted from there, and that point.
pub(super) fn near_origin(shape: &Shape) -> Result<(Shape, [f64; 3])> {
    let origin = origin_for(shape);
    Ok((if origin == [0.0; 3] { shape.clone() } else { shape.about(&origin[..shape.dimension()], 1.0)? }, origin))
}

/// A curve to be approximated, near the origin and from 1 to 2 across. All lengths are in its own unit.
pub(super) struct UnitCurve {
    pub curve: Shape,
    /// What the approximation may use.
    pub tolerance: f64,
    /// How far rounding moves a point where the curve really stands.
    pub rounding: f64,
    /// The known deviation of the curve from its formula.
    pub uncertainty: f64,
    origin: [f64; 3],
    /// A power of two, so that scaling loses nothing.
    unit: f64,
}

impl UnitCurve {
    pub fn new(shape: &Shape, options: &CadOptions) -> Result<Self> {
        let bounds = shape.bounds()?;
        let size = distance(&bounds.min, &bounds.max);
        let rounding = ROUNDING * larger(max_abs(&bounds.min), max_abs(&bounds.max));
        let tolerance = smaller(options.tolerance_left(shape).unwrap_or(AUTOMATIC * size), COARSEST * size);
        require!(
            tolerance > 2.0 * rounding && size.is_normal(),
            Limit,
            "the tolerance {} is finer than doubles resolve where this curve stands: give a larger one",
            rounded(tolerance)
        );
        // Infinity has the bits of the exponent, and no others.
        let unit = f64::from_bits(size.to_bits() & f64::INFINITY.to_bits());
        let (moved, origin) = near_origin(shape)?;
        Ok(Self {
            curve: moved.about(&[0.0], unit)?.with_deviation(0.0),
            tolerance: (tolerance - rounding) / unit,
            rounding: rounding / unit,
            uncertainty: shape.known_deviation() / unit,
            origin,
            unit,
        })
    }

    /// One coordinate of a point, back where the curve stands.
    pub fn restored(&self, value: f64, coordinate: usize) -> f64 {
        self.origin[coordinate] + self.unit * value
    }

    /// The distance from the curve of an approximation that has been moved back. It is never 0.
    pub fn restored_deviation(&self, deviation: f64) -> f64 {
        larger(self.unit * (deviation + self.rounding), f64::MIN_POSITIVE)
    }
}
