//! Length, area and volume.

use super::even::all_points;
use super::quadrature::{self, Integrand, Integrator};
use crate::decimal::Decimal;
use crate::error::{Result, require, require_finite, require_no_overflow};
use crate::order::{Order, place_of_greatest};
use crate::shape::{Grid, Shape};
use crate::vector::{across, cross, dot, lerp, norm};
use std::cell::Cell;

/// What the coarser of two rules must reach on a curve, a patch and a volume, where a digit costs
/// ever more. The finer one, which is reported, is far better on a smooth shape, and about as good
/// across a cusp. `docs/javascript.md` states these and the next.
const TOLERANCES: [f64; 3] = [1e-11, 1e-10, 1e-9];
/// On a patch and a volume. A fold is a kink along a whole line or surface, where each digit costs
/// many times the work.
const FOLDED_TOLERANCES: [f64; 2] = [1e-7, 1e-4];
/// A determinant that takes the other sign by less than this share of its range only touches 0.
const FOLD: f64 = 1e-9;
/// A length past an end by this share of the whole is within the error of integration.
const PAST_THE_END: f64 = 10.0 * TOLERANCES[0];
/// A length below this share of the whole would lose digits to it, and is found on a shorter curve.
const SHORT: f64 = 1e-3;
/// Enough for bisection alone to reach the last bit.
const MAX_STEPS: usize = 100;
/// A net of unit size that spans less area than this is a line, and rounding.
const NO_BREADTH: f64 = 1e-14;
/// A curve this near a plane, against its size, is in it: the area is then off by the square of that.
const FLAT: f64 = 1e-9;
/// The plane of an approximation is taken through three control points. Each may be off by a few
/// deviations, and so tilts it.
const FLAT_DEVIATIONS: f64 = 8.0;

/// An integral that scales with the shape's size to the given power.
fn integral(shape: &Shape, power: i32, integrand: Integrand, tolerance: &dyn Fn() -> f64) -> Result<f64> {
    let integrator = Integrator::new(shape, integrand)?;
    let sum: f64 = integrator.cells(tolerance)?.iter().map(|cell| cell.value).sum();
    let value = sum * integrator.size.powi(power);
    require_no_overflow(&[value])?;
    Ok(value)
}

fn speed(grid: &Grid, sample: usize) -> f64 {
    norm(grid.partial(0, sample))
}

/// The integral of a determinant's size. Where it takes both signs, the shape is folded.
fn unsigned_integral(shape: &Shape, determinant: Integrand) -> Result<f64> {
    let (axes, extremes) = (shape.axes().len(), Cell::new([0f64; 2]));
    let integrand = |grid: &Grid, sample: usize| {
        let (value, [least, most]) = (determinant(grid, sample), extremes.get());
        extremes.set([least.min(value), most.max(value)]);
        value.abs()
    };
    let tolerance = || {
        let [least, most] = extremes.get();
        if most.min(-least) > FOLD * (most - least) { FOLDED_TOLERANCES[axes - 2] } else { TOLERANCES[axes - 1] }
    };
    integral(shape, axes as i32, &integrand, &tolerance)
}

/// Where a curve has run for a length in the integrator's unit. The cells are in order.
fn parameter_after(integrator: &Integrator, mut cells: &[quadrature::Cell], mut rest: f64) -> Result<f64> {
    while let [first, later @ ..] = cells
        && !later.is_empty()
        && rest > first.value
    {
        (rest, cells) = (rest - first.value, later);
    }
    let (cell, piece) = (&cells[0], &integrator.pieces[cells[0].piece]);
    // Newton's method, falling back on bisection where the curve slows to a cusp.
    let [start, end] = cell.ranges[0];
    let (mut low, mut high, mut at) = (start, end, lerp(start, end, (rest / cell.value).min(1.0)));
    for _ in 0..MAX_STEPS {
        let excess = integrator.cell(cell.piece, [[start, at]; 3])?.value - rest;
        if excess.abs() <= 4.0 * f64::EPSILON * cell.value {
            break;
        }
        if excess > 0.0 {
            high = at
        } else {
            low = at
        }
        let next = at - excess / norm(&piece.shape.derivative_at(&[at], &[1])?);
        at = if low < next && next < high { next } else { lerp(low, high, 0.5) };
    }
    Ok(piece.parameters(&[at])[0])
}

impl Shape {
    /// The length of a curve. A stretch that is traced twice counts twice.
    ///
    /// ```
    /// let astroid = harmonet::describe("(cos^3 t, sin^3 t)")?;
    /// assert!((astroid.length()? - 6.0).abs() < 1e-12);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` for a shape that is no curve. `Limit` if the integral takes too much work.
    pub fn length(&self) -> Result<f64> {
        self.require_axes(&[1], "length needs a curve")?;
        integral(self, 1, &speed, &|| TOLERANCES[0])
    }

