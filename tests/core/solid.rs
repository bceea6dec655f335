//! Which closed shapes bound a solid, and which way is out.

use crate::support::*;

/// The surface that the section `(r, z)`, a function of v, sweeps round the z axis.
fn revolved(r: &str, z: &str) -> String {
    format!("(({r}) cos u, ({r}) sin u, {z})")
}

/// A tube whose two strands pass each other at heights of ± `height`.
fn knotted(height: f64, radius: f64) -> String {
    format!("r = 3 + cos 3u + {radius} cos v; (r cos 2u, r sin 2u, {height} sin 3u + {radius} sin v)")
}

/// A limaçon, which has an inner loop where `offset` is below 1.
fn limacon(offset: &str) -> String {
    format!("q = {offset} + cos(v + 0.3); {}", revolved("5 + q cos(v + 0.3)", "q sin(v + 0.3)"))
}

/// The shape as it is, tiny and mirrored, and huge, sheared and far away; each with its factor in volume.
fn moved_about(shape: &Shape) -> [(Shape, f64); 3] {
    let sheared = [[1e6, 3e5, 0.0, 4e7], [0.0, 1e6, -7e5, 0.0], [0.0, 0.0, 1e6, -9e7]];
    [(shape.clone(), 1.0), (scaled(shape, -1e-6), 1e-18), (shape.transform(&sheared).unwrap(), 1e18)]
}

fn is_written_as_a_solid(shape: &Shape) -> bool {
    let step = shape.export(Format::Step, &CadOptions::default()).unwrap();
    let step = String::from_utf8(step).unwrap();
    assert_ne!(step.contains("MANIFOLD_SOLID_BREP"), step.contains("SHELL_BASED_SURFACE_MODEL"));
    step.contains("MANIFOLD_SOLID_BREP")
}

#[track_caller]
fn assert_no_solid(shape: &Shape, says: &str, context: impl std::fmt::Debug) {
    let Err(error) = shape.volume() else { panic!("{context:?} has a volume") };
    assert!(error.code() == ErrorCode::Argument && error.to_string().contains(says), "{context:?}: {error}");
}

#[check]
fn a_patch_that_crosses_or_repeats_itself_is_no_solid() {
    for (text, says) in [
        (revolved("3 + sin v", "sin 2v"), "inside out"),
        (revolved("3 + sin 2v", "sin v"), "inside out"),
        (revolved("3 + sin v", "1e-6 sin 2v"), "inside out"),
        (revolved("1000 + sin v/100", "sin 2v/100"), "inside out"),
        (revolved("0.5 + cos v + sin v", "sin v"), "inside out"),
        ("(sin u cos v, sin u sin v, cos u (sin^2 u - 0.001)); u in [0, pi]".into(), "inside out"),
        (format!("{TORUS}; u in [0, 4pi]"), "twice"),
        (format!("{SPHERE}; v in [0, 4pi]"), "twice"),
        (limacon("0.9"), "twice"),
        (limacon("0.999"), "twice"),
        (limacon("1.1 + 0.101 cos(u - 1)"), "twice"),
        (knotted(0.299, 0.3), "twice"),
        (knotted(0.009, 0.01), "twice"),
        (knotted(0.00005, 0.0001), "twice"),
    ] {
        for (shape, _) in moved_about(&shape(&text)) {
            assert_no_solid(&shape, says, &text);
        }
        assert!(!is_written_as_a_solid(&shape(&text)), "{text}");
    }
}

#[check]
fn a_patch_that_is_thin_or_only_touches_itself_is_a_solid() {
    let tube = |radius: f64| 12.0 * PI * PI * radius * radius;
    for (text, volume) in [
        (revolved("1 + cos v", "sin v"), 2.0 * PI * PI),
        // A spindle torus holds what is between its outer sheet and its inner one.
        (revolved("0.5 + cos v", "sin v"), PI * PI),
        (revolved("1000 + cos v/50", "sin v/50"), 0.8 * PI * PI),
        (limacon("1"), 17.5 * PI * PI),
        (knotted(0.3, 0.3), tube(0.3)),
        (knotted(0.0101, 0.01), tube(0.01)),
        ("(sin u cos v, sin u sin v, sin^2 u + 1e-4 cos u); u in [0, pi]".into(), 4e-4 * PI / 3.0),
        ("(sin u cos v, sin u sin v, cos^3 u); u in [0, pi]".into(), 0.8 * PI),
    ] {
        for (shape, factor) in moved_about(&shape(&text)) {
            let found = shape.volume().unwrap_or_else(|error| panic!("{text} by {factor}: {error}"));
            assert_near(&[found / factor / volume], &[1.0], 1e-6, (&text, factor));
        }
        assert!(is_written_as_a_solid(&shape(&text)), "{text}");
    }
}

