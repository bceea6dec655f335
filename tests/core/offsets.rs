//! Offsets against closed forms, and against the distance from the curve.

use crate::part_checks::*;
use crate::support::*;

fn only(curve: &Shape, distance: f64) -> Shape {
    let mut all = curve.offset(distance, None).unwrap();
    assert_eq!(all.len(), 1, "at {distance}");
    all.remove(0)
}

fn lengths(curve: &Shape, distance: f64) -> Vec<f64> {
    let mut all: Vec<_> = curve.offset(distance, None).unwrap().iter().map(|own| own.length().unwrap()).collect();
    all.sort_by(f64::total_cmp);
    all
}

/// Each point of the offset is at the distance, and each point of the raw offset that is at the distance is on it.
#[track_caller]
pub fn assert_offset(curve: &Shape, by: f64, found: &[Shape], context: &str) {
    let gap = |shape: &Shape, point: &[f64]| shape.closest_point(point).unwrap().distance;
    for own in found {
        for at in steps(own.axes()[0].range(), 150) {
            let error = (gap(curve, &own.point_at(&[at]).unwrap()) - by.abs()).abs();
            assert!(error <= own.deviation(), "{context}: {error} off at {at}, against {}", own.deviation());
        }
    }
    let (bounds, [start, end]) = (curve.bounds().unwrap(), curve.axes()[0].range());
    let size = distance(&bounds.min, &bounds.max) + by.abs();
    for at in steps([start, end], 151).map(|at| at + 1e-3 * (end - start)).filter(|&at| at < end) {
        let (point, normal) = (curve.point_at(&[at]).unwrap(), curve.normal_at(&[at]).unwrap());
        let moved = |by: f64| [point[0] + by * normal[0], point[1] + by * normal[1]];
        let further = by + 1e-4 * size * by.signum();
        if gap(curve, &moved(further)) >= further.abs() - 1e-12 * size {
            let nearest = found.iter().map(|own| gap(own, &moved(by)) - own.deviation()).fold(f64::INFINITY, f64::min);
            assert!(nearest <= 1e-12 * size, "{context}: the point beside {at} is missed by {nearest}");
        }
    }
}

#[check]
fn offsets_of_smooth_curves_match_their_closed_forms() {
    for scale in [1.0, 1e-3, 1e3] {
        let ellipse = scaled(&shape("(4 cos t, sin t)"), scale);
        let inner = only(&ellipse, -0.5 * scale);
        assert_near(&[inner.length().unwrap() / scale], &[13.651_126_557_2], 1e-6, scale);
        assert!(inner.closes(0).unwrap() && inner.deviation() <= 7e-6 * scale && inner.axes()[0].pieces() < 30);
        let (length, outer) = (ellipse.length().unwrap() / scale, only(&ellipse, 2.0 * scale));
        assert_near(&[outer.area().unwrap() / scale.powi(2)], &[4.0 * PI + 2.0 * length + 4.0 * PI], 2e-6, scale);
    }
    let fine = shape("(4 cos t, sin t)").offset(-0.5, Some(1e-10)).unwrap();
    assert_near(&[fine[0].length().unwrap()], &[13.651_126_557_2], 1e-10, "fine");
    for (text, by, area) in [
        ("(90 cos t - 3 cos 11t, -90 sin t + 3 sin 11t)", -12.0, 19_194.38),
        ("(50 cos t - 4 cos 11t, -50 sin t + 4 sin 11t)", -8.0, 5577.63),
    ] {
        let (curve, outline) = (shape(text), only(&shape(text), by));
        assert_offset(&curve, by, std::slice::from_ref(&outline), text);
        let mut profile = vec![outline, circle([0.0; 2], 10.0)];
        profile
            .extend((0..6).map(|i| f64::from(i) * PI / 3.0).map(|at| circle([25.0 * at.cos(), 25.0 * at.sin()], 4.0)));
        assert_solid(extrude(&profile, 8.0, &plain()), 8.0 * (area - 196.0 * PI), text);
    }
}

