//! The crate's tests. The same ones run natively and, through wasm-bindgen-test, in a browser.

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

#[cfg(not(target_arch = "wasm32"))]
mod allocation;
mod approximation;
mod basis;
mod branches;
mod calculus;
mod closing;
mod contact;
mod description;
mod dxf;
mod exactness;
mod export;
mod extremes;
mod fitted_queries;
mod fourier_files;
mod fuzz;
mod intersection;
mod measure;
mod mesh;
mod mixed_basis;
mod mixed_formulas;
mod notation;
mod notes;
mod offsets;
mod oracle;
mod part_checks;
mod parts;
mod pasted;
mod random_contacts;
mod random_formulas;
mod random_parts;
mod reference;
mod refusals;
mod shape;
mod solid;
mod step;
mod support;
mod unkind_formulas;
