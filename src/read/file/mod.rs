//! From a file to the text of its formulas.

mod coils;
mod formulas;
mod fortran;
mod named;
mod namelist;
mod series;
mod vmec;

pub use formulas::read_formulas;
pub use named::NamedFormula;
