use super::{Net, Shape};
use crate::collect::Collect;
use crate::order::Order;
use crate::vector::add_scaled;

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
        self.cartesian(self.contract(parameters, None).values)
    }

    /// Points and first partial derivatives over a grid of parameters in range.
    pub(crate) fn grid(&self, parameters: &[Vec<f64>]) -> Grid {
        self.grid_along(parameters, 0..self.axes().len())
    }

    /// The same with the derivatives along some axes only.
    pub(crate) fn grid_along(&self, parameters: &[Vec<f64>], axes: std::ops::Range<usize>) -> Grid {
        let dimension = self.dimension();
        let values = self.contract(parameters, None);
        let points = self.cartesian(values.values.clone());
        let partial = |axis: usize| {
            if !axes.contains(&axis) {
                return Vec::new();
            }
            let slopes = self.contract(parameters, Some(axis));
            if !self.is_rational() {
                return slopes.values;
            }
            let mut partial = vec![0.0; points.len()];
            let pairs = values.points().zip(slopes.points()).zip(points.chunks_exact(dimension));
            for (out, ((value, slope), point)) in partial.chunks_exact_mut(dimension).zip(pairs) {
                add_scaled(out, 1.0 / value[dimension], slope);
                add_scaled(out, -slope[dimension] / value[dimension], point);
            }
            partial
        };
        let partials = (0..self.axes().len()).map(partial).collect_vec();
        Grid { dimension, points, partials }
    }

    /// Samples one axis at a time, first those that shrink the net most.
    fn contract(&self, parameters: &[Vec<f64>], derivative: Option<usize>) -> Net {
        let mut indices = (0..self.axes().len()).collect_vec();
        let growth = |&index: &usize| parameters[index].len() as f64 / self.net().counts[index] as f64;
        indices.order_by(growth);
        let sampled = |net: &Net, index: usize| {
            net.sampled(index, &self.axes()[index], &parameters[index], derivative == Some(index))
        };
        indices[1..].iter().fold(sampled(self.net(), indices[0]), |net, &index| sampled(&net, index))
    }
}
