//! Numbers as decimal text.

mod nearest;

pub(crate) use nearest::nearest;

use crate::cut::Cut;
use std::cmp::Ordering;
use std::fmt::{self, Debug, Display, Formatter};

/// No text has the digits to make up for an exponent of this size.
const ENDLESS_EXPONENT: i64 = 1 << 56;

/// Prints as the float in it does, with `{}` and with `{:?}`. Widths and precisions are not heeded.
///
/// The digits come from the printer that serde_json needs anyway. One float that is formatted
/// directly adds the standard library's printers, 9 kB, to the gzipped wasm.
#[derive(Clone, Copy)]
pub(crate) struct Decimal<F>(pub F);

impl<F: zmij::Float + Into<f64>> Display for Decimal<F> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        respell(out, self.0.into(), zmij::Buffer::new().format(self.0), false)
    }
}

impl<F: zmij::Float + Into<f64>> Debug for Decimal<F> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        respell(out, self.0.into(), zmij::Buffer::new().format(self.0), true)
    }
}

/// As `{:?}` prints a slice.
pub(crate) fn listed(values: &[f64]) -> impl Display {
    struct List<'a>(&'a [f64]);
    impl Display for List<'_> {
        fn fmt(&self, out: &mut Formatter) -> fmt::Result {
            out.write_str("[")?;
            for (place, &value) in self.0.iter().enumerate() {
                write!(out, "{}{:?}", if place > 0 { ", " } else { "" }, Decimal(value))?;
            }
            out.write_str("]")
        }
    }
    List(values)
}

#[inline(never)]
fn respell(out: &mut Formatter, value: f64, printed: &str, is_debug: bool) -> fmt::Result {
    if !value.is_finite() || (is_debug && is_as_debug(value, printed)) {
        return out.write_str(printed);
    }
    if value.is_sign_negative() {
        out.write_str("-")?;
    }
    let Digits { whole, exponent } = Digits::read(value, printed);
    let digits = format!("{whole}");
    let before_point = digits.len() as i32 + exponent;
    if is_debug && !(-3..=16).contains(&before_point) {
        let (first, rest) = (digits.before(1), digits.after(1));
        write!(out, "{first}{}{rest}e{}", if rest.is_empty() { "" } else { "." }, before_point - 1)
    } else if exponent >= 0 {
        write!(out, "{digits:0<0$}{1}", before_point as usize, if is_debug { ".0" } else { "" })
    } else if before_point > 0 {
        write!(out, "{}.{}", digits.before(before_point as usize), digits.after(before_point as usize))
    } else {
        write!(out, "0.{digits:0>0$}", -exponent as usize)
    }
}

/// Whether zmij has printed what `{:?}` would, as it has for most numbers of a file.
fn is_as_debug(value: f64, printed: &str) -> bool {
    let places = printed.bytes().rev().take_while(u8::is_ascii_digit).count();
    let is_plain =
        printed.before(printed.len() - places).ends_with('.') && (value == 0.0 || (1e-4..1e16).contains(&value.abs()));
    // A number is halfway between two of this many decimal places only if it is in binary places too.
    is_plain && (value.abs() * (1u64 << places) as f64).fract() != 0.5
}

/// The number `whole` × 10^`exponent`.
#[derive(Clone, Copy)]
pub(crate) struct Digits {
    pub whole: u64,
    pub exponent: i32,
}

impl Digits {
    /// The fewest that read back as the size of a finite number.
    pub fn of(value: f64) -> Self {
        Self::read(value, zmij::Buffer::new().format(value))
    }

    fn read(value: f64, printed: &str) -> Self {
        let (mantissa, exponent) = printed.split_once('e').unwrap_or((printed, "0"));
        let mut own = Self { whole: 0, exponent: exponent.parse().unwrap_or(0) };
        let mut is_fraction = false;
        for letter in mantissa.bytes() {
            is_fraction |= letter == b'.';
            if letter.is_ascii_digit() {
                own.whole = 10 * own.whole + u64::from(letter - b'0');
                own.exponent -= i32::from(is_fraction);
            }
        }
        if own.whole == 0 {
            return Self { whole: 0, exponent: 0 };
        }
        while own.whole.is_multiple_of(10) {
            own = own.without_last();
        }
        // Of two that are equally near, zmij takes the even one and the standard library the greater.
        let halfway = Self { whole: 10 * own.whole + 5, exponent: own.exponent - 1 };
        own.whole += u64::from(halfway.compare(value) == Some(Ordering::Equal));
        own
    }

