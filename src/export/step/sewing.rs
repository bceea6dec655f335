//! Joins patches along their sides into a boundary representation.
//!
//! Corners become one vertex only by way of joined sides, so sheets that touch or cross stay apart.

use super::brep::{Brep, Edge, Face, Path, Shell, Surface};
use super::spline::{Spline, points_of};
use crate::collect::{Collect, Push};
use crate::construct::Point;
use crate::order::{place_of_greatest, places_in_order};
use crate::vector::{GOLDEN, bounding_box, cross, difference, dot, in_space, scaled, squared_gap_to_box};

/// Counter-clockwise: the axis that is held, at which end, and whether the other runs that way.
const SIDES: [(usize, usize, bool); 4] = [(1, 0, true), (0, 1, true), (1, 1, false), (0, 0, false)];
/// Sides are sorted along this direction, which no symmetry favours. Its coordinates sum to under 1.
const SKEW: [f64; 3] = [GOLDEN, GOLDEN * GOLDEN, 0.43];
/// A side is compared with no more than this many in its place, since thousands of turns may lie there.
const MOST_RIVALS: usize = 32;

pub(super) struct Patch {
    pub surface: Spline,
    /// Whether the outside lies against `∂u × ∂v`.
    pub flipped: bool,
    /// By held axis and end. Sides with one label are neighbours, whatever else lies in their place.
    pub labels: [[u64; 2]; 2],
}

/// A plane face.
pub(super) struct Plane {
    /// Outward.
    pub normal: Point,
    /// The outline first: curves that follow each other, and whether the face lies to their left.
    pub loops: Vec<(Vec<Spline>, bool)>,
}

#[derive(Default)]
pub(super) struct Faces {
    pub patches: Vec<Patch>,
    pub planes: Vec<Plane>,
    /// The first label that is not in use.
    pub labels: u64,
}

struct Side {
    curve: Spline,
    face: usize,
    /// Which of the face's loops it is in.
    ring: usize,
    /// In the face's parameters, at the curve's start and end. None on a plane.
    path: Option<[[f64; 2]; 2]>,
    label: f64,
    /// At the curve's start and end. Each face has its own.
    corners: [usize; 2],
    is_counter_clockwise: bool,
    /// Whether the face, seen from outside, lies to the left of the curve.
    is_on_left: bool,
    /// Whether it is a pole, and so is joined to nothing.
    is_point: bool,
    /// The side that it is joined to, and whether their curves run the same way.
    partner: Option<(usize, bool)>,
}

/// Disjoint sets of numbers, each known by its least.
struct Sets(Vec<usize>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count).collect_vec())
    }

    fn least(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn unite(&mut self, a: usize, b: usize) {
        let (a, b) = (self.least(a), self.least(b));
        self.0[a.max(b)] = a.min(b);
    }
}

/// The result is a solid if the faces may bound one and leave no side free.
pub(super) fn sew(Faces { patches, planes, .. }: Faces, may_be_solid: bool, resolution: f64) -> Brep {
    let (mut corners, mut shells) = (Sets::new(4 * patches.len()), Sets::new(patches.len() + planes.len()));
    let mut brep =
        Brep { vertices: Vec::new(), edges: Vec::new(), faces: Vec::new(), shells: Vec::new(), is_solid: may_be_solid };
    let mut sides = Vec::new();
    for patch in patches {
        add_patch(patch, resolution, &mut brep.faces, &mut sides, &mut corners);
    }
    for plane in planes {
        add_plane(plane, &mut brep.faces, &mut sides, &mut corners);
    }
    let place = |side: &Side| ends_of(&side.curve).iter().map(|end| dot(end, &SKEW) / 2.0).sum();
    let (labels, places) = (sides.iter().map(|side| side.label).collect_vec(), sides.iter().map(place).collect_vec());
    join(&mut sides, &labels, 0.0, &|_, _| Some(true));
    join(&mut sides, &places, resolution, &|a, b| a.direction_of(b, resolution));
    for side in &sides {
        brep.is_solid &= side.is_point || side.partner.is_some();
        if let Some((other, forward)) = side.partner {
            shells.unite(side.face, sides[other].face);
            (0..2).for_each(|end| corners.unite(side.corners[end], sides[other].corners[end ^ usize::from(!forward)]));
        }
    }
    add_edges(&mut brep, sides, corners);
    add_shells(&mut brep, shells);
    brep
}

