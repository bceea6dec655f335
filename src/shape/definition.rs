//! What a shape holds, and how one is made.

use super::axis::{self, Axis, point_count};
use super::cache::Cache;
use super::net::{Net, project};
use crate::collect::Collect;
use crate::decimal::Decimal;
use crate::error::{Result, error, require, require_finite, require_no_overflow};
use crate::limits::{MAX_AXES, require_net_size};
use crate::vector::{bounding_box, extent, in_space};
use std::sync::Arc;

/// A curve, a patch or a volume: a tensor product over any number of axes, with control points of
/// any dimension and optional positive weights.
///
/// Neighbouring pieces share their end points. Points are Cartesian and flat, the last axis
/// running fastest. A shape never changes; every edit returns a new one.
#[derive(Clone, Debug)]
pub struct Shape {
    /// Shared, which makes a shape cheap to clone, and its moves and drops small in the wasm.
    data: Arc<Data>,
    deviation: f64,
}

#[derive(Debug)]
struct Data {
    axes: Arc<[Axis]>,
    /// Homogeneous where there are weights.
    net: Net,
    dimension: usize,
    rational: Option<Rational>,
    cache: Cache,
}

/// Kept beside the homogeneous net, so that what a caller gave comes back to the bit.
#[derive(Debug, PartialEq)]
struct Rational {
    points: Vec<f64>,
    weights: Vec<f64>,
}

impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        (self.axes(), self.net(), &self.data.rational, self.deviation)
            == (other.axes(), other.net(), &other.data.rational, other.deviation)
    }
}

impl Shape {
    /// A free-form shape. The dimension follows from the number of coordinates, and an axis
    /// without a name is called t on a curve, else u, v, w, u4, u5 and so on.
    ///
    /// ```
    /// use harmonet::{Axis, Kind, Shape};
    ///
    /// let axis = Axis::new(Kind::Trigonometric, 1, 1.0, vec![0.0, std::f64::consts::FRAC_PI_2])?;
    /// let quarter = Shape::new(vec![axis], vec![1.0, 0.0, 1.0, 1.0, 0.0, 1.0], None)?;
    /// assert!((quarter.point_at(&[0.3])?[0] - 0.3f64.cos()).abs() < 1e-15);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` if the points or the weights do not fit the axes, a number is not finite, or a weight is not
    /// positive. `Limit` for too large a net.
    pub fn new(mut axes: Vec<Axis>, points: Vec<f64>, weights: Option<Vec<f64>>) -> Result<Self> {
        require!(!axes.is_empty(), Argument, "a shape needs at least one axis");
        require!(axes.len() <= MAX_AXES, Limit, "a shape has at most {MAX_AXES} axes");
        axis::name_all(&mut axes)?;
        Self::on_axes(axes, points, weights)
    }

    /// The axes are known to be few and named.
    pub(super) fn on_axes(axes: Vec<Axis>, points: Vec<f64>, weights: Option<Vec<f64>>) -> Result<Self> {
        Self::from_points(axes.into(), points, weights)
    }

    /// The same axes with another net.
    ///
    /// # Errors
    ///
    /// Those of [`Self::new`].
    pub fn with_points(&self, points: Vec<f64>, weights: Option<Vec<f64>>) -> Result<Shape> {
        Ok(Self::from_points(self.data.axes.clone(), points, weights)?.with_deviation(self.deviation))
    }

    fn from_points(axes: Arc<[Axis]>, points: Vec<f64>, weights: Option<Vec<f64>>) -> Result<Self> {
        let counts = axes.iter().map(Axis::count).collect_vec();
        let count = point_count(&axes);
        let dimension = points.len() / count;
        require_net_size(count, dimension)?;
        require!(
            dimension >= 1 && dimension * count == points.len(),
            Argument,
            "these axes need {count} control points, which {} coordinates do not make",
            points.len()
        );
        require_finite(&points, "a coordinate")?;
        let (net, rational) = match weights {
            None => (Net { counts, width: dimension, values: points }, None),
            Some(weights) => {
                require!(
                    weights.len() == count,
                    Argument,
                    "{count} control points need {count} weights, not {}",
                    weights.len()
                );
                let mut values = Vec::with_capacity(points.len() + count);
                for (index, (point, &weight)) in points.chunks_exact(dimension).zip(&weights).enumerate() {
                    require!(
                        weight > 0.0 && weight.is_normal(),
                        Argument,
                        "weight {index} must be positive and finite, not {:?}",
                        Decimal(weight)
                    );
                    values.extend(point.iter().map(|x| x * weight));
                    values.push(weight);
                }
                require_no_overflow(&values)?;
                (Net { counts, width: dimension + 1, values }, Some(Rational { points, weights }))
            }
        };
        Ok(Self { data: Arc::new(Data { axes, net, dimension, rational, cache: Cache::default() }), deviation: 0.0 })
    }