    /// The parameter that lies this far along a curve from its start.
    ///
    /// # Errors
    ///
    /// Those of [`Self::length`], and `Domain` for a length that the curve does not have.
    pub fn parameter_at_length(&self, length: f64) -> Result<f64> {
        self.require_axes(&[1], "length needs a curve")?;
        require_finite(&[length], "the length")?;
        let integrator = Integrator::new(self, &speed)?;
        let (size, mut cells) = (integrator.size, integrator.cells(&|| TOLERANCES[0])?);
        cells.order_by(|cell| cell.ranges[0][0]);
        cells.order_by(|cell| cell.piece as f64);
        let whole = size * cells.iter().map(|cell| cell.value).sum::<f64>();
        require!(
            (-PAST_THE_END * whole..=whole * (1.0 + PAST_THE_END)).contains(&length),
            Domain,
            "the length {:?} is outside the curve's, from 0 to {:?}",
            Decimal(length),
            Decimal(whole)
        );
        if length <= 0.0 || length >= whole {
            return Ok(self.axes()[0].range()[usize::from(length > 0.0)]);
        }
        let is_short = length < SHORT * whole;
        let at = parameter_after(&integrator, &cells, if is_short { 2.0 * SHORT * whole } else { length } / size)?;
        if !is_short {
            return Ok(at);
        }
        // The shorter curve fails only where its parameters or points are too close to tell apart.
        self.split(0, at)
            .and_then(|(head, _)| head.parameter_at_length(length))
            .or_else(|_| parameter_after(&integrator, &cells, length / size))
    }

    /// The area of a patch, or the area that a closed plane curve encloses.
    ///
    /// A curve that crosses itself counts each region by its winding number, so the two lobes of a
    /// figure eight cancel.
    ///
    /// ```
    /// let ellipse = harmonet::describe("(3 cos t, 2 sin t)")?;
    /// assert!((ellipse.area()? - 6.0 * std::f64::consts::PI).abs() < 1e-11);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` for a volume, or a curve that is open or leaves its plane. `Limit` if the integral takes too much
    /// work.
    pub fn area(&self) -> Result<f64> {
        self.require_axes(&[1, 2], "area needs a patch or a closed plane curve")?;
        if self.axes().len() == 1 {
            return self.enclosed_area();
        }
        let element = |grid: &Grid, sample: usize| {
            let (u, v) = (grid.partial(0, sample), grid.partial(1, sample));
            match u.len() {
                ..=2 => cross(u, v)[2],
                // In a plane z = c, the sign shows a fold.
                3 if u[2] == 0.0 && v[2] == 0.0 => cross(u, v)[2],
                3 => norm(&cross(u, v)),
                _ => norm(u) * norm(&across(v, u)),
            }
        };
        unsigned_integral(self, &element)
    }

    fn enclosed_area(&self) -> Result<f64> {
        require!(self.is_closed(), Argument, "only a closed curve encloses an area, and this one's ends are apart");
        self.require_in_space("an enclosed area")?;
        // The plane is read from the even pieces, since a far control point makes the net a line.
        let integrator = Integrator::new(self, &speed)?;
        let (points, size, dimension) = (all_points(&integrator.pieces), integrator.size, self.dimension());
        let point = |number: usize| &points[number * dimension..][..dimension];
        let farthest = |measure: &dyn Fn(&[f64]) -> f64| {
            point(place_of_greatest(points.len() / dimension, &|number| measure(point(number))))
        };
        let first = farthest(&norm);
        let normal = cross(first, farthest(&|point| norm(&cross(first, point))));
        let (breadth, thickness) = (norm(&normal), dot(farthest(&|point| dot(point, &normal).abs()), &normal).abs());
        if breadth < NO_BREADTH {
            return Ok(0.0);
        }
        let allowed = (FLAT + 4.0 * self.resolution() / self.size()) * breadth;
        // The net of an approximation swings wider than its curve.
        let is_flat_within_deviation = || -> Result<bool> {
            let unit = self.about(&self.points()[..dimension], size)?;
            let heights = unit.transform(&[[normal[0], normal[1], normal[2], 0.0]])?.bounds()?;
            let slack = FLAT_DEVIATIONS * self.known_deviation() / size * breadth;
            Ok(heights.max[0] - heights.min[0] <= allowed + slack)
        };
        require!(
            thickness <= allowed || is_flat_within_deviation()?,
            Argument,
            "only a plane curve encloses an area, and this one leaves its plane"
        );
        let element = |grid: &Grid, sample: usize| {
            dot(&cross(grid.point(sample), grid.partial(0, sample)), &normal) / (2.0 * breadth)
        };
        Ok(integral(self, 2, &element, &|| TOLERANCES[0])?.abs())
    }

    /// The volume of a volume, or the volume that a closed patch encloses.
    ///
    /// Where a volume folds over itself, each layer counts, and the result is right to 1e-4.
    /// A patch that bounds no solid, because it encloses a region twice or inside out, is refused.
    ///
    /// ```
    /// let sphere = harmonet::describe("(sin u cos v, sin u sin v, cos u); u in [0, pi]")?;
    /// assert!((sphere.volume()? - 4.0 / 3.0 * std::f64::consts::PI).abs() < 1e-10);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` for a curve, or a patch that is open or bounds no solid. `Limit` if the integral takes too much work.
    pub fn volume(&self) -> Result<f64> {
        self.require_axes(&[2, 3], "volume needs a volume or a closed patch")?;
        require!(self.dimension() == 3, Argument, "volume needs 3 coordinates, not {}", self.dimension());
        let across_patch = |grid: &Grid, sample: usize| cross(grid.partial(0, sample), grid.partial(1, sample));
        if self.axes().len() == 3 {
            return unsigned_integral(self, &|grid, sample| dot(&across_patch(grid, sample), grid.partial(2, sample)));
        }
        require!(
            self.is_closed(),
            Argument,
            "only a closed, two-sided patch encloses a volume, and this one has a free edge or one side"
        );
        self.require_an_inside()?;
        Ok(integral(self, 3, &|grid, sample| dot(&across_patch(grid, sample), grid.point(sample)) / 3.0, &|| {
            TOLERANCES[1]
        })?
        .abs())
    }
}
