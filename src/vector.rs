//! Arithmetic on points of any dimension, and on lists of parameters, kept as slices.

use crate::collect::{Collect, Push};
use crate::order::count_below;
use wide::f64x2;

/// A floor under a length that is divided by: its reciprocal is still well within doubles.
pub(crate) const SHORTEST: f64 = 1e-300;
/// A total need that is above a whole number by less than this is only rounded, and takes no more parts.
const NEED_ROUNDING: f64 = 1e-9;
/// The smaller part of the golden section. It and its multiples keep off any regular grid that a wave could hide in.
pub(crate) const GOLDEN: f64 = 0.381_966;
/// A direction of about unit length, along which no regular arrangement of points lines up.
pub(crate) const SWEEP: [f64; 3] = [0.713, 0.527, 0.462];

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

pub(crate) fn max_abs(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, x| if x.abs() > most { x.abs() } else { most })
}

/// The greatest value, but at least 0. NaN does not count.
#[inline(never)]
pub(crate) fn greatest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, &x| larger(x, most))
}

#[inline(never)]
pub(crate) fn total(values: &[f64]) -> f64 {
    values.iter().sum()
}

/// `to_vec` and `clone` are compiled anew at each call.
#[inline(never)]
pub(crate) fn copy_of(values: &[f64]) -> Vec<f64> {
    values.to_vec()
}

/// The first and the last value.
#[inline(never)]
pub(crate) fn ends_of(values: &[f64]) -> [f64; 2] {
    [values[0], values[values.len() - 1]]
}

/// From one of some increasing values to the one before and to the one after. 0 where there is none.
pub(crate) fn steps_beside(values: &[f64], i: usize) -> [f64; 2] {
    let own = values[i];
    [own - values[i.saturating_sub(1)], values.get(i + 1).unwrap_or(&own) - own]
}

pub(crate) fn lengths_of(lists: &[Vec<f64>]) -> Vec<usize> {
    lists.iter().map(Vec::len).collect_vec()
}

/// Euclidean length. It scales where the squares would overflow or underflow.
pub(crate) fn norm(a: &[f64]) -> f64 {
    let square = dot(a, a);
    if square.is_normal() { square.sqrt() } else { a.iter().fold(0.0, |sum, x| x.hypot(sum)) }
}

pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    let square: f64 = a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum();
    if square.is_normal() { square.sqrt() } else { a.iter().zip(b).fold(0.0, |sum, (x, y)| (x - y).hypot(sum)) }
}

pub(crate) fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(x, y)| x - y).collect()
}

pub(crate) fn scaled(a: &[f64], factor: f64) -> Vec<f64> {
    a.iter().map(|x| x * factor).collect()
}

/// `sum += factor * a`
#[inline]
pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, a: &[f64]) {
    let (mut sum, mut a, both) = (sum, a, f64x2::from([factor, factor]));
    // Two at a time by hand, since the wasm is optimized for size and would not do it.
    while let ([own, next, _rest @ ..], [x, y, others @ ..]) = (&mut *sum, a) {
        [*own, *next] = (f64x2::from([*own, *next]) + both * f64x2::from([*x, *y])).to_array();
        (sum, a) = (&mut sum[2..], others);
    }
    if let ([own, ..], [x, ..]) = (sum, a) {
        *own += factor * x;
    }
}

/// The first three coordinates, with zero for those that are missing.
#[inline]
pub(crate) fn in_space(a: &[f64]) -> [f64; 3] {
    match *a {
        [] => [0.0; 3],
        [x] => [x, 0.0, 0.0],
        [x, y] => [x, y, 0.0],
        [x, y, z, ..] => [x, y, z],
    }
}

