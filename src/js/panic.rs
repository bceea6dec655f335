//! Hands a panic's message to JavaScript, where a bare trap would look like a lack of memory.

use super::builtins::Error;
use wasm_bindgen::prelude::*;

/// Throwing skips Rust's own clean-up, which is safe since `js/runtime.ts` then drops the instance.
/// The build erases the panic's file and line. The stack of what is thrown has its place in the wasm.
#[wasm_bindgen(start)]
fn throw_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let formatted = panic.payload().downcast_ref::<String>().map(String::as_str);
        let thrown = Error::new(formatted.or(panic.payload().downcast_ref().copied()).unwrap_or_default());
        thrown.set_name("RustPanic");
        wasm_bindgen::throw_val(thrown.into())
    }));
}

/// `scripts/shrink/places.mjs` has every failed check of bounds call this, so that none passes its numbers.
#[wasm_bindgen]
pub fn out_of_bounds() {
    panic!("an index is out of bounds")
}
