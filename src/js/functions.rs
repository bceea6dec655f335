//! The calls that start from no shape.

use super::handle::Handle;
use super::values::{array, doubles, kind, object, read};
use crate::{Formula, Result, Scalar, Space};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

/// A number, or else a text.
#[derive(Deserialize)]
struct ScalarFields(f64, Option<String>);

impl From<ScalarFields> for Scalar {
    fn from(ScalarFields(number, text): ScalarFields) -> Self {
        text.map_or(number.into(), |text| text.as_str().into())
    }
}

#[derive(Deserialize)]
struct FormulaFields {
    text: Option<String>,
    coordinates: Vec<String>,
    denominator: Option<String>,
    ranges: Vec<(String, ScalarFields, ScalarFields)>,
    constants: Vec<(String, ScalarFields)>,
    degrees: bool,
    orders: Vec<(Option<String>, u32)>,
    pieces: Vec<(Option<String>, u32)>,
    tolerance: Option<f64>,
}

fn formula(fields: JsValue) -> Result<Formula> {
    let fields: FormulaFields = read(fields)?;
    let mut formula =
        fields.text.map_or_else(|| Formula::from_coordinates(&fields.coordinates), |text| Formula::new(&text));
    formula = fields.denominator.iter().fold(formula, |formula, text| formula.denominator(text));
    formula = fields.ranges.into_iter().fold(formula, |formula, (name, start, end)| formula.range(&name, start, end));
    formula = fields.constants.into_iter().fold(formula, |formula, (name, value)| formula.constant(&name, value));
    formula = fields.tolerance.into_iter().fold(formula, Formula::tolerance);
    for (name, order) in fields.orders {
        formula =
            if let Some(name) = name { formula.order_of(&name, order as usize) } else { formula.order(order as usize) };
    }
    for (name, pieces) in fields.pieces {
        formula = if let Some(name) = name {
            formula.pieces_of(&name, pieces as usize)
        } else {
            formula.pieces(pieces as usize)
        };
    }
    Ok(if fields.degrees { formula.degrees() } else { formula })
}

#[wasm_bindgen]
pub fn describe(fields: JsValue) -> Result<Handle> {
    formula(fields)?.describe().map(Handle)
}

#[wasm_bindgen]
pub fn read_formula(fields: JsValue) -> Result<JsValue> {
    let reading = formula(fields)?.read()?;
    Ok(object(&[("mathml", reading.mathml.into()), ("text", reading.text.into())]))
}

#[wasm_bindgen]
pub fn interpolate(
    points: &[f64],
    dimension: usize,
    kind_name: &str,
    alpha: Option<f64>,
    parameters: Option<Vec<f64>>,
) -> Result<Handle> {
    let points: Vec<&[f64]> = points.chunks(dimension.max(1)).collect();
    crate::interpolate(&points, kind(kind_name)?, alpha, parameters.as_deref()).map(Handle)
}

#[wasm_bindgen]
pub fn basis(kind_name: &str, order: usize, alpha: f64, u: f64) -> Result<Vec<f64>> {
    Space::new(kind(kind_name)?, order, alpha)?.basis(u)
}

#[wasm_bindgen]
pub fn transformation(kind_name: &str, order: usize, alpha: f64) -> Result<JsValue> {
    Ok(array(Space::new(kind(kind_name)?, order, alpha)?.transformation()?.iter().map(|row| doubles(row))))
}

/// The build writes these out as JavaScript, so that they are there before the wasm is.
#[wasm_bindgen]
pub fn examples() -> JsValue {
    let example = |example: &crate::Example| {
        let options = [("pieces", example.from_paper.then_some(1).into()), ("tolerance", example.tolerance.into())];
        object(&[
            ("name", example.name.into()),
            ("title", example.title.into()),
            ("formula", example.text.into()),
            ("options", object(&options)),
        ])
    };
    array(crate::examples().iter().map(example))
}
