//! Triangle meshes of patches and volumes, and polylines of curves.

mod bending;
mod buffers;
mod detail;
mod deviation;
mod enclosure;
mod face;
mod features;
mod kernel;
mod lanes;
mod normals;
mod pairs;
mod peaks;
mod polygon;
mod polyline;
mod sampling;
mod skin;
mod spacing;
mod surface;
mod survey;
mod triangles;
mod vertex_grid;
mod weld;
mod work;

pub use buffers::Mesh;
pub use detail::Detail;
pub(crate) use polygon::triangulate;
pub(crate) use skin::Rims;
#[cfg(feature = "js")]
pub(crate) use surface::Recycled;
pub(crate) use surface::TOO_FAR;
