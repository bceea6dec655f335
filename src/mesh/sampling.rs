//! Chooses the parameters of the vertices along each axis. One list per axis means no cracks.
//!
//! The bending gives a first spacing. For a stated tolerance the distance is then measured, and the
//! spacing tightened until it holds. The default instead looks after what is thin.

use super::bending::Bending;
use super::deviation::{self, Probes};
use super::enclosure::{self, Facets};
use super::face::{Face, is_used};
use super::spacing::{Spacing, share_across_quarter_turn};
use super::{Detail, features, work};
use crate::collect::{Collect, Push};
use crate::error::{Result, error, require};
use crate::limits::{Budget, MAX_VERTICES, product};
use crate::shape::{Axis, Shape};
use crate::vector::{copy_of, lengths_of, max_abs, smaller, subdivide};

/// The automatic tolerance of a curve, as a share of its size: under half a pixel on a full screen.
const AUTOMATIC_CURVE: f64 = 2e-4;
/// The same for a surface, whose exact normals hide its facets.
const AUTOMATIC_SURFACE: f64 = 7e-4;
/// In automatic tolerances. A smooth stretch stays below this, and a rounded corner that is cut off does not.
const SHARP_TURN: f64 = 2.0;
/// What evaluating leaves in a polyline's point, as a share of the largest coordinate.
const POINT_ROUNDING: f64 = 64.0 * f64::EPSILON;
/// The share of the tolerance that the samples may show. The rest covers the peaks between them.
const MEASURED_SHARE: f64 = 0.93;
/// The first spacing aims a little lower, so that it mostly passes at once.
const AIMED_SHARE: f64 = 0.88;
/// Rounds that spread the vertices anew. That keeps them few, but need not settle, as cutting does.
const SCALING_ROUNDS: usize = 3;
/// A cut quarters the distance, so these reach from the shape's size to single precision.
const MAX_ROUNDS: usize = 16;

/// A curve, or a face of a surface, with which of the shape's axes it has.
type Part<'a> = (&'a Shape, &'a [usize]);

/// No tolerance, stated or automatic, is taken for larger than `coarsest`.
pub(super) fn parameters(
    shape: &Shape,
    faces: &[Face],
    detail: &Detail,
    coarsest: f64,
    budget: &Budget,
) -> Result<Vec<Vec<f64>>> {
    let precision = if faces.is_empty() { POINT_ROUNDING } else { f64::from(f32::EPSILON) };
    let mut parts = faces.iter().map(|face| (&*face.patch, &face.axes[..])).collect_vec();
    if faces.is_empty() {
        parts.push_one((shape, &[0]));
    }
    match &detail.less_rounding(shape, precision)? {
        Detail::Segments(segments) => equal_steps(shape, faces, segments),
        Detail::Tolerance(tolerance) => within(shape, faces, &parts, smaller(*tolerance, coarsest), budget),
        Detail::Automatic => automatic(shape, faces, &parts, precision * max_abs(shape.points()), coarsest, budget),
    }
}

/// The places of each axis, and how each part bends between them.
fn first_look<'a>(shape: &Shape, parts: &[Part<'a>], budget: &Budget) -> Result<(Vec<Spacing>, Vec<Bending<'a>>)> {
    let spacings = (0..shape.axes().len()).map(|index| Spacing::new(shape, index)).collect_vec();
    let places = |axes: &[usize]| axes.iter().map(|&axis| copy_of(&spacings[axis].places)).collect_vec();
    for (part, axes) in parts {
        let counts = lengths_of(&places(axes));
        let samples = product(counts.iter().copied()) as f64 * work::BENDING_SAMPLE;
        work::spend(budget, (axes.len() + 1) as f64 * work::of_grid(part, &counts) + samples)?;
    }
    let bendings = parts.iter().map(|(part, axes)| Bending::of(part, axes, &places(axes), shape.size())).collect_vec();
    Ok((spacings, bendings))
}

