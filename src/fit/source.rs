//! What can be approximated.

use crate::error::{Result, require};
use crate::limits::{Budget, MAX_VALUES, product};
use crate::shape::Net;
use crate::vector::{advance, distance, larger, lengths_of};

/// The top of a smooth peak is found to a few thousandths.
const SMOOTH_MARGIN: f64 = 1.01;

/// What the approximation does along one axis.
pub(crate) enum Role {
    Fitted(Course),
    /// The axis stays as it is, and each sample has this many control points along it.
    Kept {
        count: usize,
    },
}

impl Role {
    pub(super) fn is_kept(&self) -> bool {
        matches!(self, Self::Kept { .. })
    }
}

/// What a source knows of itself along a fitted axis.
pub(crate) struct Course {
    pub name: String,
    /// The start, the corners to keep and the end.
    pub marks: Vec<f64>,
    /// Parameters in order, close enough together that no feature lies between them.
    pub places: Vec<f64>,
}

pub(crate) trait Source {
    /// One for each axis.
    fn roles(&self) -> &[Role];

    fn dimension(&self) -> usize;

    /// A net of Cartesian points: values at these parameters along the fitted axes, and control points
    /// along the kept ones. It spends roughly its nanoseconds.
    fn sample(&self, parameters: &[Vec<f64>], budget: &Budget) -> Result<Net>;

    /// How far the source may be from what its samples so far show.
    fn uncertainty(&self) -> f64 {
        0.0
    }

    /// The factor on the greatest distance found, for a peak that the search falls short of.
    fn margin(&self) -> f64 {
        SMOOTH_MARGIN
    }

    /// Whether it has a crease that follows no axis, and so differs on every line.
    fn is_creased(&self) -> bool {
        false
    }

    /// Whether its places take in its marks, and crowd where it changes fast. They then give the first
    /// knots, and far fewer samples are taken.
    fn is_charted(&self) -> bool {
        false
    }

    /// Whether the knots along a fitted axis must be their own mirror image, as its marks are.
    fn is_mirrored(&self, _axis: usize) -> bool {
        false
    }
}

/// A source as seen along its fitted axes alone.
pub(super) struct Sampler<'a> {
    pub source: &'a dyn Source,
    /// Numbers in one sample.
    pub width: usize,
    pub dimension: usize,
    pub budget: &'a Budget,
    /// Roughly the nanoseconds of one sample.
    pub cost: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(source: &'a dyn Source, budget: &'a Budget) -> Self {
        let kept = source.roles().iter().map(|role| if let Role::Kept { count } = role { *count } else { 1 });
        Self {
            source,
            dimension: source.dimension(),
            width: product(kept).saturating_mul(source.dimension()),
            budget,
            cost: 0,
        }
    }

    /// So many samples along an axis, or fewer of a source that is slow. Its places see to the rest.
    pub fn affordable(&self, wanted: usize) -> usize {
        /// Up to these nanoseconds a sample is cheap.
        const CHEAP: usize = 1000;
        const MOST_SAVED: usize = 16;
        if self.source.is_charted() {
            return 0;
        }
        wanted / self.cost.div_ceil(CHEAP).clamp(1, MOST_SAVED)
    }

    pub fn sample(&self, parameters: &[Vec<f64>]) -> Result<Net> {
        /// Roughly the nanoseconds to work out one number of the spline and compare it.
        const COST_OF_A_NUMBER: usize = 8;
        let counts = lengths_of(parameters);
        let numbers = product(counts.iter().copied()).saturating_mul(self.width);
        require!(numbers <= MAX_VALUES, Limit, "this tolerance needs too many pieces: allow a larger one");
        self.budget.spend(COST_OF_A_NUMBER * numbers)?;
        let (mut net, roles) = (self.source.sample(parameters, self.budget)?, self.source.roles());
        if roles.iter().take(counts.len()).any(Role::is_kept) {
            // The kept axes go inside each sample.
            let (mut values, mut points) = (vec![0.0; numbers], net.points());
            in_shape_order(&net.counts, roles, &mut |place| {
                values[place * net.width..][..net.width].copy_from_slice(points.next().unwrap_or_default());
            });
            net.values = values;
        }
        Ok(Net { counts, width: self.width, values: net.values })
    }

    /// The greatest distance between corresponding points.
    #[inline]
    pub fn gap(&self, a: &[f64], b: &[f64]) -> f64 {
        let dimension = self.dimension;
        if a.len() == dimension {
            return distance(a, b);
        }
        a.chunks_exact(dimension).zip(b.chunks_exact(dimension)).map(|(a, b)| distance(a, b)).fold(0.0, larger)
    }
}

/// Calls `visit` for each point of a net in the order of its axes, with the point's place among
/// those of a net that has the fitted axes first.
pub(super) fn in_shape_order(counts: &[usize], roles: &[Role], visit: &mut dyn FnMut(usize)) {
    let mut index = vec![0; counts.len()];
    loop {
        let (mut sample, mut inside, mut sample_size) = (0, 0, 1);
        for ((i, count), role) in index.iter().zip(counts).zip(roles) {
            if role.is_kept() {
                (inside, sample_size) = (inside * count + i, sample_size * count);
            } else {
                sample = sample * count + i;
            }
        }
        visit(sample * sample_size + inside);
        if !advance(&mut index, counts) {
            return;
        }
    }
}
