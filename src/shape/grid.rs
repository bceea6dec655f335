use super::net::project;
use super::{Net, Places, Shape};
use crate::collect::Collect;
use crate::order::Order;
use crate::vector::add_scaled;
use std::ops::Range;

/// The last axis is sampled a point at a time and not a row, which is about this many times slower. So it goes earlier.
const SHORT_ROWS: f64 = 3.0;

/// Cartesian points and first partial derivatives over a grid of parameters.
pub(crate) struct Grid {
    dimension: usize,
    points: Vec<f64>,
    partials: Vec<Vec<f64>>,
}

impl Grid {
    pub fn len(&self) -> usize {
        self.points.len() / self.dimension
    }

    pub fn points(&self) -> &[f64] {
        &self.points
    }

    pub fn point(&self, index: usize) -> &[f64] {
        &self.points[index * self.dimension..][..self.dimension]
    }

    pub fn partial(&self, axis: usize, index: usize) -> &[f64] {
        &self.partials[axis][index * self.dimension..][..self.dimension]
    }
}

impl Shape {
    /// The Cartesian points over a grid of parameters in range.
    pub(crate) fn grid_points(&self, parameters: &[Vec<f64>]) -> Vec<f64> {
        self.cartesian(self.contract(parameters, 0..0).0.values)
    }

    /// Points and first partial derivatives over a grid of parameters in range.
    pub(crate) fn grid(&self, parameters: &[Vec<f64>]) -> Grid {
        self.grid_along(parameters, 0..self.axes().len())
    }

    /// The same with the derivatives along some axes only.
    pub(crate) fn grid_along(&self, parameters: &[Vec<f64>], axes: Range<usize>) -> Grid {
        let (dimension, (values, slopes)) = (self.dimension(), self.contract(parameters, axes));
        let partials = slopes.into_iter().map(|own| own.map_or(Vec::new(), |own| own.values));
        let mut partials = partials.collect_vec();
        if !self.is_rational() {
            return Grid { dimension, points: values.values, partials };
        }
        let points = project(&values.values, values.width);
        for partial in &mut partials {
            let slopes = std::mem::take(partial);
            partial.resize(slopes.len() / values.width * dimension, 0.0);
            let pairs = values.points().zip(slopes.chunks_exact(values.width)).zip(points.chunks_exact(dimension));
            for (out, ((value, slope), point)) in partial.chunks_exact_mut(dimension).zip(pairs) {
                add_scaled(out, 1.0 / value[dimension], slope);
                add_scaled(out, -slope[dimension] / value[dimension], point);
            }
        }
        Grid { dimension, points, partials }
    }

    /// The values, and for each of some axes the derivatives. It samples one axis at a time, first those that shrink the net most.
    fn contract(&self, parameters: &[Vec<f64>], derived: Range<usize>) -> (Net, Vec<Option<Net>>) {
        let mut indices = (0..self.axes().len()).collect_vec();
        let growth = |&index: &usize| {
            let favour = if index + 1 == self.axes().len() { SHORT_ROWS } else { 1.0 };
            parameters[index].len() as f64 / self.net().counts[index] as f64 / favour
        };
        indices.order_by(growth);
        let (mut values, mut slopes) = (None, indices.iter().map(|_| None::<Net>).collect_vec());
        for &index in &indices {
            let (places, before) =
                (Places::new(&self.axes()[index], &parameters[index]), values.as_ref().unwrap_or(self.net()));
            slopes.iter_mut().flatten().for_each(|own| *own = own.sampled_at(index, &places, false));
            slopes[index] = derived.contains(&index).then(|| before.sampled_at(index, &places, true));
            values = Some(before.sampled_at(index, &places, false));
        }
        (values.unwrap_or_else(|| self.net().clone()), slopes)
    }
}
