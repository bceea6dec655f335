use crate::support::*;
use std::collections::HashMap;

fn vector(values: &[f32], vertex: u32) -> Vec<f64> {
    values[3 * vertex as usize..][..3].iter().map(|&x| f64::from(x)).collect()
}

fn parameters(shape: &Shape, uv: &[f64]) -> Vec<f64> {
    shape
        .axes()
        .iter()
        .zip(uv)
        .map(|(axis, fraction)| axis.range()[0] + (axis.range()[1] - axis.range()[0]) * fraction)
        .collect()
}

fn uv(mesh: &Mesh, vertex: u32) -> [f64; 2] {
    [0, 1].map(|k| f64::from(mesh.uvs[2 * vertex as usize + k]))
}

#[derive(Debug)]
pub struct Welded {
    pub euler: i32,
    pub boundary_loops: usize,
    pub is_oriented: bool,
    pub volume: f64,
}

/// Welds by bits, and checks on the way what must hold of every mesh.
pub fn welded(mesh: &Mesh) -> Welded {
    let (mut numbers, mut edges, mut volume) = (HashMap::new(), HashMap::<[usize; 2], Vec<bool>>::new(), 0.0);
    assert!(mesh.normals.chunks(3).all(|normal| (normal.iter().map(|x| x * x).sum::<f32>() - 1.0).abs() < 1e-5));
    assert_eq!([mesh.normals.len(), mesh.uvs.len() / 2 * 3], [mesh.positions.len(); 2]);
    for triangle in mesh.indices.chunks(3) {
        let [a, b, c] = [0, 1, 2].map(|k| vector(&mesh.positions, triangle[k]));
        let across = cross(&minus(&b, &a), &minus(&c, &a));
        assert!(largest(&across) > 0.0, "a triangle has no area");
        volume += dot(&minus(&a, &vector(&mesh.positions, 0)), &across) / 6.0;
        let corners = [a, b, c].map(|point| {
            let next = numbers.len();
            *numbers.entry(point.iter().map(|x| x.to_bits()).collect::<Vec<_>>()).or_insert(next)
        });
        for (from, to) in [(corners[0], corners[1]), (corners[1], corners[2]), (corners[2], corners[0])] {
            edges.entry([from.min(to), from.max(to)]).or_default().push(from < to);
        }
    }
    assert!(edges.values().all(|uses| uses.len() <= 2), "an edge is in more than two triangles");
    let mut loops: Vec<Vec<usize>> = Vec::new();
    for (edge, _) in edges.iter().filter(|(_, uses)| uses.len() == 1) {
        let joined: Vec<usize> =
            loops.extract_if(.., |own| edge.iter().any(|end| own.contains(end))).flatten().chain(*edge).collect();
        loops.push(joined);
    }
    let euler = numbers.len() as i32 - edges.len() as i32 + mesh.indices.len() as i32 / 3;
    Welded {
        euler,
        boundary_loops: loops.len(),
        is_oriented: edges.values().all(|uses| uses.len() == 1 || uses[0] != uses[1]),
        volume,
    }
}

fn details(size: f64) -> [Detail; 5] {
    [
        Detail::Segments(vec![7, 13]),
        Detail::Segments(vec![50]),
        Detail::Automatic,
        Detail::Tolerance(0.003 * size),
        Detail::Tolerance(2.0 * size),
    ]
}

#[check]
fn closed_shapes_are_watertight_and_face_outward() {
    let closed = [
        (SPHERE, 2),
        ("(sin v cos u, sin v sin u, cos v); v in [0, pi]", 2),
        ("(sin^3 u cos^3 v, sin^3 u sin^3 v, cos^3 u); u in [0, pi]", 2),
        (TORUS, 0),
        ("((2 + cos u) cos v, (2 + cos u) sin v, sin u)", 0),
        ("((3 + cos v)cos u/(4 + sin v), (3 + cos v) sin u/(4 + sin v), sin 2v/9 + sin v)", 0),
    ];
    for (text, euler) in closed {
        for size in [1e-3, 1.0, 1e3, -1.0] {
            for detail in details(f64::abs(size)) {
                let found = welded(&scaled(&shape(text), size).mesh(&detail).unwrap());
                assert!(
                    found.euler == euler && found.boundary_loops == 0 && found.is_oriented && found.volume > 0.0,
                    "{text} {size} {detail:?}: {found:?}"
                );
            }
        }
    }
}

