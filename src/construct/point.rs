use crate::vector::in_space;
use std::ops::{Add, Mul, Sub};

/// A point or a vector in space. Parts are of sizes whose squares do not overflow.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point(pub [f64; 3]);

impl Point {
    pub const X: Self = Self([1.0, 0.0, 0.0]);
    pub const Y: Self = Self([0.0, 1.0, 0.0]);
    pub const Z: Self = Self([0.0, 0.0, 1.0]);

    /// From the first three coordinates, with zero for those that are missing.
    pub fn of(coordinates: &[f64]) -> Self {
        Self(in_space(coordinates))
    }

    pub fn dot(self, Self([x, y, z]): Self) -> f64 {
        self.0[0] * x + self.0[1] * y + self.0[2] * z
    }

    pub fn cross(self, Self([x, y, z]): Self) -> Self {
        let Self([a, b, c]) = self;
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    pub fn unit(self) -> Self {
        self * (1.0 / self.length())
    }

    /// `self + factor * other`
    pub fn plus(self, factor: f64, other: Self) -> Self {
        self + other * factor
    }

    /// Two unit vectors that make a right-handed frame with this one as its third. The second points
    /// up as far as it can, and along z they are x and ±y.
    pub fn frame(self) -> [Self; 2] {
        /// A direction that leans less than this is meant to be upright.
        const UPRIGHT: f64 = 1e-6;
        let level = Self::Z.cross(self);
        let first = if level.length() > UPRIGHT { level } else { Self::X.plus(-self.0[0], self) }.unit();
        [first, self.cross(first)]
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] + x, self.0[1] + y, self.0[2] + z])
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] - x, self.0[1] - y, self.0[2] - z])
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}
