//! The ways in which the edges of a shape meet.

/// How the two ends of an axis meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seam {
    Open,
    /// Point for point, as on a cylinder.
    Straight,
    /// With the other axis reversed, as on a Möbius strip.
    Reversed,
    /// As the same loop entered at another place, as on a twisted torus.
    Shifted {
        reversed: bool,
        /// Out of [`Seam::SHIFT_STEPS`].
        steps: usize,
    },
    /// As the same wall of a volume, turned by a half or a quarter, as on a twisted square ring.
    Turned {
        by_a_quarter: bool,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Topology {
    /// Points this near are the same point.
    pub resolution: f64,
    pub seams: Vec<Seam>,
    pub collapsed: Vec<[bool; 2]>,
    pub closed: bool,
}

impl Seam {
    /// Shifts by whole multiples of a loop's length over this are recognized. That takes in
    /// halves, thirds, quarters, sixths and eighths, and a mesh needs a multiple of it in steps.
    pub const SHIFT_STEPS: usize = 24;

    /// Whether the ends meet with a turn about the axis, which keeps the outside out.
    pub fn is_turned(self) -> bool {
        matches!(self, Self::Shifted { reversed: false, .. } | Self::Turned { .. })
    }
}
