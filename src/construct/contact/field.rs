//! The height of a guest over its host, as one polynomial on a rectangle of the guest's parameters.

use super::polynomial::{NODES, basis, evaluate, interpolation};
use crate::measure::halve;
use crate::vector::{bounds, copy_of, dot, larger, lerp};

/// Where a level place is degenerate, as at a cusp, Newton's method only halves its distance in each step.
const LEVELLING_STEPS: usize = 32;
const LAST_STEP: f64 = 1e-6;

/// Its Bernstein coefficients, in lines that run along it. The lines follow each other across it.
#[derive(Clone)]
pub(super) struct Field {
    pub values: Vec<f64>,
    /// Coefficients in one line.
    along: usize,
    /// The guest's axis that runs across.
    pub axis: usize,
    /// Of the guest's own two parameters.
    pub ranges: [[f64; 2]; 2],
    /// How far it may be from the true height.
    pub error: f64,
}

pub(super) const WHOLE: [[f64; 2]; 2] = [[0.0, 1.0]; 2];

impl Field {
    pub fn exact(values: Vec<f64>, along: usize) -> Self {
        Self { values, along, axis: 0, ranges: WHOLE, error: 0.0 }
    }

    /// From its values at the nodes of these ranges.
    pub fn through(values: Vec<f64>, ranges: [[f64; 2]; 2]) -> Self {
        let mut field = Self { ranges, ..Self::exact(values, NODES) };
        let mut other = field.transposed();
        let fit = |field: &mut Self| {
            field.values.as_chunks_mut().0.iter_mut().fold(0.0, |error, line| larger(interpolation().fit(line), error))
        };
        let error = fit(&mut field) + fit(&mut other);
        field = field.transposed();
        fit(&mut field);
        Self { error, ..field }
    }

    pub fn lines(&self) -> usize {
        self.values.len() / self.along
    }

    pub fn bounds(&self) -> [f64; 2] {
        bounds(&self.values)
    }

    /// The first line or the last.
    pub fn edge(&self, end: usize) -> &[f64] {
        &self.values[end * (self.values.len() - self.along)..][..self.along]
    }

    /// The polynomial across it, at a place along it.
    pub fn across(&self, along: f64) -> Vec<f64> {
        let (basis, mut across) = (basis(self.along, along), vec![0.0; self.lines()]);
        for (value, line) in across.iter_mut().zip(self.values.chunks_exact(self.along)) {
            *value = dot(line, &basis);
        }
        across
    }

    /// The guest's parameters.
    pub fn place(&self, across: f64, along: f64) -> [f64; 2] {
        let [u, v] = if self.axis == 0 { [across, along] } else { [along, across] };
        [lerp(self.ranges[0][0], self.ranges[0][1], u), lerp(self.ranges[1][0], self.ranges[1][1], v)]
    }

    /// Its share of the guest, across it.
    pub fn width(&self) -> f64 {
        self.ranges[self.axis][1] - self.ranges[self.axis][0]
    }

    pub fn transposed(&self) -> Self {
        let (lines, mut values) = (self.lines(), copy_of(&self.values));
        for (i, line) in self.values.chunks_exact(self.along).enumerate() {
            line.iter().enumerate().for_each(|(j, &value)| values[j * lines + i] = value);
        }
        Self { values, along: lines, axis: 1 - self.axis, ..*self }
    }

    /// The derivative across it, or nothing if it is constant that way. By Markov's inequality the error may grow by
    /// twice the square of the degree.
    pub fn derivative(&self) -> Self {
        let (degree, mut values) =
            (self.lines().saturating_sub(1) as f64, copy_of(self.values.get(self.along..).unwrap_or_default()));
        values.iter_mut().zip(&self.values).for_each(|(next, own)| *next = degree * (*next - own));
        Self { values, error: 2.0 * degree * degree * self.error, ..*self }
    }

    /// Divided by the distance from its first or its last edge, along which it must vanish.
    pub fn deflated(&self, end: usize) -> Self {
        let (degree, mut values) =
            (self.lines() - 1, copy_of(&self.values[(1 - end) * self.along..][..self.values.len() - self.along]));
        for (i, line) in values.chunks_exact_mut(self.along).enumerate() {
            let factor = degree as f64 / if end == 0 { i + 1 } else { degree - i } as f64;
            line.iter_mut().for_each(|value| *value *= factor);
        }
        Self { values, ..*self }
    }

    /// The two halves across it, each transposed, so that halving again gives quarters.
    pub fn halves(&self) -> [Self; 2] {
        let (mut first, mut second, [start, end]) = (self.clone(), self.clone(), self.ranges[self.axis]);
        halve(&mut second.values, &mut first.values, self.lines(), self.along);
        (first.ranges[self.axis][1], second.ranges[self.axis][0]) = (lerp(start, end, 0.5), lerp(start, end, 0.5));
        [first.transposed(), second.transposed()]
    }

    /// The place, across and along, at which both slopes vanish, if Newton's method finds one in it or beside it.
    pub fn level_place(&self) -> Option<[f64; 2]> {
        if self.lines().min(self.along) < 2 {
            return None;
        }
        let (slope_across, slope_along) = (self.derivative(), self.transposed().derivative());
        let (twist, mut across, mut along) = (slope_across.transposed(), 0.5, 0.5);
        for _ in 0..LEVELLING_STEPS {
            let ([x, a], [y, d]) =
                (evaluate(&slope_across.across(along), across), evaluate(&slope_along.across(across), along));
            let b = evaluate(&twist.across(across), along)[1];
            let step = [(b * y - d * x) / (a * d - b * b), (b * x - a * y) / (a * d - b * b)];
            (across, along) = (across + step[0], along + step[1]);
            if !((across - 0.5).abs() <= 1.0 && (along - 0.5).abs() <= 1.0) {
                return None;
            }
            if step[0].abs() + step[1].abs() < LAST_STEP {
                break;
            }
        }
        Some([across, along])
    }
}
