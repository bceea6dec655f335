//! A shape inside wasm. `js/cache.ts` keeps a bounded number of these, and frees the rest.

use super::builtins::{Array, Float32Array, Uint32Array};
use super::values::{
    CadObject, array, axis_from_object, axis_object, cad_options, doubles, numbers, object, whole_numbers,
};
use crate::collect::Collect;
use crate::mesh::Recycled;
use crate::vector::in_space;
use crate::{Bounds, Crossing, Curvature, Detail, Mesh, Overlap, Result, Shape};
use std::cell::Cell;
use wasm_bindgen::prelude::*;

/// The buffers of a larger mesh, past 56 MB, are freed rather than kept for the next.
const MAX_RECYCLED_VERTICES: usize = 1_000_000;

#[wasm_bindgen]
pub struct Handle(pub(super) Shape);

/// All that JavaScript keeps of a shape.
fn record(shape: &Shape) -> JsValue {
    object(&[
        ("axes", array(&mut shape.axes().iter().map(axis_object))),
        ("dimension", (shape.dimension() as f64).into()),
        ("counts", whole_numbers(shape.counts())),
        ("points", doubles(shape.points())),
        ("weights", shape.weights().map_or(JsValue::NULL, doubles)),
        ("deviation", shape.deviation().into()),
    ])
}

pub(super) fn records(shapes: &[Shape]) -> JsValue {
    array(&mut shapes.iter().map(record))
}

pub(super) fn bounds_object(bounds: &Bounds) -> JsValue {
    object(&[("min", numbers(&bounds.min)), ("max", numbers(&bounds.max))])
}

/// A copy that JavaScript owns.
pub(super) fn mesh_object(mesh: &Mesh) -> JsValue {
    let floats = |values: &[f32]| Float32Array::new(values).into();
    let indices = Uint32Array::new(&mesh.indices).into();
    object(&[
        ("positions", floats(&mesh.positions)),
        ("normals", floats(&mesh.normals)),
        ("uvs", floats(&mesh.uvs)),
        ("indices", indices),
    ])
}

fn detail(segments: Option<Vec<usize>>, tolerance: Option<f64>) -> Detail {
    segments.map(Detail::Segments).or(tolerance.map(Detail::Tolerance)).unwrap_or_default()
}

#[wasm_bindgen]
impl Handle {
    #[wasm_bindgen(constructor)]
    pub fn new(axes: &Array, points: Vec<f64>, weights: Option<Vec<f64>>, deviation: f64) -> Result<Handle> {
        let axes = axes.items().map(axis_from_object).try_collect_vec()?;
        Ok(Handle(Shape::new(axes, points, weights)?.with_deviation(deviation)))
    }

    pub fn from_json(json: &[u8]) -> Result<Handle> {
        Shape::from_json(json).map(Handle)
    }

    /// It cannot fail. But Node 20 inlines an export that returns one bare object, and then aborts
    /// the process if the caller is deoptimized during the call. A `Result` is not inlined.
    pub fn record(&self) -> Result<JsValue> {
        Ok(record(&self.0))
    }

    pub fn points_at(&self, at: &[f64]) -> Result<Vec<f64>> {
        self.0.points_at(at)
    }

    pub fn point_at(&self, at: &[f64]) -> Result<JsValue> {
        Ok(numbers(&self.0.point_at(at)?))
    }

    pub fn derivative_at(&self, at: &[f64], orders: &[usize]) -> Result<JsValue> {
        Ok(numbers(&self.0.derivative_at(at, orders)?))
    }

    pub fn derivative(&self, orders: &[usize]) -> Result<Handle> {
        self.0.derivative(orders).map(Handle)
    }

    pub fn normal_at(&self, at: &[f64]) -> Result<JsValue> {
        Ok(numbers(&self.0.normal_at(at)?))
    }

    pub fn curvature_at(&self, at: &[f64]) -> Result<JsValue> {
        Ok(match self.0.curvature_at(at)? {
            Curvature::Curve { curvature, torsion: None } => object(&[("curvature", curvature.into())]),
            Curvature::Curve { curvature, torsion } => {
                object(&[("curvature", curvature.into()), ("torsion", torsion.into())])
            }
            Curvature::Patch { gaussian, mean } => object(&[("gaussian", gaussian.into()), ("mean", mean.into())]),
        })
    }

    pub fn closes(&self, axis: usize) -> Result<bool> {
        self.0.closes(axis)
    }

    pub fn poles(&self, axis: usize) -> Result<JsValue> {
        Ok(array(&mut self.0.poles(axis)?.into_iter().map(JsValue::from)))
    }

    pub fn elevate(&self, axis: usize, by: usize) -> Result<Handle> {
        self.0.elevate(axis, by).map(Handle)
    }

    pub fn split(&self, axis: usize, at: f64) -> Result<JsValue> {
        let (first, second) = self.0.split(axis, at)?;
        Ok(records(&[first, second]))
    }

    pub fn de_casteljau(&self, axis: usize, at: f64) -> Result<JsValue> {
        Ok(array(&mut self.0.de_casteljau(axis, at)?.iter().map(|level| doubles(level))))
    }

