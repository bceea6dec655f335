//! The gallery's entries.

use super::{Project, Role, Work};
use crate::jobs::{Part, PartKind, Recipe};
use harmonet::{Axis, Example, Kind, Shape};

pub struct Preset {
    pub name: String,
    /// Which part of the gallery it is in: "first", "parts", "whole", "paper" or "free".
    pub group: &'static str,
    pub project: Project,
}

/// For a first lesson, from the simplest on: name, title, formula, and what to look at.
#[rustfmt::skip]
const FIRST: [[&str; 4]; 6] = [
    ["parabola", "Parabola", "y = x^2\nx in [-1, 1]",
     "Three points make a parabola. Drag the middle one, and then play de Casteljau's algorithm."],
    ["cubic", "Cubic Bézier curve", "x = 3t\ny = 12t (t - 1/2)(t - 1)\nt in [0, 1]",
     "Four points make a cubic, the curve of fonts and drawing programs. It leaves each end along its polygon."],
    ["arc", "Arc of a circle", "x = cos t\ny = sin t\nt in [0, pi/2]",
     "No Bézier curve is a circle, but with sines and cosines three points make one exactly. α is the arc's angle."],
    ["ellipse", "Ellipse", "a = 3  # half the width\nb = 2  # half the height\nx = a cos t\ny = b sin t",
     "Four arcs of three points each, which share their ends."],
    ["sine-wave", "Sine wave", "a = 1  # amplitude\nk = 1  # frequency\ny = a sin(k x)",
     "A graph needs only its right side. The range of x can be changed below."],
    ["saddle", "Saddle", "z = x^2 - y^2\nx, y in [-1, 1]",
     "A surface has a net in place of a polygon: here three rows of three points."],
];

const SPRING: &str = "\
R = 10  # radius of the coil
p = 6   # rise in each turn
n = 5   # number of turns
x = R cos t
y = R sin t
z = p t/(2pi)
t in [0, 2pi n]";

const KNOT: &str = "\
R = 20  # radius of its ring
r = 9   # how far it swings in and out
h = 8   # how far it swings up and down
x = (R + r cos 3t) cos 2t
y = (R + r cos 3t) sin 2t
z = h sin 3t";

const CAM: &str = "\
b = 20  # radius of the base circle
h = 10  # lift of the follower
d = 60  # each dwell, in degrees
w = pi - d pi/180
s(p) = p - sin(2pi p)/(2pi)
r = b + h s(θ/w) for 0 ≤ θ < w
r = b + h for w ≤ θ < pi
r = b + h - h s((θ - pi)/w) for pi ≤ θ < pi + w
r = b for pi + w ≤ θ ≤ 2pi
θ in [0, 2pi]";

const DISC: &str = "\
R = 50  # radius of the ring of pins
e = 2.5 # eccentricity of the shaft
N = 10  # number of pins
x = R cos t - e cos(N t)
y = R sin t - e sin(N t)";

const BORES: &str = "\
c = 28  # distance from the centre
r = 7   # radius of each bore
x = c + r cos t
y = r sin t";

pub fn presets() -> Vec<Preset> {
    let first = FIRST.map(|[name, title, text, about]| {
        preset(name, "first", vec![Work { about: about.into(), ..Work::new(title, text) }])
    });
    let (paper, whole): (Vec<&Example>, Vec<_>) = harmonet::examples().iter().partition(|example| example.from_paper);
    let kinds = [Kind::Trigonometric, Kind::Hyperbolic, Kind::Polynomial];
    let free = [1, 2].into_iter().flat_map(|axes| kinds.into_iter().filter_map(move |kind| free_form(kind, axes)));
    first.into_iter().chain(parts()).chain(whole.into_iter().chain(paper).map(from_example)).chain(free).collect()
}

fn preset(name: &str, group: &'static str, works: Vec<Work>) -> Preset {
    Preset { name: name.into(), group, project: Project::holding(works) }
}

fn parts() -> [Preset; 4] {
    let made =
        |title: &str, text: &str, about: &str, part: Part| Work { about: about.into(), part, ..Work::new(title, text) };
    let tube = |radius: f64| Part { kind: Some(PartKind::Tube), radius, ..Part::default() };
    let plate = |height: f64, offset: f64| Part { kind: Some(PartKind::Extrusion), height, offset, ..Part::default() };
    let hole = |id: u32, title: &str, text: &str| Work { id, role: Role::Hole(0), ..Work::new(title, text) };
    let shaft =
        |radius: u8| hole(1, "Centre bore", &format!("r = {radius}  # radius of the bore\nx = r cos t\ny = r sin t"));
    let spring = made("Spring", SPRING, "A tube along a helix. Its radius is that of the wire.", tube(1.2));
    let knot = made("Printable knot", KNOT, "A trefoil as a closed tube, ready for a 3D printer.", tube(4.0));
    let cam = made(
        "Cam with dwells",
        CAM,
        "The follower rises, rests, falls and rests, with no jolt in between.",
        plate(8.0, 0.0),
    );
    let disc = made(
        "Disc with bores",
        DISC,
        "The disc of a cycloidal drive: the path of the pins, offset inward by their radius. It has one lobe fewer than there are pins.",
        plate(8.0, -5.0),
    );
    [
        preset("spring", "parts", vec![spring]),
        preset("printable-knot", "parts", vec![knot]),
        preset("cam", "parts", vec![cam, shaft(6)]),
        preset(
            "disc-with-bores",
            "parts",
            vec![disc, shaft(12), Work { repeats: 5, ..hole(2, "Output bores", BORES) }],
        ),
    ]
}

fn from_example(example: &Example) -> Preset {
    let recipe = Recipe { tolerance: example.tolerance, one_piece: example.from_paper, ..Recipe::new(example.text) };
    let work = Work { title: example.title.into(), recipe, ..Work::default() };
    preset(example.name, if example.from_paper { "paper" } else { "whole" }, vec![work])
}

fn free_form(kind: Kind, axes: usize) -> Option<Preset> {
    const POLYGON: [f64; 14] = [-3.0, -1.5, -3.5, 1.0, -1.5, 2.5, 0.0, -2.0, 1.5, -2.5, 3.5, -0.5, 2.5, 2.0];
    const HEIGHTS: [f64; 25] = [
        0.0, 0.8, 1.0, 0.2, -0.4, 0.6, 2.2, 1.4, -0.6, 0.0, 0.2, 1.2, 0.4, -1.2, 0.4, -0.4, 0.0, -0.6, 0.6, 1.2, 0.0,
        -0.6, 0.0, 0.8, 0.6,
    ];
    let (what, degree) = if axes == 1 { ("curve", 6) } else { ("patch", 4) };
    let alpha = if kind == Kind::Hyperbolic { 3.0 } else { std::f64::consts::FRAC_PI_2 };
    let axis = Axis::new(kind, degree / kind.degree(1), alpha, vec![0.0, 1.0]).ok()?;
    let grid = HEIGHTS.iter().enumerate().flat_map(|(k, &z)| [(k / 5) as f64 - 2.0, (k % 5) as f64 - 2.0, z]);
    let net = Shape::new(vec![axis; axes], if axes == 1 { POLYGON.to_vec() } else { grid.collect() }, None).ok()?;
    let title = format!("{}{} {what}", kind.name()[..1].to_uppercase(), &kind.name()[1..]);
    Some(preset(&format!("{}-{what}", kind.name()), "free", vec![Work { title, net: Some(net), ..Work::default() }]))
}
