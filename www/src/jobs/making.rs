//! Builds a part.

use super::wire::Sent;
use super::{Extent, Face, Figure, Part, PartKind, Problem};
use harmonet::{About, PartOptions, Shape, Side, Solid};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// The share of its size within which a part is built to be shown. Files get the library's finer default.
const PREVIEW: f64 = 1e-4;
/// The same, of its wall.
const WALL_SHARE: f64 = 0.01;
/// Each patch becomes a part of its own, so the tiles around a hole would make a heap of them.
const MOST_PATCHES: usize = 16;

/// All that one thing in the scene is made of. With no kind of part, it is the shapes as they are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// A shape, or its branches.
    pub shapes: Vec<Sent>,
    pub part: Part,
    /// What a tube has in place of a circle.
    pub profile: Option<Sent>,
    pub holes: Vec<Sent>,
}

#[derive(Default)]
pub(super) struct Product {
    pub solids: Vec<Solid>,
    pub shapes: Vec<Shape>,
}

/// A part as it is shown.
#[derive(Serialize, Deserialize)]
pub struct Made {
    pub figures: Vec<Rc<Figure>>,
    pub is_solid: bool,
}

impl Made {
    pub(super) fn of(product: &Product) -> Result<Self, Problem> {
        let mut figures: Vec<Rc<Figure>> = product.shapes.iter().map(|shape| Figure::of(shape, true).into()).collect();
        for solid in &product.solids {
            figures.push(Figure::of_solid(solid)?.into());
        }
        Ok(Self { figures, is_solid: !product.solids.is_empty() })
    }
}

impl Plan {
    /// The shapes as they are.
    pub fn of(shapes: Vec<Sent>) -> Self {
        Self { shapes, part: Part::default(), profile: None, holes: Vec::new() }
    }

    /// The thickness of a wire, a pipe's wall, a sheet or a plate.
    pub(super) fn wall(&self) -> Option<f64> {
        let Part { radius, bore, thickness, height, .. } = self.part;
        let wall = match self.part.kind? {
            PartKind::Tube if self.profile.is_none() => {
                if bore > 0.0 {
                    radius - bore
                } else {
                    2.0 * radius
                }
            }
            PartKind::Thickness => thickness,
            PartKind::Extrusion => height.abs(),
            _ => return None,
        };
        (wall > 0.0).then_some(wall)
    }

    /// A thin wall needs a tolerance well below its thickness, however large the shape.
    pub(super) fn preview_tolerance(&self) -> f64 {
        (PREVIEW * Extent::of(&self.shapes[0]).size()).min(self.wall().map_or(f64::INFINITY, |wall| wall * WALL_SHARE))
    }

    pub(super) fn carry_out(&self, tolerance: Option<f64>) -> Result<Product, Problem> {
        let (part, mut product) = (&self.part, Product::default());
        if part.kind.is_some() && self.shapes.len() > MOST_PATCHES && self.shapes[0].axes().len() > 1 {
            return Err(Problem::new("this surface is in many patches: write it over a range that has no gaps"));
        }
        let options = tolerance.into_iter().fold(PartOptions::default(), PartOptions::tolerance);
        let twisted = options.clone().twist(part.twist.to_radians());
        for Sent(shape) in &self.shapes {
            match part.kind {
                None => product.shapes.push(shape.clone()),
                Some(PartKind::Offset) => product.shapes.append(&mut self.outlines(shape, tolerance)?),
                Some(PartKind::Tube) => product.solids.push(match &self.profile {
                    Some(profile) => harmonet::sweep(shape, &self.with_holes(profile, false), &twisted)?,
                    None if part.bore > 0.0 => {
                        harmonet::tube(shape, part.radius, &options.clone().inner_radius(part.bore))?
                    }
                    None => harmonet::tube(shape, part.radius, &options)?,
                }),
                Some(PartKind::Thickness) => {
                    let options = match part.face {
                        Face::Both => options.clone(),
                        Face::Front => options.clone().side(Side::Front),
                        Face::Back => options.clone().side(Side::Back),
                    };
                    product.solids.push(harmonet::thicken(shape, part.thickness, &options)?);
                }
                Some(kind) => {
                    let outlines = self.outlines(shape, tolerance)?;
                    for profile in self.profiles(&outlines) {
                        product.solids.push(match kind {
                            PartKind::Extrusion => harmonet::extrude(&profile, part.height, &twisted)?,
                            _ => self.revolved(&profile, &options)?,
                        });
                    }
                }
            }
        }
        Ok(product)
    }

    /// The plane curves that a cutter would follow.
    pub(super) fn flat(&self) -> Self {
        let is_offset = matches!(self.part.kind, Some(PartKind::Offset | PartKind::Extrusion | PartKind::Revolution));
        Self { part: Part { kind: is_offset.then_some(PartKind::Offset), ..self.part }, ..self.clone() }
    }

    fn outlines(&self, shape: &Shape, tolerance: Option<f64>) -> Result<Vec<Shape>, Problem> {
        if self.part.offset == 0.0 {
            return Ok(vec![shape.clone()]);
        }
        let outlines = shape.offset(self.part.offset, tolerance)?;
        if outlines.is_empty() {
            return Err(Problem::new("nothing is left at this offset: choose a smaller one"));
        }
        Ok(outlines)
    }

    /// An inward offset may fall apart into islands, and an outward one may close around lakes, which are holes.
    fn profiles(&self, outlines: &[Shape]) -> Vec<Vec<Shape>> {
        if self.part.offset < 0.0 {
            return outlines.iter().map(|outline| self.with_holes(outline, outlines.len() > 1)).collect();
        }
        let size = |index: usize| Extent::of(&outlines[index]).size();
        let outer = (0..outlines.len()).max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap_or(0);
        let mut profile = self.with_holes(&outlines[outer], false);
        profile.extend((0..outlines.len()).filter(|&index| index != outer).map(|index| outlines[index].clone()));
        vec![profile]
    }

    /// One island among several takes only the holes that lie on it.
    fn with_holes(&self, outline: &Shape, is_island: bool) -> Vec<Shape> {
        let is_inside = |hole: &Shape| {
            let point = &hole.points()[..hole.dimension().min(outline.dimension())];
            let Ok(foot) = outline.closest_point(point) else { return true };
            let outward = outline.normal_at(&foot.at).unwrap_or_default();
            (0..outward.len().min(point.len())).map(|k| (point[k] - foot.point[k]) * outward[k]).sum::<f64>() < 0.0
        };
        let mut profile = vec![outline.clone()];
        profile.extend(self.holes.iter().filter(|hole| !is_island || is_inside(hole)).map(|hole| hole.0.clone()));
        profile
    }

    fn revolved(&self, profile: &[Shape], options: &PartOptions) -> harmonet::Result<Solid> {
        let Part { is_about_x, shift, angle, .. } = self.part;
        let [x, y] = if is_about_x { [0.0, shift] } else { [shift, 0.0] };
        let (mut profile, mut moved) = (profile.to_vec(), Vec::new());
        for (at, half) in self.part.splits(&profile[0]) {
            profile[0] = <[Shape; 2]>::from(profile[0].split(0, at)?)[half].clone();
        }
        for curve in &profile {
            let row = |k: usize, by: f64| (0..curve.dimension()).map(|own| f64::from(own == k)).chain([by]).collect();
            moved.push(curve.transform(&[row(0, x), row(1, y)] as &[Vec<f64>; 2])?);
        }
        let about = if is_about_x { About::X } else { About::Y };
        harmonet::revolve(&moved, &options.clone().about(about).angle(angle.to_radians()))
    }
}
