//! The hot loop: two merges, each from both ends, with no branch on a comparison.
//!
//! Each step of a merge waits for the one before. Four independent chains of steps keep the
//! processor busy meanwhile. The runs own their elements throughout, so a panic needs no clean-up
//! here; on return the output holds a copy of each, made after its last comparison.

use super::cursor::{BACK, FRONT, Merge};
use super::gallop::{advance, take_streaks};
use crate::kernel::branch_free::keep_branch_free;
use crate::kernel::moves::Refill;
use crate::kernel::search::bisect;
use crate::tuning::{MAX_BLOCK_STEPS, MIN_BLOCK_STEPS, MIN_INTERLEAVED, gallop_threshold};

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
    let merge = Merge::new(from, mid, from.wrapping_add(mid), len - mid, to);
    // SAFETY: the runs are live and apart from the output, and stay intact until the merge is over.
    unsafe { merge_two(&mut merge.alone(), is_less) };
    core::mem::forget(on_panic);
}

/// How many of the first `count` merged elements come from the left run. Whatever the comparator
/// says, that has so many and the right run has the rest.
///
/// # Safety
/// The runs hold live elements, `count` or more together.
#[inline(never)]
pub unsafe fn split_point<T>(
    merge: &Merge<T>,
    count: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    debug_assert!(count <= merge.left_len() + merge.right_len());
    let (least, most) = (count.saturating_sub(merge.right_len()), count.min(merge.left_len()));
    // SAFETY: `least + i` is below `most`, so both positions are within their runs.
    least
        + bisect(most - least, |i| unsafe {
            !is_less(&*merge.right.add(count - least - i - 1), &*merge.left.add(least + i))
        })
}

/// Does two merges side by side.
///
/// # Safety
/// Both merges are valid, with their outputs apart from each other and from all runs.
#[inline(never)]
pub unsafe fn merge_two<T>(merges: &mut [Merge<T>; 2], is_less: &mut impl FnMut(&T, &T) -> bool) {
    let threshold = gallop_threshold(merges[0].len().max(merges[1].len()));
    // SAFETY: every call below leaves a valid merge valid, and the halves of one are valid and
    // apart.
    unsafe {
        loop {
            while let Some(streaks) = run_blocks(merges, threshold.max(MIN_BLOCK_STEPS), is_less) {
                let mut chains = streaks;
                while chains != 0 {
                    let chain = chains.trailing_zeros();
                    take_streaks(
                        &mut merges[usize::from(chain >= 2)],
                        chain % 2 == 1,
                        threshold,
                        is_less,
                    );
                    chains &= chains - 1;
                }
            }
            // One merge is nearly over. If much is left of the other, its halves take both places.
            let longer = (merges[1].shorter_len() > merges[0].shorter_len()) as usize;
            finish(&mut merges[1 - longer], threshold, is_less);
            let rest = &mut merges[longer];
            if rest.shorter_len() < MIN_INTERLEAVED || rest.is_lopsided() {
                return finish(rest, threshold, is_less);
            }
            let half = rest.len() / 2;
            *merges = rest.split(half, split_point(rest, half, is_less));
        }
    }
}

/// Steps all four chains until a run has fewer than two elements, or until a chain has taken a
/// whole `block` from one run. In that case it returns a bit for each that did: the first merge's
/// front and back, then the second's.
///
/// # Safety
/// As for [`merge_two`].
#[inline(always)]
unsafe fn run_blocks<T>(
    merges: &mut [Merge<T>; 2],
    mut block: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> Option<u8> {
    let [mut a, mut b] = *merges;
    let streaks = 'blocks: loop {
        let before = [a.left, a.left_end, b.left, b.left_end];
        let mut remaining = block;
        while remaining > 0 {
            // A step takes at most two elements from a run, one at each end.
            let steps = remaining.min(a.shorter_len().min(b.shorter_len()) / 2);
            if steps == 0 {
                break 'blocks None;
            }
            for _ in 0..steps {
                keep_branch_free::<T>();
                // SAFETY: every run has two elements for each step, so none runs out, and the two
                // ends never reach for the same element.
                unsafe {
                    a.step::<FRONT>(is_less);
                    b.step::<FRONT>(is_less);
                    a.step::<BACK>(is_less);
                    b.step::<BACK>(is_less);
                }
            }
            remaining -= steps;
        }
        let is_streak = |from: *const T, to: *const T| {
            (to.addr() - from.addr()).wrapping_sub(1) >= (block - 1) * size_of::<T>()
        };
        let streaks = u8::from(is_streak(before[0], a.left))
            | u8::from(is_streak(a.left_end, before[1])) << 1
            | u8::from(is_streak(before[2], b.left)) << 2
            | u8::from(is_streak(b.left_end, before[3])) << 3;
        if streaks != 0 {
            break Some(streaks);
        }
        // Where there have been no streaks, it looks for them less often.
        block = (block + block / 2).min(MAX_BLOCK_STEPS.max(block));
    };
    *merges = [a, b];
    streaks
}

/// Completes a merge with one chain.
///
/// # Safety
/// `merge` is valid.
#[inline(always)]
unsafe fn finish<T>(
    merge: &mut Merge<T>,
    threshold: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    // SAFETY: `advance` empties one run, so what the output lacks is all in the other.
    unsafe {
        advance(merge, FRONT, threshold, usize::MAX, is_less);
        let rest =
            core::hint::select_unpredictable(merge.left == merge.left_end, merge.right, merge.left);
        debug_assert!(!merge.has_both() && merge.len() == merge.left_len() + merge.right_len());
        core::ptr::copy_nonoverlapping(rest, merge.out, merge.len());
    }
}
