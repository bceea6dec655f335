use crate::decimal::Decimal;
use crate::span::Span;
use std::ops::Range;

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call was refused. The message names the cause and, where there is one, the way out.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    code: ErrorCode,
    message: String,
    span: Option<Span>,
    utf16_span: Option<Range<usize>>,
    undefined_name: Option<String>,
    largest_value: Option<f64>,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorCode {
    /// The formula cannot be read, or uses a name that has no value.
    ///
    /// ```
    /// let error = harmonet::describe("(cos(t, sin t)").unwrap_err();
    /// assert_eq!(error.code(), harmonet::ErrorCode::Syntax);
    /// ```
    Syntax,
    /// No control net describes the formula exactly, and no tolerance was given.
    ///
    /// ```
    /// let error = harmonet::describe("(cos t, sin t, t); t in [0, 9]").unwrap_err();
    /// assert_eq!(error.code(), harmonet::ErrorCode::NotExact);
    /// ```
    NotExact,
    /// A denominator vanishes in the range.
    ///
    /// ```
    /// let error = harmonet::describe("(tan t, 1); t in [0, 2]").unwrap_err();
    /// assert_eq!(error.code(), harmonet::ErrorCode::Pole);
    /// ```
    Pole,
    /// A range, a parameter or an α is missing or outside what is allowed, or a part would fold.
    ///
    /// ```
    /// let error = harmonet::describe("(cosh t, sinh t)").unwrap_err();
    /// assert_eq!(error.code(), harmonet::ErrorCode::Domain);
    /// ```
    Domain,
    /// The request is past a stated limit of size, work or number range.
    ///
    /// ```
    /// let error = harmonet::describe("(cos 1000t, sin t)").unwrap_err();
    /// assert_eq!(error.code(), harmonet::ErrorCode::Limit);
    /// ```
    Limit,
    /// An argument is malformed, or the call makes no sense for this shape.
    ///
    /// ```
    /// let error = harmonet::describe("(cos t, sin t)")?.point_at(&[f64::NAN]).unwrap_err();
    /// assert_eq!(error.code(), harmonet::ErrorCode::Argument);
    /// # Ok::<(), harmonet::Error>(())
    /// ```
    Argument,
    /// A file is damaged or ambiguous, or comes from a newer release.
    ///
    /// ```
    /// let error = harmonet::Shape::from_json("{}").unwrap_err();
    /// assert_eq!(error.code(), harmonet::ErrorCode::Format);
    /// ```
    Format,
}

impl ErrorCode {
    /// The name that JavaScript sees, such as `"not-exact"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::NotExact => "not-exact",
            Self::Pole => "pole",
            Self::Domain => "domain",
            Self::Limit => "limit",
            Self::Argument => "argument",
            Self::Format => "format",
        }
    }
}

impl Error {
    /// The class of the error.
    pub fn code(&self) -> ErrorCode {
        self.0.code
    }

    /// Where in the formula's text the cause lies, in bytes.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.map(Span::range)
    }

    /// The same place in UTF-16 code units, as JavaScript and many editors count.
    pub fn utf16_span(&self) -> Option<Range<usize>> {
        self.0.utf16_span.clone()
    }

    /// The name that needs a value, if that is what the formula lacks.
    pub fn undefined_name(&self) -> Option<&str> {
        self.0.undefined_name.as_deref()
    }

    /// The largest radius, thickness, distance or scale of a profile that works, if the given one folds a part
    /// and a smaller one would not.
    pub fn largest_value(&self) -> Option<f64> {
        self.0.largest_value
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn new(code: ErrorCode, message: std::fmt::Arguments) -> Self {
        let message = message.to_string();
        Self(Box::new(Details {
            code,
            message,
            span: None,
            utf16_span: None,
            undefined_name: None,
            largest_value: None,
        }))
    }

    pub(crate) fn with_span(mut self, span: Option<Span>) -> Self {
        self.0.span = span;
        self
    }

    #[inline(never)]
    pub(crate) fn at(self, span: Span) -> Self {
        self.with_span(Some(span))
    }

    /// What [`Self::span`] gives, as the crate's own type.
    pub(crate) fn place(&self) -> Option<Span> {
        self.0.span
    }

    /// Sets the span, in both ways of counting, within the text that the caller gave.
    pub(crate) fn in_text(mut self, text: &str, span: Span) -> Self {
        let units = |bytes: usize| text.get(..bytes).unwrap_or(text).encode_utf16().count();
        self.0.utf16_span = Some(units(span.start())..units(span.end()));
        self.with_span(Some(span))
    }

    pub(crate) fn with_undefined_name(mut self, name: &str) -> Self {
        self.0.undefined_name = Some(name.into());
        self
    }

    pub(crate) fn with_largest_value(mut self, value: f64) -> Self {
        self.0.largest_value = Some(value);
        self
    }

    /// Says in which part of the input the cause lies.
    pub(crate) fn within(mut self, part: &str) -> Self {
        self.0.message = format!("in {part}: {}", self.0.message);
        self
    }
}

/// An [`Error`] from a code and a format string.
macro_rules! error {
    ($code:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorCode::$code, format_args!($($message)+))
    };
}

/// Returns an [`Error`] unless the condition holds. A comparison with NaN does not hold.
macro_rules! require {
    ($condition:expr, $code:ident, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::error!($code, $($message)+));
        }
    }};
}

pub(crate) use {error, require};

/// Refuses a caller's NaN or infinity.
pub(crate) fn require_finite(values: &[f64], what: &str) -> Result<()> {
    match values.iter().find(|value| !value.is_finite()) {
        Some(&value) => Err(error!(Argument, "{what} must be finite, not {}", Decimal(value))),
        None => Ok(()),
    }
}

/// Refuses to hand back a result that left the range of doubles.
pub(crate) fn require_no_overflow(values: &[f64]) -> Result<()> {
    if values.iter().all(|value| value.is_finite()) { Ok(()) } else { Err(overflow()) }
}

pub(crate) fn overflow() -> Error {
    error!(Limit, "the values overflow: scale the shape down or shorten its range")
}

pub(crate) fn require_tolerance(tolerance: f64) -> Result<()> {
    require!(
        tolerance > 0.0 && tolerance.is_finite(),
        Argument,
        "the tolerance must be a positive number, not {:?}",
        Decimal(tolerance)
    );
    Ok(())
}
