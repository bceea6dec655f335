//! Where the knots of one axis go.

use super::interpolator::Interpolator;
use super::knots::Knots;
use super::source::{Course, Sampler, Source};
use crate::collect::{Collect, Push};
use crate::error::{Result, error, require};
use crate::order::{Order, count_up_to, is_among, sort_distinct};
use crate::vector::{GOLDEN, clamped, copy_of, ends_of, equidistribute, larger, lerp, steps_beside, subdivide};

const MAX_SPANS: usize = 100_000;
/// Spans to start from: enough for a periodic spline, and to see a shape's outline.
const FIRST_SPANS: usize = 12;
/// Of a charted source: about as many of its places as a span of degree 5 can take in.
const PLACES_PER_SPAN: f64 = 3.0;
/// Knots that pass for a charted source are moved again only to come below this share of their number.
const WORTH_A_ROUND: f64 = 0.85;
/// A break within this share of the range from its middle is meant to be on it.
const ON_THE_MIDDLE: f64 = 1e-9;
/// Rounds that move all knots. After them, only the spans that still fail are halved.
const MOVING_ROUNDS: usize = 7;
/// A charted source starts nearer to its knots. Three more rounds would save it a tenth of its spans.
const CHARTED_MOVING_ROUNDS: usize = 3;
/// Enough to halve down to [`SHORTEST_SPAN`], twice over.
const MAX_ROUNDS: usize = 400;
/// As a share of the range. Only beside zero do doubles allow so short a span.
const SHORTEST_SPAN: f64 = 1e-60;
/// As a share of the parameter: room for a span's samples.
const SHORTEST_SPAN_IN_BITS: f64 = 256.0 * f64::EPSILON;
/// Samples in each span while knots are placed, and at least along a lone axis and along one of several.
const PER_SPAN: usize = 6;
const PER_AXIS: [usize; 2] = [2048, 128];
/// Beside a mark the source may rise like a root, with the error at these shares of the span.
const BESIDE_A_MARK: [f64; 3] = [0.002, 0.01, 0.03];
/// In one round a span becomes at least and at most this many, since its error is only a hint.
const MOVING_GROWTH: [f64; 2] = [0.4, 6.0];
/// The same where knots are only added, so that too many would stay.
const ADDING_GROWTH: [f64; 2] = [1.0, 3.0];
/// The share of the goal that moved knots aim at, since the errors come out uneven.
const MOVING_AIM: f64 = 0.6;
/// The same where knots are only added, by errors that many lines have evened out.
const ADDING_AIM: f64 = 0.9;
/// An error of this many times the goal is near enough to be measured.
const NEARLY: f64 = 1.1;
/// A span's error is taken for at least this share of its neighbours': it may pass through zero here.
const FROM_NEIGHBOURS: f64 = 0.3;
/// A span with less than this share of a neighbour's error only rings with that one.
const RINGS: f64 = 0.7;

pub(super) struct Placement<'a> {
    /// Its marks are all among the breaks.
    course: &'a Course,
    degree: usize,
    breaks: Vec<f64>,
    pub periodic: bool,
    is_mirrored: bool,
    /// In order: where a measurement found an error that the usual samples may miss.
    watched: Vec<f64>,
    /// The calls of [`Self::refine`] that added knots.
    refinements: usize,
    /// The worst error and the spans before the last of those.
    before_last: (f64, usize),
}

impl<'a> Placement<'a> {
    pub fn new(source: &dyn Source, index: usize, course: &'a Course, degree: usize) -> Self {
        let mut breaks = if source.is_charted() {
            equidistribute(&course.places, &vec![1.0 / PLACES_PER_SPAN; course.places.len()], &course.marks)
        } else {
            subdivide(&course.marks, FIRST_SPANS.div_ceil(course.marks.len() - 1))
        };
        breaks.dedup();
        let is_mirrored = source.is_mirrored(index);
        Self {
            course,
            degree,
            breaks: if is_mirrored { mirrored(&breaks) } else { breaks },
            periodic: false,
            is_mirrored,
            watched: Vec::new(),
            refinements: 0,
            before_last: (0.0, 0),
        }
    }

    pub fn range(&self) -> [f64; 2] {
        ends_of(&self.breaks)
    }

    pub fn spans(&self) -> usize {
        self.breaks.len() - 1
    }

    pub fn has_corners(&self) -> bool {
        self.course.marks.len() > 2
    }

    fn is_mark(&self, at: f64) -> bool {
        is_among(&self.course.marks, at)
    }

    /// The span that holds a parameter.
    fn span_of(&self, at: f64) -> usize {
        count_up_to(&self.breaks[1..self.spans()], at)
    }

    /// Both ends, and parameters that crowd where the knots do but follow no symmetry.
    pub fn probes(&self, inner: usize) -> Vec<f64> {
        let probe = |i: usize| {
            let place = (i as f64 + (GOLDEN + (1.0 - GOLDEN) * i as f64).fract()) / inner as f64 * self.spans() as f64;
            lerp(self.breaks[place as usize], self.breaks[place as usize + 1], place.fract())
        };
        let mut probes = (0..inner).map(probe).collect_vec();
        probes.extend_from_slice(&self.range());
        probes
    }

