use crate::support::*;
use harmonet::Contact;

const CYLINDER: &str = "(cos u, sin u, v); v in [-2, 2]";
const BOX: &str = "(u, 2v, 3w); u, v, w in [0, 1]";

/// What a patch is cut by.
#[derive(Clone)]
pub enum Cutter {
    Plane([f64; 3], [f64; 3]),
    Patch(Shape),
}
use Cutter::{Patch, Plane};

fn patch(text: &str) -> Cutter {
    Patch(shape(text))
}

fn level(z: f64) -> Cutter {
    Plane([0.0, 0.0, z], [0.0, 0.0, 1.0])
}

fn sphere_at([x, y, z]: [f64; 3], radius: f64) -> Shape {
    shape(SPHERE).transform(&[[radius, 0.0, 0.0, x], [0.0, radius, 0.0, y], [0.0, 0.0, radius, z]]).unwrap()
}

/// A turn, a scaling and a move.
pub struct Motion([[f64; 4]; 3], f64);

impl Motion {
    pub const NONE: Self = Self([[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]], 1.0);

    pub fn any(rng: &mut Rng, scale: f64, reach: f64) -> Self {
        let mut unit = |from: &dyn Fn(&[f64]) -> [f64; 3]| {
            let own = from(&[0; 3].map(|_| between(rng, -1.0, 1.0)));
            own.map(|x| x / dot(&own, &own).sqrt())
        };
        let x = unit(&|own| [own[0], own[1], own[2]]);
        let y = unit(&|own| cross(&x, own));
        Self(
            [x, y, cross(&x, &y)].map(|[a, b, c]| [a, b, c, between(rng, -reach, reach)].map(|own| own * scale)),
            scale,
        )
    }

    fn point(&self, point: [f64; 3]) -> [f64; 3] {
        self.0.map(|row| dot(&row[..3], &point) + row[3])
    }

    pub fn shape(&self, shape: &Shape) -> Shape {
        shape.transform(&self.0).unwrap()
    }

    fn cutter(&self, cutter: &Cutter) -> Cutter {
        match cutter {
            Plane(point, normal) => Plane(self.point(*point), self.0.map(|row| dot(&row[..3], normal))),
            Patch(own) => Patch(self.shape(own)),
        }
    }
}

impl Cutter {
    pub fn cut(&self, shape: &Shape, tolerance: Option<f64>) -> Result<Contact> {
        match self {
            Plane(point, normal) => shape.section(*point, *normal, tolerance),
            Patch(other) => shape.meet(other, tolerance),
        }
    }

    pub fn distance(&self, from: &[f64]) -> f64 {
        match self {
            Plane(point, normal) => dot(&minus(from, point), normal).abs() / dot(normal, normal).sqrt(),
            Patch(other) => other.closest_point(from).unwrap().distance,
        }
    }
}

pub fn is_closed(curve: &Shape) -> bool {
    curve.points()[..3] == curve.points()[curve.points().len() - 3..]
}

/// The greatest distance of some points of a curve from either surface.
pub fn worst_distance(curve: &Shape, shape: &Shape, cutter: &Cutter, samples: usize) -> f64 {
    let sides = |axis: usize| shape.axes()[axis].range().map(|at| shape.slice(axis, at).unwrap());
    let patches = if shape.axes().len() == 3 { (0..3).flat_map(sides).collect() } else { vec![shape.clone()] };
    let to_shape =
        |point: &[f64]| patches.iter().map(|own| own.closest_point(point).unwrap().distance).fold(f64::MAX, f64::min);
    let points = steps(curve.axes()[0].range(), samples).map(|at| curve.point_at(&[at]).unwrap());
    points.map(|point| cutter.distance(&point).max(to_shape(&point))).fold(0.0, f64::max)
}

#[derive(Default)]
struct Expected {
    closed: usize,
    open: usize,
    length: f64,
    points: Vec<[f64; 3]>,
    coincident: bool,
}

fn curves(closed: usize, open: usize, length: f64) -> Expected {
    Expected { closed, open, length, ..Expected::default() }
}

