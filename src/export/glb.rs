use super::CadOptions;
use super::text::{json_string, put};
use crate::error::{Result, require};
use crate::shape::Shape;
use crate::vector::{bounding_box, in_space};

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// The binary chunk, with one view and one accessor for each array in it.
#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<String>,
    accessors: Vec<String>,
}

impl Buffer {
    fn add(&mut self, words: &mut dyn Iterator<Item = u32>, width: usize, bounds: &str) {
        let (start, number) = (self.bytes.len(), self.views.len());
        words.for_each(|word| self.bytes.extend(word.to_le_bytes()));
        let length = self.bytes.len() - start;
        let (component, target) = if width == 1 { (UNSIGNED_INT, ELEMENT_ARRAY_BUFFER) } else { (FLOAT, ARRAY_BUFFER) };
        let (kind, count) = (["SCALAR", "VEC2", "VEC3"][width - 1], length / 4 / width);
        self.views.push(format!(r#"{{"buffer":0,"byteOffset":{start},"byteLength":{length},"target":{target}}}"#));
        self.accessors.push(format!(
            r#"{{"bufferView":{number},"componentType":{component},"type":"{kind}","count":{count}{bounds}}}"#
        ));
    }

    fn add_floats(&mut self, values: &[f32], width: usize, bounds: &str) {
        self.add(&mut values.iter().map(|value| value.to_bits()), width, bounds);
    }

    fn add_positions(&mut self, positions: &[f32]) -> Result<()> {
        require!(positions.iter().all(|x| x.is_finite()), Limit, "the shape is too large for single precision");
        let (min, max) = bounding_box(&positions.iter().map(|&x| f64::from(x)).collect::<Vec<_>>(), 3);
        self.add_floats(positions, 3, &format!(r#","min":{min:?},"max":{max:?}"#));
        Ok(())
    }
}

pub(super) fn write(shape: &Shape, options: &CadOptions) -> Result<Vec<u8>> {
    let (shape, origin) = &shape.near_origin()?;
    let mut buffer = Buffer::default();
    let primitive = if shape.axes().len() == 1 {
        let points = shape.polyline(&options.detail(shape).less_rounding(shape, f32::EPSILON.into())?)?;
        buffer.add_positions(
            &points.chunks_exact(shape.dimension()).flat_map(in_space).map(|x| x as f32).collect::<Vec<_>>(),
        )?;
        r#"{"attributes":{"POSITION":0},"mode":3,"material":0}"#
    } else {
        let mesh = shape.mesh(&options.detail(shape))?;
        buffer.add_positions(&mesh.positions)?;
        buffer.add_floats(&mesh.normals, 3, "");
        buffer.add_floats(&mesh.uvs, 2, "");
        buffer.add(&mut mesh.indices.into_iter(), 1, "");
        r#"{"attributes":{"POSITION":0,"NORMAL":1,"TEXCOORD_0":2},"indices":3,"material":0}"#
    };
    // glTF counts in metres. Without units, one unit is one metre, as renderers expect.
    let options = CadOptions { units: options.units.or(Some(super::Units::Metres)), ..options.clone() };
    let scale = [options.units().in_millimetres() / 1000.0; 3];
    let (name, translation) = (json_string(options.name()), origin.map(|x| x * scale[0]));
    let mut json = format!(
        r#"{{"asset":{{"version":"2.0","generator":"{}"}},"scene":0,"scenes":[{{"nodes":[0]}}],"#,
        options.facet_accuracy(shape)
    );
    put!(json, r#""nodes":[{{"name":{name},"mesh":0,"scale":{scale:?},"translation":{translation:?}}}],"#);
    put!(json, r#""meshes":[{{"primitives":[{primitive}]}}],"#);
    json.push_str(
        r#""materials":[{"doubleSided":true,"pbrMetallicRoughness":{"metallicFactor":0,"roughnessFactor":0.6}}],"#,
    );
    put!(
        json,
        r#""buffers":[{{"byteLength":{}}}],"bufferViews":[{}],"accessors":[{}]}}"#,
        buffer.bytes.len(),
        buffer.views.join(","),
        buffer.accessors.join(",")
    );
    let mut json = json.into_bytes();
    json.resize(json.len().next_multiple_of(4), b' ');
    let word = |value: usize| (value as u32).to_le_bytes();
    let (json_length, binary_length) = (json.len(), buffer.bytes.len());
    Ok([
        b"glTF",
        &word(2)[..],
        &word(28 + json_length + binary_length),
        &word(json_length),
        b"JSON",
        &json,
        &word(binary_length),
        b"BIN\0",
        &buffer.bytes,
    ]
    .concat())
}
