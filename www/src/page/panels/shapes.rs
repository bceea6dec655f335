//! The list of shapes, which shows once there are two, and what the chosen one is to the others.

use crate::page::app;
use crate::page::dom::{El, by_id};
use playground_model::document::{Edit, Editor, MOST_COPIES, Role, Theme, Work};
use playground_model::drawing::{Palette, css};
use playground_model::jobs::{PartKind, is_plane_curve};
use playground_model::numbers::{round_step, short};

pub fn connect() {
    by_id("add").on("click", |_| {
        app::with(|app| {
            // A circle that can be seen beside the others, and that would do as a hole.
            let size = Some(app.editor.extent().size()).filter(|size| size.is_normal()).unwrap_or(8.0);
            let radius = short(round_step(size / 8.0), 1);
            app.edit(Edit::Add(vec![Work::new("", &format!("({radius}cos t, {radius}sin t)"))]));
            by_id("formula").set_value(&app.editor.work().shown_recipe().text);
        });
        let _ = by_id("formula").html().focus();
        by_id("formula").input().select();
    });
    by_id("shapes").on("click", |target| {
        let Some(index) = target.index("data-shape") else { return };
        match target.inherited("data-action").as_deref() {
            Some("choose") => app::with(|app| {
                app.playing_since = None;
                app.editor.choose(index);
                app.refresh();
            }),
            Some("show") => app::edit(Edit::Hide(index, !target.input().checked())),
            Some("remove") => app::edit(Edit::Remove(index)),
            _ => {}
        }
    });
    by_id("shapes").on("input", |field| {
        let colour = field.input().value().strip_prefix('#').and_then(|digits| u32::from_str_radix(digits, 16).ok());
        if let (Some(index), Some(colour)) = (field.index("data-shape"), colour) {
            app::edit(Edit::Colour(index, colour));
        }
    });
    by_id("role").on("change", |list| {
        app::with(|app| {
            let chosen = list.number().and_then(|place| roles(&app.editor).into_iter().nth(place as usize));
            chosen.into_iter().for_each(|(role, _)| app.edit(Edit::Role(role)));
        });
    });
    by_id("copies")
        .set("max", &MOST_COPIES.to_string())
        .on("change", |field| app::edit(Edit::Copies(field.number().unwrap_or(1.0) as usize)));
}

/// What the chosen shape could be, each with its words.
fn roles(editor: &Editor) -> Vec<(Role, String)> {
    let (project, own) = (editor.project(), editor.work());
    let is_loop =
        |index: usize| editor.shape_of(index).is_some_and(|shape| is_plane_curve(shape) && shape.closes(0) == Ok(true));
    let mut roles = vec![(Role::Own, "A shape of its own".into())];
    for (index, other) in project.works.iter().enumerate() {
        let is_curve = editor.shape_of(index).is_some_and(|shape| shape.axes().len() == 1);
        for (role, words, fits) in [
            (Role::Hole(other.id), "A hole in", is_loop(index)),
            (Role::Profile(other.id), "The profile along", is_curve),
        ] {
            if own.role == role || (fits && is_loop(project.chosen) && project.allows(own.id, role)) {
                roles.push((role, format!("{words} {}", other.name())));
            }
        }
    }
    roles
}

pub fn show(editor: &Editor) {
    let (project, list) = (editor.project(), by_id("shapes"));
    let is_several = project.works.len() > 1;
    list.show(is_several);
    by_id("role-row").show(false);
    if !is_several || editor.shaping_task().is_none() {
        let problem =
            editor.user_of(project.chosen).and_then(|user| Some((&project.works[user], editor.part_problem(user)?)));
        by_id("role-problem")
            .text(&problem.map(|(user, why)| format!("{} cannot be made. {why}", user.name())).unwrap_or_default());
    }
    if !is_several {
        return;
    }
    if list.is_stale(&project.works.len().to_string()) {
        list.clear();
        (0..project.works.len()).for_each(|index| add_row(&list, index));
    }
    for (index, (work, row)) in project.works.iter().zip(list.all("li")).enumerate() {
        let (name, control) = (work.name(), |action: &str| row.first(&format!("[data-action={action}]")));
        let colour =
            work.colour.map_or_else(|| css(Palette::of(Theme::Light).body), |own| format!("#{:06x}", own & 0xffffff));
        control("colour").set("aria-label", &format!("Colour of {name}")).set_value(&colour);
        control("choose").press(index == project.chosen).first("span").text(&name);
        control("choose").first("small").text(match (work.role, editor.kind_of(index)) {
            _ if editor.problem_of(index).or(editor.part_problem(index)).is_some() => "error",
            (Role::Hole(_), _) => "hole",
            (Role::Profile(_), _) => "profile",
            (Role::Own, kind) => kind.map_or("", PartKind::name),
        });
        control("show").set("aria-label", &format!("Show {name}")).input().set_checked(!work.is_hidden);
        control("remove").set("aria-label", &format!("Remove {name}"));
    }

    let (roles, menu, work) = (roles(editor), by_id("role"), editor.work());
    by_id("role-row").show(roles.len() > 1);
    if menu.is_stale(&roles.iter().fold(String::new(), |key, own| key + &own.1)) {
        menu.clear();
        for (place, (_, words)) in roles.iter().enumerate() {
            menu.add("option").set("value", &place.to_string()).text(words);
        }
    }
    menu.set_value(&roles.iter().position(|own| own.0 == work.role).unwrap_or(0).to_string());
    by_id("copies-label").show(matches!(work.role, Role::Hole(_)));
    by_id("copies").set_number(Some((work.repeats + 1) as f64));
}

fn add_row(list: &El, index: usize) {
    let row = list.add("li");
    row.set("data-shape", &index.to_string());
    row.add("input").set("type", "color").set("data-action", "colour");
    let name = row.add("button");
    name.set("data-action", "choose").add("span");
    name.add("small");
    row.add("input").set("type", "checkbox").set("data-action", "show").set("title", "Show or hide");
    row.add("button").set("data-action", "remove").set("title", "Remove").text("×");
}
