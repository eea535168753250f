//! Joins the run builder to the merges, in PowerSort's order.
//!
//! A merge is put off until its parent is due, so that two levels can go into the buffer and back.

use crate::merge::{is_entangled, merge, merge_two_levels};
use crate::powersort::{self, Runs};
use crate::run::Builder;
use crate::scratch::Scratch;
use crate::tuning::COPY_BOTH_BYTES;
use core::num::NonZeroUsize;

/// Sorts `v`, whose natural first run of `first_run` elements has been found and made to ascend.
pub fn sort<T, F: FnMut(&T, &T) -> bool>(
    v: &mut [T],
    first_run: usize,
    scratch: &mut Scratch<'_>,
    is_less: &mut F,
) {
    let len = v.len();
    let mut engine = Engine { builder: Builder::new::<T>(len, first_run), v, scratch, is_less };
    let whole = powersort::merge_all(len, &mut engine);
    engine.complete(whole, len);
}

/// A node of the merge tree. It ends where the next one starts.
#[derive(Clone, Copy, Default)]
struct Node {
    start: usize,
    /// Set if this is still two runs: the length of the first.
    split: Option<NonZeroUsize>,
}

struct Engine<'a, 'b, T, F> {
    v: &'a mut [T],
    builder: Builder,
    scratch: &'a mut Scratch<'b>,
    is_less: &'a mut F,
}

impl<T, F: FnMut(&T, &T) -> bool> Engine<'_, '_, T, F> {
    /// Does the merge that `node` has put off, if any.
    #[inline(never)]
    fn complete(&mut self, node: Node, end: usize) {
        let Some(split) = node.split else { return };
        let v = &mut self.v[node.start..end];
        if size_of_val(v) <= COPY_BOTH_BYTES && v.len() <= self.scratch.at_hand::<T>().len() {
            merge_two_levels(v, split.get(), [None, None], self.scratch.at_hand(), self.is_less);
        } else {
            merge(v, split.get(), self.scratch, self.is_less);
        }
    }
}

impl<T, F: FnMut(&T, &T) -> bool> Runs for Engine<'_, '_, T, F> {
    type Run = Node;

    #[inline(never)]
    fn next(&mut self, start: usize) -> (Node, usize) {
        let len = self.builder.build(self.v, start, self.scratch, self.is_less);
        (Node { start, split: None }, start + len)
    }

    #[inline(never)]
    fn merge(&mut self, mut left: Node, mut right: Node, end: usize) -> Node {
        let (start, mid, len) = (left.start, right.start - left.start, end - left.start);
        if left.split.is_some() || right.split.is_some() {
            let wanted = left.split.map_or(0, |_| mid) + right.split.map_or(0, |_| len - mid);
            let capacity = self.scratch.get::<T>(wanted).len();
            // Where the buffer cannot hold both sides, it may still hold one.
            if wanted > capacity {
                self.complete(right, end);
                right.split = None;
                if mid > capacity {
                    self.complete(left, right.start);
                    left.split = None;
                }
            }
        }
        let v = &mut self.v[start..end];
        let splits =
            [left.split.map(NonZeroUsize::get), right.split.map(|split| mid + split.get())];
        if splits != [None, None] {
            merge_two_levels(v, mid, splits, self.scratch.at_hand(), self.is_less);
        } else if len <= self.scratch.potential::<T>()
            && is_entangled(&v[..mid], &v[mid..], self.is_less)
        {
            return Node { start, split: NonZeroUsize::new(mid) };
        } else {
            merge(v, mid, self.scratch, self.is_less);
        }
        Node { start, split: None }
    }
}
