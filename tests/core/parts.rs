//! Solids against closed forms.

use crate::part_checks::*;
use crate::support::*;

const CATENOID: &str = "(cosh v cos u, cosh v sin u, v); v in [-1, 1]";

fn spring(turns: usize) -> Shape {
    mixed(&format!("(10 cos t, 10 sin t, 2t/pi); t in [0, {}pi]", 2 * turns))
}

/// Of points on the mesh, which single precision blurs.
fn worst_gap(solid: &Solid, gap: impl Fn(&[f64]) -> f64) -> f64 {
    let positions = solid.mesh(None).unwrap().positions;
    let points = positions.as_chunks::<3>().0.iter().step_by(7).map(|point| point.map(f64::from));
    points.map(|point| gap(&point)).fold(0.0, f64::max)
}

#[check]
fn tubes_have_the_volume_of_their_length_at_any_scale() {
    for scale in [1.0, 1e-3, 1e3] {
        let knot = tube(&scaled(&shape(KNOT), scale), 0.3 * scale, &plain());
        let knot = assert_solid(knot, PI * 0.09 * 28.826_290_198_9 * scale.powi(3), "knot");
        assert!(!knot.overlaps() && 0.0 < knot.deviation() && knot.deviation() <= 6e-6 * scale);
        assert_near(&[knot.area().unwrap() / (TAU * 0.3 * 28.826_290_198_9 * scale * scale)], &[1.0], 1e-5, scale);
    }
    let wire = assert_solid(tube(&spring(10), 1.0, &plain()), PI * 629.590_474_735_2, "spring");
    assert!(!wire.overlaps());
    assert_near(&[wire.area().unwrap()], &[TAU * (629.590_474_735_2 + 1.0)], 1e-5, "spring");
    assert_solid(tube(&shape(KNOT), 1e-3, &plain()), PI * 1e-6 * 28.826_290_198_9, "hair");
    for (path, length) in [(spring(1), 62.959_047_473_52), (circle([3.0, 4.0], 5.0), 5.0 * TAU)] {
        assert_solid(tube(&path, 1.0, &plain().inner_radius(0.99)), PI * 0.0199 * length, "pipe");
    }
}

#[check]
fn the_deviation_of_a_tube_holds() {
    let path = shape(KNOT);
    for tolerance in [1e-2, 1e-4] {
        let knot = tube(&path, 0.3, &plain().tolerance(tolerance)).unwrap();
        let worst = worst_gap(&knot, |point| (path.closest_point(point).unwrap().distance - 0.3).abs());
        assert!(worst <= knot.deviation() + 1e-6 && knot.deviation() <= tolerance, "{worst} at {tolerance}");
    }
}

#[check]
fn paths_may_be_straight_stop_and_turn_corners() {
    let s_curve = shape("(t, t^3, 0); t in [-1, 1]");
    let hook = within("x = t; y = if(t < 0, 0, t^2); t in [-2, 1]", 1e-6);
    let paths = [
        polyline(&[[0.0, 0.0, 0.0], [0.0, 0.0, 3.0]]),
        polyline(&[[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 3.0, 0.0], [1.0, 1.0, 2.0], [1.0, 1.0, 5.0]]),
        polygon(&[[0.0, 0.0], [4.0, 0.0], [1.0, 3.0]]),
        polygon(&[[0.0, 0.0, 0.0], [3.0, 0.0, 0.0], [3.0, 2.0, 1.0], [0.0, 3.0, -2.0], [-1.0, 1.0, 1.0]]),
        shape("(t^3, 2t^3, 1); t in [-1, 1]"),
        s_curve,
        hook,
        within("(t, abs(sin t), 0); t in [-2, 2]", 1e-8),
    ];
    for (number, path) in paths.iter().enumerate() {
        let length = path.length().unwrap();
        let wire = assert_solid(tube(path, 0.1, &plain()), PI * 0.01 * length, &format!("tube {number}"));
        let bar = assert_solid(sweep(path, &[rectangle(0.2, 0.1)], &plain()), 0.02 * length, &format!("bar {number}"));
        assert!(!wire.overlaps() && !bar.overlaps(), "{number}");
    }
    // A picture frame has sharp outer corners.
    let frame = sweep(&rectangle(4.0, 2.0), &[rectangle(0.5, 0.2)], &plain()).unwrap().bounds().unwrap();
    assert_near(&[frame.min, frame.max].concat(), &[-2.25, -1.25, -0.1, 2.25, 1.25, 0.1], 1e-9, "frame");
}

