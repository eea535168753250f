//! Cutting off far outliers, such as a value that stands for "missing", which would make too many bits vary for
//! digits.
//!
//! With those left in, such keys take half as long again.

use super::key_sample::KeySample;
use crate::kernel::{Cut, Extent, Kernels};

/// The cut that leaves the bulk of the keys on one side, if that `suits` digits. `sample` has the positions that
/// `keys` were read at. `unseen_are_high` tells on which side outliers lie if they are so rare that it has none.
pub fn find_cut(
    kernels: &mut Kernels<'_>,
    sample: &[usize],
    keys: &KeySample,
    unseen_are_high: bool,
    suits: impl Fn(&KeySample) -> bool,
) -> Option<Cut> {
    let (below, above) = sample.split_at(keys.below_widest_gap);
    let (bulk, outliers_are_high) = match suits(keys) {
        true => (sample, unseen_are_high),
        false if below.len() > above.len() => (below, true),
        false => (above, false),
    };
    // The pivot is the outermost key of the bulk, and its ties stay with that.
    let pivot = if outliers_are_high { bulk[bulk.len() - 1] } else { bulk[0] };
    suits(&KeySample::read(kernels, bulk)?).then_some(Cut { pivot, ties_low: outliers_are_high })
}

/// Whether `all` keys reach further beyond those `seen` in a sample at the top than at the bottom. It is `None` if
/// they reach equally far.
pub fn reach_higher(all: Extent, seen: Extent) -> Option<bool> {
    let above = all.greatest.saturating_sub(seen.greatest);
    let below = seen.least.saturating_sub(all.least);
    (above != below).then_some(above > below)
}
