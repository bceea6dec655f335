//! Bytes and text on their way out of the page, and in.

use super::app;
use super::dom::{El, by_id, window};
use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, CanvasRenderingContext2d, File, HtmlCanvasElement, Url};

/// Calls back with the result of a promise, or with `None` if it is rejected.
fn when_done(promise: &Promise, then: impl FnOnce(Option<JsValue>) + 'static) {
    let settled = Closure::once(move |outcomes: JsValue| {
        let outcome = Array::from(&outcomes).get(0);
        let field = |name: &str| js_sys::Reflect::get(&outcome, &name.into()).ok();
        then(field("value").filter(|_| field("status").is_some_and(|status| status == "fulfilled")));
    });
    let _ = Promise::all_settled(&Array::of1(promise)).then(&settled);
    settled.forget();
}

fn offer(blob: &Blob, name: &str) {
    let Ok(address) = Url::create_object_url_with_blob(blob) else { return };
    El::new("a").set("href", &address).set("download", name).html().click();
    let release = Closure::once_into_js(move || drop(Url::revoke_object_url(&address)));
    let _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(release.unchecked_ref(), 60_000);
}

pub fn download(bytes: &[u8], name: &str) {
    if let Ok(blob) = Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes))) {
        offer(&blob, name);
    }
}

/// A canvas of WebGL must have been drawn in this same task.
pub fn copy_canvas(from: &HtmlCanvasElement, onto: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    onto.set_width(from.width());
    onto.set_height(from.height());
    let context: CanvasRenderingContext2d = onto.get_context("2d").ok()??.unchecked_into();
    context.draw_image_with_html_canvas_element(from, 0.0, 0.0).ok().map(|()| context)
}

pub fn download_picture(canvas: &HtmlCanvasElement, name: String) {
    let _ = canvas.to_blob(
        Closure::once_into_js(move |blob: Option<Blob>| blob.iter().for_each(|blob| offer(blob, &name)))
            .unchecked_ref(),
    );
}

/// Where the browser refuses the clipboard, the text is shown for copying by hand.
pub fn copy(text: String, confirmation: &'static str) {
    let clipboard = window().navigator().clipboard();
    let written = if clipboard.is_undefined() { Promise::reject(&JsValue::NULL) } else { clipboard.write_text(&text) };
    when_done(&written, move |outcome| match outcome {
        Some(_) => app::with(|app| app.toast.confirm(confirmation)),
        None => {
            by_id("copy-dialog").pop_up(true);
            by_id("copy-text").set_value(&text).input().select();
        }
    });
}

pub fn read(file: &File, then: impl FnOnce(Option<Vec<u8>>) + 'static) {
    when_done(&file.array_buffer(), |buffer| then(buffer.map(|buffer| Uint8Array::new(&buffer).to_vec())));
}
