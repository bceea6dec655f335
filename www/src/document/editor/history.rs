use crate::document::Project;
use harmonet::Shape;
use std::collections::VecDeque;

const MAX_STEPS: usize = 200;
/// Coordinates in all the nets that undo keeps.
const MAX_KEPT_COORDINATES: usize = 4_000_000;

#[derive(Default)]
pub(super) struct History {
    past: VecDeque<Project>,
    future: Vec<Project>,
    /// How often either has changed.
    pub steps: usize,
}

impl History {
    pub fn can_step(&self) -> [bool; 2] {
        [!self.past.is_empty(), !self.future.is_empty()]
    }

    pub fn remember(&mut self, project: Project) {
        self.steps += 1;
        self.future.clear();
        self.past.push_back(project);
        let coordinates = |past: &VecDeque<Project>| {
            past.iter().flat_map(|own| &own.work().net).map(|net| net.points().len()).sum::<usize>()
        };
        while self.past.len() > MAX_STEPS || coordinates(&self.past) > MAX_KEPT_COORDINATES {
            self.past.pop_front();
        }
    }

    /// Whether one step of undo leads to this net, with no formula waiting to replace it.
    pub fn leads_to(&self, id: u32, net: &Shape) -> bool {
        let last = self.past.back().and_then(|project| project.find(id));
        last.is_some_and(|work| work.net.as_ref() == Some(net) && work.draft.is_none())
    }

    /// The project one step back or ahead.
    pub fn step(&mut self, now: &Project, is_redo: bool) -> Option<Project> {
        let next = if is_redo { self.future.pop() } else { self.past.pop_back() }?;
        if is_redo {
            self.past.push_back(now.clone())
        } else {
            self.future.push(now.clone())
        }
        self.steps += 1;
        Some(next)
    }
}
