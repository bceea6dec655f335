//! Approximates any source by a smooth spline of few spans.
//!
//! Each axis is interpolated at its Greville points, on knots that even out the error: de Boor,
//! "A Practical Guide to Splines" (1978), chapters XII and XIII.

mod approximate;
mod band;
mod deviation;
mod interpolator;
mod knots;
mod mixing;
mod of_shape;
mod placement;
mod removal;
mod source;
mod spline;

pub(crate) use approximate::{Goal, approximate};
pub(crate) use knots::{Knots, MAX_DEGREE};
pub(crate) use of_shape::ShapeSource;
pub(crate) use placement::mirrored;
pub(crate) use removal::remove_knots;
pub(crate) use source::{Course, Role, Source};
