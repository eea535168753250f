//! Which side of a partition gets the pivot's ties, and what that tells about the two sides.
//!
//! The idea of setting equal keys aside when a pivot repeats is pdqsort's, and reached stable sorting through
//! fluxsort and glidesort.

use crate::kernel::Kernels;
use core::ops::Range;

/// Elements that are still to be sorted among themselves.
#[derive(Clone, Copy)]
pub struct Part {
    pub start: usize,
    pub end: usize,
    pub bound: Bound,
}

impl Part {
    pub fn new(range: Range<usize>) -> Part {
        Part { start: range.start, end: range.end, bound: Bound::Unknown }
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Whether its elements are known to be in order.
    pub fn is_done(&self) -> bool {
        self.len() < 2 || matches!(self.bound, Bound::AllEqual)
    }

    /// Its elements up to `end` have been put in order, so a bound among those is now at one of their ends.
    pub fn note_sorted_up_to(&mut self, end: usize) {
        self.bound = match self.bound {
            Bound::Least(at) if at < end => Bound::Least(self.start),
            Bound::Greatest(at) if at < end => Bound::Greatest(end - 1),
            unmoved => unmoved,
        };
    }

    /// Becomes the longer side of `cut`, and returns the shorter. They meet at `mid`, and the pivot went to
    /// `pivot`.
    pub fn split(&mut self, cut: Cut, mid: usize, pivot: usize) -> Part {
        let (mut lower, mut upper) = (Part::new(self.start..mid), Part::new(mid..self.end));
        match (cut.ties_low, cut.isolates_ties) {
            (true, true) => lower.bound = Bound::AllEqual,
            (false, true) => upper.bound = Bound::AllEqual,
            (true, false) => lower.bound = Bound::Greatest(pivot),
            (false, false) => upper.bound = Bound::Least(pivot),
        }
        let shorter;
        (shorter, *self) = if lower.len() <= upper.len() { (lower, upper) } else { (upper, lower) };
        shorter
    }
}

/// What the pivot of the pass that made a part says about it, and where that pivot is now. Between two passes,
/// only the scan in `Divider::choose_cut` moves its elements.
#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    /// There was no pass, or its pivot went to the other side.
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

impl Cut {
    /// `witness` is an element that is less than some other.
    pub fn at(kernels: &mut Kernels<'_>, pivot: usize, witness: usize, bound: Bound) -> Cut {
        // A pivot that equals a bound has come up twice, so its key is common.
        let (isolates_ties, is_least) = match bound {
            Bound::Least(least) => (!kernels.is_less(least, pivot), true),
            Bound::Greatest(greatest) => (!kernels.is_less(pivot, greatest), false),
            _ => (false, false),
        };
        // The witness is below the pivot, or else something is above both: no side stays empty.
        let ties_low = if isolates_ties { is_least } else { !kernels.is_less(witness, pivot) };
        Cut { pivot, ties_low, isolates_ties }
    }
}
