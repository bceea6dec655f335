//! DXF as cubics and as arcs. Each file is read back into a shape, and the two are measured against each other.

use crate::support::*;

const FORMS: [Curves; 2] = [Curves::Cubic, Curves::Arcs];

struct Drawing {
    text: String,
}

fn export(curve: &Shape, curves: Curves, tolerance: Option<f64>) -> Result<Drawing> {
    let mut options = CadOptions::default();
    (options.curves, options.tolerance) = (curves, tolerance);
    Ok(Drawing { text: String::from_utf8(curve.export(Format::Dxf, &options)?).unwrap() })
}

fn arcs(curve: &Shape) -> Drawing {
    export(curve, Curves::Arcs, None).unwrap()
}

fn polynomial(degree: usize, points: Vec<f64>, weights: Option<Vec<f64>>) -> Shape {
    let breaks = (0..=(points.len() / 2 - 1) / degree).map(|piece| piece as f64).collect();
    Shape::new(vec![Axis::new(Kind::Polynomial, degree, 0.0, breaks).unwrap()], points, weights).unwrap()
}

impl Drawing {
    /// The codes and numbers of the one entity.
    fn groups(&self) -> Vec<(usize, f64)> {
        let entity = self.text.split("\nAcDbEntity\n").last().unwrap().split("\nENDSEC").next().unwrap();
        let lines: Vec<&str> = entity.lines().collect();
        lines.chunks_exact(2).filter_map(|pair| Some((pair[0].parse().ok()?, pair[1].parse().ok()?))).collect()
    }

    fn values(&self, code: usize) -> Vec<f64> {
        self.groups().iter().filter(|group| group.0 == code).map(|group| group.1).collect()
    }

    fn stated_deviation(&self) -> f64 {
        self.text
            .split("measured deviation ")
            .nth(1)
            .map_or(0.0, |rest| rest.split(' ').next().unwrap().parse().unwrap())
    }

    fn is_closed(&self) -> bool {
        self.values(70)[0] == 1.0
    }

    /// The start, the end and the bulge of each segment of a polyline.
    fn segments(&self) -> Vec<([f64; 2], [f64; 2], f64)> {
        let mut vertices: Vec<[f64; 3]> = Vec::new();
        for (code, value) in self.groups() {
            match code {
                10 => vertices.push([value, 0.0, 0.0]),
                20 => vertices.last_mut().unwrap()[1] = value,
                42 => vertices.last_mut().unwrap()[2] = value,
                _ => {}
            }
        }
        assert_eq!(self.values(90), [vertices.len() as f64]);
        if self.is_closed() {
            vertices.push(vertices[0]);
        }
        vertices.windows(2).map(|ends| ([ends[0][0], ends[0][1]], [ends[1][0], ends[1][1]], ends[0][2])).collect()
    }

    fn bulges(&self) -> Vec<f64> {
        self.segments().iter().map(|segment| segment.2).collect()
    }

    /// The vertices at which the direction jumps.
    fn corners(&self) -> Vec<[f64; 2]> {
        let segments = self.segments();
        let direction = |i: usize, side: f64| {
            let (from, to, bulge) = segments[i % segments.len()];
            (to[1] - from[1]).atan2(to[0] - from[0]) + side * 2.0 * bulge.atan()
        };
        let jumps = |&i: &usize| ((direction(i + 1, -1.0) - direction(i, 1.0) + PI).rem_euclid(TAU) - PI).abs() > 1e-6;
        (0..segments.len() - usize::from(!self.is_closed())).filter(jumps).map(|i| segments[i].1).collect()
    }

