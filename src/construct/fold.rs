//! The refusal of a value that would fold a surface.

use crate::collect::Collect;
use crate::decimal::rounded;
use crate::error::{Error, error};
use crate::shape::Shape;

/// A surface folds where its distance from the path or the patch, over their radius of curvature, reaches 1.
/// Within this much of that, it is pinched to a line that no CAD kernel takes.
pub(super) const FOLDING_LOAD: f64 = 1.0 - 1e-5;
/// The value that is named keeps this far below the limit, which is found by samples.
pub(super) const SAFE_LOAD: f64 = 1.0 - 2e-4;
/// Below this share of the shape's size, a radius of curvature stands for a sharp point.
const SHARP: f64 = 1e-6;

/// `largest` is the limit on `what`, in units of this length.
pub(super) fn folded(shape: &Shape, at: &[f64], what: &str, largest: f64, unit: f64) -> Error {
    let place = place_on(shape, at);
    if largest * unit < SHARP * shape.size() {
        return error!(
            Domain,
            "any {what} folds the surface at {place}, where the shape has a tip or a crease, turns back or passes through a pole: end its range there"
        );
    }
    // Four digits, rounded down.
    let digits = 3 - largest.log10().floor() as i32;
    let power = 10f64.powi(digits.abs());
    let largest = if digits < 0 { (largest / power).floor() * power } else { (largest * power).floor() / power };
    error!(Domain, "this {what} folds the surface at {place}: the largest that works is {}", rounded(largest))
        .with_largest_value(largest)
}

/// As in "u = 1, v = 0.5".
pub(super) fn place_on(shape: &Shape, at: &[f64]) -> String {
    shape.axes().iter().zip(at).map(|(axis, &at)| format!("{} = {}", axis.name(), rounded(at))).collect_vec().join(", ")
}
