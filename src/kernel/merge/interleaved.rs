//! The hot loop: two merges, each from both ends, with no branch on a comparison.
//!
//! Each step of a merge waits for the one before. Four independent chains of steps keep the
//! processor busy meanwhile. The runs own their elements throughout, so a panic needs no clean-up
//! here; on return the output holds a copy of each, made after its last comparison.

use super::cursor::{BACK, FRONT, Merge};
use crate::kernel::Kernels;
use crate::kernel::branch_free::keep_branch_free;
use crate::kernel::moves::Refill;
use crate::kernel::search::bisect;
use crate::tuning::{MIN_BLOCK_STEPS, TINY_RUN, gallop_threshold};
use core::hint::select_unpredictable;

impl Kernels<'_> {
    /// Merges the first `left` elements of the buffer with the next ones, `len` in all, into `to`.
    ///
    /// # Safety
    /// The buffer owns those, and `to` is a hole for them. They end up there even in a panic.
    #[inline(never)]
    pub(in crate::kernel) unsafe fn merge_back(&mut self, to: *mut u8, left: usize, len: usize) {
        debug_assert!(left <= len && len <= self.capacity);
        let (from, [left, bytes]) = (self.spare, [left, len].map(|len| len * self.element.size()));
        let on_panic = Refill { from, to, len: bytes };
        let merge = Merge::new(from, left, from.wrapping_add(left), bytes - left, to);
        // SAFETY: the runs are live and apart from the output, and stay intact until it is over.
        unsafe { self.merge_two(&mut merge.alone(), gallop_threshold(len)) };
        core::mem::forget(on_panic);
    }

    /// Does two merges side by side.
    ///
    /// # Safety
    /// Both merges are valid, with their outputs apart from each other and from all runs.
    #[inline(never)]
    pub(in crate::kernel) unsafe fn merge_two(
        &mut self,
        merges: &mut [Merge<u8>; 2],
        threshold: usize,
    ) {
        let size = self.element.size();
        // SAFETY: every call below leaves a valid merge valid, and the halves of one are valid and
        // apart.
        unsafe {
            loop {
                while merges[0].has_both() {
                    let mut chains = self.loops.step_blocks(merges, threshold.max(MIN_BLOCK_STEPS));
                    if chains == 0 {
                        break;
                    }
                    while chains != 0 {
                        let chain = chains.trailing_zeros();
                        self.loops.take_streaks(
                            &mut merges[usize::from(chain >= 2)],
                            chain % 2 == 1,
                            threshold,
                        );
                        chains &= chains - 1;
                    }
                }
                // One merge is nearly over. If much is left of the other, its halves take both places.
                let longer = usize::from(merges[1].shorter_len() > merges[0].shorter_len());
                self.finish(&mut merges[1 - longer], threshold);
                let rest = &mut merges[longer];
                if rest.shorter_len() / TINY_RUN < size || rest.is_lopsided() {
                    return self.finish(rest, threshold);
                }
                let half = rest.len() / 2 / size * size;
                *merges = rest.split(half, self.loops.split_point(rest, half));
            }
        }
    }

    /// Completes a merge with one chain.
    ///
    /// # Safety
    /// `merge` is valid, with its output apart from its runs.
    #[inline(always)]
    unsafe fn finish(&mut self, merge: &mut Merge<u8>, threshold: usize) {
        if merge.len() == 0 {
            return;
        }
        // SAFETY: `advance` empties one run, so what the output lacks is all in the other.
        unsafe {
            self.loops.advance(merge, FRONT, threshold, usize::MAX);
            let rest = select_unpredictable(merge.left == merge.left_end, merge.right, merge.left);
            debug_assert!(!merge.has_both() && merge.len() == merge.left_len() + merge.right_len());
            core::ptr::copy_nonoverlapping(rest, merge.out, merge.len());
        }
    }
}

/// How many of the first `count` merged elements come from the left run. Whatever the comparator
/// says, that has so many and the right run has the rest.
///
/// # Safety
/// The runs hold live elements, `count` or more together.
#[inline(always)]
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

/// Steps all four chains until a run has fewer than two elements, or until a chain has taken a
/// whole `block` from one run. It returns a bit for each that did: the first merge's
/// front and back, then the second's.
///
/// # Safety
/// As for [`Kernels::merge_two`].
#[inline(always)]
pub unsafe fn step_blocks<T>(
    merges: &mut [Merge<T>; 2],
    mut block: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> u8 {
    let ([mut a, mut b], longest) = (*merges, 4 * block);
    let streaks = 'blocks: loop {
        let before = [a.left, a.left_end, b.left, b.left_end];
        let mut remaining = block;
        while remaining > 0 {
            // A step takes at most two elements from a run, one at each end.
            let steps = remaining.min(a.shorter_len().min(b.shorter_len()) / 2);
            if steps == 0 {
                break 'blocks 0;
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
            break streaks;
        }
        // Where there have been no streaks, it looks for them less often.
        block = (block + block / 2).min(longest);
    };
    *merges = [a, b];
    streaks
}