pub(crate) fn cross(a: &[f64], b: &[f64]) -> [f64; 3] {
    if a.len() < 3 || b.len() < 3 {
        return cross(&in_space(a), &in_space(b));
    }
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// What is left of `a` once its part along `direction` is taken away.
pub(crate) fn across(a: &[f64], direction: &[f64]) -> Vec<f64> {
    let (mut rest, length) = (copy_of(a), norm(direction));
    if length > 0.0 {
        let unit = scaled(direction, 1.0 / length);
        add_scaled(&mut rest, -dot(a, &unit), &unit);
    }
    rest
}

/// The least and the greatest of every `step`-th value, from the first on. NaN does not count.
#[inline]
pub(crate) fn bounds_of_every(step: usize, values: &[f64]) -> [f64; 2] {
    let (mut least, mut most, mut place) = (f64::INFINITY, f64::NEG_INFINITY, 0);
    while let Some(&x) = values.get(place) {
        (least, most, place) = (smaller(x, least), larger(x, most), place + step);
    }
    [least, most]
}

pub(crate) fn bounds(values: &[f64]) -> [f64; 2] {
    bounds_of_every(1, values)
}

/// The least and the greatest value of each coordinate.
pub(crate) fn bounding_box(points: &[f64], dimension: usize) -> (Vec<f64>, Vec<f64>) {
    let (mut min, mut max) = (vec![0.0; dimension], vec![0.0; dimension]);
    for (first, (min, max)) in min.iter_mut().zip(&mut max).enumerate() {
        // One coordinate at a time, so that its bounds stay in registers.
        [*min, *max] = bounds_of_every(dimension, &points[first..]);
    }
    (min, max)
}

/// The diagonal of the bounding box.
pub(crate) fn extent(points: &[f64], dimension: usize) -> f64 {
    let (min, max) = bounding_box(points, dimension);
    distance(&min, &max)
}

/// The longest side of the box around some points.
pub(crate) fn longest_side(points: &[f64], dimension: usize) -> f64 {
    let (min, max) = bounding_box(points, dimension);
    max_abs(&difference(&max, &min))
}

/// Gives `a` at 0 and `b` at 1, to the bit.
#[inline(never)]
pub(crate) fn lerp(a: f64, b: f64, fraction: f64) -> f64 {
    if fraction < 0.5 { a + (b - a) * fraction } else { b - (b - a) * (1.0 - fraction) }
}

/// Every interval between the marks, cut into equal parts.
pub(crate) fn subdivide(marks: &[f64], parts: usize) -> Vec<f64> {
    let mut values = Vec::with_capacity(marks.len() * parts);
    for pair in marks.windows(2) {
        values.push_all((0..parts).map(|i| lerp(pair[0], pair[1], i as f64 / parts as f64)));
    }
    values.extend_from_slice(&marks[marks.len().saturating_sub(1)..]);
    values
}

/// Steps through every index below `counts`, the last fastest. False once it has wrapped round.
pub(crate) fn advance(index: &mut [usize], counts: &[usize]) -> bool {
    for (i, &count) in index.iter_mut().zip(counts).rev() {
        *i += 1;
        if *i < count {
            return true;
        }
        *i = 0;
    }
    false
}

/// Places that cut the total need into equal parts of at most 1. `needs` has one entry for each
/// interval between `places`, and every one of the `fixed` places is among them and stays.
/// After de Boor, *Good approximation by splines with variable knots*, 1973.
pub(crate) fn equidistribute(places: &[f64], needs: &[f64], fixed: &[f64]) -> Vec<f64> {
    let mut result = copy_of(&places[..1]);
    let mut first = 0;
    for &stop in &fixed[1..] {
        let last = count_below(places, stop);
        let whole = total(&needs[first..last]);
        let parts = (whole - NEED_ROUNDING).ceil().max(1.0);
        let (mut before, mut part) = (0.0, 1.0);
        for (ends, need) in places[first..].windows(2).zip(&needs[first..last]) {
            while part < parts && part * whole / parts < before + need {
                result.push_one(lerp(ends[0], ends[1], (part * whole / parts - before) / need));
                part += 1.0;
            }
            before += need;
        }
        result.push_one(stop);
        first = last;
    }
    result.dedup();
    result
}

/// The fraction of the segment from `a` to `b` that is nearest to a point, and the distance.
#[inline]
pub(crate) fn nearest_on_segment(point: &[f64], a: &[f64], b: &[f64]) -> (f64, f64) {
    let (mut along, mut length) = (0.0, 0.0);
    for ((point, a), b) in point.iter().zip(a).zip(b) {
        along += (point - a) * (b - a);
        length += (b - a) * (b - a);
    }
    let fraction = if length > 0.0 { (along / length).clamp(0.0, 1.0) } else { 0.0 };
    let square: f64 = point.iter().zip(a).zip(b).map(|((point, a), b)| (point - a - fraction * (b - a)).powi(2)).sum();
    (fraction, square.sqrt())
}

/// `f64::max` minds NaN, which makes it a call in wasm.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `f64::clamp` for bounds that are not constants. Its panic prints them: see [`crate::decimal::Decimal`].
pub(crate) fn clamped(value: f64, least: f64, most: f64) -> f64 {
    assert!(least <= most, "the bounds are out of order");
    if value < least {
        least
    } else if value > most {
        most
    } else {
        value
    }
}

pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    (0..k.min(n - k)).fold(1.0, |value, i| value * (n - i) as f64 / (i + 1) as f64)
}

/// The squared distance from a point to a box, in a unit that keeps it from overflow.
#[inline(always)]
pub(crate) fn squared_gap_to_box(point: &[f64], min: &[f64], max: &[f64], unit: f64) -> f64 {
    let mut square = 0.0;
    for ((&x, &min), &max) in point.iter().zip(min).zip(max) {
        let gap = larger(larger(min - x, x - max), 0.0) / unit;
        square += gap * gap;
    }
    square
}
