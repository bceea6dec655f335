use glam::DVec3;
use harmonet::Shape;
use serde::{Deserialize, Serialize};

/// Per axis of a curve, a patch and a volume. Each count of steps is prime, so that they keep no step with a wave.
const SAMPLES: [usize; 3] = [402, 24, 8];

/// The first three coordinates, with zero for those that are missing.
pub fn in_space(point: &[f64]) -> DVec3 {
    DVec3::from_array(std::array::from_fn(|k| point.get(k).copied().unwrap_or(0.0)))
}

/// A box along the coordinate axes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Extent {
    pub min: DVec3,
    pub max: DVec3,
}

impl Extent {
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    pub fn of_points(points: &[f64], dimension: usize) -> Self {
        points.chunks(dimension).map(in_space).fold(Self::EMPTY, Self::with_point)
    }

    /// From samples, which is quick for any shape, and may be a little too small.
    pub fn of(shape: &Shape) -> Self {
        let (axes, mut at) = (shape.axes(), Vec::new());
        let count = SAMPLES.get(axes.len() - 1).copied().unwrap_or(1);
        for mut index in 0..count.pow(axes.len() as u32) {
            for [start, end] in axes.iter().map(harmonet::Axis::range) {
                at.push(start + (end - start) * (index % count) as f64 / (count.max(2) - 1) as f64);
                index /= count;
            }
        }
        Self::of_points(shape.points_at(&at).as_deref().unwrap_or(shape.points()), shape.dimension())
    }

    pub fn with_point(self, point: DVec3) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    pub fn with(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn centre(&self) -> DVec3 {
        self.min / 2.0 + self.max / 2.0
    }

    pub fn sides(&self) -> DVec3 {
        (self.max - self.min).max(DVec3::ZERO)
    }

    /// The longest side.
    pub fn size(&self) -> f64 {
        self.sides().max_element()
    }
}

impl From<harmonet::Bounds> for Extent {
    fn from(bounds: harmonet::Bounds) -> Self {
        Self { min: in_space(&bounds.min), max: in_space(&bounds.max) }
    }
}
