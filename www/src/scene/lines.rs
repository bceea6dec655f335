use super::{Pass, Shot, vectors};
use playground_model::drawing::Lines;
use three_d::core::*;

pub(super) struct LineBuffers {
    starts: InstanceBuffer<Vec4>,
    ends: InstanceBuffer<Vec3>,
    colours: InstanceBuffer<Vec4>,
}

impl LineBuffers {
    pub fn new(context: &Context) -> Self {
        Self {
            starts: InstanceBuffer::new(context),
            ends: InstanceBuffer::new(context),
            colours: InstanceBuffer::new(context),
        }
    }

    pub fn fill(&mut self, lines: &Lines) {
        self.starts.fill(&vectors(&lines.starts));
        self.ends.fill(&vectors(&lines.ends));
        self.colours.fill(&vectors(&lines.colours));
    }

    pub fn draw(&self, shot: &Shot, program: &Program, square: &VertexBuffer<Vec2>, pass: Pass) {
        if self.starts.instance_count() > 0 {
            program.use_instance_attribute("startAndWidth", &self.starts);
            program.use_instance_attribute("end", &self.ends);
            program.use_instance_attribute("colour", &self.colours);
            program.use_uniform("halo", if pass == Pass::Occluding { 1f32 } else { 0.0 });
            shot.draw_squares(program, square, pass, self.starts.instance_count());
        }
    }
}
