//! The examples, and work that other tabs have left.

use crate::page::app::{self, App};
use crate::page::dom::{El, by_id};
use playground_model::document::{Edit, link, presets};

pub fn connect() {
    for preset in presets() {
        let card = by_id(&format!("group-{}", preset.group)).add("button");
        card.set("data-example", &preset.name).add("canvas").set("aria-hidden", "true");
        card.add("span").text(&preset.project.name());
    }
    by_id("examples").on("click", |_| app::with(open));
    by_id("gallery").on("click", |target| app::with(|app| choose(app, &target)));
}

fn open(app: &mut App) {
    let (list, shelf) = (by_id("shelf"), app.keeper.autosave.shelf());
    by_id("shelf-group").show(!shelf.is_empty());
    list.clear();
    for (number, (_, name)) in shelf.iter().enumerate() {
        list.add("button").set("data-shelved", &number.to_string()).text(name);
    }
    by_id("beside").input().set_checked(false);
    by_id("gallery").pop_up(true);
    app.pictures.start(app.theme());
    app.dispatch();
}

fn choose(app: &mut App, target: &El) {
    let name = target.inherited("data-example");
    if let Some(preset) = presets().into_iter().find(|preset| Some(&preset.name) == name.as_ref()) {
        by_id("gallery").pop_up(false);
        by_id("toast").show(false);
        app.playing_since = None;
        app.edit(if by_id("beside").input().checked() {
            Edit::Add(preset.project.works)
        } else {
            Edit::Open(preset.project)
        });
    } else if let Some((text, name)) =
        target.index("data-shelved").and_then(|number| app.keeper.autosave.shelf().into_iter().nth(number))
    {
        by_id("gallery").pop_up(false);
        super::files::load(app, &name, link::decode(&text));
    }
}
