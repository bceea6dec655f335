use super::Extent;
use super::making::Product;
use harmonet::Shape;
use serde::{Deserialize, Serialize};

/// In the formula's units. Each is the sum over all branches, if each of them has it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measures {
    /// Length, area and volume.
    pub contents: [Option<f64>; 3],
    /// How many digits of those can be trusted.
    pub digits: usize,
    pub extent: Extent,
    /// Whether distant parts of a solid run into each other.
    pub overlaps: bool,
}

impl Measures {
    pub(super) fn of(product: &Product) -> Self {
        let mut measures = Self { contents: [Some(0.0); 3], digits: 6, extent: Extent::EMPTY, overlaps: false };
        for shape in &product.shapes {
            let contents =
                [shape.length().ok(), encloses(shape).then(|| shape.area().ok()).flatten(), shape.volume().ok()];
            let digits = if shape.deviation() > 0.0 {
                4
            } else if shape.axes().len() == 3 {
                5
            } else {
                6
            };
            measures.add(contents, digits, shape.bounds().map_or_else(|_| Extent::of(shape), Extent::from));
        }
        for solid in &product.solids {
            let digits = if solid.deviation() > 0.0 { 4 } else { 6 };
            measures.add(
                [None, solid.area().ok(), solid.volume().ok()],
                digits,
                solid.bounds().map_or(Extent::EMPTY, Extent::from),
            );
            measures.overlaps |= solid.overlaps();
        }
        measures
    }

    fn add(&mut self, contents: [Option<f64>; 3], digits: usize, extent: Extent) {
        self.contents = [0, 1, 2].map(|k| Some(self.contents[k]? + contents[k]?));
        (self.digits, self.extent) = (self.digits.min(digits), self.extent.with(extent));
    }
}

/// The lobes of a curve that crosses itself would cancel or count twice.
fn encloses(shape: &Shape) -> bool {
    shape.axes().len() == 2
        || (shape.closes(0) == Ok(true) && shape.self_intersections().is_ok_and(|found| found == Default::default()))
}
