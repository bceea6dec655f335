//! The points and the normals of a patch, as something to fit. The normals agree across seams and at poles.

use crate::collect::{Collect, Push};
use crate::construct::point::Point;
use crate::error::Result;
use crate::fit::{Course, Role, Source, mirrored};
use crate::limits::{Budget, product};
use crate::order::sort_distinct;
use crate::shape::{Net, Seam, Shape};
use crate::vector::{copy_of, lerp, subdivide};

/// Derivatives nearer to parallel than this, or one this much smaller than the other, give no normal.
const LEAST_SINE: f64 = 1e-8;
/// Where the normals around a pole differ, each is taken this share of a piece away from it: there it is
/// about as far off the limit as rounding makes it.
const BESIDE_A_POLE: f64 = 3e-8;
/// What mends an edge fades as this power of the way to the other edge.
const FADING: i32 = 8;
/// Roughly the nanoseconds of a sample, of each term in it, and of a normal that is a limit.
const COSTS: [usize; 3] = [60, 12, 30_000];

#[derive(Clone, Copy)]
pub(super) struct Pole {
    pub point: Point,
    pub normal: Point,
    /// Whether the normals beside it differ enough to be mended.
    pub is_rough: bool,
}

/// A line across an axis at which the samples must agree with others: a seam, a rough pole or a slight kink.
#[derive(Clone, Copy)]
pub(super) struct Mend {
    pub index: usize,
    pub at: f64,
}

pub(super) struct Field {
    /// In space, and counted from its first point.
    pub patch: Shape,
    /// Straight, reversed or open.
    pub seams: [Seam; 2],
    /// By axis and end.
    pub poles: [[Option<Pole>; 2]; 2],
    pub mends: Vec<Mend>,
    /// The shares of its range by which the second parameter is moved, at the start and the end of the first.
    /// That takes the shift out of a seam.
    pub slide: [f64; 2],
    /// The length that the normals are given.
    pub lever: f64,
    pub roles: Vec<Role>,
}

impl Field {
    /// With no poles and no mends yet. A shifted seam must be that of the first axis, and is otherwise taken for open.
    pub fn new(patch: Shape, unshifts: bool) -> Self {
        let (mut seams, mut slide) = ([0, 1].map(|index| patch.seam_within_deviation(index)), [0.0; 2]);
        for (index, seam) in seams.iter_mut().enumerate() {
            if let Seam::Shifted { reversed, steps } = *seam {
                let shift = (steps % Seam::SHIFT_STEPS) as f64 / Seam::SHIFT_STEPS as f64;
                *seam = if reversed { Seam::Reversed } else { Seam::Straight };
                if shift > 0.0 && unshifts && index == 0 {
                    slide = if reversed { [shift / 2.0; 2] } else { [0.0, shift.round() - shift] };
                } else if shift > 0.0 {
                    *seam = Seam::Open;
                }
            }
        }
        let role = |index: usize| {
            let axis = &patch.axes()[index];
            let mut marks = if index == 1 && slide != [0.0; 2] { copy_of(&axis.range()) } else { patch.joints(index) };
            if seams[1 - index] == Seam::Reversed {
                marks.push_all(
                    copy_of(&marks[1..marks.len() - 1]).iter().map(|at| axis.range()[0] + (axis.range()[1] - at)),
                );
                sort_distinct(&mut marks);
                marks = mirrored(&marks);
                marks.dedup_by(|later, earlier| *later - *earlier < LEAST_SINE * axis.length());
            }
            let places = subdivide(&patch.graded_breaks(index), axis.degree());
            Role::Fitted(Course { name: axis.name().into(), marks, places })
        };
        Self {
            roles: vec![role(0), role(1)],
            patch,
            seams,
            poles: Default::default(),
            mends: Vec::new(),
            slide,
            lever: 1.0,
        }
    }

    /// Each point with its unit normal, as the patch has them.
    fn plain(&self, [us, vs]: [&[f64]; 2], budget: &Budget) -> Result<Vec<[Point; 2]>> {
        let mut samples = Vec::new();
        if self.slide == [0.0; 2] {
            self.add_grid([us, vs], &mut samples, budget)?;
            return Ok(samples);
        }
        for &u in us {
            let moved = vs.iter().map(|&v| self.on_the_patch([u, v])[1]).collect_vec();
            self.add_grid([&[u], &moved], &mut samples, budget)?;
        }
        Ok(samples)
    }

    /// The patch's own parameters.
    pub fn on_the_patch(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        let (along, around) = (&self.patch.axes()[0], &self.patch.axes()[1]);
        let ([start, end], slide) =
            (around.range(), lerp(self.slide[0], self.slide[1], (u - along.range()[0]) / along.length()));
        [u, if slide == 0.0 { v } else { lerp(start, end, ((v - start) / around.length() + slide).rem_euclid(1.0)) }]
    }

