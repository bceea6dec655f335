//! Where a plane cuts surfaces, and where surfaces meet each other.

use super::wire::Sent;
use super::{Figure, Problem};
use glam::DVec3;
use harmonet::{Contact, Shape};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    pub point: DVec3,
    /// Unit vectors at right angles, as is the normal.
    pub right: DVec3,
    pub up: DVec3,
    pub normal: DVec3,
}

impl Plane {
    /// The signed distance from the origin.
    pub fn level(&self) -> f64 {
        self.normal.dot(self.point)
    }

    /// A curve of this plane in two coordinates, which count from the point that is nearest to the origin.
    /// A file's option `flat` would take the axes from the curves. With these, parallel sections stack.
    pub fn flattened(&self, curve: &Shape) -> harmonet::Result<Shape> {
        curve.transform(&[self.right, self.up].map(|axis| axis.extend(0.0).to_array()))
    }
}

/// What was found, ready to draw.
#[derive(Default, Serialize, Deserialize)]
pub struct Trace {
    pub curves: Vec<Sent>,
    /// One for each curve.
    pub figures: Vec<Figure>,
    /// How many of the curves are closed.
    pub loops: usize,
    /// Of all curves, in the formula's units.
    pub length: f64,
    pub touches: Vec<DVec3>,
    pub shares_area: bool,
}

/// Like a figure, each equals only itself.
impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Trace {
    pub(super) fn of_section(shapes: &[Sent], plane: &Plane) -> Result<Self, Problem> {
        let mut trace = Self::default();
        for shape in shapes {
            trace.add(shape.section(plane.point.to_array(), plane.normal.to_array(), None)?)?;
        }
        Ok(trace)
    }

    /// Each surface comes as its branches, which are not held against each other.
    pub(super) fn of_meeting(surfaces: &[Vec<Sent>]) -> Result<Self, Problem> {
        let mut trace = Self::default();
        for (index, surface) in surfaces.iter().enumerate() {
            for other in surfaces[..index].iter().flatten() {
                for patch in surface {
                    trace.add(other.meet(patch, None)?)?;
                }
            }
        }
        Ok(trace)
    }

    fn add(&mut self, contact: Contact) -> harmonet::Result<()> {
        for curve in contact.curves {
            self.length += curve.length()?;
            self.loops += usize::from(curve.closes(0)?);
            self.figures.push(Figure::of(&curve, false));
            self.curves.push(Sent(curve));
        }
        for point in contact.points {
            self.touches.push(point.into());
        }
        self.shares_area |= contact.coincident;
        Ok(())
    }
}
