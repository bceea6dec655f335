//! One call of the library, and the search for a tolerance where it needs one.

use super::{Extent, Problem, Recipe, fault};
use crate::numbers::round_step;
use harmonet::{ErrorCode, Formula, Result, Shape};
use serde::{Deserialize, Serialize};

/// More than this cannot be drawn at a useful rate.
const MAX_POINTS: usize = 100_000;
/// The share of its size within which a curve, a patch and a volume are fitted: unseen on a screen, and quick.
const FINENESS: [f64; 3] = [1e-4, 1e-3, 4e-3];
/// First tries, which only have to show the size.
const ROUGH: [f64; 4] = [0.1, 1e2, 1e6, 1e15];
/// A fit that is off by more than this share of its size is no picture of the formula.
const CRUDE: f64 = 0.02;

fn is_too_dense(shape: &Shape) -> bool {
    shape.counts().iter().product::<usize>() > MAX_POINTS
}

pub fn require_drawable(shape: &Shape) -> std::result::Result<(), Problem> {
    if shape.axes().len() > 3 {
        return Err(Problem::new("the playground draws up to three variables; the library takes more"));
    }
    if is_too_dense(shape) {
        return Err(Problem::new("the playground draws up to 100,000 control points; the library takes more"));
    }
    Ok(())
}

/// A formula with nothing left to choose.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Call {
    pub text: String,
    pub degrees: bool,
    pub mixed: bool,
    pub tolerance: Option<f64>,
    pub domain: Vec<(String, [f64; 2])>,
    pub pieces: Vec<(String, usize)>,
    pub one_piece: bool,
}

impl Call {
    pub(super) fn new(recipe: &Recipe, text: String) -> Self {
        let &Recipe { degrees, mixed, tolerance, one_piece, .. } = recipe;
        Self { text, degrees, mixed, tolerance, one_piece, ..Self::default() }
    }

    pub(super) fn formula(&self) -> Formula {
        let mut formula = Formula::new(&self.text);
        formula = if self.mixed { formula.mixed() } else { formula };
        formula = if self.degrees { formula.degrees() } else { formula };
        formula = if self.one_piece { formula.pieces(1) } else { formula };
        for (name, [start, end]) in &self.domain {
            formula = formula.range(name, *start, *end);
        }
        for (name, pieces) in &self.pieces {
            formula = formula.pieces_of(name, *pieces);
        }
        self.tolerance.into_iter().fold(formula, Formula::tolerance)
    }

    pub(super) fn over(&self, name: &str, ends: [f64; 2]) -> Self {
        let mut call = self.clone();
        match call.domain.iter_mut().find(|own| own.0 == name) {
            Some(own) => own.1 = ends,
            None => call.domain.push((name.into(), ends)),
        }
        call
    }

    pub(super) fn within(&self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self.clone() }
    }

    /// One piece gives way where the range is too long for it, and a mixed net that is too large gives way to a fit.
    pub(super) fn describe(mut self) -> Result<(Self, Shape)> {
        match self.formula().describe() {
            Err(error) if self.one_piece && error.code() == ErrorCode::Domain => self.one_piece = false,
            Ok(shape) if self.mixed && self.tolerance.is_some() && is_too_dense(&shape) => self.mixed = false,
            result => return Ok((self, result?)),
        }
        self.describe()
    }

    /// Exact if that can be, and else within the given tolerance, or one that suits the size.
    pub(super) fn describe_somehow(&self) -> Result<(Self, Shape)> {
        let exact = self.clone().describe();
        if self.tolerance.is_some() || !exact.as_ref().map_or_else(fault::is_inexact, |own| is_too_dense(&own.1)) {
            return exact;
        }
        let mut best = exact;
        for tolerance in ROUGH {
            best = self.within(tolerance).describe();
            if !best.as_ref().map_or_else(fault::is_inexact, |own| is_too_dense(&own.1)) {
                break;
            }
        }
        // A rough fit may misjudge a small shape, so the size is taken twice.
        for _ in 0..2 {
            let Ok((call, shape)) = &best else { break };
            let size = Extent::of(shape).size();
            let fitting = round_step(size * FINENESS[shape.axes().len().min(3) - 1]);
            let used = call.tolerance.unwrap_or(0.0);
            if !fitting.is_normal() || (used / 3.0..=used).contains(&fitting) {
                break;
            }
            match self.finest_of([fitting, 10.0 * fitting]) {
                Ok(finer) if !is_too_dense(&finer.1) => {
                    let is_final = finer.0.tolerance != Some(fitting);
                    best = Ok(finer);
                    if is_final {
                        break;
                    }
                }
                Err(error) if shape.deviation() > CRUDE * size => return Err(error),
                // The rough fit bridged a jump, which a curve should show.
                Err(error) if shape.axes().len() == 1 && fault::gap(&error).is_some() => return Err(error),
                _ => break,
            }
        }
        best
    }

    fn finest_of(&self, [fine, coarse]: [f64; 2]) -> Result<(Self, Shape)> {
        match self.within(fine).describe() {
            Ok(found) if !is_too_dense(&found.1) => Ok(found),
            _ => self.within(coarse).describe(),
        }
    }
}
