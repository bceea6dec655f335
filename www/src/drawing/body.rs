//! The shape itself.

use super::palette::faded;
use super::{Colour, Painter, Surface};
use harmonet::{Detail, Mesh, Result, Shape};

/// A net above this size is meshed coarser while it moves.
const HEAVY_POINTS: usize = 1000;
/// Segments in all, for a mesh in a hurry and for one that is too fine to get automatically.
const HURRIED_CELLS: f64 = 12_000.0;
const MOST_CELLS: f64 = 250_000.0;

/// Steps per axis in proportion to its control points, and about this many cells on a face.
pub(super) fn even_steps(shape: &Shape, cells: f64) -> Detail {
    let axes = shape.axes().len() as f64;
    let typical = shape.counts().iter().map(|&count| count as f64).product::<f64>().powf(1.0 / axes);
    let side = (cells / if axes == 3.0 { 6.0 } else { 1.0 }).sqrt();
    Detail::Segments(shape.counts().iter().map(|&count| (side * count as f64 / typical).max(8.0) as usize).collect())
}

impl Painter<'_> {
    fn mesh(&self, shape: &Shape) -> Result<Mesh> {
        if shape.points().len() > 3 * HEAVY_POINTS {
            return shape.mesh(&even_steps(shape, if self.is_hurried { HURRIED_CELLS } else { MOST_CELLS }));
        }
        shape.mesh(&Detail::Automatic)
    }

    pub(super) fn polyline(&self, curve: &Shape) -> Vec<f64> {
        let is_heavy = self.is_hurried && curve.points().len() > 3 * HEAVY_POINTS;
        curve
            .polyline(&if is_heavy { Detail::Segments(vec![HURRIED_CELLS as usize]) } else { Detail::Automatic })
            .unwrap_or_default()
    }

    pub(super) fn body(&mut self, shape: &Shape, colours: [Colour; 2]) {
        if shape.axes().len() == 1 {
            let (points, colour) =
                (self.polyline(shape), if colours[0] == self.palette.body { self.palette.curve } else { colours[0] });
            return self.drawing.curves.path(&points, 3.4, colour);
        }
        // A closed shape has no inside to see, and where it is covered twice two colours would flicker.
        let is_closed = shape.axes().len() == 3 || (0..2).all(|axis| shape.closes(axis) == Ok(true));
        let colours = if is_closed { [colours[0]; 2] } else { colours };
        let edge = super::palette::mix(colours[0], [0.0, 0.0, 0.0, 1.0], 0.35);
        self.isolines(shape, &|_, closes| if closes { Vec::new() } else { vec![0.0, 1.0] }, 1.5, edge);
        self.drawing.surfaces.extend(self.mesh(shape).ok().map(|mesh| Surface { mesh, colours, painted: None }));
    }

    /// A shape that others can be seen through.
    pub(super) fn see_through(&mut self, shape: &Shape, colour: Colour) {
        self.isolines(shape, &|_, _| vec![0.0, 1.0], 1.4, colour);
        self.drawing.surfaces.extend(self.mesh(shape).ok().map(|mesh| Surface {
            mesh,
            colours: [faded(colour, 0.2); 2],
            painted: None,
        }));
    }

    /// The curves on which one parameter is fixed; of a volume, those on its boundary. `fractions`
    /// says where, from an axis's number of pieces and whether it closes.
    pub(super) fn isolines(
        &mut self,
        shape: &Shape,
        fractions: &dyn Fn(usize, bool) -> Vec<f64>,
        width: f32,
        colour: Colour,
    ) {
        for (index, axis) in shape.axes().iter().enumerate() {
            let ([start, end], closes) = (axis.range(), shape.closes(index) == Ok(true));
            let places = if shape.axes().len() == 3 {
                [0.0, 1.0][..if closes { 0 } else { 2 }].to_vec()
            } else {
                fractions(axis.pieces(), closes)
            };
            for slice in
                places.into_iter().filter_map(|fraction| shape.slice(index, start + (end - start) * fraction).ok())
            {
                if slice.axes().len() == 2 {
                    self.isolines(&slice, fractions, width, colour);
                } else {
                    let points = self.polyline(&slice);
                    self.drawing.lines.path(&points, width, colour);
                }
            }
        }
    }
}
