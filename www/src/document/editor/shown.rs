//! What is on the screen of each shape.

use super::Editor;
use crate::document::{Lens, Role, Work};
use crate::jobs::wire::Sent;
use crate::jobs::{Described, Extent, Figure, Made, Part, PartKind, Problem, require_drawable};
use harmonet::Shape;
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Shown {
    pub id: u32,
    /// The last that came of its formula.
    pub described: Option<Rc<Described>>,
    /// The α that this was described with.
    pub alphas: Vec<Option<f64>>,
    pub built: Option<Built>,
    /// Whether that is the shape of the document, and not one from a moment ago.
    pub is_current: bool,
    pub made: Option<(PartKind, Rc<Made>)>,
    /// Whether the part's dimensions are the playground's guess, which it may take back.
    pub is_guess: bool,
    /// Other ways to place a revolution, should the guess fail.
    pub placings: Vec<Part>,
}

pub struct Built {
    /// The formula's net, or the dragged one.
    pub base: Shape,
    /// Elevated: what is shown.
    pub shape: Shape,
    raised: Vec<usize>,
    /// Of a dragged net, as it was when it was last at rest.
    pub extent: Extent,
    is_at_rest: bool,
}

/// One shape, as much as there is to draw of it.
#[derive(Clone, PartialEq)]
pub struct Layer {
    /// Of the chosen shape, whose net and mathematics are shown.
    pub chosen: Option<Shape>,
    /// What came ready to draw, and what has still to be meshed.
    pub figures: Vec<Rc<Figure>>,
    pub shapes: Vec<Shape>,
    /// How many of the figures, from the first, are the chosen shape itself and not its other branches.
    pub own_figures: usize,
    pub part: Vec<Rc<Figure>>,
    /// Whether the part has control points in it, which must be seen.
    pub is_glassy: bool,
    pub colour: Option<u32>,
}

pub(super) fn elevated(base: &Shape, raised: &[usize]) -> Result<Shape, Problem> {
    let mut shape = base.clone();
    for (axis, &by) in raised.iter().enumerate().take(base.axes().len()).filter(|(_, by)| **by > 0) {
        shape = shape.elevate(axis, by)?;
    }
    require_drawable(&shape)?;
    Ok(shape)
}

impl Shown {
    pub fn build(&mut self, work: &Work, is_moving: bool) {
        let Some(base) = work.net.as_ref().or(self.described.as_ref().map(|own| &own.shape.0)) else {
            self.built = None;
            return;
        };
        let earlier = self.built.take();
        let (extent, is_at_rest) = match (&earlier, &self.described) {
            (_, Some(described)) if work.net.is_none() => (described.figures[0].extent, true),
            (Some(earlier), _) if is_moving => (earlier.extent, false),
            (Some(earlier), _) if earlier.is_at_rest && earlier.base == *base => (earlier.extent, true),
            _ => (Extent::of(base), true),
        };
        let same = earlier.filter(|own| !own.raised.is_empty() && own.raised == work.raised && own.base == *base);
        // An order that suited other numbers may be too high for these.
        let shape = same.map_or_else(|| elevated(base, &work.raised).unwrap_or_else(|_| base.clone()), |own| own.shape);
        self.built = Some(Built { base: base.clone(), shape, raised: work.raised.clone(), extent, is_at_rest });
    }

    /// The shape before any elevation, and then its other branches.
    pub fn branches(&self) -> Vec<Sent> {
        let others = self.described.iter().flat_map(|own| own.other_branches.clone());
        self.built.iter().map(|built| Sent(built.base.clone())).chain(others).collect()
    }

    /// With every branch.
    pub fn own_extent(&self) -> Extent {
        let others = self.described.iter().flat_map(|own| &own.figures[1..]).map(|figure| figure.extent);
        others.fold(self.built.as_ref().map_or(Extent::EMPTY, |built| built.extent), Extent::with)
    }

    /// Of the part, if there is one.
    pub fn extent(&self) -> Extent {
        match &self.made {
            Some((_, made)) => made.figures.iter().map(|figure| figure.extent).fold(Extent::EMPTY, Extent::with),
            None => self.own_extent(),
        }
    }

    pub fn is_solid(&self) -> bool {
        self.made.as_ref().is_some_and(|own| own.1.is_solid)
    }
}

impl Editor {
    pub(super) fn visible(&self) -> impl Iterator<Item = usize> {
        (0..self.shown.len()).filter(|&index| !self.project.works[index].is_hidden && self.shown[index].built.is_some())
    }

    /// Whether the scene is seen straight from above, with no orbiting.
    pub fn is_flat(&self) -> bool {
        let is_flat = |index: usize| {
            !self.shown[index].is_solid() && self.shape_of(index).is_some_and(|own| own.dimension() <= 2)
        };
        self.visible().all(is_flat) && !self.shape().is_some_and(|shape| self.view.shows(Lens::Preimage, shape))
    }

    /// Whether the shape is drawn, or only the solid that it has gone into.
    fn shows_itself(&self, index: usize) -> bool {
        let is_in_solid =
            self.user_of(index).is_some_and(|user| self.shown[user].is_solid() && !self.project.works[user].is_hidden);
        if index == self.project.chosen {
            !self.shown[index].is_solid() || self.view.shows_net
        } else {
            !self.shown[index].is_solid() && !is_in_solid
        }
    }

    /// Around all that is drawn.
    pub fn extent(&self) -> Extent {
        let of = |index: usize| {
            let own = &self.shown[index];
            let made = if own.made.is_some() { own.extent() } else { Extent::EMPTY };
            if self.shows_itself(index) && !own.is_solid() { made.with(own.own_extent()) } else { made }
        };
        self.visible().map(of).fold(Extent::EMPTY, Extent::with)
    }

    pub fn layers(&self) -> Vec<Layer> {
        let chosen = self.project.chosen;
        let layer = |index: usize| {
            let (work, shown) = (&self.project.works[index], &self.shown[index]);
            let mut layer = Layer {
                chosen: self.shape().filter(|_| index == chosen).cloned(),
                figures: Vec::new(),
                shapes: Vec::new(),
                own_figures: 0,
                part: shown.made.iter().flat_map(|own| own.1.figures.clone()).collect(),
                is_glassy: self.view.shows_net && self.user_of(chosen).unwrap_or(chosen) == index,
                colour: work.colour,
            };
            if self.shows_itself(index) {
                let figures = shown.described.iter().flat_map(|own| &own.figures);
                layer.figures.extend(figures.skip(usize::from(work.net.is_some())).cloned());
                layer.own_figures = usize::from(work.net.is_none());
                layer.shapes.extend(work.net.clone());
                if matches!(work.role, Role::Hole(_)) {
                    layer.shapes.extend(self.copies(index).into_iter().skip(1));
                }
            }
            layer
        };
        self.visible().map(layer).collect()
    }
}
