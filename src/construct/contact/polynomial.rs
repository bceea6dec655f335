//! Polynomials of one variable, by their Bernstein coefficients on `[0, 1]`.

use crate::collect::Push;
use crate::measure::{halve, solve};
use crate::order::sort_distinct;
use crate::vector::{bounds, copy_of, dot, lerp, max_abs};
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::OnceLock;
use wide::f64x2;

/// The nodes of an interpolant. More would be needed less often, but round their coefficients worse.
pub(super) const NODES: usize = 9;
/// Even halving alone brings a bracket down to rounding in this many steps.
const ROOT_STEPS: usize = 64;
/// After a Newton step this short, what is left is below rounding.
const LAST_STEP: f64 = 1e-9;
/// Roots that are nearer to each other than this count as one.
const NARROWEST: f64 = 1e-13;

/// What a polynomial may have for values.
pub(super) trait Value: Copy + Default {
    /// `own * self + factor * other`
    fn mix(self, own: f64, other: Self, factor: f64) -> Self;
}

impl Value for f64 {
    #[inline(always)]
    fn mix(self, own: f64, other: Self, factor: f64) -> Self {
        own * self + factor * other
    }
}

impl Value for [f64; 4] {
    #[inline(always)]
    fn mix(self, own: f64, other: Self, factor: f64) -> Self {
        let (own, factor) = (f64x2::from([own, own]), f64x2::from([factor, factor]));
        let [x, y] = (own * f64x2::from([self[0], self[1]]) + factor * f64x2::from([other[0], other[1]])).to_array();
        let [z, w] = (own * f64x2::from([self[2], self[3]]) + factor * f64x2::from([other[2], other[3]])).to_array();
        [x, y, z, w]
    }
}

/// The value and the slope.
#[inline(never)]
pub(super) fn evaluate<T: Value>(coefficients: &[T], at: f64) -> [T; 2] {
    evaluate_in_place(coefficients, at)
}

/// The same, for a hot loop. Horner's rule gives the two points of de Casteljau's last step.
#[inline(always)]
pub(super) fn evaluate_in_place<T: Value>(coefficients: &[T], at: f64) -> [T; 2] {
    let (degree, rest) = (coefficients.len() as f64 - 1.0, 1.0 - at);
    let (mut left, mut right) = match *coefficients {
        [] => return [T::default(); 2],
        [only] => return [only, T::default()],
        [first, second, ..] => (first, second),
    };
    if let &[_, middle, last] = coefficients {
        // The most common by far, and too short to pay for a loop.
        (left, right) = (left.mix(rest, middle, at), middle.mix(rest, last, at));
    } else {
        let (mut before, mut factor, mut number) = (right, 1.0, 0.0);
        for &own in &coefficients[2..] {
            number += 1.0;
            factor *= at * (degree - number) / number;
            (left, right, before) = (left.mix(rest, before, factor), right.mix(rest, own, factor), own);
        }
    }
    [left.mix(rest, right, at), left.mix(-degree, right, degree)]
}

/// The values of so many Bernstein polynomials. Without derivatives, they take linear time.
pub(super) fn basis(count: usize, at: f64) -> Vec<f64> {
    let (mut values, mut factor, mut number) = (vec![0.0; count], 1.0, 0.0);
    for value in &mut values {
        (*value, number) = (factor, number + 1.0);
        factor *= at * (count as f64 - number) / number;
    }
    factor = 1.0;
    for value in values.iter_mut().rev() {
        *value *= factor;
        factor *= 1.0 - at;
    }
    values
}

/// Where a polynomial that is monotone between two places has a value, or the place at which it comes nearer.
pub(super) fn root(coefficients: &[f64], value: f64, [mut below, mut above]: [f64; 2]) -> f64 {
    let excess = |at: f64| match (at, coefficients) {
        (0.0, [end, ..]) | (1.0, [.., end]) => end - value,
        _ => evaluate(coefficients, at)[0] - value,
    };
    let (mut low, mut high) = (excess(below), excess(above));
    if low > high {
        (below, above, low, high) = (above, below, high, low);
    }
    if low >= 0.0 || high <= 0.0 {
        return if low >= 0.0 { below } else { above };
    }
    let mut at = lerp(below, above, low / (low - high));
    for _ in 0..ROOT_STEPS {
        let [own, slope] = evaluate(coefficients, at);
        let next = at - (own - value) / slope;
        if (next - at).abs() <= LAST_STEP {
            return next;
        }
        (below, above) = if own < value { (at, above) } else { (below, at) };
        at = if (next - below) * (next - above) < 0.0 { next } else { lerp(below, above, 0.5) };
    }
    at
}

