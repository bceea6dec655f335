//! The autosave, which several tabs share.
//!
//! Each tab also has a copy of its own, which it opens after a reload. A new tab opens the work that was edited last.
//! Work that another tab left in the autosave is shelved before it is overwritten.

use super::{Document, Editor, Project, link, presets};
use crate::jobs::Problem;

const AUTOSAVE: &str = "harmonet.autosave";
/// An autosave that cannot be opened is set aside here, and not overwritten.
const UNREADABLE: &str = "harmonet.autosave.unreadable";
/// One line for each piece of work, the latest first: its link, a space and its name.
const SHELF: &str = "harmonet.shelf";
const MOST_SHELVED: usize = 8;

/// The browser's storage, either for all tabs or for one.
pub trait Store {
    fn get(&self, key: &str) -> Option<String>;
    /// Says whether there was room.
    fn set(&self, key: &str, text: &str) -> bool;
}

pub struct Autosave<S> {
    shared: S,
    own: S,
    /// What this tab last read from the shared autosave, or wrote there.
    known: Option<String>,
    /// As it was last opened or saved.
    project: Option<Project>,
    /// Whether `known` cannot be opened and has no copy, so that it must stay.
    is_guarded: bool,
}

/// How much of the work would outlast what.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kept {
    Fully,
    UntilTabCloses,
    Not,
}

pub fn open(text: &str) -> Result<Editor, Problem> {
    link::decode(text).and_then(Editor::open)
}

impl<S: Store> Autosave<S> {
    pub fn new(shared: S, own: S) -> Self {
        Self { shared, own, known: None, project: None, is_guarded: false }
    }

    /// The saved work or else the first example, and what to say if some could not be opened.
    pub fn open(&mut self) -> (Editor, Option<String>) {
        let (shared, own) = (self.shared.get(AUTOSAVE), self.own.get(AUTOSAVE));
        let mut warning = None;
        let mut editor = own.as_deref().and_then(|text| open(text).ok());
        self.known = if editor.is_some() { own } else { shared.clone() };
        if let (None, Some(text)) = (&editor, &shared) {
            match open(text) {
                Ok(opened) => editor = Some(opened),
                Err(why) => {
                    self.is_guarded = !self.shared.set(UNREADABLE, text);
                    let fate = if self.is_guarded {
                        "There is no room for a copy, so it is left as it is, and new work is kept only in this tab."
                    } else {
                        "A copy is kept in this browser."
                    };
                    warning = Some(format!("Your saved work could not be opened. {why} {fate}"));
                }
            }
        }
        let editor = editor.unwrap_or_else(Editor::first);
        self.project = Some(editor.project().clone());
        (editor, warning)
    }

    pub fn has_work(&self) -> bool {
        self.shared.get(AUTOSAVE).is_some()
    }

    pub fn save(&mut self, document: &Document) -> Kept {
        let text = link::encode(document);
        let is_edited = self.project.as_ref() != Some(&document.project);
        self.project = Some(document.project.clone());
        let in_tab = if self.own.set(AUTOSAVE, &text) { Kept::UntilTabCloses } else { Kept::Not };
        if in_tab == Kept::Not {
            // An older copy must not win over the shared one.
            self.own.set(AUTOSAVE, "");
        }
        let foreign = self.shared.get(AUTOSAVE).filter(|now| Some(now) != self.known.as_ref());
        match foreign {
            // Only the view has changed here, which is no reason to displace another tab's work.
            Some(_) if !is_edited => return Kept::Fully,
            Some(other) if !self.shelve(&other, &document.project) => return in_tab,
            None if self.is_guarded => return in_tab,
            _ => {}
        }
        if !self.shared.set(AUTOSAVE, &text) {
            return in_tab;
        }
        self.known = Some(text);
        Kept::Fully
    }

    fn shelve(&self, text: &str, own: &Project) -> bool {
        let Ok(other) = link::decode(text) else { return self.shared.set(UNREADABLE, text) };
        if other.project == *own || presets().iter().any(|example| example.project == other.project) {
            return true;
        }
        let name = other.project.name().replace(['\n', '\r'], " ");
        let mut lines = vec![format!("{text} {name}")];
        lines.extend(self.shelf().into_iter().filter(|own| own.0 != text).map(|(text, name)| format!("{text} {name}")));
        (1..=lines.len().min(MOST_SHELVED)).rev().any(|count| self.shared.set(SHELF, &lines[..count].join("\n")))
    }

    /// Work from other tabs, each as a link and a name.
    pub fn shelf(&self) -> Vec<(String, String)> {
        let text = self.shared.get(SHELF).unwrap_or_default();
        text.lines().filter_map(|line| line.split_once(' ')).map(|(link, name)| (link.into(), name.into())).collect()
    }
}
