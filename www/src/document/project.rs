use super::{Role, Work};
use crate::jobs::{Problem, require_drawable};
use serde::{Deserialize, Serialize};

pub const MOST_SHAPES: usize = 24;
/// Of one hole.
pub const MOST_COPIES: usize = 64;
/// For the shapes after the first. Each stands out in both themes.
const COLOURS: [u32; 6] = [0xd6499b, 0x30a46c, 0xd9a21b, 0x8f63d9, 0x12a5b8, 0xe5484d];

/// The part of the document that undo covers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Project {
    pub works: Vec<Work>,
    /// The one that the panel shows.
    pub chosen: usize,
    /// Real units for each unit of the formulas.
    pub scale: f64,
    pub title: String,
    pub caption: String,
}

impl Default for Project {
    fn default() -> Self {
        Self::of(Vec::new())
    }
}

impl Project {
    pub fn of(works: Vec<Work>) -> Self {
        Self { works, chosen: 0, scale: 1.0, title: String::new(), caption: String::new() }
    }

    /// Each shape gets a colour of its own.
    pub fn holding(works: Vec<Work>) -> Self {
        let mut project = Self::default();
        project.add(works);
        project
    }

    pub fn work(&self) -> &Work {
        &self.works[self.chosen]
    }

    pub(super) fn work_mut(&mut self) -> &mut Work {
        &mut self.works[self.chosen]
    }

    pub fn find(&self, id: u32) -> Option<&Work> {
        self.works.iter().find(|work| work.id == id)
    }

    /// What it is called in a list, and in the name of a file.
    pub fn name(&self) -> String {
        if self.title.is_empty() { self.works.first().map(Work::name).unwrap_or_default() } else { self.title.clone() }
    }

    /// Adds shapes with new ids and colours, and chooses the first of them.
    pub(super) fn add(&mut self, works: Vec<Work>) {
        let first = self.works.iter().map(|work| work.id + 1).max().unwrap_or(0);
        self.chosen = self.works.len();
        for work in works {
            let role = match work.role {
                Role::Own => Role::Own,
                Role::Hole(id) => Role::Hole(first + id),
                Role::Profile(id) => Role::Profile(first + id),
            };
            let uses = |colour: &u32| self.works.iter().filter(|own| own.colour == Some(*colour)).count();
            let colour = COLOURS.into_iter().min_by_key(uses).filter(|_| !self.works.is_empty());
            self.works.push(Work { id: first + work.id, role, colour, ..work });
        }
    }

    /// Whether a shape may have this role. Only a profile has holes and a role of its own, so there are no cycles.
    pub fn allows(&self, id: u32, role: Role) -> bool {
        let role_of = |owner: u32| self.find(owner).filter(|_| owner != id).map(|work| work.role);
        match role {
            Role::Own => true,
            Role::Hole(owner) => {
                role_of(owner).is_some_and(|own| own != Role::Profile(id) && !matches!(own, Role::Hole(_)))
            }
            Role::Profile(owner) => role_of(owner) == Some(Role::Own),
        }
    }

    /// Brings every value into range, or says why not. A link may hold anything.
    pub(super) fn tidy(&mut self) -> Result<(), Problem> {
        let is_unique = |work: &Work| self.works.iter().filter(|other| other.id == work.id).count() == 1;
        if self.works.len() > MOST_SHAPES {
            return Err(Problem::new("the playground holds up to 24 shapes"));
        }
        if self.works.is_empty() || !self.works.iter().all(|work| is_unique(work) && work.id < u32::MAX / 2) {
            return Err(Problem::new("it is damaged"));
        }
        if !(self.scale.is_normal() && self.scale > 0.0) {
            return Err(Problem::new("the size must be a positive number"));
        }
        self.chosen = self.chosen.min(self.works.len() - 1);
        for index in 0..self.works.len() {
            let is_allowed = self.allows(self.works[index].id, self.works[index].role);
            let work = &mut self.works[index];
            work.role = if is_allowed { work.role } else { Role::Own };
            work.repeats = work.repeats.min(MOST_COPIES - 1);
            work.net.iter().try_for_each(require_drawable)?;
        }
        Ok(())
    }
}
