use num_complex::Complex64;

/// A point or a vector in the plane.
pub(super) type Spot = Complex64;

pub(super) fn length(vector: Spot) -> f64 {
    vector.norm_sqr().sqrt()
}

/// A vector's part along a direction, and to its left.
pub(super) fn against(vector: Spot, direction: Spot) -> Spot {
    vector * direction.conj()
}

/// Where a stretch of the raw offset lies. Those that are not wanted only cut the others.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flank {
    Wanted,
    Opposite,
    /// Around an end of an open curve.
    End,
}

/// A short stretch of the raw offset in Bézier form, at nearly even speed.
#[derive(Clone, Copy)]
pub(super) struct Cubic {
    pub points: [Spot; 4],
    pub length: f64,
    /// The same for all that make one smooth stretch.
    pub family: usize,
    pub flank: Flank,
}

impl Cubic {
    /// From one point and unit direction to another.
    pub fn between([from, leaving]: [Spot; 2], [to, arriving]: [Spot; 2]) -> Self {
        let chord = length(to - from);
        let [a, b] = [leaving, arriving].map(|direction| against(direction, to - from).im / chord);
        // The length of a cubic with these slopes over its chord, to second order.
        let arc = chord * (1.0 + (2.0 * a * a + 2.0 * b * b - a * b) / 30.0);
        let points = [from, from + leaving * (arc / 3.0), to - arriving * (arc / 3.0), to];
        Self { points, length: arc, family: 0, flank: Flank::End }
    }

    /// The point, and a third of the derivative.
    pub fn at(&self, share: f64) -> [Spot; 2] {
        let mut points = self.points;
        for level in [3, 2] {
            (0..level).for_each(|i| points[i] += (points[i + 1] - points[i]) * share);
        }
        [points[0] + (points[1] - points[0]) * share, points[1] - points[0]]
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        let ([start, leaving], [end, arriving], share) = (self.at(from), self.at(to), to - from);
        Self {
            points: [start, start + leaving * share, end - arriving * share, end],
            length: self.length * share,
            ..*self
        }
    }

    /// At its start (0) or its end (1), and not of unit length.
    pub fn direction(&self, end: usize) -> Spot {
        self.points[2 * end + 1] - self.points[2 * end]
    }

    /// The share at which it passes a point nearby. It may lie outside `[0, 1]`.
    pub fn foot_of(&self, point: Spot) -> f64 {
        /// Each step gains the digits of the distance over the radius of curvature.
        const STEPS: usize = 3;
        let mut share = 0.5;
        for _ in 0..STEPS {
            let [own, slope] = self.at(share);
            share = (share + against(point - own, slope).re / (3.0 * slope.norm_sqr())).clamp(-1.0, 2.0);
        }
        share
    }
}
