//! The loops that only the full engine has.

use super::Typed;
use crate::kernel::digits::DigitLoops;
use crate::kernel::memory::moves::reverse;
use crate::kernel::merge::{Merge, gallop, interleaved};
use crate::kernel::partition::pivot;
use crate::kernel::runs::extend::{self, Inserted};
use crate::kernel::runs::scan::{self, Pairs};
use crate::kernel::runs::strays::{self, Strays};
use crate::kernel::{Comparator, Span, chunk, reads_numbers, refuse};
use crate::tuning::is_large;
use core::ptr::from_mut;

pub trait EngineLoops {
    /// The loops that read digits. It panics unless the key is an integer.
    fn digit_loops(&mut self) -> &mut dyn DigitLoops;

    /// [`scan::count_less`].
    unsafe fn count_less(&mut self, v: Span, pairs: Pairs) -> usize;

    /// [`reverse`].
    unsafe fn reverse(&mut self, v: Span);

    /// [`extend::insert_near`]. It takes no large elements, which are too slow to move.
    unsafe fn insert_near(&mut self, v: Span, sorted: usize, reach: usize, falls: bool)
    -> Inserted;

    /// [`strays::take_out`]. It takes no large elements either.
    unsafe fn take_out_strays(&mut self, strays: &mut Strays<u8>, len: usize, falls: bool)
    -> usize;

    /// [`chunk::sort_chunk`].
    unsafe fn sort_chunk(&mut self, v: Span, buffer: Span, in_halves: bool);

    /// [`pivot::median`].
    unsafe fn median(&mut self, v: Span, stride: usize) -> usize;

    /// [`interleaved::step_blocks`].
    unsafe fn step_blocks(&mut self, merges: &mut [Merge<u8>; 2], block: usize) -> u8;

    /// [`gallop::take_streaks`].
    unsafe fn take_streaks(&mut self, merge: &mut Merge<u8>, end: bool, threshold: usize);
}

impl<T, C: Comparator<T>> EngineLoops for Typed<T, C> {
    fn digit_loops(&mut self) -> &mut dyn DigitLoops {
        if reads_numbers!(C) {
            return self;
        }
        refuse()
    }

    unsafe fn count_less(&mut self, v: Span, pairs: Pairs) -> usize {
        // SAFETY: the caller lends these elements.
        scan::count_less::<T>(unsafe { v.slice() }, pairs, &mut self.0)
    }

    unsafe fn reverse(&mut self, v: Span) {
        // SAFETY: the caller lends these elements.
        reverse::<T>(unsafe { v.slice() });
    }

    unsafe fn insert_near(
        &mut self,
        v: Span,
        sorted: usize,
        reach: usize,
        falls: bool,
    ) -> Inserted {
        if const { is_large(size_of::<T>()) } {
            return Inserted { len: sorted, met_stray: false };
        }
        // SAFETY: the caller lends these elements.
        let v = unsafe { v.slice::<T>() };
        extend::insert_near(v, sorted, reach, falls, &mut self.0)
    }

    unsafe fn take_out_strays(
        &mut self,
        strays: &mut Strays<u8>,
        len: usize,
        falls: bool,
    ) -> usize {
        if const { is_large(size_of::<T>()) } {
            return 0;
        }
        let order = &mut extend::directed(&mut self.0, falls);
        // SAFETY: the caller's conditions are the same, and the layout does not depend on the type.
        unsafe { strays::take_out::<T>(&mut *from_mut(strays).cast(), len, falls, order) }
    }

    unsafe fn sort_chunk(&mut self, v: Span, buffer: Span, in_halves: bool) {
        // SAFETY: the caller lends the elements and the buffer.
        let (v, buffer) = unsafe { (v.slice::<T>(), buffer.slice()) };
        chunk::sort_chunk(v, buffer, in_halves, &mut self.0);
    }

    unsafe fn median(&mut self, v: Span, stride: usize) -> usize {
        // SAFETY: the caller's conditions are the same.
        unsafe { pivot::median::<T>(v.start.cast(), stride / 2, stride, v.len, &mut self.0) }
    }

    unsafe fn step_blocks(&mut self, merges: &mut [Merge<u8>; 2], block: usize) -> u8 {
        // SAFETY: the merges are valid and apart, and their layout does not depend on the type.
        unsafe { interleaved::step_blocks::<T>(&mut *from_mut(merges).cast(), block, &mut self.0) }
    }

    unsafe fn take_streaks(&mut self, merge: &mut Merge<u8>, end: bool, threshold: usize) {
        // SAFETY: the merge is one of `T`, and valid at `end`.
        unsafe { gallop::take_streaks(merge.cast_mut(), end, threshold, &mut self.0) }
    }
}
