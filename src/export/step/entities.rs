//! The syntax of ISO 10303-21, and the entities of geometry.

use super::spline::{Spline, points_of};
use crate::collect::Collect;
use crate::construct::Point;
use crate::export::text::{put, real};
use std::fmt::{Arguments, Display, Formatter};
use std::ops::Range;

/// A list is wrapped after this many characters, since some readers hold a line in a fixed buffer.
const LINE_LENGTH: usize = 80;

/// The number of an entity.
#[derive(Clone, Copy)]
pub(super) struct Id(usize);

impl Display for Id {
    fn fmt(&self, out: &mut Formatter) -> std::fmt::Result {
        write!(out, "#{}", self.0)
    }
}

#[derive(Default)]
pub(super) struct Entities {
    pub text: String,
    count: usize,
}

/// Adds an entity from a format string, and gives its number.
macro_rules! entity {
    ($entities:expr, $($format:tt)+) => {
        $entities.add(format_args!($($format)+))
    };
}

pub(super) use entity;

/// A bracketed list of the items with these numbers, wrapped so that no line gets long.
fn list(numbers: Range<usize>, item: &mut dyn FnMut(usize) -> String) -> String {
    let (mut out, mut line_start) = (String::from("("), 0);
    for number in numbers.clone() {
        if number > numbers.start {
            out.push(',');
        }
        if out.len() - line_start > LINE_LENGTH {
            out.push('\n');
            line_start = out.len();
        }
        out.push_str(&item(number));
    }
    out + ")"
}

/// A list with an item for each point of a curve's net, or a list of such lists for a patch.
fn grid(counts: &[usize], item: &mut dyn FnMut(usize) -> String) -> String {
    match *counts {
        [rows, columns] => list(0..rows, &mut |row| list(row * columns..(row + 1) * columns, item)),
        _ => list(0..counts[0], item),
    }
}

pub(super) fn ids(ids: &[Id]) -> String {
    list(0..ids.len(), &mut |k| format!("{}", ids[k]))
}

pub(super) fn logical(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// A quoted string in which any text stays text. An apostrophe is encoded, not doubled, since
/// OpenCascade ends a string at `'',` and at `'')`.
pub(super) fn string(text: &str) -> String {
    let mut out = String::from("'");
    for letter in text.chars() {
        match letter {
            ' '..='~' if letter != '\'' && letter != '\\' => out.push(letter),
            ..='\u{ffff}' => put!(out, "\\X2\\{:04X}\\X0\\", u32::from(letter)),
            _ => put!(out, "\\X4\\{:08X}\\X0\\", u32::from(letter)),
        }
    }
    out + "'"
}

impl Entities {
    pub fn add(&mut self, body: Arguments) -> Id {
        self.count += 1;
        put!(self.text, "#{}={body};\n", self.count);
        Id(self.count)
    }

    pub fn point(&mut self, coordinates: &[f64]) -> Id {
        entity!(self, "CARTESIAN_POINT('',{})", list(0..coordinates.len(), &mut |k| real(coordinates[k])))
    }

    /// A frame at a point, with this unit vector as its z.
    pub fn placement(&mut self, point: &[f64], z: Point) -> Id {
        let origin = self.point(point);
        let [z, x] =
            [z, z.frame()[0]].map(|own| entity!(self, "DIRECTION('',{})", list(0..3, &mut |k| real(own.0[k] + 0.0))));
        entity!(self, "AXIS2_PLACEMENT_3D('',{origin},{z},{x})")
    }

    /// A B-spline curve or surface. With weights it must be a complex entity, its parts in the
    /// order of the alphabet.
    pub fn spline(&mut self, spline: &Spline, is_closed: bool) -> Id {
        let (axes, net, points) = (spline.knots.len(), &spline.net, points_of(&spline.net));
        let points = grid(&net.counts, &mut |k| format!("{}", self.point(&points[3 * k..][..3])));
        let [mut degrees, mut closed, mut multiplicities, mut knots] = [const { String::new() }; 4];
        for (axis, own) in spline.knots.iter().enumerate() {
            let comma = if axis > 0 { "," } else { "" };
            let runs = own.values.chunk_by(|a, b| a == b).collect_vec();
            put!(degrees, "{comma}{}", own.degree);
            put!(closed, "{comma}{}", logical(is_closed));
            put!(multiplicities, "{comma}{}", list(0..runs.len(), &mut |k| format!("{}", runs[k].len())));
            put!(knots, "{comma}{}", list(0..runs.len(), &mut |k| real(runs[k][0])));
        }
        let (basic, knots) = (
            format!("{degrees},{points},.UNSPECIFIED.,{closed},.U."),
            format!("{multiplicities},\n{knots},.UNSPECIFIED."),
        );
        let kind = if axes == 1 { "CURVE" } else { "SURFACE" };
        if net.width == 3 || net.points().all(|point| point[3] == 1.0) {
            return entity!(self, "B_SPLINE_{kind}_WITH_KNOTS('',{basic},\n{knots})");
        }
        let weights = grid(&net.counts, &mut |k| real(net.values[4 * k + 3]));
        let (curve, surface) = if axes == 1 { ("CURVE() ", "") } else { ("", " SURFACE()") };
        entity!(
            self,
            "(BOUNDED_{kind}() B_SPLINE_{kind}({basic})\nB_SPLINE_{kind}_WITH_KNOTS({knots})\n{curve}GEOMETRIC_REPRESENTATION_ITEM() \
             RATIONAL_B_SPLINE_{kind}({weights})\nREPRESENTATION_ITEM(''){surface})"
        )
    }
}
