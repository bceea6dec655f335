//! The places at which one stretch of the raw offset runs into the reach of another.

use super::cubic::{Cubic, Spot, against, length};
use super::raw::Raw;
use crate::collect::{Collect, Push};
use crate::error::Result;
use crate::limits::Budget;
use crate::order::Order;
use crate::vector::{larger, smaller};

/// In errors. A stretch that ends this near to a later one goes on there: the two cross too flatly to tell where.
const HANDOVER: f64 = 4.0;
/// In errors. Cubics with less than this between them along the offset cross only by its rounding.
const NEIGHBOURING: f64 = 64.0;
/// A part of a cubic is straight within this share of its coordinates.
const STRAIGHT: f64 = 16.0 * f64::EPSILON;
/// The share by which a crossing may lie past the end of a straight part, so that none falls between two.
const OVERHANG: f64 = 1e-6;
/// A place stays on its cubic: the number of one is added to it.
const LAST_SHARE: f64 = 1.0 - 1e-9;
/// Roughly the nanoseconds to compare two boxes, and two parts.
const COSTS: [usize; 2] = [5, 300];

/// Each place is the number of a cubic, plus a share of it.
#[derive(Clone, Copy)]
pub(super) struct Switch {
    pub from: f64,
    pub to: f64,
}

#[derive(Clone, Copy)]
struct Part {
    cubic: Cubic,
    shares: [f64; 2],
}

/// The box of some points: the least and the greatest corner.
fn hull(points: &[Spot; 4], margin: f64) -> [Spot; 2] {
    let [mut min, mut max] = [points[0]; 2];
    for point in points {
        min = Spot::new(smaller(min.re, point.re), smaller(min.im, point.im));
        max = Spot::new(larger(max.re, point.re), larger(max.im, point.im));
    }
    [min - Spot::new(margin, margin), max + Spot::new(margin, margin)]
}

fn are_apart([min, max]: &[Spot; 2], [low, high]: &[Spot; 2]) -> bool {
    min.re > high.re || min.im > high.im || low.re > max.re || low.im > max.im
}

/// In the order of where they are from.
pub(super) fn switches(raw: &Raw, budget: &Budget) -> Result<Vec<Switch>> {
    let hulls = raw.cubics.iter().map(|cubic| hull(&cubic.points, HANDOVER * raw.error)).collect_vec();
    let (mut order, mut found) = ((0..hulls.len()).collect_vec(), Vec::new());
    order.order_by(|&own| hulls[own][0].re);
    for (rank, &one) in order.iter().enumerate() {
        for &other in order[rank + 1..].iter().take_while(|&&other| hulls[other][0].re <= hulls[one][1].re) {
            budget.spend(COSTS[0])?;
            if !are_apart(&hulls[one], &hulls[other]) && !leads_to(raw, one, other) && !leads_to(raw, other, one) {
                add_crossings(raw, [one, other], &mut found, budget)?;
                found.push_all([handover(raw, one, other), handover(raw, other, one)].into_iter().flatten());
            }
        }
    }
    found.order_by(|switch| switch.from);
    Ok(found)
}

fn leads_to(raw: &Raw, mut from: usize, to: usize) -> bool {
    let mut between = 0.0;
    while let Some(next) = raw.next[from].filter(|_| between < NEIGHBOURING * raw.error) {
        if next == to {
            return true;
        }
        (from, between) = (next, between + raw.cubics[next].length);
    }
    false
}

fn handover(raw: &Raw, from: usize, to: usize) -> Option<Switch> {
    let own_loop = raw.loops.windows(2).find(|ends| (ends[0]..ends[1]).contains(&from))?;
    let count = own_loop[1] - own_loop[0];
    if raw.next[from].is_some()
        || !(own_loop[0]..own_loop[1]).contains(&to)
        || 2 * ((to + count - from) % count) > count
    {
        return None;
    }
    let ([end, direction], other) = (raw.cubics[from].at(1.0), &raw.cubics[to]);
    let share = other.foot_of(end).clamp(0.0, LAST_SHARE);
    let [foot, slope] = other.at(share);
    (length(foot - end) <= HANDOVER * raw.error && against(slope, direction).re > 0.0)
        .then_some(Switch { from: from as f64 + LAST_SHARE, to: to as f64 + share })
}

/// Halves two cubics until their parts are straight, but for those that keep off each other's strip.
fn add_crossings(raw: &Raw, pair: [usize; 2], found: &mut Vec<Switch>, budget: &Budget) -> Result<()> {
    let whole = pair.map(|number| Part { cubic: raw.cubics[number], shares: [0.0, 1.0] });
    let straight = STRAIGHT * (whole[0].cubic.points[0].l1_norm() + whole[0].cubic.length + whole[1].cubic.length);
    let mut open = vec![whole];
    while let Some(parts) = open.pop() {
        budget.spend(COSTS[1])?;
        let (mut widths, mut is_near) = ([0.0; 2], true);
        for (side, width) in widths.iter_mut().enumerate() {
            let [start, .., end] = parts[side].cubic.points;
            let direction = (end - start) / length(end - start);
            let seen = |part: &Part| hull(&part.cubic.points.map(|point| against(point - start, direction)), straight);
            let strip = seen(&parts[side]);
            *width = strip[1].im - strip[0].im - 2.0 * straight;
            is_near &= !are_apart(&strip, &seen(&parts[1 - side]));
        }
        let wider = usize::from(widths[1] > widths[0]);
        if is_near && widths[wider] > straight {
            let [from, to] = parts[wider].shares;
            for shares @ [from, to] in [[from, (from + to) / 2.0], [(from + to) / 2.0, to]] {
                let mut halved = parts;
                halved[wider] = Part { cubic: whole[wider].cubic.part(from, to), shares };
                open.push_one(halved);
            }
        } else if is_near {
            found.push_all(crossing(pair, &parts));
        }
    }
    Ok(())
}

/// Of two straight parts. The curve lies to the left of each, so the one that crosses to the left switches.
fn crossing(pair: [usize; 2], parts: &[Part; 2]) -> Option<Switch> {
    let ([a, .., b], [c, .., d]) = (parts[0].cubic.points, parts[1].cubic.points);
    let leftward = against(b - a, d - c).im;
    let place = |side: usize, share: f64| {
        let [from, to] = parts[side].shares;
        let own = (from + (to - from) * share).clamp(0.0, LAST_SHARE);
        (-OVERHANG..=1.0 + OVERHANG).contains(&share).then_some(pair[side] as f64 + own)
    };
    let places = [place(0, against(c - a, d - c).im / leftward)?, place(1, against(c - a, b - a).im / leftward)?];
    Some(Switch { from: places[usize::from(leftward < 0.0)], to: places[usize::from(leftward > 0.0)] })
}
