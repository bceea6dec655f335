use super::{Pass, Shot, vectors};
use playground_model::drawing::Dots;
use three_d::core::*;

pub(super) struct DotBuffers {
    centres: InstanceBuffer<Vec4>,
    colours: InstanceBuffer<Vec4>,
}

impl DotBuffers {
    pub fn new(context: &Context) -> Self {
        Self { centres: InstanceBuffer::new(context), colours: InstanceBuffer::new(context) }
    }

    pub fn fill(&mut self, dots: &Dots) {
        self.centres.fill(&vectors(&dots.centres));
        self.colours.fill(&vectors(&dots.colours));
    }

    pub fn draw(&self, shot: &Shot, program: &Program, square: &VertexBuffer<Vec2>, pass: Pass) {
        if self.centres.instance_count() > 0 {
            program.use_instance_attribute("centreAndRadius", &self.centres);
            program.use_instance_attribute("colour", &self.colours);
            program.use_uniform("rim", Vec4::from(shot.background).truncate());
            shot.draw_squares(program, square, pass, self.centres.instance_count());
        }
    }
}
