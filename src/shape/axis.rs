use crate::basis::{
    Kind, Rates, Space, clamp_parameter, cost_of_a_basis, mixed_spaces, require_exponents_for, require_mixed_order,
    times_among,
};
use crate::collect::{Collect, Push};
use crate::decimal::Decimal;
use crate::error::{Result, require, require_finite};
use crate::limits::{product, require_net_size, require_order};
use crate::order::sort_distinct;
use crate::vector::{copy_of, lerp};

/// The golden ratio's inverse, which is far from the slope of any simple diagonal.
const NUDGE_SKEW: f64 = 0.618;
/// An exponent of this modulus counts as 1, so that a stored axis comes back to the bit.
const UNIT_MODULUS: f64 = 4.0 * f64::EPSILON;

/// One variable of a shape: its kind, order, base frequency and breakpoints.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    name: String,
    frequency: f64,
    breaks: Vec<f64>,
    /// One per piece.
    spaces: Vec<Space>,
    /// These follow from the above, and spare their many readers a bounds check each.
    kind: Kind,
    degree: usize,
    range: [f64; 2],
}

impl Axis {
    /// An axis with one piece between each pair of increasing `breaks`.
    ///
    /// A piece's α is `frequency` times its length, and a frequency of 0 is the Bézier limit. A
    /// polynomial axis has no frequency, and ignores it. A mixed one is made by [`Self::mixed`].
    ///
    /// # Errors
    ///
    /// Those of [`Space::new`] for each piece. `Argument` for fewer than two breaks, and `Domain` if they do not
    /// increase.
    pub fn new(kind: Kind, order: usize, frequency: f64, breaks: Vec<f64>) -> Result<Self> {
        Self::build(kind, order, &[], frequency, breaks, &[])
    }

    /// An axis of the [mixed](Space::mixed) kind, whose exponents `[re, im]` are each multiplied by `frequency`.
    ///
    /// They are scaled so that the largest has modulus 1, and the frequency takes up that factor.
    ///
    /// # Errors
    ///
    /// Those of [`Space::mixed`] for each piece, and of [`Self::new`] for the breaks.
    pub fn mixed(exponents: &[[f64; 2]], frequency: f64, breaks: Vec<f64>) -> Result<Self> {
        let modulus = Rates::of(exponents).modulus;
        let scale = if modulus.is_normal() && (modulus - 1.0).abs() > UNIT_MODULUS { modulus } else { 1.0 };
        let exponents = exponents.iter().map(|[re, im]| [re / scale + 0.0, im / scale + 0.0]).collect_vec();
        Self::build(Kind::Mixed, exponents.len().max(2) - 1, &exponents, frequency * scale, breaks, &[])
    }

    /// From the fields of a stored axis, which may disagree.
    pub(crate) fn stored(
        kind: Kind,
        order: usize,
        exponents: &[[f64; 2]],
        frequency: f64,
        breaks: Vec<f64>,
    ) -> Result<Self> {
        require_exponents_for(kind, order, exponents)?;
        if kind == Kind::Mixed {
            Self::mixed(exponents, frequency, breaks)
        } else {
            Self::new(kind, order, frequency, breaks)
        }
    }

    /// `known` are spaces with these exponents, which need not be worked out again.
    fn build(
        kind: Kind,
        order: usize,
        exponents: &[[f64; 2]],
        frequency: f64,
        breaks: Vec<f64>,
        known: &[Space],
    ) -> Result<Self> {
        require!(breaks.len() >= 2, Argument, "an axis needs at least two breaks: its start and its end");
        require_finite(&breaks, "a break")?;
        require_finite(&[frequency], "the frequency")?;
        require!(frequency >= 0.0, Domain, "the frequency, and so α, must not be negative");
        require_order(order)?;
        require_net_size((breaks.len() - 1).saturating_mul(kind.degree(order)).saturating_add(1), 1)?;
        let range = [breaks[0], breaks[breaks.len() - 1]];
        require!((range[1] - range[0]).is_finite(), Limit, "the length of the range overflows");
        let frequency = if kind == Kind::Polynomial { 0.0 } else { frequency };
        let mut alphas = Vec::with_capacity(breaks.len() - 1);
        for pair in breaks.windows(2) {
            require!(
                pair[1] - pair[0] >= f64::MIN_POSITIVE,
                Domain,
                "breaks must increase, but {:?} follows {:?}",
                Decimal(pair[1]),
                Decimal(pair[0])
            );
            alphas.push_one(frequency * (pair[1] - pair[0]));
        }
        let spaces = match kind {
            Kind::Mixed => mixed_spaces(exponents, &alphas, known)?,
            _ => alphas.iter().map(|&alpha| Space::new(kind, order, alpha)).try_collect_vec()?,
        };
        Ok(Self { name: String::new(), frequency, breaks, spaces, kind, degree: kind.degree(order), range })
    }

