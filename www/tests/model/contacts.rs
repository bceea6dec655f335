//! The section plane, and where surfaces meet.

use crate::support::*;
use glam::DVec3;
use playground_model::document::{Direction, Edit, Editor, Section, Theme, Tracing, Wish, Work, link};
use playground_model::drawing::{Drawing, Palette};
use playground_model::jobs::{Answer, Problem, Purpose};
use std::f64::consts::TAU;

const TORUS: &str = "((2 + cos v) cos u, (2 + cos v) sin u, sin v)";

fn sphere(radius: f64, [x, y, z]: [f64; 3]) -> String {
    format!("({x} + {radius} sin u cos v, {y} + {radius} sin u sin v, {z} + {radius} cos u); u in [0, pi]")
}

fn slide(editor: &mut Editor, level: f64) {
    let extent = editor.section_extent();
    editor.change_view(|view| view.section.slide(level, extent));
}

fn cut(text: &str, direction: Direction, level: f64) -> Editor {
    let mut editor = typed(text);
    editor.change_view(|view| view.section = Section { is_on: true, direction, ..view.section });
    slide(&mut editor, level);
    editor.finish();
    editor
}

fn together(texts: &[&str]) -> Editor {
    let mut editor = typed(texts[0]);
    texts[1..].iter().for_each(|text| editor.change(Edit::Add(vec![Work::new("", text)])));
    editor.change_view(|view| view.shows_meeting = true);
    editor.finish();
    editor
}

fn said(editor: &Editor, tracing: Tracing) -> String {
    assert!(!editor.is_tracing(tracing));
    editor.finding(tracing, editor.trace(tracing).unwrap().unwrap())
}

fn section_file(editor: &mut Editor) -> Result<(String, String), String> {
    let wish = Wish { is_of_section: true, ..Wish::new("dxf-arcs", Some(Purpose::Cutter)) };
    ask(editor, wish).map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap())).map_err(|own| own.message)
}

#[test]
fn a_section_is_told_in_words() {
    use Direction::{Tilted, X, Z};
    let cube = "(u, v, w); u, v, w in [0, 1]";
    for (text, direction, level, expected) in [
        (TORUS, Z, 0.0, "2 closed curves, 25.133 long in all."),
        (TORUS, X, 0.0, "2 closed curves, 12.566 long in all."),
        (TORUS, Tilted, 0.0, "2 closed curves, 25.133 long in all."),
        (TORUS, Z, 1.0, "1 closed curve, 12.566 long."),
        (TORUS, X, 3.0, "The plane touches at 1 point."),
        (TORUS, Z, 1.5, "The plane cuts nothing here."),
        ("(u, v, u v); u, v in [0, 1]", X, 0.75, "1 open curve, 1.25 long."),
        ("(u, v, 2); u, v in [0, 1]", Z, 2.0, "An area of the surface lies in the plane."),
        (cube, Z, 0.5, "1 closed curve, 4 long."),
        ("(u, v, sqrt(1 + u^3)); u, v in [0, 2]", X, 1.0, "1 open curve, about 2 long."),
    ] {
        assert_eq!(said(&cut(text, direction, level), Tracing::Section), expected, "{text} at {level}");
    }
}

#[test]
fn a_meeting_is_told_in_words() {
    let ball = sphere(5.0, [0.0; 3]);
    for (other, expected) in [
        (sphere(5.0, [8.0, 0.0, 0.0]), "1 closed curve, 18.85 long."),
        (sphere(1.0, [0.0, 6.0, 0.0]), "The surfaces touch at 1 point."),
        (sphere(1.0, [0.0; 3]), "The surfaces do not meet."),
        (ball.clone(), "The surfaces share an area."),
    ] {
        assert_eq!(said(&together(&[&ball, &other]), Tracing::Meeting), expected);
    }
}

#[test]
fn only_visible_surfaces_take_part() {
    let [a, b, c] = [-8.0, 0.0, 8.0].map(|x| sphere(5.0, [x, 0.0, 0.0]));
    let mut editor = together(&[&a, &b, &c, "(cos t, sin t, t); t in [0, 9]"]);
    assert_eq!(said(&editor, Tracing::Meeting), "2 closed curves, 37.699 long in all.");
    editor.change(Edit::Hide(0, true));
    editor.change(Edit::Scale(10.0));
    assert_eq!(said(&editor, Tracing::Meeting), "1 closed curve, 188.5 mm long.");
    editor.change(Edit::Hide(1, true));
    assert!(editor.tracing_needs(Tracing::Meeting).is_some() && editor.contacts().meeting.is_none());
    assert!(typed("(cos t, sin t)").tracing_needs(Tracing::Section).is_some());
}

