//! The stored form of a shape. Every version that was ever released must keep opening.

use crate::basis::Kind;
use crate::error::{Result, error, require};
use crate::shape::{Axis, Shape};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

const FORMAT: &str = "harmonet-shape";
const VERSION: u64 = 1;
/// Room for the largest net, indented.
const MAX_BYTES: usize = 512 << 20;

#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

#[derive(Serialize, Deserialize)]
struct Document<'a> {
    format: Cow<'a, str>,
    version: u64,
    axes: Vec<StoredAxis>,
    dimension: usize,
    points: Cow<'a, [f64]>,
    // Present even when null: a file that has lost its weights must not pass for one without.
    #[serde(deserialize_with = "Option::deserialize")]
    weights: Option<Cow<'a, [f64]>>,
    deviation: f64,
}

#[derive(Serialize, Deserialize)]
struct StoredAxis {
    name: String,
    kind: Kind,
    order: usize,
    frequency: f64,
    breaks: Vec<f64>,
}

impl Shape {
    /// The whole shape as versioned JSON, from which it comes back to the bit.
    pub fn to_json(&self) -> String {
        let axis = |axis: &Axis| StoredAxis {
            name: axis.name().into(),
            kind: axis.kind(),
            order: axis.order(),
            frequency: axis.frequency(),
            breaks: axis.breaks().to_vec(),
        };
        let document = Document {
            format: FORMAT.into(),
            version: VERSION,
            axes: self.axes().iter().map(axis).collect(),
            dimension: self.dimension(),
            points: self.points().into(),
            weights: self.weights().map(Cow::from),
            deviation: self.deviation(),
        };
        // Only a map with keys that are not strings can fail to serialize.
        serde_json::to_string(&document).unwrap_or_default()
    }

    /// Reads what [`Self::to_json`] wrote, in this or any earlier release, as UTF-8 or UTF-16.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Shape> {
        read(json.as_ref())
    }
}

fn read(bytes: &[u8]) -> Result<Shape> {
    require!(bytes.len() <= MAX_BYTES, Limit, "the file is larger than the limit of 512 MB");
    let text = decode(bytes).ok_or_else(|| error!(Format, "the file is not text in UTF-8 or UTF-16"))?;
    let text = text.trim_start_matches('\u{feff}');
    let damaged = |cause: &dyn std::fmt::Display| error!(Format, "the file is damaged: {cause}");
    let header: Header = serde_json::from_str(text).map_err(|cause| damaged(&cause))?;
    require!(
        header.format.as_deref() == Some(FORMAT),
        Format,
        "this is not a Harmonet shape: its format is not \"{FORMAT}\""
    );
    let version = header.version.filter(|&version| version >= 1).ok_or_else(|| damaged(&"it has no version"))?;
    require!(
        version <= VERSION,
        Format,
        "the file has version {version}, and this release reads up to {VERSION}: update Harmonet"
    );
    let document: Document = serde_json::from_str(text).map_err(|cause| damaged(&cause))?;
    let axes = document
        .axes
        .into_iter()
        .map(|axis| Ok(Axis::new(axis.kind, axis.order, axis.frequency, axis.breaks)?.named(&axis.name)));
    let shape = axes
        .collect::<Result<_>>()
        .and_then(|axes| Shape::new(axes, document.points.into_owned(), document.weights.map(Cow::into_owned)));
    let shape = shape.map_err(|cause| damaged(&cause))?;
    require!(
        shape.dimension() == document.dimension,
        Format,
        "the file is damaged: its points do not have {} coordinates",
        document.dimension
    );
    require!(document.deviation >= 0.0, Format, "the file is damaged: its deviation is negative");
    Ok(shape.with_deviation(document.deviation))
}

/// JSON starts with an ASCII character, so a zero byte gives UTF-16 away where no mark does.
fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, ..] => u16::from_be_bytes,
        _ => return std::str::from_utf8(bytes).ok().map(Cow::from),
    };
    let (pairs, []) = bytes.as_chunks::<2>() else { return None };
    String::from_utf16(&pairs.iter().map(|&pair| unit(pair)).collect::<Vec<_>>()).ok().map(Cow::from)
}