#[check]
fn twisted_seams_close() {
    let lopsided = shape(
        "((2 + v cos(u/2)) cos u, (2 + v cos(u/2)) sin u, (v + 3v^3) sin(u/2) + v^2); v in [-0.5, 0.5]; u in [0, 2pi]",
    );
    for detail in details(1.0) {
        for strip in [&example("moebius-strip"), &lopsided] {
            let found = welded(&strip.mesh(&detail).unwrap());
            assert!(found.euler == 0 && found.boundary_loops == 1 && !found.is_oriented, "{detail:?}: {found:?}");
        }
    }
    let twisted = shape(
        "p = cos v cos(u/2) - sin v sin(u/2)/2; ((3 + p) cos u, (3 + p) sin u, cos v sin(u/2) + sin v cos(u/2)/2); u in [0, 2pi]",
    );
    for detail in &details(1.0)[1..] {
        let found = welded(&twisted.mesh(detail).unwrap());
        assert!(found.euler == 0 && found.boundary_loops == 0 && found.volume > 0.0, "{detail:?}: {found:?}");
    }
}

#[check]
fn a_volume_gives_its_boundary_without_inner_walls() {
    for (text, euler, volume) in [
        ("(u, 2v, -3w); u, v, w in [0, 1]", 2, 6.0),
        ("(u cos v, u sin v, w); u in [0, 1]; w in [0, 2]", 2, TAU),
        ("(w cos v, w sin v, u); u in [0, 1]; w in [1, 2]", 0, 3.0 * PI),
        ("(u sin v cos w, u sin v sin w, u cos v); u in [0, 1]; v in [0, pi]", 2, 4.0 * PI / 3.0),
        ("((2 + w cos v) cos u, (2 + w cos v) sin u, w sin v); w in [0, 1]", 0, 4.0 * PI * PI),
    ] {
        for detail in [Detail::Segments(vec![37, 41, 43]), Detail::Tolerance(0.003), Detail::Automatic] {
            let found = welded(&shape(text).mesh(&detail).unwrap());
            assert!(
                found.euler == euler && found.boundary_loops == 0 && found.is_oriented,
                "{text} {detail:?}: {found:?}"
            );
            assert_near(&[found.volume], &[volume], 0.02, text);
        }
    }
}

#[check]
fn a_twisted_ring_has_no_wall_where_its_sides_meet() {
    for (turn, depth) in [("u/4", 1.0), ("-u/4", 1.0), ("u/2", 0.4)] {
        let ring = shape(&format!(
            "a = {turn}; r = 3 + v cos a - w sin a; (r cos u, r sin u, v sin a + w cos a); u in [0, 2pi]; v in [-1/2, 1/2]; w in [-{depth}/2, {depth}/2]"
        ));
        for detail in [Detail::Segments(vec![90, 5, 5]), Detail::Tolerance(0.003), Detail::Automatic] {
            let found = welded(&ring.mesh(&detail).unwrap());
            assert!(found.euler == 0 && found.boundary_loops == 0 && found.is_oriented, "{turn} {detail:?}: {found:?}");
            assert_near(&[found.volume], &[6.0 * PI * depth], 0.02, turn);
        }
    }
}

#[check]
fn vertices_and_normals_are_the_shapes_own() {
    let mut rng = Rng::with_seed(1);
    let far = shape(TORUS).transform(&[[1.0, 0.0, 0.0, 1e5], [0.0, 1.0, 0.0, -3e4], [0.0, 0.0, 1.0, 0.0]]).unwrap();
    let wide_net = Formula::new("(cos 64u, sin u + v, v^2); u in [0, pi/2]; v in [0, 1]").pieces(1).describe().unwrap();
    let named =
        ["butterfly", "rational-patch", "star-of-revolution", "dupin-cyclide", "sphere", "boys-surface"].map(example);
    let random: Vec<Shape> = (0..20).map(|_| tame_shape_of_any_kind(&mut rng, 2, 3)).collect();
    for shape in named.iter().chain([&far, &wide_net]).chain(&random) {
        let (mesh, bounds) = (shape.mesh(&Detail::Segments(vec![32])).unwrap(), shape.bounds().unwrap());
        for vertex in 0..33 * 33 {
            let at = parameters(shape, &uv(&mesh, vertex));
            let point = shape.point_at(&at).unwrap();
            assert!(
                distance(&vector(&mesh.positions, vertex), &point)
                    <= 1.2e-7 * largest(&point) + 5e-7 * distance(&bounds.min, &bounds.max),
                "{at:?}"
            );
            assert!(
                distance(&vector(&mesh.normals, vertex), &shape.normal_at(&at).unwrap()) < 3e-4,
                "{at:?} {:?}",
                shape.counts()
            );
        }
    }
}