#[test]
fn sliding_asks_the_worker_and_keeps_the_last_curves_meanwhile() {
    let mut editor = cut(&sphere(5.0, [0.0; 3]), Direction::Z, 3.0);
    let length = |editor: &Editor| Some(editor.trace(Tracing::Section)?.unwrap().length / TAU);
    slide(&mut editor, 4.0);
    assert!(editor.is_tracing(Tracing::Section) && (length(&editor).unwrap() - 4.0).abs() < 1e-4);
    editor.finish();
    assert!((length(&editor).unwrap() - 3.0).abs() < 1e-4);

    slide(&mut editor, 2.0);
    editor.accept(editor.task().unwrap(), Answer::Failed(Problem::new("it could not be resolved")));
    assert!(matches!(editor.trace(Tracing::Section), Some(Err(_))) && editor.contacts().section.is_none());
    assert!(section_file(&mut editor).unwrap_err().contains("no curves"));
}

#[test]
fn the_plane_starts_in_the_middle_and_its_slider_crosses_a_shape_of_any_size_and_place() {
    for (radius, centre) in [(1e-3, [0.0; 3]), (1e4, [3e4, -1e4, 2e4]), (1.0, [1e3, 2e3, -5e3])] {
        for direction in [Direction::X, Direction::Y, Direction::Z, Direction::Tilted] {
            let mut editor = typed(&sphere(radius, centre));
            editor.change_view(|view| view.section = Section { is_on: true, direction, turn: 50.0, ..view.section });
            editor.finish();
            let length = editor.trace(Tracing::Section).unwrap().unwrap().length;
            assert!((length / (TAU * radius) - 1.0).abs() < 1e-4);
            let (section, extent) = (editor.view().section, editor.section_extent());
            let ([least, most, step], middle) =
                (section.slider(extent), section.plane(extent).normal.dot(centre.into()));
            assert!(least <= middle - 0.98 * radius && most >= middle + 0.98 * radius && step < radius / 50.0);
        }
    }
}

#[test]
fn a_tilted_section_downloads_flat_and_at_true_size() {
    let mut editor = cut(&sphere(5.0, [0.0; 3]), Direction::Tilted, 3.0);
    editor.change(Edit::Scale(10.0));
    let (name, text) = section_file(&mut editor).unwrap();
    let lines: Vec<&str> = text.split_once("ENTITIES\n").unwrap().1.split_once("ENDSEC").unwrap().0.lines().collect();
    let numbers = |code: &str| -> Vec<f64> {
        lines.chunks_exact(2).filter(|pair| pair[0] == code).map(|pair| pair[1].parse().unwrap()).collect()
    };
    let (xs, ys) = (numbers("10"), numbers("20"));
    assert!(name.starts_with("section-of-") && xs.len() >= 2 && numbers("210").iter().all(|&x| x == 0.0));
    assert!(xs.iter().zip(ys).all(|(x, y)| (x.hypot(y) - 40.0).abs() < 0.01), "{text}");
    slide(&mut editor, 6.0);
    assert!(section_file(&mut editor).unwrap_err().contains("no curves"));
}

#[test]
fn a_link_holds_the_plane_and_a_wild_one_does_no_harm() {
    let editor = cut(TORUS, Direction::Tilted, 0.4);
    let again = reopened(&link::encode(&editor.document()));
    assert_eq!(
        (again.document(), said(&again, Tracing::Section)),
        (editor.document(), said(&editor, Tracing::Section))
    );
    for far in [1e30, 1e300, f64::MAX] {
        let mut document = editor.document();
        document.view.section =
            Section { tilt: far, turn: -far, point: Some(DVec3::splat(far)), ..document.view.section };
        let wild = reopened(&link::encode(&document));
        assert!(wild.trace(Tracing::Section).unwrap().is_ok());
        assert!(wild.view().section.slider(wild.section_extent()).iter().all(|number| number.is_finite()));
        let mut drawing = Drawing::default();
        drawing.add_contacts(&wild.contacts(), wild.view().frame, &Palette::of(Theme::Light));
        assert!(drawing.surfaces.iter().flat_map(|own| &own.mesh.positions).all(|number| number.is_finite()));
    }
}
