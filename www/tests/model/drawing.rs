//! What there is to draw.

use crate::support::*;
use glam::{DVec2, DVec3, Vec3};
use playground_model::document::{Camera, Edit, Lens, Theme, View, presets};
use playground_model::drawing::floor::floor;
use playground_model::drawing::{Drawing, Lesson, Palette, rainbow};
use playground_model::jobs::PartKind;
use playground_model::numbers::parse;

#[test]
fn a_dragged_point_stays_under_the_pointer() {
    let (projection, point, pixels) = (
        Camera::default().projection(DVec2::new(800.0, 600.0), false),
        DVec3::new(0.3, -0.5, 0.2),
        DVec2::new(40.0, -25.0),
    );
    let on_screen = |point: DVec3| projection.to_screen(point).unwrap();
    assert!(on_screen(point + projection.drag(point, pixels, None)).distance(on_screen(point) + pixels) < 1e-9);
    let up = DVec3::Z * 0.2;
    assert!(projection.drag(point, on_screen(point + up) - on_screen(point), Some(2)).distance(up) < 1e-12);
    let clip = projection.matrix().project_point3(point);
    assert!(on_screen(point).distance(DVec2::new(400.0 + 400.0 * clip.x, 300.0 - 300.0 * clip.y)) < 1e-9);
}

#[test]
fn every_preset_can_be_drawn_with_every_switch_and_stage_of_subdivision() {
    let amount = |drawing: &Drawing| {
        (drawing.lines.starts.len(), drawing.curves.starts.len(), drawing.surfaces.len(), drawing.curvature_range)
    };
    for preset in presets().into_iter().filter(|preset| preset.group != "parts") {
        let editor = opened(&preset.name);
        let draw = |view: View| Drawing::of(&editor.layers(), &view, &Palette::of(Theme::Light), true);
        let plain = draw(editor.view().clone());
        let lenses = Lens::ALL
            .into_iter()
            .map(|own| own.0)
            .filter(|lens| ![Lens::Basis, Lens::Matrix].contains(lens) && lens.needs(editor.net()).is_none());
        let views = lenses.map(|lens| View { lenses: vec![lens], ..editor.view().clone() });
        for view in views.chain([0.5, 0.9, 1.0].map(|progress| View { progress, ..editor.view().clone() })) {
            let drawing = draw(view.clone());
            assert!(amount(&drawing) != amount(&plain), "{} {view:?}", preset.name);
            assert!(drawing.lines.starts.iter().chain(&drawing.dots.centres).flatten().all(|x| x.is_finite()));
        }
    }
}

#[test]
fn each_number_of_a_flat_view_stands_at_its_value() {
    for text in ["y = x^2", "(1e6 + cos t, 2e-3 + sin t)", "(1e-9 cos t, 1e-9 sin t)"] {
        let editor = typed(text);
        let (view, projection) = (editor.view(), editor.view().camera.projection(DVec2::new(800.0, 600.0), true));
        let labels = floor(view, &projection, None, editor.extent(), &Palette::of(Theme::Light)).labels;
        let mut found = [0; 2];
        for label in labels.iter().filter(|label| !label.is_name && label.text != "0") {
            let value = parse(&label.text).unwrap();
            let place = projection.to_screen(view.frame.point_to_scene(&[value; 2])).unwrap();
            found[(0..2).find(|&k| (place[k] - label.place[k]).abs() < 0.01).expect(&label.text)] += 1;
        }
        assert!(found[0] >= 3 && found[1] >= 3, "{text}: {found:?}");
    }
}

#[test]
fn a_solid_shows_its_sharp_edges_and_no_others() {
    let mut editor = typed("(cos t, sin t)");
    editor.change(Edit::Make(Some(PartKind::Extrusion)));
    let edges = Drawing::of(&editor.layers(), editor.view(), &Palette::of(Theme::Light), false).edges;
    let lengths = edges.starts.iter().zip(&edges.ends).map(|(from, &to)| Vec3::from_slice(from).distance(to.into()));
    let rims = f64::from(lengths.sum::<f32>()) * editor.view().frame.radius;
    assert!((rims - 4.0 * std::f64::consts::PI).abs() < 0.05, "{rims}");
}

#[test]
fn on_a_patch_one_row_leads_and_the_caption_follows_it() {
    let (editor, palette) = (opened("star-of-revolution"), Palette::of(Theme::Light));
    let view = View { progress: 0.8 * 2.5 / 12.0, ..editor.view().clone() };
    let drawing = Drawing::of(&editor.layers(), &view, &palette, false);
    let bold = |level: usize| drawing.dots.colours.iter().filter(|&&colour| colour == rainbow(level, 12)).count();
    assert_eq!([0, 1, 2, 3].map(bold), [12, 11, 10, 0]);
    let lesson = Lesson::of(editor.net(), &view, &palette).unwrap();
    assert!(lesson.caption.starts_with("Level 3 of 12") && lesson.caption.contains("10 points"));
    assert_eq!(lesson.key.last().unwrap(), &(rainbow(2, 12), "level 3".into()));
}
