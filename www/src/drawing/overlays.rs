//! What the switches add to the picture.

use super::Painter;
use super::body::Coat;
use super::palette::{faded, mix, rainbow};
use crate::document::{Lens, highest_order};
use glam::DVec3;
use harmonet::{Detail, Kind, Result, Shape};

impl Painter<'_> {
    pub(super) fn overlay(&mut self, lens: Lens, shape: &Shape, in_scene: &Shape) -> Result<()> {
        match lens {
            Lens::Elevation => self.elevations(in_scene)?,
            Lens::Bezier => self.bezier_ghost(in_scene)?,
            Lens::Derivative => self.derivative(in_scene)?,
            Lens::Preimage => self.preimage(shape, in_scene)?,
            Lens::Comb => self.comb(in_scene),
            Lens::Isolines => {
                let fractions = |pieces: usize, _| {
                    let count =
                        if pieces > 24 { 24 } else { pieces * 12usize.div_ceil(pieces).max(4).min(24 / pieces) };
                    (0..=count).map(|i| i as f64 / count as f64).collect()
                };
                self.isolines(in_scene, &fractions, 1.1, mix(self.palette.body, [0.0, 0.05, 0.2, 1.0], 0.6));
            }
            Lens::Slice => self.body(
                &in_scene.slice(self.view.axis, self.view.cut_parameter(shape))?,
                Coat::plain(mix(self.palette.overlay, [1.0; 4], 0.2)),
            ),
            Lens::Basis | Lens::Matrix | Lens::Curvature => {}
        }
        Ok(())
    }

    fn elevations(&mut self, shape: &Shape) -> Result<()> {
        let (axis, mut elevated) = (self.view.axis, shape.clone());
        let steps = if shape.axes().len() == 1 { 5 } else { 3 };
        for step in 0..steps {
            // The net closes in as one over the order, so each one shown has half as much again.
            let own = &elevated.axes()[axis];
            elevated = elevated.elevate(axis, own.order().div_ceil(2).min(highest_order(own) - own.order()))?;
            self.edges(elevated.points(), elevated.counts(), Some(axis), 1.6, rainbow(step, steps));
        }
        Ok(())
    }

    fn bezier_ghost(&mut self, shape: &Shape) -> Result<()> {
        let curved = (0..shape.axes().len()).filter(|&axis| shape.axes()[axis].kind() != Kind::Polynomial);
        let ghost = curved.into_iter().try_fold(shape.clone(), |ghost, axis| ghost.with_alpha(axis, 0.0))?;
        if shape.axes().len() > 1 {
            self.isolines(&ghost, &|_, _| (0..=8).map(|i| f64::from(i) / 8.0).collect(), 1.2, self.palette.overlay);
            self.see_through(&ghost, self.palette.overlay);
            return Ok(());
        }
        let points = ghost.polyline(&Detail::Segments(vec![6 * (3 * shape.counts()[0]).clamp(50, 2000)]))?;
        points
            .chunks(3 * 6)
            .for_each(|dash| self.drawing.lines.path(&dash[..dash.len().min(3 * 4)], 2.2, self.palette.overlay));
        Ok(())
    }

    /// About the middle of the scene, and scaled to fit it.
    fn derivative(&mut self, shape: &Shape) -> Result<()> {
        let orders: Vec<usize> = (0..shape.axes().len()).map(|axis| usize::from(axis == self.view.axis)).collect();
        let parts = match shape.derivative(&orders) {
            Ok(whole) => vec![whole],
            Err(_) => shape.pieces()?.iter().take(256).map(|piece| piece.derivative(&orders)).collect::<Result<_>>()?,
        };
        let reach = parts
            .iter()
            .flat_map(|part| part.points().as_chunks().0)
            .map(|&point| DVec3::from(point).length())
            .fold(1e-300, f64::max);
        for part in parts {
            let part = part.with_points(
                part.points().iter().map(|x| 0.9 * x / reach).collect(),
                part.weights().map(<[f64]>::to_vec),
            )?;
            if part.axes().len() == 1 {
                self.body(&part, Coat::plain(self.palette.overlay))
            } else {
                self.see_through(&part, self.palette.overlay)
            }
            self.plain_net(&part, faded(self.palette.overlay, 0.8));
        }
        self.drawing.dots.add(DVec3::ZERO, 3.0, self.palette.ink);
        Ok(())
    }

    /// The curve's own plane is where the weight is largest, and the centre of projection lies below it.
    fn preimage(&mut self, shape: &Shape, in_scene: &Shape) -> Result<()> {
        let origin = self.view.frame.point_to_scene(&[0.0; 2]);
        let eye = origin - DVec3::Z;
        let heaviest = shape.weights().unwrap_or_default().iter().copied().fold(0.0, f64::max);
        // From (wx, wy, 0, w) to eye + (point − eye)·w/heaviest, shrunk to clear the plane.
        let share = 0.75 / heaviest;
        let rows =
            [0, 1, 2].map(|k| [f64::from(k == 0) * share, f64::from(k == 1) * share, 0.0, -eye[k] * share, eye[k]]);
        let lifted = in_scene.preimage()?.transform(&rows)?;
        self.body(&lifted, Coat::plain(self.palette.overlay));
        self.plain_net(&lifted, self.palette.overlay);
        for &point in in_scene.points().as_chunks().0 {
            self.drawing.lines.segment(eye, point.into(), 1.0, faded(self.palette.net, 0.4));
        }
        self.drawing.dots.add(eye, 4.5, self.palette.ink);
        Ok(())
    }
}