#[check]
fn a_swept_profile_turns_as_little_as_it_can() {
    // Along a helix, the frame falls behind Frenet's by the torsion.
    let (radius, rise, turn) = (3.0, 1.0, 5.0);
    let helix = mixed("(3 cos t, 3 sin t, t); t in [0, 5]");
    let bar = sweep(&helix, &[circle([0.5, 0.0], 1e-3)], &plain()).unwrap();
    let speed = f64::hypot(radius, rise);
    let centre = |t: f64| {
        let (inward, behind) = ([-t.cos(), -t.sin(), 0.0], rise / speed * t);
        let binormal = [rise * t.sin() / speed, -rise * t.cos() / speed, radius / speed];
        let on_helix = [radius * t.cos(), radius * t.sin(), rise * t];
        [0, 1, 2].map(|k| on_helix[k] + 0.5 * (behind.cos() * inward[k] - behind.sin() * binormal[k]))
    };
    let centres = polyline(&steps([0.0, turn], 1000).map(centre).collect::<Vec<_>>());
    assert!(worst_gap(&bar, |point| centres.closest_point(point).unwrap().distance) < 1.02e-3);
}

#[check]
fn a_closed_sweep_may_twist_onto_itself() {
    let (ring, knot) = (circle([0.0; 2], 5.0), shape(KNOT));
    assert_solid(sweep(&knot, &[rectangle(0.4, 0.2)], &plain()), 0.08 * 28.826_290_198_9, "knot");
    for (profile, twist, area) in [
        (vec![rectangle(1.0, 1.0)], PI / 2.0, 1.0),
        (vec![rectangle(1.0, 2.0), circle([0.0; 2], 0.3)], -PI, 2.0 - 0.09 * PI),
        (vec![shape("(cos t, 0.5 sin t)")], 3.0 * PI, PI / 2.0),
        (vec![shape("r = 1 + 0.2 cos 5t")], TAU, 1.02 * PI),
    ] {
        assert_solid(sweep(&ring, &profile, &plain().twist(twist)), area * 5.0 * TAU, &format!("twist {twist}"));
    }
    assert_refused(sweep(&ring, &[rectangle(1.0, 2.0)], &plain().twist(PI / 2.0)), ErrorCode::Argument, "seam");
}

#[check]
fn extrusions_are_exact_whatever_the_profile() {
    let backwards = |curve: &Shape| curve.transform(&[[1.0, 0.0, 0.0], [0.0, -1.0, 0.0]]).unwrap();
    let comb =
        polygon(&[[0., 0.], [5., 0.], [5., 3.], [4., 3.], [4., 1.], [3., 1.], [3., 3.], [2., 3.], [1., 1.], [0., 3.]]);
    let holes = (0..9).map(|i| circle([f64::from(i % 3 - 1), f64::from(i / 3 - 1)], 0.45));
    let profiles = [
        (vec![shape("(cos(t)^3, sin(t)^3)")], 3.0 * PI / 8.0),
        (vec![shape("r = 1 + cos t")], 1.5 * PI),
        (vec![backwards(&shape("r = 1 + 0.3 cos 5t")), circle([0.1, 0.0], 0.5)], 0.795 * PI),
        (vec![comb], 11.0),
        (vec![circle([0.0; 2], 1.0), backwards(&circle([0.0; 2], 0.999))], 0.001_999 * PI),
        ([rectangle(3.0, 3.0)].into_iter().chain(holes).collect(), 9.0 - 9.0 * 0.2025 * PI),
        (vec![shape("r = 10 + 0.2 cos 20t")], 100.02 * PI),
    ];
    for (number, (profile, area)) in profiles.iter().enumerate() {
        let prism = assert_solid(extrude(profile, 2.0, &plain()), 2.0 * area, &format!("prism {number}"));
        let perimeter: f64 = profile.iter().map(|own| own.length().unwrap()).sum();
        let found = [prism.volume().unwrap(), prism.area().unwrap(), prism.deviation(), prism.bounds().unwrap().max[2]];
        assert_near(&found, &[2.0 * area, 2.0 * (area + perimeter), 0.0, 2.0], 1e-10, number);
        assert_solid(extrude(profile, 2.0, &plain().twist(-1.0)), 2.0 * area, &format!("twisted prism {number}"));
    }
    // The twist is right-handed, from x towards y.
    let screw = extrude(&[circle([2.0, 0.0], 0.1)], 1.0, &plain().twist(PI / 2.0)).unwrap().bounds().unwrap();
    assert_near(&[screw.min, screw.max].concat(), &[-0.1, -0.1, 0.0, 2.1, 2.1, 1.0], 1e-5, "screw");
}

