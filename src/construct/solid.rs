//! A closed body, and its measures.

use super::point::Point;
use crate::collect::{Collect, Push};
use crate::error::{Result, require, require_no_overflow};
use crate::measure::Bounds;
use crate::shape::Shape;
use crate::vector::{bounding_box, larger, max_abs};

/// What two rules must agree to. The finer one, which is reported, is far better.
const VOLUME_ACCURACY: f64 = 1e-8;
/// A very large net stops at coarser rules, and is refused if they disagree by more than this.
const LEAST_VOLUME_ACCURACY: f64 = 1e-4;
/// In sizes: the tip of the cones that a volume is summed from. In the plane of a face, or at the tip of a
/// conical one, the sum over that face would be all rounding, and never settle.
const ASIDE: Point = Point([0.0713, 0.0527, 0.0462]);
/// A map whose determinant is below this share of the product of its columns flattens a solid.
const FLATTENING: f64 = 1e-12;

/// A closed body, as [`tube`](crate::tube), [`sweep`](crate::sweep), [`extrude`](crate::extrude),
/// [`revolve`](crate::revolve) and [`thicken`](crate::thicken) make it. It never changes.
#[derive(Clone, Debug)]
pub struct Solid {
    /// Each knows which way is out. Either one volume, or a wall for the outline of a profile and one for
    /// each hole. A wall's second axis is that of its loop.
    pub(crate) skins: Vec<Shape>,
    pub(crate) caps: Vec<Cap>,
    /// How thin it is at its thinnest, or between two walls. Facets must keep well within that.
    pub(crate) clearance: f64,
    pub(crate) overlaps: bool,
}

/// A plane face. Its loops are the edges of all walls at one end of an axis, so it has no points of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cap {
    pub axis: usize,
    pub end: usize,
    /// Outward, and of unit length.
    pub normal: Point,
}

impl Cap {
    /// Whether a wall's edge has the cap to its left, as seen from outside.
    pub fn runs_with(&self, wall: &Shape) -> bool {
        (self.axis + self.end).is_multiple_of(2) != wall.is_inside_out()
    }

    fn edge_of(&self, wall: &Shape) -> Result<Shape> {
        wall.slice(self.axis, wall.axes()[self.axis].range()[self.end])
    }

    /// Its area, and a point on it.
    fn measure(&self, walls: &[Shape]) -> Result<(f64, Point)> {
        let outline = self.edge_of(&walls[0])?;
        let mut area = outline.area()?;
        for hole in &walls[1..] {
            area -= self.edge_of(hole)?.area()?;
        }
        Ok((area, Point::of(outline.points())))
    }
}

impl Solid {
    /// 0 if exact. Else a bound on the distance from the part that was asked for, plus the deviations
    /// of the shapes that it was made from.
    pub fn deviation(&self) -> f64 {
        self.skins.iter().map(Shape::deviation).fold(0.0, larger)
    }

    /// Whether distant parts of it run into each other, as in a thickened Klein bottle. Its volume then
    /// counts them twice.
    pub fn overlaps(&self) -> bool {
        self.overlaps
    }

    /// The volume.
    ///
    /// # Errors
    ///
    /// `Limit` if the integral takes too much work, or overflows.
    pub fn volume(&self) -> Result<f64> {
        let size = self.skins[0].size();
        let origin = Point::of(self.skins[0].points()).plus(size, ASIDE);
        let (mut volume, mut bulk, mut error) = (0.0, 0.0, 0.0);
        for patch in &self.patches()? {
            let content = patch.content_of_copy(&patch.about(&origin.0, size)?, VOLUME_ACCURACY);
            volume += if patch.is_inside_out() { -content.value } else { content.value };
            (bulk, error) = (bulk + content.bulk, error + content.error);
        }
        require!(error <= LEAST_VOLUME_ACCURACY * bulk, Limit, "this volume takes more work than the limit allows");
        volume *= size.powi(3);
        for cap in &self.caps {
            let (area, point) = cap.measure(&self.skins)?;
            volume += area * cap.normal.dot(point - origin) / 3.0;
        }
        require_no_overflow(&[volume])?;
        Ok(volume)
    }

