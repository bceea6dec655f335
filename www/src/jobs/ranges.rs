//! Ranges for variables that need one and have none.

use super::completion::has_word;
use super::{Call, Extent, Interval, Recipe, fault};
use harmonet::{Result, Shape};
use std::f64::consts::PI;

/// Half the width of a graph, from the first choice to the last.
const HALF_WIDTHS: [f64; 5] = [5.0, 3.0, 2.0, 1.5, 1.0];
/// A graph that is taller than this many widths gets a narrower range, if that helps.
const TALLEST: f64 = 2.3;
/// A net of more points took long enough, and is not described again for its looks.
const QUICK_POINTS: usize = 3000;
const CIRCULAR: [&str; 6] = ["sin(", "cos(", "tan(", "cot(", "sec(", "csc("];

/// A call with a range for every variable that needs one, and what came of it.
pub(super) struct Ranged {
    pub call: Call,
    pub ranges: Vec<Interval>,
    pub result: Result<(Call, Shape)>,
}

impl Ranged {
    /// `plain` is the formula with every argument in brackets.
    pub fn new(mut call: Call, recipe: &Recipe, plain: &str) -> Self {
        let mut ranges: Vec<Interval> = Vec::new();
        loop {
            let result = call.describe_somehow();
            match result.as_ref().err().and_then(fault::unranged) {
                Some(name) if ranges.iter().all(|own| own.name != name) => {
                    let given = recipe.ranges.iter().find(|own| own.name == name).cloned();
                    let ends = first_guess(&name, plain, call.degrees);
                    ranges.push(given.unwrap_or(Interval { name, ends, is_guess: true }));
                    // The axes follow the order of the ranges, and x should come before y.
                    let is_first = ranges[ranges.len() - 1].name < ranges[0].name;
                    ranges.rotate_right(usize::from(is_first));
                    call.domain = ranges.iter().map(|own| (own.name.clone(), own.ends)).collect();
                }
                _ => return Self { call, ranges, result }.in_proportion(recipe),
            }
        }
    }

    /// Narrows the guessed ranges of a steep graph, which would otherwise show as a needle.
    fn in_proportion(mut self, recipe: &Recipe) -> Self {
        let is_free =
            |own: &Interval| own.ends[0] == -own.ends[1] && recipe.ranges.iter().all(|given| given.name != own.name);
        let Ok((_, shape)) = &self.result else { return self };
        if !self.ranges.iter().any(is_free) || shape.counts().iter().product::<usize>() > QUICK_POINTS {
            return self;
        }
        let mut best = tallness(shape);
        for half in HALF_WIDTHS {
            let mut ranges = self.ranges.clone();
            for own in ranges.iter_mut().filter(|own| is_free(own) && half < own.ends[1]) {
                own.ends = [-half, half];
            }
            if best <= TALLEST || ranges == self.ranges {
                continue;
            }
            let call =
                Call { domain: ranges.iter().map(|own| (own.name.clone(), own.ends)).collect(), ..self.call.clone() };
            match call.describe_somehow() {
                // A straight line is as steep over any range.
                Ok(found) if tallness(&found.1) < 0.9 * best => {
                    best = tallness(&found.1);
                    self = Self { call, ranges, result: Ok(found) };
                }
                _ => break,
            }
        }
        self
    }
}

/// The last coordinate's reach against that of the others. A surface is seen aslant, and so looks taller.
fn tallness(shape: &Shape) -> f64 {
    let sides = Extent::of(shape).sides();
    if shape.dimension() == 2 { sides.y / sides.x } else { 2.0 * sides.z / sides.x.max(sides.y) }
}

fn first_guess(name: &str, plain: &str, degrees: bool) -> [f64; 2] {
    let half_turn = if degrees { 180.0 } else { PI };
    let is_surface = [["x", "y"], ["u", "v"]].iter().any(|pair| pair.iter().all(|own| is_variable(own, plain)));
    let turns = if is_surface { 1.0 } else { 2.0 };
    match (["x", "y"].contains(&name), is_angle(name, plain)) {
        (true, true) => [-turns * half_turn, turns * half_turn],
        (true, false) => [-HALF_WIDTHS[usize::from(is_surface)], HALF_WIDTHS[usize::from(is_surface)]],
        (false, true) => [0.0, 2.0 * turns * half_turn],
        (false, false) => [-2.0, 2.0],
    }
}

fn is_variable(name: &str, plain: &str) -> bool {
    let defines =
        |line: &str| line.strip_prefix(name).is_some_and(|rest| rest.starts_with(" = ") && !rest.contains("symbols("));
    has_word(plain, name) && !plain.lines().any(defines)
}

/// Whether the name stands within the argument of a sine or its kin.
fn is_angle(name: &str, plain: &str) -> bool {
    plain.match_indices('(').any(|(at, _)| {
        let (before, after) = plain.split_at(at + 1);
        let mut depth = 1;
        let closes = |letter: char| {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            depth == 0
        };
        let is_inverse = |function: &&str| before[..before.len() - function.len()].ends_with(char::is_alphabetic);
        CIRCULAR.iter().find(|function| before.ends_with(**function)).is_some_and(|function| !is_inverse(function))
            && has_word(&after[..after.find(closes).unwrap_or(after.len())], name)
    })
}
