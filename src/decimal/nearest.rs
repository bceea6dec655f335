//! Decimal digits to the nearest double.
//!
//! A power of ten is one of five and one of two, and only the first changes any bits.

/// The greatest power of five that fits in a `u64`.
const MOST_FIVES: usize = 27;
const FIVES: [u64; MOST_FIVES + 1] = {
    let (mut powers, mut power) = ([1; MOST_FIVES + 1], 1);
    while power <= MOST_FIVES {
        powers[power] = 5 * powers[power - 1];
        power += 1;
    }
    powers
};
/// As many as always fit in a `u64`.
const SHORT_DIGITS: usize = 19;
/// No number halfway between two doubles has more, so later digits can only break a tie.
const DECIDING_DIGITS: usize = 768;
/// A number with its point farther than this from its first digit is 0 or infinite as a double.
const FARTHEST_POINT: i64 = 330;
/// How many of `COARSE_FIVES` have a negative exponent: enough for any short number that is not 0.
const BELOW_ONE: usize = (FARTHEST_POINT as usize + SHORT_DIGITS).div_ceil(MOST_FIVES);
/// Every `MOST_FIVES`th power of five, as its first 64 bits and the power of two that scales them.
static COARSE_FIVES: [(u64, i32); 2 * BELOW_ONE] = {
    let mut powers = [(0, 0); 2 * BELOW_ONE];
    let mut place = 0;
    while place < powers.len() {
        let (mut bits, mut twos) = (1_u128 << 127, -63);
        let mut fives = place.abs_diff(BELOW_ONE) * MOST_FIVES;
        while fives > 0 {
            (bits, twos) = if place < BELOW_ONE { (bits / 5, twos) } else { (bits / 8 * 5, twos + 3) };
            (bits, twos) = (bits << bits.leading_zeros(), twos - bits.leading_zeros() as i32);
            fives -= 1;
        }
        powers[place] = ((bits >> 64) as u64, twos);
        place += 1;
    }
    powers
};
/// In last bits. Each of two factors and their product is cut to 64 bits, and loses hardly more than one.
const MOST_LOST: u64 = 4;

/// The double nearest to `whole`.`fraction` × 10^`exponent`, given in ASCII digits. A tie goes to the even one.
pub(crate) fn nearest(whole: &[u8], fraction: &[u8], exponent: i64) -> f64 {
    let tens = exponent.saturating_sub(fraction.len() as i64);
    let whole = without_leading_zeros(whole);
    let fraction = if whole.is_empty() { without_leading_zeros(fraction) } else { fraction };
    let count = whole.len() + fraction.len();
    let point = tens.saturating_add(count as i64);
    if count == 0 || point < -FARTHEST_POINT {
        0.0
    } else if point > FARTHEST_POINT {
        f64::INFINITY
    } else if count <= SHORT_DIGITS
        && let Some(value) = short(appended(appended(0, whole), fraction), tens as i32)
    {
        value
    } else {
        long(whole, fraction, point as i32)
    }
}

#[inline(always)]
fn without_leading_zeros(mut digits: &[u8]) -> &[u8] {
    while let [b'0', rest @ ..] = digits {
        digits = rest;
    }
    digits
}

#[inline(always)]
fn appended(number: u64, digits: &[u8]) -> u64 {
    digits.iter().fold(number, |number, digit| 10 * number + u64::from(digit - b'0'))
}

/// `number` × 10^`tens`, unless it is so near a tie that 64 bits cannot tell, as one in some hundreds is.
#[inline(always)]
fn short(number: u64, tens: i32) -> Option<f64> {
    if tens <= 0
        && let Some(&divisor) = FIVES.get(-tens as usize)
        && (number | divisor) >> f64::MANTISSA_DIGITS == 0
    {
        // Both are doubles, so their quotient is rounded once.
        return Some(number as f64 / (divisor as f64 * f64::from(1 << -tens)));
    }
    let fives = (tens + (BELOW_ONE * MOST_FIVES) as i32) as usize;
    let (coarse, twos) = COARSE_FIVES[fives / MOST_FIVES];
    let fine = u128::from(number) * u128::from(FIVES[fives % MOST_FIVES]);
    let shift = fine.leading_zeros();
    let bits = ((((fine << shift) >> 64) * u128::from(coarse)) >> 64) as u64;
    let twos = twos + tens + 128 - shift as i32;
    let value = rounded(bits, twos, false);
    (value == rounded(bits.checked_add(MOST_LOST)?, twos, false)).then_some(value)
}