/// Adds places that take in every change of sign.
fn add_roots(mut coefficients: Vec<f64>, [start, end]: [f64; 2], noise: f64, places: &mut Vec<f64>) {
    let [least, most] = bounds(&coefficients);
    if least >= 0.0 || most <= 0.0 || most - least <= noise || end - start <= NARROWEST {
        return;
    }
    let changes = coefficients.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count();
    if changes == 1 && coefficients[0] * coefficients[coefficients.len() - 1] < 0.0 {
        return places.push_one(lerp(start, end, root(&coefficients, 0.0, [0.0, 1.0])));
    }
    let (mut first, middle, count) = (copy_of(&coefficients), lerp(start, end, 0.5), coefficients.len());
    halve(&mut coefficients, &mut first, count, 1);
    places.push_one(middle);
    add_roots(first, [start, middle], noise, places);
    add_roots(coefficients, [middle, end], noise, places);
}

/// The longest stretches on which a condition holds. It gets one bit for each polynomial, set where that is not negative.
pub(super) fn stretches(polynomials: &[Vec<f64>], condition: &dyn Fn(u32) -> bool) -> Vec<Range<f64>> {
    let (mut places, mut found) = (copy_of(&[0.0, 1.0]), Vec::<Range<f64>>::new());
    for own in polynomials {
        add_roots(copy_of(own), [0.0, 1.0], f64::EPSILON * max_abs(own), &mut places);
    }
    sort_distinct(&mut places);
    for ends in places.windows(2) {
        let sign = |own: &Vec<f64>| u32::from(evaluate(own, lerp(ends[0], ends[1], 0.5))[0] >= 0.0);
        if condition(polynomials.iter().rev().fold(0, |signs, own| signs << 1 | sign(own))) {
            add_stretch(&mut found, ends[0]..ends[1]);
        }
    }
    found
}

/// To some that lie before it.
pub(super) fn add_stretch(stretches: &mut Vec<Range<f64>>, own: Range<f64>) {
    match stretches.last_mut() {
        Some(last) if last.end == own.start => last.end = own.end,
        _ => stretches.push_one(own),
    }
}

/// `factor * p + offset`
pub(super) fn affine(coefficients: &[f64], factor: f64, offset: f64) -> Vec<f64> {
    let mut result = copy_of(coefficients);
    result.iter_mut().for_each(|own| *own = factor * *own + offset);
    result
}

/// Interpolation at the extrema of a Chebyshev polynomial (Trefethen, *Approximation Theory and Approximation Practice*, 2013).
pub(super) struct Interpolation {
    pub nodes: [f64; NODES],
    /// The second half of each row has the shares of the values in one coefficient.
    system: [[f64; 2 * NODES]; NODES],
}

pub(super) fn interpolation() -> &'static Interpolation {
    static SHARED: OnceLock<Interpolation> = OnceLock::new();
    SHARED.get_or_init(|| {
        let (mut nodes, mut system) = ([0.0; NODES], [[0.0; 2 * NODES]; NODES]);
        for (i, (node, row)) in nodes.iter_mut().zip(&mut system).enumerate() {
            *node = (1.0 - (PI * i as f64 / (NODES - 1) as f64).cos()) / 2.0;
            row[..NODES].copy_from_slice(&basis(NODES, *node));
            row[NODES + i] = 1.0;
        }
        solve(system.as_flattened_mut(), NODES, 2 * NODES);
        Interpolation { nodes, system }
    })
}

impl Interpolation {
    /// Turns values at the nodes into coefficients. Returns an estimate of the error, from the last two Chebyshev terms.
    pub fn fit(&self, values: &mut [f64; NODES]) -> f64 {
        /// The term before the last counts this much less, since terms fall at least as fast where the error is small.
        const DECAY: f64 = 4.0;
        let (first, mut rises, mut last_terms) = (values[0], *values, [0.0; 2]);
        for (i, (rise, node)) in rises.iter_mut().zip(&self.nodes).enumerate() {
            *rise -= first;
            let share = *rise * if i % 2 == 0 { 1.0 } else { -1.0 } / if i == NODES - 1 { 2.0 } else { 1.0 };
            last_terms = [last_terms[0] + share, last_terms[1] + share * (4.0 * node - 2.0)];
        }
        for (value, row) in values.iter_mut().zip(&self.system).take(NODES - 1).skip(1) {
            *value = first + dot(&row[NODES..], &rises);
        }
        (last_terms[0].abs() + last_terms[1].abs() / DECAY) / (NODES - 1) as f64
    }
}
