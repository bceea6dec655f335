//! From two shapes to their intersections.

use super::band::Band;
use super::contacts::runs;
use super::report::Report;
use super::result::{Crossing, Intersections, Overlap};
use super::search::Search;
use super::side::Side;
use crate::collect::Push;
use crate::error::{Result, require, require_no_overflow};
use crate::limits::Budget;
use crate::order::Order;
use crate::shape::Shape;
use crate::vector::{add_scaled, copy_of, distance, max_abs};

/// A few seconds.
const WORK: u64 = 2_000_000_000;
/// The unit of length is at least this share of any coordinate, so that no square overflows.
const LEAST_UNIT: f64 = 1e-140;
/// Where rounding the parameter moves a point by more tolerances than this, as extreme weights make
/// it, the point is the true one and not that of the parameter.
const UNREACHABLE: f64 = 100.0;

impl Shape {
    /// Where a curve meets a curve or a patch of the same dimension. Either may be the one asked.
    ///
    /// Shapes within 1e-11 of their size count as touching, and a touch is one point. So do
    /// approximations within the sum of their deviations.
    ///
    /// ```
    /// let (circle, ellipse) = (harmonet::describe("(cos t, sin t)")?, harmonet::describe("(2 cos t, sin(t)/2)")?);
    /// assert_eq!(circle.intersect(&ellipse)?.points.len(), 4);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Argument` unless one is a curve and the other a curve or a patch of its dimension. `Limit` if the search takes
    /// too much work.
    pub fn intersect(&self, other: &Shape) -> Result<Intersections> {
        let axes = [self.axes().len(), other.axes().len()];
        require!(
            matches!(axes, [1, 1] | [1, 2] | [2, 1]),
            Argument,
            "an intersection needs a curve and a curve or a patch; these have {} and {} axes",
            axes[0],
            axes[1]
        );
        require!(
            self.dimension() == other.dimension(),
            Argument,
            "the shapes have {} and {} coordinates: bring them to one dimension with transform",
            self.dimension(),
            other.dimension()
        );
        if axes[0] == 1 {
            return intersections(self, Some(other));
        }
        let mut found = intersections(other, Some(self))?;
        found.points.iter_mut().for_each(|crossing| std::mem::swap(&mut crossing.at, &mut crossing.other_at));
        Ok(found)
    }

    /// Where a curve crosses or touches itself. Joints, cusps and the seam of a loop do not count.
    /// A stretch that is traced again later is an overlap.
    ///
    /// # Errors
    ///
    /// `Argument` for any shape but a curve, and `Limit` if the search takes too much work.
    pub fn self_intersections(&self) -> Result<Intersections> {
        self.require_axes(&[1], "self-crossings need a curve")?;
        intersections(self, None)
    }
}

fn intersections(curve: &Shape, given: Option<&Shape>) -> Result<Intersections> {
    let (other, budget) = (given.unwrap_or(curve), Budget::new(WORK, "intersecting these shapes"));
    let reach = max_abs(curve.points()).max(max_abs(other.points()));
    require_no_overflow(&[curve.size(), other.size()])?;
    let mut side = Side::new(curve, given.map_or(f64::INFINITY, Shape::size), &budget)?;
    let mut given_side = None;
    if given.is_some() {
        let other_side = given_side.insert(Side::new(other, side.least_scale().size, &budget)?);
        if other_side.is_graded {
            side = Side::new(curve, other_side.least_scale().size, &budget)?;
        }
    }
    let other_side = given_side.as_ref().unwrap_or(&side);
    let unit = side.least_scale().with(other_side.least_scale()).size.max(LEAST_UNIT * reach);
    let mut origin = copy_of(&if curve.size() <= other.size() { curve } else { other }.points()[..curve.dimension()]);
    if side.is_graded || other_side.is_graded {
        origin.fill(0.0);
    }
    side.place(&origin, unit)?;
    if let Some(other_side) = &mut given_side {
        other_side.place(&origin, unit)?;
    }

    let pair = Pair { curve: &side, other: given_side.as_deref(), origin: &origin, unit, budget: &budget };
    let band = (curve.known_deviation() + other.known_deviation()) / unit;
    if band > 0.0 {
        let wide = Search::run(pair.curve, pair.other, band, &[], &budget)?;
        pair.meet(Some(&Band::new(&wide, &runs(&wide))?))
    } else {
        pair.meet(None)
    }
}