#[check]
fn normals_take_their_limits_and_agree_with_the_winding() {
    let sphere = shape(SPHERE);
    assert_near(&sphere.normal_at(&[0.0, 1.0]).unwrap(), &[0.0, 0.0, 1.0], 1e-9, ());
    assert_near(&scaled(&sphere, -1.0).normal_at(&[PI, 4.0]).unwrap(), &[0.0, 0.0, 1.0], 1e-9, ());
    assert_near(&shape(CONE).normal_at(&[0.0, 0.0]).unwrap(), &[2.0 / 5f64.sqrt(), 0.0, -1.0 / 5f64.sqrt()], 1e-9, ());
    assert_near(&shape("(sin t, cos t)").normal_at(&[0.0]).unwrap(), &[0.0, 1.0], 1e-15, ());
    assert_near(&shape("(cos t, 0, sin t)").normal_at(&[0.0]).unwrap(), &[-1.0, 0.0, 0.0], 1e-15, ());
    let horn = shape("((1 + cos v) cos u, (1 + cos v) sin u, sin v)");
    for shape in [sphere, horn, shape(CONE), shape(TORUS)] {
        let mesh = shape.mesh(&Detail::Segments(vec![40])).unwrap();
        assert!(welded(&mesh).is_oriented);
        let mut normals = HashMap::new();
        for triangle in mesh.indices.chunks(3) {
            let [a, b, c] = [0, 1, 2].map(|k| vector(&mesh.positions, triangle[k]));
            for &vertex in triangle {
                let (normal, [u, v]) = (vector(&mesh.normals, vertex), uv(&mesh, vertex));
                assert!(dot(&cross(&minus(&b, &a), &minus(&c, &a)), &normal) > 0.0);
                let across_seams = [(0, u), (1, v)]
                    .map(|(axis, at)| if shape.closes(axis).unwrap() { at % 1.0 } else { at }.to_bits());
                assert_eq!(*normals.entry(across_seams).or_insert(normal.clone()), normal);
            }
        }
    }
}

#[check]
fn the_tolerance_bounds_the_true_distance_with_few_triangles() {
    let mut rng = Rng::with_seed(2);
    let named = [
        (shape(SPHERE), 1e-3, 12_000),
        (shape(TORUS), 1e-2, 4500),
        (shape(CONE), 1e-3, 120),
        (shape("z = x y; x, y in [-1, 1]"), 1e-3, 2600),
        (example("butterfly"), 0.01, 40_000),
        (example("boys-surface"), 0.01, 16_000),
    ];
    let random: Vec<_> = (0..6).map(|_| (tame_shape_of_any_kind(&mut rng, 2, 3), 0.01, 60_000)).collect();
    for (shape, tolerance, most) in named.into_iter().chain(random) {
        let mesh = shape.mesh(&Detail::Tolerance(tolerance)).unwrap();
        assert!(mesh.indices.len() / 3 <= most, "{} triangles", mesh.indices.len() / 3);
        for _ in 0..400 {
            let triangle = &mesh.indices[3 * rng.usize(0..mesh.indices.len() / 3)..][..3];
            let (s, t) = (rng.f64(), rng.f64());
            let shares = [s.min(t), (s - t).abs(), 1.0 - s.max(t)];
            let point: Vec<f64> = (0..3)
                .map(|k| {
                    triangle.iter().zip(shares).map(|(&vertex, share)| share * vector(&mesh.positions, vertex)[k]).sum()
                })
                .collect();
            assert!(shape.closest_point(&point).unwrap().distance <= tolerance);
        }
    }
}

