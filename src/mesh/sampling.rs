//! Chooses the parameters of the vertices along each axis. One list per axis means no cracks.
//!
//! A triangle over steps `h` and `k` is off by about `(a·h² + 2b·hk + c·k²) / 8`, where `a` and `c`
//! are the second derivatives and `b` is the twist across the surface. That gives a first spacing.
//! For a stated tolerance the distance is then measured, and the spacing tightened until it holds.

use super::face::Face;
use super::spacing::Spacing;
use super::{Detail, deviation, require_vertices};
use crate::error::{Result, error, require, require_tolerance};
use crate::shape::{Seam, Shape};
use crate::vector::{cross, distance, dot, extent, lerp, max_abs, norm, subdivide};

/// The automatic tolerance, as a share of the shape's size, for a curve and for a surface.
const AUTOMATIC: [f64; 2] = [2e-4, 7e-4];
/// The share of the tolerance that the samples may show. The rest covers the peaks between them.
const MEASURED_SHARE: f64 = 0.93;
const AIMED_SHARE: f64 = 0.88;
const SCALING_ROUNDS: usize = 3;
const MAX_ROUNDS: usize = 16;

/// The largest second derivatives and twists between the places of each axis of a curve or a
/// patch, with parameters scaled to `[0, 1]`.
struct Bending {
    axes: Vec<usize>,
    bends: Vec<Vec<f64>>,
    twists: Vec<Vec<f64>>,
    size: f64,
}

pub(super) fn parameters(shape: &Shape, faces: &[Face], detail: &Detail) -> Result<Vec<Vec<f64>>> {
    let axes = shape.axes();
    let precision = if axes.len() == 1 { 64.0 * f64::EPSILON } else { f64::from(f32::EPSILON) };
    let stated = match detail.less_rounding(shape, precision)? {
        Detail::Segments(segments) => return equal_steps(shape, faces, &segments),
        Detail::Tolerance(tolerance) => Some(tolerance),
        Detail::Automatic => None,
    };
    let mut spacings: Vec<Spacing> = (0..axes.len()).map(|index| Spacing::new(shape, index)).collect();
    let parts: Vec<(&Shape, &[usize])> = if axes.len() == 1 {
        vec![(shape, &[0])]
    } else {
        faces.iter().map(|face| (&*face.patch, &face.axes[..])).collect()
    };
    let bendings: Vec<Bending> = parts.iter().map(|(part, axes)| Bending::of(part, axes, &spacings)).collect();
    let size = bendings.iter().map(|bending| bending.size).fold(0.0, f64::max);
    let automatic = (AUTOMATIC[usize::from(axes.len() > 1)] * size).max(shape.resolution()).max(f64::MIN_POSITIVE);
    for bending in &bendings {
        bending.raise_needs(&mut spacings, stated.map_or(automatic, |tolerance| AIMED_SHARE * tolerance));
    }
    if stated.is_none() {
        spacings.iter_mut().zip(axes).for_each(|(spacing, axis)| spacing.resolve_waves(axis));
    }
    for round in 0..MAX_ROUNDS {
        require_vertices(faces, &spacings.iter_mut().map(Spacing::settle).collect::<Vec<_>>())?;
        let mut parameters: Vec<Vec<f64>> = spacings.iter().map(Spacing::parameters).collect();
        share_across_quarter_turn(shape, &mut parameters);
        require_vertices(faces, &parameters.iter().map(|own| own.len() - 1).collect::<Vec<_>>())?;
        let Some(tolerance) = stated else { return Ok(parameters) };
        let mut excess: Vec<Vec<f64>> = parameters.iter().map(|axis| vec![0.0; axis.len() - 1]).collect();
        for (part, axes) in &parts {
            deviation::record_excess(part, axes, &parameters, MEASURED_SHARE * tolerance, &mut excess);
        }
        if excess.iter().flatten().all(|&excess| excess <= 1.0) {
            return Ok(parameters);
        }
        for ((spacing, parameters), excess) in spacings.iter_mut().zip(&parameters).zip(&excess) {
            if round < SCALING_ROUNDS {
                spacing.tighten(parameters, excess)
            } else {
                spacing.cut_failing(parameters, excess)
            }
        }
    }
    Err(error!(Limit, "this tolerance was not reached within the limit on work: allow a larger one"))
}

/// Where one side of a volume runs on into the next, both take the finer of their steps.
fn share_across_quarter_turn(shape: &Shape, parameters: &mut [Vec<f64>]) {
    let Some(turned) = (0..parameters.len()).find(|&index| shape.seam(index) == Seam::Turned { by_a_quarter: true })
    else {
        return;
    };
    let [one, other] = [1, 2].map(|step| (turned + step) % 3);
    let (fine, coarse) = if parameters[one].len() >= parameters[other].len() { (one, other) } else { (other, one) };
    let (source, [start, end]) = (&shape.axes()[fine], shape.axes()[coarse].range());
    parameters[coarse] =
        parameters[fine].iter().map(|at| lerp(start, end, (at - source.range()[0]) / source.length())).collect();
}

