use crate::decimal::listed;
use crate::error::{Result, error, require, require_no_overflow};
use crate::shape::{Shape, limit_towards_inside};
use crate::vector::{SHORTEST, across, copy_of, cross, dot, norm, scaled};

/// The steps inward, as shares of a piece, from which a limit is taken: the second where the first
/// is still too near the singular point.
const STEPS_INWARD: [f64; 2] = [1e-4, 1e-2];
/// Limits from two distances agree to this. An infinite curvature differs by a good part of itself.
const SAME_LIMIT: f64 = 1e-3;
/// A value that is divided by must be this many times its rounding, to leave three digits.
const ABOVE_NOISE: f64 = 1e3;
/// A first derivative with more rounding than this gives no direction.
const NOISY_TANGENT: f64 = 1e-4;
/// A first derivative below this share of the second is a cusp, up to the root of rounding.
const CUSP: f64 = 1e-7;

/// How a shape bends at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Curvature {
    /// Of a curve.
    #[non_exhaustive]
    Curve {
        /// The reciprocal of the radius of the circle that fits best. Never negative.
        curvature: f64,
        /// Only in three dimensions. Positive on a right-handed helix, and 0 where the curve is straight.
        torsion: Option<f64>,
    },
    /// Of a patch.
    #[non_exhaustive]
    Patch {
        /// The product of the principal curvatures.
        gaussian: f64,
        /// Their mean: positive where the patch bends away from its normal, as a sphere does.
        mean: f64,
    },
}

impl Shape {
    /// The curvature of a curve or a patch. At a smooth pole it is the limit from inside the range;
    /// at a cusp or a cone's tip there is none.
    ///
    /// ```
    /// let bending = harmonet::describe("(4 cos t, 4 sin t)")?.curvature_at(&[1.0])?;
    /// assert!(matches!(bending, harmonet::Curvature::Curve { curvature, .. } if (curvature - 0.25).abs() < 1e-14));
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::point_at`]. `Argument` for a volume or a patch with over 3 coordinates, and `Domain` where
    /// there is no curvature.
    pub fn curvature_at(&self, at: &[f64]) -> Result<Curvature> {
        self.require_axes(&[1, 2], "curvature needs a curve or a patch")?;
        let is_patch = self.axes().len() == 2;
        require!(
            !is_patch || self.dimension() <= 3,
            Argument,
            "a patch's curvature needs at most 3 coordinates, not {}",
            self.dimension()
        );
        let field = |at: &[f64]| self.regular_curvature(at);
        let values = match field(at)? {
            Some(values) => values,
            None => {
                // A limit is the same from two distances. An infinite curvature is not.
                let near = limit_towards_inside(self, at, &STEPS_INWARD, &field)?;
                let far = limit_towards_inside(self, at, &STEPS_INWARD.map(|step| 2.0 * step), &field)?;
                let floors = [self.size().powi(if is_patch { -2 } else { -1 }), 1.0 / self.size()];
                let agree = |near: &[f64], far: &[f64]| {
                    let mut pairs = near.iter().zip(far).zip(&floors);
                    pairs.all(|((near, far), floor)| (near - far).abs() <= SAME_LIMIT * (near.abs() + floor))
                };
                match (near, &far) {
                    (Some(near), Some(far)) if agree(&near, far) => near,
                    _ => {
                        return Err(error!(
                            Domain,
                            "there is no curvature at {}: the shape has a cusp or a tip there, or stands still",
                            listed(at)
                        ));
                    }
                }
            }
        };
        require_no_overflow(&values)?;
        Ok(match is_patch {
            true => Curvature::Patch { gaussian: values[0], mean: values[1] },
            false => {
                Curvature::Curve { curvature: values[0].abs(), torsion: (self.dimension() == 3).then_some(values[1]) }
            }
        })
    }

    /// Curvature and torsion, or Gaussian and mean curvature, where the shape is regular.
    fn regular_curvature(&self, at: &[f64]) -> Result<Option<Vec<f64>>> {
        let is_patch = at.len() == 2;
        let (jet, (reach, lengths)) = (self.jet(at, if is_patch { 2 } else { 3 })?, self.local_scale(at));
        let wanted: &[[usize; 2]] =
            if is_patch { &[[1, 0], [0, 1], [2, 0], [1, 1], [0, 2]] } else { &[[1, 0], [2, 0], [3, 0]] };
        let mut derivatives = Derivatives { values: Default::default(), unit: SHORTEST, noise: 0.0 };
        for (value, orders) in derivatives.values.iter_mut().zip(wanted) {
            let (mut start, mut factor) = (0, 1.0);
            for (axis, (length, &order)) in lengths.iter().zip(orders).enumerate() {
                (start, factor) = (start + order * jet.stride(axis), factor * length.powi(order as i32));
            }
            *value = scaled(&jet.values[start..][..jet.width], factor);
            if orders[0] + orders[1] == 1 {
                derivatives.unit = derivatives.unit.max(norm(value));
            }
        }
        derivatives.values.iter_mut().for_each(|value| *value = scaled(value, 1.0 / derivatives.unit));
        derivatives.noise = f64::EPSILON * reach / derivatives.unit;
        let values = if is_patch { derivatives.of_patch(self.is_inside_out()) } else { derivatives.of_curve() };
        Ok(values.map(|values| copy_of(&values)))
    }
}

struct Derivatives {
    /// Per length of the net's edges, and against the largest one of first order. A curve has three.
    values: [Vec<f64>; 5],
    /// The length of that largest one.
    unit: f64,
    /// How large rounding is against it.
    noise: f64,
}

impl Derivatives {
    fn of_curve(&self) -> Option<[f64; 2]> {
        let Self { values: [first, second, third, ..], unit, noise } = self;
        let bend = norm(&across(second, first));
        let torsion =
            if bend > ABOVE_NOISE * noise { dot(&cross(first, second), third) / (bend * bend * unit) } else { 0.0 };
        (*noise < NOISY_TANGENT && norm(first) > CUSP * norm(second)).then_some([bend / unit, torsion])
    }

    /// From the two fundamental forms (do Carmo, *Differential Geometry of Curves and Surfaces*, 1976).
    fn of_patch(&self, is_inside_out: bool) -> Option<[f64; 2]> {
        let Self { values: [u, v, uu, uv, vv], unit, noise } = self;
        let normal = cross(u, v);
        let area = norm(&normal);
        let outward = if is_inside_out { -1.0 } else { 1.0 } / area;
        let height = |second: &[f64]| dot(second, &normal) * outward / unit;
        let (l, m, n) = (height(uu), height(uv), height(vv));
        let mean = (2.0 * m * dot(u, v) - l * dot(v, v) - n * dot(u, u)) / (2.0 * area * area);
        // The second form is divided by the area's square, and rounding with it.
        (area * area > ABOVE_NOISE * noise).then_some([(l * n - m * m) / (area * area), mean])
    }
}
