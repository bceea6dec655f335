//! The plane of some curves, which may stand anywhere in space.

use super::point::Point;
use crate::collect::{Collect, Push};
use crate::error::Result;
use crate::order::place_of_greatest;
use crate::shape::Shape;
use crate::vector::{copy_of, larger};

/// In deviations. The control points of an approximation swing wider than its curve, and tilt the plane.
const FLAT_DEVIATIONS: f64 = 64.0;
/// In resolutions, for the same tilt.
const FLAT_RESOLUTIONS: f64 = 100.0;

pub(crate) struct Plane {
    origin: Point,
    axes: [Point; 2],
    pub normal: Point,
    /// How far the control points stand off it, beyond rounding.
    pub thickness: f64,
    /// Whether all points are on one line that is not level, so that any plane through that would do.
    pub is_arbitrary: bool,
}

impl Plane {
    /// That of some curves, if they have one. It is seen from above or, if it is upright, from the front or the right.
    pub fn of(curves: &[&Shape]) -> Option<Self> {
        let (mut points, mut rounding, mut deviation) = (Vec::new(), 0.0, 0.0);
        let origin = Point::of(&curves[0].points()[..curves[0].dimension()]);
        for curve in curves {
            points.push_all(curve.points().chunks_exact(curve.dimension()).map(|point| Point::of(point) - origin));
            rounding = larger(FLAT_RESOLUTIONS * curve.resolution(), rounding);
            deviation = larger(curve.known_deviation(), deviation);
        }
        let farthest =
            |measure: &dyn Fn(Point) -> f64| points[place_of_greatest(points.len(), &|i| measure(points[i]))];
        let height = |normal: Point| farthest(&|point| point.dot(normal).abs()).dot(normal).abs();
        let (mut normal, mut is_arbitrary, allowed) = (Point::Z, false, rounding + FLAT_DEVIATIONS * deviation);
        if height(normal) > rounding {
            let (first, is_level) = (farthest(&Point::length).unit(), height(normal) <= allowed);
            let across = first.cross(farthest(&|point| first.cross(point).length()));
            // However coarse an approximation is, a plane that holds it to rounding is its own.
            let is_exact = across.length() > rounding && height(across.unit()) <= rounding;
            if is_exact || !is_level {
                is_arbitrary = !is_exact && across.length() <= allowed;
                normal = if is_arbitrary { first.frame()[0] } else { across.unit() };
                let parts = [normal.0[2], -normal.0[1], normal.0[0]];
                normal = normal
                    * parts.into_iter().find(|part| part.abs() > f64::from(f32::EPSILON)).unwrap_or(1.0).signum();
            }
        }
        let thickness = larger(height(normal) - rounding, 0.0);
        (height(normal) <= allowed).then(|| Self { origin, axes: normal.frame(), normal, thickness, is_arbitrary })
    }

    /// How far it is from the origin of space, along its normal.
    pub fn elevation(&self) -> f64 {
        self.origin.dot(self.normal)
    }

    /// A curve as seen with this first axis, or with the plane's own, and counted from the origin of space.
    pub fn seen(&self, curve: &Shape, first: Option<Point>) -> Result<Shape> {
        let axes = first.map_or(self.axes, |first| [first, self.normal.cross(first)]);
        let flat = Self { origin: Point::default(), axes, ..*self }.flattened(curve)?;
        Ok(flat.with_deviation(curve.deviation()).inheriting(self.thickness))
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
