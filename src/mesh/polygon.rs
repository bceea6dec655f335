//! Triangles that fill a polygon with holes, after Eberly, *Triangulation by ear clipping*, 2002.
//!
//! A cap must meet its wall edge for edge. So every vertex is used, also in a straight line, and the
//! triangles close up even where facets cross. The `earcut` crate promises neither.

use crate::collect::{Collect, Push};
use crate::order::{Order, count_below, place_of_greatest};
use crate::vector::{larger, smaller};
use num_complex::Complex64 as Spot;

#[derive(Clone, Copy)]
struct Corner {
    vertex: usize,
    spot: Spot,
    before: usize,
    after: usize,
    is_cut: bool,
}

/// Twice the area, positive if the three run counter-clockwise.
fn turn(a: Spot, b: Spot, c: Spot) -> f64 {
    ((b - a).conj() * (c - a)).im
}

/// Whether `c` lies to the left of the line from `a` to `b`, by more than a margin.
fn is_left(a: Spot, b: Spot, c: Spot, margin: f64) -> bool {
    turn(a, b, c) > margin * (b - a).l1_norm()
}

/// Each loop counts its points, which follow each other in `spots`. The outline comes first and runs
/// counter-clockwise, and the holes the other way. A triangle thinner than `rounding` is made last.
pub(crate) fn triangulate(spots: &[Spot], loops: &[usize], rounding: f64) -> Vec<[usize; 3]> {
    let (mut ring, mut holes) = (Ring(Vec::new()), Vec::new());
    for &count in loops.iter().filter(|&&count| count > 0) {
        let first = ring.0.len();
        for i in 0..count {
            let (before, after) = (first + (i + count - 1) % count, first + (i + 1) % count);
            ring.0.push_one(Corner { vertex: first + i, spot: spots[first + i], before, after, is_cut: false });
        }
        if first > 0 {
            holes.push_one(first + place_of_greatest(count, &|i| spots[first + i].re));
        }
    }
    holes.order_by(|&rightmost| -spots[rightmost].re);
    holes.iter().for_each(|&rightmost| ring.bridge(rightmost));
    let mut triangles = Vec::new();
    // A margin that is not a number passes any corner, which is left only where facets cross.
    for margin in [rounding, 0.0, f64::NAN] {
        ring.cut_ears(margin, &mut triangles);
    }
    triangles
}

struct Ring(Vec<Corner>);

impl Ring {
    fn around(&self, corner: usize) -> [Spot; 3] {
        let own = &self.0[corner];
        [self.0[own.before].spot, own.spot, self.0[own.after].spot]
    }

    fn link(&mut self, from: usize, to: usize) {
        (self.0[from].after, self.0[to].before) = (to, from);
    }

    /// Joins a hole to the outline, there and back, at a corner that its rightmost one sees.
    fn bridge(&mut self, hole: usize) {
        let (from, mut outline) = (self.0[hole].spot, vec![0]);
        let (mut hit, mut seen) = (Spot::new(f64::INFINITY, from.im), 0);
        loop {
            let corner = outline[outline.len() - 1];
            let ([_, a, b], next) = (self.around(corner), self.0[corner].after);
            let x = a.re + (from.im - a.im) / (b.im - a.im) * (b.re - a.re);
            if a.im <= from.im && from.im <= b.im && from.re <= x && x < hit.re {
                (hit.re, seen) = (x, if a.re > b.re { corner } else { next });
            }
            if next == 0 {
                break;
            }
            outline.push_one(next);
        }
        // Of the corners that hide the end of the edge that was hit, the nearest to the ray is in sight.
        let (end, mut best) = (self.0[seen].spot, (f64::INFINITY, 0.0));
        let side = if end.im < from.im { -1.0 } else { 1.0 };
        for &corner in &outline {
            let [before, own, after] = self.around(corner);
            let hides = own.re > from.re
                && own.re <= end.re
                && side * (own.im - from.im) >= 0.0
                && side * turn(hit, end, own) >= 0.0
                && side * turn(end, from, own) >= 0.0;
            // After an earlier bridge a point comes twice, and only one of the two opens towards the hole.
            let sides = [turn(before, own, from) >= 0.0, turn(own, after, from) >= 0.0];
            let opens = if turn(before, own, after) > 0.0 { sides == [true; 2] } else { sides != [false; 2] };
            let rank = ((own.im - from.im).abs() / (own.re - from.re), own.re);
            if (hides || own == end) && opens && rank < best {
                (best, seen) = (rank, corner);
            }
        }
        let (count, outer, inner) = (self.0.len(), self.0[seen], self.0[hole]);
        self.0.push_all([inner, outer]);
        for [from, to] in [[seen, hole], [inner.before, count], [count, count + 1], [count + 1, outer.after]] {
            self.link(from, to);
        }
    }

    /// Cuts off ears until there is none. Only the corners beside a cut need a second look.
    fn cut_ears(&mut self, margin: f64, triangles: &mut Vec<[usize; 3]>) {
        let is_convex = |[a, b, c]: [Spot; 3]| is_left(c, a, b, margin);
        let mut open = (0..self.0.len()).filter(|&corner| !self.0[corner].is_cut).collect_vec();
        let mut dents = open.iter().copied().filter(|&corner| !is_convex(self.around(corner))).collect_vec();
        dents.order_by(|&corner| self.0[corner].spot.re);
        let lefts = dents.iter().map(|&corner| self.0[corner].spot.re).collect_vec();
        // Each corner's last place in the queue. Waiting for it keeps the triangles from fanning out.
        let mut places = vec![0; self.0.len()];
        for place in 0.. {
            let Some(&corner) = open.get(place) else { break };
            let (own, ear @ [a, b, c]) = (self.0[corner], self.around(corner));
            let (least, most) = (smaller(a.re, smaller(b.re, c.re)), larger(a.re, larger(b.re, c.re)));
            let blocks = |&dent: &usize| {
                let Corner { spot, is_cut, .. } = self.0[dent];
                let is_outside = is_left(b, a, spot, 0.0) || is_left(c, b, spot, 0.0) || is_left(a, c, spot, margin);
                !is_cut && !is_outside && !ear.contains(&spot)
            };
            let is_ear = || {
                let near =
                    count_below(&lefts, least - 2.0 * margin)..count_below(&lefts, (most + 2.0 * margin).next_up());
                is_convex(ear) && !dents[near].iter().any(blocks)
            };
            if !own.is_cut && places[corner] <= place && own.before != own.after && (margin.is_nan() || is_ear()) {
                triangles.push_one([self.0[own.before].vertex, own.vertex, self.0[own.after].vertex]);
                self.0[corner].is_cut = true;
                self.link(own.before, own.after);
                for neighbour in [own.before, own.after] {
                    places[neighbour] = open.len();
                    open.push_one(neighbour);
                }
            }
        }
    }
}
