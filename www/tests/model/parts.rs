//! Parts, several shapes, and files.

use crate::support::*;
use playground_model::document::{Edit, Editor, Role, Wish, Work, link, presets};
use playground_model::jobs::{Dimension, PartKind, Purpose};
use std::f64::consts::PI;

fn volume(editor: &mut Editor) -> f64 {
    assert_eq!(editor.part_problem(editor.project().chosen), None);
    measure(editor);
    editor.measures().unwrap().contents[2].unwrap()
}

fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-3, "{found} is not {expected}");
}

fn file_for(editor: &mut Editor, purpose: Purpose) -> (String, String) {
    let (name, bytes) = ask(editor, Wish::new(editor.format_for(purpose), Some(purpose))).unwrap();
    (name, String::from_utf8_lossy(&bytes).into())
}

/// By the divergence theorem, over the triangles of a binary STL.
fn volume_in(stl: &[u8]) -> f64 {
    let number = |bytes: &[u8], at: usize| f64::from(f32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()));
    let corner = |facet: &[u8], k: usize| glam::DVec3::from_array([0, 4, 8].map(|at| number(facet, 12 * k + at)));
    stl[84..].chunks(50).map(|facet| corner(facet, 1).dot(corner(facet, 2).cross(corner(facet, 3))) / 6.0).sum()
}

#[test]
fn each_step_makes_the_part_that_its_dimensions_say() {
    let circle = "(3cos t, 3sin t)";
    for (text, kind, dimensions, expected) in [
        (circle, PartKind::Tube, &[(Dimension::Radius, 0.5), (Dimension::Bore, 0.3)][..], PI * 0.16 * 6.0 * PI),
        (circle, PartKind::Extrusion, &[(Dimension::Height, 2.0), (Dimension::Offset, -1.0)], 8.0 * PI),
        (circle, PartKind::Revolution, &[(Dimension::Shift, 5.0), (Dimension::Angle, 90.0)], 9.0 * PI * 2.5 * PI),
        ("y = x^2; x in [-1, 1]", PartKind::Revolution, &[], 0.5 * PI),
        (circle, PartKind::Revolution, &[], 36.0 * PI),
        ("y = 2", PartKind::Revolution, &[], 16.0 * PI),
        ("y = sin x", PartKind::Revolution, &[(Dimension::Shift, 2.0)], 18.0 * PI * PI),
        ("(cos u, sin u, v); v in [0, 3]", PartKind::Thickness, &[(Dimension::Thickness, 0.2)], 1.2 * PI),
    ] {
        let mut editor = typed(text);
        editor.change(Edit::Make(Some(kind)));
        assert!(editor.part_problem(0).is_none() && !editor.is_flat() && !editor.view().shows_net, "{text} {kind:?}");
        dimensions.iter().for_each(|&(dimension, value)| editor.change(Edit::Dimension(dimension, value)));
        assert_near(volume(&mut editor), expected);
    }
}

#[test]
fn a_first_radius_never_folds_and_a_later_one_has_a_way_out() {
    let mut editor = typed("(10cos t, sin t)");
    editor.change(Edit::Make(Some(PartKind::Tube)));
    assert!(editor.part_problem(0).is_none() && editor.work().part.radius < 0.1);
    editor.change(Edit::Dimension(Dimension::Radius, 2.0));
    assert!(ask(&mut editor, Wish::new("step", None)).unwrap_err().message.contains("cannot be made"));
    let (dimension, value) = editor.way_out(0).unwrap();
    editor.change(Edit::Dimension(dimension, value));
    assert_eq!(editor.part_problem(0), None);
}

