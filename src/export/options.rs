use crate::decimal::Decimal;
use crate::error::{Error, Result, error, require, require_tolerance};
use crate::mesh::Detail;
use crate::shape::Shape;
use std::str::FromStr;

const MAX_NAME_CHARACTERS: usize = 200;
/// OpenCascade drops a spline of any higher degree without a word.
const CAD_DEGREE: usize = 25;
/// Where a shape has used more of the tolerance than this, meeting the rest would bloat the file.
const MOST_USED: f64 = 0.9;

/// A file format. It parses from its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// STEP AP214: a wireframe, a face or a solid.
    Step,
    /// DXF 2000: a curve in the form that [`CadOptions::curves`] names.
    Dxf,
    /// A plane curve as cubic segments, at true size.
    Svg,
    /// Wavefront: a mesh or a polyline.
    Obj,
    /// A binary mesh. Only that of a shape with a [volume](Shape::volume) can be printed.
    Stl,
    /// Binary glTF 2: a mesh or a polyline.
    Glb,
    /// The control points and weights.
    Csv,
    /// The whole shape, for [`Shape::from_json`].
    Json,
    /// 3MF: a welded mesh with its units, for printing.
    ThreeMf,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name {
            "step" => Self::Step,
            "dxf" => Self::Dxf,
            "svg" => Self::Svg,
            "obj" => Self::Obj,
            "stl" => Self::Stl,
            "glb" => Self::Glb,
            "3mf" => Self::ThreeMf,
            "csv" => Self::Csv,
            "json" => Self::Json,
            _ => {
                return Err(error!(
                    Argument,
                    "the format must be step, dxf, svg, obj, stl, glb, 3mf, csv or json, not {name}"
                ));
            }
        })
    }
}

/// What one unit of the coordinates is. It parses from `mm`, `cm`, `m` or `in`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    /// mm
    #[default]
    Millimetres,
    /// cm
    Centimetres,
    /// m
    Metres,
    /// in
    Inches,
}

impl Units {
    pub(super) fn symbol(self) -> &'static str {
        ["mm", "cm", "m", "in"][self as usize]
    }

    pub(super) fn in_millimetres(self) -> f64 {
        [1.0, 10.0, 1000.0, 25.4][self as usize]
    }
}

impl FromStr for Units {
    type Err = Error;

    fn from_str(symbol: &str) -> Result<Self> {
        let all = [Self::Millimetres, Self::Centimetres, Self::Metres, Self::Inches];
        all.into_iter()
            .find(|units| units.symbol() == symbol)
            .ok_or_else(|| error!(Argument, "the units must be mm, cm, m or in, not {symbol}"))
    }
}

/// The form of a curve in a DXF. It parses from `spline`, `cubic` or `arcs`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Curves {
    /// The spline as it is, with its weights and its degree.
    #[default]
    Spline,
    /// A cubic spline with no weights, which is all that LibreCAD and Inkscape draw.
    Cubic,
    /// A polyline of tangent arcs and lines, for cutting and milling. The curve must lie in a plane.
    Arcs,
}

impl FromStr for Curves {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "spline" => Ok(Self::Spline),
            "cubic" => Ok(Self::Cubic),
            "arcs" => Ok(Self::Arcs),
            _ => Err(error!(Argument, "curves must be spline, cubic or arcs, not {name}")),
        }
    }
}

/// The shape's axis that points up in a viewer of a GLB. It parses from `y` or `z`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Up {
    /// As glTF has it, so nothing is turned.
    #[default]
    Y,
    /// A quarter turn about x takes (x, y, z) to (x, z, −y).
    Z,
}

impl FromStr for Up {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "y" => Ok(Self::Y),
            "z" => Ok(Self::Z),
            _ => Err(error!(Argument, "up must be y or z, not {name}")),
        }
    }
}

