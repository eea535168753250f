//! How things are done: the loops that compare, and the moves around them. All `unsafe` is here.
//!
//! The modules are private, and what this file exports is safe to call with any arguments. Each
//! function checks its own ranges, does a batch of work, and leaves every element in the slice
//! whatever the comparator does. So a wrong plan can be slow, leave the slice unsorted or panic, but
//! cannot be unsound.
//!
//! The planner mostly sees [`Kernels`]. Only the loops behind its [`Loops`] are compiled for each
//! element type and comparator. The rest counts in bytes, and all types share it.
#![allow(unsafe_code)]

mod branch_free;
#[cfg(not(compact))]
mod buckets;
#[cfg(not(compact))]
mod chunk;
#[cfg(not(compact))]
mod digits;
mod keys;
mod loops;
mod memory;
mod merge;
mod partition;
mod runs;
mod sample;
mod search;
#[cfg(test)]
pub mod tests;
mod typed;
mod words;

pub use keys::{
    Comparator, KeyType, MAX_WORDS, Readable, float_key, is_path, is_read, is_text, orders,
    word_count,
};
pub(crate) use keys::{has_dear_text, reads_numbers, reads_text};
pub use memory::indirect::sort_by_index;
pub use memory::moves::{reverse, swap};
pub use memory::scratch::{Loan, Scratch, StackBytes};
#[cfg(feature = "alloc")]
pub use memory::table::{Position, sort_by_table};
pub use partition::{Cut, Split};
pub use runs::insert::insert_all;
#[cfg(compact)]
pub use runs::scan::ascending_len;
pub use runs::scan::{end_of_falls, natural_run};
pub use sample::Sample;
pub use search::{gallop, pseudo_random, taken_from_left};
pub use words::{ByWord, WordEntry, WordTable};
#[cfg(not(compact))]
pub use {
    branch_free::opaque,
    buckets::{Bucket, Classifier, MAX_BUCKETS},
    chunk::{sort_chunk, sort_few, sort_four, sort_three},
    digits::{Digit, Extent, KeyBit, Packing},
    memory::page_table::{MAX_CHAINS, SPARE_FRAMES},
    merge::gap::merge_unplanned,
    merge::paged::{Counts, PagedMerge},
    runs::extend::insert_near,
    runs::insert::insert_from,
    runs::scan::{Pairs, count_less, next_fall},
    runs::strays::Extended,
};

use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;
use loops::Loops;
#[cfg(not(compact))]
use memory::page_table::PageTable;
use memory::scratch::Memory;
use memory::span::Span;
use typed::Typed;

/// A slice, its comparator and its buffer, with their types erased.
pub struct Kernels<'a> {
    base: *mut u8,
    len: usize,
    element: Layout,
    buffer: Span,
    /// Where a larger buffer may come from.
    memory: &'a mut Memory,
    loops: &'a mut dyn Loops,
    #[cfg(not(compact))]
    table: PageTable,
    slice: PhantomData<&'a mut [u8]>,
}

impl<'a> Kernels<'a> {
    /// Panics if `T` is zero-sized.
    #[inline(always)]
    pub fn new<T, C: Comparator<T>>(
        v: &'a mut [T],
        scratch: impl Into<Loan<'a>>,
        order: &'a mut C,
    ) -> Self {
        let memory = scratch.into().0;
        let element = Layout::new::<T>();
        let slice = Span { len: v.len(), start: v.as_mut_ptr().cast() };
        Kernels::of(slice, element, memory.slots(element), memory, Typed::<T, C>::of(order))
    }

