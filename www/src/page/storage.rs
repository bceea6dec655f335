//! Where the document lives between visits: in the browser's storage, or in a link's fragment.

use super::app::{self, App};
use super::dom::{by_id, listen, root, window};
use playground_model::document::{Document, Editor, link};
use wasm_bindgen::JsValue;
use web_sys::{Event, Storage};

const AUTOSAVE: &str = "harmonet.autosave";
/// An autosave that cannot be opened is set aside here, and not overwritten.
const UNREADABLE: &str = "harmonet.autosave.unreadable";

pub struct Keeper {
    /// A shared link is kept in the address as it changes, and leaves the autosave alone.
    is_visiting: bool,
    /// What was opened or last saved. Saving it again could overwrite another tab's newer work.
    saved: Option<Document>,
    has_warned: bool,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn is_embedded() -> bool {
    window()
        .location()
        .search()
        .is_ok_and(|query| query.trim_start_matches('?').split('&').any(|option| option == "embed"))
}

/// The address of this page with a document in it, if that fits in an address.
pub fn link_to(document: &Document, is_embed: bool) -> Option<String> {
    let (address, fragment) = (window().location().href().ok()?, link::encode(document));
    let page = address.split(['?', '#']).next()?;
    (fragment.len() <= link::MAX_LINK_BYTES)
        .then(|| format!("{page}{}#{fragment}", if is_embed { "?embed" } else { "" }))
}

pub fn connect() {
    listen(&window(), "pagehide", |_: Event| app::with(App::save));
    listen(&window(), "visibilitychange", |_: Event| app::with(App::save));
    listen(&window(), "hashchange", |_: Event| {
        app::with(|app| {
            // The address already belongs to the new document.
            if !app.keeper.is_visiting {
                app.save();
            }
            let (keeper, Some(editor), problem) = Keeper::open() else { return };
            (app.keeper, app.editor, app.playing_since) = (keeper, editor, None);
            problem.iter().for_each(|problem| app.warn(problem));
            app.refresh();
        });
    });
}

impl Keeper {
    /// The link's document, else the autosave, else the first example. Also what could not be opened.
    pub fn open() -> (Self, Option<Editor>, Option<String>) {
        let open = |text: &str| link::decode(text).and_then(Editor::open);
        let fragment = window().location().hash().unwrap_or_default();
        let mut problem = None;
        let mut editor = fragment.strip_prefix('#').and_then(|text| {
            open(text).map_err(|why| problem = Some(format!("The link could not be opened. {why}"))).ok()
        });
        let is_visiting = editor.is_some() || is_embedded();
        if let (false, Some(storage)) = (is_visiting, storage())
            && let Ok(Some(text)) = storage.get_item(AUTOSAVE)
        {
            let set_aside = |why| {
                let _ = storage.set_item(UNREADABLE, &text);
                problem = Some(format!("Your saved work could not be opened. {why} A copy is kept in this browser."));
            };
            editor = open(&text).map_err(set_aside).ok();
        }
        root().flag("data-embed", is_embedded());
        by_id("visiting")
            .show(is_visiting && storage().is_some_and(|storage| matches!(storage.get_item(AUTOSAVE), Ok(Some(_)))));
        by_id("unembed").set("href", &format!("./{fragment}"));
        let editor = editor.or_else(|| Editor::first().ok());
        (Self { is_visiting, saved: editor.as_ref().map(Editor::document), has_warned: false }, editor, problem)
    }

    /// Gives a warning, once, if the document cannot be kept.
    pub fn save(&mut self, document: &Document) -> Option<&'static str> {
        if self.saved.as_ref() == Some(document) {
            return None;
        }
        self.saved = Some(document.clone());
        let kept = if self.is_visiting {
            let address = link_to(document, is_embedded());
            by_id("unembed").set("href", &address.as_deref().unwrap_or("./").replace("?embed", ""));
            address.and_then(|address| {
                window().history().ok()?.replace_state_with_url(&JsValue::NULL, "", Some(&address)).ok()
            })
        } else {
            storage().and_then(|storage| storage.set_item(AUTOSAVE, &link::encode(document)).ok())
        };
        (kept.is_none() && !std::mem::replace(&mut self.has_warned, true))
            .then_some("This browser cannot keep your work over a reload. Download it as JSON.")
    }
}
