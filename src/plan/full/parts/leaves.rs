//! Merge-sorting a part from scratch, out of chunks.

use crate::kernel::Kernels;
use crate::plan::full::tree::Node;
use crate::tuning::{MIN_STRETCH, is_large};
use core::ops::Range;

/// Sorts a part of any length, with any buffer.
#[inline(never)]
pub fn merge_sort(kernels: &mut Kernels<'_>, range: Range<usize>) {
    if range.len() >= 2 {
        let max_chunk = kernels.max_chunk(range.len());
        merge_chunks(kernels, range.start, range.end, max_chunk).complete(kernels, range.end);
    }
}

fn merge_chunks(kernels: &mut Kernels<'_>, start: usize, end: usize, max_chunk: usize) -> Node {
    let len = end - start;
    if len <= max_chunk {
        // A chunk's last merge has only two chains, so a long one is left to the merge tree.
        let in_halves =
            len > MIN_STRETCH && len <= kernels.reserve(0) && !is_large(kernels.element_size());
        kernels.sort_chunk(start..end, in_halves);
        return if in_halves { Node::two_runs(start, start + len / 2) } else { Node::run(start) };
    }
    // An even length sorts faster.
    let mid = start + ((len / 2) & !1).max(1);
    let left = merge_chunks(kernels, start, mid, max_chunk);
    left.join(merge_chunks(kernels, mid, end, max_chunk), kernels, end)
}
