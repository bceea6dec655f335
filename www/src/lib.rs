//! The playground without the browser: its document, the edits to it, and what there is to draw.

pub mod document;
pub mod drawing;
pub mod numbers;
