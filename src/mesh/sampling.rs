//! Chooses the parameters of the vertices along each axis. One list per axis means no cracks.
//!
//! The bending gives a first spacing. For a stated tolerance the distance is then measured, and the
//! spacing tightened until it holds. The default instead looks after what is thin.

use super::bending::{self, Bending};
use super::enclosure::{self, Facets};
use super::face::{Face, is_used};
use super::spacing::{PLACES_BY_DEFAULT, PLACES_FOR_A_TOLERANCE, Spacing, share_across_quarter_turn};
use super::{Detail, deviation, features, work};
use crate::collect::{Collect, Push};
use crate::error::{Result, error, require};
use crate::limits::{Budget, MAX_VERTICES, product};
use crate::shape::{Axis, Shape};
use crate::vector::{copy_of, greatest, larger, lengths_of, max_abs, scaled, smaller, subdivide};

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
/// The same for a surface, whose rounds are cheaper.
const SPREADING_ROUNDS: usize = 2;
/// A surface's segments wait while others are this many times farther off.
const FAR_OFF: f64 = 8.0;
/// A cut quarters the distance, so half of these reach from the shape's size to single precision.
const MAX_ROUNDS: usize = 32;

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

/// Those of all the shape's lists that belong to a part's axes.
fn of_axes(axes: &[usize], list: &dyn Fn(usize) -> Vec<f64>) -> Vec<Vec<f64>> {
    axes.iter().map(|&axis| list(axis)).collect_vec()
}

fn bending<'a>(shape: &Shape, (part, axes): Part<'a>, places: &[Vec<f64>], budget: &Budget) -> Result<Bending<'a>> {
    work::spend(budget, bending::cost(part, &lengths_of(places)))?;
    Ok(Bending::of(part, axes, places, shape.size()))
}

/// The places of each axis, and how each part bends between them.
fn first_look<'a>(
    shape: &Shape,
    parts: &[Part<'a>],
    fewest: usize,
    budget: &Budget,
) -> Result<(Vec<Spacing>, Vec<Bending<'a>>)> {
    let spacings = (0..shape.axes().len()).map(|index| Spacing::new(shape, index, fewest)).collect_vec();
    let mut bendings = Vec::new();
    for &(part, axes) in parts {
        let places = of_axes(axes, &|axis| copy_of(&spacings[axis].places));
        let mut own = bending(shape, (part, axes), &places, budget)?;
        for (index, &axis) in axes.iter().enumerate() {
            let corners = spacings[axis].corners();
            if axes.len() == 2 && !corners.is_empty() {
                work::spend(budget, corners.len() as f64 * places[1 - index].len() as f64 * work::BENDING_SAMPLE)?;
                own.add_corners(part, index, corners, &places);
            }
        }
        bendings.push_one(own);
    }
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
    let (mut spacings, bendings) = first_look(shape, parts, PLACES_BY_DEFAULT, budget)?;
    let lines = parts.iter().map(|(part, axes)| features::Lines::of(part, axes, &spacings)).collect_vec();
    let size = lines.iter().map(features::Lines::size).fold(0.0, larger);
    let share = if faces.is_empty() { AUTOMATIC_CURVE } else { AUTOMATIC_SURFACE };
    let least = shape.resolution().max(f64::MIN_POSITIVE);
    let (tolerance, noise) =
        (smaller(share * size, coarsest).max(least), shape.known_deviation().max(rounding).max(least));
    let mut boundary = 0.0;
    for (bending, lines) in bendings.iter().zip(&lines) {
        bending.raise_needs(&mut spacings, tolerance);
        lines.raise_needs(bending.axes, noise, &mut spacings);
        boundary += bending.boundary;
    }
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
    let (mut spacings, bendings) = first_look(shape, parts, PLACES_FOR_A_TOLERANCE, budget)?;
    for bending in &bendings {
        bending.raise_needs(&mut spacings, AIMED_SHARE * tolerance);
    }
    let reached = if faces.is_empty() {
        curve_within(shape, &mut spacings, tolerance, budget)?
    } else {
        faces_within(shape, faces, parts, &mut spacings, tolerance, budget)?
    };
    reached.ok_or_else(|| error!(Limit, "this tolerance was not reached within the limit on work: allow a larger one"))
}

/// Tightens a curve's one spacing until its segments pass, if the rounds suffice.
fn curve_within(
    shape: &Shape,
    spacings: &mut [Spacing],
    tolerance: f64,
    budget: &Budget,
) -> Result<Option<Vec<Vec<f64>>>> {
    let limit = MEASURED_SHARE * tolerance;
    for round in 0..MAX_ROUNDS {
        let parameters = spread(shape, &[], spacings)?;
        let (spacing, own) = (&mut spacings[0], &parameters[0]);
        let distances = deviation::of_segments(shape, own, &spacing.peaks, tolerance - limit, budget)?;
        let excess = scaled(&distances, 1.0 / limit);
        if greatest(&excess) <= 1.0 {
            return Ok(Some(parameters));
        }
        if round < SCALING_ROUNDS {
            spacing.tighten(own, &excess);
        } else {
            spacing.cut_failing(own, &excess);
        }
    }
    Ok(None)
}

/// The same for the cells of all faces.
fn faces_within(
    shape: &Shape,
    faces: &[Face],
    parts: &[Part],
    spacings: &mut [Spacing],
    tolerance: f64,
    budget: &Budget,
) -> Result<Option<Vec<Vec<f64>>>> {
    for round in 0..MAX_ROUNDS {
        let mut parameters = spread(shape, faces, spacings)?;
        for (own, spacing) in parameters.iter_mut().zip(&*spacings) {
            spacing.add_sharp_turns(own, spacing.share * (MEASURED_SHARE / AIMED_SHARE));
        }
        require_room(faces, &parameters)?;
        let mut excess = parameters.iter().map(|axis| vec![0.0; axis.len() - 1]).collect_vec();
        for &part in parts {
            let own = bending(shape, part, &of_axes(part.1, &|axis| copy_of(&parameters[axis])), budget)?;
            own.raise_excess(spacings, &parameters, MEASURED_SHARE * tolerance, &mut excess);
        }
        let worst = excess.iter().map(|axis| greatest(axis)).fold(0.0, larger);
        if worst <= 1.0 {
            return Ok(Some(parameters));
        }
        let is_late = round >= SPREADING_ROUNDS;
        // What is far off goes first, since a twist there counts against both axes.
        let bearable = larger(if is_late { 1.0 } else { AIMED_SHARE / MEASURED_SHARE }, worst / FAR_OFF);
        for ((spacing, parameters), excess) in spacings.iter_mut().zip(&parameters).zip(&excess) {
            spacing.refine(parameters, excess, bearable, is_late);
        }
    }
    Ok(None)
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
