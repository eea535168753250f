//! Sorting by the digits of an integer key: for each digit from the lowest, count, and then scatter.
//!
//! The passes go from the slice to the buffer and back. The source of a pass owns the elements until the
//! pass has shown that it filled each slot once. If the key function gives other keys than it did for
//! the count, or panics, the output is discarded, and a guard brings the source home.

mod loops;

pub use loops::DigitLoops;

use super::memory::moves::Refill;
use super::memory::scratch::carve;
use super::{Kernels, check};
use core::alloc::Layout;
use core::ops::Range;
use core::slice;
use loops::Digit;

/// Which bits of its keys a range is sorted by: `passes` digits of `width` bits, of the key's distance
/// from `least`, without the lowest `shift` bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Digits {
    pub least: u64,
    pub shift: u32,
    pub width: u32,
    pub passes: u32,
}

impl Digits {
    /// What the keys of one group have in common. The passes put groups in order, but not their members.
    #[inline]
    pub fn group_of(&self, number: u64) -> u64 {
        number.wrapping_sub(self.least) >> self.shift
    }
}

/// The methods that read keys panic unless those are integers.
impl Kernels<'_> {
    /// The key at `position`, as a number.
    pub fn number(&mut self, position: usize) -> u64 {
        check(position < self.len);
        let element = self.at(position);
        // SAFETY: this is an element of the slice.
        unsafe { self.loops.digit_loops().number(element) }
    }

    /// The least and the greatest number in `range`.
    pub fn extremes(&mut self, range: Range<usize>) -> (u64, u64) {
        let (start, len) = self.span(&range);
        // SAFETY: these are elements of the slice.
        unsafe { self.loops.digit_loops().extremes(start, len) }
    }

    /// Whether counts could have memory of their own, and need no part of the buffer.
    pub fn could_count_apart(&self) -> bool {
        self.memory.can_allocate() || self.memory.idle_slots(Layout::new::<u32>()).1 > 0
    }

    /// How many values a digit may have in a sort of `len` elements, after trying to make room for those
    /// and for `wanted` values. It is 0 if the elements do not fit.
    pub fn max_digit_values(&mut self, len: usize, wanted: usize) -> usize {
        if len > self.potential() || u32::try_from(len).is_err() {
            return 0;
        }
        let has_room = len <= self.capacity && self.count_slots(len).1 / 2 >= wanted;
        if !has_room && self.memory.can_allocate() {
            (self.spare, self.capacity) = self.memory.grow(self.element);
        }
        if len <= self.capacity { self.count_slots(len).1 / 2 } else { 0 }
    }

    /// Room for counts: the idle memory, or what `len` elements leave of the buffer if that is more.
    fn count_slots(&self, len: usize) -> (*mut u8, usize) {
        check(len <= self.capacity);
        let (size, count) = (self.element_size(), Layout::new::<u32>());
        let unused =
            carve(self.spare.wrapping_add(len * size), (self.capacity - len) * size, count);
        let idle = self.memory.idle_slots(count);
        if unused.1 > idle.1 { unused } else { idle }
    }

    /// Sorts `range` stably by `digits`, which must suit [`max_digit_values`](Self::max_digit_values).
    /// It gives up if it finds that a key has changed.
    #[inline(never)]
    pub fn sort_by_digits(&mut self, range: Range<usize>, digits: Digits) {
        let (home, len) = self.span(&range);
        let (counts, slots) = self.count_slots(len);
        let Digits { least, mut shift, width, passes } = digits;
        check(u32::try_from(len).is_ok() && slots >= 2 && width <= (slots / 2).ilog2());
        let (values, bytes) = (1 << width, len * self.element_size());
        let (mut from, mut to) = (home, self.spare);
        let mut bring_home = Refill { from: self.spare, to: home, len: 0 };
        let loops = self.loops.digit_loops();
        // SAFETY: the slice, `len` slots of the buffer and the two tables are all apart, and the tables
        // are zeroed before use. `from` owns the elements, and is what the guard copies if it is the buffer.
        unsafe {
            for _ in 0..passes {
                if shift >= u64::BITS {
                    return;
                }
                let digit = Digit { least, shift };
                counts.cast::<u32>().write_bytes(0, 2 * values);
                let (cursors, ends) =
                    slice::from_raw_parts_mut(counts.cast(), 2 * values).split_at_mut(values);
                loops.count(from, len, digit, [cursors, ends]);
                lay_out_buckets(cursors, ends);
                // If each bucket took as many elements as were counted, each slot was filled once.
                if !loops.scatter(from, to, len, digit, cursors) || cursors != ends {
                    return;
                }
                (from, to, shift) = (to, from, shift + width);
                bring_home.len = if from == home { 0 } else { bytes };
            }
        }
    }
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
