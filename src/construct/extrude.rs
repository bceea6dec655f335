use super::options::{PartOptions, require_length};
use super::point::Point;
use super::profile::{Profile, end_caps, segment};
use super::solid::Solid;
use super::sweep::sweep;
use crate::error::{Result, require_tolerance};
use crate::shape::Shape;

/// A prism from z = 0 up to a height. The profile is a closed plane curve, followed by its holes.
/// It is exact without a [twist](PartOptions::twist), which turns it about the z axis.
///
/// ```
/// use harmonet::{PartOptions, describe, extrude};
///
/// let washer = extrude(&[describe("(2 cos t, 2 sin t)")?, describe("(cos t, sin t)")?], 0.5, &PartOptions::default())?;
/// assert!((washer.volume()? - 1.5 * std::f64::consts::PI).abs() < 1e-12);
/// # Ok::<(), harmonet::Error>(())
/// ```
///
/// # Errors
///
/// `Argument` if the height is not positive, a curve is open or crosses itself, or a hole does not lie inside the
/// outline and apart from the others. `Limit` for a size outside 1e-30 to 1e30. With a twist, those of [`sweep`].
pub fn extrude(profile: &[Shape], height: f64, options: &PartOptions) -> Result<Solid> {
    require_length(height, "the height")?;
    options.tolerance.map_or(Ok(()), require_tolerance)?;
    if options.twist != 0.0 {
        return sweep(&segment(&[0.0, 0.0, 0.0, 0.0, 0.0, height])?, profile, options);
    }
    let frames = segment(
        [Point::default(), Point::X, Point::Y, Point::Z * height, Point::X, Point::Y].map(|own| own.0).as_flattened(),
    )?;
    let solid = Profile::new(profile)?.carried(&frames, Point::default(), 1.0, true)?;
    Ok(Solid { caps: end_caps(&frames, true), ..solid })
}