#[check]
fn revolutions_follow_pappus() {
    let vase = mixed("y = 2 + sin x; x in [0, 2pi]");
    let on_the_axis = polygon(&[[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]]);
    let cup = polyline(&[[0.0, 0.0], [3.0, 0.0], [3.0, 4.0], [2.0, 4.0], [2.0, 1.0]]);
    let cases = [
        (vec![vase], About::X, 9.0 * PI * PI),
        (vec![shape("(cos t, sin t); t in [-pi/2, pi/2]")], About::Y, 4.0 * PI / 3.0),
        (vec![shape("(t, -t); t in [1, 2]")], About::X, 7.0 * PI / 3.0),
        (vec![shape("(-2, -t); t in [1, 2]")], About::Y, 4.0 * PI),
        (vec![circle([-3.0, 7.0], 1.0), circle([-3.2, 7.0], 0.5)], About::Y, TAU * PI * (3.0 - 0.8)),
        (vec![on_the_axis], About::Y, 4.0 * PI),
        (vec![cup], About::Y, 24.0 * PI),
        (vec![shape("(4, t); t in [-1, 1]"), circle([2.0, 0.0], 0.5)], About::Y, 32.0 * PI - PI * PI),
    ];
    for (number, (profile, about, volume)) in cases.into_iter().enumerate() {
        for angle in [TAU, PI, -0.7, 5.0] {
            let (options, volume) = (plain().about(about).angle(angle), volume * angle.abs() / TAU);
            let solid = assert_solid(revolve(&profile, &options), volume, &format!("case {number} by {angle}"));
            assert_near(&[solid.volume().unwrap(), solid.deviation()], &[volume, 0.0], 1e-10, (number, angle));
        }
    }
    let quarter = revolve(&[circle([3.0, 0.0], 1.0)], &plain().angle(PI / 2.0)).unwrap().bounds().unwrap();
    assert_near(&[quarter.min, quarter.max].concat(), &[0.0, -1.0, -4.0, 4.0, 1.0, 0.0], 1e-12, "quarter");
}

#[check]
fn thickened_patches_have_the_volume_that_their_curvature_gives() {
    for scale in [1.0, 1e-3, 1e3] {
        for (text, thickness, volume) in [(CATENOID, 0.2, 3.529_080_347_7), (MOEBIUS, 0.1, 1.259_895_137_1)] {
            let solid = thicken(&scaled(&mixed(text), scale), thickness * scale, &plain());
            let solid = assert_solid(solid, volume * scale.powi(3), text);
            assert!(!solid.overlaps() && solid.deviation() <= 5e-6 * scale, "{text}");
        }
    }
    let ball = |radius: f64| 4.0 / 3.0 * PI * radius.powi(3);
    for (side, volume) in [(Side::Front, ball(1.3) - ball(1.0)), (Side::Back, ball(1.0) - ball(0.7))] {
        assert!(!assert_solid(thicken(&shape(SPHERE), 0.3, &plain().side(side)), volume, "sphere").overlaps());
    }
    for text in [
        TORUS,
        "(v cos u, v sin u, v^2); v in [0, 1]",
        "(v cos u, v sin u, 0); v in [0, 1]",
        "z = x y; x in [-1, 2]; y in [0, 1]",
        "((3 + cos(v + u/3)) cos u, (3 + cos(v + u/3)) sin u, sin(v + u/3)); u in [0, 2pi]; v in [0, 2pi]",
        "((3 + cos(u + v/2)) cos v, (3 + cos(u + v/2)) sin v, sin(u + v/2)); u in [0, 2pi]; v in [0, 2pi]",
    ] {
        let patch = shape(text);
        let solid = assert_solid(thicken(&patch, 0.2, &plain()), thickened_volume(&patch, 0.2), text);
        assert!(!solid.overlaps(), "{text}");
    }
    assert_solid(thicken(&shape("(u, v); u in [0, 2]; v in [0, 3]"), 1e-3, &plain()), 6e-3, "a plane patch");
    assert_refused(thicken(&shape(MOEBIUS), 0.1, &plain().side(Side::Front)), ErrorCode::Argument, "one side");
}