    /// In x and y, counted from an origin in a unit.
    fn as_shape(&self, origin: &[f64], unit: f64) -> Shape {
        let own = |[x, y]: [f64; 2]| [(x - origin[0]) / unit, (y - origin[1]) / unit];
        if self.text.contains("LWPOLYLINE") {
            let (mut points, mut weights) = (own(self.segments()[0].0).to_vec(), vec![1.0]);
            for (from, to, bulge) in self.segments() {
                let (from, to) = (own(from), own(to));
                let aside = |a: [f64; 2], b: [f64; 2], share: f64| {
                    [(a[0] + b[0] + share * (b[1] - a[1])) / 2.0, (a[1] + b[1] - share * (b[0] - a[0])) / 2.0]
                };
                let (top, weight) = (aside(from, to, bulge), bulge.atan().cos());
                points.extend([aside(from, top, bulge), top, aside(top, to, bulge), to].as_flattened());
                weights.extend([weight, 1.0, weight, 1.0]);
            }
            return polynomial(2, points, Some(weights));
        }
        assert_eq!((self.values(71), self.values(41)), (vec![3.0], vec![]));
        let (knots, net) = (self.values(40), self.values(10).into_iter().zip(self.values(20)));
        let net: Vec<[f64; 2]> = net.map(|(x, y)| own([x, y])).collect();
        let mut points = net[0].to_vec();
        for span in (3..net.len()).filter(|&span| knots[span] < knots[span + 1]) {
            // De Boor's algorithm, with one argument for each level.
            for later in 1..=3 {
                let mut level = net[span - 3..=span].to_vec();
                for step in 0..3 {
                    let at = knots[span + usize::from(step < later)];
                    for i in 0..3 - step {
                        let (from, to) = (knots[span - 2 + i + step], knots[span + 1 + i]);
                        level[i] =
                            [0, 1].map(|k| level[i][k] + (level[i + 1][k] - level[i][k]) * ((at - from) / (to - from)));
                    }
                }
                points.extend(level[0]);
            }
        }
        polynomial(3, points, None)
    }
}

/// The greatest distance from some hundred points of one curve to the other.
fn farthest(from: &Shape, to: &Shape, rng: &mut Rng) -> f64 {
    let breaks = from.axes()[0].breaks();
    let mut sample = |i: usize| {
        let piece = rng.usize(1..breaks.len());
        let share = [rng.f64(), rng.f64(), 0.5f64.powi(rng.i32(0..30)), 1.0 - 0.5f64.powi(rng.i32(0..30))][i % 4];
        let point = from.point_at(&[breaks[piece - 1] + share * (breaks[piece] - breaks[piece - 1])]).unwrap();
        to.closest_point(&point).unwrap().distance
    };
    (0..300).map(&mut sample).fold(0.0, f64::max)
}

/// The tolerance is a share of the size.
#[track_caller]
fn assert_holds(curve: &Shape, form: Curves, share: Option<f64>, context: &str) -> Drawing {
    let bounds = curve.bounds().unwrap();
    let size = (bounds.max[0] - bounds.min[0]).hypot(bounds.max[1] - bounds.min[1]);
    let drawing = export(curve, form, share.map(|share| share * size))
        .unwrap_or_else(|error| panic!("{context} as {form:?} within {share:?}: {error}"));
    let own =
        curve.points().chunks(curve.dimension()).flat_map(|point| [0, 1].map(|k| (point[k] - bounds.min[k]) / size));
    let own = curve.with_points(own.collect(), curve.weights().map(<[f64]>::to_vec)).unwrap();
    let (drawn, rng) = (drawing.as_shape(&bounds.min, size), &mut Rng::with_seed(1));
    let (worst, stated) =
        (farthest(&own, &drawn, rng).max(farthest(&drawn, &own, rng)), drawing.stated_deviation() / size);
    let allowed = share.unwrap_or(1e-6);
    assert!(
        worst <= allowed && worst <= stated + 1e-10 && stated <= (allowed + curve.deviation() / size) * 1.000001,
        "{context} as {form:?}: {worst:e} off, {stated:e} stated, {allowed:e} allowed"
    );
    drawing
}

#[check]
fn the_header_does_not_understate_the_distance_of_long_arcs() {
    assert_holds(&shape("(cosh t, sinh t); t in [-10, 10]"), Curves::Arcs, Some(0.008944), "a long hyperbola");
}

#[check]
fn both_forms_hold_the_tolerance_on_unkind_formulas() {
    for (text, corners) in [
        ("(2cos t, sin t)", 0),
        ("(cos t, sin(t)/300)", 0),
        ("(cos^3(t + 0.3), sin^3(t + 0.3))", 4),
        ("(t^2, t^3); t in [-1, 1]", 1),
        ("(t^2, t^4 + t^5); t in [-0.7, 1]", 1),
        ("(t^3, t^6); t in [-1, 1.1]", 0),
        ("(t^2, t^3 - t/100); t in [-1, 1.3]", 0),
        ("(t, t^3); t in [-1, 2]", 0),
        ("(t, t^2 < 1 ? 1 - t^2 : t^2 - 1); t in [-2, 3]", 2),
        ("(cos(t + 1), 2cos(t + 1))", 2),
        ("r = 1 + cos θ", 1),
        ("r = 10 + cos 20θ", 0),
        ("(sin 2t, sin 3t)", 0),
        ("(cos t, sin t); t in [0, 15]", 0),
        ("(cosh t, sinh t); t in [-12, 9]", 0),
        ("(cos t/(1.01 + cos t), sin t/(1.01 + cos t), 7)", 0),
        ("(1e9 t, (1e9 t)^4); t in [-1e-9, 1e-9]", 0),
    ] {
        for share in [None, Some(1e-2), Some(1e-8)] {
            assert_holds(&shape(text), Curves::Cubic, share, text);
            let found = assert_holds(&shape(text), Curves::Arcs, share, text).corners();
            assert!(found.len() == corners, "{text} within {share:?}: {found:?}");
        }
    }
}

