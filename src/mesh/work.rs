//! What the steps of meshing cost, in about nanoseconds, so that too much is refused before it is done.

use crate::collect::Collect;
use crate::limits::Budget;
use crate::order::places_in_order;
use crate::shape::{Axis, Shape};

/// Some seconds. The largest mesh of a net of low degree takes a twentieth of it.
const MOST_WORK: u64 = 5_000_000_000;
/// One basis value in a table. It is counted above its time, since the tables must also fit in memory.
const TABLE_ENTRY: Work = 40.0;
/// A curve's sample whose bending is worked out. The same holds for its memory.
pub(super) const BENDING_SAMPLE: Work = 400.0;
/// A sample whose distance from its segment is measured.
pub(super) const DISTANCE_SAMPLE: Work = 45.0;
/// A cell that is surveyed, and each term of the sums for its three points.
const CELL: Work = 20.0;
const CELL_TERM: Work = 3.0;
/// Making one piece ready for the kernel, and each of its control points.
const PIECE: Work = 1200.0;
const PIECE_POINT: Work = 80.0;
/// Making one piece of one row ready, for each of its control points.
const SECTION_POINT: Work = 25.0;
/// A vertex, and each term of its sum, in single precision.
const VERTEX: Work = 20.0;
const TERM: Work = 2.0;
/// The same for a vertex that is done again in doubles.
const PRECISE_VERTEX: Work = 100.0;
const PRECISE_TERM: Work = 10.0;
/// One term of a basis at a single point: it waits for the one before.
const BASIS_TERM: Work = 6.0;

pub(super) fn budget(task: &'static str) -> Budget {
    Budget::new(MOST_WORK, task)
}

/// A count of work. It is a float, since products of counts overflow the integers of wasm.
pub(super) type Work = f64;

pub(super) fn spend(budget: &Budget, work: Work) -> crate::Result<()> {
    // In parts that wasm can count, of which a budget holds only a few.
    let parts = (work / f64::from(u32::MAX)).ceil();
    (0..parts as u64).try_for_each(|_| budget.spend((work / parts) as usize))
}

/// The points over a grid with these counts. The axes that shrink the net most go first.
pub(super) fn of_grid(shape: &Shape, counts: &[usize]) -> Work {
    let growths = counts.iter().zip(shape.counts()).map(|(&count, &own)| count as f64 / own as f64).collect_vec();
    let (mut values, mut work) = (shape.net().values.len() as Work, 0.0);
    for &index in &places_in_order(&growths) {
        values *= growths[index];
        work += (values + counts[index] as Work * BASIS_TERM) * terms(&shape.axes()[index]);
    }
    work
}

fn terms(axis: &Axis) -> Work {
    (axis.degree() + 1) as Work
}

/// So many points, each on its own.
pub(super) fn of_points(shape: &Shape, count: usize) -> Work {
    let (product, sum) =
        shape.axes().iter().map(terms).fold((1.0, 0.0), |(product, sum), own| (product * own, sum + own));
    count as Work * product * shape.net().width as Work + count as Work * sum * BASIS_TERM
}

/// A survey of a grid with these counts.
pub(super) fn of_survey(patch: &Shape, [rows, columns]: [usize; 2]) -> Work {
    let (u, v, rows, columns) = (&patch.axes()[0], &patch.axes()[1], rows as Work, columns as Work);
    let curves = 2.0 * rows * (terms(u) * BASIS_TERM + v.count() as Work * (TABLE_ENTRY + terms(u) * CELL_TERM));
    curves + 2.0 * columns * terms(v) * TABLE_ENTRY + rows * columns * (CELL + terms(v) * CELL_TERM)
}

/// The kernel on a grid, before any vertex is done again.
pub(super) fn of_kernel([u, v]: [&Axis; 2], [rows, columns]: [usize; 2]) -> Work {
    let (strips, runs) = (rows.min(u.pieces()) as Work, columns.min(v.pieces()) as Work);
    let (rows, columns, u_terms, v_terms) = (rows as Work, columns as Work, terms(u), terms(v));
    columns * v_terms * TABLE_ENTRY
        + rows * u_terms * BASIS_TERM
        + strips * runs * (PIECE + u_terms * v_terms * PIECE_POINT)
        + rows * runs * v_terms * (SECTION_POINT + u_terms * PRECISE_TERM)
        + rows * columns * (VERTEX + v_terms * TERM)
}

pub(super) fn of_precise_vertices(count: usize, terms: usize) -> Work {
    count as Work * (PRECISE_VERTEX + terms as Work * PRECISE_TERM)
}
