//! Sorting a stretch that has no useful runs: by stable partitions, down to parts that are in order,
//! suit their [digits](super::digits), or are [leaves](super::leaves).
//!
//! Merging only profits from equal keys once its runs are long enough to have streaks. Partitioning
//! profits at once, and from interleaved streams too. The idea of setting equal keys aside when a
//! pivot repeats is pdqsort's, and reached stable sorting through fluxsort and glidesort.

use super::digits::{self, Outcome};
use super::leaves::Leaves;
use super::rounds::{Cut, can_split, split};
use crate::kernel::{Kernels, Pivot, Split};
use crate::plan::budget::{Budget, waste};
use crate::plan::words;
use core::ops::Range;

/// A part that fits the memory is only partitioned if its keys did not suit. Its sides often fare no better,
/// so a shorter one does not repay another try.
const MIN_RETRIED: usize = 1500;

/// Elements that are still to be sorted among themselves.
#[derive(Clone, Copy)]
pub struct Part {
    start: usize,
    end: usize,
    bound: Bound,
    /// Whether reading its keys is worth a try.
    may_suit_keys: bool,
}

impl Part {
    fn new(range: Range<usize>) -> Part {
        Part { start: range.start, end: range.end, bound: Bound::Unknown, may_suit_keys: true }
    }

    fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    fn len(&self) -> usize {
        self.end - self.start
    }
}

/// What the pivot of the pass that made a part says about it, and where that pivot is now. Any step
/// that moves the part's elements must update that position, or forget it.
#[derive(Clone, Copy, PartialEq)]
enum Bound {
    /// There was no pass, or its pivot went to the other side.
    Unknown,
    Least(usize),
    Greatest(usize),
    AllEqual,
}

/// What to do with a part.
enum Step {
    Nothing,
    Leaf,
    Partition(Cut),
}

/// A way to sort a part by reading its keys.
#[derive(Clone, Copy)]
pub struct ByKeys {
    /// The longest part that the memory may allow.
    pub capacity: fn(&Kernels<'_>) -> usize,
    /// Leaves what it could not sort in the part.
    pub sort: fn(&mut Divider, &mut Kernels<'_>, &mut Part),
}

pub struct Divider {
    pub budget: Budget,
    leaves: Leaves,
    by_keys: Option<ByKeys>,
}

impl Divider {
    pub fn new(budget: Budget, by_keys: Option<ByKeys>) -> Divider {
        Divider { budget, leaves: Leaves::UNSEEN, by_keys }
    }

    /// How many elements can be sorted by reading their keys at once.
    pub fn key_capacity(&self, kernels: &Kernels<'_>) -> usize {
        self.by_keys.map_or(0, |by_keys| (by_keys.capacity)(kernels))
    }

    pub fn sort_by_words(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) {
        let unsorted = words::sort(kernels, &mut self.budget, part.range());
        *part = Part { may_suit_keys: false, ..Part::new(unsorted) };
    }

    pub fn sort_by_digits(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) {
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
                self.sort_part(kernels, outliers);
                part.may_suit_keys = true;
            }
            Outcome::Unsuited => part.may_suit_keys = false,
        }
    }

    #[inline]
    pub fn sort(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) {
        self.sort_part(kernels, Part::new(range));
    }

    /// Like [`sort`](Self::sort), for elements that say nothing about the keys of the others.
    #[inline(never)]
    pub fn sort_strays(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) {
        let leaves = core::mem::replace(&mut self.leaves, Leaves::LONG);
        self.sort(kernels, range);
        self.leaves = leaves;
    }

    /// Sorts a short slice that is known to have few keys, and so needs no sample.
    pub fn sort_few_keys(&mut self, kernels: &mut Kernels<'_>) {
        self.leaves = Leaves::SHORT;
        self.sort_part(kernels, Part { may_suit_keys: false, ..Part::new(0..kernels.len()) });
    }

    /// It calls itself, also through `by_keys`, only for half of its part or less.
    #[inline(never)]
    fn sort_part(&mut self, kernels: &mut Kernels<'_>, mut part: Part) {
        while let Some(shorter) = self.divide(kernels, &mut part) {
            self.sort_part(kernels, shorter);
        }
    }

