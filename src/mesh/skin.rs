//! A patch or a volume as part of a solid's mesh: with sharp creases, and with rims that caps can join.

use super::surface::Recycled;
use super::triangles::step_up;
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
        let mut own = recycled.mesh;
        mend_creases(&mut own);
        if first == 0 {
            *whole = own;
        } else {
            whole.positions.extend_from_slice(&own.positions);
            whole.normals.extend_from_slice(&own.normals);
            whole.uvs.extend_from_slice(&own.uvs);
            step_up(&mut own.indices, first as u32);
            whole.indices.extend_from_slice(&own.indices);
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

/// Leaves out each triangle that lies between the two vertices of a crease. At a cusp, a corner may have the
/// normal of the other side, and then gets a vertex of its own.
fn mend_creases(mesh: &mut Mesh) {
    let (mut indices, mut done, mut kept) = (std::mem::take(&mut mesh.indices), 0, 0);
    let triangles = indices.as_chunks_mut::<3>().0;
    loop {
        let plain = count_plain(&triangles[done..], mesh.positions.as_chunks().0, mesh.normals.as_chunks().0);
        if kept < done {
            triangles.copy_within(done..done + plain, kept);
        }
        (done, kept) = (done + plain + 1, kept + plain);
        let Some(&corners) = triangles.get(done - 1) else { break };
        if let Some(corners) = mended(corners, mesh) {
            (triangles[kept], kept) = (corners, kept + 1);
        }
    }
    indices.truncate(3 * kept);
    mesh.indices = indices;
}

/// How many triangles come before the first that single precision does not show to face with all its normals.
#[inline(never)]
fn count_plain(triangles: &[[u32; 3]], positions: &[[f32; 3]], normals: &[[f32; 3]]) -> usize {
    let (mut count, normals) = (0, &normals[..positions.len()]);
    for &[i, j, k] in triangles {
        let (i, j, k) = (i as usize, j as usize, k as usize);
        let ([x, y, z], b, c) = (positions[i], positions[j], positions[k]);
        let (b, c) = ([b[0] - x, b[1] - y, b[2] - z], [c[0] - x, c[1] - y, c[2] - z]);
        let [x, y, z] = [b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]];
        let [a, b, c] = [&normals[i], &normals[j], &normals[k]];
        let is_plain = x * a[0] + y * a[1] + z * a[2] > 0.0
            && x * b[0] + y * b[1] + z * b[2] > 0.0
            && x * c[0] + y * c[1] + z * c[2] > 0.0;
        if !is_plain {
            break;
        }
        count += 1;
    }
    count
}

fn mended(mut corners: [u32; 3], mesh: &mut Mesh) -> Option<[u32; 3]> {
    let [a, b, c] = corners.map(|vertex| mesh.positions.as_chunks::<3>().0[vertex as usize]);
    if a == b || b == c || c == a {
        return None;
    }
    let side = |to: [f32; 3]| [0, 1, 2].map(|k| f64::from(to[k] - a[k]));
    let facing = cross(&side(b), &side(c));
    for corner in &mut corners {
        let vertex = *corner as usize;
        let normal = mesh.normals.as_chunks::<3>().0[vertex];
        if dot(&facing, &normal.map(f64::from)) < 0.0 {
            mesh.positions.extend_from_within(3 * vertex..3 * vertex + 3);
            mesh.uvs.extend_from_within(2 * vertex..2 * vertex + 2);
            mesh.normals.extend_from_slice(&normal.map(|x| -x));
            *corner = (mesh.uvs.len() / 2 - 1) as u32;
        }
    }
    Some(corners)
}