#[check]
fn a_polyline_follows_every_wave_and_corner() {
    let ripple = shape("(cos t, sin t, sin(64t)/10)");
    let heights: Vec<f64> = ripple.polyline(&Detail::Automatic).unwrap().chunks(3).map(|point| point[2]).collect();
    assert!(heights.windows(2).filter(|pair| pair[0] < 0.09 && pair[1] >= 0.09).count() == 64);
    let mut rng = Rng::with_seed(3);
    for curve in
        (0..20).map(|_| tame_shape_of_any_kind(&mut rng, 1, 2)).chain([example("epicycloid"), shape("(cos t, 0)")])
    {
        let points = curve.polyline(&Detail::Tolerance(1e-3)).unwrap();
        let breaks = (0..points.len() / 2).map(|i| i as f64).collect();
        let polyline = Shape::new(vec![Axis::new(Kind::Polynomial, 1, 0.0, breaks).unwrap()], points, None).unwrap();
        assert!(
            steps(curve.axes()[0].range(), 600).all(|at| polyline
                .closest_point(&curve.point_at(&[at]).unwrap())
                .unwrap()
                .distance
                <= 1e-3)
        );
    }
    let circle = shape(CIRCLE).polyline(&Detail::Tolerance(1e-4)).unwrap();
    assert!(circle.len() / 2 <= 250 && circle[..2] == circle[circle.len() - 2..]);
    assert_eq!(shape(CIRCLE).polyline(&Detail::Segments(vec![7])).unwrap().len(), 16);
}

fn to_segment(point: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let (along, own) = (minus(b, a), minus(point, a));
    let share = (dot(&own, &along) / dot(&along, &along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    distance(&own, &along.iter().map(|x| x * share).collect::<Vec<_>>())
}

fn is_near_triangle(point: &[f64], corners: &[Vec<f64>; 3], tolerance: f64) -> bool {
    let is_beside = |k: usize, sign: f64| corners.iter().all(|corner| sign * (corner[k] - point[k]) > tolerance);
    if (0..3).any(|k| is_beside(k, 1.0) || is_beside(k, -1.0)) {
        return false;
    }
    let normal = cross(&minus(&corners[1], &corners[0]), &minus(&corners[2], &corners[0]));
    let edges = [0, 1, 2].map(|k| (&corners[k], &corners[(k + 1) % 3]));
    if edges.iter().all(|(a, b)| dot(&cross(&minus(b, a), &minus(point, a)), &normal) > 0.0) {
        return dot(&minus(point, &corners[0]), &normal).abs() <= tolerance * dot(&normal, &normal).sqrt();
    }
    edges.iter().any(|(a, b)| to_segment(point, a, b) <= tolerance)
}

/// Parameters in each piece: evenly, and crowding towards its ends, where uneven weights put the features.
fn searching_steps(axis: &Axis, even: usize) -> Vec<f64> {
    let crowded = (3..32).map(|k| 0.55f64.powi(k)).flat_map(|near| [near, 1.0 - near]);
    let mut fractions: Vec<f64> = steps([0.0, 1.0], even).chain(crowded).collect();
    fractions.sort_by(f64::total_cmp);
    axis.breaks().windows(2).flat_map(|ends| fractions.iter().map(|own| ends[0] + (ends[1] - ends[0]) * own)).collect()
}

/// Looks for each point's facet outward from that of the point before.
#[track_caller]
fn assert_all_near<T>(
    points: &[f64],
    facets: &[T],
    is_near: impl Fn(&[f64], &T) -> bool,
    context: impl std::fmt::Debug,
) {
    let (mut last, count) = (0, facets.len());
    for point in points.chunks(3) {
        let mut order = (0..=count / 2).flat_map(|away| [(last + away) % count, (last + count - away) % count]);
        last =
            order.find(|&k| is_near(point, &facets[k])).unwrap_or_else(|| panic!("{context:?}: {point:?} is far off"));
    }
}

#[track_caller]
fn assert_follows(shape: &Shape, detail: &Detail, tolerance: f64, context: impl std::fmt::Debug) {
    if let [axis] = shape.axes() {
        let corners = shape.polyline(detail).unwrap();
        let segments: Vec<&[f64]> = corners.windows(6).step_by(3).collect();
        let points = shape.points_at(&searching_steps(axis, 200)).unwrap();
        let is_near = |point: &[f64], ends: &&[f64]| to_segment(point, &ends[..3], &ends[3..]) <= tolerance;
        return assert_all_near(&points, &segments, is_near, context);
    }
    let mesh = shape.mesh(detail).unwrap();
    let triangles: Vec<[Vec<f64>; 3]> =
        mesh.indices.chunks(3).map(|own| [0, 1, 2].map(|k| vector(&mesh.positions, own[k]))).collect();
    let [us, vs] = [0, 1].map(|index| searching_steps(&shape.axes()[index], 22));
    let pairs = us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v]));
    let at: Vec<f64> = pairs.step_by((us.len() * vs.len() / 3000) | 1).flatten().collect();
    let is_near = |point: &[f64], corners: &[Vec<f64>; 3]| is_near_triangle(point, corners, tolerance);
    assert_all_near(&shape.points_at(&at).unwrap(), &triangles, is_near, context);
}

