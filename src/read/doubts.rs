//! Assumptions that only show in the numbers: degrees read as radians, a rounded π, a shape covered twice.

use super::note::Notes;
use super::samples::{Sampler, is_multiple, share};
use crate::collect::Collect;
use crate::decimal::{Decimal, rounded};
use crate::error::Result;
use crate::expression::{Builtin, Function, Id, Span, Tree, Variable, Variables};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// 6.3 is this near to 2π, as a share of it, and 3.1 is not so near to π.
const NEAR_TURN: f64 = 3e-3;
/// An angle that is worked out comes near a turn by chance, so it must come nearer.
const NEAR_SWEEP: f64 = 6e-4;
/// With more half turns than this, any number is near one.
const MOST_HALF_TURNS: f64 = 20.0;
/// Points this close, as a share of their size, are the same.
const SAME_POINT: f64 = 1e-9;
const SAMPLES: usize = 8;
const IN_RADIANS: &str = "for degrees, turn on that option or add the line set angles degrees";

/// What the notes on the numbers are worked out from, if they are asked for.
pub(crate) struct Doubts {
    pub(super) variables: Vec<Variable>,
    /// Of each variable's range, or else of its first use.
    pub(super) spans: Vec<Span>,
    /// Calls that programs disagree on where the first argument is negative.
    pub(super) sign_dependent: Vec<(Builtin, Id, Span)>,
}

impl Doubts {
    pub(super) fn note(&self, tree: &Tree, coordinates: &[Id], notes: &Notes) -> Result<()> {
        note_constant_angles(tree, coordinates, notes);
        let turn = TAU / tree.angle_unit;
        let sampler = Sampler::new(tree, coordinates)?;
        for (variable, &span) in self.variables.iter().zip(&self.spans) {
            if let Some(range) = variable.range {
                self.note_range(variable, span, range, &sampler, tree.angle_unit, notes);
            }
        }
        self.note_double_cover(&sampler, turn, notes);
        if !self.sign_dependent.is_empty() {
            self.note_signs(tree, turn, notes)?;
        }
        Ok(())
    }

    /// A value for each variable, by its number.
    fn place(&self, sample: usize, turn: f64) -> [f64; Variables::BITS as usize] {
        let mut at = [0.0; Variables::BITS as usize];
        for (place, variable) in self.variables.iter().enumerate() {
            let [start, end] = variable.range.unwrap_or([0.0, turn]);
            at[variable.number] = start + (end - start) * share(sample, place);
        }
        at
    }

    fn note_range(
        &self,
        variable: &Variable,
        span: Span,
        range: [f64; 2],
        sampler: &Sampler,
        angle_unit: f64,
        notes: &Notes,
    ) {
        let sweeps = sampler.sweeps(variable.number, range, &self.place(0, TAU / angle_unit));
        let (name, length) = (&variable.name, range[1] - range[0]);
        if angle_unit != 1.0 {
            if sweeps.iter().all(|sweep| is_multiple(sweep.angle, FRAC_PI_2)) && !sweeps.is_empty() {
                notes.assumed(
                    span,
                    format_args!("angles are read in degrees, though {name} runs through a multiple of π"),
                );
            }
        } else if let Some(sweep) = sweeps.iter().find(|sweep| is_multiple(sweep.angle, 90.0)) {
            let span = if is_multiple(length, 90.0) { span } else { sweep.span };
            notes.assumed(
                span,
                format_args!("this runs through {} radians, not degrees: {IN_RADIANS}", rounded(sweep.angle)),
            );
        } else if let Some(end) = range
            .into_iter()
            .find(|&end| is_rounded_turn(end, NEAR_TURN))
            .filter(|_| !sweeps.is_empty() && !sweeps.iter().all(|own| is_multiple(own.angle, FRAC_PI_2)))
        {
            notes.assumed(
                span,
                format_args!(
                    "{} is near {}, but is taken as written: write pi for a shape that closes",
                    rounded(end),
                    multiple_of_pi(end)
                ),
            );
        } else if let Some(sweep) = sweeps.iter().find(|sweep| {
            is_rounded_turn(sweep.angle, NEAR_SWEEP)
                // A sweep is a difference of two angles, and has their rounding.
                && !is_multiple(sweep.angle, PI)
                && (sweep.angle / PI).round() % 2.0 == 0.0
                && sweep.angle < 2.1 * TAU
        }) {
            let (angle, exact) = (rounded(sweep.angle), multiple_of_pi(sweep.angle));
            notes.assumed(sweep.span, format_args!("this angle runs through {angle}, which is near {exact} but is taken as written: write pi for a shape that closes"));
        }
    }

