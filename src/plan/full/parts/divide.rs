//! Sorting a stretch that has no useful runs: by stable partitions, down to parts that are in order,
//! suit their [digits](super::digits), or are [leaves](super::leaves).
//!
//! Merging only profits from equal keys once its runs are long enough to have streaks. Partitioning
//! profits at once, and from interleaved streams too.

use super::digits::{self, Choice};
use super::leaves::Leaves;
use crate::kernel::Kernels;
use crate::plan::budget::{Budget, waste};
use crate::plan::engine::audit;
use crate::plan::engine::data::few_keys::has_two_keys;
use crate::plan::partitions::rounds::{can_split, split};
use crate::plan::partitions::{self, Sides};
use crate::plan::words;
use crate::tuning::MAX_PARTITIONED;
use core::ops::Range;

/// A part that fits the memory is only partitioned if its keys did not suit. Its sides often fare no better,
/// so a shorter one does not repay another try.
const MIN_RETRIED: usize = 1500;

/// A shorter part is merge-sorted if the buffer is too small for the small partition sort.
const MIN_PARTITIONED: usize = 24;

/// What came of reading the keys of a part.
#[derive(PartialEq)]
pub enum Reading {
    /// It has shrunk to what is left to do, whose keys are worth another look.
    Progressed,
    /// Its keys will not help until it has been partitioned.
    Exhausted,
}

/// A way to sort a part by reading its keys.
pub struct ByKeys {
    /// The longest part that the memory may allow.
    pub capacity: fn(&Kernels<'_>) -> usize,
    /// Leaves what it could not sort in the part.
    pub sort: fn(&mut Divider, &mut Kernels<'_>, &mut Range<usize>) -> Reading,
    /// Whether a key takes so long to make that reading it once beats even a few partitions.
    pub are_dear: bool,
}

pub struct Divider {
    pub budget: Budget,
    leaves: Leaves,
    by_keys: Option<&'static ByKeys>,
}

impl Divider {
    pub fn new(budget: Budget, by_keys: Option<&'static ByKeys>) -> Divider {
        Divider { budget, leaves: Leaves::Unseen, by_keys }
    }

    /// How many elements can be sorted by reading their keys at once.
    pub fn key_capacity(&self, kernels: &Kernels<'_>) -> usize {
        self.by_keys.map_or(0, |by_keys| (by_keys.capacity)(kernels))
    }

    pub fn has_dear_keys(&self) -> bool {
        self.by_keys.is_some_and(|by_keys| by_keys.are_dear)
    }

    pub fn sort_by_words(&mut self, kernels: &mut Kernels<'_>, part: &mut Range<usize>) -> Reading {
        // A table costs about as much as three partitions. A shorter slice has had a look for few keys already.
        if part.len() <= MAX_PARTITIONED
            || self.has_dear_keys()
            || !has_two_keys(kernels, part.clone())
        {
            *part = words::sort(kernels, &mut self.budget, part.clone());
        }
        Reading::Exhausted
    }

    pub fn sort_by_digits(
        &mut self,
        kernels: &mut Kernels<'_>,
        part: &mut Range<usize>,
    ) -> Reading {
        let len = part.len();
        match self.budget.affords(len).then(|| digits::choose(kernels, part.clone())).flatten() {
            Some(Choice::Sort(digits)) => {
                self.budget.spend(len);
                let mut groups = digits.sort(kernels, part.clone());
                *part = part.end..part.end;
                while let Some(group) = groups.next_long(kernels) {
                    if group.len() > len / 2 { *part = group } else { self.sort(kernels, group) }
                }
                // The passes were only wasted on what is still unsorted.
                self.budget.earn(len - part.len());
            }
            // So uneven a cut is nearly all waste, and must leave enough for the passes after it.
            Some(Choice::CutFirst(cut)) if self.budget.affords(len.saturating_mul(2)) => {
                let mid = split(kernels, part.clone(), cut).mid;
                let outliers = self.settle(part, Sides::new(part.start..mid, mid..part.end));
                self.sort(kernels, outliers);
            }
            _ => return Reading::Exhausted,
        }
        Reading::Progressed
    }

    #[inline]
    pub fn sort(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) {
        self.sort_part(kernels, range, false);
    }

    /// `keys_have_failed` if they did not suit a part that this one was cut from. It calls itself, also through
    /// `by_keys`, only for half of its part or less.
    #[inline(never)]
    fn sort_part(
        &mut self,
        kernels: &mut Kernels<'_>,
        mut part: Range<usize>,
        mut keys_have_failed: bool,
    ) {
        loop {
            if let Some(ByKeys { capacity, sort, .. }) = self.by_keys
                && part.len() >= 2
                && part.len() <= capacity(kernels)
                && (part.len() >= MIN_RETRIED || !keys_have_failed)
            {
                keys_have_failed = sort(self, kernels, &mut part) == Reading::Exhausted;
                if !keys_have_failed {
                    continue;
                }
            }
            let Some(shorter) = self.divide(kernels, &mut part) else { return };
            self.sort_part(kernels, shorter, keys_have_failed);
        }
    }

    /// Either sorts `part` and returns `None`, or splits it into a longer part, which it leaves there, and
    /// a shorter one. It is a function of its own, so that the recursion takes little stack.
    #[inline(never)]
    fn divide(
        &mut self,
        kernels: &mut Kernels<'_>,
        part: &mut Range<usize>,
    ) -> Option<Range<usize>> {
        let len = part.len();
        if len < 2 || self.leaves.try_sort(kernels, part.clone()) {
            // It is sorted.
        } else if len < MIN_PARTITIONED || !can_split(kernels, len) || !self.budget.affords(len) {
            self.leaves.merge_sort(kernels, part.clone());
        } else if kernels.natural_run(part.clone()) < part.end {
            // That run has two keys or more, so its first element is less than some other.
            let sides = partitions::divide(kernels, part.clone(), part.start);
            return Some(self.settle(part, sides));
        } else {
            // A part that turns out to be in order is most often one key.
            self.leaves = Leaves::Unseen;
        }
        audit::is_sorted(kernels, part.clone());
        self.budget.earn(len);
        None
    }

    /// Pays for a partition of `part`, leaves the longer side there, and returns the shorter.
    #[inline(never)]
    fn settle(&mut self, part: &mut Range<usize>, sides: Sides) -> Range<usize> {
        let (len, Sides { shorter, longer }) = (part.len(), sides);
        self.budget.spend(waste(len, longer.len().max(len / 2)));
        self.budget.earn(len - shorter.len() - longer.len());
        *part = longer;
        shorter
    }
}
