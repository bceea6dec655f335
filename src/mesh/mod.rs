//! Triangle meshes of patches and volumes, and polylines of curves.

mod deviation;
mod face;
mod kernel;
mod lanes;
mod normals;
mod sampling;
mod spacing;
mod triangles;
mod weld;

use crate::error::{Result, error, require};
use crate::limits::{MAX_VERTICES, product};
use crate::shape::Shape;
use crate::vector::max_abs;
use face::{Face, VertexGrid};

pub(crate) const TOO_FAR: &str = "the shape is too far from the origin for single precision: move it nearer";

/// How fine a mesh or a polyline is.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Detail {
    /// Smooth to the eye: about a thousandth of the shape's size, and never flat across a wave.
    #[default]
    Automatic,
    /// This many equal steps along each whole axis. One number serves every axis.
    Segments(Vec<usize>),
    /// At most this far from the shape.
    Tolerance(f64),
}

/// Triangles for a renderer.
///
/// A seam or a pole has several vertices, for the sake of texture coordinates, and their positions
/// are equal to the bit. Triangles run counter-clockwise as seen from the side of the normals.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// Three per vertex. A plane patch lies in z = 0.
    pub positions: Vec<f32>,
    /// Three per vertex, of unit length, and outward on a closed shape.
    pub normals: Vec<f32>,
    /// Two per vertex: the parameters, scaled to `[0, 1]`.
    pub uvs: Vec<f32>,
    /// Three per triangle.
    pub indices: Vec<u32>,
}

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
    /// A watertight mesh of a patch, or of the boundary of a volume.
    ///
    /// The order of the vertices is not fixed; `uvs` tells where each one is.
    pub fn mesh(&self, detail: &Detail) -> Result<Mesh> {
        let mut recycled = Recycled::default();
        self.mesh_into(detail, &mut recycled)?;
        Ok(recycled.mesh)
    }

    pub(crate) fn mesh_into(&self, detail: &Detail, Recycled { mesh, layouts }: &mut Recycled) -> Result<()> {
        self.require_axes(&[2, 3], "a mesh needs a patch or a volume")?;
        self.require_in_space("a mesh")?;
        require!(
            max_abs(self.points()) < f64::from(f32::MAX),
            Limit,
            "the shape is too large for a mesh's single precision"
        );
        let faces = Face::all(self)?;
        let no_area = || error!(Argument, "the shape has no area, so there is nothing to mesh");
        if faces.is_empty() {
            return Err(no_area());
        }
        let parameters = sampling::parameters(self, &faces, detail)?;
        let last_layouts = std::mem::take(layouts);
        mesh.positions.clear();
        mesh.normals.clear();
        let grids: Vec<VertexGrid> = faces
            .iter()
            .filter(|face| !face.is_needless_wall(self, &parameters))
            .filter_map(|face| face.add_vertices(face.axes.map(|axis| parameters[axis].as_slice()), mesh))
            .collect();
        if grids.is_empty() {
            return Err(no_area());
        }
        weld::weld(self, &grids, mesh)?;
        let layout = |grid: &VertexGrid| Layout {
            parameters: grid.unit_parameters(),
            axes: grid.face.axes,
            flipped: grid.face.flipped,
            checked: triangles::check_rows(grid, &mesh.positions),
        };
        *layouts = grids.iter().map(layout).collect();
        if *layouts != last_layouts {
            mesh.uvs.clear();
            mesh.indices.clear();
            for (grid, layout) in grids.iter().zip(layouts) {
                grid.add_uvs(mesh);
                triangles::add(grid, &layout.checked, &mut mesh.indices);
            }
        }
        require!(!mesh.indices.is_empty() || self.fits_single_precision(), Limit, "{TOO_FAR}");
        Ok(())
    }

    /// Whether single precision keeps the shape's form where it stands.
    pub(crate) fn fits_single_precision(&self) -> bool {
        20.0 * f64::from(f32::EPSILON) * max_abs(self.points()) <= self.size()
    }

    /// Points along a curve, flat. A closed curve ends on its first point, to the bit.
    pub fn polyline(&self, detail: &Detail) -> Result<Vec<f64>> {
        self.require_axes(&[1], "a polyline needs a curve")?;
        let parameters = sampling::parameters(self, &[], detail)?;
        require!(
            parameters[0].len().saturating_mul(self.dimension()) <= 4 * MAX_VERTICES,
            Limit,
            "the polyline would have too many coordinates"
        );
        let mut points = self.points_at(&parameters[0])?;
        if self.is_closed() {
            let last = points.len() - self.dimension();
            points.copy_within(..self.dimension(), last);
        }
        Ok(points)
    }
}

/// Refuses too fine a request, from its segments per axis, before memory is taken.
fn require_vertices(faces: &[Face], segments: &[usize]) -> Result<()> {
    let count = |axes: &[usize]| product(axes.iter().map(|&axis| segments[axis].saturating_add(1)));
    let vertices = if faces.is_empty() {
        count(&[0])
    } else {
        faces.iter().map(|face| count(&face.axes)).fold(0, usize::saturating_add)
    };
    require!(
        vertices <= MAX_VERTICES,
        Limit,
        "this would take more than the limit of {MAX_VERTICES} vertices: ask for fewer segments or a larger tolerance"
    );
    Ok(())
}
