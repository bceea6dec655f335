//! The mesh of a solid: its skins, and caps on their rims.

use super::point::Point;
use super::solid::{Cap, Solid};
use crate::collect::Push;
use crate::error::{Result, require};
use crate::mesh::{Detail, Mesh, Rims, TOO_FAR, triangulate};
use crate::vector::{bounding_box, difference, larger, max_abs};
use num_complex::Complex64 as Spot;

/// Facets keep within this share of the clearance, so that those of one wall never reach the next.
const OF_THE_CLEARANCE: f64 = 0.25;
/// By default they keep within this share, so that a thin wall keeps its volume to 2%.
const AUTOMATIC_OF_THE_CLEARANCE: f64 = 0.03;
/// As a share of the size. A narrower gap is not worth the millions of facets that it would take.
const FINEST: f64 = 1e-5;
/// As a share of the largest coordinate. The kernel's positions are a few roundings off.
const POSITION_ROUNDING: f64 = 4.0 * f32::EPSILON as f64;

impl Solid {
    /// A watertight mesh that faces outward, within a tolerance or else [smooth to the eye](Detail::Automatic).
    ///
    /// A crease has a vertex for each side, and their positions are equal to the bit.
    ///
    /// ```
    /// let disc = harmonet::extrude(&[harmonet::describe("(cos t, sin t)")?], 1.0, &Default::default())?;
    /// assert!(disc.mesh(Some(1e-4))?.indices.len() > disc.mesh(Some(1e-2))?.indices.len());
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Shape::mesh`](crate::Shape::mesh).
    pub fn mesh(&self, tolerance: Option<f64>) -> Result<Mesh> {
        let (detail, outline) = (tolerance.map_or(Detail::Automatic, Detail::Tolerance), &self.skins[0]);
        require!(outline.fits_single_precision(), Limit, "{TOO_FAR}");
        let share = if tolerance.is_some() { OF_THE_CLEARANCE } else { AUTOMATIC_OF_THE_CLEARANCE };
        let coarsest = larger(share * self.clearance, FINEST * outline.size());
        let (mut mesh, mut rims) = (Mesh::default(), Vec::new());
        for skin in &self.skins {
            rims.push_one(skin.add_skin(&detail, coarsest, &mut mesh)?);
        }
        self.caps.iter().for_each(|cap| self.add_cap(cap, &rims, &mut mesh));
        Ok(mesh)
    }

    fn add_cap(&self, cap: &Cap, rims: &[Rims], mesh: &mut Mesh) {
        let (first, [x, y]) = (mesh.positions.len() / 3, cap.normal.frame());
        let (mut spots, mut loops, mut flat) = (Vec::new(), Vec::new(), Vec::new());
        for (wall, rims) in self.skins.iter().zip(rims) {
            let (rim, before) = (&rims[cap.axis][cap.end], spots.len());
            for i in 1..rim.len() {
                let position = |i: usize| {
                    mesh.positions.as_chunks::<3>().0[rim[if cap.runs_with(wall) { i } else { rim.len() - 1 - i }]]
                };
                let own = position(i);
                if own != position(i - 1) {
                    let point = Point(own.map(f64::from));
                    spots.push_one(Spot::new(point.dot(x), point.dot(y)));
                    flat.extend_from_slice(&[point.dot(x), point.dot(y)]);
                    mesh.positions.extend_from_slice(&own);
                    mesh.normals.extend_from_slice(&cap.normal.0.map(|x| x as f32));
                }
            }
            loops.push_one(spots.len() - before);
        }
        if flat.is_empty() {
            return;
        }
        let (min, max) = bounding_box(&flat, 2);
        let side = max_abs(&difference(&max, &min));
        for own in flat.chunks_exact(2) {
            mesh.uvs.extend_from_slice(&[0, 1].map(|k| ((own[k] - min[k]) / side) as f32));
        }
        let rounding = POSITION_ROUNDING * max_abs(self.skins[0].points());
        for triangle in &triangulate(&spots, &loops, rounding) {
            mesh.indices.extend_from_slice(&triangle.map(|vertex| (first + vertex) as u32));
        }
    }
}
