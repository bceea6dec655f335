//! Puts a drawing on the page's canvas with three-d.

mod dots;
mod lines;
mod surfaces;

use dots::DotBuffers;
use lines::LineBuffers;
use playground_model::document::Projection;
use playground_model::drawing::{Colour, Dots, Drawing, Lines};
use std::sync::Arc;
use surfaces::SurfaceBuffers;
use three_d::core::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

/// The opacity of lines and dots where the shape hides them.
const HIDDEN: f32 = 0.2;
/// The same, of a curve that is the point of the picture.
const SHOWING_THROUGH: f32 = 0.5;

pub struct Scene {
    context: Context,
    surface_program: Program,
    line_program: Program,
    dot_program: Program,
    /// The corners of two triangles that make a square.
    square: VertexBuffer<Vec2>,
    surfaces: Vec<SurfaceBuffers>,
    curves: LineBuffers,
    edges: LineBuffers,
    lines: LineBuffers,
    traces: LineBuffers,
    floor: LineBuffers,
    dots: DotBuffers,
    touches: DotBuffers,
    marks: DotBuffers,
    has_curves_on_top: bool,
}

/// What all draw calls of one frame share.
pub struct Shot {
    pub projection: Projection,
    /// In device pixels.
    pub pixels: [u32; 2],
    pub background: Colour,
}

/// One of the passes over lines or dots.
#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// Only depth, and wider, so that a curve leaves a gap in what passes behind it.
    Occluding,
    Hidden,
    /// Hidden, but less faint.
    ShowingThrough,
    Visible,
    /// In front of everything.
    OnTop,
}

impl Shot {
    fn viewport(&self) -> Viewport {
        Viewport::new_at_origo(self.pixels[0], self.pixels[1])
    }

    fn use_camera(&self, program: &Program) {
        program.use_uniform("sceneToClip", Mat4::from(self.projection.matrix().as_mat4().to_cols_array_2d()));
        program.use_uniform_if_required("eye", Vec3::from(self.projection.eye.as_vec3().to_array()));
        program.use_uniform_if_required("pixels", vec2(self.pixels[0] as f32, self.pixels[1] as f32));
        program.use_uniform_if_required("pixelRatio", self.pixels[0] as f32 / self.projection.size.x as f32);
    }

    /// Draws one square for each instance.
    fn draw_squares(&self, program: &Program, square: &VertexBuffer<Vec2>, pass: Pass, count: u32) {
        self.use_camera(program);
        program.use_vertex_attribute("corner", square);
        let (depth_test, opacity) = match pass {
            Pass::Hidden => (DepthTest::Greater, HIDDEN),
            Pass::ShowingThrough => (DepthTest::Greater, SHOWING_THROUGH),
            Pass::OnTop => (DepthTest::Always, 1.0),
            Pass::Occluding | Pass::Visible => (DepthTest::LessOrEqual, 1.0),
        };
        program.use_uniform("opacity", opacity);
        let states = RenderStates {
            write_mask: if pass == Pass::Occluding { WriteMask::DEPTH } else { WriteMask::COLOR },
            depth_test,
            blend: Blend::TRANSPARENCY,
            cull: Cull::None,
        };
        program.draw_arrays_instanced(states, self.viewport(), 6, count);
    }
}

fn vectors<const N: usize, V: From<[f32; N]>>(values: &[[f32; N]]) -> Vec<V> {
    values.iter().map(|&value| value.into()).collect()
}

impl Scene {
    /// `None` without WebGL2, or while the context is lost.
    // three-d wants an Arc, although WebGL has one thread.
    #[allow(clippy::arc_with_non_send_sync)]
    pub fn new(canvas: &HtmlCanvasElement) -> Option<Self> {
        let webgl: web_sys::WebGl2RenderingContext = canvas.get_context("webgl2").ok()??.dyn_into().ok()?;
        if webgl.is_context_lost() {
            return None;
        }
        let context = Context::from_gl_context(Arc::new(three_d::context::Context::from_webgl2_context(webgl))).ok()?;
        let program = |vertex: &str, fragment: &str| {
            Program::from_source(&context, &[include_str!("camera.glsl"), vertex].concat(), fragment).ok()
        };
        Some(Self {
            surface_program: program(include_str!("surfaces.vert"), include_str!("surfaces.frag"))?,
            line_program: program(include_str!("lines.vert"), include_str!("lines.frag"))?,
            dot_program: program(include_str!("dots.vert"), include_str!("dots.frag"))?,
            square: VertexBuffer::new_with_data(
                &context,
                &vectors(&[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]),
            ),
            surfaces: Vec::new(),
            curves: LineBuffers::new(&context),
            edges: LineBuffers::new(&context),
            lines: LineBuffers::new(&context),
            traces: LineBuffers::new(&context),
            floor: LineBuffers::new(&context),
            dots: DotBuffers::new(&context),
            touches: DotBuffers::new(&context),
            marks: DotBuffers::new(&context),
            has_curves_on_top: false,
            context,
        })
    }

    pub fn set_drawing(&mut self, drawing: &Drawing) {
        self.surfaces.resize_with(drawing.surfaces.len(), || SurfaceBuffers::new(&self.context));
        self.surfaces.iter_mut().zip(&drawing.surfaces).for_each(|(buffers, surface)| buffers.fill(surface));
        self.curves.fill(&drawing.curves);
        self.edges.fill(&drawing.edges);
        self.lines.fill(&drawing.lines);
        self.traces.fill(&drawing.traces);
        self.dots.fill(&drawing.dots);
        self.touches.fill(&drawing.touches);
        self.has_curves_on_top = drawing.has_curves_on_top;
    }

    /// `floor` and `marks` change with the camera and the pointer, so they come with each frame.
    pub fn render(&mut self, shot: &Shot, floor: &Lines, marks: &Dots) {
        self.floor.fill(floor);
        self.marks.fill(marks);
        let [red, green, blue, _] = shot.background;
        let screen = RenderTarget::screen(&self.context, shot.pixels[0], shot.pixels[1]);
        screen.clear(ClearState::color_and_depth(red, green, blue, 1.0, 1.0));
        let _ = screen.write::<CoreError>(|| {
            let lines = |buffers: &LineBuffers, pass| buffers.draw(shot, &self.line_program, &self.square, pass);
            let dots = |buffers: &DotBuffers, pass| buffers.draw(shot, &self.dot_program, &self.square, pass);
            let surfaces = |is_opaque: bool| {
                self.surfaces
                    .iter()
                    .filter(|own| own.is_opaque() == is_opaque)
                    .for_each(|own| own.draw(shot, &self.surface_program))
            };
            surfaces(true);
            lines(&self.floor, Pass::Visible);
            lines(&self.curves, Pass::Occluding);
            surfaces(false);
            lines(&self.edges, Pass::Visible);
            lines(&self.traces, Pass::ShowingThrough);
            lines(&self.traces, Pass::Visible);
            for pass in [Pass::Hidden, Pass::Visible] {
                lines(&self.lines, pass);
                if self.has_curves_on_top {
                    dots(&self.dots, pass);
                    lines(&self.curves, pass);
                } else {
                    lines(&self.curves, pass);
                    dots(&self.dots, pass);
                }
            }
            dots(&self.touches, Pass::OnTop);
            dots(&self.marks, Pass::OnTop);
            Ok(())
        });
    }
}
