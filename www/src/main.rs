//! The playground in the browser. `page` and `scene` only show the document and send edits back.

#[cfg(target_arch = "wasm32")]
mod page;
#[cfg(target_arch = "wasm32")]
mod scene;

fn main() {
    #[cfg(target_arch = "wasm32")]
    page::start();
}
