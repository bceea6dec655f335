//! Keeps the view suited to what is shown.

use super::Editor;
use crate::document::edit::Framing;
use crate::document::{Camera, Frame};

/// The net of an approximation with more points than this says little, and buries its shape.
const MOST_FITTED_POINTS: [usize; 2] = [120, 700];
/// So does any net of more than this.
const MOST_POINTS: usize = 10_000;

impl Editor {
    fn fitting_frame(&self) -> Frame {
        let net = self.shape().filter(|_| self.view.shows_net && !self.work().is_hidden);
        Frame::around(self.extent(), net, self.is_flat())
    }

    /// Brings everything into view, from the same direction.
    pub fn fit(&mut self) {
        if self.visible().next().is_some() {
            self.view.frame = self.fitting_frame();
            self.view.camera = Camera { yaw: self.view.camera.yaw, pitch: self.view.camera.pitch, ..Camera::default() };
        }
    }

    pub(super) fn suit_view(&mut self) {
        self.view.camera.keep_in_range();
        self.view.section.keep_in_range();
        if let Some(built) = &self.shown[self.project.chosen].built
            && !self.view.suit(&built.shape)
        {
            self.fit();
        }
    }

    fn wants_net(&self) -> Option<bool> {
        let shape = &self.built()?.base;
        let most =
            if shape.deviation() > 0.0 { MOST_FITTED_POINTS[usize::from(shape.axes().len() > 1)] } else { MOST_POINTS };
        let is_dense = shape.counts().iter().product::<usize>() > most;
        let is_tile = shape.axes().len() > 1 && self.described().is_some_and(|own| own.has_gaps);
        let is_in_the_way = self.work().net.is_none() && (is_tile || is_dense);
        Some(!is_in_the_way && self.kind_of(self.project.chosen).is_none())
    }

    pub(super) fn update_view(&mut self) {
        let is_current = self.chosen().is_current && !self.is_describing() && !self.is_moving();
        if let (true, Some(wants_net)) = (is_current, self.wants_net()) {
            if self.framing == Framing::Afresh {
                let shape = self.shape().cloned();
                shape.iter().for_each(|shape| self.view.introduce(shape));
                self.view.shows_net = wants_net;
            } else if self.wanted_net == Some(!wants_net) {
                (self.view.shows_net, self.view.selection) = (wants_net, None);
            }
            self.wanted_net = Some(wants_net);
            self.reframe();
        }
        self.suit_view();
    }

    fn reframe(&mut self) {
        if self.framing == Framing::Stays {
            return;
        }
        let (old, new) = (self.view.frame, self.fitting_frame());
        let (ratio, drift) = (new.radius / old.radius, new.centre.distance(old.centre) / old.radius);
        let is_in_view = match self.framing {
            Framing::IfLost => (0.2..1.5).contains(&ratio) && drift < 0.7,
            Framing::IfChanged => (0.7..1.1).contains(&ratio) && drift < 0.2 && (new.floor - old.floor).abs() < 0.2,
            _ => false,
        };
        if !is_in_view {
            self.fit();
        }
        // Other shapes and the parts may still be on their way.
        self.framing = match self.framing {
            _ if self.shaping_task().is_none() => Framing::Stays,
            Framing::Afresh => Framing::IfChanged,
            own => own,
        };
    }
}
