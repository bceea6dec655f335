//! Contacts of random shapes, against the crossings of dense meshes. `HARMONET_CONTACTS=seed:rounds` runs others.

use crate::contact::{Cutter, Motion, is_closed, worst_distance};
use crate::support::*;
use std::collections::HashMap;

const TOLERANCE: f64 = 1e-6;
const SEGMENTS: usize = 72;

type Corners = [[f64; 3]; 3];

/// The triangles of a grid in doubles, each with the parameters of a corner.
fn triangles(shape: &Shape) -> Vec<(Corners, [f64; 2])> {
    let [us, vs] = [0, 1].map(|axis| steps(shape.axes()[axis].range(), SEGMENTS).collect::<Vec<_>>());
    let at: Vec<[f64; 2]> = us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])).collect();
    let points = shape.points_at(at.as_flattened()).unwrap();
    let firsts = (0..at.len() - vs.len()).filter(|k| (k + 1) % vs.len() != 0);
    let corners = firsts.flat_map(|k| [[k, k + 1, k + vs.len()], [k + vs.len() + 1, k + 1, k + vs.len()]]);
    corners.map(|own| (own.map(|k| points.as_chunks().0[k]), at[own[0]])).collect()
}

fn crossing(start: &[f64; 3], end: &[f64; 3], [a, b, c]: &Corners) -> bool {
    let side = |p: &[f64], q: &[f64], r: &[f64], s: &[f64]| dot(&cross(&minus(q, p), &minus(r, p)), &minus(s, p)) > 0.0;
    side(a, b, c, start) != side(a, b, c, end)
        && side(start, end, a, b) == side(start, end, b, c)
        && side(start, end, b, c) == side(start, end, c, a)
}

/// The parameters on both shapes beside each place where an edge of one mesh goes through the other.
fn mesh_crossings(one: &Shape, other: &Shape) -> Vec<[f64; 4]> {
    let (own, others) = (triangles(one), triangles(other));
    let side = own.iter().chain(&others).map(|([a, b, c], _)| distance(a, b).max(distance(a, c))).fold(0.0, f64::max);
    let boxes = |corners: &Corners| {
        let [x, y, z] = [0, 1, 2].map(|k| {
            let own = corners.map(|corner| (corner[k] / side).floor() as i32);
            *own.iter().min().unwrap()..=*own.iter().max().unwrap()
        });
        x.flat_map(|x| y.clone().map(move |y| [x, y]))
            .flat_map(|[x, y]| z.clone().map(move |z| [x, y, z]))
            .collect::<Vec<_>>()
    };
    let mut inside = HashMap::<[i32; 3], Vec<usize>>::new();
    others
        .iter()
        .enumerate()
        .for_each(|(k, own)| boxes(&own.0).into_iter().for_each(|key| inside.entry(key).or_default().push(k)));
    let is_apart = |a: &Corners, b: &Corners| (0..3).any(|k| a.iter().all(|a| b.iter().all(|b| a[k] < b[k])));
    let mut found = Vec::new();
    for (corners, [u, v]) in &own {
        let near = boxes(corners).into_iter().filter_map(|key| inside.get(&key)).flatten().map(|&k| &others[k]);
        let near = near.filter(|(far, _)| !is_apart(corners, far) && !is_apart(far, corners));
        found.extend(
            near.filter(|(far, _)| crossing(&corners[1], &corners[2], far)).map(|(_, [s, t])| [*u, *v, *s, *t]),
        );
    }
    found
}

/// A point on both true surfaces near those parameters, by Newton's method on their tangent planes. None if a crossing
/// of the meshes is only theirs.
fn polished(shapes: [&Shape; 2], mut at: [f64; 4]) -> Option<Vec<f64>> {
    for _ in 0..12 {
        let [one, other] = [0, 1].map(|k| shapes[k].point_at(&at[2 * k..][..2]).ok());
        let (one, other) = (one?, other?);
        if distance(&one, &other) < 1e-13 {
            return Some(one);
        }
        let slope = |k: usize| shapes[k / 2].derivative_at(&at[k / 2 * 2..][..2], &[1 - k % 2, k % 2]).unwrap();
        let slopes = [0, 1, 2, 3].map(|k| slope(k).iter().map(|x| if k < 2 { *x } else { -x }).collect::<Vec<_>>());
        // The shortest step that closes the gap.
        let gram = [0, 1, 2].map(|i| [0, 1, 2].map(|j| slopes.iter().map(|own| own[i] * own[j]).sum::<f64>()));
        let inverse = [0, 1, 2].map(|i| cross(&gram[(i + 1) % 3], &gram[(i + 2) % 3]));
        let factors = inverse.map(|row| dot(&row, &minus(&other, &one)) / dot(&gram[0], &inverse[0]));
        at = [0, 1, 2, 3].map(|k| at[k] + dot(&slopes[k], &factors));
    }
    None
}

