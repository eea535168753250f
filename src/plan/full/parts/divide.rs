//! Sorting a stretch that has no useful runs.
//!
//! A long part is [distributed](super::distribute), and each bucket is a part again. Any other is sorted in one go:
//! by [reading its keys](super::by_keys), by partitions if those repeat, and otherwise by [merges](super::leaves). Merging only
//! profits from equal keys once its runs are long enough to have streaks. Partitioning profits at once, and from
//! interleaved streams too.

use super::by_keys::ByKeys;
use super::distribute::{MIN_BUCKETS, distribute, max_buckets, nearest_power_of_two};
use super::leaves::merge_sort;
use crate::kernel::Kernels;
use crate::plan::budget::Budget;
use crate::plan::engine::audit;
use crate::plan::engine::data::cost::Keys;
use crate::plan::engine::data::few_keys::has_two_keys;
use crate::plan::engine::data::variety::{MIN_SAMPLED, Variety, variety};
use crate::plan::merge;
use crate::plan::partitions::rounds::{MAX_ROUNDS, can_split};
use crate::plan::partitions::{self, Leaves};
use crate::tuning::{
    CACHED_KEYS, L2_BYTES, MAX_CHUNK, MAX_PARTITIONED, is_kept, is_narrow, is_pointer_sized,
    saturate,
};
use core::ops::Range;

/// Parts this short are not partitioned. A pass would spend more on its pivot and its loop exits.
const MAX_CHUNKED: usize = 24;

/// The pieces of a long part are judged again once they are so many times shorter.
const PIECES: usize = 128;

/// If its keys did not suit reading, a shorter part is not partitioned for another try. Its sides often fare no better.
const MIN_RETRIED: usize = 3000;

/// A slice that is distributed whole has no long merges to do. So it takes only this much memory, and this share
/// of its size, which holds a bucket twice.
const DISTRIBUTION_BYTES: usize = saturate(1 << 20);
const DISTRIBUTION_SHARE: usize = 128;

/// Up to this size in all, partitions of cheap elements take less time than moving pages does, since most of them
/// happen in the last cache. It is below the size of ten million `u64`, whose allocation is documented.
const MAX_CHEAP_BYTES: usize = saturate(64 << 20);

/// How to go on with a part whose keys are not read at once.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Merge,
    Partition,
    Distribute,
}

pub struct Divider {
    pub budget: Budget,
    by_keys: Option<&'static ByKeys>,
    /// Whether the elements hold no pointer.
    pub is_plain: bool,
}

impl Divider {
    pub fn new(budget: Budget, by_keys: Option<&'static ByKeys>, is_plain: bool) -> Divider {
        Divider { budget, by_keys, is_plain }
    }

    pub fn keys(&self) -> Keys {
        self.by_keys.map_or(Keys::Compared, |by_keys| by_keys.kind)
    }

    /// How many elements can be sorted by reading their keys at once.
    pub fn key_capacity(&self, kernels: &Kernels<'_>) -> usize {
        self.by_keys.map_or(0, |by_keys| (by_keys.capacity)(kernels))
    }

    pub fn has_dear_keys(&self) -> bool {
        self.by_keys.is_some_and(|by_keys| by_keys.are_dear)
    }

    /// Whether the elements are narrow and plain. A partition of those costs very little.
    fn is_cheap(&self, kernels: &Kernels<'_>) -> bool {
        self.is_plain && is_narrow(kernels.element_size())
    }

    pub fn sort(&mut self, kernels: &mut Kernels<'_>, part: Range<usize>) {
        self.scan_and_sort(kernels, part, None);
    }

    /// A part that turns out to be in order is most often one key, or one stream. One that begins with a long run
    /// keeps that, or else each level below would scan it again.
    #[inline(never)]
    fn scan_and_sort(
        &mut self,
        kernels: &mut Kernels<'_>,
        part: Range<usize>,
        known: Option<Variety>,
    ) {
        let run_end = kernels.natural_run(part.clone());
        if run_end < part.end && !is_kept(run_end - part.start, part.len()) {
            return self.sort_unsorted(kernels, part, known);
        }
        self.budget.earn(run_end - part.start);
        if kernels.natural_run(run_end..part.end) < part.end {
            self.sort_unsorted(kernels, run_end..part.end, None);
        }
        merge(kernels, part, run_end);
    }

    /// Sorts a part that is not one run, and whose variety may be `known`. It calls itself, through the steps below,
    /// only for half of its part or less.
    #[inline(never)]
    pub fn sort_unsorted(
        &mut self,
        kernels: &mut Kernels<'_>,
        mut part: Range<usize>,
        mut known: Option<Variety>,
    ) {
        let whole = part.clone();
        loop {
            let len = part.len();
            let by_keys = self.by_keys.filter(|by_keys| len <= (by_keys.capacity)(kernels));
            let rest = by_keys.and_then(|by_keys| (by_keys.sort)(self, kernels, part.clone()));
            part = rest.unwrap_or_else(|| self.divide(kernels, part, known.take()));
            if part.is_empty() || kernels.natural_run(part.clone()) == part.end {
                self.budget.earn(part.len());
                return audit::is_sorted(kernels, whole);
            }
        }
    }

    /// Sorts `part`, except for a bucket with most of its elements, which it returns.
    #[inline(never)]
    fn divide(
        &mut self,
        kernels: &mut Kernels<'_>,
        part: Range<usize>,
        known: Option<Variety>,
    ) -> Range<usize> {
        let len = part.len();
        let way = self.choose(kernels, part.clone(), known);
        if way == Way::Distribute
            && let Some(rest) = self.try_to_distribute(kernels, part.clone())
        {
            return rest;
        }
        if way != Way::Merge && can_split(kernels, len) && self.budget.affords(len) {
            self.partition(kernels, part);
            return 0..0;
        }
        merge_sort(kernels, part);
        self.budget.earn(len);
        0..0
    }