    fn without_last(self) -> Self {
        Self { whole: self.whole / 10, exponent: self.exponent + 1 }
    }

    /// Exactly, with the size of a number that is near. `None` where 128 bits are too few, which they
    /// are not if the two are equal.
    fn compare(self, value: f64) -> Option<Ordering> {
        let bits = value.abs().to_bits();
        let (mantissa, twos) = (bits & ((1 << 52) - 1) | 1 << 52, (bits >> 52) as i32 - 1075);
        let (mut own, mut other) = (u128::from(self.whole), u128::from(mantissa));
        for _ in 0..self.exponent.abs() {
            let side = if self.exponent > 0 { &mut own } else { &mut other };
            *side = Some(5 * *side).filter(|side| *side < 1 << 125)?;
        }
        let shift = self.exponent - twos;
        Some((own << shift.max(0)).cmp(&(other << (-shift).max(0))))
    }
}

/// Six significant digits, for a message.
pub(crate) fn rounded(value: f64) -> String {
    shortest(if value.is_finite() { six_digits(value).copysign(value) } else { value })
}

/// As `{:?}` prints it, but a whole number without its `.0`.
pub(crate) fn shortest(value: f64) -> String {
    let mut text = format!("{:?}", Decimal(value));
    if text.ends_with(".0") {
        text.truncate(text.len() - 2);
    }
    text
}

fn six_digits(value: f64) -> f64 {
    let all = Digits::of(value);
    let (mut kept, mut next) = (all, 0);
    while kept.whole >= 1_000_000 {
        (kept, next) = (kept.without_last(), kept.whole % 10);
    }
    // Digits that end halfway may stand for a double on either side. A true tie goes to the even digit.
    let is_halfway = next == 5 && kept.exponent == all.exponent + 1;
    let goes_up = match if is_halfway { all.compare(value) } else { None } {
        Some(Ordering::Equal) => kept.whole % 2 == 1,
        Some(side) => side.is_lt(),
        None => next >= 5,
    };
    parse(&format!("{}e{}", kept.whole + u64::from(goes_up), kept.exponent)).unwrap_or(value)
}

/// The double nearest to a number in digits, such as `-07`, `.5` or `2.E+3`.
///
/// `str::parse` gives the same, but its table of powers adds 13 kB to the gzipped wasm.
pub(crate) fn parse(text: &str) -> Option<f64> {
    let mut rest = text.as_bytes();
    let sign = if take_sign(&mut rest) { -1.0 } else { 1.0 };
    let whole = take_digits(&mut rest);
    take(&mut rest, b'.');
    let fraction = take_digits(&mut rest);
    let exponent = take_exponent(&mut rest)?;
    let is_number = rest.is_empty() && !(whole.is_empty() && fraction.is_empty());
    is_number.then(|| sign * nearest(whole, fraction, exponent))
}

/// 0 if there is none, and `None` if it has no digits.
pub(crate) fn take_exponent(text: &mut &[u8]) -> Option<i64> {
    if !take(text, b'e') && !take(text, b'E') {
        return Some(0);
    }
    let sign = if take_sign(text) { -1 } else { 1 };
    let digits = take_digits(text);
    let size = digits.iter().fold(0, |size, digit| (10 * size + i64::from(digit - b'0')).min(ENDLESS_EXPONENT));
    (!digits.is_empty()).then_some(sign * size)
}

/// Whether the text started with the letter.
#[inline(always)]
pub(crate) fn take(text: &mut &[u8], letter: u8) -> bool {
    match text {
        [first, rest @ ..] if *first == letter => {
            *text = rest;
            true
        }
        _ => false,
    }
}

/// Whether it was a minus.
fn take_sign(text: &mut &[u8]) -> bool {
    !take(text, b'+') && take(text, b'-')
}

#[inline(always)]
pub(crate) fn take_digits<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let all = *text;
    let mut rest = all;
    while let [b'0'..=b'9', later @ ..] = rest {
        rest = later;
    }
    *text = rest;
    &all[..all.len() - rest.len()]
}

#[cfg(test)]
mod tests {
    use super::{Decimal, listed, rounded};

