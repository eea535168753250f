//! Leaves: the parts that are merge-sorted and not partitioned any further.
//!
//! Merging is the faster way for different keys, and partitioning for keys with many copies. So the
//! length of a leaf follows how many copies the keys have had lately.

use crate::kernel::Kernels;
use crate::plan::engine::tree::Node;
use crate::tuning::{
    CACHED_KEYS, MAX_CHUNK, MAX_UNSAMPLED, MIN_COPIES, MIN_STRETCH, is_large, is_word,
};
use core::ops::Range;

/// Parts this short are never partitioned. A pass would spend more on its pivot and its loop exits.
const MIN_LEAF: usize = 24;

/// Where equal keys are this far apart after sorting, they are likely to have `MIN_COPIES` copies.
const TIE_DISTANCE: usize = MIN_COPIES * 3 / 4;

/// A leaf this long that shows no copies is strong evidence, and the limit grows by this factor of it.
const TELLING_LEAF: usize = MAX_CHUNK / 4;
const FAST_GROWTH: usize = 4;

#[derive(Clone, Copy)]
pub struct Leaves {
    /// Parts up to this length are leaves. It is `None` until some keys have been seen.
    limit: Option<usize>,
}

impl Leaves {
    pub const UNSEEN: Leaves = Leaves { limit: None };
    /// For keys that are taken to be different.
    pub const LONG: Leaves = Leaves { limit: Some(MAX_CHUNK) };
    /// For keys that have many copies.
    pub const SHORT: Leaves = Leaves { limit: Some(MIN_LEAF) };

    /// Whether no keys have been seen yet, and a part of `len` is long enough to repay a look at some.
    pub fn needs_a_look(&self, len: usize) -> bool {
        self.limit.is_none() && len > MAX_UNSAMPLED
    }

    /// The leaves that suit the keys of `range`. This moves its first few elements.
    pub fn by_looking_at(kernels: &mut Kernels<'_>, range: Range<usize>) -> Leaves {
        if has_many_copies(kernels, range) { Leaves::SHORT } else { Leaves::LONG }
    }

    pub fn is_leaf(&self, len: usize) -> bool {
        len <= self.limit.unwrap_or(MAX_UNSAMPLED)
    }

    /// A part that turns out to be in order is most often one key.
    pub fn note_sorted_part(&mut self, len: usize) {
        if len >= TIE_DISTANCE {
            *self = Leaves::SHORT;
        }
    }

    #[inline(never)]
    pub fn sort(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) {
        let (len, max_chunk) = (range.len(), kernels.max_chunk(range.len()));
        merge_sort(kernels, range.start, range.end, max_chunk).complete(kernels, range.end);
        let Some(limit) = self.limit.filter(|_| len > TIE_DISTANCE) else { return };
        let probe = range.start + (len - TIE_DISTANCE) / 2;
        if kernels.is_less(probe, probe + TIE_DISTANCE) {
            let most = max_leaf(kernels.element_size());
            let growth = if len > TELLING_LEAF { len.min(most) * FAST_GROWTH } else { len / 2 };
            self.limit = Some((limit + growth).min(most));
        } else {
            *self = Leaves::SHORT;
        }
    }
}

/// Keys may lie behind pointers. Partitions reach those faster than merges once they miss the cache; and
/// for a word, which may be a mere index, much sooner.
fn max_leaf(element_size: usize) -> usize {
    let two_chunks = 2 * MAX_CHUNK;
    if is_word(element_size) { two_chunks } else { CACHED_KEYS.max(two_chunks) }
}

/// Whether the keys of `range` have about `MIN_COPIES` copies or more, by the equal pairs among its
/// first few elements. It sorts those.
#[inline(never)]
fn has_many_copies(kernels: &mut Kernels<'_>, range: Range<usize>) -> bool {
    // About √len elements have enough pairs to tell.
    let (start, about_the_root) = (range.start, (3 << (range.len().ilog2() / 2)) / 2);
    let count = MIN_LEAF.min(about_the_root).min(kernels.max_chunk(0));
    kernels.sort_chunk(start..start + count, false);
    let all_pairs = count * count / 2;
    let mut expected = MIN_COPIES * all_pairs / (range.len() | 1);
    for distance in 1..count {
        let pairs = count - distance;
        let ties = pairs - kernels.count_less(start, start + distance, 1, pairs);
        // Each tie at the next distance takes two at this one.
        if ties > expected || ties < 2 {
            return ties > expected;
        }
        expected -= ties;
    }
    false
}

fn merge_sort(kernels: &mut Kernels<'_>, start: usize, end: usize, max_chunk: usize) -> Node {
    let len = end - start;
    if len <= max_chunk {
        // A chunk's last merge has only two chains, so a long one is left to the merge tree.
        let in_halves =
            len > MIN_STRETCH && len <= kernels.reserve(0) && !is_large(kernels.element_size());
        kernels.sort_chunk(start..end, in_halves);
        return if in_halves { Node::two_runs(start, start + len / 2) } else { Node::run(start) };
    }
    // An even length sorts faster.
    let mid = start + ((len / 2) & !1).max(1);
    let left = merge_sort(kernels, start, mid, max_chunk);
    left.join(merge_sort(kernels, mid, end, max_chunk), kernels, end)
}
