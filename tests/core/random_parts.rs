//! Random paths, profiles and patches give a right solid or a typed refusal.

use crate::offsets::assert_offset;
use crate::part_checks::*;
use crate::support::*;

/// Runs a trial for each seed. Most must give something, and no refusal may be for want of work.
fn trials(rounds: u64, trial: impl Fn(&mut Rng, &str) -> Result<()>) {
    let mut made = 0;
    for seed in seeds("HARMONET_PARTS", rounds) {
        match trial(&mut Rng::with_seed(seed), &format!("seed {seed}")) {
            Ok(()) => made += 1,
            Err(error) => {
                println!("seed {seed}: {error}");
                assert!(matches!(error.code(), ErrorCode::Domain | ErrorCode::Argument), "seed {seed}: {error}");
            }
        }
    }
    assert!(2 * made > seeds("HARMONET_PARTS", rounds).count(), "only {made} were made");
}

fn waves(rng: &mut Rng, height: f64) -> String {
    let wave = |k: usize| format!(" + {} cos({k}t + {})", between(rng, 0.0, height) / k as f64, between(rng, 0.0, TAU));
    (2..6).map(wave).collect()
}

fn any_curve(rng: &mut Rng, dimension: usize) -> Shape {
    let coordinates =
        ["cos t", "sin t", "0"].map(|first| format!("{first}{}", waves(rng, 0.5)))[..dimension].join(", ");
    let mut points: Vec<_> = (0..rng.usize(3..7)).map(|_| [0; 3].map(|_| between(rng, -1.0, 1.0))).collect();
    match rng.usize(0..5) {
        0 => shape(&format!("({coordinates})")),
        1 => shape(&format!("({coordinates}); t in [0.3, {}]", between(rng, 1.0, 6.0))),
        2 => tame_shape_of_any_kind(rng, 1, dimension),
        kind => {
            if kind == 3 {
                points.push(points[0]);
            }
            polyline(&points)
                .transform(&[[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]][..dimension])
                .unwrap()
        }
    }
}

/// A star about the origin, either way round, at times with holes.
fn any_profile(rng: &mut Rng) -> Vec<Shape> {
    let count = rng.usize(4..12);
    let corner = |i: usize| {
        let (angle, radius) = ((i as f64 + between(rng, 0.0, 0.6)) * TAU / count as f64, between(rng, 0.5, 1.3));
        [radius * angle.cos(), radius * angle.sin()]
    };
    let star = polygon(&(0..count).map(corner).collect::<Vec<_>>());
    let outline = if rng.bool() { star } else { shape(&format!("r = 1{}", waves(rng, 0.5))) };
    let mut profile =
        vec![outline.transform(&[[1.0, 0.0, 0.0], [0.0, if rng.bool() { 1.0 } else { -1.0 }, 0.0]]).unwrap()];
    for i in 0..rng.usize(0..4) {
        let hole = if rng.bool() { rectangle(0.15, 0.2) } else { circle([0.0; 2], 0.09) };
        profile
            .push(hole.transform(&[[1.0, 0.0, 0.22 * (i as f64 - 1.0)], [0.0, 1.0, between(rng, -0.1, 0.1)]]).unwrap());
    }
    profile
}

/// The area and its moments in x and y, from fine polygons.
fn moments(profile: &[Shape]) -> [f64; 3] {
    let mut sums = [0.0; 3];
    for (number, curve) in profile.iter().enumerate() {
        let mut own = [0.0; 3];
        for ends in curve.polyline(&Detail::Tolerance(1e-7)).unwrap().as_chunks::<2>().0.windows(2) {
            let area = (ends[0][0] * ends[1][1] - ends[0][1] * ends[1][0]) / 2.0;
            own = [
                own[0] + area,
                own[1] + area * (ends[0][0] + ends[1][0]) / 3.0,
                own[2] + area * (ends[0][1] + ends[1][1]) / 3.0,
            ];
        }
        (0..3).for_each(|k| sums[k] += own[k] * own[0].signum() * if number == 0 { 1.0 } else { -1.0 });
    }
    sums
}

