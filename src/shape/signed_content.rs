//! The signed area or volume, quickly and to a few digits, however much its parts cancel.
//!
//! Gauss–Legendre rules of doubling order run over each stretch, until two in a row agree.

use super::Shape;
use super::cache::SignedContent;
use crate::collect::Collect;
use crate::error::{Result, require_no_overflow};
use crate::limits::product;
use crate::vector::{advance, bounding_box, cross, dot, in_space, lerp};
use std::f64::consts::PI;

/// An error of this share of the value leaves no doubt of its sign.
const ROUGH: f64 = 1.0 / 16.0;
/// A value below this share of its bulk is a small difference of large parts.
const THIN: f64 = 0.03;
/// A value above this share of its bulk keeps its sign under any rule that sees the shape at all.
const PLAIN: f64 = 0.25;
/// For such a value, two rules need agree only to this share of it, cell by cell.
const PLAIN_ERROR: f64 = 0.4;
/// What summing leaves of parts that cancel, as a share of their bulk.
const SUM_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// What the gaps of a patch's seams may add to its volume, in resolutions: their length by their lever.
const SEAM_LEAK: f64 = 10.0;
/// No higher rule is tried that takes more samples × terms than this: some tenths of a second.
const MOST_WORK: usize = 50_000_000;
/// Samples that are held at a time.
const BATCH: usize = 1 << 16;
/// From its first guess, Newton's method has a Gauss node to the last bit in this many steps.
const NODE_STEPS: usize = 4;

impl SignedContent {
    fn is_thin(&self) -> bool {
        self.value.abs() <= THIN * self.bulk
    }
}

impl Shape {
    /// A copy that starts at the origin and has the size 1, unless the shape is one point.
    pub(super) fn normalized(&self) -> Result<Shape> {
        require_no_overflow(&[self.size()])?;
        let unit = if self.size() > self.resolution() { self.size() } else { f64::INFINITY };
        self.about(&self.points()[..self.dimension()], unit)
    }

    /// Enough of the content for its sign. It is kept, since every normal asks for it.
    pub(crate) fn rough_content(&self) -> Option<SignedContent> {
        *self.cache().rough_content.get_or_init(|| self.signed_content(ROUGH))
    }

    /// A closed patch's volume, if rules of half the usual order leave no doubt of its sign. That takes a quarter of
    /// the time, and each step of a drag asks for it.
    pub(crate) fn plain_content(&self) -> Option<SignedContent> {
        *self.cache().plain_content.get_or_init(|| {
            let is_closed = self.axes().len() == 2 && self.dimension() == 3 && self.is_closed();
            if !(is_closed && self.size().is_finite() && self.size() > self.resolution()) {
                return None;
            }
            // From the middle, the parts cancel least.
            let (min, max) = bounding_box(self.points(), 3);
            let unit = self.about(&[0, 1, 2].map(|k| lerp(min[k], max[k], 0.5)), self.size()).ok()?;
            let content = self.content_by_rules(&unit, f64::MAX, 4);
            let size = content.value.abs();
            // The error is that of the coarser rule. The finer has twice its order, and so about the square of its share.
            let is_plain =
                content.error <= PLAIN_ERROR * size && size > PLAIN * content.bulk + self.content_noise(content);
            is_plain.then_some(SignedContent { error: content.error * (content.error / size), ..content })
        })
    }

    /// Whether a content of this shape stands clear of its error and of rounding.
    pub(crate) fn is_clear(&self, content: SignedContent) -> bool {
        ROUGH * content.value.abs() >= content.error && content.value.abs() > self.content_noise(content)
    }

    fn content_noise(&self, content: SignedContent) -> f64 {
        let leaks = self.axes().len() == 2 && content.is_thin();
        SUM_ROUNDING * content.bulk + if leaks { SEAM_LEAK * self.resolution() / self.size() } else { 0.0 }
    }

    /// The content of a closed plane curve, a closed patch in space or a volume in space, to a share
    /// of itself where that can be had. Other shapes have none.
    pub(crate) fn signed_content(&self, accuracy: f64) -> Option<SignedContent> {
        let encloses = match (self.axes().len(), self.dimension()) {
            (1, 2) | (2, 3) => self.is_closed(),
            (axes, dimension) => axes == 3 && dimension == 3,
        };
        Some(self.content_of_copy(&encloses.then(|| self.normalized())?.ok()?, accuracy))
    }

    /// The same of a moved and scaled copy. An open patch has that of the cone from the origin.
    pub(crate) fn content_of_copy(&self, unit: &Shape, accuracy: f64) -> SignedContent {
        self.content_by_rules(unit, accuracy, 2)
    }

