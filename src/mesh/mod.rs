//! Triangle meshes of patches and volumes, and polylines of curves.

mod deviation;
mod face;
mod kernel;
mod normals;
mod sampling;
mod spacing;
mod triangles;
mod weld;

use crate::error::{Result, error, require};
use crate::limits::{MAX_VERTICES, product};
use crate::shape::{Seam, Shape};
use crate::vector::max_abs;
use face::Face;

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

impl Shape {
    /// A watertight mesh of a patch, or of the boundary of a volume.
    ///
    /// On a patch the vertices form a grid, the last axis running fastest.
    pub fn mesh(&self, detail: &Detail) -> Result<Mesh> {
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
        let mut mesh = Mesh::default();
        let mut grids = Vec::new();
        for face in &faces {
            grids.extend(face.add_vertices(face.axes.map(|axis| parameters[axis].as_slice()), &mut mesh));
        }
        let has_seam = self.axes().len() == 3 || (0..2).any(|axis| self.seam(axis) != Seam::Open);
        if has_seam || !grids.first().ok_or_else(no_area)?.singular.is_empty() {
            weld::weld(&grids, self.resolution(), &mut mesh)?;
        }
        for grid in &grids {
            triangles::add(grid, &mut mesh);
        }
        Ok(mesh)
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
