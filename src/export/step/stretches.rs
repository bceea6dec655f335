//! Cuts a shape's NURBS into curves or patches that are smooth by their knots. Kernels refuse to
//! offset any other.

use super::sewing::{Faces, Patch, Plane};
use super::spline::Spline;
use crate::collect::{Collect, Push};
use crate::construct::Cap;
use crate::error::{Result, require};
use crate::limits::product;
use crate::order::{count_below, is_among};
use crate::shape::{Seam, Shape};
use crate::vector::{copy_of, lerp};

/// Of a curve, a patch or one side of a volume. A reader takes minutes over more, so then the corners
/// stay inside the faces.
const MOST_STRETCHES: usize = 10_000;
/// In resolutions. They also do where the stretches would be shorter than this on average.
const LEAST_STRETCH: f64 = 10.0;
/// In resolutions. A row of control points that comes back from less far is a pole, and no loop.
const LEAST_LOOP: f64 = 10.0;
/// A loop is cut at a knot between these shares of its range, if there is one, so as to leave no sliver of a span.
const MIDDLE: [f64; 2] = [0.45, 0.55];

/// For each axis, its start, its corners, what a seam lays on those, and its end.
fn corners(shape: &Shape, spline: &Spline, resolution: f64) -> Vec<Vec<f64>> {
    let (axes, mut all) = (0..spline.knots.len(), Vec::new());
    for (axis, knots) in spline.knots.iter().enumerate() {
        let is_full = |run: &&[f64]| run.len() >= knots.degree;
        let cuts = knots.values.chunk_by(|a, b| a == b).filter(is_full).map(|run| run[0]).collect_vec();
        // Along a fitted axis, the sides of a twisted seam do not match anyway.
        let is_exact = knots.values.iter().all(|&knot| is_among(shape.axes()[axis].breaks(), knot));
        all.push_one(if is_exact { shape.matching_places(axis, cuts) } else { cuts });
    }
    let stretches = |axis: usize| all.get(axis % 3).map_or(1, |cuts| cuts.len() - 1);
    let room = shape.size() / (LEAST_STRETCH * resolution);
    let is_crowded =
        |axis: usize| product([stretches(axis), stretches(axis + 1)]) > MOST_STRETCHES || stretches(axis) as f64 > room;
    if axes.clone().any(is_crowded) {
        axes.for_each(|axis| all[axis] = copy_of(&spline.range(axis)));
    }
    all
}

/// Halves each stretch that closes on itself: few kernels take such a face.
fn open_loops(cuts: &mut Vec<f64>, spline: &Spline, axis: usize, has_seam: bool, resolution: f64) {
    let (knots, mut next) = (&spline.knots[axis].values, 1);
    while next < cuts.len() {
        let (from, to) = (cuts[next - 1], cuts[next]);
        let knot = knots[count_below(knots, lerp(from, to, MIDDLE[0]))];
        let middle = if knot < lerp(from, to, MIDDLE[1]) { knot } else { lerp(from, to, 0.5) };
        let closes = (has_seam && cuts.len() == 2)
            || spline.part(axis, from, to).reach(axis, resolution) > LEAST_LOOP * resolution;
        if closes && from < middle && middle < to {
            cuts.insert(next, middle);
        } else {
            next += 1;
        }
    }
}

/// The stretches of a curve between cuts, but for those on which it stands still.
fn cut_up(spline: &Spline, cuts: &[f64], resolution: f64) -> Vec<Spline> {
    let mut curves = Vec::new();
    for ends in cuts.windows(2) {
        let curve = spline.part(0, ends[0], ends[1]);
        if curve.size() > resolution {
            curves.push_one(curve.on_usual_ranges());
        }
    }
    curves
}

pub(super) fn curves(shape: &Shape, spline: &Spline, resolution: f64) -> Result<Vec<Spline>> {
    let curves = cut_up(spline, &corners(shape, spline, resolution)[0], resolution);
    require!(!curves.is_empty(), Argument, "the curve is a single point, which readers would drop");
    Ok(curves)
}

