//! The places at which a shape may stand far off a chord, though equal steps along it would not show it.

use crate::collect::Push;
use crate::order::{count_below, count_up_to};
use crate::vector::{copy_of, larger, smaller};

/// How much the derivative along one axis changes between neighbouring places, on the line where it
/// changes most. Summed twice, that makes a convex function which bends at least as much as the shape.
pub(super) struct Peaks {
    places: Vec<f64>,
    pub changes: Vec<f64>,
}

impl Peaks {
    pub fn new(places: &[f64]) -> Self {
        Self { places: copy_of(places), changes: vec![0.0; places.len() - 1] }
    }

    /// The marks, and enough places between them that the function is within `limit` of each chord
    /// at every place (Douglas and Peucker, *Algorithms for the reduction of the number of points
    /// required to represent a digitized line or its caricature*, 1973).
    pub fn added_to(&self, marks: &[f64], limit: f64) -> Vec<f64> {
        let (mut done, mut open, mut start) = (copy_of(&marks[..1]), copy_of(&marks[1..]), marks[0]);
        open.reverse();
        while let Some(&end) = open.last() {
            let (peak, height) = self.highest(start, end);
            if height > limit {
                open.push_one(peak);
            } else {
                open.pop();
                done.push_one(end);
                start = end;
            }
        }
        done
    }

    /// The place between two parameters that is farthest from their chord, and how far.
    pub fn highest(&self, start: f64, end: f64) -> (f64, f64) {
        let (first, last) = (count_up_to(&self.places, start), count_below(&self.places, end));
        if first >= last {
            return (start, 0.0);
        }
        // The first pass finds the chord, and the second the gaps below it.
        let (mut rise, mut highest, mut widest) = (f64::NEG_INFINITY, start, 0.0);
        for _ in 0..2 {
            let (mut height, mut slope) = (0.0, 0.0);
            for (ends, change) in self.places[first - 1..last + 1].windows(2).zip(&self.changes[first - 1..]) {
                let (from, to) = (larger(ends[0], start), smaller(ends[1], end));
                let change = change * ((to - from) / (ends[1] - ends[0]));
                height += (slope + change / 2.0) * (to - from);
                slope += change;
                let gap = rise * ((to - start) / (end - start)) - height;
                if to < end && gap >= widest {
                    (highest, widest) = (to, gap);
                }
            }
            rise = height;
        }
        (highest, widest)
    }
}
