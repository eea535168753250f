//! A quick look for two to four keys, or one common key, in a slice that is too short for a survey.
//!
//! A few partitions sort such a slice. Probes for runs would take about as long again, and would mistake
//! its equal keys for order.

use crate::kernel::{Kernels, Pairs};
use crate::tuning::{MAX_UNSAMPLED, MIN_SURVEYED};

/// So many pairs are compared. Four equally common keys tie in a quarter of them.
const PAIRS: usize = 12;
const TELLING_TIES: usize = PAIRS / 4;

/// A first run that is this share of the slice is worth more than the look.
const RUN_SHARE: usize = 3;

/// Whether the slice, which ascends up to `sorted`, has few keys.
pub fn has_few_keys(kernels: &mut Kernels<'_>, sorted: usize) -> bool {
    let len = kernels.len();
    let mut count_less = |Pairs { a, b, stride, count }| kernels.count_less(a, b, stride, count);
    // Data that repeats with a period can tie at one distance, but not at the next one too.
    may_have_few_keys(len, sorted, &mut count_less)
        && has_ties(1, len, distance(len) + 1, count_less)
}

/// The first half of [`has_few_keys`], for a slice of `len`. `count_less` says in how many pairs the element
/// at `a` is less than that at `b`.
#[inline(always)]
pub fn may_have_few_keys(
    len: usize,
    sorted: usize,
    count_less: impl FnMut(Pairs) -> usize,
) -> bool {
    let merits_a_look = len > MAX_UNSAMPLED && len < MIN_SURVEYED && sorted < len / RUN_SHARE;
    merits_a_look && has_ties(TELLING_TIES, len, distance(len), count_less)
}

/// Far enough apart that the equal keys of nearly sorted data seldom meet.
#[inline(always)]
fn distance(len: usize) -> usize {
    len * 3 / 8
}

/// Whether at `least` so many pairs tie, of those that are `distance` apart.
#[inline(always)]
fn has_ties(
    least: usize,
    len: usize,
    distance: usize,
    mut count_less: impl FnMut(Pairs) -> usize,
) -> bool {
    let forwards = Pairs { a: 0, b: distance, stride: (len - distance) / PAIRS, count: PAIRS };
    let falls_and_ties = PAIRS - count_less(forwards);
    falls_and_ties >= least
        && falls_and_ties >= least + count_less(Pairs { a: distance, b: 0, ..forwards })
}
