use super::creases::creases;
use super::skin::Skin;
use super::{Extent, in_space};
use glam::DVec3;
use harmonet::{Result, Shape, Solid};
use serde::{Deserialize, Serialize};

/// A shape or a solid that is ready to draw. Its skin counts from a centre and in a unit of its own, so that
/// single precision serves any size and place.
#[derive(Serialize, Deserialize)]
pub struct Figure {
    pub centre: DVec3,
    pub unit: f64,
    pub skin: Skin,
    pub extent: Extent,
}

/// Figures are large and never change, so each equals only itself.
impl PartialEq for Figure {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Figure {
    pub(super) fn of(shape: &Shape, has_edges: bool) -> Self {
        let mut figure = Self::around(Extent::of(shape));
        let near = |point: &[f64]| ((in_space(point) - figure.centre) / figure.unit).to_array();
        let points = shape.points().chunks(shape.dimension()).flat_map(near).collect();
        if let Ok(near) = shape.with_points(points, shape.weights().map(<[f64]>::to_vec)) {
            figure.skin = Skin::of(&near, false);
            figure.skin.edges.retain(|_| has_edges);
        }
        let vertices =
            figure.skin.triangles.positions.as_chunks().0.iter().map(|&own| glam::Vec3::from(own).as_dvec3());
        for point in vertices.chain(figure.skin.path.0.chunks(3).map(in_space)) {
            figure.extent = figure.extent.with_point(figure.centre + point * figure.unit);
        }
        figure
    }

    pub(super) fn of_solid(solid: &Solid) -> Result<Self> {
        let mut figure = Self::around(solid.bounds()?.into());
        let rows = [0, 1, 2].map(|k| (DVec3::AXES[k].extend(-figure.centre[k]) / figure.unit).to_array());
        figure.skin.triangles = solid.transform(&rows)?.mesh(None)?.into();
        (figure.skin.edges, figure.skin.is_closed) = (creases(&figure.skin.triangles), true);
        Ok(figure)
    }

    fn around(extent: Extent) -> Self {
        let unit = if extent.size().is_normal() { extent.size() / 2.0 } else { 1.0 };
        Self { centre: extent.centre(), unit, skin: Skin::default(), extent }
    }
}
