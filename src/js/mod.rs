//! The wasm side of the npm package. `js/` checks types and owns the data; this only converts.

mod functions;
mod handle;
mod values;
