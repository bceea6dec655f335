use crate::support::*;

#[check]
fn evaluating_into_a_slice_allocates_nothing() {
    let mut rng = Rng::with_seed(1);
    let highest = Formula::new(TORUS).order(256).pieces(3).order_of("v", 100).describe().unwrap();
    let mut shapes = vec![highest, shape("r = 10 + cos 20θ"), mixed("(cos t, sin t, t); t in [0, 9]")];
    shapes.extend((0..12).map(|round| tame_shape_of_any_kind(&mut rng, 1 + round % 3, 1 + round / 2)));
    for own in shapes {
        let at = [somewhere(&mut rng, &own), somewhere(&mut rng, &own)].concat();
        let mut points = vec![0.0; 2 * own.dimension()];
        assert_eq!(allocation_counter::measure(|| own.points_into(&at, &mut points).unwrap()).count_total, 0);
        assert_ne!(allocation_counter::measure(|| assert_eq!(own.points_at(&at).unwrap(), points)).count_total, 0);
        assert_eq!(refusal(own.points_into(&at, &mut points[1..])), ErrorCode::Argument);
    }
}