#[check]
fn a_solid_stays_one_however_far_its_net_or_its_length_reaches() {
    let torus = shape(TORUS);
    let far_net = torus.with_point(10, &[1e6, 1e6, 1e6], Some(1e-9)).unwrap();
    let near_net = torus.with_point(10, &[0.0; 3], Some(1e-9)).unwrap();
    assert_near(&[far_net.volume().unwrap()], &[near_net.volume().unwrap()], 1e-3, ());
    let wide = Formula::new("r = 3 + cos v + cos 10u cos 10v/9; (r cos u, r sin u, sin v)").pieces(3);
    let wire = shape("(u cos v, u sin v, w); u in [0, 1]; w in [0, 1e7]");
    let needle = shape("(1e7 cos u, sin u cos v, sin u sin v); u in [0, pi]");
    for (name, own) in [("far", far_net), ("wide", wide.describe().unwrap()), ("wire", wire), ("needle", needle)] {
        assert!(is_written_as_a_solid(&own), "{name}");
    }
}

#[check]
fn a_point_dragged_just_through_the_far_wall_ends_the_solid() {
    let mut rng = Rng::with_seed(1);
    for (pieces, weight) in [(4, None), (12, None), (40, None), (12, Some(30.0))] {
        let sphere = Formula::new(SPHERE).pieces(pieces).describe().unwrap();
        let piece = [rng.usize(1..pieces - 1), rng.usize(0..pieces)];
        let index = (2 * piece[0] + 1) * sphere.counts()[1] + 2 * piece[1] + 1;
        let middle = [0, 1].map(|k| sphere.axes()[k].breaks()[piece[k]..][..2].iter().sum::<f64>() / 2.0);
        let (outward, start) = (sphere.point_at(&middle).unwrap(), &sphere.points()[3 * index..][..3]);
        let dragged = |by: f64| {
            let point: Vec<f64> = start.iter().zip(&outward).map(|(x, outward)| x - by * outward).collect();
            sphere.with_point(index, &point, weight).unwrap()
        };
        // The piece's middle moves in proportion to the drag.
        let height = |by: f64| dot(&dragged(by).point_at(&middle).unwrap(), &outward);
        let reaching = |depth: f64| dragged((height(0.0) + depth) / (height(0.0) - height(1.0)));
        assert_no_solid(&reaching(1.001), "inside out", (pieces, weight));
        assert!(reaching(0.98).volume().unwrap() < 4.0 * PI / 3.0, "{pieces} {weight:?}");
    }
}

#[check]
fn an_approximation_may_cross_itself_within_its_deviation() {
    let approximated = |text: &str| Formula::new(text).tolerance(1e-3).describe().unwrap();
    let horn = approximated(&revolved("1 + cos v", "sin v exp(sin v/1e4)"));
    let cusped = approximated(&limacon("exp((1 + cos(v + 0.3))^2/1e4)"));
    for (shape, volume) in [(horn, 2.0 * PI * PI), (cusped, 17.5 * PI * PI)] {
        assert!(shape.deviation() > 0.0);
        assert_near(&[shape.volume().unwrap()], &[volume], 2e-3, volume);
    }
    assert_no_solid(&approximated(&revolved("3 + sin v", "sin 2v exp(cos v/9)")), "inside out", ());
    assert_no_solid(&approximated("(cos u sin v, sin u sin v, cos v exp(cos v/9))"), "covered twice", ());
}

#[check]
fn what_overlaps_itself_or_is_pressed_flat_is_written_as_a_shell() {
    let flat = shape("(sin u cos v, sin u sin v, sin u cos v); u in [0, pi]");
    assert!(flat.volume().unwrap() < 1e-14 && !is_written_as_a_solid(&flat));
    let ring =
        |turn: f64| shape(&format!("(u cos v, u sin v, w + sin v/9); u in [1, 2]; w in [0, 1]; v in [0, {turn}]"));
    assert!(is_written_as_a_solid(&ring(TAU - 0.003)) && !is_written_as_a_solid(&ring(TAU + 0.007)));
}

/// The same curve or patch with one more break along its first axis.
fn with_break(shape: &Shape, at: f64) -> Shape {
    let (first, second) = shape.split(0, at).unwrap();
    let (old, mut axes) = (&shape.axes()[0], shape.axes().to_vec());
    let breaks = [first.axes()[0].breaks(), &second.axes()[0].breaks()[1..]].concat();
    axes[0] = Axis::new(old.kind(), old.order(), old.frequency(), breaks).unwrap();
    let joined =
        |first: &[f64], second_half: &[f64]| [first, &second_half[second_half.len() / second.counts()[0]..]].concat();
    let weights = first.weights().zip(second.weights()).map(|(first, second)| joined(first, second));
    Shape::new(axes, joined(first.points(), second.points()), weights).unwrap()
}