fn add_patch(patch: Patch, resolution: f64, faces: &mut Vec<Face>, sides: &mut Vec<Side>, corners: &mut Sets) {
    let (Patch { surface, flipped, labels }, face) = (patch, faces.len());
    for (number, &(fixed, end, is_counter_clockwise)) in SIDES.iter().enumerate() {
        let curve = surface.side(fixed, end);
        let corner = |is_later: bool| 4 * face + (number + usize::from(is_later)) % 4;
        let ends = [corner(!is_counter_clockwise), corner(is_counter_clockwise)];
        // STEP has no edge at a pole. But across two poles in a row, a reader would cut the corner.
        let is_pole = |fixed: usize, end: usize| surface.side(fixed, end).size() <= resolution;
        let is_point = is_pole(fixed, end);
        if is_point {
            corners.unite(ends[0], ends[1]);
            if !is_pole(1 - fixed, 0) && !is_pole(1 - fixed, 1) {
                continue;
            }
        }
        let mut path = [[surface.range(fixed)[end]; 2]; 2];
        [path[0][1 - fixed], path[1][1 - fixed]] = curve.range(0);
        sides.push_one(Side {
            curve,
            face,
            ring: 0,
            path: Some(path),
            label: labels[fixed][end] as f64,
            corners: ends,
            is_counter_clockwise,
            is_on_left: is_counter_clockwise != flipped,
            is_point,
            partner: None,
        });
    }
    faces.push_one(Face { surface: Surface::Spline(surface), flipped, loops: vec![Vec::new()] });
}

/// Its sides are the very curves of their neighbours, and are joined by where they lie.
fn add_plane(Plane { normal, loops }: Plane, faces: &mut Vec<Face>, sides: &mut Vec<Side>, corners: &mut Sets) {
    let (face, surface) = (faces.len(), Surface::Plane { point: ends_of(&loops[0].0[0])[0], normal });
    faces.push_one(Face { surface, flipped: false, loops: Vec::new() });
    for (ring, (mut curves, is_on_left)) in loops.into_iter().enumerate() {
        let (first, count) = (corners.0.len(), curves.len());
        corners.0.push_all(first..first + count);
        faces[face].loops.push_one(Vec::new());
        if !is_on_left {
            curves.reverse();
        }
        for (number, curve) in curves.into_iter().enumerate() {
            let corner = |is_later: bool| first + (number + usize::from(is_later)) % count;
            sides.push_one(Side {
                curve,
                face,
                ring,
                path: None,
                label: -1.0 - sides.len() as f64,
                corners: [corner(!is_on_left), corner(is_on_left)],
                is_counter_clockwise: is_on_left,
                is_on_left,
                is_point: false,
                partner: None,
            });
        }
    }
}

fn ends_of(curve: &Spline) -> [[f64; 3]; 2] {
    let points = points_of(&curve.net);
    [in_space(&points), in_space(&points[points.len() - 3..])]
}

/// Joins free sides whose keys are near, if they are one curve with a face on either hand. So the two
/// ends of a Möbius strip stay apart, as STEP's shells must have two sides.
fn join(sides: &mut [Side], keys: &[f64], near: f64, direction: &dyn Fn(&Spline, &Spline) -> Option<bool>) {
    let order = places_in_order(keys);
    for (rank, &one) in order.iter().enumerate() {
        for &other in order[rank + 1..].iter().take(MOST_RIVALS) {
            let (a, b) = (&sides[one], &sides[other]);
            if a.is_point || a.partner.is_some() || keys[other] - keys[one] > near {
                break;
            }
            if !b.is_point
                && b.partner.is_none()
                && a.face != b.face
                && let Some(forward) = direction(&a.curve, &b.curve)
                && (b.is_on_left == forward) != a.is_on_left
            {
                (sides[one].partner, sides[other].partner) = (Some((other, forward)), Some((one, forward)));
            }
        }
    }
}

