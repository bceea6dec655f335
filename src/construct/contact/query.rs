//! The calls, and the steps from two surfaces to their contact.

use super::curves::{Surfaces, onto};
use super::result::Contact;
use super::scale::Scale;
use super::search::{Search, cells_of};
use crate::collect::Push;
use crate::construct::options::require_length;
use crate::construct::point::Point;
use crate::error::{Result, require, require_finite, require_tolerance};
use crate::shape::Shape;
use crate::vector::{larger, max_abs, smaller};

impl Shape {
    /// Where a plane cuts a patch, or the boundary of a volume.
    ///
    /// Each curve is within the tolerance of both, which defaults to 1e-6 of that curve's size. Its parameter is its arc length.
    ///
    /// ```
    /// let torus = harmonet::describe("((2 + cos v) cos u, (2 + cos v) sin u, sin v)")?;
    /// let villarceau = torus.section([0.0; 3], [1.0, 0.0, 3f64.sqrt()], None)?;
    /// assert_eq!(villarceau.curves.len(), 2);
    /// assert!((villarceau.curves[0].length()? - 4.0 * std::f64::consts::PI).abs() < 1e-5);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Argument`](crate::ErrorCode::Argument) for a curve, a zero normal or a tolerance that is not positive.
    /// [`Limit`](crate::ErrorCode::Limit), with the place, where the contact cannot be resolved; no answer is ever partial.
    pub fn section(&self, point: [f64; 3], normal: [f64; 3], tolerance: Option<f64>) -> Result<Contact> {
        let patches = self.surfaces("a section")?;
        tolerance.map_or(Ok(()), require_tolerance)?;
        require_finite(&point, "the plane's point")?;
        require_finite(&normal, "the plane's normal")?;
        require!(max_abs(&normal) > 0.0, Argument, "the plane's normal must not be zero");
        let normal = Point(normal.map(|own| own / max_abs(&normal))).unit();
        let plane = (Point(point), normal);
        let origin = onto(plane, Point::of(patches[0].points()));
        // Far along the plane, a point still says where it is only to that point's own rounding.
        let reach = larger(max_abs(self.points()), (0..3).map(|k| (point[k] * normal.0[k]).abs()).sum());
        if origin.distance(Point::of(patches[0].points())) > 2.0 * self.size() || !origin.length().is_finite() {
            return Ok(Contact::default());
        }
        let scale = Scale::new(origin, self.size(), reach, self.known_deviation(), tolerance)?;
        let cells = cells_of(&patches, &scale)?;
        let mut search = Search::new(&scale, cells.len());
        search.cut(cells, normal)?;
        let surfaces = Surfaces {
            patches: [&patches, &[]],
            plane: Some((origin, normal)),
            deviation: self.deviation(),
            tolerance,
        };
        surfaces.contact(search, &scale)
    }

    /// Where two patches meet. A volume counts as its boundary. All else is as for [`Self::section`].
    ///
    /// ```
    /// let sphere = harmonet::describe("(2 sin u cos v, 2 sin u sin v, 2 cos u); u in [0, pi]")?;
    /// let cylinder = harmonet::describe("(1 + cos u, sin u, v); v in [-3, 3]")?;
    /// let viviani = sphere.meet(&cylinder, None)?;
    /// assert!((viviani.curves[0].length()? - 15.280_791).abs() < 1e-5);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::section`].
    pub fn meet(&self, other: &Shape, tolerance: Option<f64>) -> Result<Contact> {
        let (own, others) = (self.surfaces("meeting")?, other.surfaces("meeting")?);
        tolerance.map_or(Ok(()), require_tolerance)?;
        let (small, large) = if self.size() <= other.size() { (&own[0], other) } else { (&others[0], self) };
        let (origin, unit) = (Point::of(small.points()), smaller(self.size(), other.size()));
        if origin.distance(Point::of(&large.points()[..large.dimension()])) > 2.0 * (unit + large.size()) {
            return Ok(Contact::default());
        }
        let reach = larger(max_abs(self.points()), max_abs(other.points()));
        let scale = Scale::new(origin, unit, reach, self.known_deviation() + other.known_deviation(), tolerance)?;
        let mut cells = cells_of(&own, &scale)?;
        let first_other = cells.len();
        cells.push_all(cells_of(&others, &scale)?);
        let mut search = Search::new(&scale, cells.len());
        search.meet(&mut cells, first_other)?;
        let deviation = larger(self.deviation(), other.deviation());
        Surfaces { patches: [&own, &others], plane: None, deviation, tolerance }.contact(search, &scale)
    }

    /// The patch or the sides of the volume, with three coordinates.
    fn surfaces(&self, what: &str) -> Result<Vec<Shape>> {
        self.require_axes(&[2, 3], &format!("{what} needs a patch or a volume"))?;
        self.require_in_space(what)?;
        let mut rows = [[0.0; 4]; 3];
        (0..self.dimension()).for_each(|k| rows[k][k] = 1.0);
        let rows = [0, 1, 2].map(|k| &rows[k][..=self.dimension()]);
        let shape = if self.dimension() == 3 { self.clone() } else { self.transform(&rows)? };
        let mut patches = Vec::new();
        if self.axes().len() == 3 {
            patches.push_all(shape.outer_sides()?.into_iter().map(|side| side.patch));
        } else if shape.has_area() {
            patches.push_one(shape);
        }
        require!(!patches.is_empty(), Argument, "{what} needs a surface, and this shape has no area");
        require_length(self.size(), "the size of the shape")?;
        Ok(patches)
    }
}