    /// The first rule has a node for so many degrees.
    fn content_by_rules(&self, unit: &Shape, accuracy: f64, degrees_per_node: usize) -> SignedContent {
        let marks = (0..self.axes().len()).map(|index| self.graded_breaks(index)).collect_vec();
        let terms: usize = self.axes().iter().map(|axis| axis.degree() + 1).sum();
        let orders = |factor: usize| {
            self.axes().iter().map(|axis| factor * (axis.degree() / degrees_per_node + 1)).collect_vec()
        };
        let mut coarse = integrate(unit, &marks, &orders(1)).cells;
        let mut factor = 2;
        loop {
            let Sums { cells: fine, bulk, area } = integrate(unit, &marks, &orders(factor));
            let error = fine.iter().zip(&coarse).map(|(fine, coarse)| (fine - coarse).abs()).sum();
            let content = SignedContent { value: fine.iter().sum(), bulk, area, error };
            // The first two rules may agree by chance. The third is exact on polynomials.
            let is_settled = (factor > 2 || !content.is_thin())
                && error <= (accuracy * content.value.abs()).max(self.content_noise(content));
            factor *= 2;
            if is_settled || product([product(orders(factor)), fine.len(), terms]) > MOST_WORK {
                return content;
            }
            coarse = fine;
        }
    }
}

struct Sums {
    /// The integral over each cell between the marks.
    cells: Vec<f64>,
    bulk: f64,
    area: f64,
}

fn integrate(shape: &Shape, marks: &[Vec<f64>], orders: &[usize]) -> Sums {
    let (mut places, mut weights) = (Vec::new(), Vec::new());
    for (marks, &order) in marks.iter().zip(orders) {
        let rule = gauss_legendre(order);
        let (mut own_places, mut own_weights) = (Vec::new(), Vec::new());
        for ends in marks.windows(2) {
            for &(place, weight) in &rule {
                own_places.push(lerp(ends[0], ends[1], place));
                own_weights.push(weight * (ends[1] - ends[0]));
            }
        }
        places.push(own_places);
        weights.push(own_weights);
    }
    let counts = places.iter().map(Vec::len).collect_vec();
    let (mut cells, mut bulk, mut area) = (vec![0.0; product(marks.iter().map(|marks| marks.len() - 1))], 0.0, 0.0);
    let (rows, mut index) = (std::mem::take(&mut places[0]), vec![0; counts.len()]);
    for batch in rows.chunks(BATCH.div_ceil(product(counts[1..].iter().copied()))) {
        places[0] = batch.to_vec();
        let grid = shape.grid(&places);
        for sample in 0..grid.len() {
            // Weighted before they are multiplied, so that no length of a range overflows.
            let (mut edges, mut cell) = ([[0.0; 3]; 3], 0);
            for (axis, edge) in edges[..counts.len()].iter_mut().enumerate() {
                let ([x, y, z], weight) = (in_space(grid.partial(axis, sample)), weights[axis][index[axis]]);
                *edge = [x * weight, y * weight, z * weight];
                cell = cell * (marks[axis].len() - 1) + index[axis] / orders[axis];
            }
            let part = match counts.len() {
                1 => cross(grid.point(sample), &edges[0])[2] / 2.0,
                2 => {
                    let normal = cross(&edges[0], &edges[1]);
                    area += dot(&normal, &normal).sqrt();
                    dot(grid.point(sample), &normal) / 3.0
                }
                _ => dot(&edges[2], &cross(&edges[0], &edges[1])),
            };
            cells[cell] += part;
            bulk += part.abs();
            advance(&mut index, &counts);
        }
    }
    Sums { cells, bulk, area }
}

/// The places and the weights on `[0, 1]`, by Newton's method on the Legendre polynomial (Press,
/// Teukolsky, Vetterling and Flannery, *Numerical Recipes*, 2007, section 4.6).
fn gauss_legendre(order: usize) -> Vec<(f64, f64)> {
    let n = order as f64;
    let value_and_slope = |x: f64| {
        let (before, value) = (1..order)
            .map(|k| k as f64)
            .fold((1.0, x), |(before, value), k| (value, ((2.0 * k + 1.0) * x * value - k * before) / (k + 1.0)));
        (value, n * (x * value - before) / (x * x - 1.0))
    };
    let node = |i: usize| {
        let mut x = (PI * (i as f64 + 0.75) / (n + 0.5)).cos();
        for _ in 0..NODE_STEPS {
            let (value, slope) = value_and_slope(x);
            x -= value / slope;
        }
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * value_and_slope(x).1.powi(2)))
    };
    (0..order).map(node).collect_vec()
}