/// One for each free side and each pair, with the vertices at their ends.
fn add_edges(brep: &mut Brep, sides: Vec<Side>, mut corners: Sets) {
    let (mut vertex_of, mut edge_of) = (vec![usize::MAX; corners.0.len()], Vec::new());
    for Side { curve, face, ring, path, corners: own, is_counter_clockwise, partner, .. } in sides {
        let earlier = partner.and_then(|(other, forward)| Some((*edge_of.get(other)?, forward)));
        let (edge, forward) = earlier.unwrap_or((brep.edges.len(), true));
        if earlier.is_none() {
            let mut vertices = [0; 2];
            for end in 0..2 {
                let vertex = &mut vertex_of[corners.least(own[end])];
                if *vertex == usize::MAX {
                    *vertex = brep.vertices.len();
                    brep.vertices.push_one(ends_of(&curve)[end]);
                }
                vertices[end] = *vertex;
            }
            brep.edges.push_one(Edge { curve, vertices, paths: Vec::new() });
        }
        edge_of.push_one(edge);
        brep.faces[face].loops[ring].push_one((edge, forward == is_counter_clockwise));
        if let Some([start, end]) = path {
            brep.edges[edge].paths.push_one(Path { face, ends: if forward { [start, end] } else { [end, start] } });
        }
    }
}

/// The largest comes first. Beside it a solid may have lumps that touch it in a point, and each may have hollows.
fn add_shells(brep: &mut Brep, mut shells: Sets) {
    let (mut number_of, mut volumes, mut hulls) = (Vec::new(), Vec::new(), Vec::new());
    let origin = brep.vertices.first().copied().unwrap_or_default();
    for (number, face) in brep.faces.iter().enumerate() {
        let shell = number_of.get(shells.least(number)).copied().unwrap_or(brep.shells.len());
        if shell == brep.shells.len() {
            brep.shells.push_one(Shell { faces: Vec::new(), hollow_in: None });
            volumes.push_one(0.0);
            hulls.push_one(Vec::new());
        }
        number_of.push_one(shell);
        brep.shells[shell].faces.push_one(number);
        // A solid with plane faces has only one shell.
        if let Surface::Spline(surface) = &face.surface {
            volumes[shell] += cone_volume(surface, &origin) * if face.flipped { -1.0 } else { 1.0 };
            hulls[shell].extend_from_slice(&points_of(&surface.net));
        }
    }
    let mut shells = std::mem::take(&mut brep.shells);
    let order = places_in_order(&scaled(&volumes, -1.0));
    let boxes = order.iter().map(|&shell| bounding_box(&hulls[shell], 3)).collect_vec();
    let lumps = volumes.iter().filter(|&&volume| volume >= 0.0).count().max(1);
    for (rank, &shell) in order.iter().enumerate() {
        // A hollow belongs to the smallest lump whose box holds its own, or comes nearest to that.
        let (min, max) = &boxes[rank];
        let fit = |lump: usize| {
            let (low, high) = &boxes[lump];
            -squared_gap_to_box(min, low, high, 1.0) - squared_gap_to_box(max, low, high, 1.0)
        };
        let hollow_in = (brep.is_solid && rank >= lumps).then(|| place_of_greatest(lumps, &fit));
        brep.shells.push_one(Shell { faces: std::mem::take(&mut shells[shell].faces), hollow_in });
    }
}

/// Roughly six times the signed volume between a face and a point, from as many samples as control points.
fn cone_volume(surface: &Spline, origin: &[f64]) -> f64 {
    let mut net = surface.net.clone();
    for (axis, knots) in surface.knots.iter().enumerate() {
        net = knots.values_at(&knots.grevilles()).apply(&net, axis);
    }
    let (points, columns, mut volume) = (points_of(&net), net.counts[1], 0.0);
    let point = |i: usize| difference(&points[3 * i..][..3], origin);
    for i in (0..points.len() / 3 - columns).filter(|i| (i + 1) % columns != 0) {
        let across = cross(&point(i), &point(i + columns + 1));
        volume += dot(&across, &point(i + 1)) - dot(&across, &point(i + columns));
    }
    volume
}
