use crate::collect::Push;
use crate::error::Result;
use crate::shape::{Axis, Seam, Shape};
use std::borrow::Cow;

/// Mirrored parameters agree to this share of their range: well within the shape's resolution.
const MIRROR_ROUNDING: f64 = 1e-12;
/// A smaller gain than this factor would not pay for the copy of the net.
const WORTH_TRANSPOSING: f64 = 1.3;

/// A patch to mesh: the shape itself, or one side of a volume.
pub(super) struct Face<'a> {
    pub patch: Cow<'a, Shape>,
    /// Which of the shape's axes the patch has.
    pub axes: [usize; 2],
    /// Whether the outside lies against `∂u × ∂v`.
    pub flipped: bool,
}

/// Whether vertices run along an axis. A curve has no faces.
pub(super) fn is_used(faces: &[Face], axis: usize) -> bool {
    faces.is_empty() || faces.iter().any(|face| face.axes[0] == axis || face.axes[1] == axis)
}

impl<'a> Face<'a> {
    pub fn all(shape: &'a Shape) -> Result<Vec<Self>> {
        let mut faces = Vec::new();
        if shape.axes().len() == 2 {
            faces.push_one(Self { patch: Cow::Borrowed(shape), axes: [0, 1], flipped: shape.is_inside_out() });
        } else {
            for side in shape.sides()? {
                if side.patch.has_area() {
                    let axes = [[1, 2], [0, 2], [0, 1]][side.fixed];
                    faces.push_one(Self { patch: Cow::Owned(side.patch), axes, flipped: side.flipped });
                }
            }
        }
        faces.iter_mut().try_for_each(Self::put_lower_degree_second)?;
        Ok(faces)
    }

    /// The cost of a vertex goes by the degree of the second axis.
    fn put_lower_degree_second(&mut self) -> Result<()> {
        if self.patch.axes()[1].degree() > self.patch.axes()[0].degree() { self.transpose() } else { Ok(()) }
    }

    /// Between equal degrees, the cost goes by the rows and by the pieces in each.
    pub fn put_fewer_rows_first(&mut self, parameters: &[Vec<f64>]) -> Result<()> {
        let (first, second) = (&self.patch.axes()[0], &self.patch.axes()[1]);
        let cost = |index: usize, other: &Axis| parameters[self.axes[index]].len() as f64 * other.pieces() as f64;
        let is_better = first.degree() == second.degree() && WORTH_TRANSPOSING * cost(1, first) < cost(0, second);
        if is_better { self.transpose() } else { Ok(()) }
    }

    fn transpose(&mut self) -> Result<()> {
        self.patch = Cow::Owned(self.patch.transposed()?);
        (self.axes, self.flipped) = ([self.axes[1], self.axes[0]], !self.flipped);
        Ok(())
    }

    /// Whether this is the inner wall at a turned seam, and the sides meet there without it.
    pub fn is_needless_wall(&self, shape: &Shape, parameters: &[Vec<f64>]) -> bool {
        let fixed = 3 - self.axes[0] - self.axes[1];
        let Some(Seam::Turned { by_a_quarter }) = (shape.axes().len() == 3).then(|| shape.seam(fixed)) else {
            return false;
        };
        let mirrors = |[one, other]: [usize; 2]| {
            let (lengths, one, other) =
                ([shape.axes()[one].length(), shape.axes()[other].length()], &parameters[one], &parameters[other]);
            let shares = |a: f64, b: f64| (a - one[0]) / lengths[0] + (b - other[0]) / lengths[1];
            one.len() == other.len()
                && one.iter().zip(other.iter().rev()).all(|(&a, &b)| (shares(a, b) - 1.0).abs() < MIRROR_ROUNDING)
        };
        self.axes.iter().all(|&index| mirrors([index; 2])) && (!by_a_quarter || mirrors(self.axes))
    }
}
