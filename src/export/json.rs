//! The stored form of a shape. Every version that was ever released must keep opening.

use super::json_reader::Object;
use super::json_writer::{Field, Json, objects};
use crate::basis::Kind;
use crate::collect::Collect;
use crate::decimal::Decimal;
use crate::encoding::decode;
use crate::error::{Error, Result, error, require};
use crate::shape::{Axis, Shape};

const FORMAT: &str = "harmonet-shape";
/// Version 2 adds the mixed kind. A shape without it is written as version 1, which every release reads.
const VERSION: usize = 2;
/// Room for the largest net, indented.
const MAX_BYTES: usize = 500 << 20;

impl Shape {
    /// The whole shape as versioned JSON, from which it comes back to the bit.
    pub fn to_json(&self) -> String {
        let exponents = self.axes().iter().map(exponent_pairs).collect_vec();
        let axes =
            self.axes().iter().zip(&exponents).map(|(axis, exponents)| axis_fields(axis, exponents)).collect_vec();
        let bytes = Json::Object(&[
            ("format", Json::Text(FORMAT)),
            ("version", Json::Whole(if self.is_mixed() { VERSION } else { 1 })),
            ("axes", Json::List(&objects(&axes))),
            ("dimension", Json::Whole(self.dimension())),
            ("points", Json::Numbers(self.points())),
            ("weights", self.weights().map_or(Json::Null, Json::Numbers)),
            ("deviation", Json::Number(self.deviation())),
        ])
        .in_lines();
        String::from_utf8(bytes).unwrap_or_else(|_| unreachable!("JSON is UTF-8"))
    }

    /// Reads what [`Self::to_json`] wrote, in this or any earlier release, as UTF-8 or UTF-16.
    ///
    /// ```
    /// let circle = harmonet::describe("(cos t, sin t)")?;
    /// assert_eq!(harmonet::Shape::from_json(circle.to_json())?.points(), circle.points());
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Format` if the file is damaged or comes from a newer release, and `Limit` if it is too large.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Shape> {
        read(json.as_ref())
    }
}

fn exponent_pairs(axis: &Axis) -> Vec<Json<'_>> {
    axis.exponents().iter().map(|pair| Json::Numbers(pair)).collect_vec()
}

fn axis_fields<'a>(axis: &'a Axis, exponents: &'a [Json<'a>]) -> [Field<'a>; 6] {
    [
        ("name", Json::Text(axis.name())),
        ("kind", Json::Text(axis.kind().name())),
        ("order", Json::Whole(axis.order())),
        ("frequency", Json::Number(axis.frequency())),
        ("exponents", if exponents.is_empty() { Json::Absent } else { Json::List(exponents) }),
        ("breaks", Json::Numbers(axis.breaks())),
    ]
}

fn damaged(cause: Error) -> Error {
    error!(Format, "the file is damaged: {cause}")
}

fn read(bytes: &[u8]) -> Result<Shape> {
    require!(bytes.len() <= MAX_BYTES, Limit, "the file is larger than the limit of 500 MB");
    let text = decode(bytes).ok_or_else(|| error!(Format, "the file is not text in UTF-8 or UTF-16"))?;
    let mut document = Object::parse(text.trim_start_matches('\u{feff}')).map_err(damaged)?;
    require_known_format(&mut document)?;
    read_shape(&mut document).map_err(damaged)
}

/// Asked first, since a newer version may hold anything else.
fn require_known_format(document: &mut Object) -> Result<()> {
    require!(
        document.has("format") && document.text("format").map_err(damaged)? == FORMAT,
        Format,
        "this is not a Harmonet shape: its format is not \"{FORMAT}\""
    );
    let version = if document.has("version") { document.number("version").map_err(damaged)? } else { 0.0 };
    require!(version >= 1.0, Format, "the file is damaged: it has no version");
    require!(
        version <= VERSION as f64,
        Format,
        "the file has version {}, and this release reads up to {VERSION}: update Harmonet",
        Decimal(version)
    );
    Ok(())
}

fn read_shape(document: &mut Object) -> Result<Shape> {
    let (dimension, deviation) = (document.count("dimension")?, document.number("deviation")?);
    let shape = Shape::new(
        document.each_object("axes", read_axis)?,
        document.take_numbers("points")?,
        // Present even when null: a file that has lost its weights must not pass for one without.
        if document.is_null("weights")? { None } else { Some(document.take_numbers("weights")?) },
    )?;
    require!(shape.dimension() == dimension, Format, "its points do not have {dimension} coordinates");
    require!((0.0..f64::INFINITY).contains(&deviation), Format, "its deviation is no distance");
    Ok(shape.with_deviation(deviation))
}

fn read_axis(axis: &mut Object) -> Result<Axis> {
    let (kind, order, frequency) = (axis.text("kind")?.parse()?, axis.count("order")?, axis.number("frequency")?);
    let exponents = if kind == Kind::Mixed { axis.pairs("exponents")? } else { Vec::new() };
    Ok(Axis::stored(kind, order, &exponents, frequency, axis.take_numbers("breaks")?)?.named(axis.text("name")?))
}
