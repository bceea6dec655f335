//! Makes vertices that are the same point equal to the bit.
//!
//! Only edges and singular places can meet, so only those are compared, in doubles. That serves
//! every way of gluing: seams, twists, poles and the sides of a volume.

use super::Mesh;
use super::face::VertexGrid;
use crate::error::Result;
use crate::vector::{dot, in_space, sorted_indices};

/// A direction along which no regular arrangement of points lines up.
const SWEEP: [f64; 3] = [0.713, 0.527, 0.462];
/// Normals closer than this differ by rounding, and not by a crease.
const SAME_NORMAL: f32 = 1e-4;

struct Candidate {
    vertex: usize,
    point: [f64; 3],
    place: f64,
}

fn candidates(grid: &VertexGrid, all: &mut Vec<Candidate>) -> Result<()> {
    let ([us, vs], patch) = (grid.parameters, &grid.face.patch);
    let mut add = |vertices: &mut dyn Iterator<Item = usize>, points: Vec<f64>| {
        let points = points.chunks_exact(patch.dimension()).map(in_space);
        all.extend(vertices.zip(points).map(|(vertex, point)| Candidate {
            vertex: grid.first + vertex,
            point,
            place: dot(&point, &SWEEP),
        }));
    };
    let (last_row, last_column) = (us.len() - 1, vs.len() - 1);
    add(
        &mut (0..vs.len()).chain(last_row * vs.len()..us.len() * vs.len()),
        patch.grid_points(&[vec![us[0], us[last_row]], vs.to_vec()]),
    );
    add(
        &mut (0..us.len()).flat_map(|row| [row * vs.len(), row * vs.len() + last_column]),
        patch.grid_points(&[us.to_vec(), vec![vs[0], vs[last_column]]]),
    );
    let inner = grid.singular.iter().copied().filter(|vertex| {
        (1..last_row).contains(&(vertex / vs.len())) && (1..last_column).contains(&(vertex % vs.len()))
    });
    let at: Vec<f64> = inner.clone().flat_map(|vertex| [us[vertex / vs.len()], vs[vertex % vs.len()]]).collect();
    add(&mut inner.into_iter(), patch.points_at(&at)?);
    Ok(())
}

pub(super) fn weld(grids: &[VertexGrid], resolution: f64, mesh: &mut Mesh) -> Result<()> {
    let mut all = Vec::new();
    grids.iter().try_for_each(|grid| candidates(grid, &mut all))?;
    // Distinct points so far, each with the vertices that share it and have distinct normals.
    let mut clusters: Vec<(&Candidate, Vec<usize>)> = Vec::new();
    for i in sorted_indices(all.len(), &|i, j| all[i].place.total_cmp(&all[j].place)) {
        let own = &all[i];
        let mut near = clusters.iter_mut().rev().take_while(|(other, _)| own.place - other.place <= 4.0 * resolution);
        let Some((other, sides)) =
            near.find(|(other, _)| own.point.iter().zip(other.point).all(|(a, b)| (a - b).abs() <= 2.0 * resolution))
        else {
            clusters.push((own, Vec::new()));
            continue;
        };
        mesh.positions.copy_within(3 * other.vertex..3 * other.vertex + 3, 3 * own.vertex);
        let agrees = |vertex: &usize| {
            (0..3).all(|k| (mesh.normals[3 * vertex + k] - mesh.normals[3 * own.vertex + k]).abs() <= SAME_NORMAL)
        };
        // Only a cone's tip has so many normals that the search needs a cap.
        match sides.iter().take(1024).copied().chain([other.vertex]).find(agrees) {
            Some(twin) => mesh.normals.copy_within(3 * twin..3 * twin + 3, 3 * own.vertex),
            None => sides.push(own.vertex),
        }
    }
    Ok(())
}
