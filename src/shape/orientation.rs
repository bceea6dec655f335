//! Which way is out.

use super::Shape;
use crate::error::{Result, require};
use crate::vector::{cross, difference, dot, lerp, scaled, subdivide};

impl Shape {
    /// Whether the parameters' own orientation faces inward: for a closed plane curve, a closed
    /// patch or a volume.
    pub(crate) fn is_inside_out(&self) -> bool {
        self.topology().balance.is_some_and(|balance| balance < 0.0)
    }

    /// Refuses a closed patch or a volume of which so much is inside out that it bounds no solid.
    pub(crate) fn require_an_inside(&self) -> Result<()> {
        // A patch's parts have both signs even on a torus, and a volume may have a slight fold.
        let least = if self.axes.len() == 2 { 1e-8 } else { 0.75 };
        require!(
            self.topology().balance.is_none_or(|balance| balance.abs() >= least),
            Argument,
            "much of this shape is inside out, as when it is covered twice: shorten a range, as v in [0, pi] does for a sphere"
        );
        Ok(())
    }

    /// From a few samples. A flat shape has none.
    pub(super) fn rough_balance(&self) -> Option<f64> {
        let (mut parameters, mut widths) = (Vec::new(), Vec::new());
        for axis in self.axes.iter() {
            let marks = subdivide(axis.breaks(), (axis.degree() + 1).max(8 / axis.pieces()));
            parameters.push(marks.windows(2).map(|pair| lerp(pair[0], pair[1], 0.5)).collect::<Vec<_>>());
            widths.push(marks.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>());
        }
        let (grid, unit) = (self.grid(&parameters), 1.0 / self.size());
        let counts: Vec<usize> = widths.iter().map(Vec::len).collect();
        let mut index = vec![0; counts.len()];
        let (mut sum, mut sizes) = (0.0, 0.0);
        for sample in 0..grid.len() {
            let edge = |axis: usize| scaled(grid.partial(axis, sample), unit * widths[axis][index[axis]]);
            let radius = scaled(&difference(grid.point(sample), grid.point(0)), unit);
            let part = match counts.len() {
                1 => cross(&radius, &edge(0))[2],
                2 => dot(&radius, &cross(&edge(0), &edge(1))),
                _ => dot(&edge(2), &cross(&edge(0), &edge(1))),
            };
            (sum, sizes) = (sum + part, sizes + part.abs());
            crate::vector::advance(&mut index, &counts);
        }
        (sizes > 0.0).then(|| sum / sizes)
    }
}
