//! A shape as one clamped B-spline: exact, or of a limited degree within a tolerance.

use super::CadOptions;
use crate::collect::Collect;
use crate::error::{Result, error, require, require_no_overflow};
use crate::fit::{self, Goal, Knots, MAX_DEGREE, ShapeSource};
use crate::limits::Budget;
use crate::shape::{Axis, Net, Shape, project};
use crate::vector::{SHORTEST, copy_of, extent, lerp, longest_side, max_abs, subdivide};

/// Roughly the nanoseconds that a fit may take.
const WORK: u64 = 3_000_000_000;
/// The default for a mixed axis, against the shape's longest side and, far from the origin, its coordinates.
const MIXED_TOLERANCE: f64 = 1e-9;
const MIXED_ROUNDING: f64 = 1e-13;
/// Weights that agree to this share are equal but for rounding.
const SAME_WEIGHT: f64 = 1e-13;
/// Leaving out knots may move a point by this share of the size, a hundredth of what an exact net
/// may be off its formula,
const REMOVAL_ROUNDING: f64 = 1e-13;
/// and by this share of the largest coordinate, which is what the net's own arithmetic leaves.
const COORDINATE_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// A rational B-spline curve, surface or volume.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nurbs {
    /// One per axis.
    pub degrees: Vec<usize>,
    /// One clamped vector per axis, over the shape's own range.
    pub knots: Vec<Vec<f64>>,
    /// Control points per axis.
    pub counts: Vec<usize>,
    /// Coordinates per point.
    pub dimension: usize,
    /// Cartesian and flat, the last axis running fastest.
    pub points: Vec<f64>,
    /// One per point, all positive.
    pub weights: Vec<f64>,
    /// 0 if exact. Else a bound on the distance from the shape, plus the shape's own deviation.
    pub deviation: f64,
}

impl Nurbs {
    pub(super) fn is_rational(&self) -> bool {
        self.weights.iter().any(|&weight| weight != 1.0)
    }

    pub(super) fn knots_along(&self, axis: usize) -> Knots {
        Knots { degree: self.degrees[axis], values: copy_of(&self.knots[axis]) }
    }

    /// Leaves out the knots that change nothing but the rounding.
    fn compact(&mut self) -> Result<()> {
        let (dimension, size) = (self.dimension, extent(&self.points, self.dimension));
        if !size.is_normal() {
            return Ok(());
        }
        // About the first point, a coordinate that is constant stays so to the bit.
        let (origin, last) = (&self.points[..dimension], &self.points[self.points.len() - dimension..]);
        let mut net = Net::zeros(self.counts.clone(), dimension + 1);
        for (i, own) in net.values.chunks_exact_mut(dimension + 1).enumerate() {
            own.fill(self.weights[i]);
            (0..dimension).for_each(|k| own[k] *= (self.points[i * dimension + k] - origin[k]) / size);
        }
        let tolerance = REMOVAL_ROUNDING + COORDINATE_ROUNDING * max_abs(&self.points) / size;
        let budget = Budget::new(WORK, "leaving out knots");
        for axis in 0..self.degrees.len() {
            let mut knots = self.knots_along(axis);
            fit::remove_knots(&mut knots, &mut net, axis, tolerance, &budget)?;
            self.knots[axis] = knots.values;
        }
        if net.counts == self.counts {
            return Ok(());
        }
        let mut points = project(&net.values, net.width);
        points.iter_mut().enumerate().for_each(|(k, x)| *x = origin[k % dimension] + *x * size);
        // A loop's ends stay one point.
        let end = points.len() - dimension;
        points[..dimension].copy_from_slice(origin);
        points[end..].copy_from_slice(last);
        self.weights = if self.is_rational() { net.last_coordinate().values } else { vec![1.0; net.points().len()] };
        (self.counts, self.points) = (net.counts, points);
        require_no_overflow(&self.points)
    }

    /// Multiplying a Bézier piece's weights by a geometric sequence only changes its speed. This picks
    /// the sequences that bring the geometric mean of the weights at every break to 1.
    fn even_out(&mut self) -> Result<()> {
        let mut stride = self.weights.len();
        for axis in 0..self.degrees.len() {
            let (count, degree) = (self.counts[axis], self.degrees[axis]);
            stride /= count;
            if !self.knots_along(axis).are_of_pieces() {
                continue;
            }
            let mut logs = vec![0.0; count / degree + 1];
            for (k, weight) in self.weights.iter().enumerate() {
                if (k / stride % count).is_multiple_of(degree) {
                    logs[k / stride % count / degree] += weight.ln() / (self.weights.len() / count) as f64;
                }
            }
            let factor = |layer: usize| {
                let share = (layer % degree) as f64 / degree as f64;
                (-lerp(logs[layer / degree], logs[layer.div_ceil(degree)], share)).exp()
            };
            let factors = (0..count).map(factor).collect_vec();
            self.weights.iter_mut().enumerate().for_each(|(k, weight)| *weight *= factors[k / stride % count]);
        }
        require!(
            self.weights.iter().all(|weight| weight.is_normal()),
            Limit,
            "the weights overflow: split the shape into shorter pieces"
        );
        Ok(())
    }
}

