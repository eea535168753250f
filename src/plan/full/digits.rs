//! Sorting a part by the digits of its integer keys, where that is cheaper than partitions.
//!
//! Only the top bits of the keys' range are sorted by: enough that few elements share them. Those that do
//! form a *group*, which is put in order afterwards. A sample shows how closely the keys lie, and so how
//! many bits that takes. If it takes too many, as with clusters or far outliers, the part is partitioned
//! once and each side is judged again.

use super::cost::{self, Bits, DigitWork};
use super::divide::Divider;
use super::sample::Entropy;
use crate::kernel::{Digits, Kernels, gallop, pseudo_random, sort_few};
use crate::tuning::{L1_BYTES, NO_HEAP_BYTES, SHORT_LEN};
use core::ops::Range;

/// A shorter part does not repay the sample and the tables.
const MIN_LEN: usize = 96;

/// With more passes, a few partitions that split the range are cheaper.
const MAX_PASSES: u32 = 4;

/// The widest digit. Its cursors take a quarter of the first cache.
const MAX_WIDTH: u32 = (L1_BYTES / 4 / size_of::<u32>()).ilog2();

/// If the stack has no room for a digit of this width, the elements move to the heap to make some.
const WANTED_WIDTH: u32 = 8;

/// The narrowest digit that is worth a pass.
const MIN_WIDTH: u32 = 6;

/// Beyond log2 of the number of keys, so many bits leave about one element in ten out of order.
const EXTRA_BITS: u32 = 2;

/// An element that must go back this far is in a long group, which is sorted as a part of its own.
const LONG_GROUP: usize = 16;

