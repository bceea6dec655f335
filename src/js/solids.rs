//! Solids across the boundary. JavaScript keeps each as its skins and a few numbers, its layout, and
//! sends both for every call.

use super::batch::take_batch;
use super::handle::{bounds_object, mesh_object, records};
use super::values::{CadObject, cad_options, numbers, object};
use crate::collect::{Collect, Push};
use crate::construct::{Cap, Point};
use crate::error::error;
use crate::{About, Item, PartOptions, Result, Shape, Side, Solid, export_all};
use wasm_bindgen::prelude::*;

/// The layout has the number of skins and of caps, the clearance, whether each skin faces inward, and the caps.
fn record(solid: &Solid) -> JsValue {
    let mut layout = vec![solid.skins.len() as f64, solid.caps.len() as f64, solid.clearance];
    layout.push_all(solid.skins.iter().map(|skin| f64::from(u8::from(skin.is_inside_out()))));
    for cap in &solid.caps {
        layout.extend_from_slice(&[cap.axis as f64, cap.end as f64]);
        layout.extend_from_slice(&cap.normal.0);
    }
    object(&[
        ("skins", records(&solid.skins)),
        ("layout", numbers(&layout)),
        ("deviation", solid.deviation().into()),
        ("overlaps", solid.overlaps.into()),
    ])
}

/// Takes a solid off the front of some shapes and layouts. `js/` keeps whether it overlaps.
fn restored(shapes: &mut &[Shape], layouts: &mut &[f64]) -> Solid {
    let (count, clearance, (skins, caps)) = (layouts[0] as usize, layouts[2], (*shapes, 5 * layouts[1] as usize));
    let (inward, rest) = layouts[3..].split_at(count);
    let skins = skins.iter().zip(inward).map(|(skin, &inward)| skin.clone().facing(inward == 1.0)).collect_vec();
    let cap = |own: &[f64]| Cap { axis: own[0] as usize, end: own[1] as usize, normal: Point::of(&own[2..]) };
    (*shapes, *layouts) = (&shapes[count..], &rest[caps..]);
    Solid { skins, caps: rest[..caps].chunks_exact(5).map(cap).collect_vec(), clearance, overlaps: false }
}

fn solid_of_batch(mut layout: &[f64]) -> Solid {
    restored(&mut &take_batch()[..], &mut layout)
}

/// The batch has the path or the patch, if the kind takes one, and then the profile. `size` is the radius,
/// the height or the thickness, and `extra` the inner radius, the twist or the angle.
#[wasm_bindgen]
pub fn make_solid(kind: &str, size: f64, extra: Option<f64>, choice: &str, tolerance: Option<f64>) -> Result<JsValue> {
    let (shapes, amount) = (take_batch(), extra.unwrap_or(0.0));
    let (about, side) = match (kind, choice) {
        (_, "") | ("revolve", "y") => (About::Y, None),
        ("revolve", "x") => (About::X, None),
        ("revolve", _) => return Err(error!(Argument, "about must be x or y, not {choice}")),
        (_, "front") => (About::Y, Some(Side::Front)),
        (_, "back") => (About::Y, Some(Side::Back)),
        _ => return Err(error!(Argument, "the side must be front or back, not {choice}")),
    };
    let options = &PartOptions { tolerance, inner_radius: amount, twist: amount, about, angle: extra, side };
    Ok(record(&match kind {
        "tube" => crate::tube(&shapes[0], size, options),
        "sweep" => crate::sweep(&shapes[0], &shapes[1..], options),
        "extrude" => crate::extrude(&shapes, size, options),
        "revolve" => crate::revolve(&shapes, options),
        _ => crate::thicken(&shapes[0], size, options),
    }?))
}

#[wasm_bindgen]
pub fn solid_volume(layout: &[f64]) -> Result<f64> {
    solid_of_batch(layout).volume()
}

#[wasm_bindgen]
pub fn solid_area(layout: &[f64]) -> Result<f64> {
    solid_of_batch(layout).area()
}

#[wasm_bindgen]
pub fn solid_bounds(layout: &[f64]) -> Result<JsValue> {
    Ok(bounds_object(&solid_of_batch(layout).bounds()?))
}

#[wasm_bindgen]
pub fn solid_transform(layout: &[f64], entries: &[f64], row_length: usize) -> Result<JsValue> {
    Ok(record(&solid_of_batch(layout).mapped(&entries.chunks(row_length.max(1)).collect_vec())?))
}

#[wasm_bindgen]
pub fn solid_mesh(layout: &[f64], tolerance: Option<f64>) -> Result<JsValue> {
    Ok(mesh_object(&solid_of_batch(layout).mesh(tolerance)?))
}

/// `layouts` has that of each solid in turn, and a 0 for each item that is a shape.
#[wasm_bindgen]
pub fn file_of_batch(mut layouts: &[f64], format: &str, options: &CadObject) -> Result<Vec<u8>> {
    let (batch, mut solids, mut shapes) = (take_batch(), Vec::new(), Vec::new());
    let mut rest = &batch[..];
    while let [count, later @ ..] = layouts {
        shapes.push_one(rest.first().filter(|_| *count == 0.0));
        if *count == 0.0 {
            (rest, layouts) = (&rest[1..], later);
        } else {
            solids.push_one(restored(&mut rest, &mut layouts));
        }
    }
    let mut solids = solids.iter();
    let items = shapes.iter().filter_map(|shape| shape.map(Item::Shape).or_else(|| solids.next().map(Item::Solid)));
    export_all(items, format.parse()?, &cad_options(options)?)
}
