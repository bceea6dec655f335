//! The normalized B-basis of one piece, and the operations on one piece's control points.
//!
//! Control points come as *rows*: equal runs of numbers in one slice. A row is one point of a
//! curve, or a whole layer of a larger net, so that each operation serves every number of axes.

mod harmonics;
mod kind;
mod rows;
mod space;

pub(crate) use harmonics::Harmonics;
pub use kind::Kind;
pub(crate) use rows::{combine, combine_four};
pub use space::Space;
pub(crate) use space::clamp_parameter;
