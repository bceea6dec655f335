use super::cubic::{cut_into_pieces, exact_cubic};
use super::items::{Item, for_each_named};
use super::text::{put, xml_text};
use super::{CadOptions, Units};
use crate::decimal::Decimal;
use crate::error::{Result, require};
use crate::shape::Shape;
use crate::vector::{bounding_box, copy_of, distance, in_space, larger};

/// The default tolerance, as a share of the curve's size.
const AUTOMATIC: f64 = 1e-4;
/// The width of the line against the drawing's size: a pixel or two on a screen.
const STROKE: f64 = 0.002;

#[derive(Default)]
struct Drawing {
    /// The data of each path, on a line of its own.
    paths: String,
    /// Two opposite corners of each curve's box, in x and y.
    corners: Vec<f64>,
    deviation: f64,
    /// How far a path may be outside its curve's box.
    overhang: f64,
}

pub(super) fn write(items: &[Item], options: &CadOptions) -> Result<String> {
    let mut drawing = Drawing::default();
    for_each_named(items, options, &mut |item, _| drawing.add(item.shape()?, options))?;
    let (min, max) = bounding_box(&drawing.corners, 2);
    let stroke = STROKE * distance(&min, &max);
    let margin = 2.0 * stroke + drawing.overhang;
    let (width, height) = (max[0] - min[0] + 2.0 * margin, max[1] - min[1] + 2.0 * margin);
    // CSS has no metres.
    let (factor, unit) =
        if options.stated_units() == Units::Metres { (100.0, "cm") } else { (1.0, options.stated_units().symbol()) };
    let title = xml_text(options.stated_name());
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    put!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}{unit}" height="{}{unit}" "#,
        Decimal(width * factor),
        Decimal(height * factor)
    );
    put!(
        out,
        "viewBox=\"{} {} {} {}\">\n<title>{title}</title>\n<desc>{}</desc>\n",
        Decimal(min[0] - margin),
        Decimal(-max[1] - margin),
        Decimal(width),
        Decimal(height),
        options.accuracy(drawing.deviation)
    );
    for path in drawing.paths.split_terminator('\n') {
        put!(
            out,
            "<path fill=\"none\" stroke=\"black\" stroke-width=\"{}\" stroke-linecap=\"round\" \
             stroke-linejoin=\"round\" d=\"{path}\"/>\n",
            Decimal(stroke)
        );
    }
    Ok(out + "</svg>\n")
}

impl Drawing {
    fn add(&mut self, shape: &Shape, options: &CadOptions) -> Result<()> {
        shape.require_axes(&[1], "SVG needs a plane curve")?;
        shape.require_level("SVG")?;
        let bounds = shape.bounds()?;
        let size = distance(&bounds.min, &bounds.max);
        require!(size > shape.resolution(), Argument, "the curve is a single point, so there is nothing to draw");
        self.corners.extend_from_slice(&in_space(&bounds.min)[..2]);
        self.corners.extend_from_slice(&in_space(&bounds.max)[..2]);
        let tolerance = options.tolerance_left(shape).unwrap_or(AUTOMATIC * size);
        let (deviation, points) = match exact_cubic(shape) {
            Some(cubic) => (shape.deviation(), copy_of(cubic.points())),
            None => {
                let mut spline = shape.fitted_nurbs(&[true], 3, tolerance)?;
                cut_into_pieces(&mut spline);
                (spline.deviation, spline.points)
            }
        };
        self.deviation = larger(self.deviation, deviation);
        self.overhang = larger(self.overhang, if deviation < Shape::UNKNOWN_DEVIATION { deviation } else { tolerance });
        // SVG's y runs downward.
        for (i, [x, y, _]) in points.chunks_exact(shape.dimension()).map(in_space).enumerate() {
            let command = match i {
                0 => "M",
                _ if i % 3 == 1 => " C",
                _ => " ",
            };
            put!(self.paths, "{command}{:?} {:?}", Decimal(x), Decimal(0.0 - y));
        }
        self.paths.push_str(if shape.is_closed() { " Z\n" } else { "\n" });
        Ok(())
    }
}
