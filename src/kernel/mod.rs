//! How things are done: the loops that compare, and the moves around them. All `unsafe` is here.
//!
//! The planner sees only [`Kernels`]. Each of its methods checks its own ranges, does a batch of
//! work, and leaves every element in the slice whatever the comparator does. So a wrong plan can be
//! slow, leave the slice unsorted or panic, but cannot be unsound.
//!
//! Only the loops behind [`Loops`] are compiled for each element type and comparator. The rest
//! counts in bytes, and all types share it.
#![allow(unsafe_code)]

mod branch_free;
#[cfg(not(compact))]
pub mod chunk;
#[cfg(not(compact))]
mod extend;
#[cfg(not(compact))]
mod groups;
#[cfg(not(compact))]
pub mod indirect;
mod insert;
mod loops;
mod merge;
pub mod moves;
#[cfg(not(compact))]
mod network;
#[cfg(not(compact))]
mod partition;
#[cfg(not(compact))]
mod pivot;
#[cfg(not(compact))]
mod prefetch;
#[cfg(not(compact))]
mod ranks;
pub mod scan;
pub mod scratch;
pub mod search;
#[cfg(not(compact))]
pub mod short;
#[cfg(not(compact))]
mod sift;
#[cfg(not(compact))]
mod strays;
#[cfg(feature = "alloc")]
pub mod table;
#[cfg(test)]
mod tests;

#[cfg(not(compact))]
pub use {
    extend::Extended,
    merge::SPARE_BLOCKS,
    partition::{Parts, Split},
    pivot::Pivot,
};

use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::slice;
use loops::{Loops, Typed};
use scratch::{Memory, Scratch};

/// A slice, its comparator and its buffer, with their types erased.
pub struct Kernels<'a> {
    base: *mut u8,
    len: usize,
    element: Layout,
    /// The buffer, and how many elements it holds.
    spare: *mut u8,
    capacity: usize,
    /// Where a larger buffer may come from.
    memory: Option<&'a mut Memory>,
    loops: &'a mut dyn Loops,
    slice: PhantomData<&'a mut [u8]>,
}

impl<'a> Kernels<'a> {
    /// Panics if `T` is zero-sized.
    #[inline(always)]
    pub fn new<T, F: FnMut(&T, &T) -> bool>(
        v: &'a mut [T],
        scratch: &'a mut Scratch<'_>,
        is_less: &'a mut F,
    ) -> Self {
        let (memory, element) = (scratch.memory(), Layout::new::<T>());
        let (spare, capacity) = memory.slots(element);
        let (base, len) = (v.as_mut_ptr().cast(), v.len());
        let loops = Typed::<T, F>::of(is_less);
        Kernels {
            base,
            len,
            element,
            spare,
            capacity,
            memory: Some(memory),
            loops,
            slice: PhantomData,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[cfg(not(compact))]
    #[inline]
    pub fn element_size(&self) -> usize {
        self.element.size()
    }

    /// How many elements the buffer holds, after trying to make room for `wanted`.
    #[inline]
    pub fn reserve(&mut self, wanted: usize) -> usize {
        if wanted > self.capacity
            && let Some(memory) = &mut self.memory
            && memory.can_grow()
        {
            (self.spare, self.capacity) = memory.grow(self.element);
        }
        self.capacity
    }

    /// The most that [`reserve`](Self::reserve) could return.
    #[cfg(not(compact))]
    #[inline]
    pub fn potential(&self) -> usize {
        self.memory
            .as_ref()
            .map_or(self.capacity, |memory| memory.potential_bytes() / self.element.size())
    }

    /// Whether the element at `a` is less than that at `b`. None is compared with itself.
    #[inline(never)]
    pub fn is_less(&mut self, a: usize, b: usize) -> bool {
        check(a.max(b) < self.len);
        // SAFETY: both are elements of the slice.
        a != b && unsafe { self.loops.is_less(self.at(a), self.at(b)) }
    }

    /// Makes the run that `range` begins with ascend, and returns where it ends. A run that ends
    /// before `range` does holds at least two different keys.
    #[inline]
    pub fn natural_run(&mut self, range: Range<usize>) -> usize {
        self.run_of_at_least(0, range)
    }

    /// Like [`natural_run`](Self::natural_run), but a run shorter than `least` may stay descending.
    #[inline(never)]
    pub fn run_of_at_least(&mut self, least: usize, range: Range<usize>) -> usize {
        let (start, len) = self.span(&range);
        // SAFETY: these are elements of the slice.
        range.start + unsafe { self.loops.natural_run(start, len, least) }
    }

    /// How often the element at `a` is less than that at `b`, in `count` such pairs that each lie
    /// `stride` beyond the last. It does not branch on the answers.
    #[cfg(not(compact))]
    #[inline(never)]
    pub fn count_less(&mut self, a: usize, b: usize, stride: usize, count: usize) -> usize {
        let last = stride.saturating_mul(count.saturating_sub(1)).saturating_add(a.max(b));
        check(a != b && stride > 0 && last < self.len);
        // SAFETY: up to the last pair, these are two elements of the slice.
        unsafe { self.loops.count_less(self.at(a), self.at(b), stride, count) }
    }

    /// Exchanges the two sides of `mid`.
    #[inline(never)]
    pub fn rotate(&mut self, range: Range<usize>, mid: usize) {
        let ((start, len), size) = (self.span_around(&range, mid), self.element.size());
        // SAFETY: the slice and the buffer are apart, and rotating the bytes by whole elements
        // leaves valid elements.
        unsafe {
            let v = slice::from_raw_parts_mut(start.cast::<MaybeUninit<u8>>(), len * size);
            let buffer = slice::from_raw_parts_mut(self.spare.cast(), self.capacity * size);
            moves::rotate_bytes(v, (mid - range.start) * size, buffer);
        }
    }

    #[inline(always)]
    fn at(&self, position: usize) -> *mut u8 {
        debug_assert!(position <= self.len);
        self.base.wrapping_add(position * self.element.size())
    }

    /// The address and length of `range`, which is checked.
    #[inline(always)]
    fn span(&self, range: &Range<usize>) -> (*mut u8, usize) {
        self.span_around(range, range.end)
    }

    /// Like [`span`](Self::span), and checks that `mid` is in `range` or at its end.
    #[inline(always)]
    fn span_around(&self, range: &Range<usize>, mid: usize) -> (*mut u8, usize) {
        check(range.start <= mid && mid <= range.end && range.end <= self.len);
        (self.at(range.start), range.end - range.start)
    }
}

/// An assertion that soundness rests on. All of them share one panic, which keeps them small.
#[inline(always)]
fn check(holds: bool) {
    #[cold]
    #[inline(never)]
    fn fail() -> ! {
        panic!("a kernel was asked to work outside its slice or buffer")
    }
    if !holds {
        fail()
    }
}
