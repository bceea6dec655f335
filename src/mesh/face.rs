use super::{Mesh, kernel, normals};
use crate::error::Result;
use crate::shape::Shape;
use std::borrow::Cow;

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
            return Ok(vec![Face { patch: Cow::Borrowed(shape), axes: [0, 1], flipped: shape.is_inside_out() }]);
        }
        let sides = shape.sides()?.into_iter().filter(|side| side.patch.has_area());
        Ok(sides
            .map(|side| Face {
                patch: Cow::Owned(side.patch),
                axes: [[1, 2], [0, 2], [0, 1]][side.fixed],
                flipped: side.flipped,
            })
            .collect())
    }

    /// Adds positions, normals and uvs. A face without area adds nothing.
    pub fn add_vertices(&'a self, parameters: [&'a [f64]; 2], mesh: &mut Mesh) -> Option<VertexGrid<'a>> {
        let first = mesh.positions.len() / 3;
        let report = kernel::evaluate(&self.patch, parameters, self.flipped, mesh);
        let grid = VertexGrid { face: self, parameters, first, singular: report.singular, thin_rows: report.thin_rows };
        if normals::take_limits(&grid, mesh) == parameters[0].len() * parameters[1].len() {
            mesh.positions.truncate(3 * first);
            mesh.normals.truncate(3 * first);
            return None;
        }
        let [us, vs] = [0, 1].map(|index| {
            let axis = &self.patch.axes()[index];
            parameters[index].iter().map(|at| ((at - axis.range()[0]) / axis.length()) as f32).collect::<Vec<_>>()
        });
        let mut row: Vec<[f32; 2]> = vs.iter().map(|&v| [0.0, v]).collect();
        mesh.uvs.reserve(2 * us.len() * vs.len());
        for u in us {
            row.iter_mut().for_each(|uv| uv[0] = u);
            mesh.uvs.extend_from_slice(row.as_flattened());
        }
        Some(grid)
    }
}
