//! How to merge two runs with the buffer there is.

use crate::kernel::Kernels;
use crate::kernel::search::{bisect, gallop};
use crate::tuning::MAX_UNBUFFERED;
use core::ops::Range;

/// Merges the two sides of `mid`.
#[inline(never)]
pub fn merge(kernels: &mut Kernels<'_>, mut range: Range<usize>, mut mid: usize) {
    while let Some(Range { start, end }) = trim(kernels, range, mid) {
        let shorter = (mid - start).min(end - mid);
        let capacity = kernels.reserve(if shorter > MAX_UNBUFFERED { shorter } else { 0 });
        if shorter == 1 {
            // Trimming has shown that the lone element belongs at the far end.
            return kernels.rotate(start..end, mid);
        }
        if shorter <= capacity {
            return kernels.merge_shorter_out(start..end, mid);
        }
        #[cfg(not(compact))]
        if let Some(block) = block_len(kernels, end - start, capacity) {
            return kernels.merge_in_blocks(start..end, mid, block);
        }
        // Halving by length bounds the recursion whatever the comparator says. The first half takes
        // the left run up to `cut`.
        let half = start + (end - start) / 2;
        let (least, most) = (start.max(half.saturating_sub(end - mid)), mid.min(half));
        let right_cut = |cut: usize| mid + (half - cut);
        let cut =
            least + bisect(most - least, |i| !kernels.is_less(right_cut(least + i) - 1, least + i));
        kernels.rotate(cut..right_cut(cut), mid);
        merge(kernels, start..half, cut);
        (range, mid) = (half..end, right_cut(cut));
    }
}

/// The part of `range` that a merge changes, with at least one element on each side of `mid`.
#[inline(never)]
fn trim(kernels: &mut Kernels<'_>, range: Range<usize>, mid: usize) -> Option<Range<usize>> {
    let Range { start, end } = range;
    if start == mid || mid == end || !kernels.is_less(mid, mid - 1) {
        return None;
    }
    let head = gallop(mid - 1 - start, |i| !kernels.is_less(mid, start + i));
    let tail = gallop(end - 1 - mid, |i| !kernels.is_less(end - 1 - i, mid - 1));
    Some(start + head..end - tail)
}

/// The block length for merging `len` elements with `capacity` spare ones, if any will do.
#[cfg(not(compact))]
fn block_len(kernels: &Kernels<'_>, len: usize, capacity: usize) -> Option<usize> {
    use crate::tuning::{BLOCK_BYTES, MAX_BLOCKS};
    // With shorter blocks, the search for each one's ends would cost more than rotations.
    let least = len.div_ceil(MAX_BLOCKS).max(MAX_UNBUFFERED);
    let most = capacity / crate::kernel::SPARE_BLOCKS;
    (least <= most).then(|| (BLOCK_BYTES / kernels.element_size()).min(most).max(least))
}