    /// This many probes, and the watched parameters.
    pub fn lines(&self, inner: usize) -> Vec<f64> {
        let mut lines = self.probes(inner);
        lines.extend_from_slice(&self.watched);
        // An error may also come from a narrow feature that one of the nodes has hit.
        if !self.watched.is_empty() && self.watches_few() {
            let is_near =
                |node: &f64| self.watched.iter().any(|&at| self.span_of(at).abs_diff(self.span_of(*node)) <= 2);
            let knots = self.knots();
            lines.push_all(Interpolator::new(&knots, self.periodic).nodes.iter().copied().filter(is_near));
        }
        lines
    }

    /// Whether a probe through each watched parameter is cheaper than one through each span.
    pub fn watches_few(&self) -> bool {
        self.watched.len() <= FIRST_SPANS.max(self.spans() / 2)
    }

    pub fn knots(&self) -> Knots {
        Knots::clamped(self.degree, &self.breaks, &self.course.marks)
    }

    /// They take in each span's middle, where the error peaks.
    fn test_points(&self, (per_span, per_axis): (usize, usize)) -> Vec<f64> {
        let [start, end] = self.range();
        let mut parameters = copy_of(&self.watched);
        for ends in self.breaks.windows(2) {
            let count = per_span.max(((ends[1] - ends[0]) / (end - start) * per_axis as f64) as usize);
            let mut add = |from: f64, to: f64, fraction: f64| parameters.push_one(lerp(from, to, fraction));
            (0..count).for_each(|i| add(ends[0], ends[1], (i as f64 + GOLDEN) / count as f64));
            add(ends[0], ends[1], 0.5);
            for &(end, other) in &[(ends[0], ends[1]), (ends[1], ends[0])] {
                if self.is_mark(end) {
                    BESIDE_A_MARK.iter().for_each(|&step| add(end, other, step));
                }
            }
        }
        parameters
    }

    /// In order, and with the source's own places wherever those lie closer together.
    pub fn measuring_points(&self, density: (usize, usize)) -> Vec<f64> {
        let mut parameters = self.test_points(density);
        let places = &self.course.places;
        for (i, &place) in places.iter().enumerate() {
            let (span, [before, after]) = (self.span_of(place), steps_beside(places, i));
            if after.min(before) * (density.0 as f64) < self.breaks[span + 1] - self.breaks[span] {
                parameters.push_one(place);
            }
        }
        sort_distinct(&mut parameters);
        parameters
    }

    /// Keeps an eye on those of the measured parameters at which the error peaks above the limit.
    pub fn watch(&mut self, lines: &mut [[f64; 2]], limit: f64) {
        lines.order_by(|line| line[0]);
        let error = |i: usize| lines.get(i).map_or(0.0, |line| line[1]);
        for (i, &[at, own]) in lines.iter().enumerate() {
            if own > limit && own >= error(i + 1) && own >= error(i.wrapping_sub(1)) {
                self.watched.push_one(at);
            }
        }
        sort_distinct(&mut self.watched);
    }

    /// Moves and adds knots until the error along this axis is within `goal` on every probe line.
    pub fn adapt(&mut self, sampler: &Sampler, probes: &[Vec<f64>], index: usize, goal: f64) -> Result<()> {
        let density = (PER_SPAN, sampler.affordable(PER_AXIS[usize::from(probes.len() > 1)]));
        let is_charted = sampler.source.is_charted();
        let moving_rounds = if is_charted { CHARTED_MOVING_ROUNDS } else { MOVING_ROUNDS };
        // Empty until some breaks pass.
        let mut best = Vec::new();
        for round in 0..MAX_ROUNDS {
            let errors = self.span_errors(sampler, probes, index, density)?;
            let passes = errors.iter().all(|&error| error <= goal);
            if passes && (best.is_empty() || self.breaks.len() < best.len()) {
                best = copy_of(&self.breaks);
            }
            if round < moving_rounds {
                self.even_out(&errors, MOVING_AIM * goal, (self.degree + 1) as f64, MOVING_GROWTH)?;
            } else if best.is_empty() {
                self.halve(&errors, goal)?;
            }
            let gains_little = self.breaks.len() as f64 > WORTH_A_ROUND * best.len() as f64;
            if !best.is_empty() && (round >= moving_rounds || (is_charted && gains_little)) {
                self.breaks = best;
                return Ok(());
            }
        }
        Err(error!(Limit, "no smooth shape was found within this tolerance along {}", self.course.name))
    }

