//! Places knots, measures the result, and tries again with what the measurement showed.

use super::deviation::{Measurement, measure};
use super::interpolator::Interpolator;
use super::knots::Knots;
use super::placement::Placement;
use super::source::{Role, Sampler, Source};
use super::spline::Fit;
use crate::collect::Collect;
use crate::error::{Result, error, require};
use crate::limits::{Budget, product, require_net_size};
use crate::shape::Net;
use crate::vector::{GOLDEN, copy_of, difference, lerp, max_abs};

const ATTEMPTS: usize = 12;
/// The spline's own arithmetic takes about this share of the largest coordinate.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A tolerance must be this share of the largest coordinate, to leave room above that rounding.
const FINEST_TOLERANCE: f64 = 1e-14;
/// Knots are placed by fewer samples than the result is measured by, so they aim a little lower.
const HEADROOM: f64 = 0.97;
/// The same on a crease, whose error the samples on the lines catch only in part.
const ON_A_CREASE: f64 = 0.7;
/// Lines across the other axes on which an axis is first fitted, for a patch and for more axes.
const FIRST_PROBES: [usize; 2] = [24, 6];
/// Samples to measure by, in each span and at least along each axis, for one, two and more axes.
/// A charted source needs only those of one axis more.
const MEASURED: [(usize, usize); 3] = [(24, 4096), (6, 128), (3, 16)];
/// A smooth patch of more spans than this has so many like peaks that it needs only the samples for more axes.
const MANY_SPANS: usize = 1500;
/// Rounds in which all axes are refined together before the result is measured again.
const JOINT_ROUNDS: usize = 60;

/// A miss by more than this factor is a feature that was not seen, and says nothing of the aim.
const UNSEEN: f64 = 2.0;
/// Such features get probe lines of their own this often, before every line is looked at.
const PROBING_ATTEMPTS: usize = 2;
/// Each attempt lowers the aim by this much beyond what the miss calls for.
const A_LITTLE_LOWER: f64 = 0.93;

#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub degree: usize,
    /// The deviation never passes this.
    pub tolerance: f64,
    /// What the first attempt aims at.
    pub aim: f64,
    /// What is settled for once that has failed, since the source is then a hard one.
    pub enough: f64,
    /// The result is to be a shape, in which each span takes as many points as its degree.
    pub for_a_shape: bool,
}

pub(crate) fn approximate(source: &dyn Source, goal: Goal, budget: &Budget) -> Result<Fit> {
    let mut sampler = Sampler::new(source, budget);
    let courses =
        source.roles().iter().filter_map(|role| if let Role::Fitted(course) = role { Some(course) } else { None });
    let mut axes =
        courses.enumerate().map(|(index, course)| Placement::new(source, index, course, goal.degree)).collect_vec();
    first_look(&mut axes, &mut sampler, goal.aim)?;
    // The errors along the axes add up, but for those at a crease, which are one error.
    let is_creased = source.is_creased() && axes.len() > 1;
    let enough = goal.enough.min(goal.tolerance - source.uncertainty());
    let mut per_axis = if is_creased { ON_A_CREASE * enough } else { HEADROOM * goal.aim / axes.len() as f64 };
    let mut was_unseen = false;
    for attempt in 0..ATTEMPTS {
        let found_few_features = attempt <= PROBING_ATTEMPTS && was_unseen && axes.iter().all(Placement::watches_few);
        if axes.len() == 1 || (!is_creased && (attempt == 0 || found_few_features)) {
            adapt_on_probes(&mut axes, &sampler, per_axis)?;
        } else {
            refine_together(&mut axes, &sampler, per_axis)?;
        }
        if goal.for_a_shape {
            let points = product(axes.iter().map(|axis| axis.spans() * goal.degree + 1));
            require_net_size(points.saturating_mul(sampler.width / sampler.dimension), sampler.dimension)?;
        }
        let (knots, net) = interpolate(&axes, &sampler)?;
        let is_large = axes.len() == 2 && !is_creased && product(axes.iter().map(Placement::spans)) > MANY_SPANS;
        let density = if is_large { 2 } else { (axes.len() + usize::from(source.is_charted())).min(3) - 1 };
        let (per_span, per_axis_at_least) = MEASURED[density];
        let parameters = axes
            .iter()
            .map(|axis| axis.measuring_points((per_span, sampler.affordable(per_axis_at_least))))
            .collect_vec();
        let Measurement { seen, bound, mut lines } = measure(&sampler, &knots, &net, &parameters, enough)?;
        // Never 0, which would claim exactness.
        let deviation = (bound + source.uncertainty() + ROUNDING * max_abs(&net.values)).max(f64::MIN_POSITIVE);
        if seen <= enough && deviation <= goal.tolerance {
            return Fit::new(source.roles(), source.dimension(), &knots, &net, deviation);
        }
        let excess = (seen / enough).max(bound / (goal.tolerance - (deviation - bound)).max(0.0));
        axes.iter_mut().zip(&mut lines).for_each(|(axis, lines)| axis.watch(lines, enough.min(seen / excess)));
        was_unseen = excess > UNSEEN;
        per_axis *= if was_unseen { A_LITTLE_LOWER } else { A_LITTLE_LOWER / excess };
    }
    Err(error!(Limit, "no smooth shape was found within this tolerance: allow a larger one"))
}

