//! The one shape type, and the paper's operations on it.

mod axis;
mod bezier;
mod bezier_piece;
mod boundary;
mod cache;
mod definition;
mod derivative;
mod deviation;
mod edit;
mod evaluate;
mod grading;
mod grid;
mod jet;
mod net;
mod normal;
mod orientation;
mod places;
mod seam;
mod signed_content;
mod subdivision;
mod topology;
mod winding;

pub use axis::Axis;
pub(crate) use bezier_piece::BezierPiece;
pub use definition::Shape;
pub(crate) use grid::Grid;
pub(crate) use net::{Net, project, with_weights};
pub(crate) use normal::limit_towards_inside;
pub(crate) use orientation::Inside;
pub(crate) use places::Places;
pub(crate) use seam::Seam;