    #[test]
    fn floats_print_as_in_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut values = vec![0.0, -0.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, 5e-324];
        values.extend((-1074..1024).map(|power| 2f64.powf(power.into())));
        values.extend((-323..309).flat_map(|power| super::parse(&format!("1e{power}"))));
        for _ in 0..20_000 {
            // Few bits make ties, between the shortest digits and in the seventh digit.
            let few_bits = (rng.i64(..) >> rng.u32(10..60)) as f64 * 2f64.powi(rng.i32(-40..20));
            let seven_digits = f64::from(rng.i32(100_000..1_000_000) * 10 + 5) * 10f64.powi(rng.i32(-25..25));
            values.extend([f64::from_bits(rng.u64(..)), f64::from_bits(rng.u64(..) >> rng.u32(12..64))]);
            values.extend([few_bits, seven_digits]);
        }
        for value in values.into_iter().flat_map(|value| [value.next_down(), value]) {
            let single = value as f32;
            assert_eq!(format!("{0} {0:?}", Decimal(value)), format!("{value} {value:?}"));
            assert_eq!(format!("{0} {0:?}", Decimal(single)), format!("{single} {single:?}"));
            let short: f64 = format!("{value:.5e}").parse().unwrap();
            assert!(value.is_subnormal() || rounded(value) == format!("{short:?}").trim_end_matches(".0"), "{value:e}");
        }
        assert_eq!(listed(&[1.0, -2e-7]).to_string(), "[1.0, -2e-7]");
    }

    fn assert_as_std(text: &str) {
        assert_eq!(super::parse(text).map(f64::to_bits), text.parse().ok().map(f64::to_bits), "{text}");
    }

    #[test]
    fn every_spelling_reads_as_in_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let text: String = (0..rng.usize(..9)).map(|_| char::from(b"00159.eE+- "[rng.usize(..11)])).collect();
            assert_as_std(&text);
        }
        for text in ["1e99999999999", "0e99999999999", "1e-99999999999", "1.797693134862315807e308", "2.47e-324", "1é"]
        {
            assert_as_std(text);
        }
    }

    #[test]
    fn rounding_is_that_of_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let value = f64::from_bits(rng.u64(..f64::INFINITY.to_bits()));
            assert_as_std(&format!("{value:.*e}", rng.usize(..40)));
            assert_as_std(&format!("{value}"));
            assert_as_std(&format!("{}e{}", rng.u64(..) >> rng.u32(..64), rng.i32(-355..335)));
            // Halfway between two doubles, and just above.
            let (odd, places) = (u128::from(rng.u64(1 << 53..1 << 54) | 1), rng.u32(..30));
            let digits = odd * 5u128.pow(places);
            assert_as_std(&format!("{digits}e-{places}"));
            assert_as_std(&format!("{digits}.{}1e-{places}", "0".repeat(rng.usize(..900))));
        }
    }

    #[test]
    fn digits_of_any_length_and_size_read_as_in_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..100_000 {
            let (count, reach) = ([20, 20, 60, 900][rng.usize(..4)], [30, 360][rng.usize(..2)]);
            let alphabet = [&b"0123456789"[..], b"00000001", b"9"][rng.usize(..3)];
            let mut text: String =
                (0..rng.usize(1..=count)).map(|_| char::from(alphabet[rng.usize(..alphabet.len())])).collect();
            text.insert(rng.usize(..=text.len()), '.');
            assert_as_std(&format!("{text}e{}", rng.i32(-reach..reach)));
        }
        let zeros = "0".repeat(100_000);
        assert_eq!(super::parse(&format!("0.{zeros}25e100001")), Some(2.5));
        assert_eq!(super::parse(&format!("25{zeros}e-100001")), Some(2.5));
    }

    #[test]
    fn ties_of_every_size_go_to_the_even_double() {
        /// Any double, and half of it, is written out exactly with this many.
        const PLACES: usize = 1075;
        let mut rng = fastrand::Rng::with_seed(5);
        let edges = [0, 1, 2, (1 << 52) - 1, 1 << 52, (1 << 53) - 1, f64::MAX.to_bits() - 1];
        for bits in edges.into_iter().chain((0..2046).map(|power| power << 52 | rng.u64(..1 << 52))) {
            let [low, high] =
                [bits, bits + 1].map(|bits| format!("{:01400.PLACES$}", f64::from_bits(bits)).replace('.', ""));
            // Five times the sum, with one more place.
            let (mut tie, mut carry) = (String::new(), 0);
            for (low, high) in low.bytes().zip(high.bytes()).rev() {
                carry += 5 * (low - b'0' + high - b'0');
                tie.insert(0, char::from(b'0' + carry % 10));
                carry /= 10;
            }
            let read = |rest: &str| super::parse(&format!("{tie}{rest}e-{}", PLACES + 1)).map(f64::to_bits);
            assert_eq!((read(""), read(".0001")), (Some(bits + bits % 2), Some(bits + 1)), "{tie}");
        }
    }
}
