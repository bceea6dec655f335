//! The curvature comb, and curvature colours.

use super::palette::{diverging, faded};
use super::{Painter, Surface};
use crate::jobs::skin::even_steps;
use glam::DVec3;
use harmonet::{Curvature, Shape};

/// The size that so many in ten values stay below, so that a cusp does not set the scale.
fn typical(values: impl Iterator<Item = f64>, in_ten: usize) -> f64 {
    let mut sizes: Vec<f64> = values.map(f64::abs).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() * in_ten / 10).copied().unwrap_or(0.0).max(1e-9)
}

fn curvature(shape: &Shape, at: &[f64]) -> Option<f64> {
    match shape.curvature_at(at).ok()? {
        Curvature::Curve { curvature, .. } => Some(curvature),
        Curvature::Patch { gaussian, .. } => Some(gaussian),
        _ => None,
    }
}

fn parameter(shape: &Shape, axis: usize, fraction: f64) -> f64 {
    let [start, end] = shape.axes()[axis].range();
    start + (end - start) * fraction
}

impl Painter<'_> {
    pub(super) fn comb(&mut self, curve: &Shape) {
        let count = (6 * curve.counts()[0]).clamp(120, 600);
        let tooth = |i: usize| {
            let at = [parameter(curve, 0, i as f64 / count as f64)];
            let normal = curve.normal_at(&at).map_or(DVec3::ZERO, |normal| DVec3::from_slice(&normal));
            Some((DVec3::from_slice(&curve.point_at(&at).ok()?), normal, curvature(curve, &at)?))
        };
        let teeth: Vec<_> = (0..=count).map(tooth).collect();
        let scale = 0.11 / typical(teeth.iter().flatten().map(|tooth| tooth.2), 6);
        let mut last_tip = None;
        for tooth in teeth {
            // Towards a cusp the teeth grow without end, and are left out.
            let tip = tooth
                .filter(|own| scale * own.2 < 0.45)
                .map(|(foot, normal, curvature)| (foot, foot - normal * scale * curvature));
            if let Some((foot, tip)) = tip {
                self.drawing.lines.segment(foot, tip, 1.0, faded(self.palette.overlay, 0.5));
                if let Some(last) = last_tip {
                    self.drawing.lines.segment(last, tip, 1.4, self.palette.overlay);
                }
            }
            last_tip = tip.map(|own| own.1);
        }
    }

    pub(super) fn curvature_colours(&mut self, patch: &Shape) {
        let Ok(mesh) = patch.mesh(&even_steps(patch, if self.is_hurried { 1500.0 } else { 9000.0 })) else { return };
        let at_vertex =
            |uv: &[f32]| curvature(patch, &[0, 1].map(|axis| parameter(patch, axis, uv[axis].into()))).unwrap_or(0.0);
        let values: Vec<f64> = mesh.uvs.chunks(2).map(at_vertex).collect();
        let range = typical(values.iter().copied(), 9);
        self.drawing.curvature_range = Some(range / self.view.frame.radius.powi(2));
        let painted = Some(values.iter().map(|value| diverging(value / range)).collect());
        self.drawing.surfaces.push(Surface { mesh: mesh.into(), colours: [[1.0; 4]; 2], painted });
    }
}
