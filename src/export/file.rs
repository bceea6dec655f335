//! Chooses the writer for a format.

use super::items::{Item, for_each_named};
use super::{CadOptions, Format, csv, dxf, glb, obj, step, stl, svg, three_mf};
use crate::collect::Collect;
use crate::construct::{Plane, Solid};
use crate::error::{Result, error, require};
use crate::shape::Shape;

impl Shape {
    /// The bytes of a file. `docs/export.md` says what is exact in each format.
    ///
    /// ```
    /// use harmonet::{CadOptions, Format, Units};
    ///
    /// let step = harmonet::describe("(cos t, sin t)")?.export(Format::Step, &CadOptions::default().units(Units::Metres))?;
    /// assert!(String::from_utf8_lossy(&step).contains("exact, in m"));
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` if the format does not take such a shape, or an option is malformed. `Limit` if the degree is too
    /// high for the format and no tolerance is given, the tolerance is too fine, the name has over 200 characters,
    /// single precision cannot hold a mesh, or the file would be too large.
    pub fn export(&self, format: Format, options: &CadOptions) -> Result<Vec<u8>> {
        options.validate()?;
        match format {
            Format::Csv => Ok(csv::write(self).into_bytes()),
            Format::Json => Ok(self.to_json().into_bytes()),
            _ => write(&[self.into()], format, options),
        }
    }
}

impl Solid {
    /// The bytes of a STEP, STL, 3MF, OBJ or GLB file.
    ///
    /// ```
    /// use harmonet::{CadOptions, Format, PartOptions, describe, tube};
    ///
    /// let ring = tube(&describe("(10 cos t, 10 sin t)")?, 1.0, &PartOptions::default())?;
    /// let file = ring.export(Format::Stl, &CadOptions::default().tolerance(0.01))?;
    /// assert!(file.starts_with(b"Harmonet: approximate, faceted within 0.01"));
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Shape::export`], except that too high a degree is fitted even with no tolerance.
    pub fn export(&self, format: Format, options: &CadOptions) -> Result<Vec<u8>> {
        write(&[self.into()], format, options)
    }
}

/// The bytes of one file that holds several things, each where it stands. CSV and JSON hold only one.
///
/// ```
/// use harmonet::{CadOptions, Curves, Format, describe, export_all};
///
/// let (outline, hole) = (describe("(3cos t, 2sin t)")?, describe("(cos t, sin t)")?);
/// let dxf = export_all([&outline, &hole], Format::Dxf, &CadOptions::default().curves(Curves::Arcs))?;
/// assert_eq!(String::from_utf8_lossy(&dxf).matches("LWPOLYLINE").count(), 2);
/// # Ok::<(), harmonet::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`Shape::export`], with the number of the item, and `Argument` if there is no item.
pub fn export_all<'a>(
    items: impl IntoIterator<Item: Into<Item<'a>>>,
    format: Format,
    options: &CadOptions,
) -> Result<Vec<u8>> {
    write(&items.into_iter().map(Into::into).collect_vec(), format, options)
}

fn laid_flat(items: &[Item]) -> Result<Vec<Shape>> {
    let curves = items.iter().map(|item| item.shape()).try_collect_vec()?;
    curves.iter().try_for_each(|curve| curve.require_axes(&[1], "only curves can be laid flat"))?;
    let plane =
        Plane::of(&curves).ok_or_else(|| error!(Argument, "to be laid flat, the curves must lie in one plane"))?;
    curves.iter().map(|curve| plane.seen(curve, None)).try_collect_vec()
}

fn write(items: &[Item], format: Format, options: &CadOptions) -> Result<Vec<u8>> {
    options.validate()?;
    require!(!items.is_empty(), Argument, "the list is empty, so there is nothing to export");
    for_each_named(items, options, &mut |item, _| item.outside().require_in_space("this format"))?;
    let is_laid_flat = options.flat && matches!(format, Format::Dxf | Format::Svg);
    let flat = if is_laid_flat { laid_flat(items)? } else { Vec::new() };
    let flat = flat.iter().map(Item::from).collect_vec();
    let items = if is_laid_flat { &flat[..] } else { items };
    let bytes = match format {
        Format::Step => step::write(items, options).map(String::into_bytes),
        Format::Dxf => dxf::write(items, options).map(String::into_bytes),
        Format::Svg => svg::write(items, options).map(String::into_bytes),
        Format::Obj => obj::write(items, options).map(String::into_bytes),
        Format::Stl => stl::write(items, options),
        Format::Glb => glb::write(items, options),
        Format::ThreeMf => three_mf::write(items, options),
        Format::Csv | Format::Json => {
            items[0].shape().and(Err(error!(Argument, "CSV and JSON hold one shape: export each by itself")))
        }
    }?;
    // GLB and zip count their bytes in 32 bits.
    require!(u32::try_from(bytes.len()).is_ok(), Limit, "the file would be larger than the limit of 4 GB");
    Ok(bytes)
}