/// Two sides whose parts are counted from one origin and in one unit.
struct Pair<'a> {
    curve: &'a Side<'a>,
    /// None for the curve with itself.
    other: Option<&'a Side<'a>>,
    origin: &'a [f64],
    unit: f64,
    budget: &'a Budget,
}

impl Pair<'_> {
    /// The points and the overlaps. Only approximations have a band.
    fn meet(&self, band: Option<&Band>) -> Result<Intersections> {
        let loose = band.map_or(&[][..], |band| &band.overlaps);
        let skipped = within_range(loose, self.curve.end());
        let search = Search::run(self.curve, self.other, 0.0, &skipped, self.budget)?;
        let (report, runs) = (Report { search: &search }, runs(&search));
        let (mut overlaps, mut touches) = (Vec::new(), Vec::new());
        for run in &runs {
            if run.is_overlap() && band.map_or(Ok(true), |band| band.confirms(run))? {
                overlaps.push_one(run.ends())
            } else {
                touches.push_one(run)
            }
        }
        let mut contacts = report.distinct(&touches);
        if let Some(band) = band {
            contacts = band.merge(&contacts, &overlaps)?;
        }
        overlaps.extend_from_slice(loose);
        let mut found = Intersections::default();
        for contact in contacts.iter().filter(|contact| !report.is_shared(contact, &overlaps)) {
            found.points.push_one(self.crossing(contact.from, contact.foot.piece, report.foot_at_joint(contact))?);
        }
        found.points.order_by(|point| point.at[0]);
        overlaps.as_flattened_mut().iter_mut().for_each(|place| *place = report.snapped_to_joint(*place));
        for &[from, to] in &within_range(&overlaps, self.curve.end()) {
            found.overlaps.push_one(Overlap { from: self.parameter(from)?, to: self.parameter(to)? });
        }
        Ok(found)
    }

    /// The curve's parameter at a place.
    fn parameter(&self, place: f64) -> Result<f64> {
        let (piece, at) = self.curve.locate(place);
        Ok(self.curve.parameters(piece, &[at])?[0])
    }

    /// From a place of the curve, and a part of the other shape with its own parameters.
    fn crossing(&self, place: f64, part: usize, own: [f64; 2]) -> Result<Crossing> {
        let (side, curve, mut at) = (self.curve, self.curve.shape, self.parameter(place)?);
        let mut other_at = self.other.unwrap_or(side).parameters(part, &own)?;
        if self.other.is_none() && other_at[0] < at {
            std::mem::swap(&mut at, &mut other_at[0]);
        }
        let mut point = curve.point_at(&[at])?;
        if curve.is_rational() {
            let (mut true_point, scale) = (copy_of(self.origin), side.scales[side.locate(place).0]);
            add_scaled(&mut true_point, self.unit, &side.point(place));
            let allowed = UNREACHABLE * scale.tolerance() * self.unit + 4.0 * curve.known_deviation();
            if distance(&point, &true_point) > allowed {
                point = true_point;
            }
        }
        Ok(Crossing { point, at: copy_of(&[at]), other_at })
    }
}

/// The union of ranges of places, in order. One across the seam becomes two.
fn within_range(ranges: &[[f64; 2]], end: f64) -> Vec<[f64; 2]> {
    let mut cut = Vec::new();
    for &[from, to] in ranges {
        let halves = [[from, to.min(end)], [(from - end).max(0.0), to - end]];
        cut.push_all(halves.iter().filter(|[from, to]| from < to).copied());
    }
    cut.order_by(|range| range[0]);
    let mut union: Vec<[f64; 2]> = Vec::new();
    for &[from, to] in &cut {
        match union.last_mut() {
            Some([_, last]) if from <= *last => *last = last.max(to),
            _ => union.push_one([from, to]),
        }
    }
    union
}