/// A flat sheet or a straight line with a narrow piece in its middle, and that piece's middle point.
fn with_a_narrow_piece(axes: usize, width: f64) -> (Shape, usize) {
    let axis = Axis::new(Kind::Polynomial, 2, 0.0, vec![0.0, 0.4, 0.4 + width, 1.0]).unwrap();
    let places = [0.0, 0.2, 0.4, 0.4 + width / 2.0, 0.4 + width, 0.7 + width / 2.0, 1.0];
    let across = if axes == 1 { &places[..1] } else { &places[..] };
    let points = places.iter().flat_map(|&x| across.iter().flat_map(move |&y| [x, y, 0.0])).collect();
    (Shape::new(vec![axis; axes], points, None).unwrap(), 7 * across.len() / 2)
}

/// Two straight stretches, joined without a corner by a piece of this width.
fn sharp_turn(axes: usize, at: f64, width: f64) -> Shape {
    let rest = 1.0 - at - width;
    let xs = [0.0, at / 2.0, at, at + width / 2.0, at + width, 1.0 - rest / 2.0, 1.0];
    let mut all = vec![Axis::new(Kind::Polynomial, 2, 0.0, vec![0.0, at, at + width, 1.0]).unwrap()];
    all.extend((axes == 2).then(|| Axis::new(Kind::Polynomial, 1, 0.0, vec![0.0, 1.0]).unwrap()));
    let points = xs.iter().flat_map(|&x| (0..axes).flat_map(move |y| [x, y as f64, (x - xs[3]).abs() / 5.0]));
    Shape::new(all, points.collect(), None).unwrap()
}

#[check]
fn every_point_of_the_shape_is_within_the_tolerance_of_its_facets() {
    let mut rng = Rng::with_seed(4);
    for name in ["sphere", "butterfly", "boys-surface", "trefoil"] {
        assert_follows(&example(name), &Detail::Tolerance(0.01), 0.01, name);
    }
    for case in 0..24 {
        let (axes, tolerance) = if case % 3 == 0 { (2, 0.03) } else { (1, 1e-3) };
        let tame = tame_shape_of_any_kind(&mut rng, axes, 3);
        let index = rng.usize(0..tame.points().len() / 3);
        let heavy = tame.with_point(index, &[0.3, -0.2, 1.5], Some(10f64.powf(between(&mut rng, -6.0, 6.0)))).unwrap();
        let wide =
            (0..axes).map(|_| Axis::new(Kind::Hyperbolic, 1, between(&mut rng, 20.0, 600.0), vec![0.0, 1.0]).unwrap());
        let wide: Vec<Axis> = wide.collect();
        for (kind, own) in [("tame", tame), ("heavy", heavy), ("wide", any_net(&mut rng, wide, 3))] {
            assert_follows(&own, &Detail::Tolerance(tolerance), tolerance, (kind, case));
        }
    }
}

#[check]
fn a_narrow_bump_or_a_sharp_turn_is_not_passed_over() {
    let mut rng = Rng::with_seed(5);
    for case in 0..40 {
        let (axes, width) = (1 + case % 2, 10f64.powf(between(&mut rng, -5.0, -1.0)));
        let (flat, index) = with_a_narrow_piece(axes, width);
        let (place, height) = (&flat.points()[3 * index..], 10f64.powf(between(&mut rng, -2.7, -1.5)));
        let weight = rng.bool().then(|| 10f64.powf(between(&mut rng, 0.0, 4.0)));
        let bump = flat.with_point(index, &[place[0], place[1], height], weight).unwrap();
        assert_follows(&bump, &Detail::Tolerance(1e-3), 1e-3, (case, width, height, weight));
        let turn = sharp_turn(axes, between(&mut rng, 0.05, 0.85), width);
        assert_follows(&turn, &Detail::Tolerance(1e-3), 1e-3, (case, width));
        assert_follows(&turn, &Detail::Automatic, 3e-3, (case, width, "by default"));
    }
}

