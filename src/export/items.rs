//! The things in one file.

use super::{CadOptions, Units};
use crate::construct::Solid;
use crate::decimal::rounded;
use crate::error::{Result, error};
use crate::mesh::Mesh;
use crate::shape::Shape;
use crate::vector::larger;

/// What [`export_all`](crate::export_all) takes. A reference to a [`Shape`] or a [`Solid`] converts to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Item<'a> {
    /// A curve, a patch or a volume.
    Shape(&'a Shape),
    /// A part.
    Solid(&'a Solid),
}

impl<'a> From<&'a Shape> for Item<'a> {
    fn from(shape: &'a Shape) -> Self {
        Self::Shape(shape)
    }
}

impl<'a> From<&'a Solid> for Item<'a> {
    fn from(solid: &'a Solid) -> Self {
        Self::Solid(solid)
    }
}

impl<'a> Item<'a> {
    /// The shape, or the skin that holds all of a solid.
    pub(super) fn outside(self) -> &'a Shape {
        match self {
            Self::Shape(shape) => shape,
            Self::Solid(solid) => &solid.skins[0],
        }
    }

    pub(super) fn deviation(self) -> f64 {
        match self {
            Self::Shape(shape) => shape.deviation(),
            Self::Solid(solid) => solid.deviation(),
        }
    }

    /// For a format that holds only curves.
    pub(super) fn shape(self) -> Result<&'a Shape> {
        match self {
            Self::Shape(shape) => Ok(shape),
            Self::Solid(_) => {
                Err(error!(Argument, "a solid goes into step, stl, 3mf, obj or glb, and not into this format"))
            }
        }
    }

    /// Whether its mesh has two sides and no free edge. [`Shape::volume`] refuses any other.
    pub(super) fn has_a_closed_mesh(self) -> bool {
        match self {
            Self::Shape(shape) => shape.dimension() == 3 && (shape.axes().len() == 3 || shape.is_closed()),
            Self::Solid(_) => true,
        }
    }

    /// Counted from a point, unless that is the origin.
    pub(super) fn mesh(self, origin: [f64; 3], options: &CadOptions) -> Result<Mesh> {
        let (tolerance, [x, y, z]) = (options.tolerance_left(self.outside()), origin);
        let detail = options.detail(self.outside());
        match self {
            Self::Shape(shape) if origin == [0.0; 3] => shape.mesh(&detail),
            Self::Shape(shape) => shape.about(&origin[..shape.dimension()], 1.0)?.mesh(&detail),
            Self::Solid(solid) => {
                solid.mapped(&[&[1.0, 0.0, 0.0, -x], &[0.0, 1.0, 0.0, -y], &[0.0, 0.0, 1.0, -z]])?.mesh(tolerance)
            }
        }
    }
}

/// Visits each item with its name in the file. Where there are several, names and errors carry their numbers.
pub(super) fn for_each_named(
    items: &[Item],
    options: &CadOptions,
    visit: &mut dyn FnMut(Item, &str) -> Result<()>,
) -> Result<()> {
    if let [only] = items {
        return visit(*only, options.stated_name());
    }
    for (place, item) in items.iter().enumerate() {
        let number = place + 1;
        visit(*item, &format!("{} {number}", options.stated_name()))
            .map_err(|error| error.within(&format!("item {number}")))?;
    }
    Ok(())
}

/// The line in a header that says how true the meshes and polylines of some items are.
pub(super) fn facet_accuracy(items: &[Item], options: &CadOptions, units: Units) -> String {
    let (units, mut worst) = (units.symbol(), 0.0);
    for item in items {
        let tolerance = options.tolerance_left(item.outside());
        worst = larger(worst, tolerance.unwrap_or(Shape::UNKNOWN_DEVIATION) + item.deviation());
    }
    if worst < Shape::UNKNOWN_DEVIATION {
        format!("Harmonet: approximate, faceted within {}, in {units}", rounded(worst))
    } else {
        format!("Harmonet: approximate, faceted, in {units}")
    }
}