fn mapped(profile: &[Shape], scale: f64, [x, y]: [f64; 2]) -> Vec<Shape> {
    profile.iter().map(|own| own.transform(&[[scale, 0.0, scale * x], [0.0, scale, scale * y]]).unwrap()).collect()
}

/// Takes a refusal's advice, and half of it so as to keep the meshes small.
fn largest_or(value: f64, make: impl Fn(f64) -> Result<Solid>) -> Result<(Result<Solid>, f64)> {
    match make(value) {
        Err(error) => {
            let largest = error.largest_value().filter(|&largest| largest > value / 100.0).ok_or(error)?;
            Ok((make(largest / 2.0), largest / 2.0))
        }
        solid => Ok((solid, value)),
    }
}

#[check]
fn random_tubes_and_sweeps_hold_their_area_times_their_length() {
    trials(24, |rng, context| {
        let dimension = rng.usize(2..4);
        let (path, size, profile) = (any_curve(rng, dimension), between(rng, 0.01, 0.1), any_profile(rng));
        let (length, [area, x, y]) = (path.length()?, moments(&profile));
        let (wire, radius) = largest_or(size, |radius| tube(&path, radius, &plain()))?;
        assert_solid(wire, PI * radius * radius * length, context);
        let twist = if path.closes(0)? { TAU * rng.f64().round() } else { between(rng, -3.0, 3.0) };
        let bar = sweep(&path, &mapped(&profile, radius / 3.0, [-x / area, -y / area]), &plain().twist(twist))?;
        assert_solid(Ok(bar), area * radius * radius / 9.0 * length, context);
        Ok(())
    });
}

#[check]
fn random_profiles_extrude_and_revolve() {
    trials(24, |rng, context| {
        let (profile, scale, angle) = (any_profile(rng), 10f64.powf(between(rng, -2.0, 3.0)), between(rng, -6.0, 6.0));
        let ([area, x, _], moved) = (moments(&profile), mapped(&profile, scale, [2.0, 5.0]));
        assert_solid(Ok(extrude(&moved, scale, &plain())?), area * scale.powi(3), context);
        for angle in [angle, TAU] {
            assert_solid(
                revolve(&moved, &plain().angle(angle)),
                (2.0 * area + x) * angle.abs() * scale.powi(3),
                context,
            );
        }
        Ok(())
    });
}

#[check]
fn random_patches_thicken() {
    trials(8, |rng, context| {
        let wave = |rng: &mut Rng| {
            format!("{} sin({}u + {}v + {})", between(rng, 0.0, 0.2), rng.usize(0..3), rng.usize(0..3), rng.f64())
        };
        let [a, b, c] = [wave(rng), wave(rng), wave(rng)];
        let patch = mixed(&match rng.usize(0..3) {
            0 => format!("(u + {a}, v + {b}, {c}); u in [0, 2]; v in [-1, 2]"),
            1 => format!("(cos u + {a}, sin u + {b}, v + {c}); u in [0, 2pi]; v in [0, 1]"),
            _ => format!("((3 + cos v) cos u + {a}, (3 + cos v) sin u, sin v + {c}); u, v in [0, 2pi]"),
        });
        let (solid, thickness) = largest_or(between(rng, 0.01, 0.3), |thickness| thicken(&patch, thickness, &plain()))?;
        assert_solid(solid, thickened_volume(&patch, thickness), context);
        Ok(())
    });
}

#[check]
fn random_offsets_keep_their_distance_and_miss_nothing() {
    trials(60, |rng, context| {
        let curve = if rng.bool() { any_curve(rng, 2) } else { any_profile(rng).remove(0) };
        let by = 10f64.powf(between(rng, -2.5, 0.3)) * if rng.bool() { 1.0 } else { -1.0 };
        let found = curve.offset(by, None)?;
        assert_offset(&curve, by, &found, context);
        // An offset is an approximation with corners, which may be offset in turn.
        if let Some(first) = found.first() {
            let again = by * between(rng, -2.0, 2.0);
            assert_offset(first, again, &first.offset(again, None)?, &format!("{context}, again"));
        }
        Ok(())
    });
}
