//! The nodes of the merge tree. A merge is put off until its parent is due, so that two levels can
//! go into the buffer and back.

use crate::kernel::Kernels;
use crate::plan::merge::{merge, merge_anywhere};
use crate::tuning::{L1_BYTES, is_two_ended};
use core::num::NonZeroU32;

/// Up to this size, four chains too have both runs copied out, and merge them back in one go. The longer copy
/// then costs less than the rounds of a merge into a gap.
const COPY_BOTH_BYTES: usize = 2 * L1_BYTES;

/// Two levels only go at once if this share of the elements needs both. A side that is one run is merely copied.
const PUT_OFF_SHARE: usize = 3;

/// One run, or two whose merge is put off. A node ends where the next one starts. It is packed because the stack of runs
/// has room for 64.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub struct Node {
    start: usize,
    /// The length of the first run, if there are two.
    first_len: Option<NonZeroU32>,
}

impl Node {
    pub fn run(start: usize) -> Node {
        Node { start, first_len: None }
    }

    /// The elements from `start`, which are in order on both sides of `split`. The first side's length fits a `u32`.
    pub fn two_runs(start: usize, split: usize) -> Node {
        Node { start, first_len: NonZeroU32::new((split - start) as u32) }
    }

    fn split(self) -> Option<usize> {
        self.first_len.map(|len| self.start + len.get() as usize)
    }

    /// Does the merge that this node has put off, if any.
    #[inline(never)]
    pub fn complete(self, kernels: &mut Kernels<'_>, end: usize) -> Node {
        let start = self.start;
        let len = end - self.start;
        match self.split() {
            None => {}
            Some(mid)
                if len * kernels.element_size() <= COPY_BOTH_BYTES
                    && len <= kernels.reserve(len) =>
            {
                kernels.merge_two_levels(start..end, mid, [None, None]);
            }
            Some(mid) => merge(kernels, start..end, mid),
        }
        Node::run(start)
    }

    /// Like [`join`](Self::join), but a parent that is longer than the buffer may leave its pages away from home. Only this
    /// method may then be given that.
    #[inline(never)]
    pub fn join_runs(self, right: Node, kernels: &mut Kernels<'_>, end: usize) -> Node {
        let (start, mid) = (self.start, right.start);
        if end - start <= kernels.potential() {
            return self.join(right, kernels, end);
        }
        self.complete(kernels, mid);
        right.complete(kernels, end);
        merge_anywhere(kernels, start..end, mid);
        Node::run(start)
    }

    /// The parent of this node and of `right`, which ends at `end`.
    #[inline(never)]
    pub fn join(self, mut right: Node, kernels: &mut Kernels<'_>, end: usize) -> Node {
        let mut left = self;
        let (start, mid) = (left.start, right.start);
        let put_off =
            left.split().map_or(0, |_| mid - start) + right.split().map_or(0, |_| end - mid);
        let len = end - start;
        if put_off < len / PUT_OFF_SHARE || len > kernels.reserve(len) {
            left = left.complete(kernels, mid);
            right = right.complete(kernels, end);
        }
        match [left.split(), right.split()] {
            [None, None] if is_worth_putting_off(kernels, start, mid, end) => {
                return Node::two_runs(start, mid);
            }
            [None, None] => merge(kernels, start..end, mid),
            splits => kernels.merge_two_levels(start..end, mid, splits),
        }
        Node::run(start)
    }
}

/// Whether a merge should wait for its parent. It should if it is long enough for four chains, fits in the
/// buffer, and has runs that overlap in bulk, so that trimming would save little.
fn is_worth_putting_off(kernels: &mut Kernels<'_>, start: usize, mid: usize, end: usize) -> bool {
    let upper_quartile_left = mid - 1 - (mid - start) / 4;
    let lower_quartile_right = mid + (end - mid) / 4;
    !is_two_ended(end - start)
        && u32::try_from(mid - start).is_ok()
        && end - start <= kernels.potential()
        && kernels.is_less(lower_quartile_right, upper_quartile_left)
}
