//! A patch that is moved along its normals.

mod build;
mod field;
mod folding;
mod smoothness;

pub(super) use build::offset_patch;
pub use build::thicken;
