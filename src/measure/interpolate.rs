use super::linear::solve;
use crate::basis::Kind;
use crate::error::{Result, require, require_finite};
use crate::shape::{Axis, Shape};
use crate::vector::{copy_of, distance, ends_of, extent, max_abs, subdivide};

/// How near the curve must come to its points, against their extent. `docs/limits.md` states it.
const MET: f64 = 1e-9;
/// The same against their distance from the origin, which elimination rounds them by.
const ROUNDING: f64 = 1e-13;

/// The one-piece curve of this kind through `2n + 1` points, or `n + 1` for a polynomial.
///
/// The points are met at the increasing `parameters`, by default equal steps over `[0, α]`. Without
/// an α, it is the span of the parameters, else π/2; α = 0 and a polynomial run over `[0, 1]`.
/// Given both, parameters that lie in `[0, α]` keep that range, and others span the piece.
///
/// ```
/// let points = [[1.0, 0.0], [0.5f64.sqrt(), 0.5f64.sqrt()], [0.0, 1.0]];
/// let arc = harmonet::interpolate(&points, harmonet::Kind::Trigonometric, None, None)?;
/// assert!((arc.length()? - std::f64::consts::FRAC_PI_2).abs() < 1e-12);
/// # Ok::<(), harmonet::Error>(())
/// ```
///
/// # Errors
///
/// `Argument` for the mixed kind, or if the points or the parameters are not as above. `Domain` for an α that the kind
/// does not allow. `Limit` if rounding would keep the curve from its points.
pub fn interpolate(
    points: &[impl AsRef<[f64]>],
    kind: Kind,
    alpha: Option<f64>,
    parameters: Option<&[f64]>,
) -> Result<Shape> {
    require!(kind != Kind::Mixed, Argument, "interpolation takes the trigonometric, hyperbolic or polynomial kind");
    let count = points.len();
    let step = kind.degree(1);
    require!(
        count > step && (count - 1).is_multiple_of(step),
        Argument,
        "a {} curve passes through {} points, not {count}",
        kind.name(),
        if step == 1 { "2 or more" } else { "3, 5, 7 or any odd number of" }
    );
    let dimension = points[0].as_ref().len();
    require!(
        dimension > 0 && points.iter().all(|point| point.as_ref().len() == dimension),
        Argument,
        "the points must all have the same number of coordinates, and at least one"
    );
    let mut flat = Vec::new();
    points.iter().for_each(|point| flat.extend_from_slice(point.as_ref()));
    require_finite(&flat, "a coordinate")?;
    let (axis, parameters) = axis_and_parameters(kind, (count - 1) / step, alpha, parameters)?;
    crate::limits::require_net_size(count, dimension.saturating_mul(count))?;

    let width = count + dimension;
    let mut system = vec![0.0; count * width];
    for ((row, point), &at) in system.chunks_exact_mut(width).zip(points).zip(&parameters) {
        let (basis, side) = row.split_at_mut(count);
        axis.fill_basis(at, basis);
        side.copy_from_slice(point.as_ref());
    }
    let hopeless =
        "no curve through these points can be held in doubles: use fewer points, or parameters further apart";
    require!(solve(&mut system, count, width), Limit, "{hopeless}");
    let mut controls = Vec::new();
    system.chunks_exact(width).for_each(|row| controls.extend_from_slice(&row[count..]));
    let curve = Shape::new(vec![axis], controls, None)?;
    let tolerance = MET * extent(&flat, dimension) + ROUNDING * max_abs(&flat);
    let reached = curve.points_at(&parameters)?;
    require!(
        reached.chunks_exact(dimension).zip(points).all(|(a, b)| distance(a, b.as_ref()) <= tolerance),
        Limit,
        "{hopeless}"
    );
    Ok(curve)
}

fn axis_and_parameters(
    kind: Kind,
    order: usize,
    alpha: Option<f64>,
    given: Option<&[f64]>,
) -> Result<(Axis, Vec<f64>)> {
    let count = kind.degree(order) + 1;
    crate::Space::new(kind, order, alpha.unwrap_or(0.0))?;
    let own_range = |alpha: f64| [0.0, if alpha == 0.0 { 1.0 } else { alpha }];
    let (range, frequency) = match given {
        None => {
            let alpha = alpha.unwrap_or(if kind == Kind::Polynomial { 0.0 } else { std::f64::consts::FRAC_PI_2 });
            (own_range(alpha), alpha / own_range(alpha)[1])
        }
        Some(given) => {
            require!(given.len() == count, Argument, "{count} points need {count} parameters, not {}", given.len());
            require_finite(given, "a parameter")?;
            require!(given.is_sorted_by(|a, b| a < b), Argument, "the parameters must increase");
            let span = ends_of(given);
            let range = alpha.map(own_range).filter(|range| range[0] <= span[0] && span[1] <= range[1]).unwrap_or(span);
            (range, alpha.map_or(1.0, |alpha| alpha / (range[1] - range[0])))
        }
    };
    let axis = Axis::new(kind, order, frequency, copy_of(&range))?;
    Ok((axis, given.map_or_else(|| subdivide(&range, count - 1), copy_of)))
}