/// The middle of each edge and of some triangles is near the patch.
#[track_caller]
fn assert_lies_on(patch: &Shape, tolerance: f64, context: impl std::fmt::Debug) -> usize {
    let mesh = patch.mesh(&Detail::Tolerance(tolerance)).unwrap();
    for triangle in mesh.indices.chunks(3).step_by((mesh.indices.len() / 900) | 1) {
        let corners = [0, 1, 2].map(|k| vector(&mesh.positions, triangle[k]));
        for shares in [[0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5], [1.0 / 3.0; 3]] {
            let point = [0, 1, 2].map(|k| dot(&shares, &corners.each_ref().map(|corner| corner[k])));
            assert!(patch.closest_point(&point).unwrap().distance <= tolerance, "{context:?}: {point:?}");
        }
    }
    mesh.positions.len() / 3
}

#[check]
fn the_tolerance_holds_both_ways_on_folds_tips_and_bumps() {
    // The one cell along a line through the tip has all its edges on the cone, and its inside off it.
    let cone = shape("(v cos u, v sin u, v); v in [-0.37, 1]");
    let counts = [1e-2, 1e-3, 1e-4].map(|tolerance| assert_lies_on(&cone, tolerance, tolerance));
    assert!(counts.is_sorted() && counts[2] < 12_000, "{counts:?}");
    let mut rng = Rng::with_seed(7);
    for case in 0..12 {
        let folded =
            tame_shape(&mut rng, 2, 3).transform(&[[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0; 4]]).unwrap();
        let (flat, index) = with_a_narrow_piece(2, 10f64.powf(between(&mut rng, -4.0, -1.0)));
        let place = [0.4 + between(&mut rng, -0.1, 0.1), 0.4, between(&mut rng, 0.003, 0.1)];
        let bump = flat.with_point(index, &place, Some(10f64.powf(between(&mut rng, -1.0, 3.0)))).unwrap();
        for (own, tolerance) in [(folded, 0.02), (bump, 2e-3)] {
            assert_lies_on(&own, tolerance, case);
            assert_follows(&own, &Detail::Tolerance(tolerance), tolerance, case);
        }
    }
}

#[check]
fn the_default_mesh_keeps_the_volume_of_what_is_thin() {
    let ribbon = "p = cos v cos(u/2) - sin v sin(u/2)/50; q = cos v sin(u/2) + sin v cos(u/2)/50";
    for (text, volume) in [
        ("((1000 + 2cos u) cos v, (1000 + 2cos u) sin v, 2sin u)", 8000.0 * PI * PI),
        ("r = 1000 + 2cos(u + 7v); (r cos v, r sin v, 2sin(u + 7v))", 8000.0 * PI * PI),
        ("r = 3 + cos 3u + cos v/100; (r cos 2u, r sin 2u, sin 3u + sin v/100)", 12e-4 * PI * PI),
        (&format!("{ribbon}; ((300 + p) cos u, (300 + p) sin u, q); u in [0, 2pi]"), 12.0 * PI * PI),
        ("(1000cos u, sin u cos v, sin u sin v); u in [0, pi]", 4000.0 * PI / 3.0),
        ("(sin u cos v, sin u sin v, sin u cos v + cos u/1000); u in [0, pi]", 4e-3 * PI / 3.0),
        ("r = sin(u + 0.2 sin u); (r cos v, r sin v, r^2 + cos(u + 0.2 sin u)/999); u in [0, pi]", 4.0 * PI / 2997.0),
        ("r = 100 + cos(v + sin v/2)/9; (r cos u, r sin u, sin(v + sin v/2)/9)", 200.0 * PI * PI / 81.0),
        ("(u cos v, u sin v, w); u in [0, 1]; w in [0, 5000]", 5000.0 * PI),
        ("((1000 + w cos v) cos u, (1000 + w cos v) sin u, w sin v); w in [0, 1]", 2000.0 * PI * PI),
    ] {
        let thin = Formula::new(text).tolerance(1e-5).describe().unwrap();
        for size in [1.0, -1e-6, 1e6] {
            let mesh = scaled(&thin, size).mesh(&Detail::Automatic).unwrap();
            let found = welded(&mesh);
            assert!(
                found.boundary_loops == 0 && mesh.positions.len() / 3 < 40_000,
                "{text}: {}",
                mesh.positions.len() / 3
            );
            assert_near(&[found.volume / size.abs().powi(3) / volume], &[1.0], 0.02, (text, size));
        }
    }
}

