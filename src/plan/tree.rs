//! The nodes of the merge tree. A merge is put off until its parent is due, so that two levels can
//! go into the buffer and back.

use super::merge;
use crate::kernel::Kernels;
use crate::tuning::COPY_BOTH_BYTES;

/// One run, or two whose merge is put off. It ends where the next node starts.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub start: usize,
    /// Where the second run starts, or 0.
    split: usize,
}

impl Node {
    pub fn run(start: usize) -> Node {
        Node { start, split: 0 }
    }

    /// Does the merge that this node has put off, if any.
    #[inline(never)]
    pub fn complete(&mut self, kernels: &mut Kernels<'_>, end: usize) {
        let (range, mid) = (self.start..end, core::mem::take(&mut self.split));
        if mid == 0 {
            // It is one run already.
        } else if fits_twice(kernels, range.len()) {
            kernels.merge_two_levels(range, mid, [mid, mid], true);
        } else {
            merge(kernels, range, mid);
        }
    }

    /// The parent of this node and of `right`, which ends at `end`.
    #[inline(never)]
    pub fn join(mut self, mut right: Node, kernels: &mut Kernels<'_>, end: usize) -> Node {
        let (start, mid) = (self.start, right.start);
        let put_off = |node: Node, end: usize| if node.split == 0 { 0 } else { end - node.start };
        let wanted = put_off(self, mid) + put_off(right, end);
        let capacity = kernels.reserve(wanted);
        // Where the buffer cannot hold both sides, it may still hold one.
        if wanted > capacity {
            right.complete(kernels, end);
            if mid - start > capacity {
                self.complete(kernels, mid);
            }
        }
        if self.split != 0 || right.split != 0 {
            let splits =
                [self.split, right.split].map(|split| if split == 0 { mid } else { split });
            let copy_both = fits_twice(kernels, end - start);
            kernels.merge_two_levels(start..end, mid, splits, copy_both);
        } else if end - start <= kernels.potential()
            // The bulk of the runs overlaps, so trimming would save little.
            && kernels.is_less(mid + (end - mid) / 4, mid - 1 - (mid - start) / 4)
        {
            return Node { start, split: mid };
        } else {
            merge(kernels, start..end, mid);
        }
        Node::run(start)
    }
}

/// Whether `len` elements fit in the buffer at hand, and with their copies in the first cache.
fn fits_twice(kernels: &mut Kernels<'_>, len: usize) -> bool {
    len * kernels.element_size() <= COPY_BOTH_BYTES && len <= kernels.reserve(0)
}
