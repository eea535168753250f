//! Sorting a part by the digits of its integer keys, where that is cheaper than partitions.
//!
//! Only the top bits of the keys' range are sorted by: enough that few elements share them. Those that do
//! form a *group*, which is put in order afterwards. A sample shows how closely the keys lie, and so how
//! many bits that takes. If it takes too many, the part is partitioned once and each side is judged again.
//! Where far outliers are the cause, that partition cuts them off.

use super::cut::Cut;
use crate::kernel::{Digits, Kernels, gallop};
use crate::plan::budget::Budget;
use crate::plan::engine::data::cost::{self, DigitWork};
use crate::plan::engine::data::key_sample::{Bulk, KeySample, Span};
use crate::tuning::{L1_BYTES, NO_HEAP_BYTES};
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

/// An element that must go back this far is in a long group, which is sorted as a part of its own.
const LONG_GROUP: usize = 16;

/// What came of offering a part to [`try_sort`].
pub enum Outcome {
    /// It is sorted, except within these groups.
    Grouped(Groups),
    /// It is as it was. The longer side of this cut should suit digits, and the budget can pay for the cut.
    HasOutliers(Cut),
    /// It is as it was.
    Unsuited,
}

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

/// Sorts `range` by digits, if that beats partitions.
#[inline(never)]
pub fn try_sort(kernels: &mut Kernels<'_>, budget: &mut Budget, range: Range<usize>) -> Outcome {
    let digits = match choose(kernels, budget, range.clone()) {
        Some(Choice::Sort(digits)) => digits,
        Some(Choice::CutFirst(cut)) => return Outcome::HasOutliers(cut),
        None => return Outcome::Unsuited,
    };
    budget.spend(range.len());
    kernels.sort_by_digits(range.clone(), digits);
    let rest = if digits.shift == 0 { range.end..range.end } else { range };
    Outcome::Grouped(Groups { rest, digits })
}

enum Choice {
    Sort(Digits),
    CutFirst(Cut),
}

/// How digits can beat partitions on `range`, if at all. The budget can then pay for a pass.
#[inline(never)]
fn choose(kernels: &mut Kernels<'_>, budget: &Budget, range: Range<usize>) -> Option<Choice> {
    let len = range.len();
    if !(MIN_LEN..=capacity(kernels)).contains(&len) || !budget.affords(len) {
        return None;
    }
    let sample = KeySample::take(kernels, range.clone())?;
    // A table that is much longer than the part takes longer to lay out than a pass does.
    let useful_width = (len.ilog2() + 1).min(MAX_WIDTH);
    let values = kernels.max_digit_values(len, 1 << useful_width.min(WANTED_WIDTH));
    let max_width = values.checked_ilog2().filter(|&width| width >= MIN_WIDTH)?.min(useful_width);
    let cheap_width = (len.ilog2() - 1).min(max_width);
    let partitioning = cost::by_partitions(cost::levels(len), sample.key_bits);
    let fit = |span: Span, needs_cut: bool| {
        let digits = fit_digits(span, sample.resolution(len), cheap_width, max_width);
        let (passes, is_exact) = (digits.passes as usize, digits.shift == 0);
        let work = DigitWork { passes, is_exact, needs_cut, len, key_bits: sample.key_bits };
        (digits.passes <= MAX_PASSES && work.cost() < partitioning).then_some(digits)
    };
    // The span of all keys is no narrower than the sample's, so this can save looking for it.
    let mut span = sample.span();
    if fit(span, false).is_some() {
        let (least, greatest) = kernels.extremes(range.clone());
        span = Span { least, greatest };
        if let Some(digits) = fit(span, false) {
            return Some(Choice::Sort(digits));
        }
    }
    // So uneven a cut is nearly all waste, and must leave enough for the pass after it.
    if !budget.affords(len.saturating_mul(2)) {
        return None;
    }
    let Bulk { span, is_below_gap } = sample.bulk(span);
    fit(span, true)?;
    let edge = if is_below_gap { span.greatest } else { span.least };
    let pivot = sample.position_of(edge)?;
    Some(Choice::CutFirst(Cut { pivot, ties_low: is_below_gap, isolates_ties: false }))
}

/// The fewest digits of up to `max_width` bits that tell apart keys which differ by 2^`resolution`.
/// Up to `cheap_width`, the size of their tables hardly matters.
fn fit_digits(span: Span, resolution: u32, cheap_width: u32, max_width: u32) -> Digits {
    let Span { least, greatest } = span;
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

/// Elements that are in order, except within their groups.
pub struct Groups {
    rest: Range<usize>,
    digits: Digits,
}

impl Groups {
    /// Puts short groups in order up to the next long one, and returns that.
    pub fn next_long(&mut self, kernels: &mut Kernels<'_>) -> Option<Range<usize>> {
        let Range { start, end } = self.rest;
        let member =
            if start < end { kernels.insert_near(start..end, start + 1, LONG_GROUP) } else { end };
        if member == end {
            return None;
        }
        let group = self.digits.group_of(kernels.number(member));
        let mut belongs = |position: usize| self.digits.group_of(kernels.number(position)) == group;
        let before = gallop(member - start, |i| belongs(member - 1 - i));
        let after = gallop(end - member - 1, |i| belongs(member + 1 + i));
        self.rest.start = member + 1 + after;
        Some(member - before..self.rest.start)
    }
}
