//! The playground without the browser: its document, the edits to it, the work that they call for, and what
//! there is to draw.

pub mod document;
pub mod drawing;
pub mod jobs;
pub mod numbers;