    /// Either sorts `part` and returns `None`, or splits it into a longer part, which it leaves there, and
    /// a shorter one. It is a function of its own, so that the recursion takes little stack.
    #[inline(never)]
    fn divide(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) -> Option<Part> {
        while let Some(ByKeys { capacity, sort }) = self.by_keys
            && part.may_suit_keys
            && part.bound != Bound::AllEqual
            && (2..=capacity(kernels)).contains(&part.len())
        {
            sort(self, kernels, part);
        }
        match self.choose(kernels, part) {
            Step::Nothing => self.leaves.note_sorted_part(part.len()),
            Step::Leaf => self.leaves.sort(kernels, part.range()),
            Step::Partition(cut) => return Some(self.partition(kernels, part, cut)),
        }
        self.budget.earn(part.len());
        None
    }

    fn choose(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) -> Step {
        let len = part.len();
        if len < 2 || part.bound == Bound::AllEqual {
            return Step::Nothing;
        }
        if self.leaves.needs_a_look(len) {
            self.leaves = Leaves::by_looking_at(kernels, part.range());
            // A part of outliers has a bound already, and the look may have moved its pivot.
            part.bound = Bound::Unknown;
        }
        if self.leaves.is_leaf(len) || !can_split(kernels, len) || !self.budget.affords(len) {
            return if kernels.natural_run(part.range()) == part.end {
                Step::Nothing
            } else {
                Step::Leaf
            };
        }
        let Pivot { position, witness } = kernels.choose_pivot(part.range());
        if let Some(witness) = witness {
            return Step::Partition(cut_at(kernels, position, witness, part.bound));
        }
        // The samples showed no disorder, so there may be none.
        let sorted = kernels.natural_run(part.range());
        if sorted == part.end {
            return Step::Nothing;
        }
        let scanned = sorted - part.start;
        if !self.budget.affords(len + scanned) {
            return Step::Leaf;
        }
        self.budget.spend(scanned);
        // The scan may have reversed the run, which has at least two keys. So its first element is a
        // witness, and a bound that was in it is now at one of its ends.
        let bound = match part.bound {
            Bound::Least(at) if at < sorted => Bound::Least(part.start),
            Bound::Greatest(at) if at < sorted => Bound::Greatest(sorted - 1),
            other => other,
        };
        Step::Partition(cut_at(kernels, position, part.start, bound))
    }

    /// Leaves the longer side in `part`, and returns the shorter.
    #[inline(never)]
    fn partition(&mut self, kernels: &mut Kernels<'_>, part: &mut Part, cut: Cut) -> Part {
        let Split { mid, pivot, .. } = split(kernels, part.range(), cut.pivot, cut.ties_low);
        let side = |range: Range<usize>| Part {
            may_suit_keys: part.may_suit_keys || range.len() >= MIN_RETRIED,
            ..Part::new(range)
        };
        let (mut lower, mut upper) = (side(part.start..mid), side(mid..part.end));
        self.budget.spend(waste(part.len(), lower.len()));
        match cut {
            Cut { ties_low: true, isolates_ties: true, .. } => lower.bound = Bound::AllEqual,
            Cut { ties_low: false, isolates_ties: true, .. } => upper.bound = Bound::AllEqual,
            Cut { ties_low: true, .. } => lower.bound = Bound::Greatest(pivot),
            Cut { ties_low: false, .. } => upper.bound = Bound::Least(pivot),
        }
        let (shorter, longer) =
            if lower.len() <= upper.len() { (lower, upper) } else { (upper, lower) };
        *part = longer;
        shorter
    }
}

/// Chooses the side for the ties of `pivot`. `witness` is an element that is less than some other.
fn cut_at(kernels: &mut Kernels<'_>, pivot: usize, witness: usize, bound: Bound) -> Cut {
    match bound {
        // A pivot that equals a bound has come up twice, so its key is common.
        Bound::Least(least) if !kernels.is_less(least, pivot) => {
            Cut { pivot, ties_low: true, isolates_ties: true }
        }
        Bound::Greatest(greatest) if !kernels.is_less(pivot, greatest) => {
            Cut { pivot, ties_low: false, isolates_ties: true }
        }
        // The witness is below the pivot, or else something is above both: no side stays empty.
        _ => Cut { pivot, ties_low: !kernels.is_less(witness, pivot), isolates_ties: false },
    }
}