#[check]
fn corners_are_rounded_outside_and_kept_inside() {
    let (square, ell) = (rectangle(4.0, 2.0), polygon(&[[0., 0.], [0., 4.], [2., 4.], [2., 2.], [4., 2.], [4., 0.]]));
    assert_near(
        &[only(&square, 1.0).area().unwrap(), only(&square, -0.5).area().unwrap()],
        &[20.0 + PI, 3.0],
        1e-6,
        "square",
    );
    assert_near(&[only(&ell, -0.5).area().unwrap()], &[5.25 - PI / 16.0], 1e-6, "ell");
    // An offset back again meets fillets of just its own radius.
    assert_near(&[only(&only(&square, 1.0), -1.0).area().unwrap()], &[8.0], 1e-5, "there and back");
    for (text, by) in
        [("(cos(t)^3, sin(t)^3)", 0.2), ("(cos(t)^3, sin(t)^3)", -0.2), ("r = 1 + cos t", 0.3), ("r = 1 + cos t", -0.3)]
    {
        assert_offset(&shape(text), by, &[only(&shape(text), by)], text);
    }
    let fine: Vec<_> = steps([0.0, TAU], 2000).skip(1).map(|at| [3.0 * at.cos(), at.sin()]).collect();
    for by in [-0.6, -0.01, 0.5] {
        assert_offset(&polygon(&fine), by, &[only(&polygon(&fine), by)], "many corners");
    }
}

#[check]
fn an_offset_may_fall_into_several_curves_or_none() {
    let dumbbell = polygon(&[
        [0., 0.],
        [4., 0.],
        [4., 1.],
        [7., 1.],
        [7., 0.],
        [11., 0.],
        [11., 4.],
        [7., 4.],
        [7., 3.],
        [4., 3.],
        [4., 4.],
        [0., 4.],
    ]);
    let keyhole = polygon(&[
        [0., 0.],
        [9., 0.],
        [9., 9.],
        [5., 9.],
        [5., 7.],
        [7., 7.],
        [7., 2.],
        [2., 2.],
        [2., 7.],
        [4., 7.],
        [4., 9.],
        [0., 9.],
    ]);
    for (curve, by, count) in [
        (&dumbbell, -0.99, 1),
        (&dumbbell, -1.0, 2),
        (&dumbbell, -1.5, 2),
        (&dumbbell, -2.5, 0),
        (&keyhole, 0.49, 1),
        (&keyhole, 0.5, 2),
        (&keyhole, 3.0, 1),
        (&rectangle(4.0, 2.0), -1.0, 0),
        (&circle([1.0, 2.0], 1.0), -0.999, 1),
        (&circle([1.0, 2.0], 1.0), -1.0, 0),
        (&circle([1.0, 2.0], 1.0), -3.0, 0),
        (&shape("(4 cos t, sin t)"), -1.001, 0),
        (&shape("r = 1 + 0.6 cos 5t"), -0.1, 1),
        (&shape("r = 1 + 0.8 cos 2t"), -0.3, 2),
    ] {
        let found = curve.offset(by, None).unwrap();
        assert_eq!(found.len(), count, "{by}");
        assert!(found.iter().all(|own| own.closes(0).unwrap()));
        assert_offset(curve, by, &found, &format!("{by}"));
    }
}

#[check]
fn a_loop_too_small_to_see_is_cut_away_too() {
    let ellipse = shape("(4 cos t, sin t)");
    for power in 1..13 {
        for by in [-0.25 - 0.1f64.powi(power), -0.25 + 0.1f64.powi(power)] {
            let inner = only(&ellipse, by);
            assert_offset(&ellipse, by, std::slice::from_ref(&inner), &format!("{by}"));
            assert!(extrude(&[inner], 1.0, &plain()).is_ok(), "{by}");
        }
    }
}

#[check]
fn an_open_curve_is_offset_to_its_right_and_keeps_its_direction() {
    let elbow = polyline(&[[0.0, 0.0], [3.0, 0.0], [3.0, 2.0]]);
    assert_near(&[lengths(&elbow, 1.0), lengths(&elbow, -1.0)].concat(), &[5.0 + PI / 2.0, 3.0], 1e-6, "elbow");
    for (by, ends) in [(1.0, [0.0, -1.0, 4.0, 2.0]), (-1.0, [0.0, 1.0, 2.0, 2.0])] {
        let own = only(&elbow, by);
        assert_near(&own.points_at(&own.axes()[0].range()).unwrap(), &ends, 1e-6, by);
    }
    for end in [3.0, 6.0, TAU - 1e-5, TAU - 1e-8] {
        let arc = shape(&format!("(cos t, sin t); t in [0, {end}]"));
        assert_near(&[lengths(&arc, 0.5), lengths(&arc, -0.5)].concat(), &[1.5 * end, 0.5 * end], 1e-5, end);
    }
    for text in [
        "y = x^2; x in [-2, 2]",
        "(t^2, t^3); t in [-1, 1]",
        "(t^2 - 1, t^3 - t); t in [-2, 2]",
        "(sin t, sin 2t)",
        "r = 0.5 + cos t",
        "r = t; t in [0, 20]",
    ] {
        for by in [-4.0, -1.0, -0.1, 0.1, 1.0, 4.0] {
            assert_offset(&mixed(text), by, &mixed(text).offset(by, None).unwrap(), &format!("{text} by {by}"));
        }
    }
}

