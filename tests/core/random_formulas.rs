//! Random formulas against a direct evaluation of the tree that they were written from.

use crate::support::*;

type Value = Box<dyn Fn(&[f64]) -> f64>;

/// In s (trigonometric), t (trigonometric), u (hyperbolic) and v (polynomial).
fn expression(rng: &mut Rng, depth: usize) -> (String, Value) {
    let mut tenths = |most: i32| f64::from(rng.i32(-most..=most)) / 10.0;
    let (a, b, c) = (tenths(2) * 5.0, tenths(2) * 10.0, tenths(30));
    if depth == 0 {
        return match rng.usize(0..6) {
            0 => (format!("sin({a}s + {b}t + {c})"), Box::new(move |x| (a * x[0] + b * x[1] + c).sin())),
            1 => (format!("cos({b}(t - {c}))"), Box::new(move |x| (b * (x[1] - c)).cos())),
            2 => (format!("cosh({a}u + {c}/3)"), Box::new(move |x| (a * x[2] + c / 3.0).cosh())),
            3 => (format!("exp({a}u)"), Box::new(move |x| (a * x[2]).exp())),
            4 => (format!("(v + {c})"), Box::new(move |x| x[3] + c)),
            _ => (format!("({c})"), Box::new(move |_| c)),
        };
    }
    let lower = rng.usize(0..depth);
    let ((left, f), (right, g)) = (expression(rng, depth - 1), expression(rng, lower));
    match rng.usize(0..6) {
        0 => (format!("({left} + {right})"), Box::new(move |x| f(x) + g(x))),
        1 => (format!("({left} - {right})"), Box::new(move |x| f(x) - g(x))),
        2 => (format!("{left} {right}"), Box::new(move |x| f(x) * g(x))),
        3 => (format!("({right})^2*{left}"), Box::new(move |x| g(x).powi(2) * f(x))),
        4 => (format!("({left}/(cos({b}t) - 2))"), Box::new(move |x| f(x) / ((b * x[1]).cos() - 2.0))),
        _ => (format!("({left} tanh(u) + {right})"), Box::new(move |x| f(x) * x[2].tanh() + g(x))),
    }
}

#[check]
fn random_formulas_agree_with_their_trees_and_survive_printing() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let ((x, f), (y, g)) = (expression(&mut rng, 3), expression(&mut rng, 1));
        let text = format!("x = {x}\ny = {y}\ns in [-1, 2]; t in [0.5, 3]; u in [-1, 0.5]; v in [-1, 1]");
        let described = shape(&text);
        for _ in 0..5 {
            let at = somewhere(&mut rng, &described);
            assert_near(&described.point_at(&at).unwrap(), &[f(&at), g(&at)], 1e-11, &text);
        }
        assert_eq!(shape(&Formula::new(&text).read().unwrap().text), described, "{text}");
    }
}
