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

/// Poor pivots may cover the elements so many times. In the full engine, each of them takes two passes.
const POOR_PASSES: usize = if IS_COMPACT { 3 } else { 2 };

/// Takes O(n log n), whatever the comparator says. Returns the elements that must still be sorted among themselves:
/// all if the buffer cannot hold them, and some if too many pivots were poor. Equal keys have kept their order.
#[inline(always)]
pub fn sort(kernels: &mut Kernels<'_>, mut range: Range<usize>) -> Range<usize> {
    let len = range.end - range.start;
    let patience = &mut len.saturating_mul(POOR_PASSES);
    if len <= kernels.reserve(len) && repeat(kernels, &mut range, patience) { 0..0 } else { range }
}

/// Divides `part` until it is sorted, or returns false and leaves the rest there. `patience` is how many more elements
/// may pass a poor pivot. It calls itself only for half of `part` or less.
#[inline(never)]
fn repeat(kernels: &mut Kernels<'_>, part: &mut Range<usize>, patience: &mut usize) -> bool {
    loop {
        let (len, run_end) = (part.end - part.start, kernels.ascent_end(part.clone()));
        if run_end == part.end {
            return true;
        }
        if len <= MAX_LEAF {
            #[cfg(compact)]
            kernels.insert_all(part.clone(), run_end);
            #[cfg(not(compact))]
            kernels.sort_chunk(part.clone(), false);
            return true;
        }
        // The element that ended the run is less than the one before it.
        let Sides { mut shorter, longer } = divide(kernels, part.clone(), run_end);
        if is_poor(longer.end - longer.start, len) {
            let Some(left) = patience.checked_sub(len) else { return false };
            *patience = left;
        }
        if !repeat(kernels, &mut shorter, patience) {
            return false;
        }
        *part = longer;
    }
}
