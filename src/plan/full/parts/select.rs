//! Narrowing down where the first elements of the sorted order are, by stable partitions.

use crate::kernel::{Cut, Kernels};
use crate::plan::budget::Budget;
use crate::plan::partitions::rounds::{can_split, split};
use crate::tuning::{MAX_SAMPLE, SHORT_LEN};
use core::ops::Range;

/// A surplus or a gain of less than this share counts as small.
const SMALL_SHARE: usize = 4;

/// Moves the first `wanted` elements of the sorted order into a prefix, and returns its length. Equal
/// keys keep their order. It takes a linear number of comparisons, and at worst achieves nothing.
#[inline(never)]
pub fn narrow(kernels: &mut Kernels<'_>, wanted: usize) -> usize {
    let (mut start, mut end) = (0, kernels.len());
    let mut budget = Budget::new(end);
    let mut ties_low = true;
    // What is before `start` is wanted, and what is from `end` on is not.
    while end - wanted > wanted / 2 + SHORT_LEN && start < wanted {
        let len = end - start;
        let sorted = kernels.natural_run(start..end);
        if sorted == end {
            return wanted;
        }
        if !budget.try_spend(len + (sorted - start)) || !can_split(kernels, len) {
            break;
        }
        let pivot = pivot_above(kernels, start..end, wanted - start);
        let mid = split(kernels, start..end, Cut { pivot, ties_low }).mid;
        if mid >= wanted {
            end = mid;
        } else {
            start = mid;
        }
        // If little fell away, the pivot's key is common, and its copies try the other side.
        ties_low ^= end - start > len - len / SMALL_SHARE;
    }
    end
}

/// An element of `range` that is likely to have a few more than `wanted` others below it.
fn pivot_above(kernels: &mut Kernels<'_>, range: Range<usize>, wanted: usize) -> usize {
    let (count, positions) = ((range.len() / 2).isqrt().min(MAX_SAMPLE), &mut [0; MAX_SAMPLE]);
    let expected = wanted / (range.len() / count);
    let deviation = (expected + 1).isqrt();
    // A long range takes longer to cut again, and its larger sample makes the margin cheaper.
    let margin = if count < MAX_SAMPLE { deviation } else { 2 * deviation };
    kernels.sample(range, &mut positions[..count]).positions[(expected + margin).min(count - 1)]
}
