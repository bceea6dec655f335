//! DXF 2000, with the tables, blocks and dictionaries that AutoCAD insists on.

use super::arcs::Chain;
use super::cubic::plain_cubic;
use super::items::{Item, for_each_named};
use super::origin::UnitCurve;
use super::text::{one_line, put, real};
use super::{CadOptions, Curves, Nurbs, Units};
use crate::collect::Collect;
use crate::construct::{Plane, Point};
use crate::error::{Result, require};
use crate::shape::Shape;
use crate::vector::{in_space, larger};
use std::ops::Range;

const RATIONAL: usize = 4;
const PLANAR: usize = 8;
const SPACES: [&str; 2] = ["*Model_Space", "*Paper_Space"];
/// Above every handle in a file of one curve.
const HANDLE_SEED: usize = 0x100;
/// The handles in [`OBJECTS`].
const FIXED_HANDLES: Range<usize> = 0xF0..0xF4;
/// A line of the name ends once it has this many bytes. DXF allows 255, and dxflib fails past 1,024.
const NAME_LINE: usize = 230;
/// Readers merge knots that are closer than their tolerance, so each span is kept well above it.
const SHORTEST_SPAN: f64 = 1e-4;

/// Each table's name, its records' subclass, their names, and what follows each name.
const TABLES: [(&str, &str, &[&str], &str); 9] = [
    ("VPORT", "Viewport", &[], ""),
    ("LTYPE", "Linetype", &["ByBlock", "ByLayer", "Continuous"], "70\n0\n3\n\n72\n65\n73\n0\n40\n0.0\n"),
    ("LAYER", "Layer", &["0"], "70\n0\n62\n7\n6\nContinuous\n390\nF0\n"),
    ("STYLE", "TextStyle", &["Standard"], "70\n0\n40\n0.0\n41\n1.0\n50\n0.0\n71\n0\n42\n2.5\n3\ntxt\n4\n\n"),
    ("VIEW", "View", &[], ""),
    ("UCS", "UCS", &[], ""),
    ("APPID", "RegApp", &["ACAD"], "70\n0\n"),
    ("DIMSTYLE", "DimStyle", &["Standard"], "70\n0\n"),
    ("BLOCK_RECORD", "Block", &SPACES, ""),
];

/// The root dictionary, and the plot style that the layer refers to.
const OBJECTS: &str = "\
0\nDICTIONARY\n5\nF1\n330\n0\n100\nAcDbDictionary\n281\n1\n3\nACAD_GROUP\n350\nF2\n3\nACAD_PLOTSTYLENAME\n350\nF3\n\
0\nDICTIONARY\n5\nF2\n330\nF1\n100\nAcDbDictionary\n281\n1\n\
0\nACDBDICTIONARYWDFLT\n5\nF3\n330\nF1\n100\nAcDbDictionary\n281\n1\n3\nNormal\n350\nF0\n100\nAcDbDictionaryWithDefault\n340\nF0\n\
0\nACDBPLACEHOLDER\n5\nF0\n330\nF3\n";

struct Writer {
    out: String,
    handle: usize,
}

