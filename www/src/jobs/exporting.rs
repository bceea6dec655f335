//! Writes a file, with the options that its purpose calls for.

use super::making::Product;
use super::wire::block;
use super::{Extent, PartKind, Plan, Problem};
use crate::numbers::{round_step, short};
use harmonet::{CadOptions, ErrorCode, Format, Item, Kind, Shape, Up};
use serde::{Deserialize, Serialize};

/// In millimetres: a tenth of a printer's layer, and a tenth of a laser's kerf.
const PRINTER_TOLERANCE: f64 = 0.02;
const CUTTER_TOLERANCE: f64 = 0.01;
/// In millimetres: the usual nozzle.
const THINNEST_WALL: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    Cad,
    Printer,
    Cutter,
    Web,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Order {
    pub plans: Vec<Plan>,
    /// An extension, and after it any form of a DXF, as in `dxf-arcs`.
    pub format: String,
    pub purpose: Option<Purpose>,
    pub title: String,
    pub scale: f64,
    pub units: String,
    pub max_degree: usize,
    /// In the file's units.
    pub tolerance: Option<f64>,
    /// Whether a mesh is wanted even if it cannot be printed.
    pub takes_open: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct File {
    #[serde(with = "block")]
    pub bytes: Vec<u8>,
    /// How true it is, and anything to look out for.
    pub remark: String,
}

/// The plan with this number bounds no solid.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Refusal(pub usize);

impl Order {
    pub(super) fn fulfil(&self) -> Result<Result<File, Refusal>, Problem> {
        let (extension, curves) = self.format.split_once('-').unwrap_or((&self.format, "spline"));
        let format: Format = extension.parse()?;
        let is_printed = matches!(format, Format::Stl | Format::ThreeMf);
        let (mut all, mut is_open) = (Product::default(), false);
        for (number, plan) in self.plans.iter().enumerate() {
            let product = self.product(plan, format)?;
            if is_printed && !product.shapes.iter().all(is_printable) {
                if !self.takes_open {
                    return Ok(Err(Refusal(number)));
                }
                is_open = true;
            }
            for shape in &product.shapes {
                all.shapes.push(if self.scale == 1.0 {
                    shape.clone()
                } else {
                    shape.transform(&self.scaling(shape.dimension()))?
                });
            }
            for solid in &product.solids {
                all.solids.push(if self.scale == 1.0 { solid.clone() } else { solid.transform(&self.scaling(3))? });
            }
        }

        let degree = all.shapes.iter().flat_map(Shape::axes).map(harmonet::Axis::degree).max().unwrap_or(0);
        let is_spline = ["step", "dxf"].contains(&self.format.as_str());
        let mut options = CadOptions::default();
        (options.max_degree, options.units, options.name) =
            (Some(self.max_degree), self.units.parse().ok(), Some(self.title.clone()));
        // As on the stage: z is up in space, and y in the plane.
        let is_in_space = !all.solids.is_empty() || all.shapes.iter().any(|shape| shape.dimension() == 3);
        (options.curves, options.up) = (curves.parse()?, if is_in_space { Up::Z } else { Up::Y });
        let size = all.size();
        options.tolerance = self.tolerance.or_else(|| self.fitting_tolerance(size));

        let mut bytes = all.export(format, &options);
        let mut is_too_high = is_spline && degree > self.max_degree;
        if is_spline
            && options.tolerance.is_none()
            && bytes.as_ref().is_err_and(|error| error.code() == ErrorCode::Limit)
        {
            (options.tolerance, is_too_high) = (Some(round_step(size * 1e-5)), true);
            bytes = all.export(format, &options);
        }
        let bytes = bytes?;
        // The header of a STEP or a DXF is the library's own word on it.
        let says_exact = || bytes.windows(15).take(4096).any(|words| words == b"Harmonet: exact");
        let is_net = matches!(format, Format::Csv | Format::Json);
        let has_nurbs = all.shapes.iter().flat_map(Shape::axes).all(|axis| axis.kind() != Kind::Mixed);
        let mut remark = match options.tolerance.filter(|_| !is_net) {
            _ if says_exact() || (is_net && all.shapes[0].deviation() == 0.0) => "exact.".into(),
            Some(tolerance) if is_too_high && has_nurbs => format!(
                "approximate to {} {}, since its degree is above the limit of {}.",
                short(tolerance, 2),
                self.units,
                self.max_degree
            ),
            _ => String::from("approximate."),
        };
        if is_open {
            remark += " It bounds no solid, so it cannot be printed.";
        } else if all.solids.iter().any(harmonet::Solid::overlaps) {
            remark += " The part runs into itself.";
        }
        let wall = self.plans.iter().filter_map(Plan::wall).fold(f64::INFINITY, f64::min)
            * self.scale
            * millimetres(&self.units);
        if is_printed && wall < THINNEST_WALL {
            remark += &format!(
                " It is only {} mm thick, which few printers can make: thicken it or scale it up.",
                short(wall, 2)
            );
        }
        Ok(Ok(File { bytes, remark }))
    }

    fn product(&self, plan: &Plan, format: Format) -> Result<Product, Problem> {
        let is_flat = matches!(format, Format::Dxf | Format::Svg);
        let plan = &if is_flat { plan.flat() } else { plan.clone() };
        let tolerance = match (self.tolerance, format) {
            (Some(tolerance), _) => Some(tolerance / self.scale / 2.0),
            (None, Format::Step | Format::Dxf) => None,
            (None, _) => Some(plan.preview_tolerance()),
        };
        // What could be shown can be had, even where the finest fit is out of reach.
        let mut product = match plan.carry_out(tolerance) {
            Err(_) if tolerance.is_none() => plan.carry_out(Some(plan.preview_tolerance()))?,
            result => result?,
        };
        if matches!(plan.part.kind, None | Some(PartKind::Offset)) {
            product.shapes.extend(plan.holes.iter().map(|hole| hole.0.clone()));
        }
        Ok(product)
    }

    fn scaling(&self, dimension: usize) -> Vec<Vec<f64>> {
        (0..dimension).map(|row| (0..=dimension).map(|k| if k == row { self.scale } else { 0.0 }).collect()).collect()
    }

    /// What the machine can tell apart, but neither coarse to the eye nor so fine that the file swells.
    fn fitting_tolerance(&self, size: f64) -> Option<f64> {
        let (allowed, finest) = match self.purpose? {
            Purpose::Printer => (PRINTER_TOLERANCE, 1e-4),
            Purpose::Cutter => (CUTTER_TOLERANCE, 1e-6),
            Purpose::Cad | Purpose::Web => return None,
        };
        Some(round_step((allowed / millimetres(&self.units)).max(finest * size).min(1e-3 * size)))
            .filter(|own| own.is_normal())
    }
}

/// How many there are in one of these units.
pub fn millimetres(units: &str) -> f64 {
    [("cm", 10.0), ("m", 1000.0), ("in", 25.4)].iter().find(|own| own.0 == units).map_or(1.0, |own| own.1)
}

fn is_printable(shape: &Shape) -> bool {
    shape.dimension() == 3 && !shape.volume().is_err_and(|error| error.code() == ErrorCode::Argument)
}

impl Product {
    fn size(&self) -> f64 {
        let solids = self.solids.iter().filter_map(|solid| solid.bounds().ok()).map(Extent::from);
        self.shapes.iter().map(Extent::of).chain(solids).fold(Extent::EMPTY, Extent::with).size()
    }

    fn export(&self, format: Format, options: &CadOptions) -> harmonet::Result<Vec<u8>> {
        if let ([only], []) = (&self.shapes[..], &self.solids[..]) {
            return only.export(format, options);
        }
        let mut items: Vec<Item> = self.solids.iter().map(Item::Solid).collect();
        items.extend(self.shapes.iter().map(Item::Shape));
        harmonet::export_all(items, format, options)
    }
}
