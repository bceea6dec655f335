//! A patch or a volume as part of a solid's mesh: with sharp creases, and with rims that caps can join.

use super::surface::Recycled;
use super::{Detail, Mesh, sampling, work};
use crate::collect::{Collect, Push};
use crate::error::{Result, require};
use crate::limits::MAX_VERTICES;
use crate::order::{count_below, sort_distinct};
use crate::shape::Shape;
use crate::vector::{cross, dot};

/// A vertex nearer to a crease than this share of the range is meant to be on it.
const ON_A_CREASE: f64 = 1e-9;

/// The vertices along each edge of a patch, by held axis and end, in the order of the other parameter.
pub(crate) type Rims = [[Vec<usize>; 2]; 2];

impl Shape {
    /// Adds this shape's triangles to a mesh. The rims of a volume mean nothing.
    pub(crate) fn add_skin(&self, detail: &Detail, coarsest: f64, whole: &mut Mesh) -> Result<Rims> {
        let (faces, budget) = (self.faces_to_mesh()?, work::budget("this mesh"));
        let mut parameters = sampling::parameters(self, &faces, detail, coarsest, &budget)?;
        parameters.iter_mut().enumerate().for_each(|(index, own)| self.double_the_creases(index, own));
        let (mut recycled, first, mut rims) = (Recycled::default(), whole.positions.len() / 3, Rims::default());
        let grids = self.fill_mesh(&faces, &parameters, &mut recycled, &budget)?;
        let positions = recycled.mesh.positions.as_chunks_mut::<3>().0;
        require!(
            first + positions.len() <= MAX_VERTICES,
            Limit,
            "this would take more than the limit of {MAX_VERTICES} vertices: ask for a larger tolerance"
        );
        for grid in &grids {
            let counts = grid.counts();
            for (index, (&held, own)) in grid.face.axes.iter().zip(grid.parameters).enumerate() {
                let (along, across) = if index == 0 { (counts[1], 1) } else { (1, counts[1]) };
                let line = |i: usize| (0..counts[1 - index]).map(move |j| grid.first + i * along + j * across);
                for i in (1..own.len()).filter(|&i| own[i - 1] == own[i].next_down()) {
                    line(i).for_each(|vertex| positions[vertex - along] = positions[vertex]);
                }
                for (end, rim) in rims[held % 2].iter_mut().enumerate() {
                    *rim = line(end * (own.len() - 1)).map(|vertex| first + vertex).collect_vec();
                }
            }
        }
        whole.positions.extend_from_slice(&recycled.mesh.positions);
        whole.normals.extend_from_slice(&recycled.mesh.normals);
        whole.uvs.extend_from_slice(&recycled.mesh.uvs);
        for triangle in recycled.mesh.indices.as_chunks::<3>().0 {
            add_triangle(triangle.map(|vertex| first + vertex as usize), whole);
        }
        Ok(rims)
    }

    /// Adds the double just before each corner, where the normal is still that of the piece before.
    fn double_the_creases(&self, index: usize, parameters: &mut Vec<f64>) {
        let axis = &self.axes()[index];
        let mut twins = Vec::new();
        for &corner in &self.corners(index) {
            let at = axis.breaks()[corner];
            // Across a twisted seam the steps are equal, and need not meet the corners.
            let next = count_below(parameters, at - ON_A_CREASE * axis.length()).max(1);
            if next + 1 < parameters.len() && (parameters[next] - at).abs() <= ON_A_CREASE * axis.length() {
                parameters[next] = at;
            }
            twins.push_all([at.next_down(), at]);
        }
        parameters.extend_from_slice(&twins);
        sort_distinct(parameters);
    }
}

/// Leaves out one that lies between the two vertices of a crease. At a cusp, a corner may have the normal
/// of the other side, and then gets a vertex of its own.
fn add_triangle(corners: [usize; 3], mesh: &mut Mesh) {
    let [a, b, c] = corners.map(|vertex| mesh.positions.as_chunks::<3>().0[vertex]);
    if a == b || b == c || c == a {
        return;
    }
    let side = |to: [f32; 3]| [0, 1, 2].map(|k| f64::from(to[k] - a[k]));
    let facing = cross(&side(b), &side(c));
    for mut vertex in corners {
        let normal = mesh.normals.as_chunks::<3>().0[vertex];
        if dot(&facing, &normal.map(f64::from)) < 0.0 {
            mesh.positions.extend_from_within(3 * vertex..3 * vertex + 3);
            mesh.uvs.extend_from_within(2 * vertex..2 * vertex + 2);
            mesh.normals.extend_from_slice(&normal.map(|x| -x));
            vertex = mesh.uvs.len() / 2 - 1;
        }
        mesh.indices.push(vertex as u32);
    }
}