pub(super) fn write(items: &[Item], options: &CadOptions) -> Result<String> {
    let (mut file, seed) = (Writer { out: String::new(), handle: 0 }, HANDLE_SEED + items.len() - 1);
    let (units, is_metric) = match options.stated_units() {
        Units::Inches => (1, 0),
        Units::Millimetres => (4, 1),
        Units::Centimetres => (5, 1),
        Units::Metres => (6, 1),
    };
    file.out.push_str("0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$DWGCODEPAGE\n3\nANSI_1252\n");
    put!(file.out, "9\n$HANDSEED\n5\n{seed:X}\n9\n$INSUNITS\n70\n{units}\n9\n$MEASUREMENT\n70\n{is_metric}\n");
    file.next_section("CLASSES");
    file.next_section("TABLES");
    file.tables();
    let model_space = file.handle - 1;
    file.next_section("BLOCKS");
    for (owner, name) in (model_space..).zip(SPACES) {
        file.entity("BLOCK", owner, "BlockBegin");
        put!(file.out, "2\n{name}\n70\n0\n10\n0.0\n20\n0.0\n30\n0.0\n3\n{name}\n1\n\n");
        file.entity("ENDBLK", owner, "BlockEnd");
    }
    file.next_section("ENTITIES");
    let mut deviation = 0.0;
    for_each_named(items, options, &mut |item, _| {
        deviation = larger(deviation, file.curve(item.shape()?, options, model_space)?);
        Ok(())
    })?;
    file.next_section("OBJECTS");
    let (accuracy, name) = (options.accuracy(deviation), name_comments(options.stated_name()));
    Ok(format!("999\n{accuracy}{name}\n{}{OBJECTS}0\nENDSEC\n0\nEOF\n", file.out))
}

/// The x axis of a flat entity's own coordinates, by the arbitrary axis algorithm of Autodesk's DXF reference.
fn first_axis(normal: Point) -> Point {
    const NEARLY_UPRIGHT: f64 = 1.0 / 64.0;
    let is_upright = normal.0[0].abs() < NEARLY_UPRIGHT && normal.0[1].abs() < NEARLY_UPRIGHT;
    if is_upright { Point::Y } else { Point::Z }.cross(normal).unit()
}

/// ASCII alone, with the format's own escape for the rest, in as many comments as it takes. Each starts by ending a line.
fn name_comments(name: &str) -> String {
    let (mut out, mut line_end) = (String::new(), 0);
    for letter in one_line(name).chars() {
        if out.len() >= line_end {
            out.push_str("\n999\nName: ");
            line_end = out.len() + NAME_LINE;
        }
        if letter.is_ascii() && letter != '\\' && letter != '^' {
            out.push(letter);
        } else {
            letter.encode_utf16(&mut [0; 2]).iter().for_each(|unit| put!(out, "\\U+{unit:04X}"));
        }
    }
    out
}

impl Writer {
    fn next_section(&mut self, name: &str) {
        put!(self.out, "0\nENDSEC\n0\nSECTION\n2\n{name}\n");
    }

    /// Writes the next handle, and the owner's.
    fn identify(&mut self, code: usize, owner: usize) {
        self.handle = if self.handle + 1 == FIXED_HANDLES.start { FIXED_HANDLES.end } else { self.handle + 1 };
        put!(self.out, "{code}\n{:X}\n330\n{owner:X}\n", self.handle);
    }

    fn tables(&mut self) {
        for &(table, subclass, names, fields) in &TABLES {
            let is_dimension_style = table == "DIMSTYLE";
            put!(self.out, "0\nTABLE\n2\n{table}\n");
            self.identify(5, 0);
            put!(
                self.out,
                "100\nAcDbSymbolTable\n70\n{}\n{}",
                names.len(),
                if is_dimension_style { "100\nAcDbDimStyleTable\n" } else { "" }
            );
            let owner = self.handle;
            for name in names {
                put!(self.out, "0\n{table}\n");
                self.identify(if is_dimension_style { 105 } else { 5 }, owner);
                put!(self.out, "100\nAcDbSymbolTableRecord\n100\nAcDb{subclass}TableRecord\n2\n{name}\n{fields}");
            }
            self.out.push_str("0\nENDTAB\n");
        }
    }

    fn entity(&mut self, kind: &str, owner: usize, subclass: &str) {
        put!(self.out, "0\n{kind}\n");
        self.identify(5, owner);
        put!(self.out, "100\nAcDbEntity\n8\n0\n100\nAcDb{subclass}\n");
    }

