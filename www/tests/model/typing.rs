//! Whatever is typed draws.

use crate::support::*;
use harmonet::Shape;
use playground_model::document::{Edit, Editor};
use playground_model::numbers::{angle, parse};
use std::f64::consts::{FRAC_PI_2, PI};

/// In the order of the first variable.
fn branches(editor: &Editor) -> Vec<Shape> {
    let others = editor.described().unwrap().other_branches.iter().map(|own| own.0.clone());
    let mut all: Vec<Shape> = others.chain([editor.net().clone()]).collect();
    all.sort_by(|a, b| a.axes()[0].range()[0].total_cmp(&b.axes()[0].range()[0]));
    all
}

/// Every branch must be on the graph, within what the badge says.
fn graph(text: &str, height: fn(&[f64]) -> f64) -> (Editor, Vec<Shape>) {
    let editor = typed(text);
    assert_eq!(editor.problem(), None, "{text}");
    let (all, deviation) = (branches(&editor), editor.described().unwrap().deviation());
    for (branch, step) in all.iter().flat_map(|branch| (0..=20).map(move |step| (branch, f64::from(step) / 20.0))) {
        let at: Vec<f64> =
            branch.axes().iter().map(|axis| axis.range()).map(|[from, to]| from + (to - from) * step).collect();
        let point = branch.point_at(&at).unwrap();
        assert!((point[at.len()] - height(&at)).abs() <= deviation + 1e-7, "{text} at {at:?}");
    }
    assert!(deviation < 5e-3 * editor.extent().size(), "{text}");
    (editor, all)
}

#[test]
fn the_first_formulas_of_a_student_are_exact_over_a_range_that_can_be_changed() {
    for (text, names, at, point) in [
        ("y = x^2", "x", &[1.5][..], &[1.5, 2.25][..]),
        ("y = sin x", "x", &[1.0], &[1.0, 1f64.sin()]),
        ("z = sin(x)cos(y)", "xy", &[1.0, 2.0], &[1.0, 2.0, 1f64.sin() * 2f64.cos()]),
        ("z = sin(y) + x", "xy", &[1.0, 2.0], &[1.0, 2.0, 1.0 + 2f64.sin()]),
        ("(cos t, sin t, t)", "t", &[1.0], &[1f64.cos(), 1f64.sin(), 1.0]),
        ("r = θ", "θ", &[2.0], &[2.0 * 2f64.cos(), 2.0 * 2f64.sin()]),
        ("x^2 - 1", "x", &[2.0], &[2.0, 3.0]),
        ("x y", "xy", &[1.0, 0.5], &[1.0, 0.5, 0.5]),
        ("x = y^2", "t", &[1.0], &[1.0, 1.0]),
        ("y = 2", "t", &[1.0], &[1.0, 2.0]),
        ("x = 3", "t", &[1.0], &[3.0, 1.0]),
    ] {
        let mut editor = typed(text);
        assert_eq!((editor.problem(), editor.net().deviation()), (None, 0.0), "{text}");
        assert_eq!(editor.ranges().iter().map(|own| own.name.as_str()).collect::<String>(), names);
        assert!(gap(&editor.net().point_at(at).unwrap(), point) < 1e-12, "{text}");
        editor.change(Edit::Range(0, [0.5, 7.0]));
        assert_eq!((editor.net().axes()[0].range(), &editor.work().recipe.text[..]), ([0.5, 7.0], text));
    }
}

#[test]
fn a_steep_graph_gets_a_narrow_range_which_holds_still_under_a_slider() {
    let mut editor = typed("a = 1; y = a x^3");
    let (ranges, sides) = (editor.ranges(), editor.extent().sides());
    assert!(sides.y < 2.5 * sides.x);
    editor.change(Edit::Constant(0, 0.01));
    assert_eq!(editor.ranges(), ranges);
    assert_eq!(typed("y = 100x").ranges()[0].ends, [-5.0, 5.0]);
}

#[test]
fn what_cannot_be_exact_is_fitted_to_suit_its_size() {
    for size in [1e-6, 1.0, 1e7] {
        let editor = typed(&format!("({size} t, {size} cos(t^2)); t in [0, 4]"));
        assert!((1e-7..1e-3).contains(&(editor.net().deviation() / size)), "{size}: {}", editor.net().deviation());
    }
    graph("y = exp(-x^2)", |at| (-at[0] * at[0]).exp());
    graph("z = sin(x y)", |at| (at[0] * at[1]).sin());
    assert!(typed("y = 1 - exp(-300000 x); x in [0, 1]").net().counts()[0] < 1000);
}