/// The type of [`try_sort`].
pub type DigitSort = fn(&mut Divider, &mut Kernels<'_>, Range<usize>) -> Option<Range<usize>>;

/// The longest part that the memory allows. Without idle memory, the counts take some of the buffer.
pub fn capacity(kernels: &Kernels<'_>) -> usize {
    let for_counts = if kernels.could_count_apart() {
        0
    } else {
        NO_HEAP_BYTES.div_ceil(kernels.element_size())
    };
    let capacity = kernels.potential().saturating_sub(for_counts).min(u32::MAX as usize);
    if capacity >= MIN_LEN { capacity } else { 0 }
}

/// Sorts `range` by digits, or returns `None` and leaves it as it is. The result is what remains
/// unsorted: a group of more than half the range, or nothing.
#[inline(never)]
pub fn try_sort(
    divider: &mut Divider,
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
) -> Option<Range<usize>> {
    let digits = choose(divider, kernels, range.clone())?;
    divider.budget.spend(range.len());
    kernels.sort_by_digits(range.clone(), digits);
    let unsorted = if digits.shift == 0 {
        range.end..range.end
    } else {
        sort_groups(divider, kernels, range.clone(), digits)
    };
    // The passes were only wasted on what is still unsorted.
    divider.budget.earn(range.len() - unsorted.len());
    Some(unsorted)
}

/// The digits to sort `range` by, if any beat partitions. The budget can then pay for a pass.
#[inline(never)]
fn choose(divider: &mut Divider, kernels: &mut Kernels<'_>, range: Range<usize>) -> Option<Digits> {
    let len = range.len();
    if !(MIN_LEN..=capacity(kernels)).contains(&len) || !divider.budget.affords(len) {
        return None;
    }
    let sample = Sample::take(kernels, range.clone())?;
    // A table that is much longer than the part takes longer to lay out than a pass does.
    let useful_width = (len.ilog2() + 1).min(MAX_WIDTH);
    let values = kernels.max_digit_values(len, 1 << useful_width.min(WANTED_WIDTH));
    let max_width = values.checked_ilog2().filter(|&width| width >= MIN_WIDTH)?.min(useful_width);
    let cheap_width = (len.ilog2() - 1).min(max_width);
    let partitioning = cost::by_partitions(cost::levels(len), sample.key_bits);
    let fit = |least: u64, greatest: u64| {
        let digits = fit_digits(least, greatest, sample.resolution(len), cheap_width, max_width);
        let (passes, is_exact) = (digits.passes as usize, digits.shift == 0);
        let work = DigitWork { passes, is_exact, len, key_bits: sample.key_bits };
        (digits.passes <= MAX_PASSES && work.cost() < partitioning).then_some(digits)
    };
    // The range of all keys is no narrower than the sample's, so this can save looking for it.
    fit(sample.least, sample.greatest)?;
    let (least, greatest) = kernels.extremes(range);
    fit(least, greatest)
}

/// The fewest digits of up to `max_width` bits that tell apart keys which differ by 2^`resolution`.
/// Up to `cheap_width`, the size of their tables hardly matters.
fn fit_digits(
    least: u64,
    greatest: u64,
    resolution: u32,
    cheap_width: u32,
    max_width: u32,
) -> Digits {
    let range_bits = u64::BITS - greatest.wrapping_sub(least).leading_zeros();
    let needed = range_bits.saturating_sub(resolution).max(1);
    let passes = needed.div_ceil(max_width);
    // Further bits cost little in passes that are made anyway, and all of them would spare the tidying.
    let can_be_exact = range_bits <= passes * max_width;
    let width = match can_be_exact {
        true => range_bits.div_ceil(passes),
        false => needed.div_ceil(passes).max(cheap_width),
    };
    Digits { least, shift: range_bits.saturating_sub(passes * width), width, passes }
}

/// What a few keys say about all of a part.
struct Sample {
    count: usize,
    least: u64,
    greatest: u64,
    key_bits: Bits,
    /// A gap between neighbouring keys of the sample that is typical of where they lie closest.
    close_gap: u64,
}

impl Sample {
    /// Returns `None` if the keys are in order or in reverse order, which a scan may confirm for all.
    fn take(kernels: &mut Kernels<'_>, range: Range<usize>) -> Option<Sample> {
        // Half the square root of the length, which keeps this to a small share of the time.
        let count = (1 << (range.len().ilog2() / 2 - 1)).clamp(SHORT_LEN / 4, SHORT_LEN);
        let (mut numbers, step) = ([0; SHORT_LEN], range.len() / count);
        let numbers = &mut numbers[..count];
        for (i, number) in numbers.iter_mut().enumerate() {
            *number = kernels.number(range.start + i * step + pseudo_random(range.end + i, step));
        }
        if numbers.is_sorted() || numbers.is_sorted_by(|a, b| a >= b) {
            return None;
        }
        sort_few(numbers, &mut u64::lt);
        let (least, greatest, mut entropy) = (numbers[0], numbers[count - 1], Entropy::new(count));
        let (mut gaps, mut gap_count) = ([0; SHORT_LEN], 0);
        let mut previous = least;
        for equal in numbers.chunk_by(u64::eq) {
            entropy.add_key(equal.len());
            (gaps[gap_count], gap_count, previous) = (equal[0] - previous, gap_count + 1, equal[0]);
        }
        // There are at least two keys. The first has no gap before it, and its 0 stays in front.
        sort_few(&mut gaps[..gap_count], &mut u64::lt);
        let close_gap = gaps[1 + (gap_count - 1) / 4];
        Some(Sample { count, least, greatest, key_bits: entropy.estimate(range.len()), close_gap })
    }

    /// How many low bits can be ignored, so that few of `len` keys have all other bits in common.
    fn resolution(&self, len: usize) -> u32 {
        // If keys repeat, there are fewer to tell apart. But a sample misses the rare ones.
        let keys_log = (self.key_bits.whole() as u32 + EXTRA_BITS).min(len.ilog2());
        // The lower quartile of random gaps is about a quarter of their mean. So this is the sample's
        // mean gap, divided among the keys between two samples, less `EXTRA_BITS`.
        (self.close_gap.ilog2() + self.count.ilog2()).saturating_sub(keys_log)
    }
}

/// Puts the members of each group in order. Returns a group of more than half of `range` unsorted.
fn sort_groups(
    divider: &mut Divider,
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    digits: Digits,
) -> Range<usize> {
    let (mut done, mut unsorted) = (range.start, range.end..range.end);
    while done < range.end {
        let stop = kernels.insert_near(done..range.end, done + 1, LONG_GROUP);
        if stop == range.end {
            break;
        }
        let group = group_around(kernels, done..range.end, stop, digits);
        done = group.end;
        if group.len() > range.len() / 2 {
            unsorted = group;
        } else {
            divider.sort(kernels, group);
        }
    }
    unsorted
}

/// The group of the element at `member`, as far as it is within `range`.
fn group_around(
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    member: usize,
    digits: Digits,
) -> Range<usize> {
    let group = digits.group_of(kernels.number(member));
    let mut belongs = |position: usize| digits.group_of(kernels.number(position)) == group;
    let before = gallop(member - range.start, |i| belongs(member - 1 - i));
    let after = gallop(range.end - member - 1, |i| belongs(member + 1 + i));
    member - before..member + 1 + after
}
