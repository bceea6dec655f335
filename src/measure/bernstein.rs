//! Plain Bernstein nets on `[0, 1]` per axis.

use crate::collect::Collect;
use crate::shape::Net;
use crate::vector::{add_scaled, bounds_of_every, lerp};
use wide::f64x2;

/// The work of [`halve`] on a net of so many points, with `count` along the axis.
pub(super) fn cost_of_halving(points: usize, count: usize) -> usize {
    100 + points * (count + 8)
}

/// Cuts a net at the middle of one axis, by de Casteljau's algorithm.
/// `values` becomes the second half, and `first` the first.
/// The axis has `count` layers, `stride` numbers apart.
pub(crate) fn halve(values: &mut [f64], first: &mut [f64], count: usize, stride: usize) {
    for (line, first) in values.chunks_exact_mut(count * stride).zip(first.chunks_exact_mut(count * stride)) {
        for (level, first) in first.chunks_exact_mut(stride).enumerate() {
            first.copy_from_slice(&line[..stride]);
            let end = (count - 1 - level) * stride;
            if stride.is_multiple_of(2) {
                // Two at a time by hand, since the wasm is optimized for size and would not do it.
                let (pairs, half) = (line.as_chunks_mut::<2>().0, f64x2::from([0.5; 2]));
                for k in 0..end / 2 {
                    pairs[k] = (half * (f64x2::from(pairs[k]) + f64x2::from(pairs[k + stride / 2]))).to_array();
                }
            } else {
                (0..end).for_each(|k| line[k] = 0.5 * (line[k] + line[k + stride]));
            }
        }
    }
}

/// The parameters that lie these shares of the way through two ranges.
#[inline(never)]
pub(super) fn place_in([u, v]: [[f64; 2]; 2], shares: [f64; 2]) -> [f64; 2] {
    [lerp(u[0], u[1], shares[0]), lerp(v[0], v[1], shares[1])]
}

/// The Bernstein polynomials at `t`, each with its first two derivatives, over zeros.
pub(super) fn fill_basis(basis: &mut [[f64; 3]], t: f64) {
    basis[0][0] = 1.0;
    for degree in 1..basis.len() {
        let mut before = [0.0; 3];
        for entry in &mut basis[..=degree] {
            let (own, degree) = (*entry, degree as f64);
            *entry = [t * before[0] + (1.0 - t) * own[0], degree * (before[0] - own[0]), degree * (before[1] - own[1])];
            before = own;
        }
    }
}

/// A point of a homogeneous curve or patch, and its derivatives.
pub(super) struct Tangents {
    width: usize,
    values: Vec<f64>,
}

impl Tangents {
    pub fn at(net: &Net, at: [f64; 2]) -> Self {
        let width = net.width;
        // The two bases ride behind the results, to spare allocations.
        let mut values = vec![0.0; 3 * width + 3 * (net.counts[0] + net.counts.get(1).unwrap_or(&1))];
        let (point, rest) = values.split_at_mut(width);
        let (along_u, rest) = rest.split_at_mut(width);
        let (along_v, rest) = rest.split_at_mut(width);
        let (rows, columns) = rest.as_chunks_mut().0.split_at_mut(net.counts[0]);
        fill_basis(rows, at[0]);
        fill_basis(columns, at[1]);
        let mut controls = net.points();
        for [u, u_slope, _] in rows {
            for ([v, v_slope, _], control) in columns.iter().zip(&mut controls) {
                for k in 0..width {
                    point[k] += *u * v * control[k];
                    along_u[k] += *u_slope * v * control[k];
                    along_v[k] += *u * v_slope * control[k];
                }
            }
        }
        let scale = 1.0 / point[width - 1];
        values.truncate(3 * width);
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

pub(super) fn point_on(net: &Net, at: [f64; 2]) -> Vec<f64> {
    let Tangents { width, mut values } = Tangents::at(net, at);
    values.truncate(width - 1);
    values
}

/// Binomials of a degree, over 2 to half that degree, which keeps products of them in range.
fn balanced_binomials(degree: usize) -> Vec<f64> {
    let mut value = std::f64::consts::FRAC_1_SQRT_2.powi(degree as i32);
    let mut values = vec![value; degree + 1];
    for (i, next) in values.iter_mut().skip(1).enumerate() {
        value = value * (degree - i) as f64 / (i + 1) as f64;
        *next = value;
    }
    values
}

/// The counts of a patch's net. A curve's has one column.
fn rows_and_columns(net: &Net) -> (usize, usize) {
    (net.counts[0], *net.counts.get(1).unwrap_or(&1))
}

/// Multiplies each point by its binomials, or divides it by them.
fn scale_by_binomials(net: &mut Net, inverse: bool) {
    let (rows, columns) = rows_and_columns(net);
    let (columns, mut numbers) = (balanced_binomials(columns - 1), net.values.iter_mut());
    for row in &balanced_binomials(rows - 1) {
        for column in &columns {
            let factor = row * column;
            for x in numbers.by_ref().take(net.width) {
                *x = if inverse { *x / factor } else { *x * factor };
            }
        }
    }
}

/// For a homogeneous curve or patch with points `(A, w)`, the net of twice the degree with points
/// `(Aw, w², |A|²)`. The squared distance from any point is a linear mix of these. The product is
/// that of Farouki and Rajan, *Algorithms for polynomials in Bernstein form*, 1988.
pub(super) fn squares(mut net: Net) -> Net {
    let (width, columns) = (net.width, rows_and_columns(&net).1);
    scale_by_binomials(&mut net, false);
    let mut square = Net::zeros(net.counts.iter().map(|count| 2 * count - 1).collect_vec(), width + 1);
    let places = (0..net.values.len() / width).map(|k| k / columns * (2 * columns - 1) + k % columns).collect_vec();
    for (a, place) in net.points().zip(&places) {
        for (b, other) in net.points().zip(&places) {
            let out = &mut square.values[(place + other) * (width + 1)..][..=width];
            add_scaled(out, b[width - 1], a);
            out[width] += crate::vector::dot(&a[..width - 1], b);
        }
    }
    scale_by_binomials(&mut square, true);
    square
}

/// The least and the greatest weight of a homogeneous net.
#[inline]
pub(super) fn weight_bounds(net: &Net) -> [f64; 2] {
    bounds_of_every(net.width, &net.values[net.width - 1..])
}