    /// The area of all its faces, those of bores and hollows too.
    ///
    /// # Errors
    ///
    /// `Limit` if the integral takes too much work, or overflows.
    pub fn area(&self) -> Result<f64> {
        let mut area = 0.0;
        for patch in &self.patches()? {
            area += patch.area()?;
        }
        for cap in &self.caps {
            area += cap.measure(&self.skins)?.0;
        }
        Ok(area)
    }

    /// The box that it touches on every side.
    ///
    /// # Errors
    ///
    /// `Limit` if the search takes too much work.
    pub fn bounds(&self) -> Result<Bounds> {
        let mut corners = Vec::new();
        for patch in &self.patches()? {
            let bounds = patch.bounds()?;
            corners.extend_from_slice(&bounds.min);
            corners.extend_from_slice(&bounds.max);
        }
        let (min, max) = bounding_box(&corners, 3);
        Ok(Bounds { min, max })
    }

    /// An affine map, as three rows of a factor per coordinate and an offset. It may mirror, but not flatten.
    ///
    /// ```
    /// let disc = harmonet::extrude(&[harmonet::describe("(cos t, sin t)")?], 1.0, &Default::default())?;
    /// let moved = disc.transform(&[[1.0, 0.0, 0.0, 5.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, -2.0, 0.0]])?;
    /// assert!((moved.volume()? - std::f64::consts::TAU).abs() < 1e-12);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` if the rows are not such a map, and `Limit` if the values overflow.
    pub fn transform(&self, rows: &[impl AsRef<[f64]>]) -> Result<Solid> {
        self.mapped(&rows.iter().map(AsRef::as_ref).collect_vec())
    }

    pub(crate) fn mapped(&self, rows: &[&[f64]]) -> Result<Solid> {
        require!(rows.len() == 3, Argument, "the map of a solid needs 3 rows, not {}", rows.len());
        let mut solid = self.clone();
        for skin in &mut solid.skins {
            *skin = skin.transform(rows)?;
        }
        let unit = rows.iter().map(|row| max_abs(&row[..3])).fold(0.0, larger);
        let [x, y, z] = [0, 1, 2].map(|k| Point([rows[0][k], rows[1][k], rows[2][k]]) * (1.0 / unit));
        let cofactors = [y.cross(z), z.cross(x), x.cross(y)];
        let determinant = x.dot(cofactors[0]);
        require!(
            determinant.abs() > FLATTENING * x.length() * y.length() * z.length(),
            Argument,
            "this map flattens the solid"
        );
        for (skin, old) in solid.skins.iter_mut().zip(&self.skins) {
            *skin = skin.clone().facing(old.is_inside_out() != (determinant < 0.0));
        }
        for Cap { normal, .. } in &mut solid.caps {
            let mapped = (cofactors[0] * normal.0[0]).plus(normal.0[1], cofactors[1]).plus(normal.0[2], cofactors[2]);
            *normal = mapped.unit() * determinant.signum();
        }
        // No length shrinks by more than the determinant over the greatest stretch of an area.
        solid.clearance *= unit * determinant.abs() / cofactors.iter().map(|own| own.length()).fold(0.0, larger);
        Ok(solid)
    }

    /// All faces but the caps, facing outward.
    fn patches(&self) -> Result<Vec<Shape>> {
        let mut patches = Vec::new();
        for skin in &self.skins {
            if skin.axes().len() == 2 {
                patches.push_one(skin.clone());
            } else {
                patches.push_all(skin.outer_sides()?.iter().map(|side| side.patch.clone().facing(side.flipped)));
            }
        }
        Ok(patches)
    }
}