#[check]
fn the_default_detail_keeps_thin_sections_small_coils_and_low_waves() {
    assert_follows(&shape("(cos v, sin v, u); u in [0, 5000]"), &Detail::Automatic, 0.01, "pipe");
    for (text, tolerance) in
        [("(t, sin(50t)/1e4, 0); t in [0, 1]", 1.2e-5), ("(cos t, sin t, 1000t); t in [0, 20]", 0.15)]
    {
        assert_follows(&Formula::new(text).tolerance(1e-7).describe().unwrap(), &Detail::Automatic, tolerance, text);
    }
    let sliver = Formula::new("a = t + sin t/2; (cos a, cos^2 a + sin a/1e4)").tolerance(1e-8).describe().unwrap();
    let points = sliver.polyline(&Detail::Automatic).unwrap();
    let area: f64 = points.windows(4).step_by(2).map(|ends| (ends[0] * ends[3] - ends[1] * ends[2]) / 2.0).sum();
    assert_near(&[area * 1e4 / PI], &[1.0], 0.02, "sliver");
}

#[check]
fn ordinary_default_meshes_stay_small() {
    for (name, most) in [("torus", 3000), ("sphere", 2400), ("dupin-cyclide", 3800), ("klein-bottle", 6400)] {
        assert!(example(name).mesh(&Detail::Automatic).unwrap().positions.len() / 3 <= most, "{name}");
    }
    let eight = Formula::new("a = t + sin(t + 1)/3; (sin a, sin 2a)").tolerance(1e-6).describe().unwrap();
    assert!(eight.polyline(&Detail::Automatic).unwrap().len() / 2 < 250);
    assert_eq!(shape("(u, v, u + v); u, v in [0, 1]").mesh(&Detail::Automatic).unwrap().indices.len(), 6);
}

#[check]
fn too_much_work_is_refused_before_it_is_done() {
    let mut rng = Rng::with_seed(6);
    let axis = |order: usize| Axis::new(Kind::Trigonometric, order, 0.5, vec![0.0, 1.0]).unwrap();
    let (patch, curve) = (any_net(&mut rng, vec![axis(256); 2], 3), any_net(&mut rng, vec![axis(256)], 3));
    for error in [
        patch.mesh(&Detail::Segments(vec![2800])).map(drop).unwrap_err(),
        patch.mesh(&Detail::Segments(vec![1, 3_000_000])).map(drop).unwrap_err(),
        curve.polyline(&Detail::Segments(vec![7_000_000])).map(drop).unwrap_err(),
        patch.mesh(&Detail::Tolerance(4e-4)).map(drop).unwrap_err(),
    ] {
        assert!(error.code() == ErrorCode::Limit && error.to_string().contains("more work"), "{error}");
    }
    assert_eq!(patch.mesh(&Detail::Segments(vec![40])).unwrap().positions.len(), 3 * 41 * 41);
}

#[check]
fn senseless_and_oversized_requests_are_refused() {
    let torus = shape(TORUS);
    for (detail, code) in [
        (Detail::Segments(vec![3000]), ErrorCode::Limit),
        (Detail::Segments(vec![usize::MAX, 1]), ErrorCode::Limit),
        (Detail::Tolerance(1e-6), ErrorCode::Limit),
        (Detail::Segments(vec![0, 4]), ErrorCode::Argument),
        (Detail::Segments(vec![4; 3]), ErrorCode::Argument),
        (Detail::Tolerance(f64::NAN), ErrorCode::Argument),
    ] {
        assert_eq!(refusal(torus.mesh(&detail)), code, "{detail:?}");
    }
    for text in [CIRCLE, "(cos u, sin u, cos v, sin v)", "(cos(u + v), sin(u + v), 0)"] {
        assert_eq!(refusal(shape(text).mesh(&Detail::Automatic)), ErrorCode::Argument, "{text}");
    }
}
