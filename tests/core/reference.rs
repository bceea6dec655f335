//! Values from 150-digit arithmetic.

use crate::support::*;
use serde_json::Value;

fn cases(json: &str) -> Vec<Value> {
    serde_json::from_str(json).unwrap()
}

fn numbers(value: &Value) -> Vec<f64> {
    serde_json::from_value(value.clone()).unwrap()
}

pub fn reference_texts() -> Vec<String> {
    cases(include_str!("../data/formulas.json"))
        .iter()
        .filter_map(|case| case["input"].as_str().map(String::from))
        .collect()
}

fn formula(input: &Value) -> Formula {
    if let Some(text) = input.as_str() {
        return Formula::new(text);
    }
    let mut formula =
        Formula::from_coordinates(&serde_json::from_value::<Vec<String>>(input["coordinates"].clone()).unwrap());
    let scalar = |end: &Value| end.as_str().map_or_else(|| Scalar::from(end.as_f64().unwrap()), Scalar::from);
    for (name, ends) in input["domain"].as_object().unwrap() {
        formula = formula.range(name, scalar(&ends[0]), scalar(&ends[1]));
    }
    input["denominator"].as_str().into_iter().fold(formula, Formula::denominator)
}

fn assert_samples(shape: &Shape, case: &Value) {
    for sample in case["samples"].as_array().unwrap() {
        let at = numbers(&sample["at"]);
        assert_near(&shape.point_at(&at).unwrap(), &numbers(&sample["point"]), 1e-11, &case["name"]);
        for (axis, partial) in sample["partials"].as_array().unwrap().iter().enumerate() {
            let orders: Vec<usize> = (0..at.len()).map(|other| usize::from(other == axis)).collect();
            assert_near(&shape.derivative_at(&at, &orders).unwrap(), &numbers(partial), 1e-8, &case["name"]);
        }
    }
}

#[check]
fn the_built_in_examples_have_the_papers_nets() {
    let all = cases(include_str!("../data/paper-examples.json"));
    assert_eq!(examples().iter().filter(|example| example.from_paper).count(), all.len());
    for case in all {
        let (shape, net) = (example(case["name"].as_str().unwrap()), &case["nets"][0]);
        assert_eq!(shape.points().len(), numbers(&net["points"]).len());
        for (own, expected) in
            shape.points().chunks(shape.dimension()).zip(numbers(&net["points"]).chunks(shape.dimension()))
        {
            assert_near(own, expected, 1e-12, &case["name"]);
        }
        assert_samples(&shape, &case);
        assert_samples(&formula(&case["formula"]).describe().unwrap(), &case);
    }
}

#[check]
fn formulas_as_people_type_them() {
    for case in cases(include_str!("../data/formulas.json")) {
        let formula = formula(&case["input"]);
        if let Some(code) = case["error"].as_str() {
            assert_eq!(refusal(formula.describe()).name(), code, "{}", case["name"]);
        } else if case["approximate"] == true {
            assert_eq!(refusal(formula.describe()), ErrorCode::NotExact);
            let shape = formula.tolerance(1e-6).describe().unwrap();
            for sample in case["samples"].as_array().unwrap() {
                assert!(
                    distance(&shape.point_at(&numbers(&sample["at"])).unwrap(), &numbers(&sample["point"])) <= 1e-6
                );
            }
        } else {
            let shape = formula.describe().unwrap();
            assert_eq!(shape.deviation(), 0.0);
            assert_samples(&shape, &case);
        }
    }
}
