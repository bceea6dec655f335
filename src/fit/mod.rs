//! Approximates any function by a smooth spline of few spans.
//!
//! Each axis is interpolated at its Greville points, on knots that even out the error. The result
//! is then measured on a denser grid, and that measurement is what gets reported.

mod interpolator;
mod knots;
mod placement;

pub(crate) use knots::{Knots, MAX_DEGREE};

use crate::error::{Result, require};
use crate::limits::{Budget, MAX_VALUES, product, require_net_size};
use crate::shape::Net;
use crate::vector::{advance, distance, lerp, max_abs};
use interpolator::Interpolator;
use placement::Placement;

/// What the approximation does along one axis of the shape.
pub(crate) enum Role {
    /// `marks` holds the start, the corners to keep and the end.
    Fitted { name: String, marks: Vec<f64> },
    /// The axis stays as it is, and the function returns this many control points along it.
    Kept { count: usize },
}

/// From one parameter per fitted axis to the points over the kept axes.
pub(crate) type Function<'a> = &'a dyn Fn(&[f64], &mut [f64]) -> Result<()>;

/// A function to approximate.
pub(crate) struct Target<'a> {
    pub roles: Vec<Role>,
    pub dimension: usize,
    /// Roughly the nanoseconds that one call takes, for the cap on work.
    pub cost: usize,
    pub function: Function<'a>,
}

pub(crate) struct Fit {
    /// One entry per role, `None` where the axis is kept.
    pub knots: Vec<Option<Knots>>,
    /// B-spline control points along the fitted axes.
    pub net: Net,
    /// The greatest distance found between spline and function.
    pub deviation: f64,
}

/// The target as seen along its fitted axes alone.
struct Sampler<'a> {
    target: &'a Target<'a>,
    width: usize,
    budget: Budget,
}

const ATTEMPTS: usize = 6;

pub(crate) fn approximate(target: &Target, degree: usize, tolerance: f64) -> Result<Fit> {
    let kept = target.roles.iter().map(|role| if let Role::Kept { count } = role { *count } else { 1 });
    let sampler = Sampler {
        target,
        width: product(kept.chain([target.dimension])),
        budget: Budget::new(3_000_000_000, "reaching this tolerance"),
    };
    let mut axes = Vec::new();
    for role in &target.roles {
        if let Role::Fitted { name, marks } = role {
            axes.push(Placement::new(name, marks, degree));
        }
    }
    let probes: Vec<Vec<f64>> = axes.iter().map(|axis| axis.probes(5)).collect();
    let magnitude = max_abs(&sampler.sample(&probes)?.values);
    require!(tolerance >= 1e-14 * magnitude, Limit, "this tolerance is finer than doubles resolve at the shape's size");
    for (index, axis) in axes.iter_mut().enumerate() {
        axis.periodic = sampler.closes_smoothly(&probes, index, axis.range(), tolerance)?;
    }
    let mut goal = 0.97 * tolerance / axes.len() as f64;
    for attempt in 0..ATTEMPTS {
        for index in 0..axes.len() {
            let most = if axes.len() == 2 { 24 } else { 6 } << attempt;
            let probes: Vec<Vec<f64>> = axes.iter().map(|axis| axis.probes(most)).collect();
            axes[index].adapt(&sampler, &probes, index, goal)?;
        }
        let interpolators: Vec<Interpolator> = axes.iter().map(Placement::interpolator).collect();
        let mut net = sampler.sample(&interpolators.iter().map(|axis| axis.nodes.clone()).collect::<Vec<_>>())?;
        for (index, interpolator) in interpolators.iter().enumerate() {
            net = interpolator.solve(&net, index);
        }
        let knots: Vec<Knots> = interpolators.into_iter().map(|interpolator| interpolator.knots).collect();
        let deviation = sampler.measure(&axes, &knots, &net)?;
        if deviation <= tolerance {
            // Never 0, which would claim exactness.
            return in_shape_order(target, knots, &net, deviation.max(f64::EPSILON * magnitude).max(f64::MIN_POSITIVE));
        }
        goal *= (0.9 * tolerance / deviation).max(0.5);
    }
    Err(crate::error::error!(Limit, "no smooth shape was found within this tolerance: allow a larger one"))
}

