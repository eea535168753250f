//! Sorting a part by reading its keys, and going on with what that leaves unsorted.

use super::digits::{self, Choice};
use super::divide::Divider;
use super::outlines;
use crate::kernel::Kernels;
use crate::plan::budget::waste;
use crate::plan::engine::data::cost::Keys;
use crate::plan::engine::data::few_keys::has_two_keys;
use crate::plan::engine::sort_with;
use crate::plan::partitions::rounds::split;
use crate::plan::words;
use crate::tuning::MAX_PARTITIONED;
use core::ops::Range;

/// A table of words hands back up to so many groups one by one.
const MAX_GIVEN_UP: usize = 16;

/// A way to sort a part by reading its keys.
pub struct ByKeys {
    pub kind: Keys,
    /// The longest part that it takes.
    pub capacity: fn(&Kernels<'_>) -> usize,
    /// The length of a bucket that suits it best.
    pub bucket_len: fn(&Kernels<'_>) -> usize,
    /// Returns what it left unsorted, or `None` if the keys do not suit it.
    pub sort: fn(&mut Divider, &mut Kernels<'_>, Range<usize>) -> Option<Range<usize>>,
    pub distribute: outlines::Distribute,
    /// Whether keys take so long to make or to compare that reading them once beats even a few partitions.
    pub are_dear: bool,
}

impl ByKeys {
    pub const fn digits() -> ByKeys {
        ByKeys {
            kind: Keys::Numbers,
            capacity: digits::capacity,
            bucket_len: digits::bucket_len,
            sort: Divider::sort_by_digits,
            distribute: outlines::of_numbers,
            are_dear: false,
        }
    }

    pub const fn words(are_dear: bool) -> ByKeys {
        ByKeys {
            kind: Keys::Strings,
            capacity: words::capacity,
            bucket_len: words::bucket_len,
            sort: Divider::sort_by_words,
            distribute: outlines::of_strings,
            are_dear,
        }
    }
}

impl Divider {
    /// Sorts a part whose keys were read in vain. It is planned afresh, since runs may now be worth merging.
    fn sort_by_comparisons(&mut self, kernels: &mut Kernels<'_>, part: Range<usize>) {
        kernels.with_part(part, |kernels| {
            let sorted = kernels.natural_run(0..kernels.len());
            if sorted < kernels.len() {
                sort_with(kernels, sorted, None, self.is_plain);
            }
        });
    }

    fn sort_by_words(
        &mut self,
        kernels: &mut Kernels<'_>,
        part: Range<usize>,
    ) -> Option<Range<usize>> {
        // A table costs about as much as three partitions. A shorter slice has had a look for few keys already.
        if part.len() > MAX_PARTITIONED
            && !self.has_dear_keys()
            && has_two_keys(kernels, part.clone())
        {
            return None;
        }
        let mut given_up = [const { 0..0 }; MAX_GIVEN_UP];
        let count = words::sort(kernels, &mut self.budget, part, &mut given_up);
        given_up[..count].iter().for_each(|group| self.sort_by_comparisons(kernels, group.clone()));
        Some(0..0)
    }

    fn sort_by_digits(
        &mut self,
        kernels: &mut Kernels<'_>,
        part: Range<usize>,
    ) -> Option<Range<usize>> {
        let len = part.len();
        let mut rest = 0..0;
        match self.budget.affords(len).then(|| digits::choose(kernels, part.clone()))?? {
            Choice::Sort(digits) => {
                self.budget.spend(len);
                let Some(mut groups) = digits.sort(kernels, part.clone()) else {
                    self.sort_by_comparisons(kernels, part);
                    return Some(rest);
                };
                while let Some(group) = groups.next_long(kernels) {
                    self.sort_unless_most(kernels, group, len, &mut rest);
                }
                // The passes were only wasted on what is still unsorted.
                self.budget.earn(len - rest.len());
            }
            // So uneven a cut is nearly all waste, and must leave enough for the passes after it.
            Choice::CutFirst(cut) if self.budget.affords(len.saturating_mul(2)) => {
                let mid = split(kernels, part.clone(), cut).mid;
                self.budget.spend(waste(len, mid - part.start));
                self.sort_unless_most(kernels, part.start..mid, len, &mut rest);
                self.sort_unless_most(kernels, mid..part.end, len, &mut rest);
            }
            Choice::CutFirst(_) => return None,
        }
        Some(rest)
    }

    /// Sorts a `piece` of a part of `len`. If it has most of that, it is left as the `rest`, which keeps the recursion
    /// shallow.
    fn sort_unless_most(
        &mut self,
        kernels: &mut Kernels<'_>,
        piece: Range<usize>,
        len: usize,
        rest: &mut Range<usize>,
    ) {
        if piece.len() > len / 2 { *rest = piece } else { self.sort(kernels, piece) }
    }
}
