//! JSON text (RFC 8259) to values.
//!
//! serde_json's reader, with numbers that are right to the bit, adds over 10 kB to the gzipped wasm, and it
//! cannot leave them to `decimal`. The tests hold this one to it, in values and in the places of errors.

use crate::cut::Cut;
use crate::decimal::{nearest, take, take_digits, take_exponent};
use crate::error::{Error, Result, error, require};

/// Fields, and items that are not numbers. A shape has some hundred, and each takes far more
/// memory than text.
const MAX_PARTS: usize = 1_000_000;
/// Lists and objects within each other. Each takes room on the stack.
const MAX_DEPTH: usize = 127;

pub(super) enum Value {
    Null,
    Bool,
    Number(f64),
    Text(String),
    /// Numbers are kept apart, so that a large net takes no more memory than its coordinates.
    List {
        numbers: Vec<f64>,
        others: Vec<Value>,
    },
    Object(Vec<(String, Value)>),
}

pub(super) fn parse(text: &str) -> Result<Value> {
    let mut parser = Parser { text, rest: text.as_bytes(), parts: 0, is_cut_short: false };
    let value = parser.document().ok_or_else(|| parser.unreadable())?;
    require!(parser.parts <= MAX_PARTS, Format, "it has far more fields than any shape");
    Ok(value)
}

/// A step that fails gives `None`, and stops just after the byte at fault.
struct Parser<'a> {
    text: &'a str,
    rest: &'a [u8],
    parts: usize,
    is_cut_short: bool,
}

impl<'a> Parser<'a> {
    fn place(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn unreadable(&self) -> Error {
        let (mut line, mut column) = (1_usize, 0_usize);
        for byte in self.text.bytes().take(self.place()) {
            (line, column) = if byte == b'\n' { (line + 1, 0) } else { (line, column + 1) };
        }
        let what = if self.is_cut_short { "is cut short" } else { "cannot be read" };
        error!(Format, "its JSON {what} at line {line}, column {column}")
    }

    fn next(&mut self) -> Option<u8> {
        self.is_cut_short = self.rest.is_empty();
        self.rest.split_off_first().copied()
    }

    fn refuse_next<T>(&mut self) -> Option<T> {
        self.next().and(None)
    }

    fn expect(&mut self, word: &[u8]) -> Option<()> {
        word.iter().try_for_each(|&letter| (self.next()? == letter).then_some(()))
    }

    #[inline(always)]
    fn skip_space(&mut self) {
        while let [b' ' | b'\n' | b'\r' | b'\t', rest @ ..] = self.rest {
            self.rest = rest;
        }
    }

    /// Whether the sign comes next, after any space.
    #[inline(always)]
    fn takes(&mut self, sign: u8) -> bool {
        self.skip_space();
        take(&mut self.rest, sign)
    }

    #[inline(always)]
    fn expect_sign(&mut self, sign: u8) -> Option<()> {
        if self.takes(sign) { Some(()) } else { self.refuse_next() }
    }

    #[inline(always)]
    fn is_at_number(&mut self) -> bool {
        self.skip_space();
        matches!(self.rest, [b'-' | b'0'..=b'9', ..])
    }

    /// Counts a part, and says whether there is room for it.
    fn admits_part(&mut self) -> bool {
        self.parts += 1;
        self.parts <= MAX_PARTS
    }

    fn document(&mut self) -> Option<Value> {
        let value = self.value(0)?;
        self.skip_space();
        if self.rest.is_empty() { Some(value) } else { self.refuse_next() }
    }

    fn value(&mut self, depth: usize) -> Option<Value> {
        if self.is_at_number() {
            return self.number().map(Value::Number);
        }
        match self.next()? {
            b'n' => self.expect(b"ull").map(|()| Value::Null),
            b't' => self.expect(b"rue").map(|()| Value::Bool),
            b'f' => self.expect(b"alse").map(|()| Value::Bool),
            b'"' => self.string().map(Value::Text),
            b'[' if depth < MAX_DEPTH => self.list(depth + 1),
            b'{' if depth < MAX_DEPTH => self.object(depth + 1),
            _ => None,
        }
    }

    fn list(&mut self, depth: usize) -> Option<Value> {
        let (mut numbers, mut others) = (Vec::new(), Vec::new());
        let mut is_first = true;
        while !self.takes(b']') {
            if !std::mem::take(&mut is_first) {
                self.expect_sign(b',')?;
            }
            if self.is_at_number() {
                numbers.push(self.number()?);
            } else {
                let other = self.value(depth)?;
                if self.admits_part() {
                    others.push(other);
                }
            }
        }
        Some(Value::List { numbers, others })
    }

    fn object(&mut self, depth: usize) -> Option<Value> {
        let mut fields = Vec::new();
        let mut is_first = true;
        while !self.takes(b'}') {
            if !std::mem::take(&mut is_first) {
                self.expect_sign(b',')?;
            }
            self.expect_sign(b'"')?;
            let name = self.string()?;
            self.expect_sign(b':')?;
            let value = self.value(depth)?;
            if self.admits_part() {
                fields.push((name, value));
            }
        }
        Some(Value::Object(fields))
    }

    fn number(&mut self) -> Option<f64> {
        let sign = if take(&mut self.rest, b'-') { -1.0 } else { 1.0 };
        // A digit after a leading zero is left over, and nothing may start with one there.
        let whole = if take(&mut self.rest, b'0') { &[] } else { self.digits()? };
        let fraction = if take(&mut self.rest, b'.') { self.digits()? } else { &[] };
        let exponent = take_exponent(&mut self.rest).or_else(|| self.refuse_next())?;
        Some(sign * nearest(whole, fraction, exponent)).filter(|number| number.is_finite())
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<&'a [u8]> {
        let digits = take_digits(&mut self.rest);
        if digits.is_empty() { self.refuse_next() } else { Some(digits) }
    }

    /// From after the opening quote.
    fn string(&mut self) -> Option<String> {
        let mut string = String::new();
        loop {
            let plain = self.rest.iter().take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).count();
            string.push_str(self.text.after(self.place()).before(plain));
            self.rest = &self.rest[plain..];
            match self.next()? {
                b'"' => return Some(string),
                b'\\' => string.push(self.escaped()?),
                _ => return None,
            }
        }
    }

