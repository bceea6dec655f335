use crate::decimal::{Decimal, rounded};
use crate::error::{Result, require};
use crate::limits::PART_SIZES;

/// The axis of a profile about which it is [revolved](crate::revolve).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum About {
    /// The x axis.
    X,
    /// The y axis.
    #[default]
    Y,
}

/// The side of a patch on which it is [thickened](crate::thicken).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// Where its normals point, which is outward on a closed patch.
    Front,
    /// The other one.
    Back,
}

/// Options for making a [`Solid`](crate::Solid). Each call reads those that it names.
///
/// ```
/// let ring = harmonet::describe("(5 cos t, 5 sin t)")?;
/// let pipe = harmonet::tube(&ring, 1.0, &harmonet::PartOptions::default().inner_radius(0.8).tolerance(1e-4))?;
/// assert!(pipe.deviation() <= 1e-4);
/// # Ok::<(), harmonet::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct PartOptions {
    pub(crate) tolerance: Option<f64>,
    pub(crate) inner_radius: f64,
    pub(crate) twist: f64,
    pub(crate) about: About,
    pub(crate) angle: Option<f64>,
    pub(crate) side: Option<Side>,
}

impl PartOptions {
    /// The distance allowed where a part cannot be exact. Default: 1e-6 of its size.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Makes a [`tube`](crate::tube) a pipe.
    pub fn inner_radius(self, inner_radius: f64) -> Self {
        Self { inner_radius, ..self }
    }

    /// The radians by which a profile turns from its x towards its y, over the whole path or height.
    pub fn twist(self, twist: f64) -> Self {
        Self { twist, ..self }
    }

    /// The axis to [`revolve`](crate::revolve) about. Default: y.
    pub fn about(self, about: About) -> Self {
        Self { about, ..self }
    }

    /// The radians to [`revolve`](crate::revolve) by, right-handed about the axis. Default: a whole turn.
    pub fn angle(self, angle: f64) -> Self {
        Self { angle: Some(angle), ..self }
    }

    /// The side to [`thicken`](crate::thicken) on. Default: half to each.
    pub fn side(self, side: Side) -> Self {
        Self { side: Some(side), ..self }
    }
}

/// Refuses a radius, a height, a thickness or a shape's size that no part can have.
pub(super) fn require_length(length: f64, what: &str) -> Result<()> {
    require!(
        length > 0.0 && length.is_finite(),
        Argument,
        "{what} must be a positive number, not {:?}",
        Decimal(length)
    );
    require!(PART_SIZES.contains(&length), Limit, "{what} must be from 1e-30 to 1e30, not {}", rounded(length));
    Ok(())
}
