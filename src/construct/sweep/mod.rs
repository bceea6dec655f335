//! A profile that is carried along a path.

mod approach;
mod build;
mod folding;
mod frames;
mod integral;
mod mitre;
mod spine;

pub use build::{sweep, tube};