    /// Each has a page table of its own, or none.
    #[inline(always)]
    fn of(
        Span { start: base, len }: Span,
        element: Layout,
        buffer: Span,
        memory: &'a mut Memory,
        loops: &'a mut dyn Loops,
    ) -> Self {
        Kernels {
            base,
            len,
            element,
            buffer,
            memory,
            loops,
            #[cfg(not(compact))]
            table: PageTable::NONE,
            slice: PhantomData,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn element_size(&self) -> usize {
        self.element.size()
    }

    /// How many elements the buffer holds, after trying to make room for `wanted`.
    #[cfg_attr(not(compact), inline(always))]
    pub fn reserve(&mut self, wanted: usize) -> usize {
        if wanted > self.buffer.len && self.memory.can_grow() {
            self.buffer = self.memory.grow(self.element);
        }
        self.buffer.len
    }

    /// The most that [`reserve`](Self::reserve) could return.
    #[inline]
    pub fn potential(&self) -> usize {
        match self.memory.can_grow() {
            true => self.memory.potential_bytes() / self.element.size(),
            false => self.buffer.len,
        }
    }

    /// Has `work` treat `range` as a slice of its own, in the same memory.
    pub fn with_part<R>(
        &mut self,
        range: Range<usize>,
        work: impl FnOnce(&mut Kernels<'_>) -> R,
    ) -> R {
        let (part, could_grow) = (self.span(&range), self.memory.can_grow());
        let result =
            work(&mut Kernels::of(part, self.element, self.buffer, self.memory, self.loops));
        // The buffer may have moved to the heap. After a panic the old one stays in use, which is still there. One that
        // has given its end to a page table cannot grow, and so never gets that back.
        if could_grow {
            self.buffer = self.memory.slots(self.element);
        }
        result
    }

    /// Lowers the limit on the allocation, if that is still to come.
    pub fn allocate_at_most(&mut self, bytes: usize) {
        self.memory.allow_at_most(bytes);
    }

    /// Lends `work` a table of `len` default values from the buffer as it is, and kernels that have the rest of that.
    /// Returns `None` if there is no room.
    #[inline(always)]
    pub fn with_table<E: Default, R>(
        &mut self,
        len: usize,
        work: impl FnOnce(&mut Kernels<'_>, &mut [E]) -> R,
    ) -> Option<R> {
        let mut free = self.buffer_beyond(0, Layout::new::<u8>());
        // SAFETY: the buffer is free, and `self` stays borrowed while the two parts of it are in use.
        let (table, rest) = unsafe { (free.take_table(len)?, free.slice::<MaybeUninit<u8>>()) };
        let scratch = &mut Scratch::new(rest, 0);
        let memory = Loan::from(scratch).0;
        let (slice, buffer) = (self.span(&(0..self.len)), memory.slots(self.element));
        Some(work(&mut Kernels::of(slice, self.element, buffer, memory, self.loops), table))
    }

    /// Whether the element at `a` is less than that at `b`. None is compared with itself.
    #[inline(never)]
    pub fn is_less(&mut self, a: usize, b: usize) -> bool {
        check(a < self.len && b < self.len);
        // SAFETY: both are elements of the slice.
        a != b && unsafe { self.loops.is_less(self.at(a), self.at(b)) }
    }

    #[inline(always)]
    fn at(&self, position: usize) -> *mut u8 {
        debug_assert!(position <= self.len);
        self.base.wrapping_add(position * self.element_size())
    }

    /// The slots for values of another `layout` that the buffer has after its first `used` elements.
    #[inline(always)]
    fn buffer_beyond(&self, used: usize, layout: Layout) -> Span {
        check(used <= self.buffer.len);
        let start = self.buffer.start.wrapping_add(used * self.element_size());
        Span { start, len: (self.buffer.len - used) * self.element_size() }.carve(layout)
    }

    /// The elements of `range`, which is checked.
    #[inline(always)]
    fn span(&self, range: &Range<usize>) -> Span {
        self.span_around(range, range.end)
    }

    /// Like [`span`](Self::span), and checks that `mid` is in `range` or at its end.
    #[cfg_attr(not(compact), inline(always))]
    fn span_around(&self, range: &Range<usize>, mid: usize) -> Span {
        check(range.start <= mid && mid <= range.end && range.end <= self.len);
        Span { start: self.at(range.start), len: range.end - range.start }
    }
}

/// An assertion that soundness rests on. All of them share one panic, which keeps them small.
#[inline(always)]
fn check(holds: bool) {
    if !holds {
        refuse()
    }
}

#[cold]
#[inline(never)]
fn refuse() -> ! {
    panic!("a kernel was asked to work outside its slice or buffer")
}
