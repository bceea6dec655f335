//! The plane of a curve, which may stand anywhere in space.

use crate::collect::Collect;
use crate::construct::point::Point;
use crate::error::{Result, require};
use crate::order::place_of_greatest;
use crate::shape::Shape;
use crate::vector::{copy_of, larger};

/// In deviations. The control points of an approximation swing wider than its curve, and tilt the plane.
const FLAT_DEVIATIONS: f64 = 64.0;
/// In resolutions, for the same tilt.
const FLAT_RESOLUTIONS: f64 = 100.0;

pub(super) struct Plane {
    origin: Point,
    axes: [Point; 2],
    /// How far the curve's control points stand off it, beyond rounding.
    pub thickness: f64,
}

impl Plane {
    /// It is seen from above or, if it is upright, from the front or the right.
    pub fn of(curve: &Shape) -> Result<Self> {
        curve.require_in_space("an offset")?;
        require!(curve.dimension() > 1, Argument, "an offset needs 2 coordinates, not 1");
        let (origin, rounding) =
            (Point::of(&curve.points()[..curve.dimension()]), FLAT_RESOLUTIONS * curve.resolution());
        let points =
            curve.points().chunks_exact(curve.dimension()).map(|point| Point::of(point) - origin).collect_vec();
        let farthest =
            |measure: &dyn Fn(Point) -> f64| points[place_of_greatest(points.len(), &|i| measure(points[i]))];
        let height = |normal: Point| farthest(&|point| point.dot(normal).abs()).dot(normal).abs();
        let (mut normal, allowed) = (Point::Z, rounding + FLAT_DEVIATIONS * curve.known_deviation());
        if height(normal) > allowed {
            let first = farthest(&Point::length).unit();
            normal = first.cross(farthest(&|point| first.cross(point).length()));
            require!(
                normal.length() > allowed,
                Argument,
                "a straight line that is not level lies in no one plane to offset it in"
            );
            normal = normal.unit();
            let facing =
                [normal.0[2], -normal.0[1], normal.0[0]].into_iter().find(|part| part.abs() > f64::from(f32::EPSILON));
            normal = normal * facing.unwrap_or(1.0).signum();
        }
        require!(
            height(normal) <= allowed,
            Argument,
            "an offset needs a plane curve, and this one leaves its plane: make a tube of it instead"
        );
        Ok(Self { origin, axes: normal.frame(), thickness: larger(height(normal) - rounding, 0.0) })
    }

    /// The curve in the plane's own two coordinates.
    pub fn flattened(&self, curve: &Shape) -> Result<Shape> {
        let flat = |point: &[f64]| self.axes.map(|axis| axis.dot(Point::of(point) - self.origin));
        let points = curve.points().chunks_exact(curve.dimension()).map(flat).collect_vec();
        Ok(curve.with_points(copy_of(points.as_flattened()), curve.weights().map(copy_of))?.with_topology_of(curve))
    }

    /// Back in so many coordinates.
    pub fn restored(&self, curve: &Shape, dimension: usize) -> Result<Shape> {
        let rows = [0, 1, 2].map(|k| [self.axes[0].0[k], self.axes[1].0[k], self.origin.0[k]]);
        Ok(curve.transform(&rows[..dimension])?.with_deviation(curve.deviation()))
    }
}
