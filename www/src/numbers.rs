//! Numbers as people read them.

use std::f64::consts::PI;

/// At most this many significant digits, with no trailing zeros.
pub fn short(value: f64, digits: usize) -> String {
    let rounded = rounded(value, digits);
    let is_plain = rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs());
    if is_plain { format!("{}", rounded + 0.0) } else { format!("{rounded:e}") }
}

/// As a simple fraction of π where it is one.
pub fn angle(value: f64, digits: usize) -> String {
    if value < 0.0 {
        return format!("-{}", angle(-value, digits));
    }
    let as_fraction = |below: u8| {
        let above = value / PI * f64::from(below);
        let times = if above.round() == 1.0 { String::new() } else { above.round().to_string() };
        ((0.5..1000.0).contains(&above) && (above - above.round()).abs() < 1e-9)
            .then(|| if below == 1 { format!("{times}π") } else { format!("{times}π/{below}") })
    };
    (1..=12).find_map(as_fraction).unwrap_or_else(|| short(value, digits))
}

/// The greatest of 1, 2, 5, 10, 20 and so on that is at most `value`.
pub fn round_step(value: f64) -> f64 {
    let decade = 10f64.powf(value.log10().floor());
    rounded(decade * [5.0, 2.0].into_iter().find(|step| step * decade <= value).unwrap_or(1.0), 1)
}

/// "3 × 4"
pub fn by(counts: impl Iterator<Item = usize>) -> String {
    counts.map(|count| count.to_string()).collect::<Vec<_>>().join(" × ")
}

/// A number as it is typed into a field: `1.5`, `1,5`, `−2e3`, `1/3` or `2pi/3`.
pub fn parse(text: &str) -> Option<f64> {
    let plain = |letter: char| match letter {
        ',' => Some('.'),
        '−' => Some('-'),
        '*' | '·' | '°' | ' ' => None,
        _ => Some(letter.to_ascii_lowercase()),
    };
    // Without its sign, a product of two numbers would run together.
    let numbers = |term: &str| term.split(['*', '·', ' ']).filter(|word| word.contains(char::is_numeric)).count();
    if text.split('/').any(|term| numbers(term) > 1) {
        return None;
    }
    let text: String = text.chars().filter_map(plain).collect();
    let term = |text: &str| match text.strip_suffix("pi").or_else(|| text.strip_suffix('π')) {
        Some(times @ ("" | "+" | "-")) => Some(if times == "-" { -PI } else { PI }),
        Some(times) => Some(times.parse::<f64>().ok()? * PI),
        None => text.parse().ok(),
    };
    let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
    Some(term(above)? / term(below)?).filter(|value| value.is_finite())
}

/// The value that [`short`] shows.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
