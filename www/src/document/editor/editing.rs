//! What each edit does to the project.

use super::Editor;
use super::shown::elevated;
use crate::document::edit::Framing;
use crate::document::grip::Grip;
use crate::document::{Document, Edit, Project, Role};
use crate::jobs::{Interval, PartKind, Problem, Recipe};
use crate::numbers::short;

impl Editor {
    /// A formula that gives no shape stays as a draft. Any other edit that fails changes nothing.
    pub fn apply(&mut self, edit: Edit) -> Result<(), Problem> {
        let (gesture, framing) = (edit.gesture(self.view.selection), edit.framing());
        if gesture.is_none() || gesture != self.gesture {
            self.end_gesture();
        }
        if edit.needs_net() && !self.chosen().is_current {
            return Ok(());
        }
        let mut project = self.project.clone();
        self.shown.iter_mut().for_each(|shown| (shown.is_guess, shown.placings) = (false, Vec::new()));
        self.edit(&mut project, edit)?;
        project.tidy()?;
        if self.gesture.is_none() && project != self.project {
            self.history.remember(self.project.clone());
            self.gesture = gesture;
        }
        self.show(project, framing);
        Ok(())
    }

    /// Opens a saved scene with its view, as a step that undo takes back.
    pub fn load(&mut self, Document { project, view }: Document) -> Result<(), Problem> {
        self.apply(Edit::Open(project))?;
        (self.view, self.framing, self.wanted_net) = (view, Framing::Stays, None);
        self.shown.clear();
        self.update();
        Ok(())
    }

    /// Undoes a step, or redoes one.
    pub fn step(&mut self, is_redo: bool) {
        self.end_gesture();
        let Some(project) = self.history.step(&self.project, is_redo) else { return };
        self.shown.iter_mut().for_each(|shown| shown.is_guess = false);
        let essence =
            |own: &Project| own.works.iter().map(|work| (work.recipe.clone(), work.part.kind)).collect::<Vec<_>>();
        let framing = if essence(&project) == essence(&self.project) { Framing::Stays } else { Framing::IfChanged };
        self.show(project, framing);
    }

    fn show(&mut self, project: Project, framing: Framing) {
        if project.work().id != self.work().id {
            (self.reading, self.view.selection) = (None, None);
        }
        if framing >= Framing::IfChanged {
            self.view.progress = 0.0;
        }
        if framing > self.framing {
            self.framing = framing;
        }
        if project != self.project && self.wish.take().is_some() {
            self.notify("The download was dropped, because the shape changed before the file was ready.", false);
        }
        self.project = project;
        self.update();
    }

    /// An edit that has nothing to act on does nothing.
    fn edit(&mut self, project: &mut Project, edit: Edit) -> Result<(), Problem> {
        match edit {
            Edit::Open(other) => {
                if project.works.len() > 1 && crate::document::presets().iter().all(|own| own.project != *project) {
                    self.notify(&format!("Your {} shapes were replaced.", project.works.len()), true);
                }
                self.shown.iter_mut().for_each(|shown| (shown.made, shown.alphas) = (None, Vec::new()));
                *project = other;
            }
            Edit::Add(works) => project.add(works),
            Edit::Remove(index) if project.works.len() > 1 && index < project.works.len() => {
                self.notify(&format!("{} was removed.", project.works.remove(index).name()), true);
                project.chosen -= usize::from(index <= project.chosen && project.chosen > 0);
            }
            Edit::Remove(_) => {}
            Edit::Colour(index, colour) => {
                project.works.get_mut(index).into_iter().for_each(|own| own.colour = Some(colour))
            }
            Edit::Hide(index, is_hidden) => {
                project.works.get_mut(index).into_iter().for_each(|own| own.is_hidden = is_hidden)
            }
            Edit::Role(role) => self.give_role(project, role),
            Edit::Copies(count) => project.work_mut().repeats = count.saturating_sub(1),
            Edit::Title(title) => project.title = title,
            Edit::Caption(caption) => project.caption = caption,
            Edit::Scale(scale) => project.scale = scale,
            Edit::Make(None) => project.work_mut().part.kind = None,
            Edit::Make(Some(kind)) => self.make(project, project.chosen, kind),
            Edit::Dimension(dimension, value) => *project.work_mut().part.value(dimension) = value,
            Edit::Face(face) => project.work_mut().part.face = face,
            Edit::AboutX(is_x) => self.place(project, project.chosen, Some(is_x)),
            Edit::Type(_) | Edit::Constant(..) | Edit::Range(..) | Edit::DefineMissing | Edit::Options { .. } => {
                return self.edit_formula(project, edit);
            }
            _ => return self.edit_net(project, edit),
        }
        Ok(())
    }

    fn make(&mut self, project: &mut Project, index: usize, kind: PartKind) {
        let (part, shown) = (&mut project.works[index].part, &mut self.shown[index]);
        let is_unplaced = kind == PartKind::Revolution && part.angle == 0.0;
        if shown.built.is_some() {
            (*part, shown.is_guess) = (part.turned_into(kind, shown.own_extent().size()), true);
            if is_unplaced {
                self.place(project, index, None);
            }
        }
    }

