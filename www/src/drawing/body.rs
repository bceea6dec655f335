//! The shapes themselves.

use super::palette::{faded, mix};
use super::{Colour, Painter, Surface};
use crate::document::Frame;
use crate::jobs::Figure;
use crate::jobs::skin::{Skin, isolines, triangles};
use harmonet::Shape;

/// How a shape is coloured.
#[derive(Clone, Copy)]
pub(super) struct Coat {
    /// Of the front and of the back.
    pub sides: [Colour; 2],
    pub curve: Colour,
    pub curve_width: f32,
}

impl Coat {
    pub fn plain(colour: Colour) -> Self {
        Self { sides: [colour; 2], curve: colour, curve_width: 3.4 }
    }

    pub fn glassy(self) -> Self {
        Self { sides: self.sides.map(|own| faded(own, 0.4)), ..self }
    }

    /// For a shape beside its part.
    pub fn ghostly(self) -> Self {
        Self { sides: self.sides.map(|own| faded(own, 0.2)), curve: faded(self.curve, 0.55), curve_width: 1.8 }
    }
}

impl Painter<'_> {
    /// In a colour that the visitor chose, or else in those of the theme.
    pub(super) fn coat(&self, colour: Option<u32>) -> Coat {
        let own = |colour: Colour| Coat {
            sides: [mix(colour, [1.0; 4], 0.15), mix(colour, [1.0; 4], 0.5)],
            ..Coat::plain(colour)
        };
        let of_theme = Coat { sides: [self.palette.body, self.palette.inside], ..Coat::plain(self.palette.curve) };
        colour.map(super::palette::hex).map_or(of_theme, own)
    }

    /// A shape in the scene's coordinates.
    pub(super) fn body(&mut self, shape: &Shape, coat: Coat) {
        self.skin(Skin::of(shape, self.is_hurried), coat);
    }

    pub(super) fn figure(&mut self, figure: &Figure, coat: Coat) {
        self.skin(in_scene(figure, self.view.frame), coat);
    }

    fn skin(&mut self, skin: Skin, coat: Coat) {
        let lines = if coat.curve[3] < 1.0 { &mut self.drawing.lines } else { &mut self.drawing.curves };
        lines.path(&skin.path.0, coat.curve_width, coat.curve);
        for edge in &skin.edges {
            self.drawing.edges.path(&edge.0, 1.5, mix(coat.sides[0], [0.0, 0.0, 0.0, 1.0], 0.35));
        }
        // A closed shape has no inside to see, and where it is covered twice two colours would flicker.
        let colours = if skin.is_closed { [coat.sides[0]; 2] } else { coat.sides };
        if !skin.triangles.indices.is_empty() {
            self.drawing.surfaces.push(Surface { mesh: skin.triangles, colours, painted: None });
        }
    }

    /// A shape that others can be seen through.
    pub(super) fn see_through(&mut self, shape: &Shape, colour: Colour) {
        self.isolines(shape, &|_, _| vec![0.0, 1.0], 1.4, colour);
        let mesh = triangles(shape, self.is_hurried);
        self.drawing.surfaces.push(Surface { mesh, colours: [faded(colour, 0.2); 2], painted: None });
    }

    pub(super) fn isolines(
        &mut self,
        shape: &Shape,
        fractions: &dyn Fn(usize, bool) -> Vec<f64>,
        width: f32,
        colour: Colour,
    ) {
        for path in isolines(shape, fractions, self.is_hurried) {
            self.drawing.lines.path(&path.0, width, colour);
        }
    }
}

pub(super) fn in_scene(figure: &Figure, frame: Frame) -> Skin {
    let (scale, offset) = (figure.unit / frame.radius, frame.point_to_scene(&figure.centre.to_array()));
    let mut skin = figure.skin.clone();
    for point in skin.triangles.positions.as_chunks_mut().0 {
        *point = (glam::Vec3::from(*point) * scale as f32 + offset.as_vec3()).to_array();
    }
    for path in skin.edges.iter_mut().chain([&mut skin.path]) {
        for point in path.0.as_chunks_mut().0 {
            *point = (glam::DVec3::from(*point) * scale + offset).to_array();
        }
    }
    skin
}
