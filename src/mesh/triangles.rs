//! Two triangles for each cell of a grid, less those without area.

use super::vertex_grid::VertexGrid;
use crate::collect::Collect;
use crate::vector::cross;

/// A grid this small is checked throughout, since few steps round a loop can land on one point.
const SMALL_GRID: usize = 1024;

/// The rows of cells in which a triangle may have no area, each with the triangles that it keeps.
pub(super) type CheckedRows = Vec<(usize, Vec<u32>)>;

/// Two triangles for each cell of one row.
fn whole_row(grid: &VertexGrid, row: usize) -> Vec<[u32; 6]> {
    let columns = grid.parameters[1].len();
    let (along_u, along_v) = if grid.face.flipped { (1, columns as u32) } else { (columns as u32, 1) };
    let cell = |corner: u32| {
        [corner, corner + along_u, corner + along_u + along_v, corner, corner + along_u + along_v, corner + along_v]
    };
    (0..columns - 1).map(|column| cell((grid.first + row * columns + column) as u32)).collect_vec()
}

pub(super) fn check_rows(grid: &VertexGrid, positions: &[f32]) -> CheckedRows {
    let [rows, columns] = grid.counts();
    let is_coarse = rows * columns <= SMALL_GRID || rows.min(columns) <= 3;
    let check = |row: usize| {
        let mut kept = Vec::with_capacity(6 * columns);
        whole_row(grid, row).iter().for_each(|cell| add_checked(cell, grid, positions.as_chunks().0, &mut kept));
        (row, kept)
    };
    (0..rows - 1).filter(|&row| is_coarse || grid.thin_rows[row] || grid.thin_rows[row + 1]).map(check).collect_vec()
}

pub(super) fn add(grid: &VertexGrid, checked: &CheckedRows, indices: &mut Vec<u32>) {
    let [rows, columns] = grid.counts();
    let (mut whole, mut checked) = (whole_row(grid, 0), &checked[..]);
    let whole = whole.as_flattened_mut();
    indices.reserve(whole.len() * (rows - 1));
    for row in 0..rows - 1 {
        let mut triangles = &*whole;
        if let [(own, kept), later @ ..] = checked
            && *own == row
        {
            (triangles, checked) = (kept, later);
        }
        indices.extend_from_slice(triangles);
        step_up(whole, columns as u32);
    }
}

#[inline(never)]
pub(super) fn step_up(indices: &mut [u32], step: u32) {
    let (groups, rest) = indices.as_chunks_mut::<4>();
    groups.iter_mut().for_each(|group| {
        *group = (wide::u32x4::from(*group) + wide::u32x4::from([step, step, step, step])).to_array()
    });
    rest.iter_mut().for_each(|index| *index += step);
}

#[derive(Clone, Copy, PartialEq)]
enum Triangle {
    Sound,
    /// Two corners are one point. Leaving it out keeps the mesh watertight.
    Collapsed,
    /// Three points in a line.
    Flat,
}

fn classify(corners: [u32; 3], positions: &[[f32; 3]]) -> Triangle {
    let [a, b, c] = [positions[corners[0] as usize], positions[corners[1] as usize], positions[corners[2] as usize]];
    if a == b || b == c || c == a {
        return Triangle::Collapsed;
    }
    let edge = |to: [f32; 3]| {
        [f64::from(to[0]) - f64::from(a[0]), f64::from(to[1]) - f64::from(a[1]), f64::from(to[2]) - f64::from(a[2])]
    };
    if cross(&edge(b), &edge(c)) == [0.0; 3] { Triangle::Flat } else { Triangle::Sound }
}

fn add_checked(&[a, b, c, _, _, d]: &[u32; 6], grid: &VertexGrid, positions: &[[f32; 3]], kept: &mut Vec<u32>) {
    let halves =
        |one: [u32; 3], other: [u32; 3]| [(one, classify(one, positions)), (other, classify(other, positions))];
    let mut chosen = halves([a, b, c], [a, c, d]);
    if chosen.iter().any(|half| half.1 == Triangle::Flat) {
        chosen = halves([a, b, d], [b, c, d]);
    }
    for &(corners, triangle) in &chosen {
        // A flat triangle between regular vertices comes from rounding, and its neighbours need it.
        let is_regular = |corner: &u32| grid.singular.binary_search(&(*corner as usize - grid.first)).is_err();
        if triangle == Triangle::Sound
            || (triangle == Triangle::Flat
                && corners.iter().all(is_regular)
                && grid.parameters.iter().all(|axis| axis.len() > 3))
        {
            kept.extend_from_slice(&corners);
        }
    }
}
