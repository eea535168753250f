//! Sorting a stretch that has no useful runs: by stable partitions, down to parts that are in order
//! or short enough to merge-sort.
//!
//! Merging only profits from equal keys once its runs are long enough to have streaks. Partitioning
//! profits at once, and from interleaved streams too. The idea of setting equal keys aside when a
//! pivot repeats is pdqsort's, and reached stable sorting through fluxsort and glidesort.

use super::budget::Budget;
use super::merge;
use super::tree::Node;
use crate::kernel::{Kernels, Parts, Pivot, Split};
use crate::tuning::{
    CACHED_KEYS, MAX_CHUNK, MAX_PARKED, MAX_ROUNDS, MIN_COPIES, MIN_LEAF, TIE_DISTANCE, is_word,
};
use core::ops::Range;

/// What is known about a part from the pass that made it, and where that pass's pivot is now.
#[derive(Clone, Copy, Default)]
struct Known(Fact, usize);

#[derive(Clone, Copy, Default, PartialEq)]
#[repr(usize)]
enum Fact {
    #[default]
    Nothing,
    PivotIsLeast,
    PivotIsGreatest,
    AllEqual,
}

/// What to do with a part.
#[derive(Clone, Copy)]
enum Step {
    Split(Cut),
    /// It is sorted up to here, which is more than half of it or nothing.
    Finish(usize),
}

#[derive(Clone, Copy)]
struct Cut {
    pivot: usize,
    ties_low: bool,
    /// Whether the pivot's side will hold its key alone.
    isolates_ties: bool,
}

impl Cut {
    /// What is known about the two sides, once the pivot has moved to `pivot`.
    fn sides(self, pivot: usize) -> [Known; 2] {
        let bound = if self.ties_low { Fact::PivotIsGreatest } else { Fact::PivotIsLeast };
        let fact = if self.isolates_ties { Fact::AllEqual } else { bound };
        [self.ties_low, !self.ties_low]
            .map(|has_pivot| Known(if has_pivot { fact } else { Fact::Nothing }, pivot))
    }
}

pub struct Divider {
    pub budget: Budget,
    /// Parts up to this length are not partitioned. It follows how many copies keys had lately,
    /// and is 0 before the first part.
    leaf_len: usize,
}

impl Divider {
    pub fn new(budget: Budget) -> Divider {
        Divider { budget, leaf_len: 0 }
    }

    pub fn sort(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) {
        if self.leaf_len == 0 && range.len() > MIN_LEAF {
            let has_copies = has_many_copies(kernels, range.clone());
            self.leaf_len = if has_copies { MIN_LEAF } else { MAX_CHUNK };
        }
        self.sort_part(kernels, range.start, range.end, Known::default());
    }

    /// Like [`sort`](Self::sort), for elements that say nothing about the keys of the others.
    #[inline(never)]
    pub fn sort_strays(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) {
        let leaf_len = core::mem::replace(&mut self.leaf_len, MAX_CHUNK);
        self.sort_part(kernels, range.start, range.end, Known::default());
        self.leaf_len = leaf_len;
    }

    /// Whether a part should be partitioned: if it is long, or if one key seems to fill much of it.
    #[inline(never)]
    fn is_no_leaf(&mut self, kernels: &mut Kernels<'_>, start: usize, len: usize) -> bool {
        if (4 * MIN_LEAF..=self.leaf_len).contains(&len) && has_common_key(kernels, start, len) {
            self.leaf_len = MIN_LEAF;
        }
        len > self.leaf_len.max(MIN_LEAF)
    }

    /// It calls itself only for half of its part or less.
    #[inline(never)]
    fn sort_part(
        &mut self,
        kernels: &mut Kernels<'_>,
        mut start: usize,
        mut end: usize,
        mut known: Known,
    ) {
        loop {
            let len = end - start;
            let may_split = self.is_no_leaf(kernels, start, len) && can_split(kernels, len);
            if may_split && kernels.can_park(len) {
                return kernels.in_parts(start..end, |parts| self.sort_parked(parts));
            }
            let cut = match self.choose(kernels, start..end, known, may_split) {
                Step::Split(cut) => cut,
                Step::Finish(sorted) => return self.finish(kernels, start..end, sorted),
            };
            let Split { mid, pivot, .. } =
                split(kernels, start..end, cut.pivot, cut.ties_low, usize::MAX);
            self.budget.spend(waste(len, mid - start));
            let (bounds, sides) = ([start, mid, end], cut.sides(pivot));
            let shorter = usize::from(mid - start > end - mid);
            self.sort_part(kernels, bounds[shorter], bounds[shorter + 1], sides[shorter]);
            (start, end, known) = (bounds[1 - shorter], bounds[2 - shorter], sides[1 - shorter]);
        }
    }

