use super::{Mesh, kernel, normals};
use crate::error::Result;
use crate::shape::{Seam, Shape};
use std::borrow::Cow;
use wide::f32x4;

/// A patch to mesh: the shape itself, or one side of a volume.
pub(super) struct Face<'a> {
    pub patch: Cow<'a, Shape>,
    /// Which of the shape's axes the patch has.
    pub axes: [usize; 2],
    /// Whether the outside lies against `∂u × ∂v`.
    pub flipped: bool,
}

/// A face's vertices in the mesh.
pub(super) struct VertexGrid<'a> {
    pub face: &'a Face<'a>,
    pub parameters: [&'a [f64]; 2],
    pub first: usize,
    /// The vertices, counted from `first` and in order, where `∂u × ∂v` vanishes.
    pub singular: Vec<usize>,
    /// For each row, whether single precision may flatten a triangle beside it.
    pub thin_rows: Vec<bool>,
}

impl<'a> Face<'a> {
    pub fn all(shape: &'a Shape) -> Result<Vec<Self>> {
        if shape.axes().len() == 2 {
            return Ok(vec![Self::new(Cow::Borrowed(shape), [0, 1], shape.is_inside_out())?]);
        }
        let sides = shape.sides()?.into_iter().filter(|side| side.patch.has_area());
        sides
            .map(|side| Self::new(Cow::Owned(side.patch), [[1, 2], [0, 2], [0, 1]][side.fixed], side.flipped))
            .collect()
    }

    /// The cost of a vertex goes by the degree of the second axis, so the lower degree goes there.
    fn new(patch: Cow<'a, Shape>, [first, second]: [usize; 2], flipped: bool) -> Result<Self> {
        if patch.axes()[1].degree() <= patch.axes()[0].degree() {
            return Ok(Self { patch, axes: [first, second], flipped });
        }
        let axes = vec![patch.axes()[1].clone(), patch.axes()[0].clone()];
        let swapped = Shape::from_net(axes, patch.net().transposed(), patch.is_rational())?;
        Ok(Self { patch: Cow::Owned(swapped), axes: [second, first], flipped: !flipped })
    }

    /// Whether this is the inner wall at a turned seam, and the sides meet there without it.
    pub fn is_needless_wall(&self, shape: &Shape, parameters: &[Vec<f64>]) -> bool {
        let fixed = 3 - self.axes[0] - self.axes[1];
        let Some(Seam::Turned { by_a_quarter }) = (shape.axes().len() == 3).then(|| shape.seam(fixed)) else {
            return false;
        };
        let mirrors = |[one, other]: [usize; 2]| {
            let share = |index: usize, at: f64| (at - parameters[index][0]) / shape.axes()[index].length();
            let mut pairs = parameters[one].iter().zip(parameters[other].iter().rev());
            parameters[one].len() == parameters[other].len()
                && pairs.all(|(&a, &b)| (share(one, a) + share(other, b) - 1.0).abs() < 1e-12)
        };
        self.axes.iter().all(|&index| mirrors([index; 2])) && (!by_a_quarter || mirrors(self.axes))
    }

    /// Adds positions and normals. A face without area adds nothing.
    pub fn add_vertices(&'a self, parameters: [&'a [f64]; 2], mesh: &mut Mesh) -> Option<VertexGrid<'a>> {
        let first = mesh.positions.len() / 3;
        let report = kernel::evaluate(&self.patch, parameters, self.flipped, mesh);
        let grid = VertexGrid { face: self, parameters, first, singular: report.singular, thin_rows: report.thin_rows };
        if normals::take_limits(&grid, mesh) == parameters[0].len() * parameters[1].len() {
            mesh.positions.truncate(3 * first);
            mesh.normals.truncate(3 * first);
            return None;
        }
        Some(grid)
    }
}

impl VertexGrid<'_> {
    /// The parameters, scaled to `[0, 1]`.
    pub fn unit_parameters(&self) -> [Vec<f32>; 2] {
        [0, 1].map(|index| {
            let [start, end] = self.face.patch.axes()[index].range();
            self.parameters[index].iter().map(|at| ((at - start) / (end - start)) as f32).collect()
        })
    }

    pub fn add_uvs(&self, mesh: &mut Mesh) {
        let [us, vs] = self.unit_parameters();
        let is_swapped = self.face.axes[0] > self.face.axes[1];
        let pair = |u: f32, v: f32| if is_swapped { [v, u] } else { [u, v] };
        let mut columns: Vec<f32> = vs.iter().flat_map(|&v| pair(0.0, v)).collect();
        columns.resize(columns.len().next_multiple_of(4), 0.0);
        let mut row = columns.clone();
        mesh.uvs.reserve(2 * us.len() * vs.len());
        for u in us {
            let [a, b] = pair(u, 0.0);
            let (row_groups, column_groups) = (row.as_chunks_mut().0, columns.as_chunks().0);
            for i in 0..row_groups.len().min(column_groups.len()) {
                row_groups[i] = (f32x4::from(column_groups[i]) + f32x4::from([a, b, a, b])).to_array();
            }
            mesh.uvs.extend_from_slice(&row[..2 * vs.len()]);
        }
    }
}
