//! Positions and normals over a grid.
//!
//! Each row contracts the net along u, in doubles, into one curve's control points and derivatives
//! for each piece along v. The row's vertices then come four at a time, in single precision and
//! about a nearby origin, from a table of basis values. Those that this
//! rounding could spoil are done again in doubles.

use super::lanes::{self, CONTROL, Control, LANES, Section};
use super::{Mesh, work};
use crate::basis::combine;
use crate::collect::Push;
use crate::error::Result;
use crate::limits::Budget;
use crate::shape::{Axis, Shape};
use crate::vector::{add_scaled, cross, dot, larger, max_abs, smaller};
use wide::f32x4;

/// The height of the derivatives' parallelogram, against the coordinates, that is only rounding:
/// some thousands of roundings in doubles.
const SINGULAR: f64 = 1e-12;
/// The same for a triangle whose corners are rounded to single precision: some eight roundings.
const THIN: f64 = 1e-6;

pub(super) struct Report {
    pub singular: Vec<usize>,
    pub thin_rows: Vec<bool>,
}

/// Neighbouring columns that lie in one piece of the v axis.
struct Run {
    piece: usize,
    columns: std::ops::Range<usize>,
    /// For each column, each basis function's value.
    basis: Vec<f64>,
    /// The same for each four columns.
    groups: Vec<f32x4>,
    /// The shortest step, in the unit that derivatives are scaled to.
    step: f64,
}

/// The step beside a parameter, in piece lengths per degree. Derivatives per that unit are as
/// large as the net's edges.
fn shortest_step(axis: &Axis, piece: usize, parameters: &[f64], i: usize) -> f64 {
    let before = if i > 0 { (parameters[i] - parameters[i - 1]).abs() } else { f64::INFINITY };
    let after = parameters.get(i + 1).map_or(f64::INFINITY, |next| (next - parameters[i]).abs());
    smaller(before, after) * axis.degree() as f64 / axis.piece_length(piece)
}

fn runs(axis: &Axis, parameters: &[f64]) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    let mut values = vec![0.0; axis.degree() + 1];
    for (column, &at) in parameters.iter().enumerate() {
        let piece = axis.fill_basis(at, &mut values);
        if runs.last().is_none_or(|run| run.piece != piece) {
            runs.push_one(Run {
                piece,
                columns: column..column,
                basis: Vec::new(),
                groups: Vec::new(),
                step: f64::INFINITY,
            });
        }
        let Some(run) = runs.last_mut() else { continue };
        run.basis.extend_from_slice(&values);
        run.columns.end += 1;
        run.step = smaller(run.step, shortest_step(axis, piece, parameters, column));
    }
    for run in &mut runs {
        let (columns, terms) = (run.columns.len(), values.len());
        for k in 0..columns.div_ceil(LANES) * terms {
            let mut group = [0.0; LANES];
            for (lane, value) in group.iter_mut().enumerate() {
                // Lanes past the end of a run repeat its last column.
                *value = run.basis[(k / terms * LANES + lane).min(columns - 1) * terms + k % terms] as f32;
            }
            run.groups.push_one(group.into());
        }
    }
    runs
}

/// One piece of the u axis: for each of its layers, each run's control points with their
/// derivatives. Also each run's largest coordinate.
fn strip(patch: &Shape, piece: usize, runs: &[Run], flipped: bool) -> (Vec<f64>, Vec<f64>) {
    let ([u, v], net, dimension) = ([&patch.axes()[0], &patch.axes()[1]], patch.net(), patch.dimension());
    let (terms, line) = (v.degree() + 1, net.stride(0));
    let layers = &net.values[u.piece_rows(piece, line)];
    let (mut along_u, mut along_v) = (vec![0.0; layers.len()], vec![0.0; terms * net.width]);
    u.space(piece).differentiate(layers, if flipped { -1.0 } else { 1.0 } * u.degree() as f64, &mut along_u);
    let (mut strip, mut reaches) = (vec![0.0; (u.degree() + 1) * runs.len() * terms * CONTROL], vec![0.0; runs.len()]);
    let mut controls = strip.as_chunks_mut::<CONTROL>().0.iter_mut();
    for (layer, along_u) in layers.chunks_exact(line).zip(along_u.chunks_exact(line)) {
        for (run, reach) in runs.iter().zip(&mut reaches) {
            let rows = v.piece_rows(run.piece, net.width);
            let (points, along_u) = (&layer[rows.clone()], &along_u[rows]);
            v.space(run.piece).differentiate(points, v.degree() as f64, &mut along_v);
            for (term, control) in controls.by_ref().take(terms).enumerate() {
                control[3] = 1.0;
                for k in 0..net.width {
                    let (from, to) = (term * net.width + k, if k < dimension { k } else { 3 });
                    (control[to], control[4 + to], control[8 + to]) = (points[from], along_u[from], along_v[from]);
                }
                *reach = larger(max_abs(&control[..3]) / control[3], *reach);
            }
        }
    }
    (strip, reaches)
}

