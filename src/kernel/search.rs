//! Searches for the point where a predicate on indices turns from true to false.
//!
//! Unsafe code relies on two facts that hold whatever the predicate answers: it is only asked about
//! indices below `len`, and the result is at most `len`.

use crate::kernel::branch_free::{keep_branch_free, select};

/// Binary search, in exactly ⌈log2(len + 1)⌉ questions and with no branch on the answers.
#[inline(always)]
pub fn bisect(len: usize, mut holds: impl FnMut(usize) -> bool) -> usize {
    // The result is in `low..=low + span`.
    let (mut low, mut span) = (0, len);
    while span > 0 {
        keep_branch_free::<()>();
        let step = span - span / 2;
        low = select(holds(low + step - 1), low + step, low);
        span /= 2;
    }
    low
}

/// Exponential search, in about 2·log2(m + 1) questions for a result of `m`.
#[inline(always)]
pub fn gallop(len: usize, mut holds: impl FnMut(usize) -> bool) -> usize {
    let (mut low, mut stride) = (0, 1);
    while stride <= len - low && holds(low + stride - 1) {
        low += stride;
        stride = low;
    }
    low + bisect((stride - 1).min(len - low), |i| holds(low + i))
}

/// How many of the first `count` outputs of a merge come from its left run. `right_is_less(r, l)` compares two
/// elements by their indices in their runs. Whatever it answers, it is only asked about elements of the runs, and
/// neither run gives more than it has.
#[inline(always)]
pub fn taken_from_left(
    count: usize,
    left_len: usize,
    right_len: usize,
    mut right_is_less: impl FnMut(usize, usize) -> bool,
) -> usize {
    let least = count.saturating_sub(right_len);
    let most = count.min(left_len);
    least + bisect(most - least, |i| !right_is_less(count - (least + i) - 1, least + i))
}

/// A number below `bound`, or 0, that looks random but depends on `seed` alone.
pub fn pseudo_random(seed: usize, bound: usize) -> usize {
    let mixed = (seed as u32).wrapping_mul(0x9e37_79b9);
    let fraction = u64::from((mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b));
    ((fraction * (bound as u64).min(1 << 32)) >> 32) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(len: usize, answer: usize) {
        let mut asked = 0;
        let mut holds = |i| {
            assert!(i < len);
            asked += 1;
            i < answer
        };
        assert_eq!(gallop(len, &mut holds), answer);
        assert_eq!(bisect(len, &mut holds), answer);
        assert!(asked <= 3 * (usize::BITS - len.leading_zeros()) + 2);
    }

    #[test]
    fn finds_every_answer() {
        for len in 0..40 {
            for answer in 0..=len {
                check(len, answer);
            }
        }
    }

    #[test]
    fn does_not_overflow_at_the_limits_of_usize() {
        const MAX: usize = usize::MAX;
        for len in [MAX / 2, MAX / 2 + 1, MAX - 1, MAX] {
            for answer in [0, 1, len / 2, len / 2 + 1, len - 1, len] {
                check(len, answer);
            }
        }
    }
}