    /// From a net that an algorithm worked out, whose last coordinate is the weight if `rational`.
    pub(crate) fn from_net(axes: Vec<Axis>, net: Net, rational: bool) -> Result<Self> {
        require_no_overflow(&net.values)?;
        if !rational {
            return Self::on_axes(axes, net.values, None);
        }
        let weights = net.last_coordinate().values;
        let points = project(&net.values, net.width);
        require_no_overflow(&points)?;
        Self::on_axes(axes, points, Some(weights))
    }

    /// The same shape on other axes, keeping the deviation.
    pub(super) fn derive(&self, axes: Vec<Axis>, net: Net) -> Result<Self> {
        Ok(Self::from_net(axes, net, self.is_rational())?.with_deviation(self.deviation))
    }

    /// The same with one axis replaced.
    pub(super) fn derive_along(&self, index: usize, axis: Axis, net: Net) -> Result<Self> {
        self.derive(self.axes_with(index, axis), net)
    }

    pub(super) fn axes_with(&self, index: usize, axis: Axis) -> Vec<Axis> {
        let mut axes = self.axes().to_vec();
        axes[index] = axis;
        axes
    }

    pub(crate) fn with_deviation(mut self, deviation: f64) -> Self {
        self.deviation = deviation;
        self
    }

    /// One axis for a curve, two for a patch, three for a volume.
    pub fn axes(&self) -> &[Axis] {
        &self.data.axes
    }

    /// Coordinates per point.
    pub fn dimension(&self) -> usize {
        self.data.dimension
    }

    /// Control points per axis.
    pub fn counts(&self) -> &[usize] {
        &self.net().counts
    }

    /// The control points: Cartesian and flat, the last axis running fastest.
    pub fn points(&self) -> &[f64] {
        self.data.rational.as_ref().map_or(&self.net().values, |rational| &rational.points)
    }

    /// One positive weight per control point, if the shape is rational.
    pub fn weights(&self) -> Option<&[f64]> {
        self.data.rational.as_ref().map(|rational| rational.weights.as_slice())
    }

    /// 0 for a description that is exact, to 1e-11 of its size. Else a bound on the distance from the
    /// formula, at the same parameters.
    ///
    /// What is derived from an approximation keeps its figure, and so never passes for exact.
    pub fn deviation(&self) -> f64 {
        self.deviation
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.data.rational.is_some()
    }

    pub(crate) fn net(&self) -> &Net {
        &self.data.net
    }

    pub(super) fn cache(&self) -> &Cache {
        &self.data.cache
    }

    /// The diagonal of the control points' bounding box.
    pub(crate) fn size(&self) -> f64 {
        *self.cache().size.get_or_init(|| extent(self.points(), self.dimension()))
    }

    pub(crate) fn axis(&self, index: usize) -> Result<&Axis> {
        self.axes()
            .get(index)
            .ok_or_else(|| error!(Argument, "there is no axis {index}: this shape has {}", self.axes().len()))
    }

    /// Refuses a call that only suits certain numbers of axes.
    pub(crate) fn require_axes(&self, allowed: &[usize], needs: &str) -> Result<()> {
        let this = match self.axes().len() {
            1 => "a curve",
            2 => "a patch",
            3 => "a volume",
            _ => "a shape of more than three axes",
        };
        require!(allowed.contains(&self.axes().len()), Argument, "{needs}, and this is {this}");
        Ok(())
    }

    /// Refuses a call that has no meaning beyond three dimensions.
    pub(crate) fn require_in_space(&self, what: &str) -> Result<()> {
        require!(
            self.dimension() <= 3,
            Argument,
            "{what} needs at most 3 coordinates, not {}: project the shape with transform first",
            self.dimension()
        );
        Ok(())
    }

    pub(crate) fn is_level(&self) -> bool {
        let (least, most) = bounding_box(self.points(), self.dimension());
        in_space(&most)[2] - in_space(&least)[2] <= self.resolution()
    }

    /// Refuses a curve along which z changes.
    pub(crate) fn require_level(&self, what: &str) -> Result<()> {
        require!(
            self.is_level(),
            Argument,
            "{what} needs a curve in a plane of constant z: project this one with transform first"
        );
        Ok(())
    }

    /// The Cartesian form of values that came from this shape's net.
    pub(crate) fn cartesian(&self, values: Vec<f64>) -> Vec<f64> {
        if self.is_rational() { project(&values, self.net().width) } else { values }
    }
}
