//! The section plane, as the visitor sets it.

use crate::jobs::{Extent, Plane};
use crate::numbers::{round_step, rounded};
use glam::DVec3;
use serde::{Deserialize, Serialize};

/// The slider crosses the surfaces in at least this many steps.
const STEPS: f64 = 200.0;
/// Of a multiple of the step: all but those of rounding.
const DIGITS: usize = 14;
/// The plane is drawn beyond the surfaces by this share of their size.
const MARGIN: f64 = 0.06;
/// In degrees, to either side. Together they reach every direction.
pub const MOST_TILT: f64 = 90.0;
pub const MOST_TURN: f64 = 180.0;

/// The axis that the plane is square to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    X,
    Y,
    Z,
    Tilted,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Section {
    pub is_on: bool,
    pub direction: Direction,
    /// In degrees. A level plane is tilted about x, and then turned about z.
    pub tilt: f64,
    pub turn: f64,
    /// A point of the plane, about which it tilts. `None` follows the middle of the surfaces.
    pub point: Option<DVec3>,
}

impl Default for Section {
    fn default() -> Self {
        Self { is_on: false, direction: Direction::Z, tilt: 30.0, turn: 0.0, point: None }
    }
}

impl Section {
    /// The plane among surfaces of this extent.
    pub fn plane(&self, extent: Extent) -> Plane {
        let (right, up, normal) = match self.direction {
            Direction::X => (DVec3::Y, DVec3::Z, DVec3::X),
            Direction::Y => (DVec3::X, DVec3::Z, DVec3::Y),
            Direction::Z => (DVec3::X, DVec3::Y, DVec3::Z),
            Direction::Tilted => {
                let ((rise, run), (sin, cos)) = (self.tilt.to_radians().sin_cos(), self.turn.to_radians().sin_cos());
                let (right, up) = (DVec3::new(cos, sin, 0.0), DVec3::new(-sin * run, cos * run, rise));
                (right, up, right.cross(up))
            }
        };
        Plane { point: self.point.unwrap_or_else(|| middle(extent)), right, up, normal }
    }

    /// Moves the plane to a signed distance from the origin.
    pub fn slide(&mut self, level: f64, extent: Extent) {
        let (normal, middle) = (self.plane(extent).normal, middle(extent));
        self.point = Some(middle - normal * normal.dot(middle) + normal * level);
    }

    /// The least and the greatest level of the slider, and its step. It reaches the plane wherever that is.
    pub fn slider(&self, extent: Extent) -> [f64; 3] {
        let plane = self.plane(extent);
        let (centre, reach) = (plane.normal.dot(extent.centre()), reach(extent, plane.normal));
        let step = step(extent, plane.normal);
        let (least, most) = ((centre - reach).min(plane.level()), (centre + reach).max(plane.level()));
        [rounded((least / step).floor() * step, DIGITS), rounded((most / step).ceil() * step, DIGITS), step]
    }

    /// Of the piece of the plane that is drawn, in order around it.
    pub fn corners(&self, extent: Extent) -> [DVec3; 4] {
        let Plane { point, right, up, normal } = self.plane(extent);
        let centre = extent.centre() + normal * normal.dot(point - extent.centre());
        let [right, up] = [right, up].map(|axis| axis * (reach(extent, axis) + MARGIN * extent.size()));
        [centre - right - up, centre + right - up, centre + right + up, centre - right + up]
    }

    /// A link may hold anything.
    pub(super) fn keep_in_range(&mut self) {
        (self.tilt, self.turn) = (self.tilt.clamp(-MOST_TILT, MOST_TILT), self.turn.clamp(-MOST_TURN, MOST_TURN));
        self.point = self.point.filter(|point| point.abs().element_sum().is_finite());
    }
}

/// From the centre to the farthest corner, along a unit vector.
fn reach(extent: Extent, along: DVec3) -> f64 {
    along.abs().dot(extent.sides()) / 2.0
}

/// A surface that is flat across this direction, or is a mere point, still gets a step.
fn step(extent: Extent, along: DVec3) -> f64 {
    let span = (2.0 * reach(extent, along)).max(extent.size() / STEPS);
    Some(round_step(span / STEPS)).filter(|step| step.is_normal()).unwrap_or(1.0)
}

/// In round numbers. An extent comes from samples, and the plane should pass through a centre of symmetry.
fn middle(extent: Extent) -> DVec3 {
    DVec3::from(DVec3::AXES.map(|axis| {
        let (centre, step) = (axis.dot(extent.centre()), step(extent, axis));
        if reach(extent, axis) < step { centre } else { rounded((centre / step).round() * step, DIGITS) }
    }))
}
