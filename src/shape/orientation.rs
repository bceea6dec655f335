//! Which way is out, and whether there is an inside at all.

use super::Shape;
use super::cache::SignedContent;
use super::winding::{self, Sheet, Survey};
use crate::collect::Collect;
use crate::error::{Error, Result, error, require};

/// A volume with a slight fold passes for a solid, as the paper's first one must. Below this share of
/// signed in unsigned volume, more than an eighth of it is inside out.
const LEAST_UNFOLDED: f64 = 0.75;
/// Above this share there is no fold, but only the rounding of a sum of millions.
const UNFOLDED: f64 = 1.0 - 1e-9;
/// Where all that a surface encloses is thinner than its deviation, this share of signed in unsigned
/// thickness tells a thin solid from the noise between two covers.
const LEAST_ONE_SIDED: f64 = 0.5;

/// What a surface encloses.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Inside {
    /// Its winding number is only 0 and 1, or 0 and −1.
    Solid,
    /// It is pressed flat, and so has the volume 0, or it is not closed.
    Nothing,
    /// It passes through itself, so that a region is enclosed twice or inside out.
    Mixed { is_twice: bool },
}

fn inside_out() -> Error {
    error!(
        Argument,
        "much of this shape is inside out, as when it is covered twice: shorten a range. On a sphere, the angle from pole to pole runs over [0, pi], or as a latitude over [-pi/2, pi/2]"
    )
}

impl Shape {
    /// Whether the parameters' own orientation faces inward: for a closed plane curve, a closed
    /// patch or a volume. Where parts of it disagree, the greater content decides.
    pub(crate) fn is_inside_out(&self) -> bool {
        *self.cache().is_inside_out.get_or_init(|| {
            if let Some(content) = self.plain_content() {
                return content.value < 0.0;
            }
            let Some(content) = self.rough_content() else { return false };
            if self.axes().len() != 2 || self.is_clear(content) {
                return content.value < 0.0;
            }
            // The volume of a hair is lost in rounding, but the order of a ray's crossings is not.
            let glance = |sheets: Vec<Sheet>| Ok(winding::glance(Survey::new(self, &sheets)?, &sheets));
            self.sheets().and_then(glance).is_ok_and(|seen| seen.signed < 0.0)
        })
    }

    /// States which way is out, for a new shape that is only part of a boundary.
    pub(crate) fn facing(self, is_inside_out: bool) -> Self {
        self.cache().is_inside_out.get_or_init(|| is_inside_out);
        self
    }

    /// What a patch, or the boundary of a volume, encloses. One that cancels
    /// itself is refused. This takes hundreds of rays, and so is not for every step of a drag.
    pub(crate) fn inside(&self) -> Result<Inside> {
        let has_depth = |content: &SignedContent| content.bulk > content.area * self.resolution() / self.size();
        let Some(content) = self.rough_content().filter(has_depth) else {
            return Ok(Inside::Nothing);
        };
        let unfolded = content.value.abs() / content.bulk;
        if self.axes().len() == 3 && unfolded < UNFOLDED {
            return if unfolded < LEAST_UNFOLDED { Err(inside_out()) } else { Ok(Inside::Solid) };
        }
        let sheets = self.sheets()?;
        let seen = winding::search(Survey::new(self, &sheets)?, &sheets);
        require!(seen.rays > 0, Limit, "finding the inside of this shape takes more work than the limit allows");
        if seen.are_mixed() {
            return Ok(Inside::Mixed { is_twice: seen.least == 0 || seen.most == 0 });
        }
        if seen.least < seen.most || seen.signed.abs() > LEAST_ONE_SIDED * seen.unsigned {
            return Ok(Inside::Solid);
        }
        Err(inside_out())
    }

    /// Refuses a closed patch whose volume would count a region twice, or take it away.
    pub(crate) fn require_an_inside(&self) -> Result<()> {
        let Inside::Mixed { is_twice } = self.inside()? else { return Ok(()) };
        let how = if is_twice { "a region is covered twice" } else { "a region is inside out" };
        Err(error!(Argument, "this patch bounds no solid: it crosses or repeats itself, so that {how}"))
    }

    /// The closed surface of the normalized copy.
    fn sheets(&self) -> Result<Vec<Sheet>> {
        let unit = self.normalized()?;
        if self.axes().len() == 2 {
            return Ok(vec![Sheet { patch: unit, flipped: false }]);
        }
        Ok(unit.outer_sides()?.into_iter().map(|side| Sheet { patch: side.patch, flipped: side.flipped }).collect_vec())
    }
}