    fn choose(&self, kernels: &mut Kernels<'_>, part: Range<usize>, known: Option<Variety>) -> Way {
        let len = part.len();
        if len <= MIN_SAMPLED {
            return Way::Merge;
        }
        if self.has_dear_keys() {
            return Way::Distribute;
        }
        if len <= self.max_merged(kernels) {
            let variety =
                known.filter(|_| len <= MAX_PARTITIONED).unwrap_or_else(|| variety(kernels, part));
            return if variety == Variety::Varied { Way::Merge } else { Way::Partition };
        }
        // A distribution moves each element three times, and touches its key once.
        let takes_few_passes = |kernels: &mut Kernels<'_>| match self.is_cheap(kernels) {
            true => variety(kernels, part.clone()) == Variety::Few,
            false => has_two_keys(kernels, part.clone()),
        };
        let has_room = len / MAX_ROUNDS < kernels.potential();
        match has_room && (len <= self.max_cached(kernels) || takes_few_passes(kernels)) {
            true => Way::Partition,
            false => Way::Distribute,
        }
    }

    /// Partitions `part` to its end, or if it is long, into pieces that are each judged again.
    pub fn partition(&mut self, kernels: &mut Kernels<'_>, part: Range<usize>) {
        let capacity = self.key_capacity(kernels);
        let max_len = match part.len() {
            ..=MAX_PARTITIONED => MAX_CHUNKED,
            // Its keys did not suit reading, but those of one side may.
            len if len <= capacity => len - len / 4,
            len if len <= self.max_merged(kernels) => MAX_PARTITIONED,
            len => (len / PIECES).max(self.max_merged(kernels)).max(capacity),
        };
        partitions::sort(kernels, part, &mut Pieces { divider: self, max_len });
    }

    /// Keys may lie behind pointers. Partitions reach those faster than merges once they miss the cache; and
    /// for an element that may be a mere index, much sooner.
    fn max_merged(&self, kernels: &Kernels<'_>) -> usize {
        match self.by_keys {
            Some(_) => MIN_RETRIED,
            None if is_pointer_sized(kernels.element_size()) => 4 * MAX_CHUNK,
            None => CACHED_KEYS.max(4 * MAX_CHUNK),
        }
    }

    /// The longest part for which partitions beat a distribution.
    fn max_cached(&self, kernels: &Kernels<'_>) -> usize {
        match self.is_cheap(kernels) {
            true => MAX_CHEAP_BYTES / kernels.element_size(),
            false => CACHED_KEYS.saturating_mul(4).min(kernels.potential().saturating_mul(4)),
        }
    }

    /// Does [`divide`](Self::divide) by a distribution, if the budget and the buffer allow one.
    #[inline(never)]
    fn try_to_distribute(
        &mut self,
        kernels: &mut Kernels<'_>,
        part: Range<usize>,
    ) -> Option<Range<usize>> {
        let (len, size) = (part.len(), kernels.element_size());
        if len == kernels.len() {
            kernels.allocate_at_most(
                DISTRIBUTION_BYTES.saturating_add(len * size / DISTRIBUTION_SHARE),
            );
        }
        let most = max_buckets(len, size, kernels.reserve(len));
        if most == 0 || !self.budget.affords(len) {
            return None;
        }
        let bucket_len = match self.by_keys {
            Some(by_keys) => (by_keys.bucket_len)(kernels),
            // Partitions tell the further bits of cheap keys faster.
            None if self.is_cheap(kernels) => L2_BYTES / 2 / size,
            None => CACHED_KEYS / 2,
        };
        let wanted = nearest_power_of_two(len / bucket_len.max(1)).clamp(MIN_BUCKETS, most);
        kernels.with_table((2 * wanted).min(most), |kernels, ends| {
            let reader = self.by_keys.map(|by_keys| by_keys.distribute);
            let buckets = distribute(kernels, part, wanted, reader, ends)?;
            self.budget.spend_what_is_left_of(buckets.waste(len));
            let known = buckets.are_varied.then_some(Variety::Varied);
            let mut rest = 0..0;
            for bucket in buckets.unsorted() {
                if bucket.len() > len / 2 {
                    rest = bucket
                } else {
                    self.scan_and_sort(kernels, bucket, known)
                }
            }
            Some(rest)
        })?
    }
}

/// What is left of a part after some partitions.
struct Pieces<'a> {
    divider: &'a mut Divider,
    max_len: usize,
}

impl Leaves for Pieces<'_> {
    const IS_THOROUGH: bool = true;
    /// Each poor pivot takes two passes here, since its ties are then set aside.
    const POOR_PASSES: usize = 2;

    fn max_len(&self) -> usize {
        self.max_len
    }

    fn sort(&mut self, kernels: &mut Kernels<'_>, leaf: Range<usize>, _sorted: usize) {
        match leaf.len() {
            ..=MAX_CHUNKED if leaf.len() <= kernels.reserve(0) => kernels.sort_chunk(leaf, false),
            _ => self.divider.sort_unsorted(kernels, leaf, None),
        }
    }

    fn take_over(&mut self, kernels: &mut Kernels<'_>, part: Range<usize>) -> bool {
        merge_sort(kernels, part);
        true
    }

    fn choose_pivot(kernels: &mut Kernels<'_>, part: Range<usize>) -> usize {
        kernels.choose_pivot(part)
    }
}