impl Sampler<'_> {
    /// The function over a grid of parameters.
    fn sample(&self, parameters: &[Vec<f64>]) -> Result<Net> {
        let counts: Vec<usize> = parameters.iter().map(Vec::len).collect();
        let count = product(counts.iter().copied());
        self.budget.spend(count.saturating_mul(self.target.cost + 10 * self.width + 50))?;
        require!(
            count.saturating_mul(self.width) <= MAX_VALUES,
            Limit,
            "this tolerance needs too many pieces: allow a larger one"
        );
        let mut net = Net::zeros(counts.clone(), self.width);
        let (mut index, mut at) = (vec![0; counts.len()], vec![0.0; counts.len()]);
        for out in net.values.chunks_exact_mut(self.width) {
            for ((at, &i), parameters) in at.iter_mut().zip(&index).zip(parameters) {
                *at = parameters[i];
            }
            (self.target.function)(&at, out)?;
            advance(&mut index, &counts);
        }
        Ok(net)
    }

    /// The greatest distance between corresponding points.
    fn gap(&self, a: &[f64], b: &[f64]) -> f64 {
        let dimension = self.target.dimension;
        a.chunks_exact(dimension).zip(b.chunks_exact(dimension)).map(|(a, b)| distance(a, b)).fold(0.0, f64::max)
    }

    /// Whether the two ends of an axis have the same points and, as differences tell, slopes.
    fn closes_smoothly(
        &self,
        probes: &[Vec<f64>],
        index: usize,
        [start, end]: [f64; 2],
        tolerance: f64,
    ) -> Result<bool> {
        const STEP: f64 = 1e-7;
        let layer = |fraction: f64| {
            let mut parameters = probes.to_vec();
            parameters[index] = vec![lerp(start, end, fraction)];
            self.sample(&parameters).map(|net| net.values)
        };
        let (first, after, before, last) = (layer(0.0)?, layer(STEP)?, layer(1.0 - STEP)?, layer(1.0)?);
        let size = self.gap(&first, &layer(0.382)?).max(self.gap(&first, &layer(0.55)?));
        let rounding = 1e-13 * max_abs(&first);
        let (leaving, arriving) =
            (crate::vector::difference(&after, &first), crate::vector::difference(&last, &before));
        Ok(self.gap(&first, &last) <= (1e-11 * size + rounding).min(tolerance / 100.0)
            && self.gap(&leaving, &arriving) <= 1e-3 * (max_abs(&leaving) + STEP * size) + rounding)
    }

    /// The deviation on a dense grid, a few layers at a time.
    fn measure(&self, axes: &[Placement], knots: &[Knots], net: &Net) -> Result<f64> {
        let (per_span, per_axis) = [(24, 4096), (6, 128), (2, 16)][axes.len().min(3) - 1];
        let mut parameters: Vec<Vec<f64>> = axes.iter().map(|axis| axis.test_points(per_span, per_axis).0).collect();
        let layer = product(parameters[1..].iter().map(Vec::len).chain([self.width]));
        let mut deviation: f64 = 0.0;
        for chunk in std::mem::take(&mut parameters[0]).chunks((1_000_000 / layer).max(1)) {
            parameters[0] = chunk.to_vec();
            let truth = self.sample(&parameters)?;
            let mut values = knots[0].values_at(chunk).apply(net, 0);
            for index in 1..knots.len() {
                values = knots[index].values_at(&parameters[index]).apply(&values, index);
            }
            deviation = deviation.max(self.gap(&truth.values, &values.values));
        }
        Ok(deviation)
    }
}

/// Puts the kept axes, which ride inside each point of the fitted net, back in their places.
fn in_shape_order(target: &Target, knots: Vec<Knots>, fitted: &Net, deviation: f64) -> Result<Fit> {
    let mut remaining = knots.into_iter();
    let (mut knots, mut counts) = (Vec::new(), Vec::new());
    for role in &target.roles {
        let (own, count) = match role {
            Role::Kept { count } => (None, *count),
            Role::Fitted { .. } => remaining.next().map_or((None, 0), |knots| (Some(knots.clone()), knots.count())),
        };
        knots.push(own);
        counts.push(count);
    }
    require_net_size(product(counts.iter().copied()), target.dimension)?;
    let mut net = Net::zeros(counts.clone(), target.dimension);
    let mut index = vec![0; counts.len()];
    for point in net.values.chunks_exact_mut(target.dimension) {
        let mut flat = [0, 0];
        for ((&i, &count), knots) in index.iter().zip(&counts).zip(&knots) {
            let part = &mut flat[usize::from(knots.is_none())];
            *part = *part * count + i;
        }
        point
            .copy_from_slice(&fitted.values[flat[0] * fitted.width + flat[1] * target.dimension..][..target.dimension]);
        advance(&mut index, &counts);
    }
    crate::error::require_no_overflow(&net.values)?;
    Ok(Fit { knots, net, deviation })
}
