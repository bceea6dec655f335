//! Whether distant parts of a surface run through each other, judged by facets in a tree of boxes.

use super::point::Point;
use crate::collect::{Collect, Push};
use crate::error::Result;
use crate::limits::{Budget, product};
use crate::shape::Shape;
use crate::vector::{GOLDEN, larger, smaller, subdivide};

/// Facets keep this share of the size from the surface, and at most this share of a profile's reach,
const OF_THE_SIZE: f64 = 2e-4;
const OF_THE_REACH: f64 = 4e-3;
/// as far as that takes no more than this many of them.
const MOST_FACETS: f64 = 1e6;
/// Facets are shifted by up to this share of a step, so that those of two laps never coincide.
const JITTER: f64 = 0.3;
/// Corners within this share of the size are one point, as across a seam far from the origin.
const SAME_CORNER: f64 = 1e-7;
/// Roughly the nanoseconds for a facet, for a pair of boxes and for a pair of facets.
const COSTS: [usize; 3] = [300, 20, 400];

/// From the least to the greatest number of a place, along each axis.
type Block = [[usize; 2]; 3];

/// Says whether two ranges of the first parameter are known to keep clear of each other.
pub(super) type Neighbourly<'a> = &'a dyn Fn([f64; 2], [f64; 2]) -> bool;

struct Node {
    block: Block,
    min: Point,
    max: Point,
    /// None for a single facet.
    halves: Option<[usize; 2]>,
}

struct Tree {
    points: Vec<f64>,
    counts: [usize; 3],
    nodes: Vec<Node>,
}

/// Of a patch, or of the boundary of a volume whose third axis is straight. `reach` is that of
/// a profile, or infinite.
pub(super) fn crosses_itself(shape: &Shape, reach: f64, are_neighbours: Neighbourly, budget: &Budget) -> Result<bool> {
    let tolerance = smaller(OF_THE_SIZE, OF_THE_REACH * reach / shape.size());
    let sides = if shape.axes().len() == 2 { Vec::new() } else { shape.outer_sides()? };
    let shape = &shape.about(&shape.points()[..3], shape.size())?;
    let parts = [0, 1].map(|index| (sagitta(shape, index) / tolerance).sqrt());
    let facets = (0..2).map(|index| larger(parts[index], 1.0) * shape.axes()[index].pieces() as f64).product::<f64>();
    let share = smaller((MOST_FACETS / facets).sqrt(), 1.0);
    let along = |index: usize| places_along(shape, index, (share * parts.get(index).unwrap_or(&0.0)) as usize + 1);
    let places = (0..shape.axes().len()).map(along).collect_vec();
    let counts = [0, 1, 2].map(|index| places.get(index).map_or(1, Vec::len));
    budget.spend(product([product(counts), COSTS[0]]))?;
    let (mut tree, whole) =
        (Tree { points: shape.grid_points(&places), counts, nodes: Vec::new() }, counts.map(|count| [0, count - 1]));
    let mut roots = Vec::new();
    if sides.is_empty() {
        roots.push_one(tree.add(whole));
    }
    for side in &sides {
        let mut block = whole;
        block[side.fixed] = [whole[side.fixed][side.end]; 2];
        roots.push_one(tree.add(block));
    }
    let mut open = Vec::new();
    (0..roots.len()).for_each(|i| open.push_all(roots[i..].iter().map(|&other| [roots[i], other])));
    let range = |node: &Node| node.block[0].map(|i| places[0][i]);
    while let Some([one, other]) = open.pop() {
        budget.spend(COSTS[1])?;
        let (a, b) = (&tree.nodes[one], &tree.nodes[other]);
        if (0..3).any(|k| a.min.0[k] > b.max.0[k] || b.min.0[k] > a.max.0[k]) || are_neighbours(range(a), range(b)) {
            continue;
        }
        match (a.halves, b.halves) {
            (Some([first, second]), _) if one == other => {
                open.push_all([[first, first], [second, second], [first, second]])
            }
            (Some(halves), theirs) if theirs.is_none() || a.min.distance(a.max) > b.min.distance(b.max) => {
                open.push_all(halves.map(|half| [half, other]));
            }
            (_, Some(halves)) => open.push_all(halves.map(|half| [one, half])),
            _ if (0..2).all(|k| a.block[k][0] <= b.block[k][1] && b.block[k][0] <= a.block[k][1]) => {}
            _ => {
                budget.spend(COSTS[2])?;
                if cross(&tree.facet(a.block), &tree.facet(b.block)) {
                    return Ok(true);
                }
            }
        }
    }
    Ok(false)
}

