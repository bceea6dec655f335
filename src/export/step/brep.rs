//! A boundary representation: faces, the edges and vertices that they share, and their shells.

use super::spline::Spline;
use crate::construct::Point;

pub(super) struct Edge {
    pub curve: Spline,
    pub vertices: [usize; 2],
    /// None for a plane, on which readers find the path by themselves.
    pub paths: Vec<Path>,
}

/// An edge as a straight line in the parameters of one face.
pub(super) struct Path {
    pub face: usize,
    /// At the start and the end of the edge's curve.
    pub ends: [[f64; 2]; 2],
}

pub(super) enum Surface {
    Spline(Spline),
    Plane { point: [f64; 3], normal: Point },
}

pub(super) struct Face {
    pub surface: Surface,
    /// Whether the outside lies against `∂u × ∂v`.
    pub flipped: bool,
    /// The outline first. Each has the face to its left in the parameters, and lists its edges and
    /// whether their curves run that way.
    pub loops: Vec<Vec<(usize, bool)>>,
}

/// Faces that hang together by their edges.
pub(super) struct Shell {
    pub faces: Vec<usize>,
    /// The shell in which it bounds a hollow, if it does. That one comes earlier.
    pub hollow_in: Option<usize>,
}

pub(super) struct Brep {
    pub vertices: Vec<[f64; 3]>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    pub shells: Vec<Shell>,
    pub is_solid: bool,
}
