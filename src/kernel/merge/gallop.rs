//! Doing one merge: step by step until a run wins `threshold` times in a row, then by searches.

use super::cursor::{BACK, Ends, FRONT, Merge};
use crate::kernel::Comparator;
use crate::kernel::branch_free::{keep_branch_free, opaque};
use crate::kernel::search::gallop_from;
use crate::tuning::{IS_COMPACT, LAST_CACHE_BYTES, LINE_BYTES, LOPSIDED, gallop_threshold};
use core::hint::black_box;
use core::ptr;

/// A streak is taken in blocks of this size. The processor notices a stride of up to four cache lines, and fetches
/// ahead of it. With 512 bytes, a merge beyond the cache took half as long again.
const BLOCK_BYTES: usize = 4 * LINE_BYTES;

/// After so many blocks, a search finds the end of the streak. Its cache misses hardly matter beside so long a copy.
const MAX_BLOCKS: usize = 128;

/// The elements in a block. A search in a longer one would waste comparisons on a short streak.
fn block_len<T>() -> usize {
    (BLOCK_BYTES / size_of::<T>()).clamp(2, 32)
}

/// Whether a merge with this `threshold`, which grows with its length, is likely to exceed the caches. Within them, one
/// search and one copy are up to a fifth faster than blocks.
#[inline(always)]
fn is_far<T>(threshold: usize) -> bool {
    threshold >= gallop_threshold(LAST_CACHE_BYTES / size_of::<T>())
}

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

/// Moves whole streaks at `end`, each for a search and a copy or in blocks, for as long as they are long.
///
/// # Safety
/// `merge` is valid at `end`, except that an output which is apart from the runs may have any length.
#[inline(never)]
pub unsafe fn take_streaks<T>(
    merge: &mut Merge<T>,
    end: bool,
    threshold: usize,
    order: &mut impl Comparator<T>,
) {
    let (left_len, right_len) =
        (merge.left_bytes() / size_of::<T>(), merge.right_bytes() / size_of::<T>());
    let room = merge.bytes() / size_of::<T>();
    let (left, right, out) = match end {
        FRONT => (&mut merge.left, &mut merge.right, &mut merge.out),
        BACK => (&mut merge.left_end, &mut merge.right_end, &mut merge.out_end),
    };
    let left = &mut Run { cursor: left, len: left_len };
    let right = &mut Run { cursor: right, len: right_len };
    let is_far = !IS_COMPACT && is_far::<T>(threshold);
    let out = &mut Output { cursor: out, room, is_far, flip: -isize::from(end == BACK) };
    while left.len.min(right.len).min(out.room) > 0 {
        // SAFETY: the merge is valid, and both runs have elements and the output has room before each call.
        let longer_streak = unsafe {
            let left_streak = out.take_streak(left, right, true, order);
            if left.len.min(right.len).min(out.room) == 0 {
                return;
            }
            left_streak.max(out.take_streak(right, left, false, order))
        };
        let is_lopsided = (left.len + right.len) / LOPSIDED > left.len.min(right.len);
        if longer_streak < threshold && !is_lopsided {
            return;
        }
    }
}

/// One run of a merge, seen from one end.
struct Run<'a, T> {
    cursor: &'a mut *const T,
    len: usize,
}

/// The output of a merge, seen from the same end. One piece of code serves both ends: `flip` is 0 at
/// the front and all ones at the back, so element `i` is `i ^ flip` places from a cursor.
struct Output<'a, T> {
    cursor: &'a mut *mut T,
    room: usize,
    is_far: bool,
    flip: isize,
}

impl<T> Output<'_, T> {
    /// Moves the streak of `run`, and then the element of `other` that ended it. Returns the length of
    /// the streak.
    ///
    /// Beyond the caches, it compares the last element of each block, and copies the block at once if that wins. Only the last block is
    /// searched. So it reads memory in order, where a search for the whole streak would wait for one cache miss after another.
    ///
    /// In plain form, an element is part of the streak if:
    ///
    /// | | at the front | at the back |
    /// |---|---|---|
    /// | of the left run | `!(rival < element)` | `rival < element` |
    /// | of the right run | `element < rival` | `!(element < rival)` |
    ///
    /// Each of those asks whether the right run's element is less than the left run's. Only then does it go before
    /// that, so equal keys keep their order. One search serves all four cases, which keeps the code small.
    ///
    /// # Safety
    /// The merge is valid at this end, and neither a run nor the room is empty.
    #[cfg_attr(not(compact), inline(always))]
    unsafe fn take_streak(
        &mut self,
        run: &mut Run<'_, T>,
        other: &mut Run<'_, T>,
        is_left: bool,
        order: &mut impl Comparator<T>,
    ) -> usize {
        debug_assert!(run.len > 0 && other.len > 0);
        let flip = self.flip;
        let rival = other.cursor.wrapping_offset(flip);
        let is_at_back = flip != 0;
        let wins_if_right_is_less = is_left == is_at_back;
        let mut wins = |run: &Run<'_, T>, i: usize| {
            debug_assert!(i < run.len);
            // SAFETY: the blocks and the search keep `i` within its run, and the other run is not empty.
            let (element, rival) = unsafe { (&*run.cursor.offset(i as isize ^ flip), &*rival) };
            let (left, right) = if is_left { (element, rival) } else { (rival, element) };
            order.is_less(right, left) == wins_if_right_is_less
        };
        // The streak has `taken` elements so far, and up to `most` more. Its search starts with a step of `stride`.
        let (mut taken, mut most, mut stride) = (0, run.len.min(self.room), 1);
        // Where one run is so much longer that most streaks would outlast their blocks, there are none.
        if const { !IS_COMPACT }
            && self.is_far
            && run.len / MAX_BLOCKS / block_len::<T>() <= other.len
        {
            let block = block_len::<T>();
            (most, stride) = (if wins(run, 0) { most } else { 0 }, block);
            while most >= block && taken < MAX_BLOCKS * block {
                if !wins(run, block - 1) {
                    most = block - 1;
                    break;
                }
                // SAFETY: the block is no longer than the run, or than the room.
                unsafe { self.take(run, block) };
                (taken, most) = (taken + block, most - block);
            }
        }
        let rest = gallop_from(stride, most, |i| wins(run, i));
        // SAFETY: the search returns at most what the run and the room have left, and the other run is not empty.
        unsafe {
            if rest > 0 {
                self.take(run, rest);
            }
            if run.len > 0 && self.room > 0 {
                self.take(other, 1);
            }
        }
        taken + rest
    }

    /// # Safety
    /// The merge is valid at this end, and both `run` and the room have `count` elements.
    #[inline(always)]
    unsafe fn take(&mut self, run: &mut Run<'_, T>, count: usize) {
        debug_assert!(count <= run.len && count <= self.room);
        let step = (count as isize ^ self.flip) - self.flip;
        // SAFETY: both have so many slots. They overlap only in a gap merge, where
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
        self.room -= count;
    }
}