    /// Tries the symmetries that fold a full turn onto itself, as on a sphere.
    fn note_double_cover(&self, sampler: &Sampler, turn: f64, notes: &Notes) {
        // More axes make too many pairs.
        if !(2..=3).contains(&self.variables.len()) {
            return;
        }
        let is_full = |variable: &Variable| variable.range.is_none_or(|[start, end]| is_multiple(end - start, turn));
        let half = if turn == TAU { "pi" } else { "180" };
        for (folded, &span) in self.variables.iter().zip(&self.spans).filter(|(own, _)| own.range.is_none()) {
            let name = &folded.name;
            for other in self.variables.iter().filter(|other| other.number != folded.number && is_full(other)) {
                let folds = |shift: f64| self.is_symmetry([folded.number, other.number], shift, sampler, turn);
                let range = match () {
                    _ if folds(0.0) => format!("[0, {half}]"),
                    _ if folds(0.5) => format!("[-{half}/2, {half}/2]"),
                    _ => continue,
                };
                return notes.assumed(
                    span,
                    format_args!("{name} has no range, and a full turn covers the shape twice: add {name} in {range}"),
                );
            }
        }
    }

    /// Whether the points stay where they are if one variable is mirrored and shifted by this share
    /// of a turn, and the other is shifted by half a turn.
    fn is_symmetry(&self, [own, other]: [usize; 2], shift: f64, sampler: &Sampler, turn: f64) -> bool {
        (0..3).all(|sample| {
            let mut at = self.place(sample, turn);
            let point = sampler.roots(&at);
            (at[own], at[other]) = (shift * turn - at[own], at[other] + 0.5 * turn);
            let size = point.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
            point.len() > 2 && point.iter().zip(&sampler.roots(&at)).all(|(a, b)| (a - b).abs() <= SAME_POINT * size)
        })
    }

    fn note_signs(&self, tree: &Tree, turn: f64, notes: &Notes) -> Result<()> {
        let arguments = self.sign_dependent.iter().map(|call| call.1).collect_vec();
        let sampler = Sampler::new(tree, &arguments)?;
        for sample in 0..SAMPLES + 2 {
            let mut at = self.place(sample, turn);
            // The last two are the corners.
            if let Some(end) = sample.checked_sub(SAMPLES) {
                self.variables.iter().for_each(|own| at[own.number] = own.range.unwrap_or([0.0, turn])[end]);
            }
            for (&(builtin, _, span), _) in
                self.sign_dependent.iter().zip(sampler.roots(&at)).filter(|(_, value)| *value < 0.0)
            {
                notes.assumed(span, match builtin.name() {
                    "mod" => "a remainder has the sign of its divisor, as in Python: write rem(a, b) for that of C and JavaScript",
                    _ => "arccot runs from π to 0 without a jump: write atan(1/x) for that of Mathematica and MATLAB",
                });
            }
        }
        Ok(())
    }
}

/// `cos(45)`
fn note_constant_angles(tree: &Tree, coordinates: &[Id], notes: &Notes) {
    let needed = tree.needed(coordinates, |node| tree.used_children(node));
    for (node, _) in tree
        .nodes
        .iter()
        .zip(needed)
        .filter(|(node, needed)| *needed && node.function().is_some_and(Function::takes_angle))
    {
        let angle = tree[node.children[0].id].constant.unwrap_or_default();
        if tree.angle_unit == 1.0 && (is_multiple(angle, 15.0) || angle == 20.0) && angle.abs() <= 360.0 {
            return notes
                .assumed(node.span, format_args!("this is of {} radians, not degrees: {IN_RADIANS}", rounded(angle)));
        }
    }
}

fn is_rounded_turn(angle: f64, nearness: f64) -> bool {
    let step = if angle.abs() < 2.0 { FRAC_PI_2 } else { PI };
    let count = (angle / step).abs();
    let is_near = (count - count.round()).abs() <= nearness * count && (1.0..=MOST_HALF_TURNS).contains(&count.round());
    is_near && (count - count.round()).abs() > 4.0 * f64::EPSILON * count && angle.fract() != 0.0
}

fn multiple_of_pi(angle: f64) -> String {
    let sign = if angle < 0.0 { "−" } else { "" };
    match (angle / FRAC_PI_2).abs().round() {
        1.0 => format!("{sign}π/2"),
        2.0 => format!("{sign}π"),
        quarters => format!("{sign}{}π", Decimal(quarters / 2.0)),
    }
}
