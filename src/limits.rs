//! The stated limits. `docs/limits.md` lists them for users.

use crate::error::{Result, error, require};

pub(crate) const MAX_ORDER: usize = 256;
/// Beyond this, double-doubles no longer give a mixed basis to the last digit of a double.
pub(crate) const MAX_MIXED_ORDER: usize = 24;
pub(crate) const MAX_POINTS: usize = 2_000_000;
/// Coordinates of all control points together.
pub(crate) const MAX_VALUES: usize = 8 * MAX_POINTS;
/// With two points an axis, one axis more would pass [`MAX_POINTS`].
pub(crate) const MAX_AXES: usize = 20;
pub(crate) const MAX_TEXT_BYTES: usize = 1 << 20;
pub(crate) const MAX_NESTING: usize = 200;
/// Of one sum or product over an index.
pub(crate) const MAX_TERMS: usize = 10_000;
pub(crate) const MAX_DERIVATIVE_IN_FORMULA: usize = 20;
/// Of one helper.
pub(crate) const MAX_PARAMETERS: usize = 100;
pub(crate) const MAX_VERTICES: usize = 8_000_000;
/// Of one profile. Each is compared with all others.
pub(crate) const MAX_HOLES: usize = 1000;
/// Keeps the fourth power of a part's size, and of a speed along it, within doubles.
pub(crate) const PART_SIZES: std::ops::RangeInclusive<f64> = 1e-30..=1e30;
/// In radians. A fit takes a few spans for each, and has at most 100,000.
pub(crate) const MAX_TWIST: f64 = 1e5;
/// Keeps cosh(α/2)² within doubles.
pub(crate) const MAX_HYPERBOLIC_ALPHA: f64 = 700.0;

/// The product of the counts, saturating.
pub(crate) fn product(counts: impl IntoIterator<Item = usize>) -> usize {
    counts.into_iter().fold(1, usize::saturating_mul)
}

pub(crate) fn require_order(order: usize) -> Result<()> {
    require!(order <= MAX_ORDER, Limit, "order {order} is past the limit of {MAX_ORDER} per axis");
    Ok(())
}

/// Refuses a net that would be too large, before memory is taken for it.
pub(crate) fn require_net_size(points: usize, dimension: usize) -> Result<()> {
    require!(points <= MAX_POINTS, Limit, "the net would have more than the limit of {MAX_POINTS} control points");
    require!(
        points.saturating_mul(dimension) <= MAX_VALUES,
        Limit,
        "the net would have more than the limit of {MAX_VALUES} coordinates"
    );
    Ok(())
}

/// A cap on work. Reaching it is an error, never a partial answer.
pub(crate) struct Budget {
    left: std::cell::Cell<u64>,
    task: &'static str,
}

impl Budget {
    pub fn new(units: u64, task: &'static str) -> Self {
        Self { left: units.into(), task }
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    pub fn spend(&self, units: usize) -> Result<()> {
        let left = self.left.get().checked_sub(units as u64);
        self.left.set(left.unwrap_or(0));
        left.map(|_| ()).ok_or_else(|| error!(Limit, "{} takes more work than the limit allows", self.task))
    }
}
