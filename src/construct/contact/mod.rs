//! Where two surfaces meet.
//!
//! Both are cut into cells until one cell, the guest, lies over another that is nearly flat, the host. The
//! guest's height over the host is then one polynomial, in which the bending that they share has cancelled,
//! and its zeros are the contact. A plane is a host for any cell. The zeros come as short spans that may
//! overlap, and those are joined in space, so seams, poles and creases need no case of their own.

mod ball;
mod cell;
mod curves;
mod field;
mod finds;
mod joining;
mod layout;
mod overlap;
mod path;
mod polynomial;
mod query;
mod result;
mod scale;
mod search;
mod span;
mod trace;
mod track;
mod zeros;

pub use result::Contact;