    /// Returns the deviation.
    fn curve(&mut self, shape: &Shape, options: &CadOptions, owner: usize) -> Result<f64> {
        shape.require_axes(&[1], "DXF takes curves, and STEP the rest")?;
        require!(shape.size() > shape.resolution(), Argument, "the curve is a single point, which readers would drop");
        let spline = match options.curves {
            Curves::Spline => shape.nurbs_up_to(options.cad_degree(), options),
            Curves::Cubic => plain_cubic(shape, options),
            Curves::Arcs => return self.polyline(shape, options, owner),
        }?;
        self.spline(&spline, Plane::of(&[shape]).filter(|plane| plane.thickness == 0.0), owner);
        Ok(spline.deviation)
    }

    /// Returns the deviation.
    fn polyline(&mut self, shape: &Shape, options: &CadOptions, owner: usize) -> Result<f64> {
        let tilted = Plane::of(&[shape]).filter(|_| !shape.is_level());
        require!(
            tilted.is_some() || shape.is_level(),
            Argument,
            "a DXF of arcs needs a curve in a plane, and this one leaves its plane: project it with transform first"
        );
        let height = tilted.as_ref().map_or(in_space(&shape.points()[..shape.dimension()])[2], Plane::elevation);
        let flat = tilted.as_ref().map(|plane| plane.seen(shape, Some(first_axis(plane.normal)))).transpose()?;
        let shape = flat.as_ref().unwrap_or(shape);
        let Chain { vertices, deviation } = Chain::along(&UnitCurve::new(shape, options)?)?;
        let closed = usize::from(shape.is_closed());
        let vertices = &vertices[..vertices.len() - closed];
        self.entity("LWPOLYLINE", owner, "Polyline");
        put!(self.out, "90\n{}\n70\n{closed}\n", vertices.len());
        self.number(38, height);
        for &[x, y, bulge] in vertices {
            self.number(10, x);
            self.number(20, y);
            if bulge != 0.0 {
                self.number(42, bulge);
            }
        }
        if let Some(plane) = tilted {
            self.normal(plane.normal);
        }
        Ok(deviation + shape.deviation())
    }

    fn normal(&mut self, Point([x, y, z]): Point) {
        put!(self.out, "210\n{}\n220\n{}\n230\n{}\n", real(x), real(y), real(z));
    }

    /// A loop is clamped and ends on its first point. The closed flag stays off, since some readers
    /// take it as a call to wrap the control points round.
    fn spline(&mut self, spline: &Nurbs, plane: Option<Plane>, owner: usize) {
        let points = spline.points.chunks_exact(spline.dimension).map(in_space).collect_vec();
        let is_level = points.iter().all(|point| point[2] == points[0][2]);
        let normal = if is_level { Some(Point::Z) } else { plane.map(|plane| plane.normal) };
        let (is_planar, is_rational) = (normal.is_some(), spline.is_rational());
        self.entity("SPLINE", owner, "Spline");
        if let Some(normal) = normal {
            self.normal(normal);
        }
        let knots = &spline.knots[0];
        let flags = PLANAR * usize::from(is_planar) + RATIONAL * usize::from(is_rational);
        put!(self.out, "70\n{flags}\n71\n{}\n72\n{}\n73\n{}\n74\n0\n", spline.degrees[0], knots.len(), points.len());
        let shortest = knots.windows(2).map(|pair| pair[1] - pair[0]).filter(|&span| span > 0.0).fold(1.0, f64::min);
        let stretch = 2f64.powi((SHORTEST_SPAN / shortest).log2().ceil().max(0.0) as i32);
        for knot in knots {
            self.number(40, knot * stretch);
        }
        if is_rational {
            spline.weights.iter().for_each(|&weight| self.number(41, weight));
        }
        for point in points {
            [10, 20, 30].into_iter().zip(point).for_each(|(code, x)| self.number(code, x));
        }
    }

    fn number(&mut self, code: usize, value: f64) {
        put!(self.out, "{code}\n{}\n", real(value));
    }
}
