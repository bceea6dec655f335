//! Exact control points for curves, surfaces and volumes made of sines, cosines and their
//! hyperbolic kin, after Á. Róth, *Control point based exact description of higher dimensional
//! trigonometric and hyperbolic curves and multivariate surfaces* (2014).
//!
//! [`describe`] or a [`Formula`] turns text into a [`Shape`], which can be evaluated, edited,
//! meshed, measured and exported. [`tube`], [`sweep`], [`extrude`], [`revolve`] and [`thicken`] make a
//! [`Solid`] of it, to print or machine. [`read_formulas`] reads stellarator boundaries and coils.
//! Bad input gets an [`Error`], never a panic.
//!
//! ```
//! use harmonet::{CadOptions, Format};
//!
//! let torus = harmonet::describe("((2 + cos v) cos u, (2 + cos v) sin u, sin v)")?;
//! assert_eq!(torus.counts(), [9, 9]);
//! assert!((torus.volume()? - 4.0 * std::f64::consts::PI.powi(2)).abs() < 1e-9);
//! let step = torus.export(Format::Step, &CadOptions::default())?;
//! assert!(step.starts_with(b"ISO-10303-21"));
//! # Ok::<(), harmonet::Error>(())
//! ```

/// Runs the README's Rust sample as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

mod basis;
mod collect;
mod construct;
mod cut;
mod decimal;
mod describe;
mod encoding;
mod error;
mod examples;
mod export;
mod expression;
mod fit;
mod formula;
#[cfg(feature = "js")]
mod js;
mod limits;
mod measure;
mod mesh;
mod order;
mod read;
mod shape;
mod span;
mod vector;

pub use basis::{Kind, Space};
pub use construct::{About, Contact, PartOptions, Side, Solid, extrude, revolve, sweep, thicken, tube};
pub use error::{Error, ErrorCode, Result};
pub use examples::{Example, examples};
pub use export::{CadOptions, Curves, Format, Item, Nurbs, Units, Up, export_all};
pub use formula::{Constant, Formula, Reading, describe};
pub use measure::{Bounds, ClosestPoint, Crossing, Curvature, Intersections, Overlap, interpolate};
pub use mesh::{Detail, Mesh};
pub use read::{NamedFormula, Note, NoteCode, Scalar, read_formulas};
pub use shape::{Axis, Shape};
