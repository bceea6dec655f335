//! Positions and normals over a grid: the hot loop.
//!
//! Each row contracts the net along u into one curve's control points and derivatives. The row's
//! vertices then come four at a time from a table of basis values along v. All of it is in doubles,
//! and only the results are rounded, so neither wild weights nor a far origin cost digits.

use super::Mesh;
use crate::basis::combine;
use crate::shape::{Axis, Shape};
use crate::vector::max_abs;
use wide::f64x4;

const LANES: usize = 4;
/// Per control point: x, y, z and weight, and the same for the derivatives along u and along v.
const FIELDS: usize = 12;
/// The height of the derivatives' parallelogram, against the coordinates, that is only rounding.
const SINGULAR: f64 = 1e-12;
/// The same for a triangle whose corners are rounded to single precision.
const THIN: f64 = 1e-6;

pub(super) struct Report {
    pub singular: Vec<usize>,
    pub thin_rows: Vec<bool>,
}

/// Neighbouring columns that lie in one piece of the v axis.
struct Run {
    piece: usize,
    columns: std::ops::Range<usize>,
    /// For each four columns, each basis function's values.
    basis: Vec<f64x4>,
    /// The shortest step, in the unit that derivatives are scaled to.
    step: f64,
}

/// A piece's length per degree. Derivatives per this unit are as large as the net's edges.
fn unit(axis: &Axis, piece: usize) -> f64 {
    axis.piece_length(piece) / axis.degree() as f64
}

fn shortest_step(parameters: &[f64], i: usize) -> f64 {
    parameters[i.saturating_sub(1)..parameters.len().min(i + 2)]
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs())
        .fold(f64::INFINITY, f64::min)
}

fn runs(axis: &Axis, parameters: &[f64]) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    let mut values = vec![0.0; axis.degree() + 1];
    let mut lanes = vec![[0.0; LANES]; values.len()];
    for (column, &at) in parameters.iter().enumerate() {
        let piece = axis.fill_basis(at, &mut values);
        if runs.last().is_none_or(|run| run.piece != piece) {
            runs.push(Run { piece, columns: column..column, basis: Vec::new(), step: f64::INFINITY });
        }
        let Some(run) = runs.last_mut() else { continue };
        let (group, lane) = (run.columns.len() / LANES, run.columns.len() % LANES);
        // Lanes past the end of a run repeat its last column.
        lanes.iter_mut().zip(&values).for_each(|(lanes, &value)| lanes[lane..].fill(value));
        run.basis.truncate(group * values.len());
        run.basis.extend(lanes.iter().map(|&lanes| f64x4::from(lanes)));
        run.columns.end += 1;
        run.step = run.step.min(shortest_step(parameters, column) / unit(axis, piece));
    }
    runs
}

/// One piece of the u axis: for each of its layers, each run's control points with their
/// derivatives. Also each run's largest coordinate.
fn strip(patch: &Shape, piece: usize, runs: &[Run], flipped: bool) -> (Vec<f64>, Vec<f64>) {
    let (axes, dimension) = (patch.axes(), patch.dimension());
    let run_length = (axes[1].degree() + 1) * FIELDS;
    let mut strip = vec![0.0; (axes[0].degree() + 1) * runs.len() * run_length];
    let mut reaches = Vec::new();
    for (r, run) in runs.iter().enumerate() {
        let (pieces, net) = ([piece, run.piece], patch.piece_net(&[piece, run.piece]));
        let slope = |index: usize, sign: f64| {
            let length = sign * axes[index].degree() as f64;
            net.along(index, net.counts[index], &mut |rows, out, _| {
                axes[index].space(pieces[index]).differentiate(rows, length, out)
            })
        };
        for (field, source) in
            [&net, &slope(0, if flipped { -1.0 } else { 1.0 }), &slope(1, 1.0)].into_iter().enumerate()
        {
            for (k, point) in source.points().enumerate() {
                let (i, j) = (k / net.counts[1], k % net.counts[1]);
                let slot = &mut strip[(i * runs.len() + r) * run_length + j * FIELDS + 4 * field..][..4];
                slot[..dimension].copy_from_slice(&point[..dimension]);
                slot[3] = point.get(dimension).copied().unwrap_or(0.0);
            }
        }
        reaches.push(max_abs(&patch.cartesian(net.values)));
    }
    (strip, reaches)
}

/// Appends positions and normals. Where a normal is singular it is left as it falls, and reported.
pub(super) fn evaluate(patch: &Shape, [us, vs]: [&[f64]; 2], flipped: bool, mesh: &mut Mesh) -> Report {
    let [u_axis, v_axis] = [&patch.axes()[0], &patch.axes()[1]];
    let runs = runs(v_axis, vs);
    let terms = v_axis.degree() + 1;
    let fill_run = match (patch.is_rational(), terms) {
        (false, 3) => fill_run::<false, 3>,
        (false, _) => fill_run::<false, 0>,
        (true, 3) => fill_run::<true, 3>,
        (true, _) => fill_run::<true, 0>,
    };
    let mut report = Report { singular: Vec::new(), thin_rows: vec![false; us.len()] };
    let (mut basis, mut curve) = (vec![0.0; u_axis.degree() + 1], vec![0.0; runs.len() * terms * FIELDS]);
    let (mut positions, mut normals) = (vec![[0.0; 3]; vs.len() + LANES], vec![[0.0; 3]; vs.len() + LANES]);
    let (mut current, mut layers, mut reaches) = (None, Vec::new(), Vec::new());
    let mut flagged = Vec::new();
    mesh.positions.reserve(3 * us.len() * vs.len());
    mesh.normals.reserve(3 * us.len() * vs.len());
    for (row, &u) in us.iter().enumerate() {
        let piece = u_axis.fill_basis(u, &mut basis);
        if current.replace(piece) != Some(piece) {
            (layers, reaches) = strip(patch, piece, &runs, flipped);
        }
        combine(&basis, &layers, &mut curve);
        let step = shortest_step(us, row) / unit(u_axis, piece);
        for ((run, points), reach) in runs.iter().zip(curve.as_chunks::<FIELDS>().0.chunks_exact(terms)).zip(&reaches) {
            let thin = (THIN / step.min(run.step)).max(SINGULAR) * reach;
            let start = run.columns.start;
            fill_run(points, &run.basis, thin * thin, &mut positions[start..], &mut normals[start..], &mut flagged);
            report.thin_rows[row] |= !flagged.is_empty();
            for (group, heights) in flagged.drain(..) {
                let lanes = (start + group * LANES..run.columns.end).zip(heights);
                let is_regular = |height: f64| height > (SINGULAR * reach).powi(2);
                report
                    .singular
                    .extend(lanes.filter(|lane| !is_regular(lane.1)).map(|(column, _)| row * vs.len() + column));
            }
        }
        mesh.positions.extend_from_slice(positions[..vs.len()].as_flattened());
        mesh.normals.extend_from_slice(normals[..vs.len()].as_flattened());
    }
    report
}

