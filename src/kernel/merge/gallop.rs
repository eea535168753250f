//! Merging at one end: step by step until a run wins `threshold` times in a row, then by searches.

use super::cursor::{BACK, FRONT, Merge};
use crate::kernel::branch_free::keep_branch_free;
use crate::kernel::search::gallop_after;
use crate::tuning::{LOPSIDED, STRIDES_PER_STREAK};
use core::ptr;

/// Merges at `end` until a run is empty, or until `patience` steps have gone by without a streak.
///
/// # Safety
/// `merge` is valid at `end`.
#[inline(never)]
pub unsafe fn advance<T>(
    merge: &mut Merge<T>,
    end: bool,
    threshold: usize,
    patience: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let mut quiet_steps: usize = 0;
    while merge.has_both() && quiet_steps < patience {
        if !merge.is_lopsided() {
            let left_before = merge.left_len();
            // SAFETY: the merge is valid, and neither run is empty.
            unsafe {
                match end {
                    FRONT => take_steps::<T, FRONT>(merge, threshold, is_less),
                    BACK => take_steps::<T, BACK>(merge, threshold, is_less),
                }
            }
            if !merge.has_both() || (1..threshold).contains(&(left_before - merge.left_len())) {
                quiet_steps += threshold;
                continue;
            }
        }
        // SAFETY: the merge is valid at `end`.
        unsafe { take_streaks(merge, end, threshold, is_less) };
        quiet_steps = 0;
    }
}

/// Takes `count` steps, or as many as empty a run.
///
/// # Safety
/// `merge` is valid at `END`, and neither run is empty.
#[inline(always)]
unsafe fn take_steps<T, const END: bool>(
    merge: &mut Merge<T>,
    mut count: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    loop {
        keep_branch_free::<T>();
        // SAFETY: both runs were just seen to have elements.
        unsafe { merge.step::<END>(is_less) };
        count -= 1;
        if count == 0 || !merge.has_both() {
            return;
        }
    }
}

/// Moves whole streaks at `end`, each for a search and a block copy, for as long as they are long.
///
/// # Safety
/// `merge` is valid at `end`.
#[inline(never)]
pub unsafe fn take_streaks<T>(
    merge: &mut Merge<T>,
    end: bool,
    threshold: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (left_len, right_len) = (merge.left_len(), merge.right_len());
    let (left, right, out) = match end {
        FRONT => (&mut merge.left, &mut merge.right, &mut merge.out),
        BACK => (&mut merge.left_end, &mut merge.right_end, &mut merge.out_end),
    };
    let left = &mut Run { cursor: left, len: left_len, streak: 0 };
    let right = &mut Run { cursor: right, len: right_len, streak: 0 };
    let out = &mut Output { cursor: out, flip: -isize::from(end == BACK) };
    while left.len.min(right.len) > 0 {
        // SAFETY: the merge is valid, and both runs have elements before each call.
        unsafe {
            out.take_streak(left, right, true, is_less);
            if left.len == 0 || right.len == 0 {
                return;
            }
            out.take_streak(right, left, false, is_less);
        }
        let is_lopsided = (left.len + right.len) / LOPSIDED > left.len.min(right.len);
        if left.streak.max(right.streak) < threshold && !is_lopsided {
            return;
        }
    }
}

/// One run of a merge, seen from one end.
struct Run<'a, T> {
    cursor: &'a mut *const T,
    len: usize,
    /// The length of its last streak, which is a guess for the next.
    streak: usize,
}

/// The output of a merge, seen from the same end. One piece of code serves both ends: `flip` is 0 at
/// the front and all ones at the back, so element `i` is `i ^ flip` places from a cursor.
struct Output<'a, T> {
    cursor: &'a mut *mut T,
    flip: isize,
}

impl<T> Output<'_, T> {
    /// Moves the streak of `run`, and then the element of `other` that ended it.
    ///
    /// # Safety
    /// The merge is valid at this end, and neither run is empty.
    #[cfg_attr(not(compact), inline(always))]
    unsafe fn take_streak(
        &mut self,
        run: &mut Run<'_, T>,
        other: &mut Run<'_, T>,
        is_left: bool,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) {
        debug_assert!(run.len > 0 && other.len > 0);
        // The ratio of the lengths is the mean streak (Hwang and Lin, 1972).
        let guess = if run.len / 2 > other.len {
            (run.len / other.len.max(1)).max(run.streak)
        } else {
            run.streak
        };
        // Equal strides let the processor run ahead, and so overlap the cache misses that a
        // bisection would meet one after another.
        let stride = 1 << ((guess / STRIDES_PER_STREAK) | 1).ilog2();
        let (first, rival, flip) =
            (*run.cursor, other.cursor.wrapping_offset(self.flip), self.flip);
        run.streak = gallop_after(run.len, stride, guess.saturating_mul(2), |i| {
            debug_assert!(i < run.len);
            // SAFETY: the search keeps `i` within its run, and the other run is not empty.
            let (element, rival) = unsafe { (&*first.offset(i as isize ^ flip), &*rival) };
            let (left, right) = if is_left { (element, rival) } else { (rival, element) };
            is_less(right, left) == (is_left == (flip != 0))
        });
        // SAFETY: the search returns at most `run.len`, and the other run is not empty.
        unsafe {
            if run.streak > 0 {
                #[cfg(not(compact))]
                if run.len > crate::tuning::L1_BYTES / size_of::<T>() {
                    prefetch_beyond(first.cast(), flip != 0, run.streak * size_of::<T>());
                }
                self.take(run, run.streak);
            }
            if run.len > 0 {
                self.take(other, 1);
            }
        }
    }

    /// # Safety
    /// The merge is valid at this end, and `run` has `count` elements.
    #[inline(always)]
    unsafe fn take(&mut self, run: &mut Run<'_, T>, count: usize) {
        debug_assert!(count <= run.len);
        let step = (count as isize ^ self.flip) - self.flip;
        // SAFETY: the output is at least as long as the run. They overlap only in a gap merge, where
        // the elements slide towards the gap. At the back they begin a step from the cursors.
        unsafe {
            ptr::copy(
                run.cursor.offset(step & self.flip),
                self.cursor.offset(step & self.flip),
                count,
            );
            (*run.cursor, *self.cursor) = (run.cursor.offset(step), self.cursor.offset(step));
        }
        run.len -= count;
    }
}

/// Starts loading as much of a run as the streak that is about to be taken at `cursor`, but further
/// on. The searches there would jump ahead of what the processor fetches by itself.
#[cfg(not(compact))]
#[inline(never)]
fn prefetch_beyond(cursor: *const u8, end: bool, streak: usize) {
    use crate::tuning::L1_BYTES;
    // Copying the least distance takes about as long as a miss, and more than the most bytes would
    // push out what is in use.
    let (ahead, bytes) = (streak.max(L1_BYTES / 8), streak.min(L1_BYTES / 2));
    let start =
        if end == FRONT { cursor.wrapping_add(ahead) } else { cursor.wrapping_sub(ahead + bytes) };
    crate::kernel::prefetch::prefetch(start, bytes);
}
