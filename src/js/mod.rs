//! The wasm side of the npm package. `js/` checks types and owns the data; this only converts.

mod batch;
mod builtins;
mod functions;
mod handle;
mod panic;
mod solids;
mod values;
mod window;

/// Short calls spend much of their time allocating, and this is faster and smaller than the default.
#[cfg(all(target_family = "wasm", not(target_feature = "atomics")))]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