#[check]
fn both_forms_hold_it_on_dragged_nets_with_wild_weights() {
    let mut rng = Rng::with_seed(4);
    for case in 0..20 {
        let mut curve = tame_shape(&mut rng, 1, 2).elevate(0, case % 3).unwrap();
        for _ in 0..case % 4 {
            // Onto its neighbour, where the curve then rests.
            let index = rng.usize(1..curve.counts()[0]);
            let (point, weight) =
                (curve.points()[2 * index - 2..][..2].to_vec(), 10f64.powf(between(&mut rng, -5.0, 5.0)));
            curve = curve.with_point(index, &point, rng.bool().then_some(weight)).unwrap();
        }
        if curve.length().is_ok_and(|length| length > 1e-6) {
            for form in FORMS {
                assert_holds(&curve, form, [None, Some(1e-3), Some(1e-5)][rng.usize(..3)], &format!("case {case}"));
            }
        }
    }
}

#[check]
fn scale_and_place_change_nothing() {
    let egg = shape("(2cos t + sin(2t)/3, sin t)");
    let count = arcs(&egg).segments().len() as f64;
    for (factor, shift) in [(1e-200, 0.0), (1e-9, 1e-6), (1e12, 0.0), (1e200, -1e203), (1.0, 1e8)] {
        let moved = egg.transform(&[[factor, 0.0, shift], [0.0, factor, -shift]]).unwrap();
        assert_holds(&moved, Curves::Cubic, None, &format!("{factor} at {shift}"));
        let drawing = assert_holds(&moved, Curves::Arcs, None, &format!("{factor} at {shift}"));
        assert!(drawing.is_closed() && (drawing.segments().len() as f64 / count - 1.0).abs() < 0.1);
    }
    let leaping = shape(CIRCLE).with_point(3, &[-2.0, 2.0], Some(1e30)).unwrap();
    assert!(export(&leaping, Curves::Arcs, None).err().unwrap().to_string().contains("leaps"));
    for form in FORMS {
        assert_eq!(refusal(export(&shape("(1e12 + cos t, sin t)"), form, None)), ErrorCode::Limit);
        assert_eq!(refusal(export(&egg, form, Some(1e-17))), ErrorCode::Limit);
        assert_holds(&egg, form, Some(100.0), "a tolerance wider than the curve");
    }
}

#[check]
fn circles_and_lines_stay_what_they_are() {
    for circle in
        [shape(CIRCLE), shape(CIRCLE).to_bezier().unwrap(), Formula::new(CIRCLE).pieces(1000).describe().unwrap()]
    {
        assert!(arcs(&circle).is_closed());
        assert_near(&arcs(&circle).bulges(), &[1.0, 1.0], 1e-12, ());
    }
    assert_near(&arcs(&shape("(cos t, -sin t); t in [0, 1]")).bulges(), &[-0.25f64.tan()], 1e-14, ());
    // A line, half a circle and a line.
    let net = [
        [-2.0, -1.0],
        [-1.9, -1.0],
        [0.0, -1.0],
        [1.0, -1.0],
        [1.0, 0.0],
        [1.0, 1.0],
        [0.0, 1.0],
        [-1.0, 1.0],
        [-3.0, 1.0],
    ];
    let hook = polynomial(2, net.concat(), Some(vec![1.0, 5.0, 1.0, 0.5f64.sqrt(), 1.0, 0.5f64.sqrt(), 1.0, 1.0, 1.0]));
    for share in [1e-2, 1e-9] {
        let drawing = assert_holds(&hook, Curves::Arcs, Some(share), "a hook");
        assert_near(&drawing.values(10), &[-2.0, 0.0, 0.0, -3.0], 1e-14, ());
        assert!(matches!(drawing.bulges()[..], [0.0, half, 0.0] if (half - 1.0).abs() < 1e-14));
    }
    // The line runs into a cubic with no jump in curvature.
    let eased = arcs(&shape("(t, max(t, 0)^3); t in [-1, 1]"));
    assert_eq!(eased.segments()[0], ([-1.0, 0.0], [0.0, 0.0], 0.0));
    let corners = [[0.1, 0.2], [3.0, 0.3], [4.0, 1.0], [0.0, 1.7], [0.1, 0.2]];
    // The second comes to rest at each corner, so that its derivative never jumps.
    let resting: Vec<[f64; 2]> = corners.iter().flat_map(|&corner| [corner; 3]).collect();
    for polygon in [polynomial(1, corners.concat(), None), polynomial(3, resting[1..14].concat(), None)] {
        assert_eq!((arcs(&polygon).corners(), arcs(&polygon).bulges()), (corners[1..].to_vec(), vec![0.0; 4]));
    }
}

