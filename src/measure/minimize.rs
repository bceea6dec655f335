//! The least value of a quotient of Bernstein polynomials, by branch and bound.
//!
//! The quotient never leaves the range of its control values, and its corner values lie on it. So
//! a part whose control values are all above the best corner so far cannot hold the minimum.

use super::bernstein::halve;
use super::valley::{floor, is_valley};
use crate::error::Result;
use crate::limits::Budget;
use crate::vector::lerp;

pub(super) struct Minimizer<'a> {
    pub value: f64,
    /// Where that value is: the number given with its net, and the first two parameters in `[0, 1]`.
    pub place: Option<(usize, [f64; 2])>,
    /// Whether those parameters are right to rounding, and not only the value.
    pub is_sharp: bool,
    /// For the best value so far, how much lower a part must be able to go to be searched.
    margin: &'a dyn Fn(f64) -> f64,
    budget: &'a Budget,
    /// Room for one part's quotients and for a copy of it, and then the parts still to search.
    /// A part is its pairs of control values, and then a pair of ends for each axis.
    memory: Vec<[f64; 2]>,
}

impl<'a> Minimizer<'a> {
    pub fn new(margin: &'a dyn Fn(f64) -> f64, budget: &'a Budget) -> Self {
        Self { value: f64::INFINITY, place: None, is_sharp: false, margin, budget, memory: Vec::with_capacity(64) }
    }

    pub fn could_improve(&self, lower_bound: f64) -> bool {
        self.place.is_none() || lower_bound < self.value - (self.margin)(self.value)
    }

    /// Searches a net with these counts, whose points `pair` gives as a numerator and a positive
    /// denominator.
    pub fn search(&mut self, number: usize, counts: &[usize], pair: impl Fn(usize) -> [f64; 2]) -> Result<()> {
        let (mut memory, count) = (std::mem::take(&mut self.memory), counts.iter().product::<usize>());
        memory.clear();
        memory.resize(3 * count + counts.len(), [0.0, 1.0]);
        memory[2 * count..3 * count].iter_mut().enumerate().for_each(|(k, own)| *own = pair(k));
        self.try_corners(number, counts, &memory[2 * count..]);
        while memory.len() > 2 * count {
            self.examine_last(number, counts, count, &mut memory)?;
        }
        self.memory = memory;
        Ok(())
    }

    /// Settles the last part, or replaces it by its halves.
    fn examine_last(
        &mut self,
        number: usize,
        counts: &[usize],
        count: usize,
        memory: &mut Vec<[f64; 2]>,
    ) -> Result<()> {
        let top = memory.len() - count - counts.len();
        let (room, part) = memory.split_at_mut(top);
        let (quotients, copy) = room.split_at_mut(count);
        let (quotients, mut lowest) = (&mut quotients.as_flattened_mut()[..count], 0);
        for k in 0..count {
            quotients[k] = part[k][0] / part[k][1];
            lowest = if quotients[k] < quotients[lowest] { k } else { lowest };
        }
        let mut is_settled = !self.could_improve(quotients[lowest]);
        if !is_settled && counts.len() == 1 && (1..count - 1).contains(&lowest) && is_valley(quotients, lowest) {
            let (t, value, is_sharp) = floor(&part[..count], quotients, lowest, &mut copy[..count]);
            if value <= self.value {
                (self.value, self.place, self.is_sharp) =
                    (value, Some((number, [lerp(part[count][0], part[count][1], t), 0.0])), is_sharp);
            }
            is_settled = true;
        }
        let axis = if is_settled { 0 } else { most_sagging(counts, quotients) };
        let [start, end] = part[count + axis];
        if is_settled || end - start < 1e-15 {
            memory.truncate(top);
            return Ok(());
        }
        self.budget.spend(100 + count * (counts[axis] + 8))?;
        memory.extend_from_within(top..);
        let ((second, first), stride) = (memory[top..].split_at_mut(count + counts.len()), stride(counts, axis));
        halve(second[..count].as_flattened_mut(), first[..count].as_flattened_mut(), counts[axis], 2 * stride);
        (first[count + axis][1], second[count + axis][0]) = (0.5 * (start + end), 0.5 * (start + end));
        self.try_corners(number, counts, first);
        // The half with the lowest control value goes first, since it lowers the bar soonest.
        if 2 * (lowest / stride % counts[axis]) >= counts[axis] {
            first.swap_with_slice(second);
        }
        Ok(())
    }

    fn try_corners(&mut self, number: usize, counts: &[usize], part: &[[f64; 2]]) {
        let ends = &part[part.len() - counts.len()..];
        for sides in 0..1usize << counts.len() {
            let [above, below] = part[counts
                .iter()
                .enumerate()
                .fold(0, |flat, (axis, count)| flat * count + (sides >> axis & 1) * (count - 1))];
            if above / below < self.value {
                let place = [ends[0][sides & 1], ends.get(1).map_or(0.0, |ends| ends[sides >> 1 & 1])];
                (self.value, self.place, self.is_sharp) = (above / below, Some((number, place)), false);
            }
        }
    }
}

fn stride(counts: &[usize], axis: usize) -> usize {
    counts[axis + 1..].iter().product()
}

/// The axis along which control values sag most below the lower of their two ends. Along a valley
/// of equal minima they do not sag, so that is never cut.
fn most_sagging(counts: &[usize], quotients: &[f64]) -> usize {
    let mut most = (0, 0.0);
    for axis in (0..counts.len()).filter(|_| counts.len() > 1) {
        let (count, stride) = (counts[axis], stride(counts, axis));
        for line in quotients.chunks_exact(count * stride) {
            for k in 0..stride {
                let (first, last) = (line[k], line[k + (count - 1) * stride]);
                for i in 1..count - 1 {
                    let sag = if first < last { first } else { last } - line[k + i * stride];
                    most = if sag > most.1 { (axis, sag) } else { most };
                }
            }
        }
    }
    most.0
}