#[test]
fn a_graph_with_poles_has_its_branches() {
    let (editor, all) = graph("y = tan x", |at| at[0].tan());
    assert_eq!((all.len(), editor.described().unwrap().deviation()), (5, 0.0));
    let [from, to] = editor.net().axes()[0].range();
    assert!((-FRAC_PI_2..-1.4).contains(&from) && (1.4..FRAC_PI_2).contains(&to));
    assert_eq!(graph("y = 1/x", |at| 1.0 / at[0]).1.len(), 2);
    assert_eq!(graph("y = 1/(x^2 - 1)", |at| 1.0 / (at[0] * at[0] - 1.0)).1.len(), 3);
    assert_eq!(graph("a = 3; y = tan x; x in [0, a pi]", |at| at[0].tan()).1.len(), 4);
    assert_eq!(graph("y = 1/(x - 1000.123456); x in [1000, 1001]", |at| 1.0 / (at[0] - 1000.123456)).1.len(), 2);
    assert_eq!(graph("z = tan x + y", |at| at[0].tan() + at[1]).1.len(), 3);
    assert_eq!(branches(&typed("r = 1/(1 + 2cos θ)")).len(), 3);
}

#[test]
fn a_graph_is_drawn_where_it_has_values_and_apart_where_it_jumps() {
    let range = |all: &[Shape]| all[0].axes()[0].range();
    assert_eq!(range(&graph("y = sqrt(x)", |at| at[0].sqrt()).1), [0.0, 5.0]);
    assert!(
        gap(&range(&graph("y = sqrt(4 - x^2)", |at| (4.0 - at[0] * at[0]).max(0.0).sqrt()).1), &[-2.0, 2.0]) < 1e-6
    );
    assert!(gap(&range(&graph("y = arcsin x", |at| at[0].clamp(-1.0, 1.0).asin()).1), &[-1.0, 1.0]) < 1e-6);
    assert!(range(&graph("y = ln x", |at| at[0].ln()).1)[0] < 0.1);
    assert_eq!(graph("y = floor(x)", |at| at[0].floor()).1.len(), 10);
    assert_eq!(graph("y = sin(1/x)", |at| (1.0 / at[0]).sin()).1.len(), 2);
    let (mut dome, _) = graph("z = sqrt(4 - x^2 - y^2)", |at| (4.0 - at[0] * at[0] - at[1] * at[1]).sqrt());
    assert!(dome.extent().sides().x > 3.7 && dome.extent().max.z > 1.99);
    dome.change(Edit::Make(Some(playground_model::jobs::PartKind::Thickness)));
    assert!(dome.part_problem(0).unwrap().message.contains("many patches"));
    assert!(graph("z = 1/(x^2 + y^2)", |at| 1.0 / (at[0] * at[0] + at[1] * at[1])).0.extent().max.z > 2.0);
    let mut editor = typed("y = sqrt(x - 100)");
    assert!(editor.problem().unwrap().message.contains("no real value"));
    editor.change(Edit::Range(0, [-5.0, 200.0]));
    assert_eq!(editor.net().axes()[0].range(), [100.0, 200.0]);
}

#[test]
fn one_click_gives_every_missing_name_a_slider_and_no_message_changes_a_name() {
    for text in ["y = a x^2 + b x + c", "a x^2 + b x + c"] {
        let mut editor = typed(text);
        let problem = editor.problem().unwrap();
        assert!(problem.to_string().starts_with("a has no value") && &text[problem.span.clone().unwrap()] == "a");
        editor.change(Edit::DefineMissing);
        editor.change(Edit::Constant(1, -2.0));
        assert!(gap(&editor.net().point_at(&[1.5]).unwrap(), &[1.5, 0.25]) < 1e-14);
    }
}

#[test]
fn only_constants_that_count_get_a_slider_with_their_comment() {
    let editor = typed("spare = 4\nR = 2 # the radius\n(R cos t, R sin t)");
    let constants = &editor.reading().unwrap().constants;
    assert_eq!(
        constants.iter().map(|own| (&own.name[..], &own.meaning[..])).collect::<Vec<_>>(),
        [("R", "the radius")]
    );
}

#[test]
fn a_field_takes_numbers_as_people_write_them() {
    for (text, value) in
        [("1,5", 1.5), (" −2e3", -2e3), ("1/4", 0.25), ("2pi/3", 2.0 * PI / 3.0), ("-π", -PI), ("2 * pi", 2.0 * PI)]
    {
        assert_eq!(parse(text), Some(value));
        assert!((parse(&angle(value, 10)).unwrap() - value).abs() < 1e-9);
    }
    assert_eq!(["", "two", "1/0", "nan", "2*3", "1 2", "2*3/4"].map(parse), [None; 7]);
}