/// Finds what a sample costs and which axes are periodic, and refuses an aim that doubles cannot hold.
fn first_look(axes: &mut [Placement], sampler: &mut Sampler, aim: f64) -> Result<()> {
    let probes = axes.iter().map(|axis| axis.probes(5)).collect_vec();
    let before = sampler.budget.left();
    let first = sampler.sample(&probes)?;
    sampler.cost = (before - sampler.budget.left()) as usize / first.points().len();
    let magnitude = max_abs(&first.values);
    require!(
        aim >= FINEST_TOLERANCE * magnitude,
        Limit,
        "this tolerance is finer than doubles resolve at the shape's size"
    );
    for (index, axis) in axes.iter_mut().enumerate() {
        // A charted source with joints has one at its seam too, where only its bending may jump.
        let is_jointed = sampler.source.is_charted() && axis.has_corners();
        axis.periodic = !is_jointed && closes_smoothly(sampler, &probes, index, axis.range(), aim)?;
    }
    Ok(())
}

/// Each axis by itself, on a few lines across the others. That is enough for a smooth source.
fn adapt_on_probes(axes: &mut [Placement], sampler: &Sampler, goal: f64) -> Result<()> {
    for index in 0..axes.len() {
        let probes = axes.iter().map(|axis| axis.lines(FIRST_PROBES[usize::from(axes.len() > 2)])).collect_vec();
        axes[index].adapt(sampler, &probes, index, goal)?;
    }
    Ok(())
}

/// All axes in turn, each on every line that the others interpolate, until none has a span that fails.
fn refine_together(axes: &mut [Placement], sampler: &Sampler, goal: f64) -> Result<()> {
    let mut passed = 0;
    for turn in 0..JOINT_ROUNDS * axes.len() {
        let index = turn % axes.len();
        let lines = axes.iter().map(|axis| axis.lines(axis.spans())).collect_vec();
        passed = if axes[index].refine(sampler, &lines, index, goal)? { 0 } else { passed + 1 };
        if passed == axes.len() {
            break;
        }
        require_net_size(product(axes.iter().map(Placement::spans)), sampler.width)?;
    }
    Ok(())
}

fn interpolate(axes: &[Placement], sampler: &Sampler) -> Result<(Vec<Knots>, Net)> {
    let knots = axes.iter().map(Placement::knots).collect_vec();
    let interpolators =
        axes.iter().zip(&knots).map(|(axis, knots)| Interpolator::new(knots, axis.periodic)).collect_vec();
    let mut net = sampler.sample(&interpolators.iter().map(|axis| copy_of(&axis.nodes)).collect_vec())?;
    for (index, interpolator) in interpolators.iter().enumerate() {
        net = interpolator.solve(&net, index);
    }
    drop(interpolators);
    crate::error::require_no_overflow(&net.values)?;
    Ok((knots, net))
}

/// Whether the two ends of an axis have the same points and, as differences tell, slopes.
fn closes_smoothly(
    sampler: &Sampler,
    probes: &[Vec<f64>],
    index: usize,
    [start, end]: [f64; 2],
    tolerance: f64,
) -> Result<bool> {
    /// About the root of the rounding, which suits a difference.
    const STEP: f64 = 1e-7;
    /// Ends meet within this share of the size, or this share of their coordinates.
    const SAME_POINT: [f64; 2] = [1e-11, 1e-13];
    /// Slopes that differ by less than this share leave no corner that a fit would notice.
    const SAME_SLOPE: f64 = 1e-3;
    let (mut parameters, mut layers) = (probes.to_vec(), <[Vec<f64>; 6]>::default());
    for (layer, &fraction) in layers.iter_mut().zip(&[0.0, STEP, 1.0 - STEP, 1.0, GOLDEN, GOLDEN.cbrt()]) {
        parameters[index] = copy_of(&[lerp(start, end, fraction)]);
        *layer = sampler.sample(&parameters)?.values;
    }
    let [first, after, before, last, inside, further] = &layers;
    let size = sampler.gap(first, inside).max(sampler.gap(first, further));
    let rounding = SAME_POINT[1] * max_abs(first);
    let (leaving, arriving) = (difference(after, first), difference(last, before));
    Ok(sampler.gap(first, last) <= (SAME_POINT[0] * size + rounding).min(tolerance / 100.0)
        && sampler.gap(&leaving, &arriving) <= SAME_SLOPE * (max_abs(&leaving) + STEP * size) + rounding)
}
