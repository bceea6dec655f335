//! Binary glTF, after Khronos, *glTF 2.0 Specification*.

use super::items::{Item, facet_accuracy, for_each_named};
use super::json_writer::Json::{self, Absent, Bool, List, Number, Numbers, Object, Text, Whole};
use super::options::{CadOptions, Units, Up};
use super::origin::{near_origin, origin_for};
use crate::collect::{Collect, Push};
use crate::error::{Result, require};
use crate::mesh::{Detail, Mesh};
use crate::shape::Shape;
use crate::vector::{bounding_box, in_space};
use bumpalo::Bump;

const FLOAT: usize = 5126;
const UNSIGNED_INT: usize = 5125;
const ARRAY_BUFFER: usize = 34962;
const ELEMENT_ARRAY_BUFFER: usize = 34963;
const LINE_STRIP: usize = 3;
/// The file's header and those of its two chunks.
const HEADER_BYTES: usize = 12 + 2 * 8;

const MATERIAL: Json = Object(&[
    ("doubleSided", Bool(true)),
    ("pbrMetallicRoughness", Object(&[("metallicFactor", Whole(0)), ("roughnessFactor", Number(0.6))])),
]);

/// One of the file's lists, whose entries refer to each other by number.
struct Entries<'a> {
    arena: &'a Bump,
    all: Vec<Json<'a>>,
}

impl Entries<'_> {
    /// Returns the entry's number.
    fn add(&mut self, entry: Json) -> usize {
        self.all.push_one(entry.kept_in(self.arena));
        self.all.len() - 1
    }
}

struct Scene<'a> {
    /// The binary chunk, with one view and one accessor for each array in it.
    bytes: Vec<u8>,
    views: Entries<'a>,
    accessors: Entries<'a>,
    meshes: Entries<'a>,
    nodes: Entries<'a>,
}

impl<'a> Scene<'a> {
    fn new(arena: &'a Bump) -> Self {
        let entries = || Entries { arena, all: Vec::new() };
        Self { bytes: Vec::new(), views: entries(), accessors: entries(), meshes: entries(), nodes: entries() }
    }

    /// Indices if the width is 1, and else floats. Returns the accessor.
    fn add_array(&mut self, words: &[u32], width: usize, [min, max]: [Json; 2]) -> Json<'static> {
        let view = self.views.add(Object(&[
            ("buffer", Whole(0)),
            ("byteLength", Whole(4 * words.len())),
            ("byteOffset", Whole(self.bytes.len())),
            ("target", Whole(if width == 1 { ELEMENT_ARRAY_BUFFER } else { ARRAY_BUFFER })),
        ]));
        self.bytes.reserve(4 * words.len());
        words.iter().for_each(|word| self.bytes.extend_from_slice(&word.to_le_bytes()));
        Whole(self.accessors.add(Object(&[
            ("bufferView", Whole(view)),
            ("componentType", Whole(if width == 1 { UNSIGNED_INT } else { FLOAT })),
            ("count", Whole(words.len() / width)),
            ("max", max),
            ("min", min),
            ("type", Text(["SCALAR", "VEC2", "VEC3"][width - 1])),
        ])))
    }

    fn add_floats(&mut self, values: &[f32], width: usize, bounds: [Json; 2]) -> Json<'static> {
        self.add_array(&values.iter().map(|value| value.to_bits()).collect::<Vec<_>>(), width, bounds)
    }

    /// Adds a node with a curve's polyline or any other item's mesh.
    fn add_item(&mut self, item: Item, name: &str, options: &CadOptions) -> Result<()> {
        let shape = item.outside();
        let (mut origin, is_curve) = (origin_for(shape), shape.axes().len() == 1);
        let mut mesh = if is_curve {
            polyline(&near_origin(shape)?.0, &options.detail(shape))
        } else {
            item.mesh(origin, options)
        }?;
        require!(mesh.positions.iter().all(|x| x.is_finite()), Limit, "the shape is too large for single precision");
        if options.up == Up::Z {
            stand_up(&mut mesh.positions);
            stand_up(&mut mesh.normals);
            origin = [origin[0], origin[2], 0.0 - origin[1]];
        }
        let (min, max) = bounding_box(&mesh.positions.iter().map(|&x| f64::from(x)).collect_vec(), 3);
        let positions = self.add_floats(&mesh.positions, 3, [Numbers(&min), Numbers(&max)]);
        let (mut normals, mut uvs, mut indices) = (Absent, Absent, Absent);
        if !is_curve {
            normals = self.add_floats(&mesh.normals, 3, [Absent; 2]);
            uvs = self.add_floats(&mesh.uvs, 2, [Absent; 2]);
            indices = self.add_array(&mesh.indices, 1, [Absent; 2]);
        }
        let primitive = [
            ("attributes", Object(&[("NORMAL", normals), ("POSITION", positions), ("TEXCOORD_0", uvs)])),
            ("indices", indices),
            ("material", Whole(0)),
            ("mode", if is_curve { Whole(LINE_STRIP) } else { Absent }),
        ];
        let scale = units(options).in_millimetres() / 1000.0;
        self.nodes.add(Object(&[
            ("mesh", Whole(self.meshes.add(Object(&[("primitives", List(&[Object(&primitive)]))])))),
            ("name", Text(name)),
            ("scale", Numbers(&[scale; 3])),
            ("translation", Numbers(&origin.map(|x| x * scale))),
        ]));
        Ok(())
    }
}

