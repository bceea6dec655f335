use harmonet::{Kind, Shape};
use serde::{Deserialize, Serialize};

/// A way of seeing the mathematics, which a switch turns on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Lens {
    Basis,
    Elevation,
    Bezier,
    Derivative,
    Preimage,
    Comb,
    Curvature,
    Isolines,
    Slice,
    Matrix,
}

impl Lens {
    /// Each with the name of its switch in the page.
    pub const ALL: [(Lens, &str); 10] = [
        (Self::Basis, "basis"),
        (Self::Elevation, "elevation"),
        (Self::Bezier, "bezier"),
        (Self::Derivative, "derivative"),
        (Self::Preimage, "preimage"),
        (Self::Comb, "comb"),
        (Self::Curvature, "curvature"),
        (Self::Isolines, "isolines"),
        (Self::Slice, "slice"),
        (Self::Matrix, "matrix"),
    ];

    /// What the shape lacks for this to apply.
    pub fn needs(self, shape: &Shape) -> Option<&'static str> {
        let axes = shape.axes().len();
        let (applies, needs) = match self {
            Self::Basis | Self::Derivative | Self::Matrix => (true, ""),
            Self::Elevation => (axes < 3 && shape.points().len() <= 3000, "Needs a curve or a small patch."),
            Self::Bezier => {
                (shape.axes().iter().any(|axis| axis.kind() != Kind::Polynomial), "This is a Bézier shape already.")
            }
            Self::Preimage => (
                axes == 1 && shape.dimension() == 2 && shape.weights().is_some(),
                "Needs a rational plane curve, such as the lemniscate.",
            ),
            Self::Comb => (axes == 1, "Needs a curve."),
            Self::Curvature => (axes == 2, "Needs a patch."),
            Self::Isolines => (axes > 1, "Needs a patch or a volume."),
            Self::Slice => (axes == 3, "Needs a volume."),
        };
        (!applies).then_some(needs)
    }
}
