use super::{Camera, Frame, Lens, Section};
use crate::jobs::Extent;
use harmonet::Shape;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    Light,
    Dark,
}

/// The options for downloads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Export {
    pub units: String,
    pub max_degree: usize,
    pub tolerance: Option<f64>,
}

impl Default for Export {
    fn default() -> Self {
        Self { units: "mm".into(), max_degree: 25, tolerance: None }
    }
}

/// The part of the document that undo leaves alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub frame: Frame,
    pub camera: Camera,
    /// `None` follows the system.
    pub theme: Option<Theme>,
    pub shows_net: bool,
    pub lenses: Vec<Lens>,
    /// The axis that subdivision, the plots, the derivative and the slice go along.
    pub axis: usize,
    /// Where on that axis, from 0 to 1.
    pub cut: f64,
    /// How far the subdivision has played, from 0 to 1.
    pub progress: f64,
    pub selection: Option<usize>,
    /// The one coordinate along which points drag.
    pub lock: Option<usize>,
    pub keeps_smooth: bool,
    pub section: Section,
    /// Whether the curves are drawn in which the surfaces meet.
    pub shows_meeting: bool,
    pub export: Export,
    /// The names of the panels that are open.
    pub folds: Vec<String>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            frame: Frame::default(),
            camera: Camera::default(),
            theme: None,
            shows_net: true,
            lenses: Vec::new(),
            axis: 0,
            // Not the middle, which is a break of many whole shapes.
            cut: 0.42,
            progress: 0.0,
            selection: None,
            lock: None,
            keeps_smooth: true,
            section: Section::default(),
            shows_meeting: false,
            export: Export::default(),
            folds: Vec::new(),
        }
    }
}

impl View {
    pub fn shows(&self, lens: Lens, shape: &Shape) -> bool {
        self.lenses.contains(&lens) && lens.needs(shape).is_none()
    }

    pub fn cut_parameter(&self, shape: &Shape) -> f64 {
        let [start, end] = shape.axes()[self.axis].range();
        start + (end - start) * self.cut
    }

    /// Brings every value into range for a shape. A link may hold anything. Says whether the frame can be used.
    pub(super) fn suit(&mut self, shape: &Shape) -> bool {
        self.axis = self.axis.min(shape.axes().len() - 1);
        self.cut = self.cut.clamp(0.001, 0.999);
        self.progress = self.progress.clamp(0.0, 1.0);
        self.selection = self.selection.filter(|&index| index < shape.counts().iter().product());
        self.lock = self.lock.filter(|&coordinate| coordinate < shape.dimension().min(3));
        let net = Extent::of_points(shape.points(), shape.dimension());
        let is_finite = |corner: glam::DVec3| self.frame.point_to_scene(&corner.to_array()).is_finite();
        self.frame.radius.is_normal() && self.frame.radius > 0.0 && is_finite(net.min) && is_finite(net.max)
    }

    /// A fresh look at a newly opened shape. The visitor's settings stay.
    pub(super) fn introduce(&mut self, shape: &Shape) {
        let Self { theme, lenses, export, folds, .. } = std::mem::take(self);
        *self = Self { theme, lenses, export, folds, ..Self::default() };
        // A loop in space is seen more from above, where it crosses itself least, and a ring is cut
        // on the side that faces the viewer.
        match (shape.axes().len(), shape.closes(0) == Ok(true)) {
            (1, true) if shape.dimension() > 2 => self.camera.pitch = 1.15,
            (1, _) => {}
            (_, true) => self.cut = 0.82,
            _ => {}
        }
    }
}
