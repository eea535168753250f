//! Sorting by the digits of a key that is a number: for each digit from the lowest, count, and then scatter.
//!
//! The passes go from the slice to the buffer and back. The source of a pass owns the elements until the
//! pass has shown that it filled each slot once. If the key function gives other keys than it did for
//! the count, or panics, the output is discarded, and a guard brings the source home.

mod bits;
mod loops;

pub use bits::{Digit, Extent, KeyBit, Packing};
pub use loops::DigitLoops;

use super::memory::moves::Refill;
use super::{Kernels, MAX_WORDS, Span, check};
use crate::tuning::{L1_BYTES, LINE_BYTES};
use core::alloc::Layout;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::slice;
use loops::Reader;

/// The counts that fit on the stack: a page, or two tables for a digit of nine bits.
const STACK_COUNTS: usize = 1024;

/// In a shorter part, a pass is fast enough wherever its stores go.
const MAX_CROWDED_BYTES: usize = 2 * L1_BYTES;

/// So many elements for each bucket show whether the buckets fill in step.
const HEAD_ROUNDS: usize = 4;

/// So many cursors may share a set of the first cache.
const WAYS: usize = 8;

/// The methods that read keys panic unless those are numbers.
impl Kernels<'_> {
    #[inline]
    pub fn word_count(&mut self) -> usize {
        self.loops.digit_loops().word_count()
    }

    /// The key at `position`, with zeros for the words that it does not have.
    #[inline]
    pub fn words(&mut self, position: usize) -> [u64; MAX_WORDS] {
        check(position < self.len);
        let element = self.at(position);
        // SAFETY: this is an element of the slice.
        unsafe { self.loops.digit_loops().words(element) }
    }

    /// The key at `position`, as a number.
    pub fn number(&mut self, position: usize, packing: &Packing) -> u64 {
        let words = self.words(position);
        packing.number(MAX_WORDS, |i| words[i])
    }

    /// The extent of one `word` of the keys in `range`, which is not empty. It finds either their range or,
    /// more quickly, the bits that vary, and only bounds the other.
    pub fn extent(&mut self, range: Range<usize>, word: usize, by_range: bool) -> Extent {
        let v = self.span(&range);
        check(v.len > 0);
        // SAFETY: these are elements of the slice.
        unsafe { self.loops.digit_loops().extent(v, word, by_range) }
    }

    /// The widest digit by which `len` elements can be sorted, after trying to make room. It is 0 if they do not
    /// fit in the buffer.
    pub fn max_digit_width(&mut self, len: usize) -> u32 {
        if len > self.reserve(len) || u32::try_from(len).is_err() {
            return 0;
        }
        (self.buffer_beyond(len, Layout::new::<u32>()).len.max(STACK_COUNTS) / 2).ilog2()
    }

    /// Sorts `range` stably by `digits`, of which the first counts most. None may be wider than allowed. Returns false
    /// if it gave up, because a key has changed or a pass would be slow. Equal keys have then kept their order.
    pub fn sort_by_digits(
        &mut self,
        range: Range<usize>,
        packing: Packing,
        digits: &[Digit],
    ) -> bool {
        let part = self.span(&range);
        let max_width = self.max_digit_width(part.len);
        check(digits.iter().all(|digit| (1..=max_width).contains(&digit.width)));
        let free = self.buffer_beyond(part.len, Layout::new::<u32>());
        // SAFETY: the widths show that the part fits in the buffer, and that the larger place has room for the counts.
        let mut passes =
            |counts: *mut u32| unsafe { self.digit_passes(part, counts, &packing, digits) };
        if free.len > STACK_COUNTS { passes(free.start.cast()) } else { on_the_stack(&mut passes) }
    }

    /// # Safety
    /// `part` is in the slice, and fits in the buffer unless there is no digit. `counts` is apart from both, and has
    /// room for two for each value of a digit.
    #[inline(never)]
    unsafe fn digit_passes(
        &mut self,
        part: Span,
        counts: *mut u32,
        packing: &Packing,
        digits: &[Digit],
    ) -> bool {
        let Span { start: home, len } = part;
        let size = self.element_size();
        let bytes = len * size;
        let (mut from, mut to) = (home, self.buffer.start);
        let mut bring_home = Refill { from: self.buffer.start, to: home, len: 0 };
        let loops = self.loops.digit_loops();
        for (pass, &digit) in digits.iter().rev().enumerate() {
            debug_assert!(len <= self.buffer.len);
            let reader = &Reader { packing: *packing, digit };
            let values = 1 << digit.width;
            let source = Span { start: from, len };
            // SAFETY: the tables have room for these values, and are zeroed before use. They, the slice and
            // `len` slots of the buffer are apart. `from` owns the elements, and is what the guard copies if it is the buffer.
            unsafe {
                counts.write_bytes(0, 2 * values);
                let (cursors, ends) =
                    slice::from_raw_parts_mut(counts, 2 * values).split_at_mut(values);
                let head_len = if pass == 0 && bytes > MAX_CROWDED_BYTES {
                    len.min(HEAD_ROUNDS * values)
                } else {
                    0
                };
                let tail = Span { start: from.add(head_len * size), len: len - head_len };
                loops.count(Span { start: from, len: head_len }, reader, [cursors, ends]);
                let fill_in_step = head_len > 0 && are_level(cursors, ends);
                loops.count(tail, reader, [cursors, ends]);
                lay_out_buckets(cursors, ends);
                if fill_in_step && share_cache_sets(cursors, size) {
                    return false;
                }
                // If each bucket took as many elements as were counted, each slot was filled once.
                if !loops.scatter(source, to, reader, cursors) || cursors != ends {
                    return false;
                }
            }
            (from, to) = (to, from);
            bring_home.len = if from == home { 0 } else { bytes };
        }
        true
    }
}

/// Lends `STACK_COUNTS` counts. It is a function of its own, so that they only take stack if the buffer has no room.
#[inline(never)]
fn on_the_stack(work: &mut dyn FnMut(*mut u32) -> bool) -> bool {
    work(MaybeUninit::<[u32; STACK_COUNTS]>::uninit().as_mut_ptr().cast())
}

/// The two tables hold the counts of the buckets between them. This leaves where each bucket starts in the
/// first, and where it ends in the second.
fn lay_out_buckets(starts: &mut [u32], ends: &mut [u32]) {
    let mut total = 0;
    for (start, end) in starts.iter_mut().zip(ends) {
        let count = *start + *end;
        *start = total;
        total += count;
        *end = total;
    }
}

/// Whether many buckets have been counted, and all equally often, as for a key that goes round a cycle.
fn are_level(even: &[u32], odd: &[u32]) -> bool {
    let mut counts = even.iter().zip(odd).map(|(even, odd)| even + odd).filter(|&count| count > 0);
    let first = counts.next().unwrap_or(0);
    counts.clone().all(|count| count.abs_diff(first) <= 1) && counts.count() > WAYS
}

/// Whether all buckets start in one or two sets of the first cache, as they do if each holds a large power of
/// two. If they also fill in step, their stores keep evicting each other, and on a Zen 5 a pass takes several times
/// as long. A Zen 3 does not mind, and there the key `i % 1024` would sort 1.3 times as fast without this check.
fn share_cache_sets(starts: &[u32], size: usize) -> bool {
    let set_of = |start: u32| start as usize * size / LINE_BYTES % u64::BITS as usize;
    starts.iter().fold(0_u64, |sets, &start| sets | 1 << set_of(start)).count_ones() <= 2
}