    fn escaped(&mut self) -> Option<char> {
        match self.next()? {
            own @ (b'"' | b'\\' | b'/') => Some(own.into()),
            b'b' => Some('\x08'),
            b'f' => Some('\x0c'),
            b'n' => Some('\n'),
            b'r' => Some('\r'),
            b't' => Some('\t'),
            b'u' => match self.code_unit()? {
                leading @ 0xd800..0xdc00 => {
                    self.expect(b"\\u")?;
                    char::decode_utf16([leading, self.code_unit()?]).next()?.ok()
                }
                unit => char::from_u32(unit.into()),
            },
            _ => None,
        }
    }

    fn code_unit(&mut self) -> Option<u16> {
        let digits = [self.next()?, self.next()?, self.next()?, self.next()?];
        digits.iter().try_fold(0, |unit, &digit| Some(16 * unit + char::from(digit).to_digit(16)? as u16))
    }
}

#[cfg(test)]
mod tests {
    use super::{Value, parse};
    use serde_json::Value as Theirs;

    fn agrees(own: &Value, theirs: &Theirs) -> bool {
        match (own, theirs) {
            (Value::Null, Theirs::Null) | (Value::Bool, Theirs::Bool(_)) => true,
            (Value::Number(own), _) => theirs.as_f64().map(f64::to_bits) == Some(own.to_bits()),
            (Value::Text(own), Theirs::String(theirs)) => own == theirs,
            (Value::List { numbers, others }, Theirs::Array(items)) => {
                let (their_numbers, their_others): (Vec<_>, Vec<_>) = items.iter().partition(|item| item.is_number());
                (numbers.len(), others.len()) == (their_numbers.len(), their_others.len())
                    && numbers.iter().zip(their_numbers).all(|(own, theirs)| agrees(&Value::Number(*own), theirs))
                    && others.iter().zip(their_others).all(|(own, theirs)| agrees(own, theirs))
            }
            (Value::Object(fields), Theirs::Object(theirs)) => {
                let last = |name| fields.iter().rfind(|field| &field.0 == name);
                fields.iter().all(|field| theirs.contains_key(&field.0))
                    && theirs.iter().all(|(name, theirs)| last(name).is_some_and(|field| agrees(&field.1, theirs)))
            }
            _ => false,
        }
    }

    /// Says whether the text is JSON.
    fn assert_as_serde_json(text: &str) -> bool {
        match (parse(text), serde_json::from_str::<Theirs>(text)) {
            (Ok(own), Ok(theirs)) => assert!(agrees(&own, &theirs), "{text}"),
            (Err(own), Err(theirs)) => {
                let what = if theirs.is_eof() { "is cut short" } else { "cannot be read" };
                let mut column = theirs.column();
                // serde_json stops within an exponent that overflows 32 bits, and after any other number too large.
                if theirs.to_string().starts_with("number out of range") {
                    let line = text.split('\n').nth(theirs.line() - 1).unwrap();
                    column += line.bytes().skip(column).take_while(u8::is_ascii_digit).count();
                }
                let expected = format!("its JSON {what} at line {}, column {column}", theirs.line());
                assert!(own.to_string().ends_with(&expected), "{text}: {own}, not {expected}");
                return false;
            }
            (_, theirs) => panic!("{text}: {theirs:?}"),
        }
        true
    }

    #[test]
    fn damaged_json_reads_and_fails_as_in_serde_json() {
        const SAMPLE: &str = r#"{"a": [0, -0, 1.5, -2E+3, 6.123e-17, 18446744073709551617, [], {}, 1e308],
            "é\n": {"b": [null, true, false, "\"\\\/\b\f\r\t \u00e9\uD83D\ude00😀"]}, "": -0.25 }"#;
        let letters: Vec<char> = "{}[],:\"\\/ \n\r\t\x0c\0\x1f\x7f0019-+.eEudDcnt\u{feff}é".chars().collect();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut readable = 0;
        for _ in 0..100_000 {
            let mut text: Vec<char> = SAMPLE.chars().collect();
            for _ in 0..rng.usize(..4) {
                let place = rng.usize(..text.len());
                text.splice(place..place + rng.usize(..2), rng.bool().then(|| letters[rng.usize(..letters.len())]));
            }
            if rng.usize(..4) == 0 {
                text.truncate(rng.usize(..text.len()));
            }
            readable += usize::from(assert_as_serde_json(&String::from_iter(text)));
        }
        assert!((20_000..80_000).contains(&readable), "{readable}");
    }

    #[test]
    fn json_nests_as_deep_as_in_serde_json() {
        for (open, close) in [("[", "]"), ("{\"a\":", "}")] {
            for depth in [0, 127, 128, 100_000] {
                assert_eq!(
                    assert_as_serde_json(&format!("{}1{}", open.repeat(depth), close.repeat(depth))),
                    depth < 128
                );
            }
        }
    }
}
