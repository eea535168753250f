//! Doing one merge: step by step until a run wins `threshold` times in a row, then by [streaks](super::streaks).

use super::cursor::{BACK, Ends, FRONT, Merge};
use super::streaks::take_streaks;
use crate::kernel::Comparator;
use crate::kernel::branch_free::{keep_branch_free, opaque};
use core::hint::black_box;

/// Merges at `ends` until a run is empty, or until `patience` steps have gone by without a streak.
///
/// # Safety
/// `merge` is valid at `ends`.
#[inline(never)]
pub unsafe fn advance<T>(
    merge: &mut Merge<T>,
    ends: Ends,
    threshold: usize,
    patience: usize,
    order: &mut impl Comparator<T>,
) {
    let mut quiet_steps: usize = 0;
    while merge.has_both() && quiet_steps < patience {
        debug_assert!(merge.bytes() == merge.left_bytes() + merge.right_bytes());
        // Otherwise the compiler makes a copy of this whole loop for each choice of ends.
        let ends = black_box(ends);
        let mut end = if ends.front { FRONT } else { BACK };
        if !merge.is_lopsided() {
            let (left, left_end) = (merge.left, merge.left_end);
            // SAFETY: the merge is valid at `ends`, and neither run is empty.
            if !unsafe { take_steps(merge, ends, threshold, order) } {
                return;
            }
            if ends.back && is_streak(merge.left_end, left_end, threshold) {
                end = BACK;
            } else if !(ends.front && is_streak(left, merge.left, threshold)) {
                quiet_steps += threshold;
                continue;
            }
        }
        // SAFETY: the merge is valid at `end`, which is one of `ends`.
        unsafe { take_streaks(merge, end, threshold, order) };
        quiet_steps = 0;
    }
}

/// Whether one run gave all the elements for `steps` steps, if the left run gave those from `first` to
/// `last`.
#[inline(always)]
pub fn is_streak<T>(first: *const T, last: *const T, steps: usize) -> bool {
    let bytes = last as usize - first as usize;
    (bytes == 0) | (bytes == steps * size_of::<T>())
}

/// Takes `count` steps at each of `ends`. Returns false as soon as a run is empty.
///
/// # Safety
/// `merge` is valid at `ends`, and neither run is empty.
#[inline(always)]
unsafe fn take_steps<T>(
    merge: &mut Merge<T>,
    ends: Ends,
    mut count: usize,
    order: &mut impl Comparator<T>,
) -> bool {
    let mut cursors = InRegisters { copy: *merge, original: merge };
    let merge = &mut cursors.copy;
    let mut end_bits = ends.front as usize | (ends.back as usize) << 1;
    // SAFETY: before each step, both runs were just seen to have elements.
    unsafe {
        while count > 0 {
            keep_branch_free::<T>();
            // A step waits for the one before it, so the branches on the ends cost no time. With `opaque`, one
            // loop serves all choices of ends.
            end_bits = opaque(end_bits);
            if end_bits & 1 != 0 {
                merge.step::<FRONT>(order);
                if !merge.has_both() {
                    return false;
                }
            }
            if end_bits & 2 != 0 {
                merge.step::<BACK>(order);
                if !merge.has_both() {
                    return false;
                }
            }
            count -= 1;
        }
    }
    true
}

/// A copy of a merge that the compiler need not store after each step. Dropping it, on return or in a
/// panic, updates the original.
struct InRegisters<'a, T> {
    copy: Merge<T>,
    original: &'a mut Merge<T>,
}

impl<T> Drop for InRegisters<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.original = self.copy;
    }
}
