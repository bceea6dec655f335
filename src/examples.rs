//! The gallery. It imports nothing, since `scripts/gallery.rs` compiles it alone.

/// A ready formula: one of the paper's fifteen, or a whole shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Example {
    /// A stable name in lower case, such as `"torus-knot"`.
    pub name: &'static str,
    /// A title to show.
    pub title: &'static str,
    /// The formula's text.
    pub text: &'static str,
    /// Whether it comes from the paper, and so is one piece.
    pub from_paper: bool,
    /// The tolerance that it needs, if no exact description exists.
    pub tolerance: Option<f64>,
    /// Whether it needs [`Formula::mixed`](crate::Formula::mixed).
    pub mixed: bool,
}

/// The paper's fifteen examples, and then whole shapes.
pub fn examples() -> &'static [Example] {
    &EXAMPLES
}

const fn whole(name: &'static str, title: &'static str, text: &'static str) -> Example {
    Example { name, title, text, from_paper: false, tolerance: None, mixed: false }
}

const fn paper(name: &'static str, title: &'static str, text: &'static str) -> Example {
    Example { from_paper: true, ..whole(name, title, text) }
}

const fn mixed(name: &'static str, title: &'static str, text: &'static str) -> Example {
    Example { mixed: true, ..whole(name, title, text) }
}

