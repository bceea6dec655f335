//! The stored form of a shape. Every version that was ever released must keep opening.

use super::text::{json_string, put};
use crate::error::{Error, Result, error, require};
use crate::shape::{Axis, Shape};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::borrow::Cow;
use std::fmt::Display;

const FORMAT: &str = "harmonet-shape";
const VERSION: f64 = 1.0;
/// Room for the largest net, indented.
const MAX_BYTES: usize = 500 << 20;

/// Turns JSON text into a value. The npm package brings the browser's own, to keep its wasm small.
pub(crate) trait JsonParser {
    fn parse<T: DeserializeOwned>(text: &str) -> std::result::Result<T, String>;
}

struct SerdeJson;

impl JsonParser for SerdeJson {
    fn parse<T: DeserializeOwned>(text: &str) -> std::result::Result<T, String> {
        serde_json::from_str(text).map_err(|cause| cause.to_string())
    }
}

#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<f64>,
}

#[derive(Deserialize)]
struct Document {
    axes: Vec<StoredAxis>,
    dimension: u32,
    points: Vec<f64>,
    // Present even when null: a file that has lost its weights must not pass for one without.
    #[serde(deserialize_with = "Option::deserialize")]
    weights: Option<Vec<f64>>,
    deviation: f64,
}

#[derive(Deserialize)]
pub(crate) struct StoredAxis {
    name: String,
    kind: String,
    order: u32,
    frequency: f64,
    breaks: Vec<f64>,
}

impl StoredAxis {
    pub fn into_axis(self) -> Result<Axis> {
        Ok(Axis::new(self.kind.parse()?, self.order as usize, self.frequency, self.breaks)?.named(&self.name))
    }
}

impl Shape {
    /// The whole shape as versioned JSON, from which it comes back to the bit.
    pub fn to_json(&self) -> String {
        let mut out = format!("{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n  \"axes\": [");
        for (index, axis) in self.axes().iter().enumerate() {
            let (name, kind) = (json_string(axis.name()), axis.kind().name());
            put!(out, "{}\n    {{\"name\": {name}, \"kind\": \"{kind}\", ", if index > 0 { "," } else { "" });
            put!(
                out,
                "\"order\": {}, \"frequency\": {:?}, \"breaks\": {:?}}}",
                axis.order(),
                axis.frequency(),
                axis.breaks()
            );
        }
        let weights = self.weights().map_or("null".into(), |weights| format!("{weights:?}"));
        put!(out, "\n  ],\n  \"dimension\": {},\n  \"points\": {:?},\n", self.dimension(), self.points());
        put!(out, "  \"weights\": {weights},\n  \"deviation\": {:?}\n}}\n", self.deviation());
        out
    }

    /// Reads what [`Self::to_json`] wrote, in this or any earlier release, as UTF-8 or UTF-16.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Shape> {
        read::<SerdeJson>(json.as_ref())
    }
}

fn damaged(cause: &dyn Display) -> Error {
    error!(Format, "the file is damaged: {cause}")
}

pub(crate) fn read<Parser: JsonParser>(bytes: &[u8]) -> Result<Shape> {
    require!(bytes.len() <= MAX_BYTES, Limit, "the file is larger than the limit of 500 MB");
    let text = decode(bytes).ok_or_else(|| error!(Format, "the file is not text in UTF-8 or UTF-16"))?;
    let text = text.trim_start_matches('\u{feff}');
    let header: Header = Parser::parse(text).map_err(|cause| damaged(&cause))?;
    require!(
        header.format.as_deref() == Some(FORMAT),
        Format,
        "this is not a Harmonet shape: its format is not \"{FORMAT}\""
    );
    let version = header.version.filter(|&version| version >= 1.0).ok_or_else(|| damaged(&"it has no version"))?;
    require!(
        version <= VERSION,
        Format,
        "the file has version {version}, and this release reads up to {VERSION}: update Harmonet"
    );
    let document: Document = Parser::parse(text).map_err(|cause| damaged(&cause))?;
    let axes = document.axes.into_iter().map(StoredAxis::into_axis).collect::<Result<_>>();
    let shape =
        axes.and_then(|axes| Shape::new(axes, document.points, document.weights)).map_err(|cause| damaged(&cause))?;
    require!(
        shape.dimension() == document.dimension as usize,
        Format,
        "the file is damaged: its points do not have {} coordinates",
        document.dimension
    );
    require!(
        (0.0..f64::INFINITY).contains(&document.deviation),
        Format,
        "the file is damaged: its deviation is no distance"
    );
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
    char::decode_utf16(pairs.iter().map(|&pair| unit(pair)))
        .map(|letter| letter.ok())
        .collect::<Option<String>>()
        .map(Cow::from)
}