/// glTF counts in metres. Without units, one unit is one metre, as renderers expect.
fn units(options: &CadOptions) -> Units {
    options.units.unwrap_or(Units::Metres)
}

/// As a mesh that has only positions.
fn polyline(curve: &Shape, detail: &Detail) -> Result<Mesh> {
    let mut mesh = Mesh::default();
    for point in curve.polyline(&detail.less_rounding(curve, f32::EPSILON.into())?)?.chunks_exact(curve.dimension()) {
        mesh.positions.extend_from_slice(&in_space(point).map(|x| x as f32));
    }
    Ok(mesh)
}

/// Turns z to y. It is a rotation, so triangles keep their sense.
fn stand_up(vectors: &mut [f32]) {
    for [_, y, z] in vectors.as_chunks_mut().0 {
        (*y, *z) = (*z, 0.0 - *y);
    }
}

pub(super) fn write(items: &[Item], options: &CadOptions) -> Result<Vec<u8>> {
    let arena = Bump::new();
    let mut scene = Scene::new(&arena);
    for_each_named(items, options, &mut |item, name| scene.add_item(item, name, options))?;
    let accuracy = facet_accuracy(items, options, units(options));
    let roots = (0..scene.nodes.all.len()).map(Whole).collect_vec();
    let mut json = Object(&[
        ("accessors", List(&scene.accessors.all)),
        ("asset", Object(&[("generator", Text(&accuracy)), ("version", Text("2.0"))])),
        ("bufferViews", List(&scene.views.all)),
        ("buffers", List(&[Object(&[("byteLength", Whole(scene.bytes.len()))])])),
        ("materials", List(&[MATERIAL])),
        ("meshes", List(&scene.meshes.all)),
        ("nodes", List(&scene.nodes.all)),
        ("scene", Whole(0)),
        ("scenes", List(&[Object(&[("nodes", List(&roots))])])),
    ])
    .compact();
    json.resize(json.len().next_multiple_of(4), b' ');
    let word = |value: usize| (value as u32).to_le_bytes();
    let (json_length, binary_length) = (json.len(), scene.bytes.len());
    Ok([
        b"glTF",
        &word(2)[..],
        &word(HEADER_BYTES + json_length + binary_length),
        &word(json_length),
        b"JSON",
        &json,
        &word(binary_length),
        b"BIN\0",
        &scene.bytes,
    ]
    .concat())
}
