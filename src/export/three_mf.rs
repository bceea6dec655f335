//! 3MF, after the 3MF Consortium's *Core Specification*.

use super::items::{Item, facet_accuracy, for_each_named};
use super::origin::near_origin;
use super::text::{put, xml_text};
use super::welded::{OPEN, Welded};
use super::{CadOptions, Units, zip};
use crate::decimal::Decimal;
use crate::error::{Result, require};
use crate::vector::max_abs;

/// lib3mf refuses a file from here on.
const FARTHEST: f64 = 1e9;
const CONTENT_TYPES: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
"#;
const RELATIONSHIPS: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
"#;

#[derive(Default)]
struct Model {
    objects: String,
    items: String,
    count: usize,
    warning: &'static str,
}

pub(super) fn write(items: &[Item], options: &CadOptions) -> Result<Vec<u8>> {
    let mut model = Model::default();
    for_each_named(items, options, &mut |item, name| model.add(item, name, options))?;
    let unit = match options.stated_units() {
        Units::Millimetres => "millimeter",
        Units::Centimetres => "centimeter",
        Units::Metres => "meter",
        Units::Inches => "inch",
    };
    let (title, accuracy) = (xml_text(options.stated_name()), facet_accuracy(items, options, options.stated_units()));
    let Model { objects, items, warning, .. } = &model;
    let text = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<model xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02" unit="{unit}">
<metadata name="Title">{title}</metadata>
<metadata name="Description">{accuracy}{warning}</metadata>
<resources>
{objects}</resources>
<build>
{items}</build>
</model>
"#
    );
    drop(model);
    Ok(zip::archive(&[
        ("[Content_Types].xml", CONTENT_TYPES),
        ("_rels/.rels", RELATIONSHIPS),
        ("3D/3dmodel.model", &text),
    ]))
}

impl Model {
    fn add(&mut self, item: Item, name: &str, options: &CadOptions) -> Result<()> {
        let (moved, origin) = near_origin(item.outside())?;
        require!(
            max_abs(moved.points()) < FARTHEST,
            Limit,
            "readers of 3MF take no vertex 1e9 or more from its object's origin: scale the shape down, and state larger units"
        );
        let mesh = item.mesh(origin, options)?;
        let mut welded = Welded::new(&mesh);
        let triangles = welded.triangles(&mesh);
        let closed = if item.has_a_closed_mesh() { welded.manifold(&triangles) } else { None };
        // An object of the type model must be manifold, and one of the type surface need not be (section 4.1).
        let kind = if closed.is_some() { "model" } else { "surface" };
        if closed.is_none() {
            self.warning = OPEN;
        }
        self.count += 1;
        let id = self.count;
        put!(self.objects, "<object id=\"{id}\" name=\"{}\" type=\"{kind}\">\n<mesh>\n<vertices>\n", xml_text(name));
        for position in &welded.positions {
            let [x, y, z] = position.map(Decimal);
            put!(self.objects, "<vertex x=\"{x:?}\" y=\"{y:?}\" z=\"{z:?}\"/>\n");
        }
        self.objects.push_str("</vertices>\n<triangles>\n");
        for [a, b, c] in closed.as_ref().unwrap_or(&triangles).as_chunks().0 {
            put!(self.objects, "<triangle v1=\"{a}\" v2=\"{b}\" v3=\"{c}\"/>\n");
        }
        self.objects.push_str("</triangles>\n</mesh>\n</object>\n");
        let [x, y, z] = origin.map(Decimal);
        put!(self.items, "<item objectid=\"{id}\" transform=\"1 0 0 0 1 0 0 0 1 {x:?} {y:?} {z:?}\"/>\n");
        Ok(())
    }
}