fn any_patch(rng: &mut Rng) -> Shape {
    let names = ["torus", "sphere", "dupin-cyclide", "klein-bottle", "moebius-strip", "boys-surface", "rational-patch"];
    let own = match rng.usize(0..10) {
        0..=2 => tame_shape_of_any_kind(rng, 2, 3),
        3 => Formula::new("z = sin(3 sqrt(x^2 + y^2 + 0.1))/3; x, y in [-2, 2]").tolerance(1e-3).describe().unwrap(),
        _ => example(names[rng.usize(0..names.len())]),
    };
    let bounds = own.bounds().unwrap();
    let size = distance(&bounds.min, &bounds.max);
    let centred = [0, 1, 2].map(|k| {
        let (mut row, stretch) = ([0.0; 4], between(rng, 1.0, 3.0) / size);
        (row[k], row[3]) = (stretch, -stretch * (bounds.min[k] + bounds.max[k]) / 2.0);
        row
    });
    Motion::any(rng, 1.0, 0.2).shape(&own.transform(&centred).unwrap())
}

/// How many crossings were checked.
fn check(seed: u64) -> std::result::Result<usize, String> {
    let mut rng = Rng::with_seed(seed);
    let (one, is_plane) = (any_patch(&mut rng), seed.is_multiple_of(3));
    let other = if is_plane {
        Motion::any(&mut rng, 1.0, 0.3).shape(&shape("(u, v, 0); u, v in [-3, 3]"))
    } else {
        any_patch(&mut rng)
    };
    let cutter = if is_plane {
        let normal = other.normal_at(&[0.0; 2]).unwrap();
        Cutter::Plane(other.point_at(&[0.0; 2]).unwrap().try_into().unwrap(), normal.try_into().unwrap())
    } else {
        Cutter::Patch(other.clone())
    };
    let found = cutter.cut(&one, Some(TOLERANCE)).map_err(|error| error.to_string())?;
    let near = |point: &[f64], reach: f64| {
        found.curves.iter().filter(|own| own.closest_point(point).unwrap().distance <= reach).count()
    };
    let points: Vec<Vec<f64>> =
        mesh_crossings(&one, &other).into_iter().filter_map(|at| polished([&one, &other], at)).collect();
    if let Some(point) = points.iter().find(|point| near(point, TOLERANCE) == 0) {
        return Err(format!("{point:?} is on no curve"));
    }
    let edges: Vec<Shape> = [&one, &other]
        .into_iter()
        .flat_map(|own| {
            (0..2)
                .filter(|&axis| !own.closes(axis).unwrap())
                .flat_map(|axis| own.axes()[axis].range().map(|at| own.slice(axis, at).unwrap()))
        })
        .collect();
    for (number, curve) in found.curves.iter().enumerate() {
        let [start, end] = curve.axes()[0].range();
        let is_on_an_edge = |at: f64| {
            edges.iter().any(|edge| edge.closest_point(&curve.point_at(&[at]).unwrap()).unwrap().distance < TOLERANCE)
        };
        if worst_distance(curve, &one, &cutter, 17) > TOLERANCE {
            return Err(format!("curve {number} is off the surfaces"));
        } else if !(is_closed(curve) || (is_on_an_edge(start) && is_on_an_edge(end))) {
            return Err(format!(
                "curve {number} of {}, {end} long, ends in the open: {:?} {:?}",
                found.curves.len(),
                curve.point_at(&[start]),
                curve.point_at(&[end])
            ));
        } else if near(&curve.point_at(&[0.37 * end]).unwrap(), 1e-3 * TOLERANCE.min(end)) > 1 {
            return Err(format!("curve {number} is there twice"));
        }
    }
    if found.coincident || !found.points.is_empty() {
        return Err(format!("they touch by chance at {:?}", found.points));
    }
    Ok(points.len())
}

#[check]
fn every_crossing_of_dense_meshes_is_on_one_whole_curve() {
    let (seeds, mut faults, mut checked) = (seeds("HARMONET_CONTACTS", 24), Vec::new(), 0);
    for seed in seeds.clone() {
        match check(seed) {
            Ok(count) => checked += count,
            Err(fault) => faults.push(format!("seed {seed}: {fault}")),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(checked > 30 * seeds.count(), "only {checked} crossings");
}
