//! Plain Bernstein nets on `[0, 1]` per axis.

use crate::shape::Net;
use crate::vector::add_scaled;

/// Cuts a net at the middle of one axis. `values` becomes the second half, and `first` the first.
/// The axis has `count` layers, `stride` numbers apart.
pub(super) fn halve(values: &mut [f64], first: &mut [f64], count: usize, stride: usize) {
    for (line, first) in values.chunks_exact_mut(count * stride).zip(first.chunks_exact_mut(count * stride)) {
        for (level, first) in first.chunks_exact_mut(stride).enumerate() {
            first.copy_from_slice(&line[..stride]);
            for k in 0..(count - 1 - level) * stride {
                line[k] = 0.5 * (line[k] + line[k + stride]);
            }
        }
    }
}

/// The Bernstein polynomials at `t`, each with its derivative.
fn basis(count: usize, t: f64) -> Vec<(f64, f64)> {
    let mut values = vec![(0.0, 0.0); count];
    values[0].0 = 1.0;
    for degree in 1..count {
        for i in (0..=degree).rev() {
            let (before, own) = (if i > 0 { values[i - 1].0 } else { 0.0 }, values[i].0);
            values[i] = (t * before + (1.0 - t) * own, degree as f64 * (before - own));
        }
    }
    values
}

/// A point of a homogeneous curve or patch, and its derivatives.
pub(super) struct Tangents {
    width: usize,
    values: Vec<f64>,
}

impl Tangents {
    pub fn at(net: &Net, at: [f64; 2]) -> Self {
        let width = net.width;
        let mut values = vec![0.0; 3 * width];
        let (point, slopes) = values.split_at_mut(width);
        let (along_u, along_v) = slopes.split_at_mut(width);
        let (rows, columns) = (basis(net.counts[0], at[0]), basis(net.counts.get(1).copied().unwrap_or(1), at[1]));
        for (line, (u, u_slope)) in net.values.chunks_exact(columns.len() * width).zip(rows) {
            for (control, (v, v_slope)) in line.chunks_exact(width).zip(&columns) {
                add_scaled(point, u * v, control);
                add_scaled(along_u, u_slope * v, control);
                add_scaled(along_v, u * v_slope, control);
            }
        }
        let scale = 1.0 / point[width - 1];
        values.iter_mut().for_each(|value| *value *= scale);
        let (point, slopes) = values.split_at_mut(width);
        slopes.chunks_exact_mut(width).for_each(|slope| add_scaled(slope, -slope[width - 1], point));
        Self { width, values }
    }

    pub fn point(&self) -> &[f64] {
        &self.values[..self.width - 1]
    }

    pub fn slope(&self, axis: usize) -> &[f64] {
        &self.values[(axis + 1) * self.width..][..self.width - 1]
    }
}

/// Binomials of a degree, over 2 to half that degree, which keeps products of them in range.
fn balanced_binomials(degree: usize) -> Vec<f64> {
    let mut values = Vec::with_capacity(degree + 1);
    values.push(std::f64::consts::FRAC_1_SQRT_2.powi(degree as i32));
    (0..degree).for_each(|i| values.push(values[i] * (degree - i) as f64 / (i + 1) as f64));
    values
}

/// The squared distance of a homogeneous curve or patch from the origin: a net of twice the
/// degree whose points are a numerator and a denominator.
pub(super) fn squared_norm(mut net: Net) -> Net {
    let (width, degrees) = (net.width, [net.counts[0] - 1, net.counts.get(1).map_or(0, |count| count - 1)]);
    let scale = |net: &mut Net, degrees: [usize; 2], inverse: bool| {
        let [rows, columns] = degrees.map(balanced_binomials);
        for (k, point) in net.values.chunks_exact_mut(net.width).enumerate() {
            let factor = rows[k / columns.len()] * columns[k % columns.len()];
            point.iter_mut().for_each(|x| *x = if inverse { *x / factor } else { *x * factor });
        }
    };
    scale(&mut net, degrees, false);
    let mut square = Net::zeros(net.counts.iter().map(|count| 2 * count - 1).collect(), 2);
    let places: Vec<usize> = (0..net.values.len() / width)
        .map(|k| k / (degrees[1] + 1) * (2 * degrees[1] + 1) + k % (degrees[1] + 1))
        .collect();
    for (k, (a, place)) in net.points().zip(&places).enumerate() {
        for (l, (b, other)) in net.points().zip(&places).take(k + 1).enumerate() {
            let times = if k == l { 1.0 } else { 2.0 };
            square.values[2 * (place + other)] += times * crate::vector::dot(&a[..width - 1], b);
            square.values[2 * (place + other) + 1] += times * a[width - 1] * b[width - 1];
        }
    }
    scale(&mut square, degrees.map(|degree| 2 * degree), true);
    square
}
