//! An outline with its holes, and the walls that it makes when a frame carries it.

use super::fold::place_on;
use super::options::require_length;
use super::point::Point;
use super::solid::{Cap, Solid};
use crate::basis::Kind;
use crate::collect::{Collect, Push};
use crate::decimal::rounded;
use crate::error::{Error, Result, error, require};
use crate::limits::{MAX_HOLES, product, require_net_size};
use crate::measure::Intersections;
use crate::mesh::Detail;
use crate::shape::{Axis, Shape};
use crate::vector::{bounding_box, copy_of, distance, larger, smaller};

/// A loop is followed to this share of its size, to tell how far it reaches.
const TRACING: f64 = 1e-5;

pub(super) struct Profile {
    /// The outline and then the holes, in two coordinates.
    pub loops: Vec<Shape>,
    /// For each, whether the material lies to its left.
    pub is_filled_on_left: Vec<bool>,
    /// The least distance between two of them, or the area over the perimeter if that is less.
    pub clearance: f64,
}

/// The straight line between two points of any dimension, which follow each other.
pub(super) fn segment(ends: &[f64]) -> Result<Shape> {
    Shape::new(vec![Axis::new(Kind::Polynomial, 1, 0.0, copy_of(&[0.0, 1.0]))?], copy_of(ends), None)
}

/// A curve in its x and y, if it has no z or always the same.
pub(super) fn level(curve: &Shape) -> Result<Shape> {
    curve.require_axes(&[1], "a profile needs curves")?;
    curve.require_in_space("a profile")?;
    require!(curve.dimension() > 1, Argument, "a profile needs 2 coordinates, not 1");
    require_length(curve.size(), "the size of a profile")?;
    if curve.dimension() == 2 {
        return Ok(curve.clone());
    }
    curve.require_level("a profile")?;
    curve.transform(&[[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0]])
}

/// The first place at which a curve meets something.
pub(super) fn first_contact(curve: &Shape, found: &Intersections) -> Option<String> {
    let at = found.points.first().map(|point| point.at[0]).or(found.overlaps.first().map(|overlap| overlap.from))?;
    Some(place_on(curve, &[at]))
}

/// Refuses a curve that runs over a stretch of itself again. Else says where it crosses itself, if it does.
pub(super) fn self_crossing(curve: &Shape, name: &str) -> Result<Option<String>> {
    let found = curve.self_intersections()?;
    if let Some(overlap) = found.overlaps.first() {
        let place = place_on(curve, &[overlap.from]);
        return Err(error!(
            Argument,
            "{name} runs over itself: the stretch from {place} is traced again, so shorten its range"
        ));
    }
    Ok(first_contact(curve, &found))
}

/// Whether a point that is not on a loop lies inside it, by the crossings of a ray.
pub(super) fn encloses(outline: &Shape, point: &[f64]) -> Result<bool> {
    let (min, max) = bounding_box(outline.points(), 2);
    if (0..2).any(|k| point[k] < min[k] || point[k] > max[k]) {
        return Ok(false);
    }
    let polygon = outline.polyline(&Detail::Tolerance(outline.closest_point(point)?.distance / 2.0))?;
    let crosses = |ends: &&[[f64; 2]]| {
        let ([x, y], [next_x, next_y]) = (ends[0], ends[1]);
        (y > point[1]) != (next_y > point[1]) && x + (point[1] - y) / (next_y - y) * (next_x - x) > point[0]
    };
    Ok(polygon.as_chunks().0.windows(2).filter(crosses).count() % 2 == 1)
}

fn name_of(number: usize) -> String {
    if number == 0 { "the outline".into() } else { format!("hole {number}") }
}

impl Profile {
    /// Refuses loops that do not bound one region.
    pub fn new(curves: &[Shape]) -> Result<Self> {
        require!(!curves.is_empty(), Argument, "a profile needs an outline, and the list is empty");
        require!(curves.len() <= MAX_HOLES + 1, Limit, "a profile has at most {MAX_HOLES} holes");
        let mut profile = Self { loops: Vec::new(), is_filled_on_left: Vec::new(), clearance: f64::MAX };
        for (number, curve) in curves.iter().enumerate() {
            let (own, name) = (level(curve)?, name_of(number));
            let ends = [&own.points()[..2], &own.points()[own.points().len() - 2..]];
            if !own.is_closed() {
                let gap = rounded(distance(ends[0], ends[1]));
                return Err(error!(
                    Argument,
                    "{name} is open: its ends are {gap} apart, and a profile must be closed. For a whole turn, end its range at 2pi"
                ));
            }
            // A neck that is thinner than the deviation still makes a sound solid.
            if let Some(place) = self_crossing(&own, &name)?
                && self_crossing(&own.clone().with_deviation(0.0), &name)?.is_some()
            {
                return Err(error!(Argument, "{name} crosses itself at {place}"));
            }
            (0..number).try_for_each(|other| profile.keep_apart(&own, &name, other))?;
            profile.is_filled_on_left.push_one(own.is_inside_out() == (number > 0));
            profile.loops.push_one(own);
        }
        let (mut area, mut perimeter) = (0.0, 0.0);
        for (number, own) in profile.loops.iter().enumerate() {
            area += if number == 0 { own.area()? } else { -own.area()? };
            perimeter += own.length()?;
        }
        require!(area > perimeter * profile.loops[0].resolution(), Argument, "the profile has no area");
        profile.clearance = smaller(profile.clearance, area / perimeter);
        Ok(profile)
    }

