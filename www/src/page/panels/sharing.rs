//! Links, embeds and code, and the title and the caption that go with them.

use super::files::save_scene;
use crate::page::app::{self, App};
use crate::page::dom::{by_id, root};
use crate::page::storage::link_to;
use crate::page::transfer;
use playground_model::document::{Edit, Editor, javascript};

const PAGE_TITLE: &str = "Harmonet: draw a formula, and make a part of it";

pub fn connect() {
    by_id("link-title").on("input", |field| app::edit(Edit::Title(field.input().value())));
    by_id("link-caption").on("input", |field| app::edit(Edit::Caption(field.input().value())));
    by_id("copy-link").on("click", |_| app::with(|app| copy_link(app, false)));
    by_id("copy-embed").on("click", |_| app::with(|app| copy_link(app, true)));
    by_id("copy-code")
        .on("click", |_| app::with(|app| transfer::copy(javascript(&app.editor), "The JavaScript is copied.")));
}

pub fn show(editor: &Editor) {
    let (title, caption) = (&editor.project().title, &editor.project().caption);
    by_id("link-title").set_value(title);
    by_id("link-caption").set_value(caption);
    by_id("heading").show(!title.is_empty()).text(title);
    by_id("caption").show(!caption.is_empty()).text(caption);
    root().first("title").text(&if title.is_empty() { PAGE_TITLE.into() } else { format!("{title} · Harmonet") });
}

fn copy_link(app: &mut App, is_embed: bool) {
    let Some(link) = link_to(&app.editor.document(), is_embed) else {
        let message = "This scene is too large for a link that every browser opens. Send it as a file.";
        return app.toast.offer(message, "Save as a file", save_scene);
    };
    if !is_embed {
        return transfer::copy(link, "The link is copied. It holds the whole scene.");
    }
    let escaped = |text: &str| text.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;");
    let title = Some(app.editor.project().title.as_str()).filter(|title| !title.is_empty()).unwrap_or("Harmonet");
    let style = "width: 100%; height: 600px; max-height: 90vh; border: 1px solid #8886; box-sizing: border-box";
    let code = format!(
        r#"<iframe src="{}" title="{}" style="{style}" loading="lazy"></iframe>"#,
        escaped(&link),
        escaped(title)
    );
    transfer::copy(code, "The embed code is copied.");
}