/// A closed curve of two cubic arches, the second just below the first. Each weight is `skew` times
/// the one before along the second, which changes its speed and not its form.
fn crescent(thickness: f64, skew: Option<f64>) -> Shape {
    let inner = 1.0 - thickness;
    let points = vec![-1.0, 0.0, -1.0, 1.0, 1.0, 1.0, 1.0, 0.0, inner, inner, -inner, inner, -1.0, 0.0];
    let weights = skew.map(|skew| [0, 0, 0, 0, 1, 2, 3].map(|power| skew.powi(power)).to_vec());
    Shape::new(vec![Axis::new(Kind::Polynomial, 3, 0.0, vec![0.0, 1.0, 2.0]).unwrap()], points, weights).unwrap()
}

#[check]
fn a_thin_loop_faces_outward_wherever_its_breaks_are() {
    assert_near(&with_break(&crescent(0.01, None), 1.4).normal_at(&[0.5]).unwrap(), &[0.0, 1.0], 1e-15, ());
    let mut rng = Rng::with_seed(2);
    for case in 0..200 {
        let skew = (case % 2 == 0).then(|| 10f64.powf(between(&mut rng, -4.0, 4.0)));
        let (thickness, at) = (10f64.powf(between(&mut rng, -10.0, -1.0)), between(&mut rng, 0.01, 1.99));
        let factor = [1f64, -1e-6, 1e6][case % 3];
        let curve =
            with_break(&crescent(thickness, skew), at).transform(&[[factor.abs(), 0.0, 0.0], [0.0, factor, 0.0]]);
        let normal = curve.unwrap().normal_at(&[0.5]).unwrap();
        assert_near(&normal, &[0.0, factor.signum()], 1e-9, (thickness, skew, at));
    }
}

#[check]
fn a_thin_shell_or_a_hair_faces_outward_wherever_its_breaks_are() {
    let mut rng = Rng::with_seed(3);
    for power in 2..=9 {
        let thin = 10f64.powi(-power);
        let bowl = shape(&format!("r = sin u + sin 2u/9; (r cos v, r sin v, r^2 + {thin} cos u); u in [0, pi]"));
        let hair = shape(&format!("r = 1 + cos 2v/9 + {thin} cos u; (r cos v, r sin v, {thin} sin u)"));
        for (own, top) in [(bowl, [0.0, 1.0]), (hair, [PI / 2.0, 1.0])] {
            for sign in [1.0, -1.0] {
                let own = scaled(&with_break(&own, between(&mut rng, 0.1, 3.0)), sign);
                assert_near(&own.normal_at(&top).unwrap(), &[0.0, 0.0, sign], 1e-4, (thin, top, sign));
            }
        }
    }
}

#[check]
fn a_volume_faces_outward_however_uneven_its_weights() {
    let cube = shape("(u, v, w/1e4); u, v, w in [0, 1]");
    let mut rng = Rng::with_seed(4);
    for sign in [1.0, -1.0, 1.0, -1.0] {
        let skews = [(); 3].map(|()| 10f64.powf(between(&mut rng, -6.0, 6.0)));
        let weights = (0..8).map(|corner| (0..3).map(|k| skews[k].powi(corner >> k & 1)).product()).collect();
        let slab = scaled(&cube.with_points(cube.points().to_vec(), Some(weights)).unwrap(), sign);
        let mesh = slab.mesh(&Detail::Segments(vec![1])).unwrap();
        assert_near(&[crate::mesh::welded(&mesh).volume * 1e4], &[1.0], 1e-3, skews);
    }
}

#[check]
fn a_much_elevated_patch_faces_outward_however_thin_or_mirrored() {
    for (radius, mirror) in [(1.0, 1.0), (1.0, -1.0), (1e-3, 1.0), (1e-3, -1.0)] {
        let torus =
            shape(&format!("((2 + {radius} cos v) cos u, (2 + {radius} cos v) sin u, {mirror} * {radius} sin v)"));
        let elevated = torus.elevate(0, 9).unwrap().elevate(1, 12).unwrap();
        assert_near(&elevated.normal_at(&[0.0, 0.0]).unwrap(), &[1.0, 0.0, 0.0], 1e-9, (radius, mirror));
    }
}