    /// The same from left to right, for a part whose upper sides can wait in the buffer.
    #[inline(never)]
    fn sort_parked(&mut self, parts: &mut Parts<'_, '_>) {
        let mut known = Known::default();
        let (mut waiting, mut depth) = ([(0, known); MAX_PARKED], 0);
        loop {
            let part = &mut parts.current();
            let len = part.len();
            let may_split = depth < MAX_PARKED && self.is_no_leaf(part, 0, len);
            match self.choose(part, 0..len, known, may_split) {
                Step::Split(cut) => {
                    let (lows, pivot) = parts.split(cut.pivot, cut.ties_low);
                    self.budget.spend(waste(len, lows));
                    let [lower, upper] = cut.sides(pivot);
                    (waiting[depth], known) = ((len - lows, upper), lower);
                    depth += 1;
                }
                Step::Finish(sorted) => {
                    parts.unpark();
                    self.finish(&mut parts.current(), 0..len, sorted);
                    let Some(&(len, upper)) = waiting[..depth].last() else { return };
                    parts.next(len);
                    (known, depth) = (upper, depth - 1);
                }
            }
        }
    }

    #[inline(never)]
    fn choose(
        &mut self,
        kernels: &mut Kernels<'_>,
        range: Range<usize>,
        mut known: Known,
        may_split: bool,
    ) -> Step {
        let Range { start, end } = range;
        let len = end - start;
        if len < 2 || known.0 == Fact::AllEqual {
            return Step::Finish(end);
        }
        let choice = (may_split && self.budget.affords(len)).then(|| kernels.choose_pivot(range));
        let (pivot, witness) = match choice {
            Some(Pivot { position, witness: Some(witness) }) => (position, witness),
            _ => {
                let sorted = kernels.natural_run(start..end);
                if sorted == end || sorted - start > end - sorted && len > MIN_LEAF {
                    return Step::Finish(sorted);
                }
                let Some(pivot) = choice.filter(|_| self.budget.affords(len + (sorted - start)))
                else {
                    return Step::Finish(start);
                };
                self.budget.spend(sorted - start);
                // The scan may have reversed the run, which has at least two keys. A bound that was in
                // it is now at one of its ends.
                if known.1 < sorted {
                    known.1 = if known.0 == Fact::PivotIsLeast { start } else { sorted - 1 };
                }
                (pivot.position, start)
            }
        };
        let (ties_low, isolates_ties) = match known {
            Known(Fact::PivotIsLeast, least) if !kernels.is_less(least, pivot) => (true, true),
            Known(Fact::PivotIsGreatest, greatest) if !kernels.is_less(pivot, greatest) => {
                (false, true)
            }
            // The witness is below the pivot, or else something is above both: no side stays empty.
            _ => (!kernels.is_less(witness, pivot), false),
        };
        Step::Split(Cut { pivot, ties_low, isolates_ties })
    }

    /// Does [`Step::Finish`].
    #[inline(never)]
    fn finish(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>, sorted: usize) {
        self.budget.earn(sorted - range.start);
        if sorted - range.start >= TIE_DISTANCE {
            self.leaf_len = MIN_LEAF;
        }
        if sorted == range.end {
            // All of it is in order.
        } else if sorted == range.start {
            self.sort_leaf(kernels, range);
        } else {
            self.sort_part(kernels, sorted, range.end, Known::default());
            merge(kernels, range, sorted);
        }
    }