fn touches(points: &[[f64; 3]]) -> Expected {
    Expected { points: points.to_vec(), ..Expected::default() }
}

fn shared(rest: Expected) -> Expected {
    Expected { coincident: true, ..rest }
}

/// Simpson's rule.
fn integral(speed: impl Fn(f64) -> f64, range: [f64; 2]) -> f64 {
    let weight = |k: usize| if k.is_multiple_of(20_000) { 1.0 } else { [2.0, 4.0][k % 2] };
    let step = (range[1] - range[0]) / 20_000.0;
    (0..=20_000).map(|k| weight(k) * speed(range[0] + step * k as f64)).sum::<f64>() * step / 3.0
}

fn fault(shape: &Shape, cutter: &Cutter, expected: &Expected, motion: &Motion) -> Option<String> {
    let (shape, cutter, scale) = (motion.shape(shape), motion.cutter(cutter), motion.1);
    let found = match cutter.cut(&shape, None) {
        Ok(found) => found,
        Err(error) => return Some(error.to_string()),
    };
    let closed = found.curves.iter().filter(|curve| is_closed(curve)).count();
    let lengths: Vec<f64> = found.curves.iter().map(|curve| curve.length().unwrap() / scale).collect();
    let is_found =
        |point: &[f64; 3]| found.points.iter().any(|own| distance(own, &motion.point(*point)) < 1e-6 * scale);
    let is_on_both = |curve: &Shape| {
        let bounds = curve.bounds().unwrap();
        let tolerance = (1e-6 * distance(&bounds.min, &bounds.max)).max(1e-10 * scale);
        curve.deviation() <= tolerance + shape.deviation()
            && worst_distance(curve, &shape, &cutter, 23) <= curve.deviation()
    };
    let is_right = [closed, lengths.len() - closed, found.points.len()]
        == [expected.closed, expected.open, expected.points.len()]
        && found.coincident == expected.coincident
        && (lengths.iter().sum::<f64>() - expected.length).abs() <= 1e-6 * expected.length
        && expected.points.iter().all(is_found);
    let is_near = found.curves.iter().all(is_on_both);
    (!is_right || !is_near).then(|| {
        let (points, length) = (&found.points[..found.points.len().min(4)], expected.length);
        format!("{closed} closed of {lengths:?} for {length}, {points:?}, shared {}, near {is_near}", found.coincident)
    })
}

