//! Sorting elements that fit in the buffer by partitions alone.
//!
//! It is for repeated keys and interleaved streams, whose parts are in order after a few passes. It has no
//! sample, rounds or budget to look after, so a pass costs little to set up. Both engines use it.

use crate::kernel::{Kernels, Split};
use crate::tuning::{IS_COMPACT, SHORT_LEN};
use core::ops::Range;

/// Parts this short are not partitioned. A pass would spend more on its pivot and its loop exits.
const MAX_LEAF: usize = if IS_COMPACT { SHORT_LEN / 2 } else { SHORT_LEN * 3 / 4 };

/// A pivot is poor if it leaves less than this share on one side.
const POOR_SHARE: usize = 8;

/// Passes around poor pivots may cover the elements so many times.
const POOR_PASSES: usize = 3;

/// Takes O(n log n), whatever the comparator says. Returns false if the buffer cannot hold `range`, or if too many
/// pivots were poor. Equal keys have kept their order then, so the caller can merge instead.
#[inline(always)]
pub fn try_sort(kernels: &mut Kernels<'_>, range: Range<usize>) -> bool {
    let len = range.end - range.start;
    len <= kernels.reserve(len) && sort(kernels, range, &mut len.saturating_mul(POOR_PASSES))
}

/// `patience` is how many more elements may pass a poor pivot. It calls itself only for half of `part` or less.
#[inline(never)]
fn sort(kernels: &mut Kernels<'_>, mut part: Range<usize>, patience: &mut usize) -> bool {
    // A poor pivot that went to the longer side, and whether that was the lower one.
    let mut common: Option<(usize, bool)> = None;
    loop {
        let (len, run_end) = (part.end - part.start, kernels.ascent_end(part.clone()));
        if run_end == part.end {
            return true;
        }
        if len <= MAX_LEAF {
            #[cfg(compact)]
            kernels.insert_all(part, run_end);
            #[cfg(not(compact))]
            kernels.sort_chunk(part, false);
            return true;
        }
        let (pivot, ties_low) = match common {
            // Its key is probably common. Sending the ties the other way leaves them alone on their side.
            Some((pivot, went_low)) => (pivot, !went_low),
            None => {
                // The element that ended the run is less than the one before it. So either it is below the pivot,
                // or something is above both: neither side stays empty.
                let pivot = choose_pivot(kernels, part.clone());
                (pivot, !kernels.is_less(run_end, pivot))
            }
        };
        let Split { mid, pivot, .. } = kernels.partition(part.clone(), pivot, ties_low);
        let (lower, upper) = (part.start..mid, mid..part.end);
        if common.take().is_some() {
            part = if ties_low { upper } else { lower };
            continue;
        }
        let is_longer_low = mid - part.start > len / 2;
        let shorter;
        (shorter, part) = if is_longer_low { (upper, lower) } else { (lower, upper) };
        if shorter.end - shorter.start < len / POOR_SHARE {
            let Some(left) = patience.checked_sub(len) else { return false };
            *patience = left;
            // That saves a scan, which is not worth the code in the compact engine.
            if !IS_COMPACT && ties_low == is_longer_low {
                common = Some((pivot, ties_low));
            }
        }
        if !sort(kernels, shorter, patience) {
            return false;
        }
    }
}

#[cfg(not(compact))]
fn choose_pivot(kernels: &mut Kernels<'_>, part: Range<usize>) -> usize {
    kernels.choose_pivot(part).position
}

/// The median of three, with no loop of its own for each type.
#[cfg(compact)]
fn choose_pivot(kernels: &mut Kernels<'_>, part: Range<usize>) -> usize {
    // An odd step is seldom a multiple of a period in the data.
    let step = ((part.end - part.start) / 4) | 1;
    let (a, b, c) = (part.start + step, part.start + 2 * step, part.start + 3 * step);
    let ba = kernels.is_less(b, a);
    if ba == kernels.is_less(c, b) {
        b
    } else if ba == kernels.is_less(c, a) {
        c
    } else {
        a
    }
}
