//! Numbers as people read them.

/// At most this many significant digits, with no trailing zeros.
pub fn short(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let is_plain = rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs());
    if is_plain { format!("{}", rounded + 0.0) } else { format!("{rounded:e}") }
}

/// As a simple fraction of π where it is one.
pub fn angle(value: f64) -> String {
    let as_fraction = |below: u8| {
        let above = value / std::f64::consts::PI * f64::from(below);
        let times = if above.round() == 1.0 { String::new() } else { above.round().to_string() };
        (above > 0.5 && (above - above.round()).abs() < 1e-9)
            .then(|| if below == 1 { format!("{times}π") } else { format!("{times}π/{below}") })
    };
    (1..=12).find_map(as_fraction).unwrap_or_else(|| short(value, 3))
}

/// The greatest of 1, 2, 5, 10, 20 and so on that is at most `value`.
pub fn round_step(value: f64) -> f64 {
    let decade = 10f64.powf(value.log10().floor());
    decade * [5.0, 2.0].into_iter().find(|step| step * decade <= value).unwrap_or(1.0)
}

/// "3 × 4"
pub fn by(counts: impl Iterator<Item = usize>) -> String {
    counts.map(|count| count.to_string()).collect::<Vec<_>>().join(" × ")
}