#[check]
fn an_approximated_patch_keeps_its_seams_and_poles() {
    for text in [
        "(v cos u, v sin u, sqrt(4 - v^2)); v in [0, 1.5]",
        "(v cos u, v sin u, sqrt(25 + v^2)); v in [0, 10]",
        "(v cos u, v sin u, 3 sin(v)/v); v in [0, 4]",
        "r = if(v < 5, 10, 10 + sin((v - 5)^2/10)); (r cos u, r sin u, v); u in [0, 2pi]; v in [0, 10]",
        "((2 + v cos(u/2)) cos u, (2 + v cos(u/2)) sin u, atan(v sin(u/2))); u in [0, 2pi]; v in [-0.5, 0.5]",
    ] {
        let patch = within(text, 1e-4);
        let solid = assert_solid(thicken(&patch, 0.1, &plain()), thickened_volume(&patch, 0.1), text);
        assert!(!solid.overlaps() && solid.deviation() > patch.deviation(), "{text}");
    }
}

#[check]
fn an_offset_can_be_worked_on() {
    let ball = |radius: f64| 4.0 / 3.0 * PI * radius.powi(3);
    for by in [0.5, -0.2] {
        let sphere = shape(SPHERE).offset(by, None).unwrap().remove(0);
        assert_solid(thicken(&sphere, 0.1, &plain()), ball(1.05 + by) - ball(0.95 + by), "sphere");
        assert_near(&[sphere.offset(-by, None).unwrap()[0].volume().unwrap() / ball(1.0)], &[1.0], 2e-5, by);
    }
    let rounded = rectangle(20.0, 10.0).offset(2.0, None).unwrap().remove(0);
    assert_solid(tube(&rounded, 1.98, &plain()), PI * 1.98 * 1.98 * (60.0 + 2.0 * TAU), "rounded corners");
}

#[check]
fn an_approximated_profile_may_near_the_axis_but_not_meet_it_midway() {
    let about_x = |text: &str, angle: f64| revolve(&[within(text, 1e-6)], &plain().about(About::X).angle(angle));
    for angle in [TAU, 2.0] {
        assert_solid(about_x("y = sin(x)^2 sqrt(x); x in [0, pi]", angle), 3.0 * PI * PI / 32.0 * angle, "spindle");
    }
    assert_refused(about_x("y = sin(x)^2; x in [0, 2pi]", TAU), ErrorCode::Argument, "comes to the axis at x = 3.14");
}

