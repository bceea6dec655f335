//! Shapes on their way into one call. The cache of handles may be too small to hold them all at once.

use super::handle::Handle;
use crate::Shape;
use crate::collect::Push;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

thread_local! {
    /// `js/` fills and empties it in one go, with none of the caller's code in between.
    static BATCH: RefCell<Vec<Shape>> = const { RefCell::new(Vec::new()) };
}

#[wasm_bindgen]
pub fn add_to_batch(shape: &Handle) {
    BATCH.with_borrow_mut(|batch| batch.push_one(shape.0.clone()));
}

/// A call takes the batch before anything can fail.
pub(super) fn take_batch() -> Vec<Shape> {
    BATCH.take()
}