/// No chain of tangent arcs has fewer than ∫ (√3 |κ′| / (216 tolerance))^⅓ ds, as the tolerance goes to 0.
#[check]
fn the_arcs_are_nearly_as_few_as_can_be() {
    let (a, b, tolerance) = (2.0, 1.0, 1e-6);
    let density = |t: f64| {
        let speed = (a * t.sin()).hypot(b * t.cos());
        let change = 3.0 * a * b * (a * a - b * b) * t.sin() * t.cos() / speed.powi(6);
        (3f64.sqrt() * change.abs() / (216.0 * tolerance)).cbrt() * speed
    };
    let least = steps([0.0, TAU], 10_000).map(density).sum::<f64>() * TAU / 10_000.0;
    for pieces in [4, 3000] {
        let ellipse = Formula::new("(2cos t, sin t)").pieces(pieces).describe().unwrap();
        let bulges = export(&ellipse, Curves::Arcs, Some(tolerance)).unwrap().bulges();
        assert!((bulges.len() as f64) < 1.25 * least, "{} arcs, against {least}", bulges.len());
        assert!(bulges.iter().all(|&bulge| bulge > 0.0));
    }
}

#[check]
fn a_cubic_is_exact_where_it_can_be_and_never_mixes_single_and_triple_knots() {
    let exact = assert_holds(&shape("(t, t^2 < 1 ? 1 - t^2 : t^2 - 1); t in [-2, 3]"), Curves::Cubic, None, "exact");
    assert!(exact.text.starts_with("999\nHarmonet: exact"));
    let dented = shape("(cos t, sin 2t)").with_point(3, &[0.0, 0.0], None).unwrap();
    for (curve, times) in [(shape(CIRCLE), 1), (dented, 3)] {
        let drawing = assert_holds(&curve, Curves::Cubic, None, "knots");
        let knots = drawing.values(40);
        assert!(drawing.text.starts_with("999\nHarmonet: approximate"));
        assert!(knots[4..knots.len() - 4].chunk_by(|a, b| a == b).all(|same| same.len() == times));
    }
}

#[check]
fn arcs_need_a_plane_and_cubics_do_not() {
    assert_eq!(arcs(&shape("(cos t, sin t, 7)")).values(38), [7.0]);
    let there_and_back = shape("(t^2, 0); t in [-1, 2]").transform(&[[1.0, 0.0, 0.0]]).unwrap();
    assert_near(&arcs(&there_and_back).values(10), &[1.0, 0.0, 4.0], 1e-15, ());
    let upright = arcs(&shape("(cos t, 3, sin t)"));
    assert_eq!([38, 210, 220, 230].map(|code| upright.values(code)), [[-3.0], [0.0], [-1.0], [0.0]]);
    let error = export(&example("trefoil"), Curves::Arcs, None).err().unwrap();
    assert!(error.code() == ErrorCode::Argument && error.to_string().contains("leaves its plane"), "{error}");
    assert!(largest(&export(&example("trefoil"), Curves::Cubic, None).unwrap().values(30)) > 0.99);
}

#[check]
fn both_forms_follow_curves_on_mixed_axes() {
    for (text, corners) in [
        ("(t - sin t, 1 - cos t); t in [-1, 14]", 3),
        ("(cos t + t sin t, sin t - t cos t); t in [0, 9]", 0),
        ("(exp(t/5) cos t, exp(t/5) sin t); t in [-20, 20]", 0),
    ] {
        let curve = Formula::new(text).mixed().describe().unwrap();
        for share in [None, Some(1e-3)] {
            assert_holds(&curve, Curves::Cubic, share, text);
            assert_eq!(assert_holds(&curve, Curves::Arcs, share, text).corners().len(), corners, "{text}");
        }
    }
}