    /// Refuses a hole that is not inside the outline, or not outside another hole, and notes how near they come.
    fn keep_apart(&mut self, hole: &Shape, name: &str, number: usize) -> Result<()> {
        let (other, other_name) = (&self.loops[number], name_of(number));
        let ((min, max), (low, high)) = (bounding_box(hole.points(), 2), bounding_box(other.points(), 2));
        let gap = (0..2).map(|k| larger(min[k] - high[k], low[k] - max[k])).fold(0.0, larger);
        // Facets are much finer than a hole, and bridge no gap of its size.
        if number > 0 && gap > 0.0 && gap >= smaller(self.clearance, hole.size()) {
            return Ok(());
        }
        let refusal = |how: std::fmt::Arguments| -> Error { error!(Argument, "{name} {how}") };
        if let Some(place) = first_contact(hole, &hole.intersect(other)?) {
            return Err(refusal(format_args!("crosses or touches {other_name} at {place}")));
        }
        match (number, encloses(other, &hole.points()[..2])?) {
            (0, false) => return Err(refusal(format_args!("lies outside the outline, which must come first"))),
            (1.., true) => return Err(refusal(format_args!("lies inside {other_name}"))),
            (1.., false) if encloses(hole, &other.points()[..2])? => {
                return Err(refusal(format_args!("lies around {other_name}")));
            }
            _ => {}
        }
        for point in hole.polyline(&Detail::Automatic)?.chunks_exact(2) {
            self.clearance = smaller(self.clearance, other.closest_point(point)?.distance);
        }
        Ok(())
    }

    /// Points along the outline, close enough to stand for it.
    pub fn trace(&self) -> Result<Vec<f64>> {
        let outline = &self.loops[0];
        outline.polyline(&Detail::Tolerance(TRACING * outline.size() + outline.resolution()))
    }

    /// The tensor product with a curve of frames: an origin, and the images of x and y, all over `lever`.
    /// The frames are right-handed if they move towards x × y.
    pub fn carried(&self, frames: &Shape, origin: Point, lever: f64, is_right_handed: bool) -> Result<Solid> {
        let (path, mut walls) = (&frames.axes()[0], Vec::new());
        let points = self.loops.iter().map(|own| own.counts()[0]).sum();
        require_net_size(product([frames.counts()[0], points]), 3)?;
        for (own, &is_filled_on_left) in self.loops.iter().zip(&self.is_filled_on_left) {
            let sums =
                own.points().chunks_exact(2).map(|point| [1.0, point[0] / lever, point[1] / lever]).collect_vec();
            let axes = vec![path.clone().named("u"), own.axes()[0].clone().named("v")];
            let weights = own.weights().map(|weights| weights.repeat(path.count()));
            let wall = Shape::new(axes, frames.combined(&origin.0, &sums), weights)?;
            let wall = wall.with_deviation(frames.deviation()).inheriting(own.deviation());
            walls.push_one(wall.facing(is_filled_on_left == is_right_handed));
        }
        Ok(Solid { skins: walls, caps: Vec::new(), clearance: self.clearance, overlaps: false })
    }
}

/// The caps at the start and the end of a curve of frames.
pub(super) fn end_caps(frames: &Shape, is_right_handed: bool) -> Vec<Cap> {
    let cap = |end: usize| {
        let frame = copy_of(&frames.points()[end * (frames.points().len() - 9)..][..9]);
        let normal = Point::of(&frame[3..]).unit().cross(Point::of(&frame[6..]).unit()).unit();
        Cap { axis: 0, end, normal: normal * if (end == 1) == is_right_handed { 1.0 } else { -1.0 } }
    };
    vec![cap(0), cap(1)]
}
