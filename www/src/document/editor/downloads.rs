//! From the wish for a file to the file, or to what stands in its way.

use super::Editor;
use crate::jobs::wire::Sent;
use crate::jobs::{Answer, File, Order, PartKind, Plan, Purpose, Refusal, is_plane_curve};

/// Of a name in a file, in letters.
const TITLE_LENGTH: usize = 80;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wish {
    /// As in [`Order`].
    pub format: String,
    pub purpose: Option<Purpose>,
    /// Whether it is for the section in its own plane, and not for the shapes.
    pub is_of_section: bool,
    /// Whether the last good shape will do, in place of a formula with an error.
    pub takes_stale: bool,
    /// Whether a mesh will do that cannot be printed.
    pub takes_open: bool,
}

pub enum Delivery {
    File { name: String, file: File },
    Obstacle(Obstacle),
}

#[derive(Debug, Default)]
pub struct Obstacle {
    pub message: String,
    /// The shape with this index should become a part of this kind.
    pub remedy: Option<(usize, PartKind)>,
    /// What can be had all the same.
    pub anyway: Option<Wish>,
}

impl Wish {
    pub fn new(format: &str, purpose: Option<Purpose>) -> Self {
        Self { format: format.into(), purpose, ..Self::default() }
    }

    /// CSV and JSON hold the control net of the chosen shape.
    fn is_of_net(&self) -> bool {
        ["csv", "json"].contains(&self.format.as_str())
    }
}

