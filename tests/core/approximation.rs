use crate::support::*;

type Closed = fn(f64, f64) -> Vec<f64>;

fn signed_root(x: f64) -> f64 {
    x.signum() * x.abs().powf(0.8)
}

#[check]
fn the_deviation_is_the_true_distance_and_within_the_tolerance() {
    #[rustfmt::skip]
    let cases: [(&str, f64, usize, Closed); 13] = [
        ("(cos t, sin t, t/5); t in [0, 8pi]", 1e-6, 70, |t, _| vec![t.cos(), t.sin(), t / 5.0]),
        ("(cos t + t sin t, sin t - t cos t); t in [0, 6]", 1e-9, 90, |t, _| vec![t.cos() + t * t.sin(), t.sin() - t * t.cos()]),
        ("r = e^(θ/5); θ in [0, 20]", 1e-4, 45, |t, _| vec![(t / 5.0).exp() * t.cos(), (t / 5.0).exp() * t.sin()]),
        ("(t, |t - 0.3|); t in [-1, 1]", 1e-9, 2, |t, _| vec![t, (t - 0.3).abs()]),
        ("(cos t, sqrt(1 - cos^2 t))", 1e-6, 25, |t, _| vec![t.cos(), t.sin().abs()]),
        ("(t, sqrt t); t in [0, 1]", 1e-6, 120, |t, _| vec![t, t.sqrt()]),
        ("(sign(cos t) |cos t|^0.8, sin t)", 1e-5, 160, |t, _| vec![signed_root(t.cos()), t.sin()]),
        ("(log t, atan2(t, 2) + t^1.5); t in [0.01, 4]", 1e-7, 90, |t, _| vec![t.ln(), t.atan2(2.0) + t.powf(1.5)]),
        ("(cos 300t, sin t)", 1e-3, 1800, |t, _| vec![(300.0 * t).cos(), t.sin()]),
        ("(1/(1.1 + cos t)^12/1e12, sin t)", 1e-6, 100, |t, _| vec![(1.1 + t.cos()).powi(-12) / 1e12, t.sin()]),
        ("(v cos u, v sin u, u); u in [0, 9]; v in [-1, 1]", 1e-6, 30, |u, v| vec![v * u.cos(), v * u.sin(), u]),
        ("(cos(u + v^2)/(cos u - 2), v); v in [0, 2]", 1e-6, 100, |u, v| vec![(u + v * v).cos() / (u.cos() - 2.0), v]),
        ("z = sin(x y); x, y in [-2, 2]", 1e-5, 500, |x, y| vec![x, y, (x * y).sin()]),
    ];
    let mut rng = Rng::with_seed(1);
    for (text, tolerance, most_pieces, closed) in cases {
        let shape =
            Formula::new(text).tolerance(tolerance).describe().unwrap_or_else(|error| panic!("{text}: {error}"));
        let gap = |at: Vec<f64>| distance(&shape.point_at(&at).unwrap(), &closed(at[0], at[at.len() - 1]));
        let worst = (0..5000).map(|_| gap(somewhere(&mut rng, &shape))).fold(0.0, f64::max);
        assert!(
            worst <= 1.1 * shape.deviation() + 1e-15 && shape.deviation() <= tolerance,
            "{text}: {worst} and {}",
            shape.deviation()
        );
        assert!(
            shape.deviation() > 0.0 && shape.deviation() <= 5.0 * worst + 1e-13,
            "{text}: {worst} and {}",
            shape.deviation()
        );
        let pieces: usize = shape.axes().iter().map(Axis::pieces).product();
        assert!(pieces <= most_pieces, "{text}: {pieces} pieces");
    }
}

#[check]
fn axes_that_can_stay_exact_do() {
    let kinds = |text: &str| {
        Formula::new(text)
            .tolerance(1e-5)
            .describe()
            .unwrap()
            .axes()
            .iter()
            .map(|axis| (axis.kind(), axis.order()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        kinds("(cosh v cos u, cosh v sin u, v); v in [-1, 1]"),
        [(Kind::Trigonometric, 1), (Kind::Polynomial, 5)]
    );
    assert_eq!(
        kinds("((3 + cos v) cos u, (3 + cos v) sin u, sin v + u); u in [0, 9]"),
        [(Kind::Polynomial, 5), (Kind::Trigonometric, 1)]
    );
    assert_eq!(Formula::new(TORUS).tolerance(0.1).describe().unwrap(), shape(TORUS));
}

#[check]
fn an_approximation_is_smooth_across_its_joints_and_its_seam() {
    let disc = example("cycloidal-disc");
    assert_eq!(disc.axes()[0].range(), [0.0, TAU]);
    for order in 0..=3 {
        assert!(disc.derivative(&[order]).is_ok());
        assert_near(
            &disc.derivative_at(&[0.0], &[order]).unwrap(),
            &disc.derivative_at(&[TAU], &[order]).unwrap(),
            1e-7,
            order,
        );
    }
}

#[check]
fn what_is_derived_from_an_approximation_never_passes_for_exact() {
    let disc = example("cycloidal-disc");
    let derived = [
        disc.elevate(0, 1),
        disc.split(0, 1.0).map(|halves| halves.0),
        disc.with_point(1, &[0.0, 0.0], None),
        Shape::from_json(disc.to_json()),
    ];
    assert!(derived.iter().all(|own| own.as_ref().unwrap().deviation() == disc.deviation()));
    assert_near(
        &[disc.transform(&[[0.0, 10.0, 5.0], [-10.0, 0.0, 0.0]]).unwrap().deviation() / disc.deviation()],
        &[10.0],
        1e-15,
        (),
    );
}

#[check]
fn what_no_smooth_shape_can_follow_is_refused() {
    for (text, tolerance, code) in [
        ("(t, tan t); t in [0, 2]", 1e-3, ErrorCode::Pole),
        ("(t, 1/(1 + cos(t - 0.1))); t in [0, 5]", 1e-3, ErrorCode::Pole),
        ("z = sin(x y)/((x - 0.3)^2 + (y - 0.1)^2); x, y in [-1, 1]", 1e-3, ErrorCode::Pole),
        ("(t, log t); t in [0, 1]", 1e-3, ErrorCode::Pole),
        ("(t, sqrt t); t in [-1, 1]", 1e-3, ErrorCode::Domain),
        ("(t, atan2(sin t, cos t)); t in [0, 5]", 1e-3, ErrorCode::Domain),
        ("(cos t, t)", 1e-3, ErrorCode::Domain),
        ("(cos t, t); t in [0, 5]", 1e-30, ErrorCode::Limit),
        ("(cos t, t); t in [0, 5]", 0.0, ErrorCode::Argument),
    ] {
        assert_eq!(refusal(Formula::new(text).tolerance(tolerance).describe()), code, "{text}");
    }
}