#[rustfmt::skip]
const EXAMPLES: [Example; 33] = [
    paper("hypocycloid", "Hypocycloid arc", "\
x = 4cos(u - pi/3) + cos(4u - pi/3)
y = 4sin(u - pi/3) - sin(4u - pi/3)
u in [0, 3pi/4]"),
    paper("quadrifolium", "Quadrifolium arc", "\
x = (sin(u - pi/12) + sin(3u - pi/4))/2
y = (cos(u - pi/12) - cos(3u - pi/4))/2
u in [0, 2pi/3]"),
    paper("torus-knot", "Torus knot arc", "\
x = cos(u)/2 + 2cos 3u + cos(5u)/2
y = sin(u)/2 + 2sin 3u + sin(5u)/2
z = sin 2u
u in [0, pi/2]"),
    paper("lemniscate", "Lemniscate arc", "\
d = 3/2 - cos(2u)/2
x = cos(u)/d
y = sin(2u)/(2d)
u in [0, 2pi/3]"),
    paper("torus-patch", "Torus patch", "\
r = 15/8 (sqrt(5) - 1)
x = (3 + r sin u) cos v
y = (3 + r sin u) sin v
z = r cos u
u in [0, 3pi/4]
v in [0, pi/2]"),
    paper("star-of-revolution", "Star of revolution", "\
r = 12 + 6sin u - sin 6u
x = r cos v
y = r sin v
z = 6cos u + cos 6u
u in [0, pi/2]
v in [0, 2pi/3]"),
    paper("volume-1", "First volume", "\
r = (6 + cos(u + pi/3)) cos(v - pi/6)
x = r cos(w + pi/3)
y = r sin(w + pi/3)
z = cos(u + pi/3) sin(v - pi/6)
u, v in [0, pi/2]
w in [0, 2pi/3]"),
    paper("volume-2", "Second volume", "\
x = (2 + 3/4 sin u - sin(3u)/4) cos v (3/2 - cos(2w)/2)
y = (5/2 - cos(2u)/2) sin v (1 + 3/4 sin w - sin(3w)/4)
z = (1/2 + 3/8 cos u + cos(2u)/2 + cos(3u)/8)(3/2 + cos v + sin w)
u in [0, pi/2]
v in [0, 2pi/3]
w in [0, pi/2]"),
    paper("rational-patch", "Rational patch", "\
p = v - pi/3
a = 173cos p - 10sin 3p - 10sin 5p + cos 7p + cos 9p
b = 173sin p - 10cos 3p + 10cos 5p - sin 7p + sin 9p
c = 5cos p + sin 3p + sin 5p
d = 5sin p + cos 3p - cos 5p
D = 200 + 20(d cos u - c sin u)
x = (a cos u - b sin u)/D
y = (b cos u + a sin u)/D
z = 20(c cos u + d sin u)/D
u in [0, pi/4]
v in [0, pi/3]"),
    paper("hyperbola", "Hyperbola", "\
x = sinh(u - 3/2)
y = cosh(u - 3/2)
u in [0, 3]"),
    paper("hyperboloid", "Hyperboloid patch", "\
x = (1 + cosh(u - 3/2)) sin v
y = (1 + cosh(u - 3/2)) cos v
z = sinh(u - 3/2)
u in [0, 3]
v in [0, 2pi/3]"),
    paper("rational-hyperbolic-arc-1", "First hyperbolic arc", "\
d = 4 + 3cosh(u - 1) + cosh(3u - 3)
x = 4cosh(2u - 2)/d
y = 8sinh(u - 1)/d
u in [0, 3.1]"),
    paper("rational-hyperbolic-arc-2", "Second hyperbolic arc", "\
d = 11 + 4cosh(2u - 3/2) + cosh(4u - 3)
x = 16cosh(u - 3/4)/d
y = 4sinh(2u - 3/2)/d
u in [0, 2.5]"),
    paper("butterfly", "Butterfly", "\
d = 275 + 100cosh(2u - 2) + 25cosh(4u - 4)
x = 6(cosh(2u - 2) + sinh(v - 5))/d
y = sinh(u - 1) cosh(2v - 10)/(10d)
z = 2(sinh(2u - 2) + cosh(2u - 2)) cosh(v - 5)/d
u in [0, 6]
v in [0, 10]"),
    paper("hybrid-volume", "Hybrid volume", "\
a = sqrt(2 - sqrt(2))
b = sqrt(2 + sqrt(2))
d = 1 - (3a sin w + 3b cos w + b sin 3w + a cos 3w)/32
h = 3/4 sin w - sin(3w)/4
x = 5/4 cosh(u - 1) cos v (3/2 + h - cos(w)/2)/d
y = cosh(u - 1) sin v (5/2 + h)/d
z = -5/4 sinh(u - 1) (7/4 + cos(2w)/4)/d
u in [0, 2]
v in [0, 3pi/4]
w in [0, pi/2]"),
    whole("torus", "Torus", "\
R = 2; r = 0.8
x = (R + r cos v) cos u
y = (R + r cos v) sin u
z = r sin v"),
    whole("sphere", "Sphere", "\
x = sin u cos v
y = sin u sin v
z = cos u
u in [0, pi]"),
    whole("dupin-cyclide", "Dupin cyclide", "\
a = 2; c = 0.5; d = 0.8
b = sqrt(a^2 - c^2)
D = a - c cos u cos v
x = (d(c - a cos u cos v) + b^2 cos u)/D
y = b sin u (a - d cos v)/D
z = b sin v (c cos u - d)/D"),
    whole("moebius-strip", "Möbius strip", "\
R = 2
x = (R + v cos(u/2)) cos u
y = (R + v cos(u/2)) sin u
z = v sin(u/2)
u in [0, 2pi]
v in [-0.7, 0.7]"),
    whole("klein-bottle", "Klein bottle", "\
R = 2.5
p = R + cos(u/2) sin v - sin(u/2) sin 2v
x = p cos u
y = p sin u
z = sin(u/2) sin v + cos(u/2) sin 2v
u, v in [0, 2pi]"),
    whole("boys-surface", "Boy's surface", "\
b = 0.7
d = 2 - b sqrt(2) sin 3u sin 2v
x = (sqrt(2) cos^2 v cos 2u + cos u sin 2v)/d
y = (sqrt(2) cos^2 v sin 2u - sin u sin 2v)/d
z = 3cos^2 v/d
u in [-pi/2, pi/2]
v in [0, pi]"),
    whole("trefoil", "Trefoil knot", "\
x = sin t + 2sin 2t
y = cos t - 2cos 2t
z = -sin 3t"),
    whole("epicycloid", "Epicycloid", "\
R = 5; r = 1
x = (R + r) cos t - r cos((R + r)/r t)
y = (R + r) sin t - r sin((R + r)/r t)"),
    whole("whole-lemniscate", "Lemniscate", "\
a = 1
x = a cos t/(1 + sin^2 t)
y = a sin t cos t/(1 + sin^2 t)"),
    whole("wankel-housing", "Wankel housing", "\
R = 105; e = 15
x = e cos 3t + R cos t
y = e sin 3t + R sin t"),
    Example { tolerance: Some(1e-3), ..whole("cycloidal-disc", "Cycloidal disc", "\
R = 50; r = 4; e = 2; N = 10
p = atan(sin((1 - N)t)/(R/(e N) - cos((1 - N)t)))
x = R cos t - r cos(t + p) - e cos(N t)
y = -R sin t + r sin(t + p) + e sin(N t)") },
    whole("wave-spring", "Wave spring", "\
R = 20; h = 2.5; n = 5
x = (R - v) cos u
y = (R - v) sin u
z = h sin(n u)
u in [0, 2pi]
v in [-2.5, 2.5]"),
    mixed("helix", "Helix", "\
R = 1; h = 0.25
x = R cos t
y = R sin t
z = h t
t in [0, 4pi]"),
    mixed("cycloid", "Cycloid", "\
r = 1
x = r (t - sin t)
y = r (1 - cos t)
t in [0, 4pi]"),
    mixed("involute", "Involute of a circle", "\
r = 1
x = r (cos t + t sin t)
y = r (sin t - t cos t)
t in [0, 3pi]"),
    mixed("logarithmic-spiral", "Logarithmic spiral", "\
k = 0.15
x = exp(k t) cos t
y = exp(k t) sin t
t in [0, 5pi]"),
    mixed("catenoid", "Catenoid", "\
a = 1
x = a cosh(v/a) cos u
y = a cosh(v/a) sin u
z = v
u in [0, 2pi]
v in [-1.3, 1.3]"),
    mixed("seashell", "Seashell", "\
k = 0.1; w = 0.72; h = 2.2
s = exp(k u)
x = s (1 + w cos v) cos u
y = s (1 + w cos v) sin u
z = s (w sin v - h)
u in [0, 8pi]
v in [0, 2pi]"),
];