fn equal_steps(shape: &Shape, faces: &[Face], segments: &[usize]) -> Result<Vec<Vec<f64>>> {
    let segments = if let [all] = *segments { vec![all; shape.axes().len()] } else { segments.to_vec() };
    shape.require_one_per_axis(segments.len(), "number of segments")?;
    require!(!segments.contains(&0), Argument, "each axis needs at least one segment");
    require_vertices(faces, &segments)?;
    // An axis that no face of a volume runs along needs no parameters.
    let is_used = |index: usize| shape.axes().len() == 1 || faces.iter().any(|face| face.axes.contains(&index));
    Ok(shape
        .axes()
        .iter()
        .zip(segments)
        .enumerate()
        .map(|(index, (axis, count))| subdivide(&axis.range(), if is_used(index) { count } else { 1 }))
        .collect())
}

impl Detail {
    /// With the tolerance less what rounding the result to this precision takes of it.
    pub(crate) fn less_rounding(&self, shape: &Shape, precision: f64) -> Result<Self> {
        let &Self::Tolerance(tolerance) = self else { return Ok(self.clone()) };
        require_tolerance(tolerance)?;
        let rounding = precision * max_abs(shape.points());
        require!(
            tolerance > 1.2 * rounding,
            Limit,
            "this tolerance is finer than the result's precision this far from the origin"
        );
        Ok(Self::Tolerance(tolerance - rounding))
    }
}

impl Bending {
    fn of(part: &Shape, axes: &[usize], spacings: &[Spacing]) -> Self {
        let places: Vec<Vec<f64>> = axes.iter().map(|&axis| spacings[axis].places.clone()).collect();
        let grid = part.grid(&places);
        let mut bends: Vec<Vec<f64>> = places.iter().map(|places| vec![0.0; places.len() - 1]).collect();
        let mut twists = bends.clone();
        let columns = places.get(1).map_or(1, Vec::len);
        let lengths: Vec<f64> = part.axes().iter().map(crate::Axis::length).collect();
        for sample in 0..grid.len() {
            let normal = (axes.len() == 2).then(|| cross(grid.partial(0, sample), grid.partial(1, sample)));
            for (index, (i, stride)) in
                [(sample / columns, columns), (sample % columns, 1)].into_iter().enumerate().take(axes.len())
            {
                let Some(next) = places[index].get(i + 1) else { continue };
                let rate = lengths[index] / (next - places[index][i]);
                let bend =
                    distance(grid.partial(index, sample), grid.partial(index, sample + stride)) * lengths[index] * rate;
                bends[index][i] = bend.max(bends[index][i]);
                if let Some(normal) = &normal {
                    // The other derivative is across the normal here, so its change is what it has there.
                    let (other, area) = (grid.partial(1 - index, sample + stride), norm(normal));
                    let is_regular = area > 1e-8 * norm(other) * norm(grid.partial(index, sample));
                    let twist =
                        if is_regular { dot(other, normal).abs() / area * lengths[1 - index] * rate } else { 0.0 };
                    twists[index][i] = twist.max(twists[index][i]);
                }
            }
        }
        Self { axes: axes.to_vec(), bends, twists, size: extent(grid.points(), part.dimension()) }
    }

    fn raise_needs(&self, spacings: &mut [Spacing], tolerance: f64) {
        let twist = self.twists.iter().map(|twists| max_abs(twists)).fold(0.0, f64::max);
        let steepest = |index: usize| self.bends.get(index).map_or(0.0, |bends| max_abs(bends) + twist);
        for (index, &axis) in self.axes.iter().enumerate() {
            // 2hk ≤ λh² + k²/λ splits the twist, and is tight when λ is the ratio of the steps.
            let ratio = if twist > 0.0 { (steepest(index) / steepest(1 - index)).sqrt() } else { 0.0 };
            // An axis that is nearly straight leaves its half of the tolerance to the other.
            let left_to_other = (steepest(1 - index) + if twist > 0.0 { twist / ratio } else { 0.0 }) / 8.0;
            let share = tolerance - left_to_other.min(tolerance / 2.0);
            let Spacing { places, needs, .. } = &mut spacings[axis];
            let length = places[places.len() - 1] - places[0];
            for (i, need) in needs.iter_mut().enumerate() {
                let bend = self.bends[index][i] + ratio * self.twists[index][i];
                *need = need.max((places[i + 1] - places[i]) / length * (bend / (8.0 * share)).sqrt());
            }
        }
    }
}
