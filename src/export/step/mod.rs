//! STEP AP214: one product, which holds wires, surfaces and solids. The entities are
//! those of ISO 10303-42.

mod brep;
mod entities;
mod sewing;
mod spline;
mod stretches;
mod topology;

use super::items::{Item, for_each_named};
use super::text::real;
use super::{CadOptions, Units};
use crate::collect::Push;
use crate::construct::Point;
use crate::error::{Result, require, require_no_overflow};
use crate::shape::{Inside, Shape};
use entities::{Entities, Id, entity, ids, string};
use sewing::Faces;
use spline::Spline;
use topology::Items;

/// What CAD kernels take for one point, in millimetres.
const UNCERTAINTY: f64 = 1e-7;
/// In uncertainties. A kernel merges the vertices of a shape that is not well above one.
const LEAST_SIZE: f64 = 100.0;
/// In the shape's resolutions, which hold for each coordinate and so are √3 apart at worst, with
/// room for the conversion to a NURBS.
const SAME_POINT: f64 = 4.0;
/// The default for a solid whose degree is too high, as a share of its net's size: well within that of a fitted one.
const SOLID_TOLERANCE: f64 = 1e-7;

pub(super) fn write(items: &[Item], options: &CadOptions) -> Result<String> {
    let (name, mut entities, mut deviation) = (string(options.stated_name()), Entities::default(), 0f64);
    let mut parts = Vec::new();
    for_each_named(items, options, &mut |item, own| {
        parts.push_one(part(&mut entities, item, options, &string(own), &mut deviation)?);
        Ok(())
    })?;
    let whole = if let [only] = parts[..] {
        only
    } else {
        // Each kind of item needs a representation of its own kind, so several hang from a bare one.
        let whole = representation(&mut entities, ("", Vec::new()), &name, options);
        for part in &parts {
            entity!(entities, "SHAPE_REPRESENTATION_RELATIONSHIP('','',{whole},{part})");
        }
        whole
    };
    let accuracy = string(&options.accuracy(deviation));
    product(&mut entities, &name, &accuracy, whole);
    // The time stamp is fixed, so that the same shape always gives the same file.
    Ok(format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({accuracy}),'2;1');\n\
         FILE_NAME({name},'2000-01-01T00:00:00',(''),(''),'Harmonet','Harmonet','');\n\
         FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        entities.text
    ))
}

fn uncertainty(options: &CadOptions) -> f64 {
    UNCERTAINTY / options.stated_units().in_millimetres()
}

/// Writes the representation of one item, and raises the deviation to its own.
fn part(entities: &mut Entities, item: Item, options: &CadOptions, name: &str, deviation: &mut f64) -> Result<Id> {
    let outside = item.outside();
    outside.require_axes(&[1, 2, 3], "STEP takes a curve, a patch or a volume")?;
    let resolution = uncertainty(options).max(SAME_POINT * outside.resolution());
    require!(
        outside.size() > (LEAST_SIZE * uncertainty(options)).max(resolution),
        Argument,
        "the shape is under 1e-5 mm across, and readers would drop it: scale it up, or state larger units"
    );
    let mut spline_of = |shape: &Shape, options: &CadOptions| {
        let nurbs = shape.nurbs_up_to(options.cad_degree(), options)?;
        let spline = Spline::from(&nurbs);
        *deviation = deviation.max(nurbs.deviation);
        require_no_overflow(&spline.net.values).map(|()| spline)
    };
    let mut faces = Faces::default();
    let is_solid = if let Item::Solid(solid) = item {
        let tolerance = options.tolerance.or(Some(SOLID_TOLERANCE * outside.size()));
        let options = &CadOptions { tolerance, name: None, ..*options };
        for skin in &solid.skins {
            let skin = &skin.with_matching_breaks()?.facing(skin.is_inside_out());
            stretches::add_faces(skin, &spline_of(skin, options)?, &solid.caps, resolution, &mut faces)?;
        }
        true
    } else {
        let shape = &outside.with_matching_breaks()?;
        let spline = spline_of(shape, options)?;
        if shape.axes().len() == 1 {
            let curves = stretches::curves(shape, &spline, resolution)?;
            let items = topology::wire(entities, &curves, shape.is_closed(), name);
            return Ok(representation(entities, items, name, options));
        }
        let may_be_solid = shape.inside()? == Inside::Solid;
        stretches::add_faces(shape, &spline, &[], resolution, &mut faces)?;
        may_be_solid
    };
    let brep = sewing::sew(faces, is_solid, resolution);
    require!(
        brep.is_solid || matches!(item, Item::Shape(_)),
        Limit,
        "the faces of this solid do not join in STEP, as when it is under 1e-6 mm thin or a twisted seam is refitted: scale it up, or raise maxDegree"
    );
    let items = topology::body(entities, &brep, name);
    Ok(representation(entities, items, name, options))
}

fn representation(entities: &mut Entities, (kind, mut items): Items, name: &str, options: &CadOptions) -> Id {
    let context = context(entities, options.stated_units(), uncertainty(options));
    items.push_one(entities.placement(&[0.0; 3], Point::Z));
    entity!(entities, "{kind}SHAPE_REPRESENTATION({name},{},{context})", ids(&items))
}

fn context(entities: &mut Entities, units: Units, uncertainty: f64) -> Id {
    let prefix = match units {
        Units::Millimetres | Units::Inches => ".MILLI.",
        Units::Centimetres => ".CENTI.",
        Units::Metres => "$",
    };
    let mut length = entity!(entities, "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT({prefix},.METRE.))");
    if units == Units::Inches {
        let factor =
            entity!(entities, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{length})", real(units.in_millimetres()));
        let exponents = entity!(entities, "DIMENSIONAL_EXPONENTS(1.0,0.0,0.0,0.0,0.0,0.0,0.0)");
        length = entity!(entities, "(CONVERSION_BASED_UNIT('INCH',{factor}) LENGTH_UNIT() NAMED_UNIT({exponents}))");
    }
    let angle = entity!(entities, "(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))");
    let solid_angle = entity!(entities, "(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())");
    let uncertainty = entity!(
        entities,
        "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{length},'distance_accuracy_value','')",
        real(uncertainty)
    );
    entity!(
        entities,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))\n\
         GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle})) REPRESENTATION_CONTEXT('','3D'))"
    )
}

/// Readers find geometry only by way of a product and its definition.
fn product(entities: &mut Entities, name: &str, description: &str, representation: Id) {
    let application = entity!(entities, "APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
    entity!(
        entities,
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})"
    );
    let discipline = entity!(entities, "PRODUCT_CONTEXT('',{application},'mechanical')");
    let product = entity!(entities, "PRODUCT({name},{name},{description},({discipline}))");
    entity!(entities, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))");
    let formation = entity!(entities, "PRODUCT_DEFINITION_FORMATION('','',{product})");
    let stage = entity!(entities, "PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')");
    let definition = entity!(entities, "PRODUCT_DEFINITION('design','',{formation},{stage})");
    let shape = entity!(entities, "PRODUCT_DEFINITION_SHAPE('','',{definition})");
    entity!(entities, "SHAPE_DEFINITION_REPRESENTATION({shape},{representation})");
}