    /// Adds knots once, if a span fails on one of the lines, and says whether it did.
    pub fn refine(&mut self, sampler: &Sampler, lines: &[Vec<f64>], index: usize, goal: f64) -> Result<bool> {
        /// Many lines cross each span's error at many phases, so each needs few samples.
        const ON_EVERY_LINE: (usize, usize) = (3, 32);
        let errors = self.span_errors(sampler, lines, index, ON_EVERY_LINE)?;
        let worst = errors.iter().copied().fold(0.0, larger);
        // The last few spans would take a round each, and the measurement has the last word.
        if worst <= goal * if self.refinements == 0 { 1.0 } else { NEARLY } {
            return Ok(false);
        }
        // How fast the error fell the last time tells a crease from a smooth stretch.
        let best_order = (self.degree + 1) as f64;
        let order = if self.refinements == 0 {
            best_order / 3.0
        } else {
            let (error, spans) = self.before_last;
            ((error / worst).ln() / (self.spans() as f64 / spans as f64).ln()).max(1.0).min(best_order)
        };
        (self.refinements, self.before_last) = (self.refinements + 1, (worst, self.spans()));
        if self.refinements <= MOVING_ROUNDS {
            // On a crease the error swings with the phase, so each span is taken for as bad as its neighbours.
            let smoothed = (0..errors.len()).map(|span| worst_around(&errors, span)).collect_vec();
            self.even_out(&smoothed, ADDING_AIM * goal, order, ADDING_GROWTH)?;
        } else {
            self.halve(&errors, goal)?;
        }
        Ok(true)
    }

    fn set_breaks(&mut self, breaks: Vec<f64>) -> Result<()> {
        require!(
            breaks.len() <= MAX_SPANS,
            Limit,
            "this tolerance needs more than {MAX_SPANS} pieces along {}",
            self.course.name
        );
        self.breaks = if self.is_mirrored { mirrored(&breaks) } else { breaks };
        Ok(())
    }

    fn span_errors(
        &self,
        sampler: &Sampler,
        probes: &[Vec<f64>],
        index: usize,
        density: (usize, usize),
    ) -> Result<Vec<f64>> {
        let knots = self.knots();
        let interpolator = Interpolator::new(&knots, self.periodic);
        let mut parameters = probes.to_vec();
        parameters[index] = copy_of(&interpolator.nodes);
        let net = interpolator.solve(&sampler.sample(&parameters)?, index);
        parameters[index] = self.test_points(density);
        let truth = sampler.sample(&parameters)?;
        let values = knots.values_at(&parameters[index]).apply(&net, index);
        crate::error::require_no_overflow(&values.values)?;
        let (row, spans) = (truth.stride(index), parameters[index].iter().map(|&at| self.span_of(at)).collect_vec());
        let mut errors = vec![0.0; self.spans()];
        for ((truth, value), &span) in
            truth.values.chunks_exact(row).zip(values.values.chunks_exact(row)).zip(spans.iter().cycle())
        {
            errors[span] = larger(sampler.gap(truth, value), errors[span]);
        }
        if self.is_mirrored {
            (0..self.spans()).for_each(|span| errors[span] = larger(errors[span], errors[self.spans() - 1 - span]));
        }
        Ok(errors)
    }

    /// Moves the breaks, by the rule that a span's error goes as its length to this order.
    fn even_out(&mut self, errors: &[f64], aim: f64, order: f64, [least, most]: [f64; 2]) -> Result<()> {
        let need = |span: usize| {
            let error = errors[span].max(FROM_NEIGHBOURS * worst_around(errors, span));
            clamped((error / aim).powf(1.0 / order), least, most)
        };
        self.set_breaks(equidistribute(&self.breaks, &(0..errors.len()).map(need).collect_vec(), &self.course.marks))
    }

    /// Halves the spans that fail, but not those that only ring with a worse neighbour.
    fn halve(&mut self, errors: &[f64], goal: f64) -> Result<()> {
        let ([start, end], mut breaks) = (self.range(), copy_of(&self.breaks[..1]));
        for (span, ends) in self.breaks.windows(2).enumerate() {
            if errors[span] > goal && errors[span] >= RINGS * worst_around(errors, span) {
                let middle = lerp(ends[0], ends[1], 0.5);
                require!(
                    ends[1] - ends[0] > (SHORTEST_SPAN_IN_BITS * middle.abs()).max(SHORTEST_SPAN * (end - start)),
                    Domain,
                    "the formula jumps, or rises too steeply for this tolerance, at {} = {}: allow a larger one, or end the range there",
                    self.course.name,
                    crate::decimal::rounded(middle)
                );
                breaks.push_one(middle);
            }
            breaks.push_one(ends[1]);
        }
        self.set_breaks(breaks)
    }
}

/// The first half of some increasing parameters, and its mirror image.
pub(crate) fn mirrored(parameters: &[f64]) -> Vec<f64> {
    let [start, end] = ends_of(parameters);
    let (middle, near) = (lerp(start, end, 0.5), ON_THE_MIDDLE * (end - start));
    let half = &parameters[..count_up_to(parameters, middle - near)];
    let mut both = copy_of(half);
    if parameters[half.len()] <= middle + near {
        both.push_one(middle);
    }
    both.push_all(half.iter().rev().map(|at| end - (at - start)));
    both.dedup();
    both
}

fn worst_around(errors: &[f64], span: usize) -> f64 {
    errors[span.saturating_sub(1)..errors.len().min(span + 2)].iter().copied().fold(0.0, larger)
}
