//! From whatever is typed to a shape: with ranges, a tolerance and branches found where the text leaves them open.

use super::branches::branches;
use super::completion::Completion;
use super::ranges::Ranged;
use super::tiles::tiles;
use super::wire::Sent;
use super::{Call, Figure, Interval, Problem, Recipe, fault, require_drawable};
use harmonet::{Error, NoteCode, Shape};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;
use std::rc::Rc;

/// Branches take hundreds of descriptions and tiles thousands, so a longer formula keeps its error.
const MOST_BYTES: [usize; 2] = [2000, 300];

#[derive(Serialize, Deserialize)]
pub struct Described {
    /// With the chosen α. Of several branches, the one that shows its net.
    pub shape: Sent,
    /// What makes that shape.
    pub call: Call,
    pub reaches: Vec<Reach>,
    pub other_branches: Vec<Sent>,
    /// Whether poles, jumps or places without a value were left out.
    pub has_gaps: bool,
    /// Of the shape, and then of each other branch.
    pub figures: Vec<Rc<Figure>>,
    /// Those that the text does not give.
    pub ranges: Vec<Interval>,
}

/// An axis of the formula over its own range.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Reach {
    pub alpha: f64,
    pub closes: bool,
}

impl Described {
    pub fn of(recipe: &Recipe, alphas: &[Option<f64>]) -> Result<Self, Problem> {
        let (completion, reading) = Completion::of(recipe);
        let explain = |error: Error| completion.explain(error.into());
        let reading = reading.map_err(explain)?;
        let Ranged { call, ranges, result } = Ranged::new(completion.call.clone(), recipe, &reading.text);
        let has_gaps = result.is_err();
        let mut all = match result {
            Ok(whole) => vec![whole],
            Err(error) => around_gaps(&call, &error)
                .filter(|all| !all.is_empty())
                .ok_or_else(|| Problem { ranges: ranges.clone(), ..explain(error) })?,
        };
        let (mut call, mut shape) = all.remove(0);
        require_drawable(&shape)?;
        let reach = |(index, axis): (usize, &harmonet::Axis)| Reach {
            alpha: axis.alpha(),
            closes: shape.closes(index) == Ok(true),
        };
        let reaches = shape.axes().iter().enumerate().map(reach).collect();
        if !has_gaps && alphas.iter().any(Option::is_some) {
            // What is assumed may depend on the ranges.
            if reading.notes.iter().any(|note| note.code == NoteCode::Assumed) {
                call.text = reading.text;
            }
            call = with_alphas(call, &shape, alphas);
            shape = call.formula().describe().map_err(|error| Problem { span: None, ..error.into() })?;
            require_drawable(&shape)?;
        }
        let other_branches: Vec<Sent> = all.into_iter().map(|own| Sent(own.1)).collect();
        let mut figures = vec![Figure::of(&shape, !has_gaps).into()];
        figures.extend(other_branches.iter().map(|branch| Rc::new(Figure::of(branch, false))));
        Ok(Self { shape: Sent(shape), call, reaches, other_branches, has_gaps, figures, ranges })
    }

    /// The worst of any branch.
    pub fn deviation(&self) -> f64 {
        self.other_branches.iter().fold(self.shape.deviation(), |worst, branch| worst.max(branch.deviation()))
    }
}

/// The formula on the same pieces as `whole`, with their ranges cut or stretched to these α.
fn with_alphas(call: Call, whole: &Shape, alphas: &[Option<f64>]) -> Call {
    let mut call = Call { domain: Vec::new(), one_piece: false, ..call };
    for (index, axis) in whole.axes().iter().enumerate() {
        let [start, end] = axis.range();
        let alpha = alphas.get(index).copied().flatten().filter(|_| axis.frequency() > 0.0);
        let end = alpha.map_or(end, |alpha| start + alpha * axis.pieces() as f64 / axis.frequency());
        call.domain.push((axis.name().into(), [start, end]));
        call.pieces.push((axis.name().into(), axis.pieces()));
    }
    call
}

/// What can be drawn of a formula that has a pole, a jump or no value somewhere. The main branch comes first.
fn around_gaps(call: &Call, error: &Error) -> Option<Vec<(Call, Shape)>> {
    let gap = fault::gap(error)?;
    if call.text.len() > *MOST_BYTES.get(gap.place.len() - 1)? {
        return None;
    }
    let mut call = call.clone();
    for (name, _) in &gap.place {
        call = call.over(name, range_of(&call, name)?);
    }
    if gap.place.len() == 2 {
        return (call.domain.len() == 2).then(|| tiles(&call));
    }
    let (name, [start, end]) = call.domain.iter().find(|own| own.0 == gap.place[0].0)?;
    let mut all = branches(&call, call.domain.iter().position(|own| own.0 == *name)?);
    // Just right of the middle, which is the branch through the origin of most graphs.
    let middle = start + 0.501 * (end - start);
    let distance = |(own, _): &(Call, Shape)| {
        own.domain.iter().find(|own| own.0 == *name).map_or(0.0, |(_, [from, to])| (from - middle).max(middle - to))
    };
    let main = (0..all.len()).min_by(|&a, &b| distance(&all[a]).total_cmp(&distance(&all[b])))?;
    all[..=main].rotate_right(1);
    Some(all)
}

/// The range that a variable has in the call or in its text, and else a full turn.
fn range_of(call: &Call, name: &str) -> Option<[f64; 2]> {
    if let Some(own) = call.domain.iter().find(|own| own.0 == name) {
        return Some(own.1);
    }
    let plain = call.formula().read().ok()?.text;
    let Some(line) = plain.lines().find(|line| line.strip_prefix(name).is_some_and(|rest| rest.starts_with(" in [")))
    else {
        return Some([0.0, if call.degrees { 360.0 } else { TAU }]);
    };
    // The ends may be any expressions, so the library works them out: as the range of a straight line.
    let constants = plain.lines().filter(|own| own.contains(" = ") && !own.contains("symbols("));
    let is_coordinate = |own: &&str| ["x = ", "y = ", "z = "].iter().any(|start| own.starts_with(start));
    let constants: Vec<&str> = constants.filter(|own| !is_coordinate(own)).collect();
    let text = format!("{}\n{line}\n({name}, {name})", constants.join("\n"));
    let straight = Call { text, degrees: call.degrees, ..Call::default() }.formula().describe().ok()?;
    straight.axes().iter().find(|axis| axis.name() == name).map(harmonet::Axis::range)
}