    /// The same axis under another name.
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        self.name = name.into();
        self
    }

    /// The variable's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The functions that this axis is made of.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The highest harmonic; for a polynomial or a mixed axis, the degree.
    pub fn order(&self) -> usize {
        if self.kind.has_harmonics() { self.degree / 2 } else { self.degree }
    }

    /// Twice the order; for a polynomial or a mixed axis, the order.
    #[inline(always)]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The base frequency: α per unit of the parameter.
    pub fn frequency(&self) -> f64 {
        self.frequency
    }

    /// Of a mixed axis, and else empty: `order + 1` pairs `[re, im]`, with 0, repeats and conjugates
    /// written out and the largest of modulus 1. Each is multiplied by the frequency.
    pub fn exponents(&self) -> &[[f64; 2]] {
        self.spaces[0].exponents()
    }

    /// How fast the fastest of its functions grows and turns, per unit of α.
    pub(crate) fn rates(&self) -> Rates {
        let order = self.order() as f64;
        match self.kind {
            Kind::Trigonometric => Rates::of(&[[0.0, order]]),
            Kind::Hyperbolic => Rates::of(&[[order, 0.0]]),
            _ => Rates::of(self.exponents()),
        }
    }

    /// Whether a net in reverse order is the same shape run backwards, given pieces of mirrored lengths.
    /// It is not for a spiral, which grows one way only.
    pub(crate) fn is_reversible(&self) -> bool {
        let times = |exponent: [f64; 2]| times_among(self.exponents(), exponent);
        self.frequency == 0.0 || self.exponents().iter().all(|&[re, im]| times([re, im]) == times([-re, im]))
    }

    /// Whether it is mixed, and not at the Bézier limit.
    pub(crate) fn lacks_a_nurbs(&self) -> bool {
        self.kind == Kind::Mixed && self.frequency > 0.0
    }

    /// Roughly the nanoseconds that went into a mixed axis's bases.
    pub(crate) fn cost(&self) -> usize {
        if self.kind != Kind::Mixed {
            return 0;
        }
        let mut alphas = self.spaces.iter().map(Space::alpha).collect_vec();
        sort_distinct(&mut alphas);
        alphas.len() * cost_of_a_basis(self.exponents())
    }

    /// Where the pieces start and end.
    pub fn breaks(&self) -> &[f64] {
        &self.breaks
    }

    /// The first and the last break.
    #[inline(always)]
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// The number of pieces.
    #[inline(always)]
    pub fn pieces(&self) -> usize {
        self.spaces.len()
    }

    /// The α of the longest piece.
    pub fn alpha(&self) -> f64 {
        self.spaces.iter().map(Space::alpha).fold(0.0, f64::max)
    }

    /// The change of parameter to [`Shape::to_bezier`](super::Shape::to_bezier): where that form
    /// passes through the point that this axis reaches at `at`. Breaks map to themselves.
    ///
    /// # Errors
    ///
    /// `Domain` outside the range, and `Argument` if `at` is not finite.
    pub fn bezier_parameter(&self, at: f64) -> Result<f64> {
        let (piece, [p, q]) = self.locate(self.clamp(at)?);
        Ok(self.at_fraction(piece, q / (p + q)))
    }

    /// The inverse of [`Self::bezier_parameter`], from a piece's own parameter in `[0, 1]`.
    pub(crate) fn at_bezier(&self, piece: usize, v: f64) -> f64 {
        self.at_fraction(piece, self.spaces[piece].fraction_at_bezier(v))
    }

    pub(super) fn at_fraction(&self, piece: usize, fraction: f64) -> f64 {
        lerp(self.breaks[piece], self.breaks[piece + 1], fraction)
    }

    pub(crate) fn count(&self) -> usize {
        self.pieces() * self.degree() + 1
    }

    #[inline(always)]
    pub(crate) fn length(&self) -> f64 {
        self.range()[1] - self.range()[0]
    }

    pub(crate) fn space(&self, piece: usize) -> &Space {
        &self.spaces[piece]
    }

    pub(crate) fn piece_length(&self, piece: usize) -> f64 {
        self.breaks[piece + 1] - self.breaks[piece]
    }

    /// Where a piece lies in a line of rows, each `width` long.
    pub(crate) fn piece_rows(&self, piece: usize, width: usize) -> std::ops::Range<usize> {
        piece * self.degree() * width..((piece + 1) * self.degree() + 1) * width
    }

    #[inline(always)]
    pub(crate) fn clamp(&self, at: f64) -> Result<f64> {
        let [start, end] = self.range();
        if start <= at && at <= end { Ok(at) } else { clamp_parameter(at, start, end, &self.name) }
    }

    /// The piece that holds a parameter in range, and the place in it. A break starts its piece.
    #[inline]
    pub(crate) fn locate(&self, at: f64) -> (usize, [f64; 2]) {
        let last = self.pieces() - 1;
        // Equal pieces are the rule, so a guess spares the search.
        let mut piece = (((at - self.range[0]) / self.length() * self.pieces() as f64) as usize).min(last);
        if at < self.breaks[piece] || at >= self.breaks[piece + 1] {
            piece = self.breaks[1..=last].partition_point(|&mark| mark <= at);
        }
        (piece, self.spaces[piece].barycentric(at - self.breaks[piece], self.breaks[piece + 1] - at))
    }

    /// Fills in the basis at a parameter in range, and returns the piece.
    #[inline]
    pub(crate) fn fill_basis(&self, at: f64, values: &mut [f64]) -> usize {
        let (piece, place) = self.locate(at);
        self.spaces[piece].fill_basis(place, values);
        piece
    }

    /// A parameter moved by a fraction of its piece towards that piece's middle. `index` varies the
    /// amount from axis to axis, so as not to run along a singular diagonal.
    pub(crate) fn nudged(&self, at: f64, step: f64, index: usize) -> f64 {
        let piece = self.locate(at).0;
        let direction = if at <= self.at_fraction(piece, 0.5) { 1.0 } else { -1.0 };
        at + direction * step * self.piece_length(piece) / (1.0 + NUDGE_SKEW * index as f64)
    }

    pub(crate) fn rebuilt(&self, order: usize, frequency: f64, breaks: Vec<f64>) -> Result<Self> {
        let (mut exponents, known) = (Vec::new(), if order == self.order() { &self.spaces[..] } else { &[] });
        if self.kind == Kind::Mixed {
            require_mixed_order(order)?;
            // A higher order has the exponent 0 more often.
            exponents.resize(order - self.order(), [0.0; 2]);
            exponents.extend_from_slice(self.exponents());
        }
        Ok(Self::build(self.kind, order, &exponents, frequency, breaks, known)?.named(&self.name))
    }

    /// One of its pieces as an axis.
    pub(crate) fn piece(&self, piece: usize) -> Result<Self> {
        let (breaks, known) = (copy_of(&self.breaks[piece..piece + 2]), &self.spaces[piece..=piece]);
        Ok(Self::build(self.kind, self.order(), self.exponents(), self.frequency, breaks, known)?.named(&self.name))
    }

    pub(crate) fn with_order(&self, order: usize) -> Result<Self> {
        self.rebuilt(order, self.frequency, self.breaks.clone())
    }

    pub(crate) fn with_breaks(&self, breaks: Vec<f64>) -> Result<Self> {
        self.rebuilt(self.order(), self.frequency, breaks)
    }
}

/// The control points of a net on these axes, saturating.
pub(super) fn point_count(axes: &[Axis]) -> usize {
    product(axes.iter().map(Axis::count))
}

/// Gives the customary name to each axis that has none, and refuses a name used twice.
pub(super) fn name_all(axes: &mut [Axis]) -> Result<()> {
    for index in 0..axes.len() {
        if axes[index].name.is_empty() {
            let customary = if axes.len() == 1 { Some(&"t") } else { ["u", "v", "w"].get(index) };
            let free = customary.filter(|&&name| axes.iter().all(|axis| axis.name != name));
            axes[index].name = free.map_or_else(|| format!("u{}", index + 1), |&name| name.into());
        }
        let name = &axes[index].name;
        require!(axes[..index].iter().all(|axis| axis.name != *name), Argument, "two axes are named {name}");
    }
    Ok(())
}
