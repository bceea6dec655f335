//! The sharp edges of a solid, without which a flat face is hard to tell from a round one.

use super::skin::{Path, Triangles};
use glam::Vec3;
use std::hash::{DefaultHasher, Hasher};

/// The cosine of the least angle between two faces that counts as an edge: 20°.
const SMOOTH: f32 = 0.94;

/// Each face has vertices of its own, which equal those of its neighbour to the bit.
pub(super) fn creases(mesh: &Triangles) -> Vec<Path> {
    let (positions, normals) = (mesh.positions.as_chunks::<3>().0, mesh.normals.as_chunks::<3>().0);
    // Within a face two triangles share each edge, so an edge that comes once is on its border.
    let mut edges: Vec<(u64, [u32; 2])> = Vec::with_capacity(mesh.indices.len());
    for &[a, b, c] in mesh.indices.as_chunks().0 {
        edges.extend([[a, b], [b, c], [c, a]].map(|[a, b]| (u64::from(a.min(b)) << 32 | u64::from(a.max(b)), [a, b])));
    }
    edges.sort_unstable_by_key(key);
    let mut borders: Vec<_> =
        edges.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() == 1).map(|same| same[0]).collect();
    let hash = |vertex: u32| {
        let mut hasher = DefaultHasher::new();
        positions[vertex as usize].iter().for_each(|x| hasher.write_u32((x + 0.0).to_bits()));
        hasher.finish()
    };
    borders.iter_mut().for_each(|(place, ends)| *place = hash(ends[0]).wrapping_add(hash(ends[1])));
    borders.sort_unstable_by_key(key);
    let normal = |ends: [u32; 2]| {
        ends.map(|vertex| Vec3::from(normals[vertex as usize])).into_iter().sum::<Vec3>().normalize_or_zero()
    };
    let is_sharp = |same: &&[(u64, [u32; 2])]| same.len() == 2 && normal(same[0].1).dot(normal(same[1].1)) < SMOOTH;
    let path =
        |same: &[(u64, [u32; 2])]| Path(same[0].1.map(|vertex| positions[vertex as usize].map(f64::from)).concat());
    borders.chunk_by(|a, b| a.0 == b.0).filter(is_sharp).map(path).collect()
}

fn key(edge: &(u64, [u32; 2])) -> u64 {
    edge.0
}
