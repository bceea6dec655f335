//! A document as one line of text, for a link's fragment and for the autosave.
//!
//! It is `v4.` and then the document's JSON, compressed with zlib and in URL-safe base64. Every
//! version that was ever released must keep opening. Versions 1 and 2 have one shape where version 3 has
//! a project. Apart from that, each lacks only fields that have defaults: version 3 has no section and no meeting.

use super::Document;
use crate::jobs::Problem;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

const VERSION: u32 = 4;
/// Of a whole address. Firefox opens none above 1 MiB.
pub const MAX_LINK_BYTES: usize = 1_000_000;
/// More JSON than this is compressed in a hurry, since the page waits for it.
const LONG_JSON_BYTES: usize = 200_000;
const MAX_TEXT_BYTES: usize = 8_000_000;
const MAX_JSON_BYTES: usize = 24_000_000;

const DAMAGED: &str = "it is damaged, perhaps cut short on its way here";
const OVERSIZED: &str = "it is larger than the playground opens";

pub fn encode(document: &Document) -> String {
    let json = serde_json::to_vec(document).unwrap_or_default();
    let level = if json.len() > LONG_JSON_BYTES { 1 } else { 6 };
    format!("v{VERSION}.{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&json, level)))
}

pub fn decode(text: &str) -> Result<Document, Problem> {
    unpack(text.trim()).map_err(Problem::new)
}

fn unpack(text: &str) -> Result<Document, &'static str> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(OVERSIZED);
    }
    let (version, body) = text.strip_prefix('v').and_then(|text| text.split_once('.')).ok_or(DAMAGED)?;
    if version.parse::<u32>().map_err(|_| DAMAGED)? > VERSION {
        return Err("it comes from a newer playground than this one");
    }
    // A link at the end of a sentence often takes the punctuation along.
    let compressed = URL_SAFE_NO_PAD.decode(body.trim_end_matches(['.', ',', ')', '='])).map_err(|_| DAMAGED)?;
    let json = decompress_to_vec_zlib_with_limit(&compressed, MAX_JSON_BYTES)
        .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { OVERSIZED } else { DAMAGED })?;
    serde_json::from_slice(&json).map_err(|_| DAMAGED)
}
