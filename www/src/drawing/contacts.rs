//! The section plane, and the curves where it cuts and where surfaces meet.

use super::body::in_scene;
use super::palette::faded;
use super::{Colour, Drawing, Palette, Surface};
use crate::document::{Contacts, Frame};
use crate::jobs::Trace;
use crate::jobs::skin::Triangles;
use glam::DVec3;

impl Drawing {
    pub fn add_contacts(&mut self, contacts: &Contacts, frame: Frame, palette: &Palette) {
        let corners = contacts.plane.map(|corners| corners.map(|corner| frame.point_to_scene(&corner.to_array())));
        // A place can be typed that is past what the GPU's numbers hold.
        if let Some(corners) = corners.filter(|corners| corners.iter().all(|corner| corner.as_vec3().is_finite())) {
            self.add_plane(corners, palette.section);
        }
        for (trace, colour) in [(&contacts.section, palette.section), (&contacts.meeting, palette.ink)] {
            trace.iter().for_each(|trace| self.add_trace(trace, frame, colour));
        }
    }

    fn add_plane(&mut self, corners: [DVec3; 4], colour: Colour) {
        let normal = (corners[1] - corners[0]).cross(corners[3] - corners[0]).normalize_or(DVec3::Z);
        let mut mesh = Triangles { indices: vec![0, 1, 2, 0, 2, 3], ..Triangles::default() };
        for (k, corner) in corners.into_iter().enumerate() {
            mesh.positions.extend_from_slice(&corner.as_vec3().to_array());
            mesh.normals.extend_from_slice(&normal.as_vec3().to_array());
            self.lines.segment(corner, corners[(k + 1) % 4], 1.2, faded(colour, 0.6));
        }
        self.surfaces.push(Surface { mesh, colours: [faded(colour, 0.13); 2], painted: None });
    }

    fn add_trace(&mut self, trace: &Trace, frame: Frame, colour: Colour) {
        for figure in &trace.figures {
            self.traces.path(&in_scene(figure, frame).path.0, 3.4, colour);
        }
        for touch in &trace.touches {
            self.touches.add(frame.point_to_scene(&touch.to_array()), 6.0, colour);
        }
    }
}