/// As given, with the two exchanged, and turned, moved and scaled.
#[track_caller]
fn assert_contacts(cases: &[(&str, Shape, Cutter, Expected)]) {
    let (mut rng, mut faults) = (Rng::with_seed(1), Vec::new());
    for (name, shape, cutter, expected) in cases {
        let motions = [Motion::NONE, Motion::any(&mut rng, 1e-3, 30.0), Motion::any(&mut rng, 1e3, 30.0)];
        for motion in &motions {
            faults
                .extend(fault(shape, cutter, expected, motion).map(|fault| format!("{name} × {}: {fault}", motion.1)));
        }
        if let Patch(other) = cutter {
            let own = fault(other, &Patch(shape.clone()), expected, &Motion::any(&mut rng, 1.0, 3.0));
            faults.extend(own.map(|fault| format!("{name}, exchanged: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[check]
fn the_classic_cases_have_their_lengths() {
    let (torus, sphere) = (|| shape(TORUS), || shape(SPHERE));
    let other_torus = patch("(1 + (2 + 0.7 cos v) cos u, 0.7 sin v, 0.3 + (2 + 0.7 cos v) sin u)");
    let small_circle = |overlap: f64| TAU * (overlap - overlap * overlap / 4.0).sqrt();
    assert_contacts(&[
        ("Villarceau", torus(), Plane([0.0; 3], [-0.5, 0.0, 0.75f64.sqrt()]), curves(2, 0, 8.0 * PI)),
        (
            "Viviani",
            sphere_at([0.0; 3], 2.0),
            patch("(1 + cos u, sin u, v); v in [-3, 3]"),
            curves(1, 0, 15.280_791_156_1),
        ),
        (
            "Viviani to the rims",
            sphere_at([0.0; 3], 2.0),
            patch("(1 + cos u, sin u, v); v in [-2, 2]"),
            curves(1, 0, 15.280_791_156_1),
        ),
        ("two tori", torus(), other_torus, curves(2, 0, 14.900_62)),
        ("a torus on a plane", torus(), level(1.0), curves(1, 0, 4.0 * PI)),
        ("overlap", sphere(), Patch(sphere_at([2.0 - 1e-5, 0.0, 0.0], 1.0)), curves(1, 0, small_circle(1e-5))),
        (
            "overlap at the poles",
            sphere(),
            Patch(sphere_at([0.0, 0.0, 2.0 - 1e-5], 1.0)),
            curves(1, 0, small_circle(1e-5)),
        ),
        ("touch", sphere(), Patch(sphere_at([2.0, 0.0, 0.0], 1.0)), touches(&[[1.0, 0.0, 0.0]])),
        ("touch anywhere", sphere(), Patch(sphere_at([0.72, 0.96, 1.6], 1.0)), touches(&[[0.36, 0.48, 0.8]])),
        ("touch at the poles", sphere(), Patch(sphere_at([0.0, 0.0, 2.0], 1.0)), touches(&[[0.0, 0.0, 1.0]])),
        ("a near miss", sphere(), Patch(sphere_at([2.0 + 1e-9, 0.0, 0.0], 1.0)), touches(&[])),
        ("one sphere", sphere(), Patch(sphere()), shared(touches(&[]))),
        (
            "one sphere, turned",
            sphere(),
            Patch(Motion::any(&mut Rng::with_seed(2), 1.0, 0.0).shape(&sphere())),
            shared(touches(&[])),
        ),
    ]);
}

#[check]
fn branches_run_along_joints_seams_and_edges_and_through_poles() {
    let (torus, sphere, cone) = (|| shape(TORUS), || shape(SPHERE), || shape(CONE));
    let upright = |x: f64, y: f64| Plane([0.0; 3], [x, y, 0.0]);
    let strip = shape("((2 + v cos(u/2)) cos u, (2 + v cos(u/2)) sin u, v sin(u/2)); u in [0, 2pi]; v in [-0.5, 0.5]");
    let square = || shape("(u, v, 0); u, v in [0, 1]");
    assert_contacts(&[
        ("equators", torus(), level(0.0), curves(2, 0, 8.0 * PI)),
        ("meridians", torus(), upright(0.0, 1.0), curves(2, 0, 4.0 * PI)),
        ("a sphere's seam", sphere(), upright(0.0, 1.0), curves(1, 0, TAU)),
        ("through the poles", sphere(), upright(0.3, 1.0), curves(1, 0, TAU)),
        ("beside the poles", sphere(), Plane([0.0; 3], [0.3, 1.0, 1e-7]), curves(1, 0, TAU)),
        ("through one pole", sphere(), Plane([0.0, 0.0, 1.0], [0.6, 0.0, 0.8]), curves(1, 0, 0.6 * TAU)),
        ("on a pole", sphere(), level(1.0), touches(&[[0.0, 0.0, 1.0]])),
        ("through a tip", cone(), upright(0.3, 1.0), curves(0, 1, 2.0 * 5f64.sqrt())),
        ("on a tip", cone(), level(0.0), touches(&[[0.0; 3]])),
        ("along a cone", cone(), Plane([0.0; 3], [1.2, 1.6, -1.0]), curves(0, 1, 5f64.sqrt())),
        ("a rim", cone(), level(2.0), curves(1, 0, TAU)),
        ("a rim from outside", cone(), Plane([0.6, 0.8, 2.0], [0.6, 0.8, 1.0]), touches(&[[0.6, 0.8, 2.0]])),
        ("a corner", square(), Plane([1.0, 1.0, 0.0], [1.0, 2.0, 3.0]), touches(&[[1.0, 1.0, 0.0]])),
        ("a twisted seam", strip, level(0.0), curves(1, 1, 4.0 * PI + 1.0)),
        (
            "a hexagon",
            shape("(u, v, w); u, v, w in [-1, 1]"),
            Plane([0.0; 3], [1.0; 3]),
            curves(1, 0, 6.0 * 2f64.sqrt()),
        ),
        ("a box's edges", shape(BOX), Plane([0.0; 3], [2.0, -1.0, 0.0]), curves(1, 0, 6.0 + 2.0 * 5f64.sqrt())),
        ("a box's face", shape(BOX), level(3.0), shared(curves(1, 0, 6.0))),
        ("a pipe", shape("(w cos v, w sin v, u); u in [0, 1]; w in [1, 2]"), upright(1.0, 0.4), curves(2, 0, 8.0)),
        (
            "a cuspidal edge",
            shape("(u^2, u^3, v); u, v in [-1, 1]"),
            patch("(0.9 u - 0.3, v, 0.1); u, v in [-1, 1]"),
            curves(0, 1, 2.0 * (9.4f64.powf(1.5) - 8.0) / 27.0),
        ),
        ("a fold", shape("(u, v^2, u); u in [-1, 1]; v in [-0.7, 1]"), upright(1.0, 0.0), curves(0, 1, 1.0)),
        ("an umbrella", shape("(u v, u, v^2); u, v in [-1, 1]"), upright(0.0, 1.0), curves(0, 1, 1.0)),
        (
            "a rod",
            shape("(w cos u, w sin u, v); v, w in [0, 1]"),
            Plane([1.0, 0.0, 0.0], [1.0, 0.0, 0.0]),
            curves(0, 1, 1.0),
        ),
        ("half of a torus", torus(), Patch(torus().split(1, PI).unwrap().0), shared(touches(&[]))),
        ("two spheres' poles", sphere(), Patch(sphere_at([0.0, 0.0, 1.2], 1.0)), curves(1, 0, 0.8 * TAU)),
        (
            "two halves",
            shape("(sin u cos v, sin u sin v, cos u); u in [0, pi/2]"),
            patch("(sin u cos(v + 1), sin u sin(v + 1), cos u); u in [pi/2, pi]"),
            curves(1, 0, TAU),
        ),
        ("squares that abut", square(), patch("(1 + u, v + 0.25, 0); u, v in [0, 1]"), curves(0, 1, 0.75)),
        ("squares that overlap", square(), patch("(0.9999 + u, v + 0.25, 0); u, v in [0, 1]"), shared(touches(&[]))),
        ("a wall on a floor", square(), patch("(0.2 + u, 0.3, v); u, v in [0, 1]"), curves(0, 1, 0.8)),
    ]);
}

#[check]
fn branches_that_cross_or_touch_leave_no_gap() {
    let graph = |height: &str| shape(&format!("z = {height}; x in [-1, 0.7]; y in [-0.9, 1.1]"));
    let ellipse = integral(|t| (1.0 + t.sin().powi(2)).sqrt(), [0.0, TAU]);
    let parabolas = integral(|x| (1.0 + x * x).sqrt(), [-1.0, 0.7]);
    let cusp = integral(|t| t * (4.0 + 9.0 * t * t).sqrt(), [0.0, 0.7f64.sqrt()]);
    let diagonal = 1.7 * 1.25f64.sqrt();
    let skew_torus = shape("((2 + cos(u + v)) cos u, (2 + cos(u + v)) sin u, sin(u + v))");
    assert_contacts(&[
        ("a saddle", graph("x y"), level(0.0), curves(0, 2, 3.7)),
        ("three lines", graph("x y (x - 2y)"), level(0.0), curves(0, 3, 3.7 + diagonal)),
        ("two parabolas", graph("4y^2 - x^4"), level(0.0), curves(0, 2, 2.0 * parabolas)),
        ("a cusp", graph("y^2 - x^3"), level(0.0), curves(0, 1, 2.0 * cusp)),
        ("a valley", graph("(x - 2y)^2"), level(0.0), curves(0, 1, diagonal)),
        ("a terrace", graph("(x - 2y)^3"), level(0.0), curves(0, 1, diagonal)),
        ("a flat valley", graph("(x - 2y)^4"), level(0.0), curves(0, 1, diagonal)),
        ("a valley that is crossed", graph("x^2 y"), level(0.0), curves(0, 2, 3.7)),
        ("a long bowl", graph("x^2/1000 + y^2"), level(0.0), touches(&[[0.0; 3]])),
        ("a lemniscate", shape(TORUS), Plane([1.0, 0.0, 0.0], [1.0, 0.0, 0.0]), curves(1, 0, 14.832_597_418_4)),
        ("twin circles", skew_torus.clone(), level(1.0 - 1e-9), curves(2, 0, 8.0 * PI)),
        ("a skew ridge", skew_torus.clone(), level(1.0), curves(1, 0, 4.0 * PI)),
        ("over a ridge", skew_torus, level(1.0 + 1e-9), touches(&[])),
        ("equal pipes", shape(CYLINDER), patch("(v, cos u, sin u); v in [-2, 3]"), curves(2, 0, 2.0 * ellipse)),
        (
            "pipes side by side",
            shape(CYLINDER),
            patch("(1.2 + cos u, 1.6 + sin u, v); v in [-1, 3]"),
            curves(0, 1, 3.0),
        ),
        (
            "a ball in a pipe",
            shape(CYLINDER),
            Patch(Motion::any(&mut Rng::with_seed(3), 1.0, 0.0).shape(&shape(SPHERE))),
            curves(1, 0, TAU),
        ),
        ("a ball in a tube", shape(TORUS), Patch(sphere_at([1.2, 1.6, 0.0], 1.0)), curves(1, 0, TAU)),
        ("a ball in a ring", shape(TORUS), patch(SPHERE), curves(1, 0, TAU)),
        (
            "a ball in a ball",
            shape(SPHERE),
            Patch(sphere_at([0.0006, 0.0008, 0.0], 0.999)),
            touches(&[[0.6, 0.8, 0.0]]),
        ),
        ("a thin shell", shape(SPHERE), Patch(sphere_at([0.0; 3], 1.0 + 1e-9)), touches(&[])),
    ]);
}

#[check]
fn what_is_thin_small_or_unevenly_weighted_is_found() {
    let heavy = |own: Shape| {
        let counts = own.counts().to_vec();
        // A power on each weight along a piece changes the speed of a rational Bézier patch, and not its form.
        let bezier = own.to_bezier().unwrap();
        let weights =
            bezier.weights().unwrap().iter().enumerate().map(|(k, weight)| weight * 30f64.powi((k / counts[1]) as i32));
        Shape::new(bezier.axes().to_vec(), bezier.points().to_vec(), Some(weights.collect())).unwrap()
    };
    let wire = shape("((1000 + cos v/100) cos u, (1000 + cos v/100) sin u, sin v/100)");
    let waves = mixed("z = sin 9x sin 9y; x, y in [0, pi]");
    let spring = mixed("((10 + cos v) cos u, (10 + cos v) sin u, u + sin v); u in [0.5, 20]");
    assert_contacts(&[
        ("a wire, across", wire.clone(), Plane([0.0; 3], [1.0, 0.3, 0.0]), curves(2, 0, 0.02 * TAU)),
        ("a wire, along", wire, level(0.005), curves(2, 0, 2000.0 * TAU)),
        ("a grain", sphere_at([0.0; 3], 100.0), Patch(sphere_at([36.0, 48.0, 80.0], 0.01)), curves(1, 0, 0.01 * TAU)),
        ("weights", heavy(shape(SPHERE)), Plane([0.0, 0.0, 0.75], [0.6, 0.0, 0.8]), curves(1, 0, 0.8 * TAU)),
        (
            "weights on both",
            heavy(shape(SPHERE)),
            Patch(heavy(sphere_at([0.72, 0.96, 0.0], 1.0))),
            curves(1, 0, 0.8 * TAU),
        ),
        ("a grid", waves, level(0.0), curves(1, 16, 20.0 * PI)),
        ("a spring", spring, Plane([0.0; 3], [0.0, 1.0, 0.0]), curves(6, 0, 6.0 * TAU)),
    ]);
}

#[check]
fn a_touch_of_higher_order_is_a_point_too() {
    for height in ["x^4 + y^2", "x^4 + y^4", "(x + y)^4 + (x - y)^2"] {
        let bowl = shape(&format!("z = {height}; x in [-1, 0.7]; y in [-0.9, 1.1]"));
        let found = level(0.0).cut(&bowl, None).unwrap();
        assert!(found.curves.is_empty() && found.points.len() == 1 && !found.coincident, "{height}: {found:?}");
        // Rounding in the slope moves it by a cube root.
        assert_near(&found.points[0], &[0.0; 3], 2e-5, height);
    }
}

#[check]
fn the_tolerance_holds_from_coarse_to_fine_and_on_approximations() {
    let fitted = Formula::new("z = 1/sqrt(1 + x^2 + y^2); x, y in [-2, 2.3]").tolerance(1e-8).describe().unwrap();
    let leaning = Plane([0.0, 0.0, 0.7], [0.1, 0.0, 1.0]);
    for (own, cutter) in [
        (shape(TORUS), leaning.clone()),
        (shape(TORUS), Patch(sphere_at([2.0, 0.3, 0.5], 1.2))),
        (fitted.clone(), leaning),
    ] {
        let mut fewest = 0;
        for tolerance in [1e9, 1e-3, 1e-6, 1e-10] {
            let found = cutter.cut(&own, Some(tolerance)).unwrap();
            for curve in &found.curves {
                assert!(worst_distance(curve, &own, &cutter, 101) <= tolerance.min(0.01), "{tolerance}");
                assert!(curve.deviation() <= tolerance + own.deviation() && is_closed(curve), "{tolerance}");
            }
            assert!(std::mem::replace(&mut fewest, found.curves[0].counts()[0]) <= fewest);
        }
    }
    // The fit ripples through a plane that its formula only touches.
    let ring =
        Formula::new("r = sqrt(x^2 + y^2 + 1); z = (r - 2)^2; x, y in [-2, 2.1]").tolerance(1e-7).describe().unwrap();
    let found = level(0.0).cut(&ring, None).unwrap();
    assert!(found.curves.len() == 1 && found.points.is_empty() && is_closed(&found.curves[0]));
    assert_near(&[found.curves[0].length().unwrap()], &[TAU * 3f64.sqrt()], 1e-5, "ring");
    let top = level(1.0).cut(&fitted, None).unwrap();
    assert!(top.curves.is_empty() && top.points.len() == 1 && largest(&top.points[0][..2]) < 1e-3, "{top:?}");
    let copy = fitted.meet(&fitted, None).unwrap();
    assert!(copy.coincident && copy.curves.is_empty() && copy.points.is_empty());
}

#[check]
fn branches_that_run_together_stay_on_both_surfaces() {
    let moved =
        |own: &Shape| own.transform(&[[1.0, 0.0, 0.0, 0.01], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]]).unwrap();
    for start in (0..14).map(|k| 0.2 + 0.013 * f64::from(k)) {
        // Its ripples are as high as the saddles at which the branches cross.
        let wave =
            Formula::new(&format!("z = 0.3 sin x sin y; x, y in [{start}, 6]")).tolerance(1e-5).describe().unwrap();
        let found = wave.meet(&moved(&wave), Some(1e-6)).unwrap();
        let over_a_crest = integral(|y| (1.0 + (0.3 * y.cos()).powi(2)).sqrt(), [start, 6.0]);
        let whole: f64 = found.curves.iter().map(|curve| curve.length().unwrap()).sum();
        assert_near(&[whole], &[2.0 * over_a_crest + 5.99 - start], 2e-3, start);
        assert!(
            found.curves.iter().all(|curve| worst_distance(curve, &wave, &Patch(moved(&wave)), 29) <= 1e-6),
            "{start}"
        );
    }
    let (torus, place) = (shape(TORUS), 20);
    let dragged =
        torus.with_point(place, &[0, 1, 2].map(|k| torus.points()[3 * place + k] + [0.0, 0.0, 0.5][k]), None).unwrap();
    // A torus and its copy share two meridians, nearly, and two lines over the top and the bottom.
    for (own, other, length) in [
        (&torus, moved(&torus), Some(12.0 * PI)),
        (&torus, shape("(2 + cos u, v, sin u); v in [-1, 1]"), None),
        (&torus, dragged, None),
    ] {
        let (found, cutter) = (own.meet(&other, Some(1e-6)).unwrap(), Patch(other));
        assert!(
            !found.curves.is_empty()
                && found.curves.iter().all(|curve| worst_distance(curve, own, &cutter, 97) <= 1e-6)
        );
        let whole: f64 = found.curves.iter().map(|curve| curve.length().unwrap()).sum();
        assert!(length.is_none_or(|length| (whole / length - 1.0).abs() < 0.02), "{whole} for {length:?}");
    }
    let twice = Formula::new("(cos(u^2), sin(u^2), v); u in [0, 3]; v in [0, 1]").tolerance(1e-8).describe().unwrap();
    let found = level(0.5).cut(&twice, None).unwrap();
    assert_near(
        &found.curves.iter().map(|curve| curve.length().unwrap()).collect::<Vec<_>>(),
        &[TAU],
        1e-6,
        "two layers",
    );
}

#[check]
fn a_section_is_an_ordinary_plane_curve() {
    let found = shape(SPHERE).section([0.36, 0.0, 0.48], [0.6, 0.0, 0.8], None).unwrap();
    let (circle, length) = (&found.curves[0], 0.8 * TAU);
    assert_near(&circle.axes()[0].range(), &[0.0, length], 1e-7, "the parameter");
    assert_near(&[circle.offset(0.2, None).unwrap()[0].length().unwrap()], &[TAU], 1e-5, "the offset");
    assert_near(
        &[harmonet::tube(circle, 0.1, &Default::default()).unwrap().volume().unwrap()],
        &[0.01 * PI * length],
        1e-6,
        "a tube",
    );
    let square = &shape(BOX).section([0.0, 0.0, 1.0], [0.0, 0.0, 1.0], None).unwrap().curves[0];
    assert_near(
        &[harmonet::extrude(std::slice::from_ref(square), 2.0, &Default::default()).unwrap().volume().unwrap()],
        &[4.0],
        1e-9,
        "a prism",
    );
}

#[check]
fn what_cannot_be_resolved_is_refused_with_its_place() {
    // The cuspidal edges of the two run together, and neither has a normal there.
    let (one, other) = (shape("(u^2, u^3, v + 5); u, v in [-1, 1]"), shape("(u^3, u^2, v + 5); u, v in [-1, 1]"));
    let error = one.meet(&other, None).map(drop).unwrap_err();
    assert!(error.code() == ErrorCode::Limit && error.to_string().contains("could not be resolved near ("), "{error}");
}

#[check]
fn senseless_requests_are_refused() {
    let (torus, up) = (shape(TORUS), [0.0, 0.0, 1.0]);
    for (result, code) in [
        (shape(CIRCLE).section([0.0; 3], up, None), ErrorCode::Argument),
        (torus.meet(&shape(CIRCLE), None), ErrorCode::Argument),
        (torus.meet(&shape("(cos u, sin u, cos v, sin v)"), None), ErrorCode::Argument),
        (torus.meet(&shape("(cos(u + v), sin(u + v), 0)"), None), ErrorCode::Argument),
        (torus.section([0.0; 3], [0.0; 3], None), ErrorCode::Argument),
        (torus.section([f64::NAN; 3], up, None), ErrorCode::Argument),
        (torus.section([0.0; 3], [f64::INFINITY; 3], None), ErrorCode::Argument),
        (torus.section([0.0, 0.0, 99.0], up, Some(0.0)), ErrorCode::Argument),
        (torus.section([0.0; 3], up, Some(1e-14)), ErrorCode::Limit),
    ] {
        assert_eq!(refusal(result), code);
    }
    assert!(torus.section([f64::MAX; 3], [f64::MAX; 3], None).unwrap().curves.is_empty());
    assert_eq!(torus.section([1e300, 0.0, 0.0], [0.0, 0.0, 1e-300], None).unwrap().curves.len(), 2);
    assert_eq!(
        shape("(u cos v, u sin v); u in [1, 2]").section([0.0; 3], [1.0, 0.0, 0.0], None).unwrap().curves.len(),
        2
    );
}