#[check]
fn a_fold_is_refused_with_its_place_and_the_largest_value_that_works() {
    let ellipse = shape("(4 cos t, sin t); t in [1, 4]");
    let elbow = polyline(&[[0.0, 0.0], [1.0, 0.0], [1.0, 5.0]]);
    let bump = mixed("z = cos(x) + 0y; x in [-1, 2]; y in [0, 1]");
    type Make<'a> = &'a dyn Fn(f64) -> Result<Solid>;
    let cases: [(Make, f64, &str); 6] = [
        (&|radius| tube(&ellipse, radius, &plain()), 0.25, "t = 3.14"),
        (&|radius| tube(&elbow, radius, &plain()), 1.0, "t = "),
        (&|scale| sweep(&ellipse, &[rectangle(scale, 9.0 * scale)], &plain()), 0.5, "t = 3.14"),
        (&|thickness| thicken(&shape(TORUS), thickness, &plain()), 2.0, "u = "),
        (&|thickness| thicken(&shape(SPHERE), thickness, &plain().side(Side::Back)), 1.0, "u = "),
        (&|thickness| thicken(&bump, thickness, &plain()), 2.0, "x = "),
    ];
    for (number, (make, limit, place)) in cases.into_iter().enumerate() {
        for value in [1.0001 * limit, 7.0 * limit] {
            let error = assert_refused(make(value), ErrorCode::Domain, place);
            let largest = error.largest_value().unwrap() * if number == 2 { value } else { 1.0 };
            assert!(0.998 * limit < largest && largest < limit, "{number}: {error}");
            assert_eq!(make(largest).err(), None, "{number}");
        }
    }
    let sharp = [
        tube(&shape("(cos(t)^3, sin(t)^3)"), 0.01, &plain()),
        thicken(&shape(CONE), 0.01, &plain()),
        thicken(&within("z = abs(x) + y; x in [-1, 1]; y in [0, 1]", 1e-6), 0.01, &plain()),
        thicken(&shape("(sin u cos v, sin u sin v, cos u); u in [0, 4]"), 0.01, &plain()),
    ];
    for result in sharp {
        assert_eq!(assert_refused(result, ErrorCode::Domain, "folds the surface at").largest_value(), None);
    }
}

