//! The autosave, with several tabs and with little room.

use crate::support::*;
use playground_model::document::keeping::{Autosave, Kept, Store};
use playground_model::document::{Edit, Editor};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

#[derive(Default)]
struct Memory {
    items: RefCell<HashMap<String, String>>,
    is_full: Cell<bool>,
}

impl Store for &Memory {
    fn get(&self, key: &str) -> Option<String> {
        self.items.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, text: &str) -> bool {
        if !self.is_full.get() {
            self.items.borrow_mut().insert(key.into(), text.into());
        }
        !self.is_full.get()
    }
}

fn tab<'a>(shared: &'a Memory, own: &'a Memory) -> (Autosave<&'a Memory>, Editor) {
    let mut autosave = Autosave::new(shared, own);
    let mut editor = autosave.open().0;
    editor.finish();
    (autosave, editor)
}

fn text_in(shared: &Memory, own: &Memory) -> String {
    tab(shared, own).1.work().recipe.text.clone()
}

#[test]
fn two_tabs_never_wipe_each_other() {
    let [shared, left, right] = <[Memory; 3]>::default();
    let ((mut one, mut typing), (mut two, mut turning)) = (tab(&shared, &left), tab(&shared, &right));
    typing.change(Edit::Type("y = x^2".into()));
    one.save(&typing.document());
    turning.change_view(|view| view.camera.yaw = 2.0);
    two.save(&turning.document());
    assert_eq!([text_in(&shared, &left), text_in(&shared, &Memory::default())], ["y = x^2"; 2]);
    assert_eq!(tab(&shared, &right).1.view().camera.yaw, 2.0);
    assert!(two.shelf().is_empty());

    turning.change(Edit::Type("r = θ".into()));
    assert_eq!(two.save(&turning.document()), Kept::Fully);
    assert_eq!([text_in(&shared, &left), text_in(&shared, &Memory::default())], ["y = x^2", "r = θ"]);
    let [(link, name)] = &two.shelf()[..] else { panic!("the other tab's work is shelved") };
    assert_eq!((&name[..], reopened(link).project()), ("y = x^2", typing.project()));
}

#[test]
fn without_room_for_a_copy_none_is_promised_and_nothing_is_overwritten() {
    let [shared, own] = <[Memory; 2]>::default();
    (&shared).set("harmonet.autosave", "v9.future");
    shared.is_full.set(true);
    let mut autosave = Autosave::new(&shared, &own);
    let warning = autosave.open().1.unwrap();
    assert!(warning.contains("no room for a copy") && !warning.contains("A copy is kept"));
    shared.is_full.set(false);
    assert_eq!(autosave.save(&typed("y = x").document()), Kept::UntilTabCloses);
    assert_eq!((&shared).get("harmonet.autosave").unwrap(), "v9.future");
    assert_eq!(text_in(&shared, &own), "y = x");
    own.is_full.set(true);
    assert_eq!(autosave.save(&typed("y = 2x").document()), Kept::Not);
}
