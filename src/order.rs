//! Sorting by a key, and searching what is sorted.
//!
//! `sort_by` compiles a whole sort, 5 kB of wasm, for each closure. Here all callers share the sort of
//! a list of keys and places.

use crate::collect::Collect;

pub(crate) trait Order<T> {
    /// Stable, in the order of [`f64::total_cmp`]. The key of each item is found once.
    fn order_by(&mut self, key: impl FnMut(&T) -> f64);
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, key: impl FnMut(&T) -> f64) {
        let keys = self.iter().map(key).collect_vec();
        order_by_keys(self, keys);
    }
}

/// Compiled once for each type of item, and not for each closure.
#[inline(never)]
fn order_by_keys<T>(items: &mut [T], keys: Vec<f64>) {
    rearrange(items, places_in_order(&keys));
}

/// Stable. As in a radix sort, it goes by the low half of each key and then by the high one. The low half
/// has a sign, so that the high halves of small keys are all zero.
pub(crate) fn order_by_whole<T>(items: &mut [T], key: impl Fn(&T) -> i128) {
    for is_high in [false, true] {
        let half = |key: i128| if is_high { ((key - i128::from(key as i64)) >> 64) as i64 } else { key as i64 };
        let ranked = items.iter().enumerate().map(|(place, item)| (half(key(item)), place)).collect_vec();
        rearrange(items, places_by_rank(ranked));
    }
}

fn rearrange<T>(items: &mut [T], places: Vec<usize>) {
    for (place, &other) in sorting_swaps(places).iter().enumerate() {
        items.swap(place, other);
    }
}

pub(crate) fn sort_numbers(numbers: &mut [f64]) {
    numbers.order_by(|&number| number);
}

/// Sorts, and keeps one of each number.
pub(crate) fn sort_distinct(numbers: &mut Vec<f64>) {
    sort_numbers(numbers);
    numbers.dedup();
}

/// The places of the keys, from that of the least to that of the greatest.
pub(crate) fn places_in_order(keys: &[f64]) -> Vec<usize> {
    places_by_rank(keys.iter().enumerate().map(|(place, &key)| (rank(key), place)).collect_vec())
}

fn places_by_rank(mut ranked: Vec<(i64, usize)>) -> Vec<usize> {
    ranked.sort_unstable();
    ranked.iter().map(|&(_, place)| place).collect_vec()
}

/// The last place below `count` with the greatest key, or 0 if there is none.
pub(crate) fn place_of_greatest(count: usize, key: &dyn Fn(usize) -> f64) -> usize {
    let (mut best, mut greatest) = (0, i64::MIN);
    for place in 0..count {
        let own = rank(key(place));
        if own >= greatest {
            (best, greatest) = (place, own);
        }
    }
    best
}

#[inline(never)]
pub(crate) fn count_below(sorted: &[f64], limit: f64) -> usize {
    sorted.partition_point(|&number| number < limit)
}

#[inline(never)]
pub(crate) fn count_up_to(sorted: &[f64], limit: f64) -> usize {
    sorted.partition_point(|&number| number <= limit)
}

#[inline(never)]
pub(crate) fn is_among(sorted: &[f64], number: f64) -> bool {
    sorted.binary_search_by(|own| own.total_cmp(&number)).is_ok()
}

/// For each place in turn, the place to swap it with.
fn sorting_swaps(places: Vec<usize>) -> Vec<usize> {
    let mut swaps = places;
    for place in 0..swaps.len() {
        // An item that stood before this place has been swapped onward.
        while swaps[place] < place {
            swaps[place] = swaps[swaps[place]];
        }
    }
    swaps
}

/// An integer that grows with the number.
fn rank(number: f64) -> i64 {
    let bits = number.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

#[cfg(test)]
mod tests {
    use super::{Order, order_by_whole};

    #[test]
    fn the_order_is_that_of_a_stable_sort() {
        let numbers = [2.0, -0.0, f64::INFINITY, -3.5, 0.0, 2.0, -1e-310, f64::NEG_INFINITY, 1e-310, -3.5, -4.0];
        let mut own: Vec<usize> = (0..numbers.len()).collect();
        let mut expected = own.clone();
        own.order_by(|&place| numbers[place]);
        expected.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
        assert_eq!(own, expected);
    }

    #[test]
    fn whole_keys_of_any_size_are_in_the_order_of_a_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut key =
            || (rng.i128(-2..=2) << rng.u32(..125)) + (rng.i128(-2..=2) << rng.u32(62..66)) + rng.i128(-1..=1);
        let mut own: Vec<(i128, usize)> = (0..5000).map(|place| (key(), place)).collect();
        let mut expected = own.clone();
        order_by_whole(&mut own, |item| item.0);
        expected.sort_by_key(|item| item.0);
        assert_eq!(own, expected);
    }
}
