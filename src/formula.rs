//! Formulas: read from text, and described by control points.

use crate::collect::Collect;
use crate::describe::Options;
use crate::error::Result;
use crate::examples::Example;
use crate::read::{Body, Input, Note, Scalar, Shown, Source, read};
use crate::shape::Shape;
use std::ops::Range;

/// The exact control net of a formula, with every default. [`Formula`] has the options.
///
/// ```
/// let ellipse = harmonet::describe("x = 3cos t; y = 2sin t")?;
/// assert_eq!(ellipse.counts(), [9]);
/// # Ok::<(), harmonet::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`Formula::describe`].
pub fn describe(text: &str) -> Result<Shape> {
    Formula::new(text).describe()
}

/// A parametric formula, with the options for describing it. A later option replaces an earlier one.
///
/// ```
/// let arc = harmonet::Formula::new("(a cos t, a sin t)").constant("a", 2.0).range("t", 0.0, "2pi/3").pieces(1).describe()?;
/// assert_eq!(arc.counts(), [3]);
/// # Ok::<(), harmonet::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Formula {
    input: Input,
    options: Options,
}

/// A formula as it was understood.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// One `<math>` element, safe to put in a page.
    pub mathml: String,
    /// Plain notation with every product and argument written out. It reads as the same formula.
    pub text: String,
    /// The names that the formula's text sets to a plain number.
    pub constants: Vec<Constant>,
    /// What was left unused or had to be assumed, in the order of the text.
    pub notes: Vec<Note>,
}

/// A name that a formula's text sets to a plain number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constant {
    /// The name as written.
    pub name: String,
    /// The number.
    pub value: f64,
    /// Where the number stands in the text, in bytes.
    pub span: Range<usize>,
}

impl Formula {
    /// A formula as text, in any notation that `docs/formulas.md` lists.
    pub fn new(text: &str) -> Self {
        Self::with_body(Body::Text(text.into()))
    }

    /// One expression per coordinate. An error then names its coordinate, and its span counts in that.
    pub fn from_coordinates(coordinates: &[impl AsRef<str>]) -> Self {
        Self::with_body(Body::Coordinates(coordinates.iter().map(|text| text.as_ref().into()).collect_vec()))
    }

    fn with_body(body: Body) -> Self {
        let input = Input { body, denominator: None, ranges: Vec::new(), constants: Vec::new(), degrees: false };
        Self { input, options: Options::default() }
    }

    /// Divides every coordinate of [`Self::from_coordinates`].
    pub fn denominator(mut self, text: &str) -> Self {
        self.input.denominator = Some(text.into());
        self
    }

    /// Sets a variable's range, over any in the text. Axes follow the order of these calls.
    pub fn range(mut self, variable: &str, start: impl Into<Scalar>, end: impl Into<Scalar>) -> Self {
        self.input.ranges.push((variable.into(), [start.into(), end.into()]));
        self
    }

    /// Sets a constant, over any definition or range of that name in the text.
    pub fn constant(mut self, name: &str, value: impl Into<Scalar>) -> Self {
        self.input.constants.push((name.into(), value.into()));
        self
    }

    /// Reads angles in degrees.
    pub fn degrees(mut self) -> Self {
        self.input.degrees = true;
        self
    }

    /// The order of every exact axis, instead of the least. It is raised where the weights would
    /// not be positive.
    pub fn order(mut self, order: usize) -> Self {
        self.options.orders.push((None, order));
        self
    }

    /// Like [`Self::order`], for one variable.
    pub fn order_of(mut self, variable: &str, order: usize) -> Self {
        self.options.orders.push((Some(variable.into()), order));
        self
    }

    /// The number of equal pieces on every exact axis, instead of as few as keep the net close to
    /// the shape.
    pub fn pieces(mut self, pieces: usize) -> Self {
        self.options.pieces.push((None, pieces));
        self
    }

    /// Like [`Self::pieces`], for one variable.
    pub fn pieces_of(mut self, variable: &str, pieces: usize) -> Self {
        self.options.pieces.push((Some(variable.into()), pieces));
        self
    }

    /// Permits an approximation within this distance, where no exact description exists or a seam
    /// is missed by a hair. [`Shape::deviation`] then bounds the distance.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.options.tolerance = Some(tolerance);
        self
    }

    /// Also be exact where a variable stands in several ways, as in a helix, or has unrelated
    /// frequencies. It then gets a [mixed](crate::Kind::Mixed) axis, which has no exact NURBS.
    ///
    /// ```
    /// let helix = harmonet::Formula::new("(cos t, sin t, t/4); t in [0, 2pi]").mixed().describe()?;
    /// assert_eq!((helix.counts(), helix.deviation()), (&[10][..], 0.0));
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    pub fn mixed(mut self) -> Self {
        self.options.mixed = true;
        self
    }

    /// The control net.
    ///
    /// ```
    /// let ripple = harmonet::Formula::new("y = a cos(x^2)").constant("a", 2.0).range("x", 0.0, "pi");
    /// assert_eq!(ripple.describe().unwrap_err().code(), harmonet::ErrorCode::NotExact);
    /// assert!(ripple.tolerance(1e-6).describe()?.deviation() <= 1e-6);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Syntax` if the text cannot be read. `Domain` if a range is missing, the formula has no value in it, or the
    /// pieces are too few. `Pole` where it is unbounded, and `NotExact` if it has no exact net and no tolerance is
    /// given. `Argument` for an option that is malformed or does not suit the formula, and `Limit`. The error's
    /// [span](crate::Error::span) is the place in the text.
    pub fn describe(&self) -> Result<Shape> {
        let source = Source::new(&self.input)?;
        let shape = read(&source, self.input.degrees, false)
            .and_then(|formula| crate::describe::describe(&formula.program, &self.options));
        shape.map_err(|error| source.locate(error))
    }

    /// The formula as it is understood, whether or not it can be described.
    ///
    /// ```
    /// let reading = harmonet::Formula::new("a = 2; x = cos t; y = sin t").read()?;
    /// assert_eq!(reading.notes[0].code, harmonet::NoteCode::Unused);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Syntax` if the text cannot be read, `Domain` for an empty range, and `Limit` if it is too long or too deeply
    /// nested.
    pub fn read(&self) -> Result<Reading> {
        let source = Source::new(&self.input)?;
        let mut formula = read(&source, self.input.degrees, true).map_err(|error| source.locate(error))?;
        let notes = formula.finish_notes(&source).map_err(|error| source.locate(error))?;
        let Shown { mathml, text, literals } = std::mem::take(&mut formula.shown);
        let constants = literals.into_iter().map(|(name, value, span)| Constant { name, value, span: span.range() });
        Ok(Reading { mathml, text, constants: constants.collect_vec(), notes })
    }
}

impl Example {
    /// The formula with the options that suit it.
    pub fn formula(&self) -> Formula {
        let formula = Formula::new(self.text);
        let formula = if self.from_paper { formula.pieces(1) } else { formula };
        let formula = if self.mixed { formula.mixed() } else { formula };
        match self.tolerance {
            Some(tolerance) => formula.tolerance(tolerance),
            None => formula,
        }
    }
}
