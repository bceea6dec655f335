//! Where the knots of one axis go.

use super::{Interpolator, Knots, Sampler};
use crate::error::{Result, error, require};
use crate::vector::{equidistribute, lerp, subdivide};

const MAX_SPANS: usize = 100_000;
/// Rounds that move all knots. After them, only the spans that still fail are halved.
const MOVING_ROUNDS: usize = 7;
const MAX_ROUNDS: usize = 400;

#[derive(Clone)]
pub(super) struct Placement<'a> {
    name: &'a str,
    /// The start, the corners and the end. All of them are among the breaks.
    marks: &'a [f64],
    degree: usize,
    breaks: Vec<f64>,
    pub periodic: bool,
}

impl<'a> Placement<'a> {
    pub fn new(name: &'a str, marks: &'a [f64], degree: usize) -> Self {
        let mut breaks = subdivide(marks, 12usize.div_ceil(marks.len() - 1));
        breaks.dedup();
        Self { name, marks, degree, breaks, periodic: false }
    }

    pub fn range(&self) -> [f64; 2] {
        [self.marks[0], self.marks[self.marks.len() - 1]]
    }

    /// Both ends, and parameters that crowd where the knots do but follow no symmetry.
    pub fn probes(&self, inner: usize) -> Vec<f64> {
        let spans = (self.breaks.len() - 1) as f64;
        let probe = |i: usize| {
            let place = (i as f64 + (0.382 + 0.618_034 * i as f64).fract()) / inner as f64 * spans;
            lerp(self.breaks[place as usize], self.breaks[place as usize + 1], place.fract())
        };
        (0..inner).map(probe).chain(self.range()).collect()
    }

    pub fn interpolator(&self) -> Interpolator {
        let is_corner = |at: &f64| self.marks.binary_search_by(|mark| mark.total_cmp(at)).is_ok();
        let repeat = |at: &f64| std::iter::repeat_n(*at, if is_corner(at) { self.degree } else { 1 });
        let inner: Vec<f64> = self.breaks[1..self.breaks.len() - 1].iter().flat_map(repeat).collect();
        Interpolator::new(Knots::clamped(self.degree, self.range(), &inner), self.periodic)
    }

    /// Parameters to measure at, each with its span. They take in each span's middle, where the
    /// error peaks, and are otherwise off any regular grid that a wave could hide in.
    pub fn test_points(&self, per_span: usize, per_axis: usize) -> (Vec<f64>, Vec<usize>) {
        let [start, end] = self.range();
        let (mut parameters, mut spans) = (Vec::new(), Vec::new());
        for (span, ends) in self.breaks.windows(2).enumerate() {
            let count = per_span.max(((ends[1] - ends[0]) / (end - start) * per_axis as f64) as usize);
            let fractions = (0..count).map(|i| (i as f64 + 0.381_966) / count as f64).chain([0.5]);
            parameters.extend(fractions.map(|fraction| lerp(ends[0], ends[1], fraction)));
            // Beside a mark the function may rise like a root, with the error close to the end.
            for (mark, fraction) in [(ends[0], 1.0), (ends[1], -1.0)] {
                if self.marks.binary_search_by(|other| other.total_cmp(&mark)).is_ok() {
                    parameters.extend([0.002, 0.01, 0.03].map(|step| mark + fraction * step * (ends[1] - ends[0])));
                }
            }
            spans.resize(parameters.len(), span);
        }
        (parameters, spans)
    }

    /// Moves and adds knots until the error along this axis is within `goal` on every probe line.
    pub fn adapt(&mut self, sampler: &Sampler, probes: &[Vec<f64>], index: usize, goal: f64) -> Result<()> {
        let mut best: Option<Vec<f64>> = None;
        for round in 0..MAX_ROUNDS {
            let errors = self.span_errors(sampler, probes, index)?;
            let passes = errors.iter().all(|&error| error <= goal);
            if passes && best.as_ref().is_none_or(|best| self.breaks.len() < best.len()) {
                best = Some(self.breaks.clone());
            }
            if round >= MOVING_ROUNDS
                && let Some(best) = best
            {
                self.breaks = best;
                return Ok(());
            }
            self.breaks =
                if round < MOVING_ROUNDS { self.evened_out(&errors, goal) } else { self.halved(&errors, goal)? };
            require!(
                self.breaks.len() <= MAX_SPANS,
                Limit,
                "this tolerance needs more than {MAX_SPANS} pieces along {}",
                self.name
            );
        }
        Err(error!(Limit, "no smooth shape was found within this tolerance along {}", self.name))
    }

    fn span_errors(&self, sampler: &Sampler, probes: &[Vec<f64>], index: usize) -> Result<Vec<f64>> {
        let interpolator = self.interpolator();
        let mut parameters = probes.to_vec();
        parameters[index].clone_from(&interpolator.nodes);
        let net = interpolator.solve(&sampler.sample(&parameters)?, index);
        let spans;
        (parameters[index], spans) = self.test_points(6, if probes.len() == 1 { 2048 } else { 128 });
        let truth = sampler.sample(&parameters)?;
        let values = interpolator.knots.values_at(&parameters[index]).apply(&net, index);
        crate::error::require_no_overflow(&values.values)?;
        let row = truth.stride(index);
        let mut errors = vec![0.0; self.breaks.len() - 1];
        for ((truth, value), &span) in
            truth.values.chunks_exact(row).zip(values.values.chunks_exact(row)).zip(spans.iter().cycle())
        {
            errors[span] = sampler.gap(truth, value).max(errors[span]);
        }
        Ok(errors)
    }

    /// New breaks, from the rule that a span's error goes as its length to the power degree + 1.
    fn evened_out(&self, errors: &[f64], goal: f64) -> Vec<f64> {
        let power = 1.0 / (self.degree + 1) as f64;
        let need = |span: usize| {
            // A span's neighbours count too: the error may pass through zero in this one.
            let around = errors[span.saturating_sub(1)..errors.len().min(span + 2)].iter().copied().fold(0.0, f64::max);
            (errors[span].max(0.3 * around) / (0.6 * goal)).powf(power).clamp(0.4, 6.0)
        };
        let needs: Vec<f64> = (0..errors.len()).map(need).collect();
        equidistribute(&self.breaks, &needs, self.marks)
    }

    /// Halves the spans that fail, but not those that only ring with a worse neighbour.
    fn halved(&self, errors: &[f64], goal: f64) -> Result<Vec<f64>> {
        let mut breaks = vec![self.breaks[0]];
        for (span, ends) in self.breaks.windows(2).enumerate() {
            let around = &errors[span.saturating_sub(1)..errors.len().min(span + 2)];
            if errors[span] > goal && around.iter().all(|&error| errors[span] >= 0.7 * error) {
                let middle = lerp(ends[0], ends[1], 0.5);
                let has_room = ends[1] - ends[0]
                    > (256.0 * f64::EPSILON * middle.abs()).max(1e-60 * (self.range()[1] - self.range()[0]));
                require!(
                    has_room,
                    Domain,
                    "the formula jumps, or rises too steeply for this tolerance, at {} = {}: end the range there",
                    self.name,
                    crate::decimal::rounded(middle)
                );
                breaks.push(middle);
            }
            breaks.push(ends[1]);
        }
        Ok(breaks)
    }
}
