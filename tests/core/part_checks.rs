//! What the tests of parts share.

use crate::support::*;

pub const KNOT: &str = "(sin t + 2 sin 2t, cos t - 2 cos 2t, -sin 3t)";
pub const MOEBIUS: &str =
    "((2 + v cos(u/2)) cos u, (2 + v cos(u/2)) sin u, v sin(u/2)); u in [0, 2pi]; v in [-0.5, 0.5]";

pub fn plain() -> PartOptions {
    PartOptions::default()
}

pub fn within(text: &str, tolerance: f64) -> Shape {
    Formula::new(text).tolerance(tolerance).describe().unwrap()
}

pub fn circle([x, y]: [f64; 2], radius: f64) -> Shape {
    shape(CIRCLE).transform(&[[radius, 0.0, x], [0.0, radius, y]]).unwrap()
}

pub fn polyline<const N: usize>(points: &[[f64; N]]) -> Shape {
    let axis = Axis::new(Kind::Polynomial, 1, 0.0, (0..points.len()).map(|i| i as f64).collect()).unwrap();
    Shape::new(vec![axis], points.as_flattened().to_vec(), None).unwrap()
}

pub fn polygon<const N: usize>(points: &[[f64; N]]) -> Shape {
    polyline(&[points, &points[..1]].concat())
}

pub fn rectangle(width: f64, height: f64) -> Shape {
    polygon(&[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[x, y]| [x * width / 2.0, y * height / 2.0]))
}

pub fn corners_of(mesh: &Mesh) -> impl Iterator<Item = [[f64; 3]; 3]> {
    let positions = mesh.positions.as_chunks::<3>().0;
    mesh.indices.as_chunks::<3>().0.iter().map(|triangle| triangle.map(|i| positions[i as usize].map(f64::from)))
}

/// The volume of a mesh, whose edges must each be run once in each direction, with normals on the outer side.
#[track_caller]
pub fn watertight_volume(mesh: &Mesh, context: &str) -> f64 {
    assert!(mesh.normals.len() == mesh.positions.len() && 3 * mesh.uvs.len() == 2 * mesh.positions.len(), "{context}");
    let origin = [0, 1, 2].map(|k| f64::from(mesh.positions[k]));
    let (mut edges, mut volume, mut area, mut against) = ([Vec::new(), Vec::new()], 0.0, 0.0, 0.0);
    for (corners, vertices) in corners_of(mesh).zip(mesh.indices.chunks(3)) {
        let key =
            |corner: [f64; 3]| corner.iter().fold(0, |key, &x| key << 32 | u128::from((x as f32 + 0.0).to_bits()));
        let keys = corners.map(key);
        for i in 0..3 {
            let (from, to) = (keys[i], keys[(i + 1) % 3]);
            assert_ne!(from, to, "{context}: a collapsed triangle");
            edges[usize::from(from < to)].push((from.min(to), from.max(to)));
        }
        let normal = cross(&minus(&corners[1], &corners[0]), &minus(&corners[2], &corners[0]));
        let shading = [0, 1, 2].map(|k| vertices.iter().map(|&i| f64::from(mesh.normals[3 * i as usize + k])).sum());
        volume += dot(&normal, &minus(&corners[0], &origin)) / 6.0;
        area += dot(&normal, &normal).sqrt();
        against += if dot(&normal, &shading) < 0.0 { dot(&normal, &normal).sqrt() } else { 0.0 };
    }
    edges.iter_mut().for_each(|own| own.sort_unstable());
    assert!(edges[0] == edges[1], "{context}: open edges");
    assert!(against <= 1e-4 * area, "{context}: {} of the area faces inward", against / area);
    volume
}

/// The volume is right to five digits, and so is the mesh to its own accuracy.
#[track_caller]
pub fn assert_solid(solid: Result<Solid>, volume: f64, context: &str) -> Solid {
    let solid = solid.unwrap_or_else(|error| panic!("{context}: {error}"));
    let found = solid.volume().unwrap();
    assert!((found / volume - 1.0).abs() <= 1e-5, "{context}: the volume is {found}, not {volume}");
    let meshed = watertight_volume(&solid.mesh(None).unwrap_or_else(|error| panic!("{context}: {error}")), context);
    assert!((meshed / volume - 1.0).abs() <= 0.025, "{context}: the mesh holds {meshed}, not {volume}");
    let step = solid.export(Format::Step, &CadOptions::default()).unwrap_or_else(|error| panic!("{context}: {error}"));
    let step = String::from_utf8(step).unwrap();
    assert_eq!(step.matches("MANIFOLD_SOLID_BREP").count() + step.matches("BREP_WITH_VOIDS").count(), 1, "{context}");
    solid
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T>, code: ErrorCode, words: &str) -> Error {
    let error = result.err().unwrap_or_else(|| panic!("this should be refused with {words}"));
    assert!(error.code() == code && error.to_string().contains(words), "{:?}: {error}", error.code());
    error
}

/// `tA + t³/12 ∫K dA`, with the total curvature by Gauss's rule on three points.
pub fn thickened_volume(patch: &Shape, thickness: f64) -> f64 {
    let nodes = |axis: &Axis| {
        let (marks, root) = (steps(axis.range(), 12).collect::<Vec<_>>(), 0.15f64.sqrt());
        let rule = |ends: &[f64]| {
            let (start, length) = (ends[0], ends[1] - ends[0]);
            [(0.5 - root, 5.0), (0.5, 8.0), (0.5 + root, 5.0)]
                .map(|(at, weight)| (start + at * length, weight * length / 18.0))
        };
        marks.windows(2).flat_map(rule).collect::<Vec<_>>()
    };
    let mut total = 0.0;
    for (u, along) in nodes(&patch.axes()[0]) {
        for (v, across) in nodes(&patch.axes()[1]) {
            let Curvature::Patch { gaussian, .. } = patch.curvature_at(&[u, v]).unwrap() else { unreachable!() };
            let normal =
                cross(&patch.derivative_at(&[u, v], &[1, 0]).unwrap(), &patch.derivative_at(&[u, v], &[0, 1]).unwrap());
            total += gaussian * dot(&normal, &normal).sqrt() * along * across;
        }
    }
    thickness * patch.area().unwrap() + thickness.powi(3) / 12.0 * total
}
