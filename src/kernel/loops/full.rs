//! The loops that only the full engine has.

use crate::kernel::buckets::Bucket;
use crate::kernel::buckets::loops::{self as buckets, OpenPage};
use crate::kernel::digits::DigitLoops;
use crate::kernel::memory::page_table::MAX_CHAINS;
use crate::kernel::merge::{Merge, interleaved, paged, streaks};
use crate::kernel::partition::pivot;
use crate::kernel::runs::extend;
use crate::kernel::runs::scan::{self, Pairs};
use crate::kernel::runs::strays::Extended;
use crate::kernel::typed::Typed;
use crate::kernel::{Comparator, Span, chunk, reads_numbers, reads_text, refuse};
use core::ptr::from_mut;
use core::slice;

pub trait EngineLoops {
    /// The loops that read digits. It panics unless the key is an integer.
    fn digit_loops(&mut self) -> &mut dyn DigitLoops;

    /// [`scan::count_less`].
    unsafe fn count_less(&mut self, v: Span, pairs: Pairs) -> usize;

    /// [`extend::insert_near`], over rising data.
    unsafe fn insert_near(&mut self, v: Span, sorted: usize, reach: usize) -> usize;

    /// [`extend::extend`].
    unsafe fn extend(&mut self, v: Span, buffer: &Span, sorted: usize, falls: bool) -> Extended;

    /// [`chunk::sort_chunk`].
    unsafe fn sort_chunk(&mut self, v: Span, buffer: Span, in_halves: bool);

    /// [`buckets::classify`].
    unsafe fn classify(
        &mut self,
        batch: Span,
        splitters: Span,
        sets_ties_aside: bool,
        buckets: &mut [Bucket],
    );

    /// [`buckets::outline_numbers`] or [`buckets::outline_strings`]. It panics unless the key is read.
    unsafe fn read_outlines(
        &mut self,
        batch: Span,
        model: *const u8,
        skipped: usize,
        outlines: &mut [u64],
    );

    /// [`buckets::fill_pages`].
    unsafe fn fill_pages(
        &self,
        first: *const u8,
        buckets: &[Bucket],
        open: &mut [OpenPage],
    ) -> Option<usize>;

    /// [`pivot::median`].
    unsafe fn median(&mut self, v: Span, stride: usize) -> usize;

    /// [`interleaved::step_blocks`].
    unsafe fn step_blocks(&mut self, merges: &mut [Merge<()>; 2], block: usize) -> u8;

    /// [`paged::step_fronts`].
    unsafe fn step_fronts(
        &mut self,
        merges: &mut [Merge<()>; MAX_CHAINS],
        count: usize,
        bytes: usize,
    );

    /// [`streaks::take_streaks`].
    unsafe fn take_streaks(&mut self, merge: &mut Merge<()>, end: bool, threshold: usize);
}

impl<T, C: Comparator<T>> EngineLoops for Typed<T, C> {
    fn digit_loops(&mut self) -> &mut dyn DigitLoops {
        if reads_numbers!(C) {
            return self;
        }
        refuse()
    }

    unsafe fn count_less(&mut self, v: Span, pairs: Pairs) -> usize {
        refuse_if_only_merging!(C);
        // SAFETY: the caller lends these elements.
        scan::count_less::<T>(unsafe { v.slice() }, pairs, &mut self.0)
    }

    unsafe fn insert_near(&mut self, v: Span, sorted: usize, reach: usize) -> usize {
        refuse_if_only_merging!(C);
        // SAFETY: the caller lends these elements.
        extend::insert_near::<T>(unsafe { v.slice() }, sorted, reach, false, &mut self.0).len
    }

    unsafe fn extend(&mut self, v: Span, buffer: &Span, sorted: usize, falls: bool) -> Extended {
        refuse_if_only_merging!(C);
        // SAFETY: the caller lends the elements and the buffer.
        let (v, buffer) = unsafe { (v.slice::<T>(), buffer.slice()) };
        extend::extend(v, buffer, sorted, falls, &mut self.0)
    }

    unsafe fn sort_chunk(&mut self, v: Span, buffer: Span, in_halves: bool) {
        refuse_if_only_merging!(C);
        // SAFETY: the caller lends the elements and the buffer.
        let (v, buffer) = unsafe { (v.slice::<T>(), buffer.slice()) };
        chunk::sort_chunk(v, buffer, in_halves, &mut self.0);
    }

    unsafe fn classify(
        &mut self,
        batch: Span,
        splitters: Span,
        sets_ties_aside: bool,
        buckets: &mut [Bucket],
    ) {
        refuse_if_only_merging!(C);
        // SAFETY: the caller lends these elements, and its other conditions are the same.
        unsafe {
            buckets::classify::<T>(
                batch.slice(),
                splitters.slice(),
                sets_ties_aside,
                buckets,
                &mut self.0,
            )
        }
    }

    unsafe fn read_outlines(
        &mut self,
        batch: Span,
        model: *const u8,
        skipped: usize,
        outlines: &mut [u64],
    ) {
        // SAFETY: the caller lends these elements. The references are shared, since the model may be in the batch.
        let (batch, model) =
            unsafe { (slice::from_raw_parts(batch.start.cast(), batch.len), &*model.cast::<T>()) };
        if reads_numbers!(C) {
            buckets::outline_numbers(batch, model, skipped, outlines, &mut self.0)
        } else if reads_text!(C) {
            buckets::outline_strings(batch, model, outlines, &mut self.0)
        } else {
            refuse()
        }
    }

    unsafe fn fill_pages(
        &self,
        first: *const u8,
        buckets: &[Bucket],
        open: &mut [OpenPage],
    ) -> Option<usize> {
        // SAFETY: the caller's conditions are the same.
        unsafe { buckets::fill_pages::<T>(first.cast(), buckets, open) }
    }

    unsafe fn median(&mut self, v: Span, stride: usize) -> usize {
        refuse_if_only_merging!(C);
        // SAFETY: the caller's conditions are the same.
        unsafe { pivot::median::<T>(v.start.cast(), stride / 2, stride, v.len, &mut self.0) }
    }

    unsafe fn step_blocks(&mut self, merges: &mut [Merge<()>; 2], block: usize) -> u8 {
        // SAFETY: the merges are valid and apart, and their layout does not depend on the type.
        unsafe { interleaved::step_blocks::<T>(&mut *from_mut(merges).cast(), block, &mut self.0) }
    }

    unsafe fn step_fronts(
        &mut self,
        merges: &mut [Merge<()>; MAX_CHAINS],
        count: usize,
        bytes: usize,
    ) {
        // SAFETY: the caller's conditions are the same, and the layout of a merge does not depend on the type.
        unsafe { paged::step_fronts::<T>(&mut *from_mut(merges).cast(), count, bytes, &mut self.0) }
    }

    unsafe fn take_streaks(&mut self, merge: &mut Merge<()>, end: bool, threshold: usize) {
        // SAFETY: the merge is one of `T`, and valid at `end`.
        unsafe { streaks::take_streaks(merge.typed(), end, threshold, &mut self.0) }
    }
}
