//! Edits to the net, and undo.

use crate::support::*;
use glam::DVec2;
use harmonet::Shape;
use playground_model::document::Edit;
use playground_model::jobs::{Job, Workshop};
use std::f64::consts::PI;

/// Whether the first derivative along an axis is the same on both sides of every joint and the seam.
fn is_smooth(shape: &Shape, axis: usize) -> bool {
    let orders: Vec<usize> = (0..shape.axes().len()).map(|other| usize::from(other == axis)).collect();
    shape.derivative(&orders).is_ok_and(|slope| slope.closes(axis).unwrap() || !shape.closes(axis).unwrap())
}

#[test]
fn whichever_point_is_dragged_seams_poles_and_smoothness_hold() {
    for name in [
        "torus",
        "sphere",
        "dupin-cyclide",
        "trefoil",
        "whole-lemniscate",
        "wave-spring",
        "helix",
        "logarithmic-spiral",
    ] {
        let mut editor = opened(name);
        let before = editor.net().clone();
        for index in 0..before.counts().iter().product() {
            editor.change(Edit::BackToFormula);
            drag(&mut editor, index);
            for axis in 0..before.axes().len() {
                let after = editor.net();
                assert_eq!(
                    (after.closes(axis), after.poles(axis)),
                    (before.closes(axis), before.poles(axis)),
                    "{name} {index}"
                );
                assert!(is_smooth(after, axis), "{name} {index}");
            }
        }
    }
}

#[test]
fn joins_of_unequal_pieces_stay_smooth_unless_that_is_turned_off() {
    for keeps_smooth in [true, false] {
        let mut editor = typed("(cos t, sin t)");
        editor.change(Edit::Keep(0));
        editor.change_view(|view| view.keeps_smooth = keeps_smooth);
        drag(&mut editor, 1);
        assert_eq!(editor.net().derivative(&[1]).is_ok(), keeps_smooth);
    }
}

#[test]
fn a_twisted_seam_stays_shut() {
    let mut editor = opened("moebius-strip");
    drag(&mut editor, 0);
    assert!(
        gap(&editor.net().point_at(&[0.0, -0.7]).unwrap(), &editor.net().point_at(&[2.0 * PI, 0.7]).unwrap()) < 1e-12
    );
}

#[test]
fn alpha_describes_more_of_a_formula_but_reshapes_a_net() {
    let mut editor = opened("torus-knot");
    let point = editor.net().point_at(&[1.0]).unwrap();
    editor.change(Edit::Alpha(0, 2.5));
    assert_eq!(editor.net().axes()[0].breaks(), [0.0, 2.5]);
    assert!(gap(&editor.net().point_at(&[1.0]).unwrap(), &point) < 1e-13);
    drag(&mut editor, 3);
    let points = editor.net().points().to_vec();
    editor.change(Edit::Alpha(0, 0.0));
    assert_eq!((editor.net().points(), editor.net().axes()[0].alpha()), (&points[..], 0.0));
}

#[test]
fn sliding_the_order_back_restores_the_net() {
    let mut editor = opened("hyperbolic-patch");
    drag(&mut editor, 7);
    let before = editor.net().clone();
    editor.change(Edit::Order(1, 9));
    assert!(
        editor.net().counts() == [5, 19]
            && gap(&editor.net().point_at(&[0.3, 0.6]).unwrap(), &before.point_at(&[0.3, 0.6]).unwrap()) < 1e-14
    );
    editor.change(Edit::Order(1, 2));
    assert_eq!(*editor.net(), before);
}

#[test]
fn each_gesture_is_one_step_and_typing_over_a_net_can_be_undone() {
    let mut editor = first();
    let first = editor.net().clone();
    drag(&mut editor, 10);
    let dragged = editor.net().clone();
    for text in ["(", "(cos t, ", "(cos t, sin t)"] {
        assert_eq!(*editor.net(), dragged);
        editor.change(Edit::Type(text.into()));
    }
    for (is_redo, expected) in [(false, &dragged), (false, &first), (false, &first), (true, &dragged)] {
        editor.step(is_redo);
        editor.finish();
        assert!(editor.net() == expected && editor.problem().is_none());
    }
}

