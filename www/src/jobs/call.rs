//! One call of the library.

use super::{Problem, Recipe};
use harmonet::{ErrorCode, Formula, Result, Shape};
use serde::{Deserialize, Serialize};

/// More than this cannot be drawn at a useful rate.
const MAX_POINTS: usize = 100_000;

pub(super) fn is_too_dense(shape: &Shape) -> bool {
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
}
