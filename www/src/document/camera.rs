//! From the shape's coordinates to the scene's, and from there to the screen.

use crate::jobs::{Extent, in_space};
use glam::{DMat4, DVec2, DVec3, DVec4};
use harmonet::Shape;
use serde::{Deserialize, Serialize};
use std::f64::consts::FRAC_PI_2;

/// The tangent of half the angle of view across the shorter side of the canvas.
const SPREAD: f64 = 0.25;
/// Each point of so small a net matters, as the middle one of a parabola does, so it gets more room.
const FEW_COORDINATES: usize = 12;

/// The ball that becomes the scene's unit ball, so that single precision serves any size and place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub centre: DVec3,
    pub radius: f64,
    /// The scene's z of the grid under a shape in space.
    pub floor: f64,
}

impl Default for Frame {
    /// No size, which calls for a fit.
    fn default() -> Self {
        Self { centre: DVec3::ZERO, radius: 0.0, floor: 0.0 }
    }
}

impl Frame {
    /// Around an extent and any net that is shown. A net that dwarfs its shape is cut off.
    pub fn around(extent: Extent, net: Option<&Shape>, is_flat: bool) -> Self {
        let points = net.iter().flat_map(|net| net.points().chunks(net.dimension()).map(in_space));
        let is_few = net.is_some_and(|net| net.points().len() <= FEW_COORDINATES);
        let (all, slack) =
            (points.clone().fold(extent, Extent::with_point), extent.size() * if is_few { 1.1 } else { 0.5 });
        let (min, max) = (all.min.max(extent.min - slack), all.max.min(extent.max + slack));
        let (centre, half) = (min / 2.0 + max / 2.0, (max / 2.0 - min / 2.0).max_element());
        let half = if half > 1e-12 * centre.abs().max_element() && half > 1e-290 {
            half
        } else {
            centre.abs().max_element().max(1.0)
        };
        // In space the numbers of the axes stand along the edges of the box.
        let least = if is_flat { 1.12 } else { ((max - min) / (2.0 * half)).length().max(1.2) };
        let far = points.filter(|_| !is_flat).map(|point| ((point.max(min).min(max) - centre) / half).length());
        let reach = far.fold(least, f64::max);
        Self { centre, radius: half * reach, floor: (min.z - centre.z) / (half * reach) }
    }

    pub fn point_to_scene(&self, point: &[f64]) -> DVec3 {
        (in_space(point) - self.centre) / self.radius
    }

    /// The shape in the scene, always with three coordinates.
    pub fn to_scene(&self, shape: &Shape) -> harmonet::Result<Shape> {
        let points = shape.points().chunks(shape.dimension()).flat_map(|point| self.point_to_scene(point).to_array());
        shape.with_points(points.collect(), shape.weights().map(<[f64]>::to_vec))
    }
}

/// Orbits a target, with z up.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub target: DVec3,
    pub yaw: f64,
    pub pitch: f64,
    pub distance: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { target: DVec3::ZERO, yaw: -0.98, pitch: 0.55, distance: 4.7 }
    }
}

impl Camera {
    pub fn keep_in_range(&mut self) {
        self.pitch = self.pitch.clamp(-FRAC_PI_2, FRAC_PI_2);
        self.distance = self.distance.clamp(0.01, 500.0);
        self.target = self.target.clamp(DVec3::splat(-1e3), DVec3::splat(1e3));
    }

    /// For a canvas of this size in CSS pixels.
    pub fn projection(&self, size: DVec2, is_flat: bool) -> Projection {
        let (yaw, pitch) = if is_flat { (-FRAC_PI_2, FRAC_PI_2) } else { (self.yaw, self.pitch) };
        let back = DVec3::new(yaw.cos() * pitch.cos(), yaw.sin() * pitch.cos(), pitch.sin());
        let right = DVec3::new(-yaw.sin(), yaw.cos(), 0.0);
        let target = if is_flat { self.target.with_z(0.0) } else { self.target };
        let size = size.max(DVec2::ONE);
        Projection {
            eye: target + back * self.distance,
            right,
            up: back.cross(right),
            back,
            size,
            focal: size.min_element() / 2.0 / SPREAD,
            distance: self.distance,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Projection {
    pub eye: DVec3,
    pub right: DVec3,
    pub up: DVec3,
    /// Towards the viewer.
    pub back: DVec3,
    pub size: DVec2,
    pub distance: f64,
    /// Pixels per unit at depth 1.
    focal: f64,
}

impl Projection {
    pub fn depth(&self, point: DVec3) -> f64 {
        (self.eye - point).dot(self.back)
    }

    /// In CSS pixels from the top left, unless the point is behind the viewer.
    pub fn to_screen(&self, point: DVec3) -> Option<DVec2> {
        let (offset, depth) = (point - self.eye, self.depth(point));
        (depth > 1e-6)
            .then(|| self.size / 2.0 + DVec2::new(offset.dot(self.right), -offset.dot(self.up)) * self.focal / depth)
    }

    /// The move in the view plane, at a depth, that shows as this move on the screen.
    pub fn to_scene(&self, pixels: DVec2, depth: f64) -> DVec3 {
        (self.right * pixels.x - self.up * pixels.y) * depth / self.focal
    }

    /// The move of a point that follows the pointer, in the view plane or along one coordinate.
    pub fn drag(&self, point: DVec3, pixels: DVec2, lock: Option<usize>) -> DVec3 {
        let free = self.to_scene(pixels, self.depth(point));
        let Some(axis) = lock.map(|coordinate| DVec3::AXES[coordinate]) else { return free };
        let ray = (point + free - self.eye).normalize();
        let across = axis - ray * axis.dot(ray);
        // An axis that points at the viewer would turn a twitch into a leap.
        axis * free.dot(across) / across.length_squared().max(0.02)
    }

    /// From the scene to clip space.
    pub fn matrix(&self) -> DMat4 {
        let (near, far) = (0.02 * self.distance, 4.0 * self.distance + 20.0);
        let row = |direction: DVec3| direction.extend(-direction.dot(self.eye));
        let (scale, depth) = (2.0 * self.focal / self.size, -row(self.back));
        let z = (depth * (far + near) - DVec4::W * 2.0 * far * near) / (far - near);
        DMat4::from_cols(row(self.right) * scale.x, row(self.up) * scale.y, z, depth).transpose()
    }
}