#[test]
fn a_curve_is_a_hole_or_a_profile_of_another() {
    let mut editor = typed("(10cos t, 10sin t)");
    editor.change(Edit::Make(Some(PartKind::Extrusion)));
    editor.change(Edit::Dimension(Dimension::Height, 2.0));
    editor.change(Edit::Add(vec![Work::new("", "(5 + cos t, sin t)")]));
    assert_eq!(file_for(&mut editor, Purpose::Cutter).1.matches("LWPOLYLINE").count(), 2);
    editor.change(Edit::Role(Role::Hole(0)));
    editor.change(Edit::Copies(5));
    editor.choose(0);
    assert_near(volume(&mut editor), 2.0 * 95.0 * PI);
    assert_eq!(file_for(&mut editor, Purpose::Cutter).1.matches("LWPOLYLINE").count(), 6);
    assert_eq!(file_for(&mut editor, Purpose::Cad).1.matches("MANIFOLD_SOLID_BREP").count(), 1);

    editor.choose(1);
    editor.change(Edit::Type("(cos t, 2sin t)".into()));
    editor.change(Edit::Role(Role::Profile(0)));
    editor.choose(0);
    assert_near(volume(&mut editor), 2.0 * PI * 20.0 * PI);
    editor.change(Edit::Remove(0));
    assert_eq!((editor.work().role, editor.exported()), (Role::Own, vec![0]));
}

#[test]
fn a_file_has_the_size_that_was_typed_and_only_what_is_visible() {
    let mut editor = opened("sphere");
    editor.change(Edit::Add(vec![Work::new("", "y = x")]));
    editor.change(Edit::Hide(1, true));
    measure(&mut editor);
    editor.change(Edit::Scale(50.0 / editor.sides().x));
    let stl = ask(&mut editor, Wish::new("stl", Some(Purpose::Printer))).unwrap().1;
    assert!((volume_in(&stl) / (PI / 6.0 * 50f64.powi(3)) - 1.0).abs() < 5e-3);
    editor.change(Edit::Hide(0, true));
    assert!(ask(&mut editor, Wish::new("step", None)).unwrap_err().message.contains("hidden"));
}

#[test]
fn what_cannot_be_printed_is_offered_a_thickness_first() {
    for (text, kind, can_be_had) in [
        ("z = x y/4", PartKind::Thickness, true),
        ("(cos t, sin t)", PartKind::Extrusion, false),
        ("(cos t, sin t, t/3)", PartKind::Tube, false),
    ] {
        let mut editor = typed(text);
        let obstacle = ask(&mut editor, Wish::new("stl", None)).unwrap_err();
        assert_eq!(obstacle.remedy, Some((0, kind)));
        assert_eq!(obstacle.anyway.is_some_and(|wish| ask(&mut editor, wish).is_ok()), can_be_had);
        editor.change(Edit::Make(Some(kind)));
        let stl = ask(&mut editor, Wish::new("stl", Some(Purpose::Printer))).unwrap().1;
        assert!((volume_in(&stl) / volume(&mut editor) - 1.0).abs() < 0.1, "{text}");
    }
}

#[test]
fn a_download_is_of_the_text_in_the_box_or_says_why_not() {
    let mut editor = first();
    editor.apply(Edit::Type("(7cos t, sin t)".into())).unwrap();
    let (name, svg) = file_for(&mut editor, Purpose::Cad);
    assert!(name == "shape.step" && svg.contains("B_SPLINE_CURVE") && !svg.contains("SURFACE("));
    editor.apply(Edit::Type("(7cos t, sin(".into())).unwrap();
    let obstacle = ask(&mut editor, Wish::new("step", None)).unwrap_err();
    assert!(obstacle.message.contains("has an error") && ask(&mut editor, obstacle.anyway.unwrap()).is_ok());
}

#[test]
fn each_part_of_the_gallery_is_one_solid_with_its_constants_explained() {
    for preset in presets().into_iter().filter(|preset| preset.group == "parts") {
        let mut editor = opened(&preset.name);
        assert!(volume(&mut editor) > 0.0 && !editor.measures().unwrap().overlaps, "{}", preset.name);
        assert!(editor.reading().unwrap().notes.is_empty(), "{}", preset.name);
        let constants = &editor.reading().unwrap().constants;
        assert!(constants.len() == 3 && constants.iter().all(|own| !own.meaning.is_empty()), "{}", preset.name);
        assert_eq!(file_for(&mut editor, Purpose::Cad).1.matches("MANIFOLD_SOLID_BREP").count(), 1);
        assert!(file_for(&mut editor, Purpose::Printer).1.contains("type=\"model\""));
        assert_eq!(reopened(&link::encode(&editor.document())).document(), editor.document());
    }
}
