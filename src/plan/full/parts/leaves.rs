//! Leaves: the parts that are short enough to be sorted in one go.
//!
//! Merging is the faster way for different keys, and the small partition sort for keys with many copies and
//! for interleaved streams. A sample tells which. While keys keep turning out different, it is left out.

use crate::kernel::Kernels;
use crate::plan::engine::tree::Node;
use crate::plan::partitions;
use crate::tuning::{
    CACHED_KEYS, MAX_CHUNK, MAX_PARTITIONED, MIN_COPIES, MIN_STRETCH, is_large, is_word,
};
use core::ops::Range;

/// A shorter leaf is sorted as the last one was. A sample would take too large a share of its time.
const MIN_SAMPLED: usize = 192;

/// A longer leaf always gets a sample. That costs it little, and merging few keys would cost it much.
const MAX_TRUSTED: usize = 2 * MAX_CHUNK;

/// A sample has about √(len/2) elements, within these limits. The fewest are sure to show eight keys.
const MIN_SAMPLES: usize = 12;
const MAX_SAMPLES: usize = 32;

/// In a smaller sample, random keys would too often look like streams.
const MIN_STREAM_SAMPLES: usize = 16;

/// A sample shows streams if its sorted order steps back at one element in so many, or less often.
const STREAM_SHARE: usize = 3;

/// Where equal keys are this far apart after sorting, they are likely to have `MIN_COPIES` copies.
const TIE_DISTANCE: usize = MIN_COPIES * 3 / 4;

/// What suited the last leaf.
#[derive(Clone, Copy, PartialEq)]
pub enum Leaves {
    Unseen,
    Merged,
    Partitioned,
}

impl Leaves {
    /// Sorts `range` if it is short enough for the way that suits it, and returns whether it was.
    #[inline(never)]
    pub fn try_sort(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) -> bool {
        let len = range.len();
        let max_len = |leaves: Leaves, kernels: &Kernels<'_>| match leaves {
            Leaves::Partitioned => MAX_PARTITIONED,
            _ => max_merged(kernels.element_size()),
        };
        if len > max_len(*self, kernels) {
            return false;
        }
        if len > if *self == Leaves::Merged { MAX_TRUSTED } else { MIN_SAMPLED } {
            *self = if suits_partitions(kernels, range.clone()) {
                Leaves::Partitioned
            } else {
                Leaves::Merged
            };
        }
        let is_partitioned = *self == Leaves::Partitioned;
        if len > max_len(*self, kernels) || is_partitioned && len > kernels.reserve(len) {
            return false;
        }
        let rest = if is_partitioned { partitions::small::sort(kernels, range) } else { range };
        if !rest.is_empty() {
            self.merge_sort(kernels, rest);
        }
        true
    }

    /// Sorts a part of any length, with any buffer.
    #[inline(never)]
    pub fn merge_sort(&mut self, kernels: &mut Kernels<'_>, range: Range<usize>) {
        if kernels.natural_run(range.clone()) < range.end {
            let max_chunk = kernels.max_chunk(range.len());
            merge_sort(kernels, range.start, range.end, max_chunk).complete(kernels, range.end);
        } else if range.len() > TIE_DISTANCE {
            // A part that turns out to be in order is one key or one stream, and the next may be a few.
            *self = Leaves::Unseen;
        }
        let probe = range.start + range.len().saturating_sub(TIE_DISTANCE) / 2;
        if range.len() > TIE_DISTANCE && !kernels.is_less(probe, probe + TIE_DISTANCE) {
            *self = Leaves::Unseen;
        }
    }
}

/// Keys may lie behind pointers. Partitions reach those faster than merges once they miss the cache; and
/// for a word, which may be a mere index, much sooner.
fn max_merged(element_size: usize) -> usize {
    let two_chunks = 2 * MAX_CHUNK;
    if is_word(element_size) { two_chunks } else { CACHED_KEYS.max(two_chunks) }
}

/// Whether the keys of `range` have many copies, or come in a few interleaved streams.
#[inline(never)]
fn suits_partitions(kernels: &mut Kernels<'_>, range: Range<usize>) -> bool {
    let (len, mut positions) = (range.len(), [0; MAX_SAMPLES]);
    let count = (len / 2).isqrt().clamp(MIN_SAMPLES, MAX_SAMPLES);
    let sample = kernels.sample(range, &mut positions[..count]);
    // Data that is nearly sorted steps back seldom too, but never far.
    let has_streams = count >= MIN_STREAM_SAMPLES
        && sample.steps_back().count() <= count / STREAM_SHARE
        && sample.steps_back().any(|step| step > len / 2);
    has_streams || sample.shows_copies(MIN_COPIES / 2, len)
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
