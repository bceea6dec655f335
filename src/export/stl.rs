use super::CadOptions;
use super::items::{Item, facet_accuracy, for_each_named};
use super::welded::OPEN;
use crate::error::{Result, require};
use crate::mesh::TOO_FAR;
use crate::vector::{cross, norm};

const HEADER_BYTES: usize = 80;
/// The header is followed by the number of triangles.
const FIRST_TRIANGLE: usize = HEADER_BYTES + 4;
const TRIANGLE_BYTES: usize = 50;

pub(super) fn write(items: &[Item], options: &CadOptions) -> Result<Vec<u8>> {
    let warning = if items.iter().all(|item| item.has_a_closed_mesh()) { "" } else { OPEN };
    // The name comes last: a header that starts with "solid" would pass for the text form.
    let mut out = format!("{}{warning}: ", facet_accuracy(items, options, options.stated_units())).into_bytes();
    for letter in options.stated_name().chars() {
        out.push(if letter.is_ascii_graphic() { letter as u8 } else { b'_' });
    }
    out.resize(FIRST_TRIANGLE, b' ');
    for_each_named(items, options, &mut |item, _| add_triangles(&mut out, item, options))?;
    let count = (out.len() - FIRST_TRIANGLE) / TRIANGLE_BYTES;
    out[HEADER_BYTES..FIRST_TRIANGLE].copy_from_slice(&(count as u32).to_le_bytes());
    Ok(out)
}

fn add_triangles(out: &mut Vec<u8>, item: Item, options: &CadOptions) -> Result<()> {
    let mesh = item.mesh([0.0; 3], options)?;
    require!(item.outside().fits_single_precision(), Limit, "{TOO_FAR}");
    let (positions, triangles) = (mesh.positions.as_chunks::<3>().0, mesh.indices.as_chunks::<3>().0);
    out.reserve(TRIANGLE_BYTES * triangles.len());
    for triangle in triangles {
        let [a, b, c] = triangle.map(|vertex| &positions[vertex as usize]);
        let side = |to: &[f32; 3]| [0, 1, 2].map(|k| f64::from(to[k]) - f64::from(a[k]));
        let normal = cross(&side(b), &side(c));
        let length = norm(&normal).max(f64::MIN_POSITIVE);
        for x in [normal.map(|x| (x / length) as f32), *a, *b, *c].as_flattened() {
            out.extend_from_slice(&x.to_le_bytes());
        }
        out.extend_from_slice(&[0, 0]);
    }
    Ok(())
}