#[check]
fn the_curls_of_an_approximated_cusp_do_not_count() {
    for power in [2.5, 3.5, 5.0] {
        let star = format!("(10 sign(cos t) abs(cos t)^{power}, 10 sign(sin t) abs(sin t)^{power})");
        for (text, tolerance) in [(&star, 1e-3), (&star, 1e-5), (&format!("{star}; t in [1, 4]"), 1e-4)] {
            let curve = within(text, tolerance);
            for by in [1.0, 30.0, -0.1] {
                let found = only(&curve, by);
                assert_eq!(found.closes(0), curve.closes(0), "{text} by {by}");
                for at in steps(found.axes()[0].range(), 50) {
                    let gap = curve.closest_point(&found.point_at(&[at]).unwrap()).unwrap().distance;
                    assert!((gap - by.abs()).abs() <= found.deviation(), "{text} by {by}");
                }
                assert!(!curve.closes(0).unwrap() || (found.area().unwrap() > curve.area().unwrap()) == (by > 0.0));
            }
        }
    }
}

#[check]
fn an_approximated_cycloid_has_the_offsets_of_the_exact_one() {
    let text = "(t - sin t, 1 - cos t); t in [0, 6pi]";
    for by in [0.3, 30.0, -0.1, -5.0] {
        assert_near(&lengths(&within(text, 1e-6), by), &lengths(&mixed(text), by), 0.02, by);
    }
}

#[check]
fn a_curve_is_offset_in_its_own_plane() {
    let tilted = shape("(5 + 2 cos t, 1.2 sin t, 1.6 sin t - 7)");
    let outer = only(&tilted, 1.0);
    for at in steps(outer.axes()[0].range(), 20) {
        let point = outer.point_at(&[at]).unwrap();
        assert_near(&[distance(&point, &[5.0, 0.0, -7.0]), 4.0 * point[1] - 3.0 * point[2]], &[3.0, 21.0], 1e-6, at);
    }
    assert_refused(shape(KNOT).offset(0.1, None), ErrorCode::Argument, "leaves its plane");
    assert_refused(shape("r = cos 3t; t in [0, 2pi]").offset(0.1, None), ErrorCode::Argument, "runs over itself");
    assert_refused(tilted.offset(f64::NAN, None), ErrorCode::Argument, "distance");
}

#[check]
fn a_patch_is_offset_along_its_normals() {
    let mut rng = Rng::with_seed(5);
    for (text, by) in [(SPHERE, -0.4), (TORUS, 0.5), (MOEBIUS, 0.1), ("z = x^2 - y^3; x, y in [-1, 1]", 0.1)] {
        let (patch, moved) = (shape(text), only(&shape(text), by));
        assert_eq!(
            [moved.closes(1).unwrap(), moved.poles(0).unwrap()[0]],
            [patch.closes(1).unwrap(), patch.poles(0).unwrap()[0]]
        );
        for _ in 0..200 {
            let at = somewhere(&mut rng, &patch);
            let (point, normal) = (patch.point_at(&at).unwrap(), patch.normal_at(&at).unwrap());
            let error = distance(&moved.point_at(&at).unwrap(), &[0, 1, 2].map(|k| point[k] + by * normal[k]));
            assert!(error <= moved.deviation() && moved.deviation() < 1e-5, "{text}: {error}");
        }
    }
    let error = assert_refused(shape(SPHERE).offset(-2.0, None), ErrorCode::Domain, "the largest that works is 0.999");
    assert!(shape(SPHERE).offset(-error.largest_value().unwrap(), None).is_ok());
}
