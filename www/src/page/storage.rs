//! Where the document lives between visits: in the browser's storage, or in a link's fragment.

use super::app::{self, App};
use super::dom::{by_id, listen, root, window};
use playground_model::document::keeping::{self, Autosave, Kept, Store};
use playground_model::document::{Document, Editor, link};
use wasm_bindgen::JsValue;
use web_sys::{Event, Storage};

/// A browser may refuse its storage altogether.
pub struct Browser(Option<Storage>);

impl Store for Browser {
    fn get(&self, key: &str) -> Option<String> {
        self.0.as_ref()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, text: &str) -> bool {
        self.0.as_ref().is_some_and(|storage| storage.set_item(key, text).is_ok())
    }
}

pub struct Keeper {
    pub autosave: Autosave<Browser>,
    /// A shared link is kept in the address as it changes, and leaves the autosave alone.
    is_visiting: bool,
    /// What was opened or last saved.
    saved: Document,
    kept: Kept,
}

pub fn is_embedded() -> bool {
    window()
        .location()
        .search()
        .is_ok_and(|query| query.trim_start_matches('?').split('&').any(|option| option == "embed"))
}

/// The address of this page with a document in it, if that fits in an address.
pub fn link_to(document: &Document, is_embed: bool) -> Option<String> {
    let address = window().location().href().ok()?;
    let page = address.split(['?', '#']).next()?;
    Some(format!("{page}{}#{}", if is_embed { "?embed" } else { "" }, link::encode(document)))
        .filter(|link| link.len() <= link::MAX_LINK_BYTES)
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
            let (keeper, editor, problem) = Keeper::open();
            (app.keeper, app.editor, app.playing_since) = (keeper, editor, None);
            app.refresh();
            problem.iter().for_each(|problem| app.toast.warn(problem));
        });
    });
}

impl Keeper {
    /// The link's document, else the autosave, else the first example. Also what could not be opened.
    pub fn open() -> (Self, Editor, Option<String>) {
        let stores = [window().local_storage(), window().session_storage()];
        let [shared, own] = stores.map(|storage| Browser(storage.ok().flatten().filter(|_| !is_embedded())));
        let mut autosave = Autosave::new(shared, own);
        let fragment = window().location().hash().unwrap_or_default();
        let linked = fragment.strip_prefix('#').map(keeping::open);
        let is_visiting = matches!(linked, Some(Ok(_))) || is_embedded();
        let (editor, problem) = match linked {
            Some(Ok(editor)) => (editor, None),
            Some(Err(why)) => (autosave.open().0, Some(format!("The link could not be opened. {why}"))),
            None => autosave.open(),
        };
        root().flag("data-embed", is_embedded());
        by_id("visiting").show(is_visiting && autosave.has_work());
        by_id("unembed").set("href", &format!("./{fragment}"));
        (Self { autosave, is_visiting, saved: editor.document(), kept: Kept::Fully }, editor, problem)
    }

    /// Gives a warning when the document can no longer be kept.
    pub fn save(&mut self, editor: &Editor) -> Option<&'static str> {
        let document = editor.document();
        if self.saved == document {
            return None;
        }
        let kept = if self.is_visiting {
            let address = link_to(&document, is_embedded());
            by_id("unembed").set("href", &address.as_deref().unwrap_or("./").replace("?embed", ""));
            let replace = |address: String| {
                window().history().ok()?.replace_state_with_url(&JsValue::NULL, "", Some(&address)).ok()
            };
            if address.and_then(replace).is_some() || is_embedded() { Kept::Fully } else { Kept::Not }
        } else {
            self.autosave.save(&document)
        };
        let is_edited = std::mem::replace(&mut self.saved, document).project != self.saved.project;
        match kept {
            // A lost view is not worth a warning.
            _ if !is_edited => None,
            _ if std::mem::replace(&mut self.kept, kept) == kept => None,
            Kept::Fully => None,
            Kept::UntilTabCloses => {
                Some("This browser's storage is full, so your work is kept only until this tab closes.")
            }
            Kept::Not => Some("This browser cannot keep your work over a reload."),
        }
    }
}
