//! From what a search has found to the curves and the points that are handed back.

use super::ball::Ball;
use super::joining::Chain;
use super::layout::Layout;
use super::path::Path;
use super::polynomial::{NODES, interpolation};
use super::result::Contact;
use super::scale::Scale;
use super::search::Search;
use super::span::{Manner, Span};
use crate::collect::{Collect, Push};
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
/// The most that a height grows between the nodes at which it was measured.
const BETWEEN_NODES: f64 = 1.5;
/// Roughly the nanoseconds to find a nearest point, for each coordinate of the net.
const NEAREST_WORK: usize = 100;
/// The curvature, against that of a unit sphere, that a junction is taken to have at most. It is smaller where there is more.
const TIGHTEST_BEND: f64 = 1000.0;
/// As a share of a curve's size: the most that it is off, under any tolerance.
const LOOSEST: f64 = 1e-2;

/// Whether a straight line of this length keeps to any surface that it starts on.
fn is_flat(length: f64, tolerance: f64) -> bool {
    length * length * TIGHTEST_BEND / 8.0 <= NEGLIGIBLE_SHARE * tolerance
}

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
        let curves = chains.into_iter().map(|chain| self.curve(chain, scale)).try_collect_vec()?;
        let mut points = Vec::new();
        for Ball { centre, radius } in touches {
            let is_flat = is_flat(2.0 * radius, smaller(scale.tolerance, AUTOMATIC));
            points.push_one(self.placed(if is_flat { centre } else { self.nearest(0, centre, scale)? }, scale).0);
        }
        Ok(Contact { curves, points, coincident })
    }

    fn placed(&self, point: Point, scale: &Scale) -> Point {
        self.plane.map_or(scale.restored(point), |plane| onto(plane, scale.restored(point)))
    }

    /// The nearest point of one of the two surfaces.
    fn nearest(&self, surface: usize, point: Point, scale: &Scale) -> Result<Point> {
        let (from, mut nearest, mut least) = (scale.restored(point), self.placed(point, scale), f64::INFINITY);
        for patch in self.patches[surface] {
            scale.spend(NEAREST_WORK * patch.points().len(), point)?;
            let own = patch.closest_point(&from.0)?;
            if own.distance < least {
                (nearest, least) = (Point::of(&own.point), own.distance);
            }
        }
        Ok((nearest - scale.origin) * (1.0 / scale.unit))
    }

    /// Lays a long bridge onto the first surface. Within a junction that is as good as the second.
    fn lay_down(&self, bridge: &mut Span, tolerance: f64, scale: &Scale) -> Result<()> {
        bridge.height = 2.0 * scale.gap;
        if is_flat(bridge.length(), tolerance) {
            bridge.height += bridge.length().powi(2) * TIGHTEST_BEND / 8.0;
            return Ok(());
        }
        let (mut nodes, mut height) = ([Point::default(); NODES], bridge.height);
        for (point, &node) in nodes.iter_mut().zip(&interpolation().nodes) {
            *point = self.nearest(0, bridge.at(node)[0], scale)?;
            height = larger(BETWEEN_NODES * self.nearest(1, *point, scale)?.distance(*point), height);
        }
        *bridge = Span::through(&nodes, Manner::Bridging);
        (bridge.height, bridge.reach) = (height, bridge.error);
        if height + bridge.error > (1.0 - FITTED_SHARE - NEGLIGIBLE_SHARE) * tolerance {
            return Err(
                scale.unresolved(nodes[NODES / 2], "its branches run together for too long: allow a larger tolerance")
            );
        }
        Ok(())
    }

    fn curve(&self, mut chain: Chain, scale: &Scale) -> Result<Shape> {
        let (mut ends, mut blur) = (Vec::new(), 0.0);
        for span in &chain.spans {
            ends.extend_from_slice([span.end(0).0, span.at(0.5)[0].0, span.end(1).0].as_flattened());
            blur = larger(span.error + span.height, blur);
        }
        let own = larger(AUTOMATIC * longest_side(&ends, 3), 4.0 * larger(blur, scale.gap));
        let tolerance = self.tolerance.map_or(own, |_| scale.tolerance);
        // However coarse the tolerance, a small loop keeps its form.
        let fine = smaller(tolerance, LOOSEST * longest_side(&ends, 3));
        for bridge in chain.spans.iter_mut().filter(|span| span.manner == Manner::Bridging) {
            self.lay_down(bridge, tolerance, scale)?;
        }
        let (aim, path) = (FITTED_SHARE * fine, Path::new(&chain, NEGLIGIBLE_SHARE * fine, FITTED_SHARE * fine));
        // An end may pass an edge by its reach.
        let overshoot = |span: &Span| if chain.is_closed || span.manner == Manner::Touching { 0.0 } else { span.reach };
        let error = path.error + larger(overshoot(&chain.spans[0]), overshoot(&chain.spans[chain.spans.len() - 1]));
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
