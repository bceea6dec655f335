//! The playground in the browser. `page` and `scene` only show the document and send edits back.

#[cfg(target_arch = "wasm32")]
mod page;
#[cfg(target_arch = "wasm32")]
mod scene;

fn main() {
    // The worker runs the same wasm, and has no window.
    #[cfg(target_arch = "wasm32")]
    if web_sys::window().is_some() {
        page::start();
    }
}