    fn place(&mut self, project: &mut Project, index: usize, only_about_x: Option<bool>) {
        let (part, shown) = (&mut project.works[index].part, &mut self.shown[index]);
        (shown.placings, shown.is_guess) = (part.placings(&shown.own_extent(), only_about_x), true);
        *part = shown.placings.remove(0);
    }

    /// A path has one profile, and becomes a tube for it.
    fn give_role(&mut self, project: &mut Project, role: Role) {
        if let Role::Profile(id) = role {
            project.works.iter_mut().filter(|other| other.role == role).for_each(|other| other.role = Role::Own);
            if let Some(path) = project.works.iter().position(|work| work.id == id) {
                self.make(project, path, PartKind::Tube);
            }
        }
        project.work_mut().role = role;
    }

    fn edit_formula(&mut self, project: &mut Project, edit: Edit) -> Result<(), Problem> {
        let work = project.work_mut();
        let mut recipe = Recipe { mixed: true, ..work.shown_recipe().clone() };
        let shown_ranges = self.described().map(|own| own.ranges.clone()).unwrap_or_default();
        match edit {
            Edit::Type(text) => work.type_in(text),
            Edit::Constant(number, value) => {
                let Some((text, reading)) = self.reading.as_mut().filter(|own| own.0 == recipe.text) else {
                    return Ok(());
                };
                let (Some(constant), digits) = (reading.constants.get(number), short(value, 10)) else { return Ok(()) };
                recipe.text.replace_range(constant.span.clone(), &digits);
                reading.rewrite(number, value, digits.len());
                text.clone_from(&recipe.text);
                // The ranges that were guessed hold still, or the graph would jump under the slider.
                let is_open = |own: &Interval| work.shown_recipe().ranges.iter().all(|given| given.name != own.name);
                recipe.ranges.extend(shown_ranges.into_iter().filter(is_open));
                work.tune(recipe);
            }
            Edit::Range(number, ends) => {
                let Some(name) = self.ranges().get(number).map(|own| own.name.clone()) else { return Ok(()) };
                if ends[0] >= ends[1] {
                    return Err(Problem::new("the end of a range must be above its start"));
                }
                recipe.ranges = self.ranges();
                recipe.ranges[number] = Interval { name, ends, is_guess: false };
                work.alphas.clear();
                work.tune(recipe);
            }
            Edit::DefineMissing => {
                let lines = self
                    .problem()
                    .iter()
                    .flat_map(|own| &own.missing)
                    .fold(String::new(), |all, name| all + name + " = 1\n");
                work.draft = Some(recipe.with_text(lines + &recipe.text));
            }
            Edit::Options { degrees, tolerance, one_piece } => {
                if (degrees, one_piece) != (recipe.degrees, recipe.one_piece) {
                    work.alphas.clear();
                }
                work.tune(Recipe { degrees, tolerance, one_piece, ..recipe.with_text(recipe.text.clone()) });
            }
            _ => {}
        }
        Ok(())
    }

    /// The ranges that the text leaves open: as they were typed, or else as they were guessed.
    pub fn ranges(&self) -> Vec<Interval> {
        let typed = &self.work().shown_recipe().ranges;
        // A range may be just what is wrong with the formula.
        let tried = self
            .problem()
            .map(|own| &own.ranges)
            .filter(|own| !own.is_empty())
            .or(self.described().map(|own| &own.ranges));
        tried
            .into_iter()
            .flatten()
            .map(|own| typed.iter().find(|other| other.name == own.name).unwrap_or(own).clone())
            .collect()
    }

    fn edit_net(&mut self, project: &mut Project, edit: Edit) -> Result<(), Problem> {
        let (work, Some(built)) = (project.work_mut(), &self.shown[self.project.chosen].built) else { return Ok(()) };
        let shape = &built.shape;
        match (edit, self.view.selection) {
            (Edit::BackToFormula, _) => (work.net, work.raised, work.alphas) = (None, Vec::new(), Vec::new()),
            (Edit::Alpha(axis, alpha), _) if work.net.is_some() => work.set_net(shape.with_alpha(axis, alpha)?),
            (Edit::Alpha(axis, alpha), _) => set_entry(&mut work.alphas, axis, Some(alpha)),
            (Edit::Order(axis, order), _) if axis < shape.axes().len() => {
                set_entry(&mut work.raised, axis, order.saturating_sub(built.base.axes()[axis].order()));
                elevated(&built.base, &work.raised)?;
            }
            (Edit::Move(place), Some(index)) => {
                let grip =
                    self.grip.take().map_or_else(|| Grip::new(shape.clone(), index, self.view.keeps_smooth), Ok)?;
                work.set_net(self.grip.insert(grip).moved_to(&place)?);
            }
            (Edit::Weight(weight), Some(index)) => {
                work.set_net(Grip::new(shape.clone(), index, false)?.with_weight(weight)?)
            }
            (Edit::Keep(half), _) => {
                let (first, second) = shape.split(self.view.axis, self.view.cut_parameter(shape))?;
                self.view.progress = 0.0;
                work.set_net(if half == 0 { first } else { second });
            }
            _ => {}
        }
        Ok(())
    }
}

fn set_entry<T: Clone + Default>(list: &mut Vec<T>, index: usize, value: T) {
    list.resize(list.len().max(index + 1), T::default());
    list[index] = value;
}
