//! What there is to draw: surfaces, lines and dots in the scene's coordinates.

mod body;
mod contacts;
mod curvature;
pub mod floor;
mod lesson;
mod net;
mod overlays;
mod palette;
mod subdivision;

pub use lesson::{Lesson, TRIANGLE_DONE};
pub use net::{handles, pick};
pub use palette::{Colour, Palette, css, diverging, rainbow};

use crate::document::{Layer, Lens, View};
use crate::jobs::skin::Triangles;
use glam::DVec3;
use harmonet::Shape;

pub struct Surface {
    pub mesh: Triangles,
    /// Of the front and of the back.
    pub colours: [Colour; 2],
    /// One per vertex, in place of those two.
    pub painted: Option<Vec<Colour>>,
}

/// Segments whose width is in CSS pixels, whatever their distance.
#[derive(Default)]
pub struct Lines {
    /// Each start, and then the width.
    pub starts: Vec<[f32; 4]>,
    pub ends: Vec<[f32; 3]>,
    pub colours: Vec<Colour>,
}

/// Discs whose radius is in CSS pixels.
#[derive(Default)]
pub struct Dots {
    /// Each centre, and then the radius.
    pub centres: Vec<[f32; 4]>,
    pub colours: Vec<Colour>,
}

#[derive(Default)]
pub struct Drawing {
    pub surfaces: Vec<Surface>,
    /// The shapes that are curves. Unlike other lines, they hide what is behind them.
    pub curves: Lines,
    /// Of surfaces and solids. Unlike other lines, they do not show through what is in front.
    pub edges: Lines,
    pub lines: Lines,
    pub dots: Dots,
    /// Where surfaces are cut, meet and touch. These stay clear behind a surface.
    pub traces: Lines,
    pub touches: Dots,
    /// The dots of a dense polygon would hide its curve.
    pub has_curves_on_top: bool,
    /// The Gaussian curvature at which the colours are strongest, if they are shown.
    pub curvature_range: Option<f64>,
}

impl Lines {
    pub fn segment(&mut self, start: DVec3, end: DVec3, width: f32, colour: Colour) {
        self.starts.push([start.x as f32, start.y as f32, start.z as f32, width]);
        self.ends.push([end.x as f32, end.y as f32, end.z as f32]);
        self.colours.push(colour);
    }

    /// Through flat points of three coordinates.
    fn path(&mut self, points: &[f64], width: f32, colour: Colour) {
        for pair in points.as_chunks().0.windows(2) {
            self.segment(pair[0].into(), pair[1].into(), width, colour);
        }
    }
}

impl Dots {
    pub fn add(&mut self, centre: DVec3, radius: f32, colour: Colour) {
        self.centres.push([centre.x as f32, centre.y as f32, centre.z as f32, radius]);
        self.colours.push(colour);
    }
}

/// A drawing in the making.
struct Painter<'a> {
    drawing: Drawing,
    view: &'a View,
    palette: &'a Palette,
    /// While something is on the move, heavy shapes are drawn coarser.
    is_hurried: bool,
}

impl Drawing {
    pub fn of(layers: &[Layer], view: &View, palette: &Palette, is_hurried: bool) -> Self {
        let mut painter = Painter { drawing: Self::default(), view, palette, is_hurried };
        layers.iter().for_each(|layer| painter.paint(layer));
        painter.drawing
    }
}

impl Painter<'_> {
    /// What cannot be worked out for a shape, such as a derivative past the limits, is left out.
    fn paint(&mut self, layer: &Layer) {
        let (view, coat) = (self.view, self.coat(layer.colour));
        let chosen = layer.chosen.as_ref().and_then(|shape| Some((shape, view.frame.to_scene(shape).ok()?)));
        let is_studied = chosen.as_ref().is_some_and(|(shape, in_scene)| self.study(shape, in_scene, coat));
        let own_coat = if layer.part.is_empty() || is_studied { coat } else { coat.ghostly() };
        for figure in layer.figures.iter().skip(if is_studied { layer.own_figures } else { 0 }) {
            self.figure(figure, own_coat);
        }
        for shape in layer.shapes.iter().skip(if is_studied { 1 - layer.own_figures } else { 0 }) {
            match &chosen {
                Some((own, in_scene)) if own.points().as_ptr() == shape.points().as_ptr() => {
                    self.body(in_scene, own_coat)
                }
                _ => view.frame.to_scene(shape).iter().for_each(|in_scene| self.body(in_scene, own_coat)),
            }
        }
        for figure in layer.part.iter().filter(|_| !is_studied) {
            self.figure(figure, if layer.is_glassy { coat.glassy() } else { coat });
        }
        let Some((shape, in_scene)) = chosen else { return };
        if view.shows_net && view.progress == 0.0 {
            self.control_net(&in_scene);
        }
        for lens in Lens::ALL.map(|own| own.0).into_iter().filter(|&lens| view.shows(lens, shape)) {
            let _ = self.overlay(lens, shape, &in_scene);
        }
    }

    /// Draws the shape in another way than usual, and without its part, if the view asks for that.
    fn study(&mut self, shape: &Shape, in_scene: &Shape, coat: body::Coat) -> bool {
        match self.view {
            view if view.progress > 0.0 => return self.subdivision(in_scene, coat).is_ok(),
            view if view.shows(Lens::Curvature, shape) => self.curvature_colours(in_scene),
            view if view.shows(Lens::Slice, shape) => self.see_through(in_scene, coat.sides[0]),
            _ => return false,
        }
        true
    }
}

/// The piece of the chosen axis that holds the cut.
pub fn plotted_piece(shape: &Shape, view: &View) -> usize {
    let (axis, at) = (&shape.axes()[view.axis], view.cut_parameter(shape));
    axis.breaks().partition_point(|&mark| mark <= at).clamp(1, axis.pieces()) - 1
}
