//! Merging at one end: step by step until a run wins `threshold` times in a row, then by searches.

use super::cursor::{FRONT, Merge};
use crate::branch_free::keep_branch_free;
use crate::search::gallop_after;
use crate::tuning::{PREFETCH_FROM_BYTES, STRIDES_PER_STREAK};

/// Moves whole streaks at `END`, each for a search and a block copy, for as long as they are long.
///
/// # Safety
/// `merge` is valid at `END`.
#[inline(never)]
pub unsafe fn take_streaks<T, const END: bool>(
    merge: &mut Merge<T>,
    threshold: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (mut left_streak, mut right_streak) = (0, 0);
    while merge.has_both() {
        // SAFETY: the merge is valid, and both runs have elements before each call.
        unsafe {
            left_streak = take_streak::<T, END>(merge, true, left_streak, is_less);
            if !merge.has_both() {
                return;
            }
            right_streak = take_streak::<T, END>(merge, false, right_streak, is_less);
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
/// `merge` is valid at `END`, and neither run is empty.
#[inline(always)]
unsafe fn take_streak<T, const END: bool>(
    merge: &mut Merge<T>,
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
    let guess = if len > other_len { (len / other_len).max(previous) } else { previous };
    // Equal strides let the processor run ahead, and so overlap the cache misses that a bisection
    // would meet one after another.
    let stride = 1 << ((guess / STRIDES_PER_STREAK) | 1).ilog2();
    let streak = gallop_after(len, stride, guess.saturating_mul(2), |i| {
        debug_assert!(i < len);
        let (l, r) = if from_left { (i, 0) } else { (0, i) };
        // SAFETY: the search keeps `i` within its run, and the other run is not empty.
        unsafe {
            if END == FRONT {
                is_less(&*merge.right.add(r), &*merge.left.add(l)) != from_left
            } else {
                is_less(&*merge.right_end.sub(r + 1), &*merge.left_end.sub(l + 1)) == from_left
            }
        }
    });
    if streak > 0 && size_of::<T>() * merge.len() >= PREFETCH_FROM_BYTES {
        // SAFETY: the merge is valid.
        unsafe { merge.prefetch_beyond(END, from_left, streak) };
    }
    // SAFETY: the search returns at most `len`, and the other run is not empty.
    unsafe {
        if streak > 0 {
            merge.take::<END>(from_left, streak);
        }
        if streak < len {
            merge.take::<END>(!from_left, 1);
        }
    }
    streak
}

/// Merges at `END` until a run is empty, or until `patience` steps have gone by without a streak.
///
/// # Safety
/// `merge` is valid at `END`.
#[inline(never)]
pub unsafe fn advance<T, const END: bool>(
    merge: &mut Merge<T>,
    threshold: usize,
    patience: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let mut quiet_steps = 0;
    while merge.has_both() && quiet_steps < patience {
        if !merge.is_lopsided() {
            let left_before = merge.left_len();
            for _ in 0..threshold {
                keep_branch_free::<T>();
                // SAFETY: the merge is valid, and both runs were just seen to have elements.
                unsafe { merge.step::<END>(is_less) };
                if !merge.has_both() {
                    return;
                }
            }
            if (1..threshold).contains(&(left_before - merge.left_len())) {
                quiet_steps += threshold;
                continue;
            }
        }
        // SAFETY: the merge is valid at `END`.
        unsafe { take_streaks::<T, END>(merge, threshold, is_less) };
        quiet_steps = 0;
    }
}
