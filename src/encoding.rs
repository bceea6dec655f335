//! The text in a file's bytes.

use std::borrow::Cow;

/// From UTF-8 or UTF-16. The files that are read start with an ASCII character, so a zero byte gives UTF-16 away
/// where no mark does.
pub(crate) fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, ..] => u16::from_be_bytes,
        _ => return std::str::from_utf8(bytes).ok().map(Cow::from),
    };
    let (pairs, []) = bytes.as_chunks::<2>() else { return None };
    let mut text = String::new();
    for letter in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(letter.ok()?);
    }
    Some(text.into())
}
