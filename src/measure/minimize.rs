//! The least value of a quotient of Bernstein polynomials, by branch and bound.
//!
//! The quotient never leaves the range of its control values, and its corner values lie on it. So
//! a part whose control values are all above the best corner so far cannot hold the minimum.

use super::bernstein::halve;
use crate::error::Result;
use crate::limits::Budget;
use crate::shape::Net;

pub(super) struct Minimizer<'a> {
    pub value: f64,
    /// Where that value is: the number given with its net, and parameters in `[0, 1]`.
    pub place: (usize, Vec<f64>),
    /// For the best value so far, how much lower a part must be able to go to be searched.
    margin: &'a dyn Fn(f64) -> f64,
    budget: &'a Budget,
}

/// How the parts of one net lie in the stack: the control values, then each axis's two ends.
struct Layout<'a> {
    net: &'a Net,
    strides: Vec<usize>,
}

impl<'a> Minimizer<'a> {
    pub fn new(margin: &'a dyn Fn(f64) -> f64, budget: &'a Budget) -> Self {
        Self { value: f64::INFINITY, place: (0, Vec::new()), margin, budget }
    }

    pub fn could_improve(&self, lower_bound: f64) -> bool {
        self.value == f64::INFINITY || lower_bound < self.value - (self.margin)(self.value)
    }

    /// Searches a net whose points are a numerator and a positive denominator.
    pub fn search(&mut self, number: usize, net: &Net) -> Result<()> {
        let layout = Layout { net, strides: (0..net.counts.len()).map(|axis| net.stride(axis)).collect() };
        let (values, size) = (net.values.len(), net.values.len() + 2 * net.counts.len());
        let mut stack = Vec::with_capacity(8 * size);
        stack.extend(&net.values);
        net.counts.iter().for_each(|_| stack.extend([0.0, 1.0]));
        self.try_corners(number, &layout, &stack);
        let mut quotients = vec![0.0; values / 2];
        while let Some(top) = stack.len().checked_sub(size) {
            let mut lowest = 0;
            for (k, pair) in stack[top..top + values].as_chunks::<2>().0.iter().enumerate() {
                quotients[k] = pair[0] / pair[1];
                lowest = if quotients[k] < quotients[lowest] { k } else { lowest };
            }
            if !self.could_improve(quotients[lowest]) {
                stack.truncate(top);
                continue;
            }
            let axis = layout.most_curved(&quotients);
            let (count, stride, ends) = (net.counts[axis], layout.strides[axis], values + 2 * axis);
            self.budget.spend(100 + values * (count + 8) / 2)?;
            stack.extend_from_within(top..);
            let (second, first) = stack[top..].split_at_mut(size);
            halve(&mut second[..values], &mut first[..values], count, stride);
            first[ends + 1] = 0.5 * (first[ends] + first[ends + 1]);
            second[ends] = first[ends + 1];
            self.try_corners(number, &layout, first);
            // The half with the lowest control value goes first, since it lowers the bar soonest.
            if 2 * (2 * lowest / stride % count) >= count {
                first.swap_with_slice(second);
            }
        }
        Ok(())
    }

    fn try_corners(&mut self, number: usize, layout: &Layout, part: &[f64]) {
        let axes = layout.strides.len();
        for sides in 0..1usize << axes {
            let side = |axis: usize| sides >> axis & 1;
            let flat: usize =
                (0..axes).map(|axis| side(axis) * (layout.net.counts[axis] - 1) * layout.strides[axis]).sum();
            let value = part[flat] / part[flat + 1];
            if value < self.value {
                (self.value, self.place.0) = (value, number);
                self.place.1.clear();
                self.place.1.extend((0..axes).map(|axis| part[layout.net.values.len() + 2 * axis + side(axis)]));
            }
        }
    }
}

impl Layout<'_> {
    /// The axis along which control values sag most below the lower of their two ends. Along a
    /// valley of equal minima they do not sag, so that is never cut.
    fn most_curved(&self, quotients: &[f64]) -> usize {
        let sag = |axis: usize| {
            let (count, stride) = (self.net.counts[axis], self.strides[axis] / 2);
            let mut sag = 0f64;
            for line in quotients.chunks_exact(count * stride) {
                for k in 0..stride {
                    let lower_end = line[k].min(line[k + (count - 1) * stride]);
                    sag = line[k..].iter().step_by(stride).fold(sag, |sag, value| sag.max(lower_end - value));
                }
            }
            sag
        };
        if self.strides.len() == 1 {
            0
        } else {
            (0..self.strides.len())
                .map(|axis| (axis, sag(axis)))
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map_or(0, |most| most.0)
        }
    }
}
