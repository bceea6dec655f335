//! Values across the boundary.

use crate::error::error;
use crate::{Axis, CadOptions, Error, Kind};
use js_sys::{Array, Float64Array, Object, Reflect};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

/// What is thrown is a plain object, which `js/` turns into a `HarmonetError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let span = error.utf16_span().map_or(JsValue::UNDEFINED, |span| whole_numbers(&[span.start, span.end]));
        object(&[("refusal", error.code().name().into()), ("message", error.to_string().into()), ("span", span)])
    }
}

pub fn object(fields: &[(&str, JsValue)]) -> JsValue {
    let object = Object::new();
    for (name, value) in fields {
        // Setting a field of a fresh object cannot fail.
        let _ = Reflect::set(&object, &JsValue::from_str(name), value);
    }
    object.into()
}

pub fn array(items: impl IntoIterator<Item = JsValue>) -> JsValue {
    items.into_iter().collect::<Array>().into()
}

pub fn numbers(values: &[f64]) -> JsValue {
    array(values.iter().map(|&value| value.into()))
}

pub fn whole_numbers(values: &[usize]) -> JsValue {
    array(values.iter().map(|&value| (value as f64).into()))
}

/// A copy that JavaScript owns.
pub fn doubles(values: &[f64]) -> JsValue {
    Float64Array::from(values).into()
}

pub fn read<T: serde::de::DeserializeOwned>(value: JsValue) -> crate::Result<T> {
    serde_wasm_bindgen::from_value(value).map_err(|cause| error!(Argument, "{cause}"))
}

pub fn kind(name: &str) -> crate::Result<Kind> {
    let known = [Kind::Trigonometric, Kind::Hyperbolic, Kind::Polynomial].into_iter().find(|kind| kind.name() == name);
    known.ok_or_else(|| error!(Argument, "the kind must be trigonometric, hyperbolic or polynomial, not {name}"))
}

/// Name, kind, order, frequency and breaks.
#[derive(Deserialize)]
pub struct AxisFields(String, String, u32, f64, Vec<f64>);

impl AxisFields {
    pub fn into_axis(self) -> crate::Result<Axis> {
        Ok(Axis::new(kind(&self.1)?, self.2 as usize, self.3, self.4)?.named(&self.0))
    }
}

pub fn axis_object(axis: &Axis) -> JsValue {
    object(&[
        ("name", axis.name().into()),
        ("kind", axis.kind().name().into()),
        ("order", (axis.order() as f64).into()),
        ("frequency", axis.frequency().into()),
        ("breaks", numbers(axis.breaks())),
    ])
}

pub fn cad_options(
    max_degree: Option<usize>,
    tolerance: Option<f64>,
    units: Option<String>,
    name: Option<String>,
) -> crate::Result<CadOptions> {
    Ok(CadOptions { max_degree, tolerance, units: units.map(|units| units.parse()).transpose()?, name })
}
