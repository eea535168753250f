//! The nodes of the merge tree. A merge is put off until its parent is due, so that two levels can
//! go into the buffer and back.

use crate::kernel::Kernels;
use crate::plan::merge;
use crate::tuning::{L1_BYTES, is_two_ended};

/// Up to this size, four chains too have both runs copied out, and merge them back in one go. The longer copy
/// then costs less than the rounds of a merge into a gap.
const COPY_BOTH_BYTES: usize = 2 * L1_BYTES;

/// Two levels only go at once if this share of the elements needs both. A side that is one run is merely copied.
const PUT_OFF_SHARE: usize = 3;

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

    /// Two runs that meet at `split`, which is beyond `start`.
    pub fn two_runs(start: usize, split: usize) -> Node {
        Node { start, split }
    }

    /// Does the merge that this node has put off, if any.
    #[inline(never)]
    pub fn complete(&mut self, kernels: &mut Kernels<'_>, end: usize) {
        let (range, len, mid) =
            (self.start..end, end - self.start, core::mem::take(&mut self.split));
        if mid == 0 {
            // It is one run already.
        } else if len * kernels.element_size() <= COPY_BOTH_BYTES && len <= kernels.reserve(len) {
            kernels.merge_two_levels(range, mid, [mid, mid]);
        } else {
            merge(kernels, range, mid);
        }
    }

    /// The parent of this node and of `right`, which ends at `end`.
    #[inline(never)]
    pub fn join(mut self, mut right: Node, kernels: &mut Kernels<'_>, end: usize) -> Node {
        let (start, mid) = (self.start, right.start);
        let unmerged = |node: Node, end: usize| if node.split == 0 { 0 } else { end - node.start };
        let (len, put_off) = (end - start, unmerged(self, mid) + unmerged(right, end));
        if put_off < len / PUT_OFF_SHARE || len > kernels.reserve(len) {
            self.complete(kernels, mid);
            right.complete(kernels, end);
        }
        if self.split != 0 || right.split != 0 {
            let splits =
                [self.split, right.split].map(|split| if split == 0 { mid } else { split });
            kernels.merge_two_levels(start..end, mid, splits);
        } else if is_worth_putting_off(kernels, start, mid, end) {
            return Node::two_runs(start, mid);
        } else {
            merge(kernels, start..end, mid);
        }
        Node::run(start)
    }
}

/// Whether a merge should wait for its parent. It should if it is long enough for four chains, fits in the
/// buffer, and has runs that overlap in bulk, so that trimming would save little.
fn is_worth_putting_off(kernels: &mut Kernels<'_>, start: usize, mid: usize, end: usize) -> bool {
    let (upper_quartile_left, lower_quartile_right) =
        (mid - 1 - (mid - start) / 4, mid + (end - mid) / 4);
    !is_two_ended(end - start)
        && end - start <= kernels.potential()
        && kernels.is_less(lower_quartile_right, upper_quartile_left)
}
