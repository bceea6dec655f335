//! A mesh that is closed by its numbering, and not only by its positions.

use crate::collect::{Collect, Push};
use crate::mesh::Mesh;
use crate::order::{Order, count_below, sort_numbers};

/// What a header adds where a mesh is not closed. STL has room for little more.
pub(super) const OPEN: &str = ", open, not printable";

pub(super) struct Welded {
    /// Twins at a seam or a pole come once.
    pub positions: Vec<[f32; 3]>,
    /// For each vertex of the mesh, its place among those.
    pub numbers: Vec<usize>,
}

impl Welded {
    pub fn new(mesh: &Mesh) -> Self {
        let all = mesh.positions.as_chunks::<3>().0;
        let bits = |vertex: usize| all[vertex].map(|x| (x + 0.0).to_bits());
        let mut numbers = (0..all.len()).collect_vec();
        let mut by_position = numbers.clone();
        for k in (0..3).rev() {
            by_position.order_by(|&vertex| bits(vertex)[k].into());
        }
        // First each vertex gets the place of its first twin in the mesh, and then that twin's number.
        for pair in by_position.windows(2) {
            if bits(pair[0]) == bits(pair[1]) {
                numbers[pair[1]] = numbers[pair[0]];
            }
        }
        let mut positions = Vec::new();
        for vertex in 0..all.len() {
            if numbers[vertex] == vertex {
                numbers[vertex] = positions.len();
                positions.push_one(all[vertex]);
            } else {
                numbers[vertex] = numbers[numbers[vertex]];
            }
        }
        Self { positions, numbers }
    }

    /// Three numbers for each triangle that has three distinct corners.
    pub fn triangles(&self, mesh: &Mesh) -> Vec<usize> {
        let mut corners = Vec::new();
        for triangle in mesh.indices.chunks_exact(3) {
            let number = |corner: usize| self.numbers[triangle[corner] as usize];
            let (a, b, c) = (number(0), number(1), number(2));
            if a != b && b != c && c != a {
                corners.extend_from_slice(&[a, b, c]);
            }
        }
        corners
    }

    /// The same surface with exactly one triangle on each side of every edge, or `None` if an edge is free.
    /// Where it touches itself along an edge, each further pair of triangles gets a midpoint of its own.
    pub fn manifold(&mut self, corners: &[usize]) -> Option<Vec<usize>> {
        let count = self.positions.len() as f64;
        let key = |from: usize, to: usize| from as f64 * count + to as f64;
        let next = |corner: usize| corners[corner - corner % 3 + (corner + 1) % 3];
        let mut edges = (0..corners.len()).map(|corner| key(corners[corner], next(corner))).collect_vec();
        sort_numbers(&mut edges);
        // By place among the edges: how often one has been met, and the number of a midpoint or 0.
        let (mut met, mut midpoints) = (vec![0; edges.len()], vec![0; edges.len()]);
        let (mut result, mut outline, mut apex) = (Vec::new(), Vec::new(), 0);
        for (corner, &from) in corners.iter().enumerate() {
            let to = next(corner);
            let (own, opposite) = (count_below(&edges, key(from, to)), count_below(&edges, key(to, from)));
            let earlier = met[own];
            met[own] += 1;
            if edges.get(opposite + earlier) != Some(&key(to, from)) {
                return None;
            }
            outline.push_one(from);
            if earlier > 0 {
                let midpoint = &mut midpoints[own.min(opposite) + earlier];
                if *midpoint == 0 {
                    *midpoint = self.positions.len();
                    let (a, b) = (self.positions[from], self.positions[to]);
                    self.positions.push_one([0, 1, 2].map(|k| 0.5 * a[k] + 0.5 * b[k]));
                }
                apex = outline.len();
                outline.push_one(*midpoint);
            }
            if corner % 3 == 2 {
                // A fan from a midpoint has no flat triangle.
                let around = |step: usize| outline[(apex + step) % outline.len()];
                (2..outline.len())
                    .for_each(|step| result.extend_from_slice(&[around(0), around(step - 1), around(step)]));
                outline.clear();
                apex = 0;
            }
        }
        Some(result)
    }
}
