//! Merges that go through the buffer and back into the slice. Lengths of a `Merge<u8>` are in bytes.

use super::cursor::{BACK, FRONT, Merge};
use crate::kernel::{Kernels, check};
use crate::tuning::gallop_threshold;
use core::ops::Range;
use core::ptr;

impl Kernels<'_> {
    /// Merges the two sides of `mid`, the shorter of which must fit in the buffer.
    #[inline(never)]
    pub fn merge_shorter_out(&mut self, range: Range<usize>, mid: usize) {
        self.span_around(&range, mid);
        let (end, shorter) = match mid - range.start <= range.end - mid {
            true => (FRONT, range.start..mid),
            false => (BACK, mid..range.end),
        };
        check(shorter.len() <= self.capacity);
        // SAFETY: the shorter run fits, and the buffer owns it from the copy on.
        unsafe {
            ptr::copy_nonoverlapping(
                self.at(shorter.start),
                self.spare,
                shorter.len() * self.element.size(),
            );
            self.fill_gap(range, mid, end, true);
        }
    }

    /// Does two levels of the merge tree at once. The runs that meet at `splits[0]` and those that
    /// meet at `splits[1]` are merged into the buffer, and the two results, which meet at `mid`,
    /// back into the slice. A side that is one run already has its split at `mid`. Such a side stays
    /// out of the buffer, unless `copy_both`.
    #[cfg(not(compact))]
    #[inline(never)]
    pub fn merge_two_levels(
        &mut self,
        range: Range<usize>,
        mid: usize,
        splits: [usize; 2],
        copy_both: bool,
    ) {
        let ((base, len), size) = (self.span_around(&range, mid), self.element.size());
        let (left, right) = (range.start..mid, mid..range.end);
        self.span_around(&left, splits[0]);
        self.span_around(&right, splits[1]);
        let across = |runs: &Range<usize>, split: usize, to: *mut u8| {
            let (left, right) = ((split - runs.start) * size, (runs.end - split) * size);
            Merge::new(self.at(runs.start), left, self.at(split), right, to)
        };
        let (spare, left_bytes, threshold) =
            (self.spare, left.len() * size, gallop_threshold(len / 2));
        // SAFETY: the checks keep every range within the slice and the buffer. The slice owns the
        // elements during the first level, and the buffer takes over those it holds for the second.
        unsafe {
            if copy_both || !splits.contains(&mid) {
                check(len <= self.capacity);
                let mut children = [
                    across(&left, splits[0], spare),
                    across(&right, splits[1], spare.add(left_bytes)),
                ];
                self.merge_two(&mut children, threshold);
                self.merge_back(base, left.len(), len);
            } else {
                let (end, side, split) = if splits[1] == mid {
                    (FRONT, left, splits[0])
                } else {
                    (BACK, right, splits[1])
                };
                check(side.len() <= self.capacity);
                let mut child = across(&side, split, spare).alone();
                self.merge_two(&mut child, threshold);
                self.fill_gap(range, mid, end, false);
            }
        }
    }

    /// Merges the two sides of `mid`, when the one at `end` has moved to the buffer. If streaks are
    /// likely, one chain gets some steps to find them, since they suit it better than four.
    ///
    /// # Safety
    /// The range and `mid` are checked, and the buffer owns the elements of that side.
    #[inline(never)]
    unsafe fn fill_gap(
        &mut self,
        range: Range<usize>,
        mid: usize,
        end: bool,
        expects_streaks: bool,
    ) {
        let (threshold, size) = (gallop_threshold(range.len()), self.element.size());
        let base = self.at(range.start);
        let (left, right) =
            if end == FRONT { (self.spare, self.at(mid)) } else { (base, self.spare) };
        let merge =
            Merge::new(left, (mid - range.start) * size, right, (range.end - mid) * size, base);
        let mut gap = Gap { merge, end };
        let merge = &mut gap.merge;
        // SAFETY: the merge is valid at `end`. A round outputs exactly the gap, so it is apart from
        // its runs, and `merge` still covers those runs until the round has succeeded.
        unsafe {
            #[cfg(not(compact))]
            {
                use crate::tuning::PATIENCE;
                self.loops.advance(
                    merge,
                    end,
                    threshold,
                    if expects_streaks { PATIENCE } else { 0 },
                );
                while merge.shorter_len() / PATIENCE >= size && !merge.is_lopsided() {
                    let count = merge.left_len();
                    let halves = merge.split(count, self.loops.split_point(merge, count));
                    let (round, rest) = (&halves[usize::from(end)], halves[usize::from(!end)]);
                    self.merge_two(&mut round.alone(), threshold);
                    *merge = rest;
                }
            }
            #[cfg(compact)]
            let _ = expects_streaks;
            self.loops.advance(merge, end, threshold, usize::MAX);
        }
    }
}

/// A merge of a run in the buffer with one in the slice, into the gap at `end` beside the latter.
/// Dropping it moves what is left in the buffer into what is left of the gap.
struct Gap {
    merge: Merge<u8>,
    end: bool,
}

impl Drop for Gap {
    #[inline(never)]
    fn drop(&mut self) {
        let count = if self.end == FRONT { self.merge.left_len() } else { self.merge.right_len() };
        // SAFETY: the merge is valid at `end` between steps, and `count` is the run's length.
        unsafe { self.merge.take(self.end, self.end == FRONT, count) }
    }
}