#[check]
fn distant_parts_that_meet_set_overlaps() {
    // The coils are 4 apart along z, and a little less across the wire.
    let touching = 2.0 * (2.0 / PI / 10.0).atan().cos();
    for (share, overlaps) in [(0.998, false), (1.002, true), (2.0, true)] {
        assert_eq!(tube(&spring(3), share * touching, &plain()).unwrap().overlaps(), overlaps, "{share}");
    }
    let ring = |end: f64| shape(&format!("(5 cos t, 5 sin t); t in [0, {end}]"));
    let crossing = polyline(&[[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [2.0, 2.0], [2.0, -2.0]]);
    let stopping_short = polyline(&[[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [2.0, 2.0], [2.0, 0.35]]);
    for (path, overlaps) in
        [(ring(6.27), false), (ring(6.3), true), (ring(2.0 * TAU), true), (crossing, true), (stopping_short, false)]
    {
        assert_eq!(tube(&path, 0.3, &plain()).unwrap().overlaps(), overlaps);
        assert_eq!(sweep(&path, &[rectangle(0.6, 0.2)], &plain()).unwrap().overlaps(), overlaps);
    }
    let figure_eight = "r = 3 + cos(u/2) sin v - sin(u/2) sin 2v; (r cos u, r sin u, sin(u/2) sin v + cos(u/2) sin 2v); u, v in [0, 2pi]";
    let klein = shape(figure_eight);
    assert!(assert_solid(thicken(&klein, 0.05, &plain()), thickened_volume(&klein, 0.05), "Klein bottle").overlaps());
    let roll = mixed("((3 + u/20) cos u, (3 + u/20) sin u, v); u in [0, 9]; v in [0, 1]");
    for (thickness, overlaps) in [(0.29, false), (0.34, true)] {
        assert_eq!(thicken(&roll, thickness, &plain()).unwrap().overlaps(), overlaps);
    }
}

#[check]
fn a_profile_that_bounds_no_region_is_refused_by_name() {
    let (disc, far) = (circle([0.0; 2], 2.0), circle([5.0, 0.0], 1.0));
    let cases = [
        (vec![shape("(cos t, sin t); t in [0, 6]")], "the outline is open"),
        (vec![shape("(sin t, sin 2t)")], "the outline crosses itself"),
        (vec![shape("(cos 2t, sin 2t); t in [0, 2pi]")], "runs over itself"),
        (vec![disc.clone(), far], "hole 1 lies outside the outline"),
        (vec![circle([0.0; 2], 1.0), disc.clone()], "hole 1 lies outside the outline"),
        (vec![disc.clone(), circle([1.0, 0.0], 1.0)], "hole 1 crosses or touches the outline"),
        (vec![disc.clone(), circle([0.0; 2], 1.0), circle([0.0; 2], 0.5)], "hole 2 lies inside hole 1"),
        (vec![disc.clone(), circle([0.0; 2], 0.5), circle([0.0; 2], 1.0)], "hole 2 lies around hole 1"),
        (vec![shape(KNOT)], "constant z"),
        (vec![shape(TORUS)], "needs curves"),
        (vec![], "empty"),
    ];
    for (profile, words) in &cases {
        assert_refused(extrude(profile, 1.0, &plain()), ErrorCode::Argument, words);
        assert_refused(sweep(&circle([0.0; 2], 50.0), profile, &plain()), ErrorCode::Argument, words);
    }
    let profile = [disc];
    assert_refused(revolve(&profile, &plain()), ErrorCode::Argument, "crosses the y axis");
    assert_refused(revolve(&profile, &plain().angle(90.0)), ErrorCode::Argument, "radians");
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_refused(extrude(&profile, bad, &plain()), ErrorCode::Argument, "height");
        assert_refused(tube(&profile[0], bad, &plain()), ErrorCode::Argument, "radius");
        assert_refused(tube(&profile[0], 0.1, &plain().tolerance(bad)), ErrorCode::Argument, "tolerance");
        assert_refused(thicken(&shape(TORUS), bad, &plain()), ErrorCode::Argument, "thickness");
    }
    assert_refused(tube(&profile[0], 0.1, &plain().inner_radius(0.1)), ErrorCode::Argument, "inner radius");
    assert_refused(tube(&profile[0], 0.1, &plain().tolerance(1e-15)), ErrorCode::Limit, "finer");
    assert_refused(tube(&scaled(&profile[0], 1e200), 0.1, &plain()), ErrorCode::Limit, "1e30");
}

#[check]
fn a_map_keeps_a_solid_facing_outward() {
    let pipe = tube(&spring(1), 1.0, &plain().inner_radius(0.5)).unwrap();
    let strip = thicken(&shape(MOEBIUS), 0.1, &plain()).unwrap();
    for solid in [pipe, strip] {
        let volume = solid.volume().unwrap();
        let mirrored = solid.transform(&[[0.0, 2.0, 0.0, 100.0], [1.0, 0.0, 0.0, 0.0], [0.5, 0.3, 1.5, -7.0]]);
        assert!(assert_solid(mirrored, 3.0 * volume, "mirrored").deviation() >= 2.0 * solid.deviation());
        assert_refused(
            solid.transform(&[[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [1.0, 1.0, 0.0, 0.0]]),
            ErrorCode::Argument,
            "flattens",
        );
        assert_refused(solid.export(Format::Dxf, &CadOptions::default()), ErrorCode::Argument, "step, stl");
    }
}

#[check]
fn parts_far_from_the_origin_close_as_they_do_near_it() {
    let away =
        |shape: &Shape| shape.transform(&[[1.0, 0.0, 0.0, 1e6], [0.0, 1.0, 0.0, -3e6], [0.0, 0.0, 1.0, 2e5]]).unwrap();
    let back = [[1.0, 0.0, 0.0, -1e6], [0.0, 1.0, 0.0, 3e6], [0.0, 0.0, 1.0, -2e5]];
    let parts = [
        (tube(&away(&shape(KNOT)), 0.3, &plain()), PI * 0.09 * 28.826_290_198_9),
        (thicken(&away(&shape(MOEBIUS)), 0.1, &plain()), 1.259_895_137_1),
        (thicken(&away(&shape(SPHERE)), 0.2, &plain()), 4.0 / 3.0 * PI * (1.331 - 0.729)),
    ];
    for (solid, volume) in parts {
        let solid = solid.unwrap();
        assert_near(&[solid.volume().unwrap() / volume], &[1.0], 1e-5, volume);
        assert!(
            String::from_utf8(solid.export(Format::Obj, &CadOptions::default()).unwrap()).unwrap().contains("\nf ")
        );
        assert_solid(solid.transform(&back), volume, "moved back");
    }
}