/// One run of one row. `TERMS` is the number of control points, or 0 for any number. A group whose
/// parallelogram is not clearly higher than `thin` is flagged, with its squared heights.
fn fill_run<const RATIONAL: bool, const TERMS: usize>(
    points: &[[f64; FIELDS]],
    basis: &[f64x4],
    thin_squared: f64,
    positions: &mut [[f32; 3]],
    normals: &mut [[f32; 3]],
    flagged: &mut Vec<(usize, [f64; LANES])>,
) {
    let outputs = positions.as_chunks_mut::<LANES>().0.iter_mut().zip(normals.as_chunks_mut::<LANES>().0);
    let terms = if TERMS == 0 { points.len() } else { TERMS };
    let points = &points[..terms];
    for (group, (basis, (positions, normals))) in basis.chunks_exact(terms).zip(outputs).enumerate() {
        let mut position = vector::<RATIONAL, TERMS, 0>(points, basis);
        let mut u = vector::<RATIONAL, TERMS, 4>(points, basis);
        let mut v = vector::<RATIONAL, TERMS, 8>(points, basis);
        if RATIONAL {
            let scale = f64x4::ONE / position[3];
            position = [position[0] * scale, position[1] * scale, position[2] * scale, scale];
            u = quotient_slope(u, position);
            v = quotient_slope(v, position);
        }
        let normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
        let area_squared = normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2];
        let sides_squared = u[0] * u[0] + u[1] * u[1] + u[2] * u[2] + v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
        if !area_squared.simd_gt(sides_squared * f64x4::splat(thin_squared)).all() {
            flag(flagged, group, area_squared / sides_squared);
        }
        let scale = f64x4::ONE / area_squared.sqrt();
        store(positions, [position[0], position[1], position[2]]);
        store(normals, [normal[0] * scale, normal[1] * scale, normal[2] * scale]);
    }
}

#[cold]
#[inline(never)]
fn flag(flagged: &mut Vec<(usize, [f64; LANES])>, group: usize, heights_squared: f64x4) {
    flagged.push((group, heights_squared.to_array()));
}

// What follows is written out without loops or closures, because the wasm is optimized for size
// and would otherwise neither unroll nor inline it.

#[inline(always)]
fn vector<const RATIONAL: bool, const TERMS: usize, const FIRST: usize>(
    points: &[[f64; FIELDS]],
    basis: &[f64x4],
) -> [f64x4; 4] {
    let mut sum = term::<RATIONAL, FIRST>(&points[0], basis[0]);
    if TERMS == 3 {
        sum = plus(sum, term::<RATIONAL, FIRST>(&points[1], basis[1]));
        return plus(sum, term::<RATIONAL, FIRST>(&points[2], basis[2]));
    }
    for (point, &value) in points[1..].iter().zip(&basis[1..]) {
        sum = plus(sum, term::<RATIONAL, FIRST>(point, value));
    }
    sum
}

#[inline(always)]
fn term<const RATIONAL: bool, const FIRST: usize>(point: &[f64; FIELDS], value: f64x4) -> [f64x4; 4] {
    let weight = if RATIONAL { f64x4::splat(point[FIRST + 3]) * value } else { f64x4::ZERO };
    [
        f64x4::splat(point[FIRST]) * value,
        f64x4::splat(point[FIRST + 1]) * value,
        f64x4::splat(point[FIRST + 2]) * value,
        weight,
    ]
}

#[inline(always)]
fn plus(a: [f64x4; 4], b: [f64x4; 4]) -> [f64x4; 4] {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]]
}

/// The quotient rule. The position's last entry is the reciprocal of the weight.
#[inline(always)]
fn quotient_slope([x, y, z, weight]: [f64x4; 4], position: [f64x4; 4]) -> [f64x4; 4] {
    let scale = position[3];
    [(x - weight * position[0]) * scale, (y - weight * position[1]) * scale, (z - weight * position[2]) * scale, weight]
}

#[inline(always)]
fn store(out: &mut [[f32; 3]; LANES], [x, y, z]: [f64x4; 3]) {
    let (x, y, z) = (x.to_array(), y.to_array(), z.to_array());
    out[0] = [x[0] as f32, y[0] as f32, z[0] as f32];
    out[1] = [x[1] as f32, y[1] as f32, z[1] as f32];
    out[2] = [x[2] as f32, y[2] as f32, z[2] as f32];
    out[3] = [x[3] as f32, y[3] as f32, z[3] as f32];
}
