//! Measures and queries. Tolerances are relative to a shape's size, so scale changes no answer.

mod bernstein;
mod bounds;
mod closest;
mod content;
mod curvature;
mod even;
mod interpolate;
mod intersect;
mod linear;
mod minimize;
mod part;
mod quadrature;
mod queue;

pub(crate) use bernstein::halve;
pub use bounds::Bounds;
pub use closest::ClosestPoint;
pub use curvature::Curvature;
pub use interpolate::interpolate;
pub use intersect::{Crossing, Intersections, Overlap};
pub(crate) use linear::solve;
