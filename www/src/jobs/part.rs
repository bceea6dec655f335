//! The step from a shape to a part, and its dimensions.

use crate::numbers::round_step;
use harmonet::Shape;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PartKind {
    Tube,
    Thickness,
    Offset,
    Extrusion,
    Revolution,
}

/// Where a thickness goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Face {
    #[default]
    Both,
    Front,
    Back,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Radius,
    Bore,
    Thickness,
    Offset,
    Height,
    Shift,
    Twist,
    Angle,
}

/// Lengths are in the formula's units, and angles in degrees. Those of other kinds are kept for a change of mind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Part {
    pub kind: Option<PartKind>,
    pub radius: f64,
    /// The inner radius of a pipe.
    pub bore: f64,
    pub thickness: f64,
    pub face: Face,
    /// An extrusion and a revolution start from the curve at this distance.
    pub offset: f64,
    pub height: f64,
    pub twist: f64,
    pub is_about_x: bool,
    /// How far a profile is moved away from the axis before it is revolved.
    pub shift: f64,
    pub angle: f64,
}

pub fn is_plane_curve(shape: &Shape) -> bool {
    let is_level = || shape.points().chunks(3).all(|point| point[2] == shape.points()[2]);
    shape.axes().len() == 1 && (shape.dimension() == 2 || (shape.dimension() == 3 && is_level()))
}

impl PartKind {
    /// Each with its name in the page.
    pub const ALL: [(Self, &str); 5] = [
        (Self::Tube, "tube"),
        (Self::Thickness, "thickness"),
        (Self::Offset, "offset"),
        (Self::Extrusion, "extrusion"),
        (Self::Revolution, "revolution"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// What the shape lacks for this to apply.
    pub fn needs(self, shape: &Shape) -> Option<&'static str> {
        let (axes, is_plane) = (shape.axes().len(), is_plane_curve(shape));
        let (applies, needs) = match self {
            _ if !(2..=3).contains(&shape.dimension()) => (false, "Needs two or three coordinates"),
            Self::Tube => (axes == 1, "Needs a curve"),
            Self::Thickness => (axes == 2, "Needs a surface"),
            Self::Offset => (is_plane || (axes == 2 && shape.dimension() == 3), "Needs a plane curve or a surface"),
            Self::Extrusion => (is_plane && shape.closes(0) == Ok(true), "Needs a closed plane curve"),
            Self::Revolution => (is_plane, "Needs a plane curve"),
        };
        (!applies).then_some(needs)
    }

    /// The first is the one that may be too large for the shape.
    pub fn dimensions(self, has_profile: bool) -> &'static [Dimension] {
        match self {
            Self::Tube if has_profile => &[Dimension::Twist],
            Self::Tube => &[Dimension::Radius, Dimension::Bore],
            Self::Thickness => &[Dimension::Thickness],
            Self::Offset => &[Dimension::Offset],
            Self::Extrusion => &[Dimension::Height, Dimension::Offset, Dimension::Twist],
            Self::Revolution => &[Dimension::Angle, Dimension::Shift, Dimension::Offset],
        }
    }
}

impl Dimension {
    pub const ALL: [Self; 8] =
        [Self::Radius, Self::Bore, Self::Thickness, Self::Offset, Self::Height, Self::Shift, Self::Twist, Self::Angle];

    /// Its name in the page, and its label.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Radius => ["radius", "Radius"],
            Self::Bore => ["bore", "Inner radius"],
            Self::Thickness => ["thickness", "Thickness"],
            Self::Offset => ["offset", "Offset"],
            Self::Height => ["height", "Height"],
            Self::Shift => ["shift", "Off the axis"],
            Self::Twist => ["twist", "Twist"],
            Self::Angle => ["angle", "Angle"],
        }
    }

    pub fn is_angle(self) -> bool {
        matches!(self, Self::Twist | Self::Angle)
    }

    /// The least, the most and the step of its slider, for a shape of this size.
    pub fn slider(self, size: f64) -> [f64; 3] {
        let step = round_step(size / 400.0);
        match self {
            Self::Radius | Self::Thickness => [step, 80.0 * step, step],
            Self::Bore => [0.0, 80.0 * step, step],
            Self::Offset => [-100.0 * step, 100.0 * step, step],
            Self::Height => [5.0 * step, 800.0 * step, 5.0 * step],
            Self::Shift => [0.0, 1600.0 * step, 10.0 * step],
            Self::Twist => [-360.0, 360.0, 5.0],
            Self::Angle => [5.0, 360.0, 5.0],
        }
    }
}

impl Part {
    pub fn get(mut self, dimension: Dimension) -> f64 {
        *self.value(dimension)
    }

    pub fn value(&mut self, dimension: Dimension) -> &mut f64 {
        match dimension {
            Dimension::Radius => &mut self.radius,
            Dimension::Bore => &mut self.bore,
            Dimension::Thickness => &mut self.thickness,
            Dimension::Offset => &mut self.offset,
            Dimension::Height => &mut self.height,
            Dimension::Shift => &mut self.shift,
            Dimension::Twist => &mut self.twist,
            Dimension::Angle => &mut self.angle,
        }
    }

    /// This kind, with dimensions that suit the shape where there are none yet.
    pub fn turned_into(mut self, kind: PartKind, size: f64) -> Self {
        let (dimension, fitting) = match kind {
            PartKind::Tube => (Dimension::Radius, round_step(size / 20.0)),
            PartKind::Thickness => (Dimension::Thickness, round_step(size / 25.0)),
            PartKind::Offset => (Dimension::Offset, round_step(size / 15.0)),
            PartKind::Extrusion => (Dimension::Height, round_step(size / 3.0)),
            PartKind::Revolution => (Dimension::Angle, 360.0),
        };
        if self.get(dimension) == 0.0 {
            *self.value(dimension) = fitting;
        }
        Self { kind: Some(kind), ..self }
    }
}
