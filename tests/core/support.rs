pub use fastrand::Rng;
pub use harmonet::*;
pub use std::f64::consts::{PI, TAU};

#[cfg(not(target_arch = "wasm32"))]
pub use core::prelude::v1::test as check;
#[cfg(target_arch = "wasm32")]
pub use wasm_bindgen_test::wasm_bindgen_test as check;

pub const KINDS: [Kind; 3] = [Kind::Trigonometric, Kind::Hyperbolic, Kind::Polynomial];
pub const ALL_KINDS: [Kind; 4] = [Kind::Trigonometric, Kind::Hyperbolic, Kind::Polynomial, Kind::Mixed];
pub const CIRCLE: &str = "(cos t, sin t)";
pub const TORUS: &str = "((2 + cos v) cos u, (2 + cos v) sin u, sin v)";
pub const SPHERE: &str = "(sin u cos v, sin u sin v, cos u); u in [0, pi]";
pub const CONE: &str = "(v cos u, v sin u, 2v); v in [0, 1]";

#[track_caller]
pub fn shape(text: &str) -> Shape {
    describe(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
pub fn mixed(text: &str) -> Shape {
    Formula::new(text).mixed().describe().unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn example(name: &str) -> Shape {
    examples().iter().find(|example| example.name == name).unwrap().formula().describe().unwrap()
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn cross(a: &[f64], b: &[f64]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, x| x.abs().max(most))
}

/// Relative to the larger of 1 and the expected value's largest coordinate.
#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64, context: impl std::fmt::Debug) {
    assert_eq!(found.len(), expected.len(), "{context:?}");
    let limit = tolerance * largest(expected).max(1.0);
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= limit),
        "{context:?}: {found:?} is not {expected:?}"
    );
}

#[track_caller]
pub fn refusal<T>(result: Result<T>) -> ErrorCode {
    result.err().expect("this should be refused").code()
}

pub fn between(rng: &mut Rng, least: f64, most: f64) -> f64 {
    least + (most - least) * rng.f64()
}

pub fn somewhere(rng: &mut Rng, shape: &Shape) -> Vec<f64> {
    shape.axes().iter().map(|axis| between(rng, axis.range()[0], axis.range()[1])).collect()
}

/// From 1e-9 to the widest that the kind takes in these tests, with both extremes common.
pub fn any_alpha(rng: &mut Rng, kind: Kind) -> f64 {
    let widest = if kind == Kind::Hyperbolic { 40.0 } else { PI - 1e-3 };
    match rng.usize(0..6) {
        0 => 1e-9,
        1 => widest,
        2 => 10f64.powf(between(rng, -9.0, 0.0)),
        _ => between(rng, 0.01, widest),
    }
}

/// Of modulus up to 1. Many are equal or nearly equal to the one before.
pub fn any_exponents(rng: &mut Rng, order: usize) -> Vec<[f64; 2]> {
    let (mut exponents, mut last) = (vec![[0.0; 2]], [0.0; 2]);
    while exponents.len() <= order {
        let (angle, modulus) = (between(rng, 0.0, PI), if exponents.len() == 1 { 1.0 } else { rng.f64() });
        let nearly = 1.0 - 10f64.powf(between(rng, -15.0, -2.0));
        let choices = [
            last,
            last.map(|part| part * nearly),
            [0.0; 2],
            [0.0, modulus],
            [modulus * angle.cos().signum(), 0.0],
            [modulus * angle.cos(), modulus * angle.sin()],
        ];
        last = choices[rng.usize(if exponents.len() == 1 { 3 } else { 0 }..6)];
        match (last, exponents.len() < order) {
            ([re, 0.0], _) | ([re, _], false) => exponents.push([re, 0.0]),
            ([re, im], true) => exponents.extend([[re, im], [re, -im]]),
        }
    }
    exponents
}

pub fn any_axis(rng: &mut Rng, kind: Kind, order: usize, alpha: f64) -> Axis {
    let mut breaks = vec![between(rng, -2.0, 2.0)];
    for _ in 0..rng.usize(1..=3) {
        breaks.push(breaks[breaks.len() - 1] + between(rng, 0.5, 1.0));
    }
    let longest = breaks.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
    if kind == Kind::Mixed {
        return Axis::mixed(&any_exponents(rng, order), alpha / longest, breaks).unwrap();
    }
    Axis::new(kind, order, alpha / longest, breaks).unwrap()
}

/// Control points in the cube from −1 to 1, with weights half of the time.
pub fn any_net(rng: &mut Rng, axes: Vec<Axis>, dimension: usize) -> Shape {
    let count: usize = axes.iter().map(|axis| axis.pieces() * axis.degree() + 1).product();
    let points = (0..count * dimension).map(|_| between(rng, -1.0, 1.0)).collect();
    let weights = rng.bool().then(|| (0..count).map(|_| between(rng, 0.3, 3.0)).collect());
    Shape::new(axes, points, weights).unwrap()
}

/// A dragged net of low order and moderate α.
pub fn tame_shape(rng: &mut Rng, axes: usize, dimension: usize) -> Shape {
    let mut axis = || {
        let (kind, order, alpha) = (KINDS[rng.usize(0..3)], rng.usize(1..=2), between(rng, 0.0, 2.5));
        any_axis(rng, kind, order, alpha)
    };
    let axes = (0..axes).map(|_| axis()).collect();
    any_net(rng, axes, dimension)
}

/// The same, with about half of its axes mixed.
pub fn tame_shape_of_any_kind(rng: &mut Rng, axes: usize, dimension: usize) -> Shape {
    let plain = tame_shape(rng, axes, 1);
    let axis = |own: &Axis| {
        let (order, alpha) = (rng.usize(1..=4), between(rng, 0.0, 2.5));
        if rng.bool() { any_axis(rng, Kind::Mixed, order, alpha) } else { own.clone() }
    };
    let axes = plain.axes().iter().map(axis).collect();
    any_net(rng, axes, dimension)
}

pub fn scaled(shape: &Shape, factor: f64) -> Shape {
    shape
        .with_points(shape.points().iter().map(|x| x * factor).collect(), shape.weights().map(<[f64]>::to_vec))
        .unwrap()
}

pub fn steps([start, end]: [f64; 2], count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |i| start + (end - start) * i as f64 / count as f64)
}

/// So many seeds from 0, or those that a variable names as `first:count`.
pub fn seeds(variable: &str, usual: u64) -> std::ops::Range<u64> {
    let given = std::env::var(variable).ok();
    let given = given.as_ref().and_then(|own| own.split_once(':'));
    let (first, count) = given.map_or((0, usual), |(first, count)| (first.parse().unwrap(), count.parse().unwrap()));
    first..first + count
}
