//! Which control points move along with the one in hand.

use harmonet::{Axis, Kind, Result, Shape};

/// One control point in hand, on the net as it was when it was taken.
pub struct Grip {
    start: Shape,
    index: usize,
    /// Each point that moves, with its share of the move.
    shares: Vec<(usize, f64)>,
}

impl Grip {
    pub fn new(start: Shape, index: usize, keeps_smooth: bool) -> Result<Self> {
        let net = Net::new(&start);
        let mut shares = vec![(0, 1.0)];
        for (number, axis) in start.axes().iter().enumerate() {
            let (count, stride) = (start.counts()[number], net.stride(number));
            let layer = index / stride % count;
            let is_collapsed = (0..count).all(|other| net.coincide(index, index + other * stride - layer * stride));
            let along = if is_collapsed {
                (0..count).map(|layer| (layer, 1.0)).collect()
            } else {
                layer_shares(axis, layer, start.closes(number)?, keeps_smooth)?
            };
            shares = shares
                .iter()
                .flat_map(|&(flat, share)| along.iter().map(move |&(layer, own)| (flat * count + layer, share * own)))
                .collect();
        }
        // Smoothness is a rule for the pre-image, where a point counts by its weight.
        let weight = |index: usize| start.weights().map_or(1.0, |weights| weights[index]);
        shares.iter_mut().for_each(|(other, share)| *share *= weight(index) / weight(*other));
        net.add_twins(&mut shares);
        Ok(Self { start, index, shares })
    }

    pub fn origin(&self) -> &[f64] {
        &self.start.points()[self.index * self.start.dimension()..][..self.start.dimension()]
    }

    /// The net with the point at a place. Coordinates that the place lacks stay.
    pub fn moved_to(&self, place: &[f64]) -> Result<Shape> {
        let (mut points, dimension) = (self.start.points().to_vec(), self.start.dimension());
        for &(index, share) in &self.shares {
            for ((x, from), to) in points[index * dimension..].iter_mut().zip(self.origin()).zip(place) {
                *x = if share == 1.0 && x == from { *to } else { *x + share * (to - from) };
            }
        }
        self.start.with_points(points, self.start.weights().map(<[f64]>::to_vec))
    }

    /// The net with this weight for the point, and in proportion for the points that move with it.
    pub fn with_weight(&self, weight: f64) -> Result<Shape> {
        let mut weights = self
            .start
            .weights()
            .map_or_else(|| vec![1.0; self.start.points().len() / self.start.dimension()], <[f64]>::to_vec);
        let old = weights[self.index];
        self.shares.iter().for_each(|&(index, _)| weights[index] = weights[index] / old * weight);
        self.start.with_points(self.start.points().to_vec(), Some(weights))
    }
}

/// The layers of one axis that move with `layer`. A joint stays smooth if it keeps its place
/// between its two neighbours: so they follow it, and it follows each of them part of the way.
fn layer_shares(axis: &Axis, layer: usize, is_closed: bool, keeps_smooth: bool) -> Result<Vec<(usize, f64)>> {
    let (degree, last) = (axis.degree(), axis.degree() * axis.pieces());
    let wrapped = |layer: usize| if is_closed { layer % last } else { layer };
    let neighbours = |layer: usize| {
        [
            if layer == 0 { is_closed.then(|| last - 1) } else { Some(layer - 1) },
            (layer < last).then(|| wrapped(layer + 1)),
        ]
    };
    let layer = wrapped(layer);
    let mut shares = vec![(layer, 1.0)];
    if keeps_smooth && degree > 1 {
        if layer.is_multiple_of(degree) {
            shares.extend(neighbours(layer).into_iter().flatten().map(|neighbour| (neighbour, 1.0)));
            shares.dedup();
        }
        let handles: Vec<usize> = shares.iter().map(|own| own.0).collect();
        for joint in
            handles.iter().flat_map(|&handle| neighbours(handle)).flatten().filter(|joint| joint.is_multiple_of(degree))
        {
            if let [Some(before), Some(after)] = neighbours(joint)
                && shares.iter().all(|own| own.0 != joint)
            {
                let pulls =
                    [(before, end_rate(axis, before / degree, 1)?), (after, end_rate(axis, after / degree, 0)?)];
                let moving: f64 = pulls.iter().filter(|pull| handles.contains(&pull.0)).map(|pull| pull.1).sum();
                shares.push((joint, moving / (pulls[0].1 + pulls[1].1)));
            }
        }
    }
    let at_seam = shares.iter().find(|own| is_closed && own.0 == 0).map(|own| (last, own.1));
    Ok(shares.into_iter().chain(at_seam).collect())
}

/// How fast a piece runs at its start (0) or its end (1), for an edge of length 1 there.
fn end_rate(axis: &Axis, piece: usize, end: usize) -> Result<f64> {
    let breaks = axis.breaks()[piece..piece + 2].to_vec();
    let own = match axis.kind() {
        Kind::Mixed => Axis::mixed(axis.exponents(), axis.frequency(), breaks)?,
        kind => Axis::new(kind, axis.order(), axis.frequency(), breaks)?,
    };
    let edge = (0..=axis.degree()).map(|i| f64::from(i > end * (axis.degree() - 1))).collect();
    Ok(Shape::new(vec![own], edge, None)?.derivative_at(&[axis.breaks()[piece + end]], &[1])?[0])
}

struct Net<'a> {
    shape: &'a Shape,
    resolution: f64,
}

impl<'a> Net<'a> {
    fn new(shape: &'a Shape) -> Self {
        let reach = shape.points().iter().fold(0f64, |most, x| most.max(x.abs()));
        Self { shape, resolution: 1e-12 * reach }
    }

    fn stride(&self, axis: usize) -> usize {
        self.shape.counts()[axis + 1..].iter().product()
    }

    fn coincide(&self, a: usize, b: usize) -> bool {
        let point = |index: usize| &self.shape.points()[index * self.shape.dimension()..][..self.shape.dimension()];
        point(a).iter().zip(point(b)).all(|(a, b)| (a - b).abs() <= self.resolution)
    }

    /// Points on the net's border that coincide, as across a twisted seam, stay together.
    fn add_twins(&self, shares: &mut Vec<(usize, f64)>) {
        let counts = self.shape.counts();
        let is_on_border = |&index: &usize| {
            counts.iter().enumerate().any(|(axis, count)| [0, count - 1].contains(&(index / self.stride(axis) % count)))
        };
        let moved: Vec<(usize, f64)> = shares.iter().copied().filter(|own| is_on_border(&own.0)).collect();
        if moved.is_empty() {
            return;
        }
        let others =
            (0..counts.iter().product()).filter(is_on_border).filter(|index| moved.iter().all(|own| own.0 != *index));
        shares.extend(
            others.filter_map(|index| moved.iter().find(|own| self.coincide(own.0, index)).map(|twin| (index, twin.1))),
        );
    }
}
