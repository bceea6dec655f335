//! A sparse sum of products of exponentials and powers, one factor per exact variable.

use crate::describe::frames::Frame;
use crate::error::{Result, require};
use crate::limits::Budget;
use crate::order::order_by_whole;
use crate::vector::{larger, smaller};
use num_complex::Complex64;

/// Half the limit on control points, since each term takes at least one.
const MAX_TERMS: usize = 1_000_000;
/// A term within this share of what was added up to make it is rounding.
const NOISE: f64 = 8.0 * f64::EPSILON;

/// One whole number per variable, packed so that multiplying terms adds their keys.
pub(super) type Key = i128;

#[derive(Clone, Copy)]
pub(super) struct Packing {
    pub slots: usize,
}

impl Packing {
    fn bits(self) -> usize {
        (126 / self.slots.max(1)).min(12)
    }

    /// The largest harmonic on the way to a result. It is above the limit on orders, because the
    /// base frequency may turn out to be a multiple of the unit.
    pub fn largest(self) -> i32 {
        ((1 << (self.bits() - 1)) - 1).min(1024)
    }

    pub fn pack(self, slot: usize, harmonic: i32) -> Key {
        Key::from(harmonic) << (slot * self.bits())
    }

    pub fn unpack(self, mut key: Key) -> impl Iterator<Item = i32> {
        (0..self.slots).map(move |_| {
            let unused = 32 - self.bits();
            let harmonic = (key as i32) << unused >> unused;
            key = (key - Key::from(harmonic)) >> self.bits();
            harmonic
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub key: Key,
    pub value: Complex64,
    /// The sum of the sizes of what was last added up to make the value. Rounding goes by this.
    pub bulk: f64,
}

/// Terms in the order of their keys.
#[derive(Clone, Debug, Default)]
pub(super) struct Series {
    pub terms: Vec<Term>,
}

impl Series {
    pub fn constant(value: f64) -> Self {
        Self { terms: vec![Term { key: 0, value: value.into(), bulk: value.abs() }] }
    }

    /// The sum of terms in any order.
    pub fn gather(mut terms: Vec<Term>) -> Self {
        let mut series = Self::default();
        order_by_whole(&mut terms, |term| term.key);
        terms.into_iter().for_each(|term| series.push(term));
        series
    }

    #[inline]
    fn push(&mut self, term: Term) {
        match self.terms.last_mut() {
            Some(last) if last.key == term.key => {
                last.value += term.value;
                last.bulk += term.bulk;
            }
            _ => self.terms.push(term),
        }
    }

    /// Drops what is zero but for rounding, as in cos² + sin², so that it raises no order.
    pub fn drop_noise(&mut self) {
        self.terms.retain(|term| term.value.l1_norm() > NOISE * term.bulk || !term.bulk.is_finite());
        // Carried on from step to step, the bound would soon outgrow terms that matter.
        self.terms.iter_mut().for_each(|term| term.bulk = smaller(term.bulk, 4.0 * term.value.l1_norm()));
    }

    pub fn scale(&mut self, factor: f64) {
        for term in &mut self.terms {
            term.value *= factor;
            term.bulk *= factor.abs();
        }
    }

    pub fn as_constant(&self) -> Option<f64> {
        match self.terms[..] {
            [] => Some(0.0),
            [Term { key: 0, value, .. }] => Some(value.re),
            _ => None,
        }
    }

    /// At one parameter for each frame.
    pub fn value(&self, frames: &[Frame], at: &[f64]) -> f64 {
        let factor = |((frame, at), k): ((&Frame, &f64), i32)| frame.mode(k).at(at - frame.origin);
        let factors = |key| frames.iter().zip(at).zip(Packing { slots: frames.len() }.unpack(key)).map(factor);
        self.terms.iter().map(|term| (term.value * factors(term.key).product::<Complex64>()).re).sum()
    }

    /// The highest harmonic of each variable.
    pub fn reach(&self, packing: Packing) -> Vec<i32> {
        let mut reach = vec![0; packing.slots];
        for term in &self.terms {
            reach
                .iter_mut()
                .zip(packing.unpack(term.key))
                .for_each(|(most, harmonic)| *most = harmonic.abs().max(*most));
        }
        reach
    }

    /// Merges one shifted copy of the longer series for each term of the shorter.
    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (short, long) = if self.terms.len() <= other.terms.len() { (self, other) } else { (other, self) };
        let (mut product, mut merged) = (Self::default(), Self::default());
        for a in &short.terms {
            budget.spend(product.terms.len() + long.terms.len())?;
            let mut so_far = &product.terms[..];
            for b in &long.terms {
                let term = Term {
                    key: a.key + b.key,
                    value: a.value * b.value,
                    bulk: larger(a.bulk * b.value.l1_norm(), a.value.l1_norm() * b.bulk),
                };
                while let [earlier, later @ ..] = so_far
                    && earlier.key <= term.key
                {
                    merged.terms.push(*earlier);
                    so_far = later;
                }
                merged.push(term);
            }
            merged.terms.extend_from_slice(so_far);
            product.terms.clear();
            require!(
                merged.terms.len() <= MAX_TERMS,
                Limit,
                "multiplied out, the formula has more than the limit of {MAX_TERMS} terms"
            );
            std::mem::swap(&mut product, &mut merged);
        }
        Ok(product)
    }

    /// The number by which `other` must be multiplied to give this series, if there is one.
    pub fn ratio_to(&self, other: &Self) -> Option<f64> {
        if self.terms.len() != other.terms.len() {
            return None;
        }
        let pairs = self.terms.iter().zip(&other.terms);
        let (own, largest) = pairs.clone().max_by(|a, b| a.1.value.l1_norm().total_cmp(&b.1.value.l1_norm()))?;
        let ratio = own.value.fdiv(largest.value).re;
        let agrees = |(a, b): (&Term, &Term)| {
            a.key == b.key && (a.value - b.value * ratio).l1_norm() <= 2.0 * NOISE * (a.bulk + b.bulk * ratio.abs())
        };
        pairs.into_iter().all(agrees).then_some(ratio)
    }
}