/// In exact arithmetic. The first digit is not 0, and the point belongs `point` places after its start.
#[inline(never)]
fn long(whole: &[u8], fraction: &[u8], point: i32) -> f64 {
    let digits = [whole, fraction].concat();
    let (digits, later) = digits.split_at(digits.len().min(DECIDING_DIGITS));
    let mut is_more = !without_leading_zeros(later).is_empty();
    let tens = point - digits.len() as i32;
    let mut fives = tens.unsigned_abs() as usize;
    // Digits to the base 2^64, lowest first. Those after the point are one for each division, and two that remain.
    let after_point = 2 + fives.div_ceil(MOST_FIVES);
    let mut limbs = vec![0; after_point + digits.len().div_ceil(SHORT_DIGITS) + fives.div_ceil(MOST_FIVES)];
    for chunk in digits.chunks(SHORT_DIGITS) {
        multiply_add(&mut limbs[after_point..], FIVES[chunk.len()] << chunk.len(), appended(0, chunk));
    }
    while fives > 0 {
        let step = fives.min(MOST_FIVES);
        fives -= step;
        if tens > 0 {
            multiply_add(&mut limbs, FIVES[step], 0);
        } else {
            is_more |= divide(&mut limbs, FIVES[step]);
        }
    }
    let top = limbs.iter().rposition(|&limb| limb != 0).unwrap_or(1);
    let shift = limbs[top].leading_zeros();
    let leading = (u128::from(limbs[top]) << 64 | u128::from(limbs[top - 1])) << shift;
    is_more |= leading as u64 != 0 || limbs[..top - 1].iter().any(|&limb| limb != 0);
    rounded((leading >> 64) as u64, tens + 64 * (top as i32 - after_point as i32) - shift as i32, is_more)
}

/// The limbs must have room for the result.
fn multiply_add(limbs: &mut [u64], factor: u64, mut carry: u64) {
    for limb in limbs {
        let product = u128::from(*limb) * u128::from(factor) + u128::from(carry);
        (*limb, carry) = (product as u64, (product >> 64) as u64);
    }
}

/// Rounds down, and says whether anything was left over.
fn divide(limbs: &mut [u64], divisor: u64) -> bool {
    let mut left = 0;
    for limb in limbs.iter_mut().rev().skip_while(|limb| **limb == 0) {
        let quotient = ((u128::from(left) << 64 | u128::from(*limb)) / u128::from(divisor)) as u64;
        (*limb, left) = (quotient, limb.wrapping_sub(quotient.wrapping_mul(divisor)));
    }
    left != 0
}

/// The double nearest to `bits` × 2^`twos`, or with `is_more` to a number just above. There are at least 63 bits.
fn rounded(bits: u64, twos: i32, is_more: bool) -> f64 {
    const HALF: u64 = 1 << 63;
    const PRECISION: i32 = f64::MANTISSA_DIGITS as i32;
    /// The power of two that is the least double.
    const LEAST: i32 = f64::MIN_EXP - PRECISION;
    let end = twos + 64 - bits.leading_zeros() as i32;
    if end < LEAST {
        return 0.0;
    }
    if end > f64::MAX_EXP {
        return f64::INFINITY;
    }
    let last = (end - PRECISION).max(LEAST);
    let dropped = (last - twos) as u32;
    let (kept, rest) = (bits.unbounded_shr(dropped), bits << (64 - dropped));
    let goes_up = rest > HALF || (rest == HALF && (is_more || kept % 2 == 1));
    // The mantissa's leading bit adds one to the exponent, and so does a carry out of it.
    f64::from_bits((((last - LEAST) as u64) << (PRECISION - 1)) + kept + u64::from(goes_up))
}
