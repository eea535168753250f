//! A quick look for a few keys, or one common key.
//!
//! A few partitions sort such elements. Among a few hundred, probes for runs would take about as long again, and
//! would mistake its equal keys for order.

use crate::kernel::Kernels;
use crate::tuning::{MAX_PARTITIONED, SHORT_LEN};
use core::ops::Range;

const SAMPLES: usize = 8;

/// So few elements are merge-sorted whatever their keys. The look would take a large share of the time.
const MAX_UNSAMPLED: usize = 2 * SHORT_LEN;

/// With up to five keys, at least so many pairs of the sample are equal.
const TELLING_TIES: usize = 3;

/// With two keys, or one that is far more common than the others, at least so many are.
const TWO_KEY_TIES: usize = 12;

/// A first run that is this share of the slice is worth more than the look.
const RUN_SHARE: usize = 3;

/// Whether a slice of `len`, which ascends up to `sorted`, should get the look before any search for runs.
#[inline(always)]
pub fn merits_a_look(len: usize, sorted: usize) -> bool {
    len > MAX_UNSAMPLED && len <= MAX_PARTITIONED && sorted < len / RUN_SHARE
}

#[inline(never)]
pub fn has_few_keys(kernels: &mut Kernels<'_>, range: Range<usize>) -> bool {
    kernels.sample(range, &mut [0; SAMPLES]).tied_pairs >= TELLING_TIES
}

#[inline(never)]
pub fn has_two_keys(kernels: &mut Kernels<'_>, range: Range<usize>) -> bool {
    kernels.sample(range, &mut [0; SAMPLES]).tied_pairs >= TWO_KEY_TIES
}
