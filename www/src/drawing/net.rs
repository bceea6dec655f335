//! Control polygons, nets and grids, and which point is under the pointer.

use super::palette::{faded, rainbow};
use super::{Colour, Painter};
use crate::document::{Lens, Projection, View};
use glam::{DVec2, DVec3};
use harmonet::Shape;

/// From 1 for a few points down to 0.3 for thousands, so that a dense net does not bury its shape.
pub(super) fn boldness(counts: &[usize]) -> f32 {
    let few = if counts.len() == 1 { 60.0 } else { 90.0 };
    (few / counts.iter().product::<usize>() as f32).powf(0.38).clamp(0.3, 1.0)
}

/// The control points in the scene.
pub fn handles<'a>(shape: &'a Shape, view: &'a View) -> impl Iterator<Item = DVec3> + 'a {
    shape.points().chunks(shape.dimension()).map(|point| view.frame.point_to_scene(point))
}

/// The control point within `reach` pixels of a place on the screen. Of those that overlap there,
/// the selected one, or else the one in front.
pub fn pick(shape: &Shape, view: &View, projection: &Projection, place: DVec2, reach: f64) -> Option<usize> {
    let score = |(index, point): (usize, DVec3)| {
        let gap = projection.to_screen(point)?.distance(place);
        let behind = projection.depth(point) - projection.distance;
        (gap <= reach).then(|| (index, gap + 4.0 * behind - if view.selection == Some(index) { 4.0 } else { 0.0 }))
    };
    let is_shown = view.shows_net && view.progress < 1.0;
    handles(shape, view)
        .enumerate()
        .filter(|_| is_shown)
        .filter_map(score)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|best| best.0)
}

impl Painter<'_> {
    pub(super) fn control_net(&mut self, shape: &Shape) {
        let (counts, axis) = (shape.counts(), self.view.axis);
        let (stride, terms) = (counts[axis + 1..].iter().product::<usize>(), shape.axes()[axis].degree() + 1);
        let (by_basis, plain) = (self.view.lenses.contains(&Lens::Basis), self.palette.handle);
        // Coloured like their basis functions: those of the piece that the plot shows.
        let first = crate::drawing::plotted_piece(shape, self.view) * (terms - 1);
        let colour = |index: usize| match (index / stride % counts[axis]).checked_sub(first) {
            Some(i) if by_basis && i < terms => rainbow(i, terms),
            _ if by_basis => [0.55, 0.57, 0.6, 1.0],
            _ => plain,
        };
        self.edges(shape.points(), counts, None, 1.2, faded(self.palette.net, 0.75));
        // On a curve they must stand out from under the line.
        self.dots(shape.points(), (5.5 * boldness(counts)).max(if counts.len() == 1 { 3.2 } else { 0.0 }), &colour);
        self.drawing.has_curves_on_top = boldness(counts) < 0.7;
    }

    /// A net in one colour, lighter than the one that drags.
    pub(super) fn plain_net(&mut self, shape: &Shape, colour: Colour) {
        self.edges(shape.points(), shape.counts(), None, 1.3, faded(colour, 0.85));
        self.dots(shape.points(), 4.2 * boldness(shape.counts()), &|_| colour);
    }

    /// The edges of a grid of points, along one axis or along all.
    pub(super) fn edges(&mut self, points: &[f64], counts: &[usize], only: Option<usize>, width: f32, colour: Colour) {
        let (points, bold) = (points.as_chunks::<3>().0, boldness(counts));
        let (width, colour) = ((width * bold).max(1.0), faded(colour, bold));
        for axis in (0..counts.len()).filter(|&axis| only.is_none_or(|only| only == axis)) {
            let stride: usize = counts[axis + 1..].iter().product();
            for line in points.chunks(stride * counts[axis]) {
                line.iter()
                    .zip(&line[stride..])
                    .for_each(|(&from, &to)| self.drawing.lines.segment(from.into(), to.into(), width, colour));
            }
        }
    }

    pub(super) fn dots(&mut self, points: &[f64], radius: f32, colour: &dyn Fn(usize) -> Colour) {
        points
            .as_chunks()
            .0
            .iter()
            .enumerate()
            .for_each(|(index, &point)| self.drawing.dots.add(point.into(), radius, colour(index)));
    }
}