/// Appends positions and normals. Where a normal is singular it is left as it falls, and reported.
pub(super) fn evaluate(
    patch: &Shape,
    [us, vs]: [&[f64]; 2],
    flipped: bool,
    mesh: &mut Mesh,
    budget: &Budget,
) -> Result<Report> {
    let [u_axis, v_axis] = [&patch.axes()[0], &patch.axes()[1]];
    work::spend(budget, work::of_kernel([u_axis, v_axis], [us.len(), vs.len()]))?;
    let (runs, terms) = (runs(v_axis, vs), v_axis.degree() + 1);
    let mut report = Report { singular: Vec::new(), thin_rows: vec![false; us.len()] };
    let (mut basis, mut curve) = (vec![0.0; u_axis.degree() + 1], vec![0.0; runs.len() * terms * CONTROL]);
    let (mut positions, mut normals) = (vec![0.0; 3 * vs.len() + lanes::SLACK], vec![0.0; 3 * vs.len() + lanes::SLACK]);
    let (mut current, mut layers, mut reaches) = (None, Vec::new(), Vec::new());
    let mut section = Section::new(terms, vs.len(), patch.is_rational());
    mesh.positions.reserve(3 * us.len() * vs.len());
    mesh.normals.reserve(3 * us.len() * vs.len());
    for (row, &u) in us.iter().enumerate() {
        let piece = u_axis.fill_basis(u, &mut basis);
        if current.replace(piece) != Some(piece) {
            (layers, reaches) = strip(patch, piece, &runs, flipped);
        }
        combine(&basis, &layers, &mut curve);
        let step = shortest_step(u_axis, piece, us, row);
        for (r, run) in runs.iter().enumerate() {
            let (controls, start) = (&curve.as_chunks().0[r * terms..][..terms], run.columns.start);
            let (thin, singular) = (THIN / smaller(step, run.step), SINGULAR * reaches[r]);
            section.fill(
                controls,
                &run.groups,
                [thin, singular],
                &mut positions[3 * start..],
                &mut normals[3 * start..],
            );
            if !section.doubtful().is_empty() {
                work::spend(budget, work::of_precise_vertices(LANES * section.doubtful().len(), terms))?;
            }
            for &group in section.doubtful() {
                for column in start + group * LANES..run.columns.end.min(start + (group + 1) * LANES) {
                    let basis = &run.basis[(column - start) * terms..][..terms];
                    let height =
                        precise_vertex(controls, basis, &mut positions[3 * column..], &mut normals[3 * column..]);
                    let is_singular = height <= singular;
                    report.thin_rows[row] |= is_singular || height <= thin * section.reach;
                    if is_singular {
                        report.singular.push_one(row * vs.len() + column);
                    }
                }
            }
        }
        mesh.positions.extend_from_slice(&positions[..3 * vs.len()]);
        mesh.normals.extend_from_slice(&normals[..3 * vs.len()]);
    }
    Ok(report)
}

/// One vertex in doubles. Returns the height of the derivatives' parallelogram.
fn precise_vertex(controls: &[Control], basis: &[f64], position: &mut [f32], normal: &mut [f32]) -> f64 {
    let mut sum = [0.0; CONTROL];
    combine(basis, controls.as_flattened(), &mut sum);
    let scale = 1.0 / sum[3];
    let point = [sum[0] * scale, sum[1] * scale, sum[2] * scale];
    let (mut u, mut v) = ([sum[4], sum[5], sum[6]], [sum[8], sum[9], sum[10]]);
    add_scaled(&mut u, -sum[7], &point);
    add_scaled(&mut v, -sum[11], &point);
    let (u, v) = ([u[0] * scale, u[1] * scale, u[2] * scale], [v[0] * scale, v[1] * scale, v[2] * scale]);
    let across = cross(&u, &v);
    let area = dot(&across, &across).sqrt();
    for k in 0..3 {
        (position[k], normal[k]) = (point[k] as f32, (across[k] / area) as f32);
    }
    if area > 0.0 { area / (dot(&u, &u) + dot(&v, &v)).sqrt() } else { 0.0 }
}
