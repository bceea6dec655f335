//! From what a search has found to the curves and the points that are handed back.

use super::joining::Chain;
use super::layout::Layout;
use super::path::Path;
use super::result::Contact;
use super::scale::Scale;
use super::search::Search;
use super::span::Manner;
use crate::collect::Collect;
use crate::construct::approximation::AUTOMATIC;
use crate::construct::point::Point;
use crate::error::Result;
use crate::fit::{Goal, MAX_DEGREE, Source, approximate};
use crate::order::Order;
use crate::shape::{Axis, Shape};
use crate::vector::{larger, longest_side, scaled, smaller};

/// The fit takes this share of the tolerance. Its errors are mostly to one side, and would else show in a length.
const FITTED_SHARE: f64 = 1.0 / 16.0;
/// Spans shorter than this share of the tolerance are left out.
const NEGLIGIBLE_SHARE: f64 = 1.0 / 8.0;
/// A bridge is measured against the surfaces unless it would keep to them even at this many times the curvature of a unit sphere.
const TIGHTEST_BEND: f64 = 1000.0;
/// As a share of a curve's size: the most that it is off, under any tolerance.
const LOOSEST: f64 = 1e-2;

pub(super) fn onto((origin, normal): (Point, Point), point: Point) -> Point {
    point.plus(-normal.dot(point - origin), normal)
}

/// What the curves are made to lie on, and how well.
pub(super) struct Surfaces<'a> {
    pub patches: [&'a [Shape]; 2],
    /// A point and the unit normal.
    pub plane: Option<(Point, Point)>,
    pub deviation: f64,
    pub tolerance: Option<f64>,
}

impl Surfaces<'_> {
    pub fn contact(&self, search: Search, scale: &Scale) -> Result<Contact> {
        let (finds, coincident) = search.finish();
        let Layout { mut chains, touches } = Layout::of(finds, scale)?;
        chains.order_by(|chain| -chain.length());
        let curves = chains.iter().map(|chain| self.curve(chain, scale)).try_collect_vec()?;
        Ok(Contact {
            curves,
            points: touches.iter().map(|&point| self.placed(point, scale).0).collect_vec(),
            coincident,
        })
    }

    fn placed(&self, point: Point, scale: &Scale) -> Point {
        self.plane.map_or(scale.restored(point), |plane| onto(plane, scale.restored(point)))
    }

    /// How far a straight bridge over a junction is from the surfaces.
    fn bridge_error(&self, (middle, length): (Point, f64), tolerance: f64, scale: &Scale) -> Result<f64> {
        let mut error = 2.0 * scale.gap;
        if length * length * TIGHTEST_BEND / 8.0 > NEGLIGIBLE_SHARE * tolerance {
            error = 0.0;
            for patches in self.patches.iter().filter(|patches| !patches.is_empty()) {
                let mut least = f64::INFINITY;
                for patch in *patches {
                    least = smaller(patch.closest_point(&self.placed(middle, scale).0)?.distance, least);
                }
                error = larger(least / scale.unit, error);
            }
        }
        Ok(error)
    }

    fn curve(&self, chain: &Chain, scale: &Scale) -> Result<Shape> {
        let (mut ends, mut blur) = (Vec::new(), 0.0);
        for span in &chain.spans {
            ends.extend_from_slice([span.end(0).0, span.at(0.5)[0].0, span.end(1).0].as_flattened());
            blur = larger(span.error + span.height, blur);
        }
        let own = larger(AUTOMATIC * longest_side(&ends, 3), 4.0 * larger(blur, scale.gap));
        let tolerance = self.tolerance.map_or(own, |_| scale.tolerance);
        // However coarse the tolerance, a small loop keeps its form.
        let fine = smaller(tolerance, LOOSEST * longest_side(&ends, 3));
        let (aim, path) = (FITTED_SHARE * fine, Path::new(chain, NEGLIGIBLE_SHARE * fine, FITTED_SHARE * fine));
        let mut error = path.error;
        for &bridge in &chain.bridges {
            error = larger(self.bridge_error(bridge, tolerance, scale)?, error);
            if error + aim + scale.noise > tolerance {
                return Err(
                    scale.unresolved(bridge.0, "its branches run together for too long: allow a larger tolerance")
                );
            }
        }
        // An end may pass an edge by its reach.
        for span in [&chain.spans[0], &chain.spans[chain.spans.len() - 1]] {
            if !chain.is_closed && span.manner != Manner::Touching {
                error += span.reach;
            }
        }
        let goal = Goal { degree: MAX_DEGREE, tolerance: aim, aim, enough: aim, for_a_shape: true };
        let fit = approximate(&path, goal, &scale.budget).and_then(|fit| fit.into_shape(path.roles(), &[], None));
        let fit = fit.map_err(|_| scale.unresolved(path.origin, "no smooth curve was found within the tolerance"))?;
        let mut points =
            fit.points().as_chunks().0.iter().map(|&own| self.placed(path.origin + Point(own), scale).0).collect_vec();
        if chain.is_closed {
            let last = points.len() - 1;
            points[last] = points[0];
        }
        let axis = Axis::new(fit.axes()[0].kind(), MAX_DEGREE, 0.0, scaled(fit.axes()[0].breaks(), scale.unit))?;
        let curve = Shape::new(vec![axis], points.into_flattened(), None)?;
        Ok(curve.with_deviation((fit.deviation() + error + scale.noise) * scale.unit).inheriting(self.deviation))
    }
}
