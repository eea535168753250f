//! Narrowing down where the first elements of the sorted order are, by stable partitions.

use crate::kernel::{Cut, Kernels};
use crate::plan::budget::Budget;
use crate::plan::partitions::rounds::{can_split, split};
use crate::tuning::MAX_SAMPLE;

/// The pivot is so many standard deviations above the samples that are expected to be wanted. It is then seldom too low.
const SPARE_DEVIATIONS: usize = 2;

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
    while end - wanted > wanted / SMALL_SHARE + MAX_SAMPLE && start < wanted {
        let len = end - start;
        let sorted = kernels.natural_run(start..end);
        if sorted == end {
            return wanted;
        }
        if !budget.try_spend(len + (sorted - start)) || !can_split(kernels, len) {
            break;
        }
        // A sample whose rank is a little above that of the last wanted element.
        let (count, positions) = (len.isqrt().min(MAX_SAMPLE), &mut [0; MAX_SAMPLE]);
        let expected = (wanted - start) / (len / count);
        let rank = (expected + SPARE_DEVIATIONS * (expected + 1).isqrt()).min(count - 1);
        let pivot = kernels.sample(start..end, &mut positions[..count]).positions[rank];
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
