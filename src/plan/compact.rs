//! The compact engine: the paper's algorithm, and one partition sort. Short runs are extended by insertion,
//! and joined in PowerSort's order by the galloping merge. A stretch with repeated keys is partitioned instead,
//! and then is a run.
//!
//! It serves builds that optimise little or for size. In those every iterator, closure and small method
//! is a call, so its loops have none.

use super::budget::Budget;
use super::partitions::{self, Leaves};
use super::powersort::{self, Runs};
use super::{merge, words};
use crate::kernel::{
    Comparator, Kernels, ascending_len, end_of_falls, insert_all, natural_run, pseudo_random,
    reads_text, reverse,
};
use crate::tuning::MAX_INSERTED;
use core::mem::MaybeUninit;
use core::ops::Range;

/// The longest run that insertion makes. It makes them at least half as long. Longer ones would
/// take too many comparisons.
const COMPACT_RUN: usize = 10;

/// A natural run shorter than this is what random data has.
const TELLING_RUN: usize = 4;

/// The pairs of neighbours that are compared to see whether a stretch is in no order, and the elements of a
/// sample. That shows up to about a hundred different keys.
const PROBES: usize = 16;

/// The shortest stretch that repays a look.
const MIN_PROBED: usize = 12 * PROBES;

/// Parts this short are not partitioned. A pass would spend more on its pivot and its loop exits.
const MAX_LEAF: usize = 16;

/// The longest slice for [`sort_short`].
pub const MAX_SHORT: usize = MAX_INSERTED;

#[inline(always)]
pub fn sort_short<T>(v: &mut [T], order: &mut impl Comparator<T>) {
    let mut run = ascending_len(v, order);
    if run == v.len() {
        return;
    }
    // Looking for ties in a descent would cost so short a slice more than it saves.
    if run == 1 {
        run = end_of_falls(v, 2, order);
        reverse(&mut v[..run]);
    }
    insert_all(v, run, order);
}

#[inline(always)]
pub fn sort_unordered<T>(v: &mut [T], order: &mut impl Comparator<T>) {
    insert_all(v, 1, order);
}

/// Makes the first run ascend, and returns its length.
#[inline(always)]
pub fn start<T>(
    v: &mut [T],
    _buffer: &mut [MaybeUninit<T>],
    order: &mut impl Comparator<T>,
) -> usize {
    natural_run(v, 0, order)
}

/// Sorts the slice, which is in order up to `sorted`. This engine only reads the keys of an order `C` that is
/// by bytes.
#[inline(always)]
pub fn sort<T, C: Comparator<T>>(kernels: &mut Kernels<'_>, mut sorted: usize) {
    let len = kernels.len();
    if reads_text!(C) && sorted < len / 2 && is_unordered(kernels, 0..len) {
        if words::sort(kernels, &mut Budget::new(len), 0..len, &mut [Range::default()]) == 0 {
            return;
        }
        sorted = 1;
    }
    merge_runs(kernels, sorted);
}

/// Whether neighbours in `range` both rise and fall often. If not, it has long runs, which are quick to merge.
#[inline(always)]
fn is_unordered(kernels: &mut Kernels<'_>, range: Range<usize>) -> bool {
    let (mut pair, mut falls) = (0, 0);
    while pair < PROBES {
        let first = range.start + pseudo_random(pair, range.end - range.start - 1);
        (pair, falls) = (pair + 1, falls + kernels.is_less(first + 1, first) as usize);
    }
    // With a few keys in no order, a quarter of them fall, or more.
    falls > PROBES / 8 && falls < PROBES - PROBES / 8
}

/// Sorts `range` by partitions, if it is in no order and its keys repeat. Returns whether it did.
#[inline(always)]
fn try_partitions(kernels: &mut Kernels<'_>, range: Range<usize>) -> bool {
    let len = range.end - range.start;
    len >= MIN_PROBED
        && is_unordered(kernels, range.clone())
        && kernels.sample(range.clone(), &mut [0; PROBES]).shows_copies(len)
        && len <= kernels.reserve(len)
        && partitions::sort(kernels, range, &mut Inserted)
}

/// Leaves that are sorted by insertion.
struct Inserted;

impl Leaves for Inserted {
    const IS_THOROUGH: bool = false;

    #[inline(always)]
    fn max_len(&self) -> usize {
        MAX_LEAF
    }

    #[inline(always)]
    fn sort(&mut self, kernels: &mut Kernels<'_>, leaf: Range<usize>, sorted: usize) {
        kernels.insert_all(leaf, sorted);
    }

    #[inline(always)]
    fn take_over(&mut self, _: &mut Kernels<'_>, _: Range<usize>) -> bool {
        false
    }

    /// The median of three, with no loop of its own for each type.
    fn choose_pivot(kernels: &mut Kernels<'_>, part: Range<usize>) -> usize {
        // An odd step is seldom a multiple of a period in the data.
        let step = ((part.end - part.start) / 4) | 1;
        let a = part.start + step;
        let b = part.start + 2 * step;
        let c = part.start + 3 * step;
        let ba = kernels.is_less(b, a);
        if ba == kernels.is_less(c, b) {
            b
        } else if ba == kernels.is_less(c, a) {
            c
        } else {
            a
        }
    }
}

/// This engine has no partition that stops at the first elements.
pub fn narrow(kernels: &mut Kernels<'_>, _wanted: usize) -> usize {
    kernels.len()
}

fn merge_runs(kernels: &mut Kernels<'_>, first_run: usize) {
    // Runs of this length come to a power of two, or just fewer, so their merges are balanced.
    let mut min_run = kernels.len();
    while min_run > COMPACT_RUN {
        min_run -= min_run / 2;
    }
    powersort::merge_all(
        kernels.len(),
        &mut Paper { kernels, first_run, min_run, next_look: first_run, skips_scan: false },
    );
}

struct Paper<'a, 'b> {
    kernels: &'a mut Kernels<'b>,
    first_run: usize,
    min_run: usize,
    /// Where the last stretch that was looked at ends.
    next_look: usize,
    /// In random data a scan wastes two comparisons, so only every other run begins with one.
    skips_scan: bool,
}

impl Runs for Paper<'_, '_> {
    /// Where it starts.
    type Run = usize;

    #[inline(never)]
    fn next(&mut self, start: usize) -> (usize, usize) {
        let len = self.kernels.len();
        if start >= self.next_look {
            self.next_look = start + self.kernels.potential().min(len - start);
            if try_partitions(self.kernels, start..self.next_look) {
                return (start, self.next_look);
            }
        }
        let natural = match start {
            0 => self.first_run,
            _ if self.skips_scan => start + 1,
            _ => self.kernels.natural_run(start..len),
        };
        self.skips_scan = !self.skips_scan && natural - start < TELLING_RUN;
        let least = if self.min_run < len - start { start + self.min_run } else { len };
        if natural >= least {
            return (start, natural);
        }
        self.kernels.insert_all(start..least, natural);
        (start, least)
    }

    #[inline(always)]
    fn merge(&mut self, left: usize, right: usize, end: usize) -> usize {
        // A merge is fastest if both its runs fit in the buffer.
        self.kernels.reserve(end - left);
        merge(self.kernels, left..end, right);
        left
    }
}