/// About the most that a piece stands off its chord along an axis, by the second differences of its net.
fn sagitta(shape: &Shape, index: usize) -> f64 {
    let (degree, count) = (shape.axes()[index].degree(), shape.counts()[index]);
    let (points, stride, mut most) = (shape.points(), shape.net().stride(index) / shape.net().width * 3, 0.0);
    for k in (0..points.len()).filter(|k| !(k / stride % count).is_multiple_of(degree)) {
        most = larger((points[k - stride] - 2.0 * points[k] + points[k + stride]).abs(), most);
    }
    most * (degree * (degree - 1)) as f64 / 8.0
}

/// They are their own mirror image wherever the breaks are, as a one-sided seam needs.
fn places_along(shape: &Shape, index: usize, parts: usize) -> Vec<f64> {
    let marks = shape.graded_breaks(index);
    let mut places = subdivide(&marks, parts);
    let last = places.len() - 1;
    for i in (1..last).filter(|i| i % parts != 0 && 2 * i != last) {
        let step = (marks[i / parts + 1] - marks[i / parts]) / parts as f64;
        places[i] += JITTER * (GOLDEN * i.min(last - i) as f64).fract() * if 2 * i < last { step } else { -step };
    }
    places
}

impl Tree {
    /// The corners of a block that is flat along one axis, in order around it.
    fn facet(&self, block: Block) -> [Point; 4] {
        let [u, v] = [[1, 2], [0, 2], [0, 1]][block.iter().rposition(|[from, to]| from == to).unwrap_or(2)];
        [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[i, j]| {
            let mut index = block.map(|[from, _]| from);
            (index[u], index[v]) = (block[u][i], block[v][j]);
            Point::of(&self.points[3 * ((index[0] * self.counts[1] + index[1]) * self.counts[2] + index[2])..])
        })
    }

    fn add(&mut self, block: Block) -> usize {
        let steps = |axis: usize| block[axis][1] - block[axis][0];
        let axis = usize::from(steps(1) > steps(0));
        let (corners, halves) = if steps(axis) > 1 {
            let (middle, mut first, mut second) = (block[axis][0] + steps(axis) / 2, block, block);
            (first[axis][1], second[axis][0]) = (middle, middle);
            let halves = [self.add(first), self.add(second)];
            let [a, b] = halves.map(|half| &self.nodes[half]);
            ([a.min, a.max, b.min, b.max], Some(halves))
        } else {
            (self.facet(block), None)
        };
        let (mut min, mut max) = (corners[0], corners[0]);
        for corner in &corners {
            for k in 0..3 {
                (min.0[k], max.0[k]) = (smaller(min.0[k], corner.0[k]), larger(max.0[k], corner.0[k]));
            }
        }
        self.nodes.push_one(Node { block, min, max, halves });
        self.nodes.len() - 1
    }
}

/// Whether an edge or the diagonal of one facet passes through the other, and they share no corner.
fn cross(one: &[Point; 4], other: &[Point; 4]) -> bool {
    let pierces = |edges: &[Point; 4], &[a, b, c, d]: &[Point; 4]| {
        [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]]
            .iter()
            .any(|&[from, to]| [[a, b, c], [a, c, d]].iter().any(|half| passes_through(edges[from], edges[to], half)))
    };
    (pierces(one, other) || pierces(other, one))
        && one.iter().all(|own| other.iter().all(|corner| own.distance(*corner) > SAME_CORNER))
}

fn passes_through(from: Point, to: Point, &[a, b, c]: &[Point; 3]) -> bool {
    let normal = (b - a).cross(c - a);
    let (start, end) = (normal.dot(from - a), normal.dot(to - a));
    let hit = from.plus(start / (start - end), to - from);
    start * end < 0.0 && [[a, b], [b, c], [c, a]].iter().all(|&[p, q]| (q - p).cross(hit - p).dot(normal) > 0.0)
}
