use super::CadOptions;
use super::items::{Item, facet_accuracy, for_each_named};
use super::origin::origin_for;
use super::text::{one_line, put};
use super::welded::Welded;
use crate::decimal::Decimal;
use crate::error::Result;
use crate::mesh::Detail;
use crate::shape::Shape;
use crate::vector::in_space;

/// The numbers run on from one object to the next.
struct Writer {
    out: String,
    next_position: usize,
    next_normal: usize,
}

pub(super) fn write(items: &[Item], options: &CadOptions) -> Result<String> {
    let out = format!("# {}\n", facet_accuracy(items, options, options.stated_units()));
    let mut file = Writer { out, next_position: 1, next_normal: 1 };
    for_each_named(items, options, &mut |item, name| {
        // A backslash at the end of a line would join the next line to it.
        put!(file.out, "o {}\n", one_line(name).trim_end_matches(['\\', ' ']));
        let shape = item.outside();
        if shape.axes().len() == 1 { file.polyline(shape, &options.detail(shape)) } else { file.mesh(item, options) }
    })?;
    Ok(file.out)
}

impl Writer {
    fn polyline(&mut self, shape: &Shape, detail: &Detail) -> Result<()> {
        let first = self.next_position;
        for point in shape.polyline(detail)?.chunks_exact(shape.dimension()) {
            self.line("v", &in_space(point));
            self.next_position += 1;
        }
        self.out.push('l');
        (first..self.next_position).for_each(|vertex| put!(self.out, " {vertex}"));
        self.out.push('\n');
        Ok(())
    }

    fn mesh(&mut self, item: Item, options: &CadOptions) -> Result<()> {
        let origin = origin_for(item.outside());
        let mesh = item.mesh(origin, options)?;
        let Welded { positions, numbers } = Welded::new(&mesh);
        for position in &positions {
            if origin == [0.0; 3] {
                self.line("v", position);
            } else {
                self.line("v", &[0, 1, 2].map(|k| origin[k] + f64::from(position[k])));
            }
        }
        for (keyword, values, width) in [("vt", &mesh.uvs, 2), ("vn", &mesh.normals, 3)] {
            values.chunks_exact(width).for_each(|numbers| self.line(keyword, numbers));
        }
        for triangle in mesh.indices.chunks_exact(3) {
            self.out.push('f');
            for vertex in triangle.iter().map(|&vertex| vertex as usize) {
                put!(self.out, " {}/{1}/{1}", self.next_position + numbers[vertex], self.next_normal + vertex);
            }
            self.out.push('\n');
        }
        self.next_position += positions.len();
        self.next_normal += numbers.len();
        Ok(())
    }

    fn line(&mut self, keyword: &str, numbers: &[impl zmij::Float + Into<f64>]) {
        self.out.push_str(keyword);
        numbers.iter().for_each(|&number| put!(self.out, " {:?}", Decimal(number)));
        self.out.push('\n');
    }
}
