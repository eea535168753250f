//! Merges that go through the buffer and back into the slice.

use super::cursor::{BACK, FRONT, Merge};
use super::gallop::advance;
use super::interleaved::{merge_one, merge_two};
use crate::moves::Refill;
use crate::tuning::{COPY_BOTH_BYTES, MIN_ROUND, PATIENCE, gallop_threshold};
use core::mem::{self, MaybeUninit};
use core::ops::Range;
use core::ptr::{self, slice_from_raw_parts};

/// The merge of `runs.start..mid` and `mid..runs.end` of `from` into the same range of `to`.
#[inline(always)]
fn across<T>(from: *const T, to: *mut T, runs: Range<usize>, mid: usize) -> Merge<T> {
    debug_assert!(runs.start <= mid && mid <= runs.end);
    let left = slice_from_raw_parts(from.wrapping_add(runs.start), mid - runs.start);
    let right = slice_from_raw_parts(from.wrapping_add(mid), runs.end - mid);
    Merge::new(left, right, to.wrapping_add(runs.start))
}

/// Merges `from[..mid]` and `from[mid..len]` into `to`.
///
/// # Safety
/// `from` owns `len >= mid` elements, and `to` is a separate hole for them. They end up there even
/// in a panic.
#[inline(always)]
pub unsafe fn merge_back<T>(
    from: *const T,
    to: *mut T,
    mid: usize,
    len: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let on_panic = Refill { from, to, len };
    // SAFETY: the runs are live and apart from the output. They stay intact until the merge is
    // over.
    unsafe { merge_one(across(from, to, 0..len, mid), is_less) };
    mem::forget(on_panic);
}

/// Does two levels of the merge tree at once: the runs that meet at `splits[0]` and those that meet
/// at `splits[1]` are merged into `buffer`, and the two results, which meet at `mid`, back into
/// `v`. Where a split is `None`, that side is one run already.
pub fn merge_two_levels<T>(
    v: &mut [T],
    mid: usize,
    splits: [Option<usize>; 2],
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let len = v.len();
    let [left_split, right_split] = [splits[0].unwrap_or(mid), splits[1].unwrap_or(mid)];
    assert!(left_split <= mid && mid <= right_split && right_split <= len);
    let copy_both = size_of_val(v) <= COPY_BOTH_BYTES && len <= buffer.len();
    let (base, spare) = (v.as_mut_ptr(), buffer.as_mut_ptr().cast::<T>());
    // SAFETY: the assertions keep every range within `v` and `buffer`. The slice owns the elements
    // during the first level, and the buffer takes over those it holds for the second.
    unsafe {
        match splits {
            [Some(_), None] if !copy_both => {
                assert!(mid <= buffer.len());
                merge_one(across(base, spare, 0..mid, left_split), is_less);
                fill_gap::<T, FRONT>(base, mid, len, spare, 0, is_less);
            }
            [None, Some(_)] if !copy_both => {
                assert!(len - mid <= buffer.len());
                merge_one(across(base.add(mid), spare, 0..len - mid, right_split - mid), is_less);
                fill_gap::<T, BACK>(base, mid, len, spare, 0, is_less);
            }
            _ => {
                assert!(len <= buffer.len());
                let left = across(base, spare, 0..mid, left_split);
                merge_two(&mut [left, across(base, spare, mid..len, right_split)], is_less);
                merge_back(spare, base, mid, len, is_less);
            }
        }
    }
}

/// Merges `v[..mid]` and `v[mid..]`, the shorter of which fits in `buffer`.
pub fn merge_shorter_out<T>(
    v: &mut [T],
    mid: usize,
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let len = v.len();
    assert!(mid <= len && mid.min(len - mid) <= buffer.len());
    let (base, spare) = (v.as_mut_ptr(), buffer.as_mut_ptr().cast::<T>());
    // SAFETY: the shorter run fits, and the buffer owns it from the copy on.
    unsafe {
        if mid <= len - mid {
            ptr::copy_nonoverlapping(base, spare, mid);
            fill_gap::<T, FRONT>(base, mid, len, spare, PATIENCE, is_less);
        } else {
            ptr::copy_nonoverlapping(base.add(mid), spare, len - mid);
            fill_gap::<T, BACK>(base, mid, len, spare, PATIENCE, is_less);
        }
    }
}

/// A merge of a run in the buffer with one in the slice, into the gap at `END` beside the latter.
/// Dropping it moves what is left in the buffer into what is left of the gap.
struct Gap<T, const END: bool>(Merge<T>);

impl<T, const END: bool> Drop for Gap<T, END> {
    fn drop(&mut self) {
        let count = if END == FRONT { self.0.left_len() } else { self.0.right_len() };
        // SAFETY: the merge is valid at `END` between steps, and `count` is the run's length.
        unsafe { self.0.take::<END>(END == FRONT, count) }
    }
}

/// Merges the two sides of `base[..len]`, which meet at `mid`, when the one at `END` has moved to
/// `spare`. It first gives one chain `patience` steps to find streaks, which suit it better.
///
/// # Safety
/// `spare` owns the elements of that side, `base` those of the other, and `mid <= len`.
unsafe fn fill_gap<T, const END: bool>(
    base: *mut T,
    mid: usize,
    len: usize,
    spare: *const T,
    patience: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let threshold = gallop_threshold(len);
    let (left, right) = if END == FRONT {
        (spare, base.wrapping_add(mid).cast_const())
    } else {
        (base.cast_const(), spare)
    };
    let (left, right) = (slice_from_raw_parts(left, mid), slice_from_raw_parts(right, len - mid));
    let mut gap = Gap::<T, END>(Merge::new(left, right, base));
    let merge = &mut gap.0;
    // SAFETY: the merge is valid at `END`. A round outputs exactly the gap, so it is apart from its
    // runs, and `merge` still covers those runs until the round has succeeded.
    unsafe {
        advance::<T, END>(merge, threshold, patience, is_less);
        while merge.shorter_len() >= MIN_ROUND && !merge.is_lopsided() {
            let [front, back] = merge.split(merge.left_len(), is_less);
            let (round, rest) = if END == FRONT { (front, back) } else { (back, front) };
            merge_one(round, is_less);
            *merge = rest;
        }
        advance::<T, END>(merge, threshold, usize::MAX, is_less);
    }
}
