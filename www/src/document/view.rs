use super::{Camera, Frame, Lens};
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
    pub export: Export,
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
            export: Export::default(),
        }
    }
}

impl View {
    pub fn shows(&self, lens: Lens, shape: &Shape) -> bool {
        self.lenses.contains(&lens) && lens.needs(shape).is_none()
    }

    /// Whether the shape is seen straight from above, with no orbiting.
    pub fn is_flat(&self, shape: &Shape) -> bool {
        shape.dimension() <= 2 && !self.shows(Lens::Preimage, shape)
    }

    pub fn cut_parameter(&self, shape: &Shape) -> f64 {
        let [start, end] = shape.axes()[self.axis].range();
        start + (end - start) * self.cut
    }

    /// Brings every value into range for a shape. A link may hold anything.
    pub fn suit(&mut self, shape: &Shape) {
        self.axis = self.axis.min(shape.axes().len() - 1);
        self.cut = self.cut.clamp(0.001, 0.999);
        self.progress = self.progress.clamp(0.0, 1.0);
        self.selection = self.selection.filter(|&index| index < shape.counts().iter().product());
        self.lock = self.lock.filter(|&coordinate| coordinate < shape.dimension().min(3));
        self.camera.keep_in_range();
        if !(self.frame.radius.is_normal() && self.frame.radius > 0.0 && self.frame.to_scene(shape).is_ok()) {
            self.fit(shape);
        }
    }

    /// A fresh look at a newly opened shape. The visitor's settings stay.
    pub fn introduce(&mut self, shape: &Shape) {
        *self = Self { theme: self.theme, lenses: self.lenses.clone(), export: self.export.clone(), ..Self::default() };
        // A loop in space is seen more from above, where it crosses itself least, and a ring is cut
        // on the side that faces the viewer.
        match (shape.axes().len(), shape.closes(0) == Ok(true)) {
            (1, true) => self.camera.pitch = 1.15,
            (_, true) => self.cut = 0.82,
            _ => {}
        }
        self.fit(shape);
    }

    /// Brings the whole shape into view, from the same direction.
    pub fn fit(&mut self, shape: &Shape) {
        self.frame = Frame::around(shape, self.shows_net);
        self.camera = Camera { yaw: self.camera.yaw, pitch: self.camera.pitch, ..Camera::default() };
    }
}
