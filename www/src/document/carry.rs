//! Takes dragged points along when a formula's numbers change.

use harmonet::Shape;

/// The net that stands to `new` as `dragged` stands to `old`, if the three have the same pieces.
pub(super) fn carried(dragged: &Shape, old: &Shape, new: &Shape) -> Option<Shape> {
    let is_alike = |other: &Shape| {
        let mut pairs = other.axes().iter().zip(dragged.axes());
        other.dimension() == dragged.dimension()
            && other.axes().len() == dragged.axes().len()
            && pairs.all(|(own, wanted)| own.kind() == wanted.kind() && own.pieces() == wanted.pieces())
    };
    // A half that was kept has another range.
    let is_whole = old.axes().iter().zip(dragged.axes()).all(|(own, wanted)| own.range() == wanted.range());
    if !(is_alike(old) && is_alike(new) && is_whole) {
        return None;
    }
    let (mut dragged, mut old, mut new) = (dragged.clone(), old.clone(), new.clone());
    for axis in 0..dragged.axes().len() {
        let order = [&dragged, &old, &new].map(|own| own.axes()[axis].order()).into_iter().max()?;
        for own in [&mut dragged, &mut old, &mut new] {
            let by = order - own.axes()[axis].order();
            if by > 0 {
                *own = own.elevate(axis, by).ok()?;
            }
        }
        if dragged.axes()[axis].alpha() != old.axes()[axis].alpha() {
            new = new.with_alpha(axis, dragged.axes()[axis].alpha()).ok()?;
        }
    }
    let points = (0..new.points().len()).map(|i| new.points()[i] + (dragged.points()[i] - old.points()[i])).collect();
    let weight = |shape: &Shape, i: usize| shape.weights().map_or(1.0, |weights| weights[i]);
    let weights =
        (0..new.points().len() / new.dimension()).map(|i| weight(&new, i) * (weight(&dragged, i) / weight(&old, i)));
    new.with_points(points, dragged.weights().or(new.weights()).map(|_| weights.collect())).ok()
}
