//! Makes vertices that are the same point equal to the bit.
//!
//! The twins across a straight seam are known. For every other way of gluing (poles, twists and
//! the sides of a volume), edges and singular places are compared in doubles.

use super::vertex_grid::VertexGrid;
use super::{Mesh, work};
use crate::collect::{Collect, Push};
use crate::error::Result;
use crate::limits::Budget;
use crate::order::Order;
use crate::shape::{Seam, Shape};
use crate::vector::{SWEEP, dot, in_space};

/// How far apart along the sweep two points can be whose coordinates differ by 1: its sum, rounded up.
const SWEEP_REACH: f64 = 2.0;
/// In resolutions. Each of two twins may be one away from the point that they stand for.
const REACH: f64 = 2.0;
/// Normals closer than this differ by the kernel's rounding, and not by a crease.
const SAME_NORMAL: f32 = 2e-4;

struct Candidate {
    vertex: usize,
    point: [f64; 3],
    place: f64,
}

pub(super) fn weld(shape: &Shape, grids: &[VertexGrid], mesh: &mut Mesh, budget: &Budget) -> Result<()> {
    let is_twisted = |axis: usize| !matches!(shape.seam(axis), Seam::Open | Seam::Straight);
    let with_edges = shape.axes().len() == 3 || is_twisted(0) || is_twisted(1);
    let mut all = Vec::new();
    grids.iter().try_for_each(|grid| add_candidates(grid, with_edges, &mut all, budget))?;
    join_coincident(&mut all, REACH * shape.resolution(), mesh);
    for grid in grids {
        let [rows, columns] = grid.counts();
        // Per axis: how many twins there are, the step between pairs, and the step across.
        for (&axis, &(count, step, across)) in
            grid.face.axes.iter().zip(&[(columns, 1, (rows - 1) * columns), (rows, columns, columns - 1)])
        {
            if shape.seam(axis) == Seam::Straight {
                (0..count).map(|i| grid.first + i * step).for_each(|vertex| join(vertex + across, vertex, mesh));
            }
        }
    }
    Ok(())
}

/// Gives a vertex its twin's position and, unless there is a crease, its normal.
fn join(vertex: usize, twin: usize, mesh: &mut Mesh) {
    let (positions, normals) = (mesh.positions.as_chunks_mut::<3>().0, mesh.normals.as_chunks_mut::<3>().0);
    positions[vertex] = positions[twin];
    if normals[vertex].iter().zip(&normals[twin]).all(|(own, other)| (own - other).abs() <= SAME_NORMAL) {
        normals[vertex] = normals[twin];
    }
}

fn add_candidates(grid: &VertexGrid, with_edges: bool, all: &mut Vec<Candidate>, budget: &Budget) -> Result<()> {
    let ([us, vs], patch) = (grid.parameters, &grid.face.patch);
    let mut vertices = grid.singular.clone();
    if with_edges {
        (0..vs.len()).for_each(|column| vertices.extend_from_slice(&[column, (us.len() - 1) * vs.len() + column]));
        (1..us.len() - 1).for_each(|row| vertices.extend_from_slice(&[row * vs.len(), (row + 1) * vs.len() - 1]));
    }
    work::spend(budget, work::of_points(patch, vertices.len()))?;
    let at = vertices.iter().map(|vertex| [us[vertex / vs.len()], vs[vertex % vs.len()]]).collect_vec();
    for (vertex, point) in vertices.iter().zip(patch.points_at(at.as_flattened())?.chunks_exact(patch.dimension())) {
        let point = in_space(point);
        all.push_one(Candidate { vertex: grid.first + vertex, point, place: dot(&point, &SWEEP) });
    }
    Ok(())
}

fn join_coincident(all: &mut [Candidate], reach: f64, mesh: &mut Mesh) {
    let mut distinct: Vec<&Candidate> = Vec::new();
    all.order_by(|own| own.place);
    for own in all.iter() {
        let mut near = distinct.iter().rev().take_while(|other| own.place - other.place <= SWEEP_REACH * reach);
        match near.find(|other| own.point.iter().zip(&other.point).all(|(a, b)| (a - b).abs() <= reach)) {
            Some(twin) => join(own.vertex, twin.vertex, mesh),
            None => distinct.push_one(own),
        }
    }
}
