//! Mutates known formulas. `HARMONET_FUZZ=<seed>:<rounds>` runs longer and names slow inputs.

use crate::support::*;

const SPLINTERS: &str = "( ) [ ] { } | , ; \n = : .. < ≥ in + - * / ^ ** ² ⁻ ½ √ ° _ _{ . \\ \\\\ \\frac \\sqrt \\left. \\right \\begin{pmatrix} \\[ % # // /* (* \
    0 1 2 0.5 1e308 1e-308 1e-9 255 99999999999 t u v s θ 𝜃 x y z r a e E pi f(x) sin cos tan cosh exp log abs atan2 sqrt sign acos np. linspace meshgrid -> for to \u{feff}";

fn mutated(rng: &mut Rng, seeds: &[String]) -> String {
    let splinters: Vec<&str> = SPLINTERS.split(' ').collect();
    let mut text: Vec<char> = seeds[rng.usize(0..seeds.len())].chars().collect();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(0..=text.len());
        let end = (start + rng.usize(0..6) * usize::from(rng.bool())).min(text.len());
        let new: Vec<char> = match rng.usize(0..6) {
            0 => Vec::new(),
            1 => seeds[rng.usize(0..seeds.len())].chars().skip(rng.usize(0..30)).take(rng.usize(1..30)).collect(),
            2 => text[start..end].repeat(rng.usize(2..5)),
            _ => splinters[rng.usize(0..splinters.len())].chars().collect(),
        };
        text.splice(start..end, new);
    }
    text.into_iter().collect()
}

fn try_out(text: &str, with_tolerance: bool) {
    let formula = if with_tolerance { Formula::new(text).tolerance(1e-2) } else { Formula::new(text) };
    match formula.describe() {
        Ok(shape) => {
            let start: Vec<f64> = shape.axes().iter().map(|axis| axis.range()[0]).collect();
            assert!(shape.point_at(&start).unwrap().iter().all(|x| x.is_finite()) && shape.deviation().is_finite());
            assert!(formula.read().is_ok());
        }
        Err(error) => assert!(error.span().is_none_or(|span| text.get(span).is_some())),
    }
}

/// Names the input when a panic unwinds past it.
struct Witness<'a>(&'a str);

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the input was {:?}", self.0);
        }
    }
}

#[check]
fn no_text_makes_the_parser_panic() {
    let own =
        crate::notation::NOTATIONS.iter().map(|case| case.0).chain(crate::refusals::REFUSED.iter().map(|case| case.0));
    let seeds: Vec<String> = own
        .chain(examples().iter().map(|example| example.text))
        .map(String::from)
        .chain(crate::reference::reference_texts())
        .collect();
    let asked = std::env::var("HARMONET_FUZZ").ok();
    let (seed, rounds) = asked
        .as_ref()
        .and_then(|asked| asked.split_once(':'))
        .map_or((1, 3000), |(seed, rounds)| (seed.parse().unwrap(), rounds.parse().unwrap()));
    let mut rng = Rng::with_seed(seed);
    for round in 0..rounds {
        let text = mutated(&mut rng, &seeds);
        let (_witness, start) = (Witness(&text), asked.is_some().then(std::time::Instant::now));
        try_out(&text, round % 16 == 0);
        if let Some(taken) = start.map(|start| start.elapsed()).filter(|taken| taken.as_secs() >= 1) {
            eprintln!("{taken:?} in round {round} for {text:?}");
        }
    }
}
