//! Narrowing down where the first elements of the sorted order are, by stable partitions.

use crate::kernel::{Kernels, bisect, pseudo_random};
use crate::plan::budget::Budget;
use crate::plan::partitions::rounds::{can_split, split};
use crate::tuning::MAX_SAMPLE;
use core::ops::Range;

/// So many more samples are kept than are expected to be wanted, besides a quarter of those. The pivot is
/// then seldom too low.
const SPARE_SAMPLES: usize = 4;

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
        let mut least = [0; MAX_SAMPLE];
        let step = ((wanted - start) / (MAX_SAMPLE / 2) + 1).max(MAX_SAMPLE);
        let (count, expected) = (len.div_ceil(step), (wanted - start) / step);
        let least = &mut least[..(expected + expected / SMALL_SHARE + SPARE_SAMPLES).min(count)];
        find_least(kernels, start..end, count, least);
        let pivot = least[least.len() - 1];
        let mid = split(kernels, start..end, pivot, ties_low).mid;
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

/// Takes `count` scattered elements of `range`, and fills `least` with the
/// positions of the least ones, in order. `least` is no longer than `count`.
#[inline(never)]
fn find_least(kernels: &mut Kernels<'_>, range: Range<usize>, count: usize, least: &mut [usize]) {
    for i in 0..count {
        let position = range.start + pseudo_random(i + range.end, range.len());
        let kept = i.min(least.len());
        let kept = match least.last() {
            Some(&last) if kept == least.len() && kernels.is_less(position, last) => kept - 1,
            _ if kept == least.len() => continue,
            _ => kept,
        };
        let place = bisect(kept, |j| !kernels.is_less(position, least[j]));
        least.copy_within(place..kept, place + 1);
        least[place] = position;
    }
}
