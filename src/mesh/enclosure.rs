//! Sees to it that the default mesh of a closed shape encloses what the shape does.
//!
//! The two sheets of a thin shell, or of a twisted ribbon, are each near enough to the shape, and
//! may yet be far off against the gap between them.

use super::face::{Face, is_used};
use super::spacing::share_across_quarter_turn;
use super::work;
use crate::collect::Collect;
use crate::shape::Shape;
use crate::vector::{copy_of, cross, dot, in_space, lengths_of, subdivide};

/// Facets are on average two thirds of the tolerance off. So where the tolerance over the whole
/// boundary is at most this share of the content, less than 1.5% is lost and nothing is measured.
const SAFE_SHARE: f64 = 0.02;
/// The error that a measured mesh may keep, and that of the content which it is measured against.
const KEPT_ERROR: f64 = 0.012;
const CONTENT_ERROR: f64 = 0.003;
/// A wall that is fewer roundings thick than this cannot be held to that error.
const LEAST_ROUNDINGS: f64 = 20.0;
/// The errors of a fit mostly cancel. A mean thickness below this share of its deviation may be
/// what is left of them, as in a figure eight, and is not worth any vertices.
const LEAST_DEVIATIONS: f64 = 1.0 / 16.0;
/// The default stops short of more vertices than this, which a renderer still takes in its stride.
const MOST_VERTICES: f64 = 500_000.0;
/// It also stops short of a trial that takes more work than this: a tenth of a second.
const MOST_TRIAL_WORK: f64 = 1e8;

/// How far the facets are from the shape, and how much of them there is.
pub(super) struct Facets {
    pub tolerance: f64,
    pub rounding: f64,
    /// The length of a curve or the area of a surface, with the shape's size as the unit.
    pub boundary: f64,
}

/// Doubles the segments of the axis where that tells most, until the content is right.
pub(super) fn refine(shape: &Shape, faces: &[Face], facets: &Facets, parameters: &mut Vec<Vec<f64>>) {
    let thickness = |content: f64| content.abs() / facets.boundary * shape.size();
    let needs_measuring = |content: f64| {
        let thickness = thickness(content);
        // A net that was shrunk point by point still carries its old deviation.
        let deviation = shape.known_deviation().min(facets.tolerance);
        let least = (LEAST_ROUNDINGS * facets.rounding).max(LEAST_DEVIATIONS * deviation);
        facets.tolerance > SAFE_SHARE * thickness && thickness > least
    };
    if shape
        .plain_content()
        .is_some_and(|plain| facets.tolerance <= SAFE_SHARE * thickness(plain.value.abs() - plain.error))
    {
        return;
    }
    let rough = shape.rough_content().filter(|&rough| shape.is_clear(rough) && needs_measuring(rough.value));
    let Some(content) = rough.and_then(|rough| {
        if rough.error <= CONTENT_ERROR * rough.value.abs() { Some(rough) } else { shape.signed_content(CONTENT_ERROR) }
    }) else {
        return;
    };
    let Some(mut enclosed) = enclosed_by(shape, faces, parameters) else { return };
    let aim = if !faces.is_empty() && shape.is_inside_out() { -content.value } else { content.value };
    while (enclosed / aim - 1.0).abs() > KEPT_ERROR {
        let (mut best, mut best_enclosed) = (Vec::new(), enclosed);
        for axis in (0..parameters.len()).filter(|&axis| is_used(faces, axis)) {
            let mut finer = parameters.to_vec();
            finer[axis] = subdivide(&parameters[axis], 2);
            share_across_quarter_turn(shape, &mut finer);
            let Some(trial) = enclosed_by(shape, faces, &finer) else { return };
            if (trial - enclosed).abs().total_cmp(&(best_enclosed - enclosed).abs()).is_ge() || best.is_empty() {
                (best, best_enclosed) = (finer, trial);
            }
        }
        (enclosed, *parameters) = (best_enclosed, best);
    }
}

/// The signed content of the polygon or the triangles over these parameters, with the shape's size
/// as the unit, unless they are too many.
fn enclosed_by(shape: &Shape, faces: &[Face], parameters: &[Vec<f64>]) -> Option<f64> {
    let (origin, size) = (in_space(&shape.points()[..shape.dimension()]), shape.size());
    let (mut vertices, mut spent) = (0.0, 0.0);
    let mut corners = |part: &Shape, axes: &[usize]| -> Option<Vec<[f64; 3]>> {
        let own = axes.iter().map(|&axis| copy_of(&parameters[axis])).collect_vec();
        let counts = lengths_of(&own);
        vertices += counts.iter().map(|&count| count as f64).product::<f64>();
        spent += work::of_grid(part, &counts);
        if vertices > MOST_VERTICES || spent > MOST_TRIAL_WORK {
            return None;
        }
        let local = |point: &[f64]| {
            let [x, y, z] = in_space(point);
            [(x - origin[0]) / size, (y - origin[1]) / size, (z - origin[2]) / size]
        };
        Some(part.grid_points(&own).chunks_exact(part.dimension()).map(local).collect_vec())
    };
    if faces.is_empty() {
        return Some(corners(shape, &[0])?.windows(2).map(|ends| cross(&ends[0], &ends[1])[2] / 2.0).sum());
    }
    let mut volume = 0.0;
    for face in faces {
        let (points, columns) = (corners(&face.patch, &face.axes)?, parameters[face.axes[1]].len());
        // The two triangles of a cell share the diagonal from its first corner.
        let mut sum = 0.0;
        for (first, (near, far)) in points.windows(2).zip(points[columns..].windows(2)).enumerate() {
            if (first + 1) % columns != 0 {
                let aside = [far[0][0] - near[1][0], far[0][1] - near[1][1], far[0][2] - near[1][2]];
                sum += dot(&near[0], &cross(&aside, &far[1])) / 6.0;
            }
        }
        volume += if face.flipped { -sum } else { sum };
    }
    Some(volume)
}
