use super::{Shot, vectors};
use playground_model::drawing::{Colour, Surface};
use three_d::core::*;

pub(super) struct SurfaceBuffers {
    positions: VertexBuffer<Vec3>,
    normals: VertexBuffer<Vec3>,
    paint: VertexBuffer<Vec4>,
    indices: ElementBuffer<u32>,
    colours: [Colour; 2],
}

impl SurfaceBuffers {
    pub fn new(context: &Context) -> Self {
        let (positions, normals, paint) =
            (VertexBuffer::new(context), VertexBuffer::new(context), VertexBuffer::new(context));
        Self { positions, normals, paint, indices: ElementBuffer::new(context), colours: [[1.0; 4]; 2] }
    }

    pub fn fill(&mut self, Surface { mesh, colours, painted }: &Surface) {
        self.positions.fill(&vectors(mesh.positions.as_chunks::<3>().0));
        self.normals.fill(&vectors(mesh.normals.as_chunks::<3>().0));
        self.paint.fill(&vectors(painted.as_deref().unwrap_or_default()));
        self.indices.fill(&mesh.indices);
        self.colours = *colours;
    }

    pub fn is_opaque(&self) -> bool {
        self.colours[0][3] == 1.0
    }

    pub fn draw(&self, shot: &Shot, program: &Program) {
        let view = &shot.projection;
        shot.use_camera(program);
        program.use_vertex_attribute("position", &self.positions);
        program.use_vertex_attribute("normal", &self.normals);
        // An attribute must have a buffer, even where it counts for nothing.
        let is_painted = self.paint.vertex_count() > 0;
        if is_painted {
            program.use_vertex_attribute("paint", &self.paint);
        } else {
            program.use_vertex_attribute("paint", &self.normals);
        }
        program.use_uniform("paintShare", f32::from(is_painted));
        program.use_uniform("front", Vec4::from(self.colours[0]));
        program.use_uniform("back", Vec4::from(self.colours[1]));
        // The lights travel with the viewer, so no side is ever dark.
        for (name, direction) in [
            ("keyLight", view.up * 0.75 - view.right * 0.5 + view.back * 0.6),
            ("fillLight", view.right * 0.8 - view.up * 0.2 + view.back * 0.35),
        ] {
            program.use_uniform(name, Vec3::from(direction.normalize().as_vec3().to_array()));
        }
        let write_mask = if self.is_opaque() { WriteMask::COLOR_AND_DEPTH } else { WriteMask::COLOR };
        let states = RenderStates {
            write_mask,
            depth_test: DepthTest::LessOrEqual,
            blend: Blend::TRANSPARENCY,
            cull: Cull::None,
        };
        program.draw_elements(states, shot.viewport(), &self.indices);
    }
}