fn automatic(
    shape: &Shape,
    faces: &[Face],
    parts: &[Part],
    rounding: f64,
    coarsest: f64,
    budget: &Budget,
) -> Result<Vec<Vec<f64>>> {
    let (mut spacings, bendings) = first_look(shape, parts, budget)?;
    let size = bendings.iter().map(|bending| bending.size).fold(0.0, f64::max);
    let share = if faces.is_empty() { AUTOMATIC_CURVE } else { AUTOMATIC_SURFACE };
    let least = shape.resolution().max(f64::MIN_POSITIVE);
    let (tolerance, noise) =
        (smaller(share * size, coarsest).max(least), shape.known_deviation().max(rounding).max(least));
    let mut boundary = 0.0;
    for bending in &bendings {
        bending.raise_needs(&mut spacings, tolerance);
        features::raise_needs(shape.dimension(), bending.axes, &bending.grid, noise, &mut spacings);
        boundary += bending.boundary;
    }
    drop(bendings);
    spacings.iter_mut().zip(shape.axes()).for_each(|(spacing, axis)| spacing.resolve_waves(axis));
    let mut parameters = spread(shape, faces, &mut spacings)?;
    for (own, spacing) in parameters.iter_mut().zip(&spacings) {
        spacing.add_sharp_turns(own, SHARP_TURN * tolerance);
    }
    enclosure::refine(shape, faces, &Facets { tolerance, rounding, boundary }, &mut parameters);
    require_room(faces, &parameters)?;
    Ok(parameters)
}

fn within(shape: &Shape, faces: &[Face], parts: &[Part], tolerance: f64, budget: &Budget) -> Result<Vec<Vec<f64>>> {
    let (mut spacings, bendings) = first_look(shape, parts, budget)?;
    for bending in &bendings {
        bending.raise_needs(&mut spacings, AIMED_SHARE * tolerance);
    }
    drop(bendings);
    for round in 0..MAX_ROUNDS {
        let parameters = spread(shape, faces, &mut spacings)?;
        let probe = |(spacing, parameters): (&Spacing, &Vec<f64>)| {
            Probes::new(parameters, faces.is_empty(), &spacing.peaks, (1.0 - MEASURED_SHARE) * tolerance)
        };
        let probes = spacings.iter().zip(&parameters).map(probe).collect_vec();
        work::spend(budget, parts.iter().map(|(part, axes)| deviation::cost(part, axes, &probes)).sum())?;
        let mut excess: Vec<Vec<f64>> = parameters.iter().map(|axis| vec![0.0; axis.len() - 1]).collect_vec();
        for (part, axes) in parts {
            deviation::record_excess(part, axes, &probes, MEASURED_SHARE * tolerance, &mut excess);
        }
        if excess.iter().all(|axis| axis.iter().all(|&excess| excess <= 1.0)) {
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

/// The parameters that meet the needs.
fn spread(shape: &Shape, faces: &[Face], spacings: &mut [Spacing]) -> Result<Vec<Vec<f64>>> {
    require_vertices(faces, &spacings.iter_mut().map(Spacing::settle).collect_vec())?;
    let mut parameters = spacings.iter().map(Spacing::parameters).collect_vec();
    share_across_quarter_turn(shape, &mut parameters);
    require_room(faces, &parameters)?;
    Ok(parameters)
}

/// The same as [`require_vertices`], once the parameters are known.
fn require_room(faces: &[Face], parameters: &[Vec<f64>]) -> Result<()> {
    require_vertices(faces, &parameters.iter().map(|own| own.len() - 1).collect_vec())
}

fn equal_steps(shape: &Shape, faces: &[Face], segments: &[usize]) -> Result<Vec<Vec<f64>>> {
    let for_all = [segments.first().copied().unwrap_or(0); 3];
    let segments = if segments.len() == 1 { &for_all[..shape.axes().len()] } else { segments };
    shape.require_one_per_axis(segments.len(), "number of segments")?;
    require!(segments.iter().all(|&count| count > 0), Argument, "each axis needs at least one segment");
    require_vertices(faces, segments)?;
    // An axis that no face of a volume runs along needs no parameters.
    let steps = |(index, (axis, &count)): (usize, (&Axis, &usize))| {
        subdivide(&axis.range(), if is_used(faces, index) { count } else { 1 })
    };
    Ok(shape.axes().iter().zip(segments).enumerate().map(steps).collect_vec())
}

/// Refuses too fine a request, from its segments per axis, before memory is taken.
fn require_vertices(faces: &[Face], segments: &[usize]) -> Result<()> {
    let count = |axes: &[usize]| product(axes.iter().map(|&axis| segments[axis].saturating_add(1)));
    let vertices = if faces.is_empty() {
        count(&[0])
    } else {
        faces.iter().map(|face| count(&face.axes)).fold(0, usize::saturating_add)
    };
    require!(
        vertices <= MAX_VERTICES,
        Limit,
        "this would take more than the limit of {MAX_VERTICES} vertices: ask for fewer segments or a larger tolerance"
    );
    Ok(())
}