#[test]
fn a_failed_edit_loses_nothing() {
    let mut editor = opened("sphere");
    editor.change_view(|view| view.selection = Some(12));
    let before = editor.document();
    for edit in [Edit::Weight(-1.0), Edit::Move(vec![f64::NAN]), Edit::Scale(0.0), Edit::Order(0, 999)] {
        assert!(editor.apply(edit).is_err());
        assert_eq!(editor.document(), before);
    }
    editor.change(Edit::Alpha(0, 4.0));
    assert!(editor.take_notice().unwrap().text.contains("must stay below"));
    assert_eq!(editor.document(), before);
}

#[test]
fn a_shorter_range_keeps_what_the_reader_assumed() {
    let mut editor = typed("x = 2*cos(t*360); y = sin(t*360)");
    let whole = editor.net().clone();
    editor.change(Edit::Alpha(0, 1.0));
    let [found, expected] = [editor.net(), &whole].map(|shape| DVec2::from_slice(&shape.point_at(&[0.3]).unwrap()));
    assert!(editor.net().axes()[0].range()[1] < 1.0 && found.distance(expected) < 1e-12);
}

#[test]
fn dragged_points_follow_a_constant() {
    for order in [1, 3] {
        let mut editor = first();
        editor.change(Edit::Order(0, order));
        let plain = editor.net().clone();
        drag(&mut editor, 10);
        let moves = |from: &Shape, to: &Shape| -> Vec<f64> {
            from.points().iter().zip(to.points()).map(|(a, b)| b - a).collect()
        };
        let before = moves(&plain, editor.net());
        editor.change(Edit::Constant(0, 3.5));
        let mut wider = typed(&editor.work().recipe.text);
        wider.change(Edit::Order(0, order));
        assert!(editor.work().recipe.text.starts_with("R = 3.5;") && editor.take_notice().is_none());
        assert!(gap(&moves(wider.net(), editor.net()), &before) < 1e-13 && editor.net().closes(0).unwrap());
    }
}

#[test]
fn dragged_points_that_cannot_follow_are_given_up_with_a_word_and_come_back() {
    let mut editor = typed("n = 3; r = 4 + cos(n θ)");
    drag(&mut editor, 2);
    let dragged = editor.net().clone();
    editor.change(Edit::Constant(0, 5.0));
    assert!(editor.work().net.is_none() && editor.take_notice().unwrap().offers_undo);
    editor.step(false);
    editor.finish();
    assert_eq!(*editor.net(), dragged);
}

#[test]
fn retyping_keeps_the_tolerance_and_a_drag_keeps_a_draft() {
    let mut editor = typed("y = cos(x^2)");
    editor.change(Edit::Options { degrees: false, tolerance: Some(0.05), one_piece: false });
    for text in ["", "(t, sqrt(9 + t^3)); t in [0, 4]", "(t, oops("] {
        editor.change(Edit::Type(text.into()));
        assert_eq!(editor.work().shown_recipe().tolerance, Some(0.05));
    }
    drag(&mut editor, 1);
    assert_eq!(editor.work().shown_recipe().text, "(t, oops(");
    editor.change(Edit::Type(editor.work().recipe.text.clone()));
    assert!(editor.work().net.is_some() && editor.problem().is_none());
}

#[test]
fn an_answer_to_text_that_has_changed_since_shows_nothing() {
    let mut editor = first();
    let torus = editor.net().clone();
    editor.apply(Edit::Type("(cos t, sin t)".into())).unwrap();
    let stale = editor.shaping_task().unwrap();
    editor.apply(Edit::Type("y = x".into())).unwrap();
    editor.accept(stale.clone(), Workshop::default().run(&stale.job));
    assert!(*editor.net() == torus && editor.is_describing());
    assert!(matches!(editor.shaping_task().unwrap().job, Job::Describe(recipe, _) if recipe.text == "y = x"));
}

#[test]
fn a_moving_slider_shows_late_answers_and_keeps_its_place_in_the_text() {
    let mut editor = typed("a = 1; b = 2; (a cos t, b sin t)");
    editor.apply(Edit::Constant(0, 1.25)).unwrap();
    let late = editor.task().unwrap();
    editor.apply(Edit::Constant(0, 3.0)).unwrap();
    editor.accept(late.clone(), Workshop::default().run(&late.job));
    assert_eq!(editor.net().points()[0], 1.25);
    editor.apply(Edit::Constant(0, 10.5)).unwrap();
    editor.change(Edit::Constant(1, 7.0));
    assert_eq!(editor.work().recipe.text, "a = 10.5; b = 7; (a cos t, b sin t)");
}