impl Editor {
    /// What the scene lacks for a format. A mesh for printing is never refused here, since there is a remedy.
    pub fn format_needs(&self, format: &str) -> Option<&'static str> {
        let all = |test: &dyn Fn(&harmonet::Shape) -> bool| {
            self.exported().into_iter().all(|index| self.shape_of(index).is_some_and(test))
        };
        match format {
            "dxf" | "dxf-cubic" if !all(&|shape| shape.axes().len() == 1) => Some("Needs curves"),
            "dxf-arcs" | "svg" if !all(&is_plane_curve) => Some("Needs plane curves"),
            _ => None,
        }
    }

    pub fn format_for(&self, purpose: Purpose) -> &'static str {
        let has_solid =
            self.exported().into_iter().any(|index| self.kind_of(index).is_some_and(|kind| kind != PartKind::Offset));
        match purpose {
            Purpose::Cad => "step",
            Purpose::Printer => "3mf",
            Purpose::Cutter => "dxf-arcs",
            Purpose::Web if has_solid || self.format_needs("svg").is_some() => "glb",
            Purpose::Web => "svg",
        }
    }

    /// The file comes once the shapes have been worked out.
    pub fn wish(&mut self, wish: Wish) {
        self.end_gesture();
        (self.wish, self.delivery) = (Some(wish), None);
        self.check_wish();
    }

    pub fn is_exporting(&self) -> bool {
        self.wish.is_some()
    }

    pub fn take_delivery(&mut self) -> Option<Delivery> {
        self.delivery.take()
    }

    /// The project's name as that of a file.
    pub fn file_name(&self, extension: &str) -> String {
        let title = self.file_title().to_lowercase();
        let words: Vec<&str> =
            title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        format!("{}.{extension}", if words.is_empty() { "shape".into() } else { words.join("-") })
    }

    fn file_title(&self) -> String {
        let own = if self.project.title.is_empty() { &self.project.works[0].title } else { &self.project.title };
        own.chars().take(TITLE_LENGTH).collect()
    }

    pub(super) fn check_wish(&mut self) {
        if let Some(obstacle) =
            self.wish.as_ref().filter(|_| self.shaping_task().is_none()).and_then(|wish| self.obstacle(wish))
        {
            (self.wish, self.delivery) = (None, Some(Delivery::Obstacle(obstacle)));
        }
    }

    fn obstacle(&self, wish: &Wish) -> Option<Obstacle> {
        let works = &self.project.works;
        let counts = |index: usize| match self.user_of(index) {
            _ if wish.is_of_net() => index == self.project.chosen,
            user => !works[user.unwrap_or(index)].is_hidden,
        };
        let plain = |message: String| Some(Obstacle { message, ..Obstacle::default() });
        for index in (0..works.len()).filter(|&index| counts(index)) {
            let of = if works.len() > 1 { format!(" of {}", works[index].name()) } else { String::new() };
            match (self.problem_of(index), self.shape_of(index)) {
                (_, None) => return plain(format!("The formula{of} gives no shape, so there is no file.")),
                (Some(_), _) if !wish.takes_stale => {
                    let message = format!("The formula{of} has an error. What you see is the last shape that it gave.");
                    return Some(Obstacle {
                        message,
                        remedy: None,
                        anyway: Some(Wish { takes_stale: true, ..wish.clone() }),
                    });
                }
                _ => {}
            }
            if let Some(problem) = self.part_problem(index).filter(|_| !wish.is_of_net() && !wish.is_of_section) {
                return plain(format!("The part{of} cannot be made. {problem}"));
            }
        }
        if wish.is_of_section && self.flat_section().is_empty() {
            return plain("The section has no curves, so there is no file.".into());
        }
        if !wish.is_of_net() && self.exported().is_empty() {
            return plain("Every shape is hidden, so there is no file.".into());
        }
        None
    }

    pub(super) fn order(&self) -> Option<Order> {
        let (wish, export) = (self.wish.as_ref()?, &self.view.export);
        let plans = if wish.is_of_net() {
            vec![Plan::of(vec![Sent(self.shape()?.clone())])]
        } else if wish.is_of_section {
            vec![Plan::of(self.flat_section())]
        } else {
            self.exported().into_iter().filter_map(|index| self.plan_as_shown(index)).collect()
        };
        Some(Order {
            plans,
            format: wish.format.clone(),
            purpose: wish.purpose,
            title: self.file_title(),
            scale: if wish.is_of_net() { 1.0 } else { self.project.scale },
            units: export.units.clone(),
            max_degree: export.max_degree,
            tolerance: export.tolerance,
            takes_open: wish.takes_open,
        })
    }

    /// A shape goes into a file at its elevated order. A part is the same at any.
    fn plan_as_shown(&self, index: usize) -> Option<Plan> {
        let mut plan = self.plan(index)?;
        if plan.part.kind.is_none() {
            plan.shapes[0] = Sent(self.shape_of(index)?.clone());
        }
        Some(plan)
    }

    pub(super) fn deliver(&mut self, order: &Order, answer: Answer) {
        let is_wanted = self.order().as_ref() == Some(order);
        let Some(wish) = self.wish.take_if(|_| is_wanted) else { return };
        self.delivery = Some(match answer {
            Answer::Exported(file) => {
                let name = self.file_name(wish.format.split('-').next().unwrap_or_default());
                Delivery::File { name: if wish.is_of_section { format!("section-of-{name}") } else { name }, file }
            }
            Answer::Refused(Refusal(number)) => Delivery::Obstacle(self.unprintable(self.exported()[number], wish)),
            Answer::Failed(problem) => {
                Delivery::Obstacle(Obstacle { message: format!("There is no file. {problem}"), ..Obstacle::default() })
            }
            _ => return,
        });
    }

    fn unprintable(&self, index: usize, wish: Wish) -> Obstacle {
        let applies = |kind: &PartKind| self.shape_of(index).is_some_and(|shape| kind.needs(shape).is_none());
        let remedy = [PartKind::Thickness, PartKind::Extrusion, PartKind::Tube].into_iter().find(applies);
        let is_curve = |index: usize| {
            self.shape_of(index).is_some_and(|shape| shape.axes().len() == 1) && !self.shown[index].is_solid()
        };
        let name = match (self.project.works.len(), is_curve(index)) {
            (1, true) => "This curve".into(),
            (1, false) => "This surface".into(),
            _ => self.project.works[index].name(),
        };
        let fault = if is_curve(index) { "has no thickness" } else { "encloses no solid" };
        Obstacle {
            message: format!("{name} {fault}, so a printer cannot make it."),
            remedy: remedy.map(|kind| (index, kind)),
            anyway: (!self.exported().into_iter().any(is_curve)).then_some(Wish { takes_open: true, ..wish }),
        }
    }
}
