//! Parts: offsets, and solids made from curves and patches.

mod approximation;
mod contact;
mod crossing;
mod curve;
mod extrude;
mod facets;
mod fold;
mod legs;
mod offset;
mod open_outline;
mod options;
mod plane;
mod point;
mod profile;
mod revolve;
mod sheet;
mod solid;
mod sweep;

pub use contact::Contact;
pub use extrude::extrude;
pub use options::{About, PartOptions, Side};
pub(crate) use plane::Plane;
pub(crate) use point::Point;
pub use revolve::revolve;
pub use sheet::thicken;
pub(crate) use solid::Cap;
pub use solid::Solid;
pub use sweep::{sweep, tube};
