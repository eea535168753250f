//! Merging at one end: step by step until a run wins `threshold` times in a row, then by searches.

use super::cursor::{BACK, FRONT, Merge};
use crate::kernel::branch_free::keep_branch_free;
use crate::kernel::search::gallop_after;
use crate::tuning::STRIDES_PER_STREAK;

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
            for _ in 0..threshold {
                keep_branch_free::<T>();
                // SAFETY: the merge is valid, and both runs were just seen to have elements.
                unsafe {
                    match end {
                        FRONT => merge.step::<FRONT>(is_less),
                        BACK => merge.step::<BACK>(is_less),
                    }
                }
                if !merge.has_both() {
                    return;
                }
            }
            if (1..threshold).contains(&(left_before - merge.left_len())) {
                quiet_steps += threshold;
                continue;
            }
        }
        // SAFETY: the merge is valid at `end`.
        unsafe { take_streaks(merge, end, threshold, is_less) };
        quiet_steps = 0;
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
    let (mut left_streak, mut right_streak) = (0, 0);
    while merge.has_both() {
        // SAFETY: the merge is valid, and both runs have elements before each call.
        unsafe {
            left_streak = take_streak(merge, end, true, left_streak, is_less);
            if !merge.has_both() {
                return;
            }
            right_streak = take_streak(merge, end, false, right_streak, is_less);
        }
        if left_streak.max(right_streak) < threshold && !merge.is_lopsided() {
            return;
        }
    }
}

/// Moves one run's streak and then the other run's element that ended it. Returns the streak's
/// length, for which `previous` is a guess.
///
/// # Safety
/// `merge` is valid at `end`, and neither run is empty.
#[cfg_attr(not(compact), inline(always))]
unsafe fn take_streak<T>(
    merge: &mut Merge<T>,
    end: bool,
    from_left: bool,
    previous: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    debug_assert!(merge.has_both());
    let (len, other_len) = match from_left {
        true => (merge.left_len(), merge.right_len()),
        false => (merge.right_len(), merge.left_len()),
    };
    // The ratio of the lengths is the mean streak (Hwang and Lin, 1972).
    let guess = if len / 2 > other_len { (len / other_len).max(previous) } else { previous };
    // Equal strides let the processor run ahead, and so overlap the cache misses that a bisection
    // would meet one after another.
    let stride = 1 << ((guess / STRIDES_PER_STREAK) | 1).ilog2();
    // One search serves both ends: at the back, element `i` is `!i` places from the end.
    let (left, right, flip) = match end {
        FRONT => (merge.left, merge.right, 0),
        BACK => (merge.left_end, merge.right_end, !0),
    };
    let streak = gallop_after(len, stride, guess.saturating_mul(2), |i| {
        debug_assert!(i < len);
        let (l, r) = if from_left { (i as isize, 0) } else { (0, i as isize) };
        // SAFETY: the search keeps `i` within its run, and the other run is not empty.
        unsafe { is_less(&*right.offset(r ^ flip), &*left.offset(l ^ flip)) == (from_left == end) }
    });
    #[cfg(not(compact))]
    if streak > 0 && size_of::<T>() * merge.len() >= crate::tuning::PREFETCH_FROM_BYTES {
        let cursor = if from_left { left } else { right };
        prefetch_beyond(cursor.cast(), end, streak * size_of::<T>());
    }
    // SAFETY: the search returns at most `len`, and the other run is not empty.
    unsafe {
        if streak > 0 {
            merge.take(end, from_left, streak);
        }
        if streak < len {
            merge.take(end, !from_left, 1);
        }
    }
    streak
}

/// Starts loading as much of a run as the streak that is about to be taken at `cursor`, but further
/// on. The searches there would jump ahead of what the processor fetches by itself.
#[cfg(not(compact))]
#[inline(never)]
fn prefetch_beyond(cursor: *const u8, end: bool, streak: usize) {
    use crate::tuning::PREFETCH_FROM_BYTES;
    // Copying the least distance takes about as long as a miss, and more than the most bytes would
    // push out what is in use.
    let (ahead, bytes) = (streak.max(PREFETCH_FROM_BYTES / 8), streak.min(PREFETCH_FROM_BYTES / 2));
    let start =
        if end == FRONT { cursor.wrapping_add(ahead) } else { cursor.wrapping_sub(ahead + bytes) };
    crate::kernel::prefetch::prefetch(start, bytes);
}
