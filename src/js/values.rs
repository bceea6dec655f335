//! Values across the boundary.

use super::builtins::{Array, Float64Array, Object};
use crate::{Axis, CadOptions, Curves, Error, Up};
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

/// What is thrown is a plain object, which `js/` turns into a `HarmonetError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let span = error.utf16_span().map_or(JsValue::UNDEFINED, |span| whole_numbers(&[span.start, span.end]));
        object(&[
            ("refusal", name(error.code().name())),
            ("message", error.to_string().into()),
            ("span", span),
            ("largestValue", error.largest_value().into()),
        ])
    }
}

/// A fixed string, decoded only the first time: decoding costs more than most calls do.
fn name(text: &'static str) -> JsValue {
    thread_local! {
        static KNOWN: RefCell<Vec<(&'static str, JsValue)>> = const { RefCell::new(Vec::new()) };
    }
    KNOWN.with_borrow_mut(|known| {
        let index = known.iter().position(|entry| std::ptr::eq(entry.0, text)).unwrap_or(known.len());
        if index == known.len() {
            known.push((text, text.into()));
        }
        known[index].1.clone()
    })
}

pub fn object(fields: &[(&'static str, JsValue)]) -> JsValue {
    let object = Object::new().into();
    fields.iter().for_each(|(key, value)| set_field(&object, key, value));
    object
}

pub fn set_field(object: &JsValue, key: &'static str, value: &JsValue) {
    object.unchecked_ref::<Object>().set(&name(key), value);
}

pub fn array(items: &mut dyn Iterator<Item = JsValue>) -> JsValue {
    let array = Array::new();
    items.for_each(|item| array.push(item));
    array.into()
}

pub fn numbers(values: &[f64]) -> JsValue {
    array(&mut values.iter().map(|&value| value.into()))
}

pub fn whole_numbers(values: &[usize]) -> JsValue {
    array(&mut values.iter().map(|&value| (value as f64).into()))
}

/// A copy that JavaScript owns.
pub fn doubles(values: &[f64]) -> JsValue {
    Float64Array::new(values).into()
}

#[wasm_bindgen]
extern "C" {
    /// An axis whose fields `js/` has checked.
    type AxisObject;
    #[wasm_bindgen(method, getter)]
    fn name(this: &AxisObject) -> String;
    #[wasm_bindgen(method, getter)]
    fn kind(this: &AxisObject) -> String;
    #[wasm_bindgen(method, getter)]
    fn order(this: &AxisObject) -> usize;
    #[wasm_bindgen(method, getter)]
    fn frequency(this: &AxisObject) -> f64;
    #[wasm_bindgen(method, getter)]
    fn breaks(this: &AxisObject) -> Vec<f64>;
    /// Flat.
    #[wasm_bindgen(method, getter)]
    fn exponents(this: &AxisObject) -> Vec<f64>;
}

pub fn axis_from_object(object: JsValue) -> crate::Result<Axis> {
    let axis: AxisObject = object.unchecked_into();
    let (kind, exponents) = (axis.kind().parse()?, axis.exponents());
    Ok(Axis::stored(kind, axis.order(), exponents.as_chunks().0, axis.frequency(), axis.breaks())?.named(&axis.name()))
}

pub fn axis_object(axis: &Axis) -> JsValue {
    let fields = object(&[
        ("name", axis.name().into()),
        ("kind", name(axis.kind().name())),
        ("order", (axis.order() as f64).into()),
        ("frequency", axis.frequency().into()),
        ("breaks", numbers(axis.breaks())),
    ]);
    if !axis.exponents().is_empty() {
        set_field(&fields, "exponents", &array(&mut axis.exponents().iter().map(|pair| numbers(pair))));
    }
    fields
}

#[wasm_bindgen]
extern "C" {
    /// Options whose types `js/` has checked.
    #[wasm_bindgen(typescript_type = "object")]
    pub type CadObject;
    #[wasm_bindgen(method, getter, js_name = maxDegree)]
    fn max_degree(this: &CadObject) -> Option<usize>;
    #[wasm_bindgen(method, getter)]
    fn tolerance(this: &CadObject) -> Option<f64>;
    #[wasm_bindgen(method, getter)]
    fn compact(this: &CadObject) -> bool;
    #[wasm_bindgen(method, getter)]
    fn flat(this: &CadObject) -> bool;
    #[wasm_bindgen(method, indexing_getter)]
    fn text(this: &CadObject, key: &str) -> Option<String>;
}

pub fn cad_options(object: &CadObject) -> crate::Result<CadOptions> {
    Ok(CadOptions {
        units: object.text("units").map(|units| units.parse()).transpose()?,
        curves: object.text("curves").map_or(Ok(Curves::Spline), |curves| curves.parse())?,
        up: object.text("up").map_or(Ok(Up::Y), |up| up.parse())?,
        max_degree: object.max_degree(),
        tolerance: object.tolerance(),
        compact: object.compact(),
        flat: object.flat(),
        name: object.text("name"),
    })
}
