//! The curves at a distance from a plane curve.
//!
//! The raw offset is followed by cubics, less what runs backwards. A walk along it that changes track
//! wherever it would enter another stretch's reach can only close on the true offset, or on a loop
//! that lies wholly too near, which its distance gives away.

mod build;
mod cubic;
mod flanks;
mod outline;
mod raw;
mod switches;
mod walk;