    #[inline(never)]
    fn sort_leaf(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) {
        let (len, max_chunk) = (range.len(), kernels.max_chunk(range.len()));
        merge_sort(kernels, range.start, range.end, max_chunk).complete(kernels, range.end);
        self.budget.earn(len);
        if len > TIE_DISTANCE {
            let probe = range.start + (len - TIE_DISTANCE) / 2;
            // Keys may lie behind pointers. Partitions reach those faster than merges once they miss
            // the cache; and for a word, which may be a mere index, much sooner.
            let most = if is_word(kernels.element_size()) {
                2 * MAX_CHUNK
            } else {
                CACHED_KEYS.max(2 * MAX_CHUNK)
            };
            let growth = if len > MAX_CHUNK / 4 { len.min(most) * 4 } else { len / 2 };
            let has_copies = !kernels.is_less(probe, probe + TIE_DISTANCE);
            self.leaf_len = if has_copies { MIN_LEAF } else { (self.leaf_len + growth).min(most) };
        }
    }
}

/// Whether the keys of `range` have about `MIN_COPIES` copies or more, by the equal pairs among its
/// first few elements. It sorts those.
fn has_many_copies(kernels: &mut Kernels<'_>, range: Range<usize>) -> bool {
    let (start, root) = (range.start, 3 << (range.len().ilog2() / 2) >> 1);
    let count = MIN_LEAF.min(root).min(kernels.max_chunk(0));
    kernels.sort_chunk(start..start + count);
    let mut expected = MIN_COPIES * count * count / 2 / (range.len() | 1);
    for distance in 1..count {
        let pairs = count - distance;
        let ties = pairs - kernels.count_less(start, start + distance, 1, pairs);
        if ties > expected || ties < 2 {
            return ties > expected;
        }
        expected -= ties;
    }
    false
}

/// Whether two pairs of neighbours among seven spread elements are equal.
fn has_common_key(kernels: &mut Kernels<'_>, start: usize, len: usize) -> bool {
    let step = (len / 7 - 1) | 1;
    let (a, b) = (start + step / 2, start + step / 2 + step);
    kernels.count_less(a, b, step, 6) + kernels.count_less(b, a, step, 6) <= 4
}

/// Whether [`split`] takes `len` elements in a few rounds, after trying to have a buffer for one.
pub fn can_split(kernels: &mut Kernels<'_>, len: usize) -> bool {
    len / MAX_ROUNDS < kernels.reserve(len)
}

/// Partitions `range` in up to `rounds` rounds, each of which fills the buffer once. Rotations join
/// their results in a balanced tree, which moves less than a table of pages would.
#[inline(always)]
pub fn split(
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    pivot: usize,
    ties_low: bool,
    rounds: usize,
) -> Split {
    let first = kernels.partition(range.clone(), pivot, ties_low);
    if first.end == range.end {
        first
    } else {
        split_on(kernels, first, range.end, ties_low, rounds)
    }
}

/// Goes on from the `first` round towards `stop`.
#[inline(never)]
fn split_on(
    kernels: &mut Kernels<'_>,
    mut first: Split,
    stop: usize,
    ties_low: bool,
    rounds: usize,
) -> Split {
    let mut done: usize = 1;
    while first.end < stop && done < rounds {
        let Split { mid, end, pivot } =
            split(kernels, first.end..stop, first.pivot, ties_low, done);
        kernels.rotate(first.mid..mid, first.end);
        let (highs, lows) = (first.mid..first.end, first.end..mid);
        let pivot = match pivot {
            _ if highs.contains(&pivot) => pivot + lows.len(),
            _ if lows.contains(&pivot) => pivot - highs.len(),
            _ => pivot,
        };
        (first, done) = (Split { mid: first.mid + lows.len(), end, pivot }, done.saturating_mul(2));
    }
    first
}

/// How many of a pass's `len` comparisons told nothing, if `lows` went low. If the sides differ
/// by `excess`, it yields at least 1 - (`excess` / `len`)² bits per element. This rounds the rest up.
fn waste(len: usize, lows: usize) -> usize {
    let excess = lows.abs_diff(len - lows);
    ((excess as u128 * excess as u128) >> (len | 1).ilog2()).min(len as u128) as usize
}

fn merge_sort(kernels: &mut Kernels<'_>, start: usize, end: usize, max_chunk: usize) -> Node {
    if end - start <= max_chunk {
        kernels.sort_chunk(start..end);
        return Node::run(start);
    }
    // An even length sorts faster.
    let mid = start + (((end - start) / 2) & !1).max(1);
    let left = merge_sort(kernels, start, mid, max_chunk);
    left.join(merge_sort(kernels, mid, end, max_chunk), kernels, end)
}
