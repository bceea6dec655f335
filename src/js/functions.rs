//! The calls that start from no shape.

use super::builtins::Array;
use super::handle::Handle;
use super::values::{array, doubles, object, set_field, whole_numbers};
use crate::basis::require_exponents_for;
use crate::collect::Collect;
use crate::{Formula, Note, Result, Scalar, Space};
use wasm_bindgen::prelude::*;

/// A formula on its way in. Each method uses the draft up.
#[wasm_bindgen]
pub struct Draft(Formula);

/// A number or a string, as `js/` has checked.
fn scalar(value: &JsValue) -> Scalar {
    value.as_f64().map_or_else(|| value.as_string().unwrap_or_default().as_str().into(), Scalar::from)
}

#[wasm_bindgen]
impl Draft {
    pub fn from_text(text: &str) -> Draft {
        Draft(Formula::new(text))
    }

    pub fn from_coordinates(coordinates: &Array) -> Draft {
        Draft(Formula::from_coordinates(&coordinates.items().filter_map(|text| text.as_string()).collect_vec()))
    }

    pub fn denominator(self, text: &str) -> Draft {
        Draft(self.0.denominator(text))
    }

    pub fn range(self, name: &str, start: &JsValue, end: &JsValue) -> Draft {
        Draft(self.0.range(name, scalar(start), scalar(end)))
    }

    pub fn constant(self, name: &str, value: &JsValue) -> Draft {
        Draft(self.0.constant(name, scalar(value)))
    }

    pub fn degrees(self) -> Draft {
        Draft(self.0.degrees())
    }

    pub fn mixed(self) -> Draft {
        Draft(self.0.mixed())
    }

    pub fn order(self, name: Option<String>, order: usize) -> Draft {
        Draft(if let Some(name) = name { self.0.order_of(&name, order) } else { self.0.order(order) })
    }

    pub fn pieces(self, name: Option<String>, pieces: usize) -> Draft {
        Draft(if let Some(name) = name { self.0.pieces_of(&name, pieces) } else { self.0.pieces(pieces) })
    }

    pub fn tolerance(self, tolerance: f64) -> Draft {
        Draft(self.0.tolerance(tolerance))
    }

    pub fn shape(self) -> Result<Handle> {
        self.0.describe().map(Handle)
    }

    pub fn reading(self) -> Result<JsValue> {
        let reading = self.0.read()?;
        let notes = notes(&reading.notes);
        Ok(object(&[("mathml", reading.mathml.into()), ("text", reading.text.into()), ("notes", notes)]))
    }
}

fn notes(notes: &[Note]) -> JsValue {
    array(&mut notes.iter().map(|note| {
        let fields = object(&[("code", note.code.name().into()), ("message", note.message.as_str().into())]);
        if let Some(span) = &note.utf16_span {
            set_field(&fields, "span", &whole_numbers(&[span.start, span.end]));
        }
        fields
    }))
}

#[wasm_bindgen]
pub fn read_formulas(file: &[u8]) -> Result<JsValue> {
    Ok(array(&mut crate::read_formulas(file)?.iter().map(|own| {
        object(&[
            ("name", own.name.as_str().into()),
            ("formula", own.formula.as_str().into()),
            ("notes", notes(&own.notes)),
        ])
    })))
}

#[wasm_bindgen]
pub fn interpolate(
    points: &[f64],
    dimension: usize,
    kind: &str,
    alpha: Option<f64>,
    parameters: Option<Vec<f64>>,
) -> Result<Handle> {
    let points = points.chunks(dimension.max(1)).collect_vec();
    crate::interpolate(&points, kind.parse()?, alpha, parameters.as_deref()).map(Handle)
}

/// `exponents` is flat.
fn space(kind: &str, order: usize, exponents: &[f64], alpha: f64) -> Result<Space> {
    let (kind, exponents) = (kind.parse()?, exponents.as_chunks().0);
    require_exponents_for(kind, order, exponents)?;
    Space::checked(kind, order, exponents, alpha)
}

#[wasm_bindgen]
pub fn basis(kind: &str, order: usize, exponents: &[f64], alpha: f64, u: f64) -> Result<JsValue> {
    Ok(doubles(&space(kind, order, exponents, alpha)?.basis(u)?))
}

#[wasm_bindgen]
pub fn transformation(kind: &str, order: usize, exponents: &[f64], alpha: f64) -> Result<JsValue> {
    Ok(array(&mut space(kind, order, exponents, alpha)?.transformation()?.iter().map(|row| doubles(row))))
}
