//! Sorting elements that fit in the buffer by partitions alone.
//!
//! It is for repeated keys and interleaved streams, whose parts are in order after a few passes. It has no
//! sample, rounds or budget to look after, so a pass costs little to set up. Both engines use it.

use super::{Sides, divide, is_poor};
use crate::kernel::Kernels;
use crate::tuning::{IS_COMPACT, SHORT_LEN};
use core::ops::Range;

/// Parts this short are not partitioned. A pass would spend more on its pivot and its loop exits.
const MAX_LEAF: usize = if IS_COMPACT { SHORT_LEN / 2 } else { SHORT_LEN * 3 / 4 };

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
        // The element that ended the run is less than the one before it.
        let Sides { shorter, longer } = divide(kernels, part, run_end);
        part = longer;
        if is_poor(part.end - part.start, len) {
            let Some(left) = patience.checked_sub(len) else { return false };
            *patience = left;
        }
        if !sort(kernels, shorter, patience) {
            return false;
        }
    }
}
