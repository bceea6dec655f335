//! Walks along the raw offset from switch to switch, and keeps the loops that keep their distance.

use super::cubic::{Cubic, Flank, Spot};
use super::flanks::{Wish, settle_flanks};
use super::raw::Raw;
use super::switches::{Switch, switches};
use crate::collect::{Collect, Push};
use crate::construct::curve::Curve;
use crate::construct::fold::place_on;
use crate::error::{Result, error};
use crate::order::count_below;

/// In errors. Anything shorter is a speck of the size of the tolerance, or the tail of a flat crossing.
const SPECK: f64 = 256.0;
/// Places along a loop at which its distance is measured. It is right at all or at none.
const PROBES: usize = 5;
/// Roughly the nanoseconds to walk along a cubic, and to find a distance.
const COSTS: [usize; 2] = [100, 5000];

/// Cubics that follow each other.
pub(super) struct Trail {
    pub cubics: Vec<Cubic>,
    pub is_closed: bool,
}

enum End {
    Switch(usize),
    /// It has come round with no switch on the way.
    Round,
    /// The raw offset turns back.
    Dead,
}

struct Walker<'a> {
    raw: &'a Raw<'a>,
    curve: &'a Curve<'a>,
    switches: Vec<Switch>,
    froms: Vec<f64>,
    /// What is nearer to the curve than this is cut away.
    least_distance: f64,
    wish: Wish,
}

pub(super) fn trails(raw: &Raw, curve: &Curve, least_distance: f64, wish: Wish) -> Result<Vec<Trail>> {
    let switches = switches(raw, curve.budget)?;
    let walker =
        Walker { froms: switches.iter().map(|own| own.from).collect_vec(), switches, raw, curve, least_distance, wish };
    let (mut trails, mut cubics) = (Vec::new(), Vec::new());
    for ends in raw.loops.windows(2).filter(|ends| ends[0] < ends[1]) {
        if let End::Round = walker.walk(ends[0] as f64, &mut cubics)? {
            walker.keep(&mut cubics, &mut trails)?;
        }
        cubics.clear();
    }
    // For each switch: the start that first reached it, and whether it leads to something that is kept.
    let (mut reached, mut is_kept) = (vec![usize::MAX; walker.froms.len()], vec![false; walker.froms.len()]);
    for start in 0..reached.len() {
        let (mut visited, mut end) = (Vec::new(), End::Switch(start));
        while let End::Switch(own) = end
            && reached[own] == usize::MAX
        {
            reached[own] = start;
            visited.push_one((own, cubics.len()));
            end = walker.walk(walker.switches[own].to, &mut cubics)?;
        }
        let leads_on = match end {
            End::Switch(own) => match visited.iter().find(|visit| visit.0 == own) {
                Some(&(_, first)) => walker.keep(&mut cubics[first..], &mut trails)?,
                None => is_kept[own],
            },
            End::Round => true,
            End::Dead => false,
        };
        for (number, &(own, first)) in visited.iter().enumerate() {
            is_kept[own] = leads_on;
            let stretch = &cubics[first..visited.get(number + 1).map_or(cubics.len(), |next| next.1)];
            if !leads_on
                && stretch.iter().all(|cubic| cubic.flank == Flank::Wanted)
                && walker.keeps_its_distance(stretch)?
            {
                let at = curve.shape.closest_point(&coordinates(stretch[0].points[0]))?.at;
                let place = place_on(&curve.shape, &at);
                return Err(error!(
                    Limit,
                    "the offset beside {place} touches itself too closely to be traced: change the distance or the tolerance a little"
                ));
            }
        }
        cubics.clear();
    }
    Ok(trails)
}

fn coordinates(spot: Spot) -> [f64; 2] {
    [spot.re, spot.im]
}

impl Walker<'_> {
    /// Adds the cubics from a place up to the next switch.
    fn walk(&self, start: f64, cubics: &mut Vec<Cubic>) -> Result<End> {
        // Families that no other stretch has, since a switch is a corner.
        let (mut place, families) = (start, cubics.last().map_or(0, |last| last.family + 1));
        let first_family = self.raw.cubics[start as usize].family;
        let last_family = self.raw.cubics[self.raw.cubics.len() - 1].family + 1;
        loop {
            self.curve.budget.spend(COSTS[0])?;
            let (number, switch) = (place as usize, count_below(&self.froms, place));
            let from = self.froms.get(switch).filter(|&&from| from as usize == number);
            let own = self.raw.cubics[number].part(place.fract(), from.map_or(1.0, |from| from.fract()));
            let family = families + (own.family + last_family - first_family) % last_family;
            if own.length > 0.0 {
                cubics.push_one(Cubic { family, ..own });
            }
            match self.raw.next[number] {
                _ if from.is_some() => return Ok(End::Switch(switch)),
                Some(next)
                    if next == start as usize
                        && count_below(&self.froms, next as f64) == count_below(&self.froms, start) =>
                {
                    return Ok(End::Round);
                }
                Some(next) => place = next as f64,
                None => return Ok(End::Dead),
            }
        }
    }

    /// Keeps what is wanted of a loop, if it is on the offset. Says whether any of it is.
    fn keep(&self, cubics: &mut [Cubic], trails: &mut Vec<Trail>) -> Result<bool> {
        let is_cut = |cubic: &Cubic| cubic.flank != Flank::Wanted;
        if self.curve.shape.deviation() > 0.0 {
            settle_flanks(cubics, &self.curve.shape, self.raw.radius, self.wish)?;
        }
        let (cut, before) = (cubics.iter().position(is_cut), trails.len());
        cubics.rotate_left(cut.unwrap_or(0));
        for own in cubics.split(is_cut) {
            if self.keeps_its_distance(own)? {
                trails.push_one(Trail { cubics: own.to_vec(), is_closed: cut.is_none() });
            }
        }
        Ok(trails.len() > before || self.keeps_its_distance(cubics)?)
    }

    /// A speck does not.
    fn keeps_its_distance(&self, cubics: &[Cubic]) -> Result<bool> {
        let whole: f64 = cubics.iter().map(|cubic| cubic.length).sum();
        if whole <= SPECK * self.raw.error {
            return Ok(false);
        }
        let (mut ahead, step) = (whole / (2 * PROBES) as f64, whole / PROBES as f64);
        for cubic in cubics {
            while ahead < cubic.length {
                self.curve.budget.spend(COSTS[1])?;
                let point = coordinates(cubic.at(ahead / cubic.length)[0]);
                if self.curve.shape.closest_point(&point)?.distance < self.least_distance {
                    return Ok(false);
                }
                ahead += step;
            }
            ahead -= cubic.length;
        }
        Ok(true)
    }
}
