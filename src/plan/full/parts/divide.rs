//! Sorting a stretch that has no useful runs: by stable partitions, down to parts that are in order,
//! suit their [digits](super::digits), or are [leaves](super::leaves).
//!
//! Merging only profits from equal keys once its runs are long enough to have streaks. Partitioning
//! profits at once, and from interleaved streams too.

use super::cut::{Cut, Part};
use super::digits::{self, Outcome};
use super::leaves::Leaves;
use crate::kernel::{Kernels, Pivot, Split};
use crate::plan::budget::{Budget, waste};
use crate::plan::engine::audit;
use crate::plan::engine::data::few_keys::has_two_keys;
use crate::plan::partitions::rounds::{can_split, split};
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
    pub sort: fn(&mut Divider, &mut Kernels<'_>, &mut Part) -> Reading,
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

    pub fn sort_by_words(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) -> Reading {
        // A table costs about as much as three partitions. A shorter slice has had a look for few keys already.
        if part.len() <= MAX_PARTITIONED
            || self.has_dear_keys()
            || !has_two_keys(kernels, part.range())
        {
            *part = Part::new(words::sort(kernels, &mut self.budget, part.range()));
        }
        Reading::Exhausted
    }

    pub fn sort_by_digits(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) -> Reading {
        let len = part.len();
        match digits::try_sort(kernels, &mut self.budget, part.range()) {
            Outcome::Grouped(mut groups) => {
                *part = Part::new(part.end..part.end);
                while let Some(group) = groups.next_long(kernels) {
                    if group.len() > len / 2 {
                        *part = Part::new(group)
                    } else {
                        self.sort(kernels, group)
                    }
                }
                // The passes were only wasted on what is still unsorted.
                self.budget.earn(len - part.len());
            }
            Outcome::HasOutliers(cut) => {
                let outliers = self.partition(kernels, part, cut);
                self.sort_part(kernels, outliers, false);
            }
            Outcome::Unsuited => return Reading::Exhausted,
        }
        Reading::Progressed
    }

    #[inline]
    pub fn sort(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) {
        self.sort_part(kernels, Part::new(range), false);
    }

    /// `keys_have_failed` if they did not suit a part that this one was cut from. It calls itself, also through
    /// `by_keys`, only for half of its part or less.
    #[inline(never)]
    fn sort_part(&mut self, kernels: &mut Kernels<'_>, mut part: Part, mut keys_have_failed: bool) {
        loop {
            if let Some(ByKeys { capacity, sort, .. }) = self.by_keys
                && !part.is_done()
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
    fn divide(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) -> Option<Part> {
        let len = part.len();
        audit::bound_holds(kernels, part);
        if part.is_done() || self.leaves.try_sort(kernels, part.range()) {
            // It is sorted.
        } else if len < MIN_PARTITIONED || !can_split(kernels, len) || !self.budget.affords(len) {
            self.leaves.merge_sort(kernels, part.range());
        } else if let Some(cut) = self.choose_cut(kernels, part) {
            return Some(self.partition(kernels, part, cut));
        } else {
            // A part that turns out to be in order is most often one key.
            self.leaves = Leaves::Unseen;
        }
        audit::is_sorted(kernels, part.range());
        self.budget.earn(len);
        None
    }

    /// Returns `None` if a scan found the part to be one run, which now ascends.
    /// Any other scan is shorter than the pass that follows it.
    fn choose_cut(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) -> Option<Cut> {
        let Pivot { position, witness } = kernels.choose_pivot(part.range());
        if witness.is_none() {
            // The samples showed no disorder, so there may be none.
            let run_end = kernels.natural_run(part.range());
            if run_end == part.end {
                return None;
            }
            // The run may have been reversed. It has two keys or more, so its first element is a witness.
            part.note_sorted_up_to(run_end);
        }
        Some(Cut::at(kernels, position, witness.unwrap_or(part.start), part.bound))
    }

    /// Leaves the longer side in `part`, and returns the shorter.
    #[inline(never)]
    fn partition(&mut self, kernels: &mut Kernels<'_>, part: &mut Part, cut: Cut) -> Part {
        let Split { mid, pivot, .. } = split(kernels, part.range(), cut.pivot, cut.ties_low);
        self.budget.spend(waste(part.len(), mid - part.start));
        part.split(cut, mid, pivot)
    }
}
