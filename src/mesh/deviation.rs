//! Measures how far a curve is from the segments between its samples.

use super::peaks::Peaks;
use super::work;
use crate::collect::Push;
use crate::error::Result;
use crate::limits::Budget;
use crate::order::count_below;
use crate::shape::Shape;
use crate::vector::{larger, nearest_on_segment, subdivide};

/// Samples along each segment. Between eight, an arc peaks by at most a 64th more.
const PER_SEGMENT: usize = 8;
/// Segments that are sampled in one go, which bounds the memory.
const BATCH: usize = 16;

/// The distance of each segment. It is measured at equal steps, and at each peak that may stand off those by more than `unseen`.
pub(super) fn of_segments(
    curve: &Shape,
    vertices: &[f64],
    peaks: &Peaks,
    unseen: f64,
    budget: &Budget,
) -> Result<Vec<f64>> {
    let samples = vertices.len().saturating_mul(PER_SEGMENT);
    work::spend(budget, work::of_grid(curve, &[samples]) + samples as work::Work * work::DISTANCE_SAMPLE)?;
    let (mut distances, dimension) = (Vec::new(), curve.dimension());
    for first in (0..vertices.len() - 1).step_by(BATCH) {
        let vertices = &vertices[first..vertices.len().min(first + BATCH + 1)];
        let places = [peaks.added_to(&subdivide(vertices, PER_SEGMENT), unseen)];
        let points = curve.grid_points(&places);
        let point = |place: usize| &points[place * dimension..][..dimension];
        for ends in vertices.windows(2) {
            let (start, end) = (count_below(&places[0], ends[0]), count_below(&places[0], ends[1]));
            let off = |place: usize| nearest_on_segment(point(place), point(start), point(end)).1;
            distances.push_one((start + 1..end).map(off).fold(0.0, larger));
        }
    }
    Ok(distances)
}