    fn add_grid(&self, given: [&[f64]; 2], samples: &mut Vec<[Point; 2]>, budget: &Budget) -> Result<()> {
        let (patch, mut parameters) = (&self.patch, [copy_of(given[0]), copy_of(given[1])]);
        let (axes, mut poles) = (patch.axes(), [Vec::new(), Vec::new()]);
        let (count, terms) = (product([given[0].len(), given[1].len()]), axes[0].degree() + axes[1].degree());
        budget.spend(product([count + patch.counts()[0] + patch.counts()[1], COSTS[0] + COSTS[1] * terms]))?;
        for index in 0..2 {
            let range = axes[index].range();
            for at in &mut parameters[index] {
                let pole = range.iter().position(|end| end == at).and_then(|end| self.poles[index][end]);
                if pole.is_some() {
                    *at = axes[index].nudged(*at, BESIDE_A_POLE, 0);
                }
                poles[index].push_one(pole);
            }
        }
        let (grid, sign) = (patch.grid(&parameters), if patch.is_inside_out() { -1.0 } else { 1.0 });
        for sample in 0..count {
            let (i, j) = (sample / given[1].len(), sample % given[1].len());
            let [u, v] = [0, 1].map(|index| Point::of(grid.partial(index, sample)) * axes[index].length());
            let (normal, pole) = (u.cross(v), poles[0][i].or(poles[1][j]));
            let normal = match pole {
                Some(pole) if !pole.is_rough => pole.normal,
                _ if normal.length() > LEAST_SINE * (u.dot(u) + v.dot(v)) => normal * (sign / normal.length()),
                _ => {
                    budget.spend(COSTS[2])?;
                    Point::of(&patch.normal_at(&[parameters[0][i], parameters[1][j]])?)
                }
            };
            samples.push_one([pole.map_or(Point::of(grid.point(sample)), |pole| pole.point), normal]);
        }
        Ok(())
    }

    /// The same, mended. An approximation has slight gaps and kinks at its seams, poles and joints.
    pub fn mended(&self, parameters: [&[f64]; 2], budget: &Budget) -> Result<Vec<[Point; 2]>> {
        self.mended_along(2, parameters, budget)
    }

    /// The axis that is mended first or second. A reversed seam comes last, since no other mend is its own mirror image.
    pub fn axis_in_turn(&self, turn: usize) -> usize {
        turn ^ usize::from(self.seams[0] == Seam::Reversed)
    }

    fn mended_along(&self, axes: usize, parameters: [&[f64]; 2], budget: &Budget) -> Result<Vec<[Point; 2]>> {
        let Some(turn) = axes.checked_sub(1) else { return self.plain(parameters, budget) };
        let (mut samples, index) = (self.mended_along(turn, parameters, budget)?, self.axis_in_turn(turn));
        let [start, end] = self.patch.axes()[index].range();
        for &mend in self.mends.iter().filter(|mend| mend.index == index) {
            let (gaps, far) =
                (self.gaps(mend, parameters[1 - index], budget)?, if mend.at == start { end } else { start });
            // A joint belongs to the piece after it, which stays as it is.
            let is_past = |at: f64| start < mend.at && mend.at < end && mend.at <= at;
            let weight = |&at: &f64| if is_past(at) { 0.0 } else { ((at - far) / (mend.at - far)).powi(FADING) };
            let weights = parameters[index].iter().map(weight).collect_vec();
            for (sample, own) in samples.iter_mut().enumerate() {
                let place = [sample / parameters[1].len(), sample % parameters[1].len()];
                *own = [0, 1].map(|k| own[k].plus(weights[place[index]], gaps[place[1 - index]][k]));
            }
        }
        Ok(samples)
    }

    /// From the samples along a line to those that its pole, the other side of its seam or the next piece has.
    pub fn gaps(&self, Mend { index, at }: Mend, along: &[f64], budget: &Budget) -> Result<Vec<[Point; 2]>> {
        let line = |held: f64, along: &[f64]| {
            let held = &[held][..];
            self.mended_along(self.axis_in_turn(index), if index == 0 { [held, along] } else { [along, held] }, budget)
        };
        let (range, [from, to]) = (self.patch.axes()[index].range(), self.patch.axes()[1 - index].range());
        let end = range.iter().position(|&end| end == at);
        let (wanted, sign) = match (end.map(|end| self.poles[index][end]), self.seams[index]) {
            (None, _) => (line(at, along)?, 1.0),
            (Some(Some(pole)), _) => (vec![[pole.point, pole.normal]; along.len()], 1.0),
            (_, Seam::Reversed) => {
                (line(range[0], &along.iter().map(|at| (from + (to - at)).min(to)).collect_vec())?, -1.0)
            }
            _ => (line(range[0], along)?, 1.0),
        };
        let own = line(if end.is_some() { at } else { at.next_down() }, along)?;
        Ok(wanted.iter().zip(&own).map(|(wanted, own)| [wanted[0] - own[0], wanted[1] * sign - own[1]]).collect_vec())
    }
}

impl Source for Field {
    fn roles(&self) -> &[Role] {
        &self.roles
    }

    fn dimension(&self) -> usize {
        6
    }

    fn sample(&self, parameters: &[Vec<f64>], budget: &Budget) -> Result<Net> {
        let mut net = Net::zeros(vec![parameters[0].len(), parameters[1].len()], 6);
        let samples = self.mended([&parameters[0], &parameters[1]], budget)?;
        for (out, [point, normal]) in net.values.as_chunks_mut::<3>().0.as_chunks_mut().0.iter_mut().zip(&samples) {
            *out = [point.0, (*normal * self.lever).0];
        }
        Ok(net)
    }

    fn is_mirrored(&self, axis: usize) -> bool {
        self.seams[1 - axis] == Seam::Reversed
    }
}
