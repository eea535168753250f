//! Sorting a stretch that has no useful runs: by stable partitions, down to parts that are in order,
//! suit their [digits](super::digits), or are [leaves](super::leaves).
//!
//! Merging only profits from equal keys once its runs are long enough to have streaks. Partitioning
//! profits at once, and from interleaved streams too. The idea of setting equal keys aside when a
//! pivot repeats is pdqsort's, and reached stable sorting through fluxsort and glidesort.

use super::digits::{self, DigitSort, Outcome};
use super::leaves::Leaves;
use super::rounds::{can_split, split};
use crate::kernel::{Kernels, Pivot, Split};
use crate::plan::engine::budget::Budget;
use core::ops::Range;

/// A part is only partitioned if digits did not suit it. Its sides often fare no better, so a shorter one
/// does not repay another sample.
const MIN_RESAMPLED: usize = 1500;

/// Elements that are still to be sorted among themselves.
#[derive(Clone, Copy)]
struct Part {
    start: usize,
    end: usize,
    bound: Bound,
}

impl Part {
    fn new(range: Range<usize>) -> Part {
        Part { start: range.start, end: range.end, bound: Bound::NoPassYet }
    }

    /// One side of a partition.
    fn side(range: Range<usize>) -> Part {
        Part { bound: Bound::Unknown, ..Part::new(range) }
    }

    fn may_suit_digits(&self) -> bool {
        match self.bound {
            Bound::NoPassYet => true,
            Bound::AllEqual => false,
            _ => self.len() >= MIN_RESAMPLED,
        }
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
    NoPassYet,
    /// The pivot went to the other side, or has moved since.
    Unknown,
    Least(usize),
    Greatest(usize),
    AllEqual,
}

/// How to partition a part.
#[derive(Clone, Copy)]
pub struct Cut {
    pub pivot: usize,
    pub ties_low: bool,
    /// Whether the pivot's side will hold its key alone.
    pub isolates_ties: bool,
}

/// What to do with a part.
enum Step {
    Nothing,
    Leaf,
    Partition(Cut),
}

pub struct Divider {
    pub budget: Budget,
    leaves: Leaves,
    by_digits: Option<DigitSort>,
}

impl Divider {
    pub fn new(budget: Budget, by_digits: Option<DigitSort>) -> Divider {
        Divider { budget, leaves: Leaves::UNSEEN, by_digits }
    }

    /// How many elements can be sorted by their digits at once.
    pub fn digit_capacity(&self, kernels: &Kernels<'_>) -> usize {
        if self.by_digits.is_some() { digits::capacity(kernels) } else { 0 }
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
        self.sort_part(kernels, Part::side(0..kernels.len()));
    }

    /// It calls itself, also through `by_digits`, only for half of its part or less.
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
        while let Some(by_digits) = self.by_digits
            && part.may_suit_digits()
        {
            match by_digits(self, kernels, part.range()) {
                Outcome::Sorted { except } => *part = Part::new(except),
                Outcome::HasOutliers(cut) => {
                    let outliers = self.partition(kernels, part, cut);
                    // The bulk gets another sample, however short it is.
                    *part = Part::new(part.range());
                    return Some(outliers);
                }
                Outcome::Unsuited => break,
            }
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
        let (mut lower, mut upper) = (Part::side(part.start..mid), Part::side(mid..part.end));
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

/// How many of a pass's `len` comparisons told nothing, if `lows` went low. If the sides differ
/// by `excess`, it yields at least 1 - (`excess` / `len`)² bits per element. This rounds the rest up.
fn waste(len: usize, lows: usize) -> usize {
    let excess = lows.abs_diff(len - lows);
    ((excess as u128 * excess as u128) >> (len | 1).ilog2()).min(len as u128) as usize
}
