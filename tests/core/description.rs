//! The choice of frequency, order and pieces.

use crate::support::*;

fn layout(shape: &Shape) -> Vec<(usize, usize)> {
    shape.axes().iter().map(|axis| (axis.order(), axis.pieces())).collect()
}

#[check]
fn the_order_is_the_least_that_is_exact() {
    for (text, frequency, order) in [
        ("(cos(t/2), sin(t/2))", 0.5, 1),
        ("(cos 0.3t, sin 0.9t)", 0.3, 3),
        ("(cos 2πt, sin 6πt)", TAU, 3),
        ("(cos^2 t, sin t cos t)", 2.0, 1),
        ("(cos^2 5t + sin^2 5t, sin t)", 1.0, 1),
        ("(cos(9t + pi) + cos 9t, sin t)", 1.0, 1),
        ("(cos t/(2 + sin t), 1/(4 + 2sin t) + sin t/(-2 - sin t))", 1.0, 1),
        ("(1/(2 + sin t)^2, 1/(2 + sin t))", 1.0, 2),
        ("(tan t, sec t); t in [0, 1]", 1.0, 1),
        ("(cos(t)^400, 1)", 2.0, 200),
    ] {
        let shape = shape(text);
        assert_near(&[shape.axes()[0].frequency()], &[frequency], 1e-15, text);
        assert_eq!(shape.axes()[0].order(), order, "{text}");
    }
}

#[check]
fn the_net_of_a_whole_shape_is_small_and_close() {
    assert_eq!(layout(&shape(TORUS)), [(1, 4), (1, 4)]);
    assert_eq!(shape(CIRCLE).points()[4], 0.0);
    for text in [
        "(cos 64t, sin t)",
        "(cos t/(1.01 + cos t), sin t/(1.01 + cos t))",
        "(cosh 4t, sinh t); t in [-5, 5]",
        "(cos 200t, sin 199t)",
    ] {
        let shape = shape(text);
        let bounds = shape.bounds().unwrap();
        assert!(largest(shape.points()) <= 3.0 * largest(&bounds.max).max(largest(&bounds.min)), "{text}");
        assert!(shape.axes()[0].pieces() <= 40, "{text}");
    }
}

#[check]
fn with_the_pieces_fixed_the_order_rises_until_the_weights_are_positive() {
    let formula = Formula::new("(cos t/(1 + 0.9cos t), sin t/(1 + 0.9cos t)); t in [3pi/4, 5pi/4]").pieces(1);
    let arc = formula.describe().unwrap();
    let order = arc.axes()[0].order();
    let one_lower = Formula::new("(1 + 0.9cos t,); t in [3pi/4, 5pi/4]").pieces(1).order(order - 1).describe().unwrap();
    assert!(one_lower.points().iter().any(|&weight| weight <= 0.0));
    assert_near(&arc.point_at(&[PI]).unwrap(), &[-10.0, 0.0], 1e-13, ());
}

#[check]
fn order_and_pieces_can_be_set_for_each_variable() {
    let torus = Formula::new(TORUS).order(2).order_of("v", 3).pieces_of("u", 7).describe().unwrap();
    assert_eq!(layout(&torus)[0], (2, 7));
    assert_eq!(layout(&torus)[1].0, 3);
    assert_eq!(refusal(Formula::new("(cos 3t, sin t)").order(2).describe()), ErrorCode::Argument);
    assert_eq!(refusal(Formula::new(CIRCLE).pieces(2).describe()), ErrorCode::Domain);
    assert_eq!(refusal(Formula::new(CIRCLE).order_of("u", 2).describe()), ErrorCode::Argument);
}

#[check]
fn seams_and_poles_are_known() {
    let (sphere, cone, strip) = (shape(SPHERE), shape(CONE), example("moebius-strip"));
    assert_eq!(
        [sphere.closes(0), sphere.closes(1), cone.closes(0), strip.closes(0)].map(Result::unwrap),
        [false, true, true, false]
    );
    assert_eq!(
        [sphere.poles(0), sphere.poles(1), cone.poles(1)].map(Result::unwrap),
        [[true, true], [false, false], [true, false]]
    );
    assert!(!shape(CIRCLE).with_point(0, &[1.0, 1e-6], None).unwrap().closes(0).unwrap());
}

#[check]
fn five_variables_of_mixed_kinds() {
    let shape = shape("(cos(s + 2t) cosh u/(2 + sin s), v w^2); u, v, w in [0, 1]");
    let expected = [4.3f64.cos() * 0.5f64.cosh() / (2.0 + 0.3f64.sin()), 0.7 * 0.81];
    assert_near(&shape.point_at(&[0.3, 2.0, 0.5, 0.7, 0.9]).unwrap(), &expected, 1e-14, ());
}

#[check]
fn a_flat_sum_of_ten_thousand_terms_is_ordinary() {
    let term = |i: i32| (1.0 / f64::from(i + 1), f64::from(i % 23), f64::from(i % 17));
    let text: Vec<String> = (0..10_000).map(term).map(|(size, j, k)| format!("{size}*cos({j}u - {k}v)")).collect();
    let expected = (0..10_000).map(term).map(|(size, j, k)| size * (j * 0.4 - k * 1.9).cos()).sum();
    assert_near(&shape(&format!("x = {}", text.join(" + "))).point_at(&[0.4, 1.9]).unwrap(), &[expected], 1e-12, ());
}