/// Adds the faces of a patch, or of a volume's boundary, but for those that are only a curve. Each cap gains a loop.
pub(super) fn add_faces(
    shape: &Shape,
    spline: &Spline,
    caps: &[Cap],
    resolution: f64,
    faces: &mut Faces,
) -> Result<()> {
    let (cuts, before) = (corners(shape, spline, resolution), faces.patches.len());
    let mut cutter = Cutter { cuts, shape, resolution, first_label: faces.labels, patches: &mut faces.patches };
    for (axis, cuts) in cutter.cuts.iter_mut().enumerate() {
        open_loops(cuts, spline, axis, shape.seam(axis) != Seam::Open, resolution);
    }
    if shape.axes().len() == 3 {
        require!(shape.dimension() == 3, Argument, "a solid needs 3 coordinates, not {}", shape.dimension());
        for side in shape.outer_sides()? {
            let mut place = [0; 3];
            place[side.fixed] = 2 * side.end * (cutter.cuts[side.fixed].len() - 1);
            cutter.add(&spline.side(side.fixed, side.end), [[1, 2], [0, 2], [0, 1]][side.fixed], place, side.flipped);
        }
    } else if shape.has_area() {
        cutter.add(spline, [0, 1], [0; 3], shape.is_inside_out());
    }
    require!(cutter.patches.len() > before, Argument, "the shape has no area, and readers would drop it");
    faces.labels += cutter.cuts.iter().map(|cuts| 2 * cuts.len() as u64).product::<u64>();
    for (number, cap) in caps.iter().enumerate() {
        if number == faces.planes.len() {
            faces.planes.push_one(Plane { normal: cap.normal, loops: Vec::new() });
        }
        let curves = cut_up(&spline.side(cap.axis, cap.end), &cutter.cuts[1 - cap.axis], resolution);
        require!(
            !curves.is_empty(),
            Argument,
            "an end of the solid is under 1e-7 mm across, and readers would drop it"
        );
        faces.planes[number].loops.push_one((curves, cap.runs_with(shape)));
    }
    Ok(())
}

/// Has the cuts along all axes. A place among them counts cuts and the stretches between them in turn.
struct Cutter<'a> {
    cuts: Vec<Vec<f64>>,
    shape: &'a Shape,
    resolution: f64,
    first_label: u64,
    patches: &'a mut Vec<Patch>,
}

impl Cutter<'_> {
    /// Cuts up a surface that runs along two of the axes.
    fn add(&mut self, surface: &Spline, [u, v]: [usize; 2], mut place: [usize; 3], flipped: bool) {
        for (i, ends) in self.cuts[u].windows(2).enumerate() {
            let strip = surface.part(0, ends[0], ends[1]);
            for (j, ends) in self.cuts[v].windows(2).enumerate() {
                let surface = strip.part(1, ends[0], ends[1]).on_usual_ranges();
                let mut label = |along_u: usize, along_v: usize| {
                    (place[u], place[v]) = (2 * i + along_u, 2 * j + along_v);
                    self.label(&place)
                };
                let labels = [[label(0, 1), label(2, 1)], [label(1, 0), label(1, 2)]];
                if (0..2).all(|axis| surface.reach(axis, f64::INFINITY) > self.resolution) {
                    self.patches.push_one(Patch { surface, flipped, labels });
                }
            }
        }
    }

    /// The same number for the same place, also across a straight seam.
    fn label(&self, place: &[usize; 3]) -> u64 {
        let mut label = 0;
        for (axis, cuts) in self.cuts.iter().enumerate() {
            let places = 2 * cuts.len() - 1 - usize::from(self.shape.seam(axis) == Seam::Straight);
            label = label * places as u64 + (place[axis] % places) as u64;
        }
        self.first_label + label
    }
}
