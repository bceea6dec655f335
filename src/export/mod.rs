//! NURBS, and the files that CAD programs and renderers read.

mod arcs;
mod csv;
mod cubic;
mod dxf;
mod file;
mod glb;
mod items;
mod json;
mod json_reader;
mod json_syntax;
mod json_writer;
mod nurbs;
mod obj;
mod options;
mod origin;
mod step;
mod stl;
mod svg;
mod text;
mod three_mf;
mod welded;
mod zip;

pub use file::export_all;
pub use items::Item;
pub use nurbs::Nurbs;
pub use options::{CadOptions, Curves, Format, Units, Up};
