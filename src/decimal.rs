//! Numbers from and to decimal text.

/// The double nearest to digits with an optional full stop and exponent.
pub(crate) fn parse(digits: &str) -> Option<f64> {
    // JavaScript rounds the same way, and its parser spares the wasm 13 kB of tables.
    #[cfg(all(feature = "js", target_arch = "wasm32"))]
    return Some(js_sys::parse_float(digits)).filter(|value| !value.is_nan());
    #[cfg(not(all(feature = "js", target_arch = "wasm32")))]
    digits.parse().ok()
}

/// Six significant digits, for a message.
pub(crate) fn rounded(value: f64) -> String {
    let digits = 5 - (value.abs().ln() / std::f64::consts::LN_10).floor().clamp(-290.0, 290.0) as i32;
    let short = parse(&format!("{}e{}", (value * 10f64.powi(digits)).round(), -digits)).unwrap_or(value);
    format!("{short:?}").trim_end_matches(".0").into()
}