/// Options for [`Shape::to_nurbs`] and [`Shape::export`]. Start from the default, and chain the methods or set the
/// fields.
///
/// ```
/// use harmonet::{CadOptions, Curves, Format, Units};
///
/// let options = CadOptions::default().units(Units::Inches).curves(Curves::Arcs).tolerance(0.001).name("cam");
/// let dxf = harmonet::describe("r = 2 + cos(θ)/2")?.export(Format::Dxf, &options)?;
/// assert!(String::from_utf8_lossy(&dxf).contains("LWPOLYLINE"));
/// # Ok::<(), harmonet::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CadOptions {
    /// Above this degree the shape is approximated within the tolerance, and the result says so.
    /// STEP and DXF default to 25, NURBS to no limit.
    pub max_degree: Option<usize>,
    /// The distance allowed where a format cannot be exact.
    pub tolerance: Option<f64>,
    /// The units that the file states, by default millimetres. No coordinate is scaled.
    pub units: Option<Units>,
    /// The name in the file, of up to 200 characters.
    pub name: Option<String>,
    /// For [`Shape::to_nurbs`]: leave out every knot that the shape's smoothness does not need. STEP and DXF always do.
    pub compact: bool,
    /// For DXF. Cubics and arcs take no notice of `max_degree`, and default to a tolerance of 1e-6 of the curve's size.
    pub curves: Curves,
    /// For DXF and SVG: turn curves that share a plane, such as those of a section, down into the xy plane.
    pub flat: bool,
    /// For GLB.
    pub up: Up,
}

impl CadOptions {
    /// The highest degree, above which the shape is approximated.
    #[must_use]
    pub fn max_degree(self, max_degree: usize) -> Self {
        Self { max_degree: Some(max_degree), ..self }
    }

    /// The distance allowed where a format cannot be exact.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The units that the file states.
    #[must_use]
    pub fn units(self, units: Units) -> Self {
        Self { units: Some(units), ..self }
    }

    /// The name in the file.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Whether a NURBS leaves out the knots that it does not need.
    #[must_use]
    pub fn compact(self, compact: bool) -> Self {
        Self { compact, ..self }
    }

    /// The form of a curve in a DXF.
    #[must_use]
    pub fn curves(self, curves: Curves) -> Self {
        Self { curves, ..self }
    }

    /// Whether a DXF or an SVG shows its curves in their own plane.
    #[must_use]
    pub fn flat(self, flat: bool) -> Self {
        Self { flat, ..self }
    }

    /// The axis that points up in a GLB.
    #[must_use]
    pub fn up(self, up: Up) -> Self {
        Self { up, ..self }
    }

    pub(super) fn validate(&self) -> Result<()> {
        require!(self.max_degree != Some(0), Argument, "the highest degree must be at least 1");
        require!(
            self.stated_name().chars().count() <= MAX_NAME_CHARACTERS,
            Limit,
            "a name has at most {MAX_NAME_CHARACTERS} characters"
        );
        self.tolerance.map_or(Ok(()), require_tolerance)
    }

    pub(super) fn stated_name(&self) -> &str {
        self.name.as_deref().filter(|name| !name.is_empty()).unwrap_or("shape")
    }

    pub(super) fn stated_units(&self) -> Units {
        self.units.unwrap_or_default()
    }

    pub(super) fn cad_degree(&self) -> usize {
        self.max_degree.unwrap_or(CAD_DEGREE)
    }

    /// The tolerance less what an approximated shape has used of it, where that leaves any.
    pub(super) fn tolerance_left(&self, shape: &Shape) -> Option<f64> {
        let used = shape.known_deviation();
        self.tolerance.map(|tolerance| if used < MOST_USED * tolerance { tolerance - used } else { tolerance })
    }

    pub(super) fn detail(&self, shape: &Shape) -> Detail {
        self.tolerance_left(shape).map_or(Detail::Automatic, Detail::Tolerance)
    }

    /// The line in a file's header that says how true the file is.
    pub(super) fn accuracy(&self, deviation: f64) -> String {
        let units = self.stated_units().symbol();
        if deviation == 0.0 {
            format!("Harmonet: exact, in {units}")
        } else if deviation >= Shape::UNKNOWN_DEVIATION {
            format!("Harmonet: approximate, deviation unknown, in {units}")
        } else {
            format!("Harmonet: approximate, measured deviation {:?} {units}", Decimal(deviation))
        }
    }
}
