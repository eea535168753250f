//! The hot loop: two merges, each from both ends, with no branch on a comparison.
//!
//! Each step of a merge waits for the one before. Four independent chains of steps keep the
//! processor busy meanwhile. The runs own their elements throughout, so a panic needs no clean-up
//! here; on return the output holds a copy of each, made after its last comparison.

mod two_levels;

use super::cursor::{BACK, Ends, FRONT, Merge};
use super::gallop::is_streak;
use crate::kernel::branch_free::{keep_branch_free, select};
use crate::kernel::search::taken_from_left;
use crate::kernel::{Comparator, Kernels};
use crate::tuning::{MAX_BLOCK_GROWTH, MIN_BLOCK_STEPS, TINY_RUN};

/// One chain gets so many steps to find streaks in a trimmed merge, since the strays of nearly sorted
/// data gather at the ends of runs. Four then take over, while the shorter run has as many left. The unit
/// tests try every sequence of answers, so they must get there with a few elements.
const PATIENCE: usize = if cfg!(test) { 1 } else { 40 };

impl Kernels<'_> {
    /// Does most of a merge into a gap at one end, in rounds that each output exactly the gap. A round's
    /// output is then apart from its runs, so four chains can work on it. With one chain, two runs take a fifth longer.
    ///
    /// # Safety
    /// `merge` is valid at `ends`, of which only one is set.
    #[inline(never)]
    pub(super) unsafe fn fill_in_rounds(
        &mut self,
        merge: &mut Merge<()>,
        ends: Ends,
        threshold: usize,
    ) {
        // SAFETY: each round is a valid merge, and `merge` still covers its runs until it has succeeded.
        unsafe {
            self.loops.advance(merge, ends, threshold, PATIENCE);
            while merge.shorter_bytes() / PATIENCE >= self.element_size() && !merge.is_lopsided() {
                // The gap is as long as the run in the buffer. At the front that is the left run, so the
                // first `left_bytes` of the output are the gap. At the back it is the right run, so the gap
                // is all that follows the first `left_bytes`. Either way, the split is in the same place.
                let [first, second] = self.split_at(merge, merge.left_bytes());
                let (round, rest) = if ends.front { (first, second) } else { (second, first) };
                self.merge_two(&mut round.alone(), threshold);
                *merge = rest;
            }
        }
    }

    /// Does two merges side by side.
    ///
    /// # Safety
    /// Both merges are valid, with their outputs apart from each other and from all runs.
    #[inline(never)]
    pub(in crate::kernel) unsafe fn merge_two(
        &mut self,
        merges: &mut [Merge<()>; 2],
        threshold: usize,
    ) {
        let size = self.element_size();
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
                let longer = usize::from(merges[1].shorter_bytes() > merges[0].shorter_bytes());
                self.finish(&mut merges[1 - longer], threshold);
                let rest = &mut merges[longer];
                if rest.shorter_bytes() / TINY_RUN < size || rest.is_lopsided() {
                    return self.finish(rest, threshold);
                }
                let half = rest.bytes() / 2 / size * size;
                *merges = self.split_at(rest, half);
            }
        }
    }

    /// The two merges that output the first `bytes` of `merge`, and the rest. Whatever the comparator says,
    /// each run is cut within its length.
    ///
    /// # Safety
    /// The runs hold live elements, and `bytes` is the size of some of them.
    #[inline(never)]
    unsafe fn split_at(&mut self, merge: &Merge<()>, bytes: usize) -> [Merge<()>; 2] {
        debug_assert!(bytes <= merge.left_bytes() + merge.right_bytes());
        let size = self.element_size();
        let (left_len, right_len) = (merge.left_bytes() / size, merge.right_bytes() / size);
        let from_left = taken_from_left(bytes / size, left_len, right_len, |right, left| {
            debug_assert!(left < left_len && right < right_len);
            // SAFETY: the search only asks about elements of the runs.
            unsafe {
                let right = merge.right.byte_add(right * size);
                self.loops.is_less(right.cast(), merge.left.byte_add(left * size).cast())
            }
        });
        merge.split(bytes, from_left * size)
    }

    /// Completes a merge with two chains.
    ///
    /// # Safety
    /// `merge` is valid, with its output apart from its runs.
    #[inline(always)]
    unsafe fn finish(&mut self, merge: &mut Merge<()>, threshold: usize) {
        if merge.bytes() == 0 {
            return;
        }
        // SAFETY: `advance` empties one run, so what the output lacks is all in the other.
        unsafe {
            self.loops.advance(merge, Ends { front: true, back: true }, threshold, usize::MAX);
            let rest = select(merge.left == merge.left_end, merge.right, merge.left);
            debug_assert!(
                !merge.has_both() && merge.bytes() == merge.left_bytes() + merge.right_bytes()
            );
            core::ptr::copy_nonoverlapping::<u8>(rest.cast(), merge.out.cast(), merge.bytes());
        }
    }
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
    order: &mut impl Comparator<T>,
) -> u8 {
    let [mut a, mut b] = *merges;
    let longest = MAX_BLOCK_GROWTH * block;
    let streaks = 'blocks: loop {
        let before = [a.left, a.left_end, b.left, b.left_end];
        let mut remaining = block;
        while remaining > 0 {
            // A step takes at most two elements from a run, one at each end.
            let steps =
                remaining.min(a.shorter_bytes().min(b.shorter_bytes()) / size_of::<T>() / 2);
            if steps == 0 {
                break 'blocks 0;
            }
            for _ in 0..steps {
                keep_branch_free::<T>();
                // SAFETY: every run has two elements for each step, so none runs out, and the two
                // ends never reach for the same element.
                unsafe {
                    a.step::<FRONT>(order);
                    b.step::<FRONT>(order);
                    a.step::<BACK>(order);
                    b.step::<BACK>(order);
                }
            }
            remaining -= steps;
        }
        let streaks = is_streak(before[0], a.left, block) as u8
            | (is_streak(a.left_end, before[1], block) as u8) << 1
            | (is_streak(before[2], b.left, block) as u8) << 2
            | (is_streak(b.left_end, before[3], block) as u8) << 3;
        if streaks != 0 {
            break streaks;
        }
        // Where there have been no streaks, it looks for them less often.
        block = (block + block / 2).min(longest);
    };
    *merges = [a, b];
    streaks
}
