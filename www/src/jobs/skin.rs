//! The triangles and lines that show a shape.

use super::wire::block;
use harmonet::{Detail, Mesh, Shape};
use serde::{Deserialize, Serialize};

/// A net above this size is meshed coarser while it moves.
const HEAVY_POINTS: usize = 1000;
/// Segments in all, for a mesh in a hurry and for one that is too fine to get automatically. Handing a finer one to
/// the GPU would stall the page.
const HURRIED_CELLS: f64 = 12_000.0;
const MOST_CELLS: f64 = 60_000.0;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Triangles {
    #[serde(with = "block")]
    pub positions: Vec<f32>,
    #[serde(with = "block")]
    pub normals: Vec<f32>,
    #[serde(with = "block")]
    pub indices: Vec<u32>,
}

impl From<Mesh> for Triangles {
    fn from(mesh: Mesh) -> Self {
        Self { positions: mesh.positions, normals: mesh.normals, indices: mesh.indices }
    }
}

/// Flat points of three coordinates.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Path(#[serde(with = "block")] pub Vec<f64>);

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Skin {
    /// Of a curve.
    pub path: Path,
    pub triangles: Triangles,
    /// The free edges of a patch, or the edges of a volume.
    pub edges: Vec<Path>,
    /// Whether only one side can be seen.
    pub is_closed: bool,
}

impl Skin {
    /// The shape has three coordinates, and a size near 1.
    pub fn of(shape: &Shape, is_hurried: bool) -> Self {
        if shape.axes().len() == 1 {
            return Self { path: path(shape, is_hurried), ..Self::default() };
        }
        Self {
            path: Path::default(),
            triangles: triangles(shape, is_hurried),
            edges: isolines(shape, &|_, closes| if closes { Vec::new() } else { vec![0.0, 1.0] }, is_hurried),
            is_closed: shape.axes().len() == 3 || (0..2).all(|axis| shape.closes(axis) == Ok(true)),
        }
    }
}

/// Steps per axis in proportion to its control points, and about this many cells on a face.
pub fn even_steps(shape: &Shape, cells: f64) -> Detail {
    let axes = shape.axes().len() as f64;
    let typical = shape.counts().iter().map(|&count| count as f64).product::<f64>().powf(1.0 / axes);
    let side = (cells / if axes == 3.0 { 6.0 } else { 1.0 }).sqrt();
    Detail::Segments(shape.counts().iter().map(|&count| (side * count as f64 / typical).max(8.0) as usize).collect())
}

pub fn triangles(shape: &Shape, is_hurried: bool) -> Triangles {
    let automatic = (shape.points().len() <= 3 * HEAVY_POINTS).then(|| shape.mesh(&Detail::Automatic).ok()).flatten();
    let even = || shape.mesh(&even_steps(shape, if is_hurried { HURRIED_CELLS } else { MOST_CELLS })).ok();
    let is_light = |mesh: &Mesh| (mesh.positions.len() / 3) as f64 <= 1.5 * MOST_CELLS;
    automatic.filter(is_light).or_else(even).map(Triangles::from).unwrap_or_default()
}

fn path(curve: &Shape, is_hurried: bool) -> Path {
    let is_heavy = is_hurried && curve.points().len() > 3 * HEAVY_POINTS;
    let detail = if is_heavy { Detail::Segments(vec![HURRIED_CELLS as usize]) } else { Detail::Automatic };
    Path(curve.polyline(&detail).unwrap_or_default())
}

/// The curves on which one parameter is fixed; of a volume, those on its boundary. `fractions`
/// says where, from an axis's number of pieces and whether it closes.
pub fn isolines(shape: &Shape, fractions: &dyn Fn(usize, bool) -> Vec<f64>, is_hurried: bool) -> Vec<Path> {
    let mut paths = Vec::new();
    for (index, axis) in shape.axes().iter().enumerate() {
        let ([start, end], closes) = (axis.range(), shape.closes(index) == Ok(true));
        let places = if shape.axes().len() == 3 {
            [0.0, 1.0][..if closes { 0 } else { 2 }].to_vec()
        } else {
            fractions(axis.pieces(), closes)
        };
        for slice in places.into_iter().filter_map(|fraction| shape.slice(index, start + (end - start) * fraction).ok())
        {
            if slice.axes().len() == 2 {
                paths.append(&mut isolines(&slice, fractions, is_hurried));
            } else {
                paths.push(path(&slice, is_hurried));
            }
        }
    }
    paths
}