    pub fn slice(&self, axis: usize, at: f64) -> Result<Handle> {
        self.0.slice(axis, at).map(Handle)
    }

    pub fn pieces(&self) -> Result<JsValue> {
        Ok(records(&self.0.pieces()?))
    }

    pub fn offset(&self, distance: f64, tolerance: Option<f64>) -> Result<JsValue> {
        Ok(records(&self.0.offset(distance, tolerance)?))
    }

    pub fn preimage(&self) -> Result<Handle> {
        self.0.preimage().map(Handle)
    }

    pub fn to_bezier(&self) -> Result<Handle> {
        self.0.to_bezier().map(Handle)
    }

    pub fn bezier_parameter(&self, axis: usize, at: f64) -> Result<f64> {
        self.0.axis(axis)?.bezier_parameter(at)
    }

    pub fn with_alpha(&self, axis: usize, alpha: f64) -> Result<Handle> {
        self.0.with_alpha(axis, alpha).map(Handle)
    }

    pub fn with_point(&self, index: usize, point: &[f64], weight: Option<f64>) -> Result<Handle> {
        self.0.with_point(index, point, weight).map(Handle)
    }

    pub fn transform(&self, entries: &[f64], row_length: usize) -> Result<Handle> {
        self.0.transform(&entries.chunks(row_length.max(1)).collect_vec()).map(Handle)
    }

    pub fn mesh(&self, segments: Option<Vec<usize>>, tolerance: Option<f64>) -> Result<JsValue> {
        thread_local! {
            static LAST: Cell<Recycled> = Cell::default();
        }
        let mut recycled = LAST.take();
        self.0.mesh_into(&detail(segments, tolerance), &mut recycled)?;
        let copy = mesh_object(&recycled.mesh);
        if recycled.mesh.positions.capacity() <= 3 * MAX_RECYCLED_VERTICES {
            LAST.set(recycled);
        }
        Ok(copy)
    }

    pub fn polyline(&self, segments: Option<Vec<usize>>, tolerance: Option<f64>) -> Result<Vec<f64>> {
        self.0.polyline(&detail(segments, tolerance))
    }

    pub fn bounds(&self) -> Result<JsValue> {
        Ok(bounds_object(&self.0.bounds()?))
    }

    pub fn length(&self) -> Result<f64> {
        self.0.length()
    }

    pub fn parameter_at_length(&self, length: f64) -> Result<f64> {
        self.0.parameter_at_length(length)
    }

    pub fn area(&self) -> Result<f64> {
        self.0.area()
    }

    pub fn volume(&self) -> Result<f64> {
        self.0.volume()
    }

    pub fn closest_point(&self, point: &[f64]) -> Result<JsValue> {
        let closest = self.0.closest_point(point)?;
        Ok(object(&[
            ("at", numbers(&closest.at)),
            ("point", numbers(&closest.point)),
            ("distance", closest.distance.into()),
        ]))
    }

    pub fn intersect(&self, other: &Handle) -> Result<JsValue> {
        self.0.intersect(&other.0).map(intersections)
    }

    pub fn section(&self, plane: &[f64], tolerance: Option<f64>) -> Result<JsValue> {
        self.0.section(in_space(plane), in_space(&plane[3..]), tolerance).map(contact)
    }

    pub fn meet(&self, other: &Handle, tolerance: Option<f64>) -> Result<JsValue> {
        self.0.meet(&other.0, tolerance).map(contact)
    }

    pub fn self_intersections(&self) -> Result<JsValue> {
        self.0.self_intersections().map(intersections)
    }

    pub fn to_nurbs(&self, options: &CadObject) -> Result<JsValue> {
        let nurbs = self.0.to_nurbs(&cad_options(options)?)?;
        Ok(object(&[
            ("degrees", whole_numbers(&nurbs.degrees)),
            ("knots", array(&mut nurbs.knots.iter().map(|knots| numbers(knots)))),
            ("counts", whole_numbers(&nurbs.counts)),
            ("dimension", (nurbs.dimension as f64).into()),
            ("points", doubles(&nurbs.points)),
            ("weights", doubles(&nurbs.weights)),
            ("deviation", nurbs.deviation.into()),
        ]))
    }

    pub fn file(&self, format: &str, options: &CadObject) -> Result<Vec<u8>> {
        self.0.export(format.parse()?, &cad_options(options)?)
    }
}

fn contact(found: crate::Contact) -> JsValue {
    object(&[
        ("curves", records(&found.curves)),
        ("points", array(&mut found.points.iter().map(|point| numbers(point)))),
        ("coincident", found.coincident.into()),
    ])
}

fn intersections(found: crate::Intersections) -> JsValue {
    let point = |crossing: &Crossing| {
        object(&[
            ("at", numbers(&crossing.at)),
            ("otherAt", numbers(&crossing.other_at)),
            ("point", numbers(&crossing.point)),
        ])
    };
    let overlap = |overlap: &Overlap| object(&[("from", overlap.from.into()), ("to", overlap.to.into())]);
    object(&[
        ("points", array(&mut found.points.iter().map(point))),
        ("overlaps", array(&mut found.overlaps.iter().map(overlap))),
    ])
}