impl Shape {
    /// The shape as a NURBS. If exact, it reaches the same points at the breaks but at another speed
    /// between, and unless it is to be [compact](CadOptions::compact) it has the same control points
    /// and inner knots of full multiplicity.
    ///
    /// A mixed axis has no exact NURBS. It is fitted, by default within 1e-9 of the shape's size.
    ///
    /// ```
    /// let gear = harmonet::describe("r = 10 + cos 20θ")?;
    /// let cubic = gear.to_nurbs(&harmonet::CadOptions::default().max_degree(3).tolerance(0.001))?;
    /// assert!(cubic.degrees == [3] && cubic.deviation <= 0.001);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Limit` if the degree is above [`CadOptions::max_degree`](CadOptions#structfield.max_degree) and no tolerance is
    /// given, or the tolerance cannot be met. `Argument` for a malformed option.
    pub fn to_nurbs(&self, options: &CadOptions) -> Result<Nurbs> {
        options.validate()?;
        self.nurbs(options.max_degree.unwrap_or(usize::MAX), options, options.compact)
    }

    /// The compact form, which files hold.
    pub(super) fn nurbs_up_to(&self, max_degree: usize, options: &CadOptions) -> Result<Nurbs> {
        self.nurbs(max_degree, options, true)
    }

    fn nurbs(&self, max_degree: usize, options: &CadOptions, is_compact: bool) -> Result<Nurbs> {
        let mut nurbs = self.plain_nurbs(max_degree, options)?;
        if is_compact {
            nurbs.compact()?;
        }
        // The two sides of a turned seam must keep one speed, to be one edge.
        let keeps_speed = is_compact && (0..self.axes().len()).any(|index| self.seam(index).is_turned());
        if self.is_rational() && !keeps_speed {
            nurbs.even_out()?;
        }
        Ok(nurbs)
    }

    fn plain_nurbs(&self, max_degree: usize, options: &CadOptions) -> Result<Nurbs> {
        let needs_a_fit = |axis: &Axis| axis.degree() > max_degree || axis.lacks_a_nurbs();
        let mut fitted = self.axes().iter().map(needs_a_fit).collect_vec();
        let Some(first) = self.axes().iter().find(|axis| needs_a_fit(axis)) else { return self.exact_nurbs() };
        let (name, degree) = (first.name(), first.degree());
        let tolerance = options.tolerance_left(self).or_else(|| self.tolerance_of_a_mixed_shape()).ok_or_else(|| {
            error!(Limit, "the degree along {name} is {degree}, above the limit of {max_degree}: give the option tolerance to approximate it, or raise maxDegree if the reader allows")
        })?;
        // Weights that change along an approximated axis would tie the others to it.
        if fitted.iter().enumerate().any(|(index, &is_fitted)| is_fitted && self.weights_vary_along(index)) {
            fitted.fill(true);
        }
        self.fitted_nurbs(&fitted, max_degree.min(MAX_DEGREE), tolerance)
    }

    fn tolerance_of_a_mixed_shape(&self) -> Option<f64> {
        self.axes().iter().any(Axis::lacks_a_nurbs).then(|| {
            // The net may be much larger than the shape.
            let places = self.axes().iter().map(|axis| subdivide(axis.breaks(), axis.degree())).collect_vec();
            let (size, reach) = (longest_side(&self.grid_points(&places), self.dimension()), max_abs(self.points()));
            (MIXED_TOLERANCE * size).max(MIXED_ROUNDING * reach).max(SHORTEST)
        })
    }

    fn exact_nurbs(&self) -> Result<Nurbs> {
        Ok(Nurbs {
            degrees: self.axes().iter().map(Axis::degree).collect_vec(),
            knots: self.axes().iter().map(|axis| Knots::of_pieces(axis.degree(), axis.breaks()).values).collect_vec(),
            counts: self.counts().to_vec(),
            dimension: self.dimension(),
            points: self.points().to_vec(),
            weights: self.bezier_weights()?,
            deviation: self.deviation(),
        })
    }

    fn weights_vary_along(&self, index: usize) -> bool {
        let Some(weights) = self.weights() else { return false };
        let stride = self.net().stride(index) / self.net().width;
        weights
            .chunks_exact(stride * self.counts()[index])
            .any(|line| line.iter().zip(&line[stride..]).any(|(a, b)| (a / b - 1.0).abs() > SAME_WEIGHT))
    }

    /// A smooth polynomial spline along the fitted axes, and exact along the others.
    pub(super) fn fitted_nurbs(&self, fitted: &[bool], degree: usize, tolerance: f64) -> Result<Nurbs> {
        let goal = Goal { degree, tolerance, aim: tolerance, enough: tolerance, for_a_shape: false };
        let fit =
            fit::approximate(&ShapeSource::new(self, fitted), goal, &Budget::new(WORK, "reaching this tolerance"))?;

        let mut weights = Net { counts: Vec::new(), width: 1, values: vec![1.0] };
        if fitted.contains(&false) {
            let mut section = self.clone();
            for index in (0..fitted.len()).rev().filter(|&index| fitted[index]) {
                section = section.slice(index, self.axes()[index].range()[0])?;
            }
            (weights.counts, weights.values) = (section.counts().to_vec(), section.bezier_weights()?);
        }
        let (mut degrees, mut knots) = (Vec::new(), Vec::new());
        for (own, axis) in fit.knots.into_iter().zip(self.axes()) {
            let own = own.unwrap_or_else(|| Knots::of_pieces(axis.degree(), axis.breaks()));
            degrees.push(own.degree);
            knots.push(own.values);
        }
        Ok(Nurbs {
            degrees,
            knots,
            weights: weights.repeated_along(fitted, &fit.net.counts).values,
            counts: fit.net.counts,
            dimension: self.dimension(),
            points: fit.net.values,
            deviation: fit.deviation + self.deviation(),
        })
    }
}
