//! The steps from a patch or a volume to its mesh.

use super::face::Face;
use super::vertex_grid::VertexGrid;
use super::{Detail, Mesh, kernel, normals, sampling, triangles, weld, work};
use crate::collect::{Collect, Push};
use crate::error::{Result, require};
use crate::limits::Budget;
use crate::shape::Shape;
use crate::vector::max_abs;

/// A shape that spans fewer steps of single precision than this is no longer recognizable.
const LEAST_ROUNDING_STEPS: f64 = 20.0;

const NO_AREA: &str = "the shape has no area, so there is nothing to mesh";
pub(crate) const TOO_FAR: &str = "the shape is too far from the origin for single precision: move it nearer";

/// A mesh to be filled again. While a point is dragged, its uvs and indices mostly stay right.
#[derive(Default)]
pub(crate) struct Recycled {
    pub mesh: Mesh,
    layouts: Vec<Layout>,
}

/// All that a face's uvs and indices depend on.
#[derive(PartialEq)]
struct Layout {
    parameters: [Vec<f32>; 2],
    axes: [usize; 2],
    flipped: bool,
    checked: triangles::CheckedRows,
}

impl Shape {
    /// A mesh of a patch, or of the boundary of a volume. It has no crack at a seam or a pole.
    ///
    /// The order of the vertices is not fixed; `uvs` tells where each one is.
    ///
    /// ```
    /// let saddle = harmonet::describe("z = x y; x, y in [-1, 1]")?;
    /// let mesh = saddle.mesh(&harmonet::Detail::Tolerance(0.01))?;
    /// assert!(mesh.positions.chunks(3).all(|point| (point[2] - point[0] * point[1]).abs() < 1e-6));
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` for a curve, which has a [polyline](Self::polyline), or for a malformed detail. `Limit` above 8
    /// million vertices, or for a tolerance that single precision cannot hold.
    pub fn mesh(&self, detail: &Detail) -> Result<Mesh> {
        let mut recycled = Recycled::default();
        self.mesh_into(detail, &mut recycled)?;
        Ok(recycled.mesh)
    }

    pub(crate) fn mesh_into(&self, detail: &Detail, recycled: &mut Recycled) -> Result<()> {
        let (mut faces, budget) = (self.faces_to_mesh()?, work::budget("this mesh"));
        let parameters = sampling::parameters(self, &faces, detail, f64::INFINITY, &budget)?;
        // A grid that was asked for keeps its order, whatever its counts.
        if !matches!(detail, Detail::Segments(_)) {
            faces.iter_mut().try_for_each(|face| face.put_fewer_rows_first(&parameters))?;
        }
        self.fill_mesh(&faces, &parameters, recycled, &budget).map(drop)
    }

    pub(super) fn faces_to_mesh(&self) -> Result<Vec<Face<'_>>> {
        self.require_axes(&[2, 3], "a mesh needs a patch or a volume")?;
        self.require_in_space("a mesh")?;
        require!(
            max_abs(self.points()) < f64::from(f32::MAX),
            Limit,
            "the shape is too large for a mesh's single precision"
        );
        let faces = Face::all(self)?;
        require!(!faces.is_empty(), Argument, "{NO_AREA}");
        Ok(faces)
    }

    pub(super) fn fill_mesh<'a>(
        &self,
        faces: &'a [Face<'a>],
        parameters: &'a [Vec<f64>],
        Recycled { mesh, layouts }: &mut Recycled,
        budget: &Budget,
    ) -> Result<Vec<VertexGrid<'a>>> {
        let last_layouts = std::mem::take(layouts);
        mesh.positions.clear();
        mesh.normals.clear();
        let mut grids = Vec::new();
        for face in faces.iter().filter(|face| !face.is_needless_wall(self, parameters)) {
            add_vertices(face, [&parameters[face.axes[0]], &parameters[face.axes[1]]], mesh, &mut grids, budget)?;
        }
        require!(!grids.is_empty(), Argument, "{NO_AREA}");
        weld::weld(self, &grids, mesh, budget)?;
        let layout = |grid: &VertexGrid| Layout {
            parameters: [grid.unit_parameters(0), grid.unit_parameters(1)],
            axes: grid.face.axes,
            flipped: grid.face.flipped,
            checked: triangles::check_rows(grid, &mesh.positions),
        };
        *layouts = grids.iter().map(layout).collect_vec();
        if *layouts != last_layouts {
            mesh.uvs.clear();
            mesh.indices.clear();
            for (grid, layout) in grids.iter().zip(layouts) {
                grid.add_uvs(&layout.parameters, mesh);
                triangles::add(grid, &layout.checked, &mut mesh.indices);
            }
        }
        require!(!mesh.indices.is_empty() || self.fits_single_precision(), Limit, "{TOO_FAR}");
        Ok(grids)
    }

    /// Whether single precision keeps the shape's form where it stands.
    pub(crate) fn fits_single_precision(&self) -> bool {
        LEAST_ROUNDING_STEPS * f64::from(f32::EPSILON) * max_abs(self.points()) <= self.size()
    }
}

/// Adds positions, normals and their grid. A face without area adds nothing.
fn add_vertices<'a>(
    face: &'a Face<'a>,
    parameters: [&'a [f64]; 2],
    mesh: &mut Mesh,
    grids: &mut Vec<VertexGrid<'a>>,
    budget: &Budget,
) -> Result<()> {
    let first = mesh.positions.len() / 3;
    let report = kernel::evaluate(&face.patch, parameters, face.flipped, mesh, budget)?;
    let grid = VertexGrid { face, parameters, first, singular: report.singular, thin_rows: report.thin_rows };
    let count = parameters[0].len() * parameters[1].len();
    if (grid.singular.len() == count && !face.patch.has_area()) || normals::take_limits(&grid, mesh, budget)? == count {
        mesh.positions.truncate(3 * first);
        mesh.normals.truncate(3 * first);
    } else {
        grids.push_one(grid);
    }
    Ok(())
}
