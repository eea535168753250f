//! The one trait object through which shared code reaches the loops of an element type.

use super::merge::{self, Merge};
use super::scan;
#[cfg(not(compact))]
use super::{chunk, extend, pivot, sift, strays};
use core::marker::PhantomData;
use core::slice::from_raw_parts_mut as slice;

/// Each method is that of the function it names, with pointers to elements passed as bytes.
///
/// # Safety
/// For each method: a pointer and its length are those of a slice that nothing else uses meanwhile,
/// and the named function's conditions hold.
pub trait Loops {
    /// The comparator.
    unsafe fn is_less(&mut self, a: *const u8, b: *const u8) -> bool;

    /// [`scan::natural_run`].
    unsafe fn natural_run(&mut self, v: *mut u8, len: usize, least: usize) -> usize;

    /// [`scan::count_less`].
    #[cfg(not(compact))]
    unsafe fn count_less(
        &mut self,
        a: *const u8,
        b: *const u8,
        stride: usize,
        count: usize,
    ) -> usize;

    /// [`merge::advance`].
    unsafe fn advance(
        &mut self,
        merge: &mut Merge<u8>,
        end: bool,
        threshold: usize,
        patience: usize,
    );

    /// [`super::insert::insert_by_search`].
    #[cfg(compact)]
    unsafe fn insert_by_search(&mut self, v: *mut u8, len: usize, sorted: usize);

    /// [`merge::step_blocks`].
    #[cfg(not(compact))]
    unsafe fn step_blocks(&mut self, merges: &mut [Merge<u8>; 2], block: usize) -> u8;

    /// [`merge::take_streaks`].
    #[cfg(not(compact))]
    unsafe fn take_streaks(&mut self, merge: &mut Merge<u8>, end: bool, threshold: usize);

    /// [`merge::split_point`].
    #[cfg(not(compact))]
    unsafe fn split_point(&mut self, merge: &Merge<u8>, bytes: usize) -> usize;

    /// [`extend::extend`].
    #[cfg(not(compact))]
    unsafe fn extend(&mut self, aside: &mut strays::Aside<u8>, len: usize, falls: bool) -> usize;

    /// [`chunk::sort_or_halve`].
    #[cfg(not(compact))]
    unsafe fn sort_chunk(
        &mut self,
        v: *mut u8,
        len: usize,
        spare: *mut u8,
        capacity: usize,
        in_halves: bool,
    );

    /// [`pivot::median`].
    #[cfg(not(compact))]
    unsafe fn median(
        &mut self,
        v: *mut u8,
        first: usize,
        stride: usize,
        len: usize,
        seen: &mut pivot::Seen,
    ) -> usize;

    /// [`sift::partition`].
    #[cfg(not(compact))]
    unsafe fn partition(
        &mut self,
        pass: &mut sift::Pass<u8>,
        pivot: *const u8,
        turn: usize,
        ties_low: bool,
    ) -> usize;
}

/// A comparator of `T`, which is all the state that the loops need.
#[repr(transparent)]
pub struct Typed<T, F>(F, PhantomData<fn(&T)>);

impl<T, F> Typed<T, F> {
    #[inline(always)]
    pub fn of(is_less: &mut F) -> &mut Self {
        // SAFETY: `Self` is a transparent wrapper.
        unsafe { &mut *core::ptr::from_mut(is_less).cast() }
    }
}

impl<T, F: FnMut(&T, &T) -> bool> Loops for Typed<T, F> {
    unsafe fn is_less(&mut self, a: *const u8, b: *const u8) -> bool {
        // SAFETY: both point to elements.
        unsafe { self.0(&*a.cast(), &*b.cast()) }
    }

    unsafe fn natural_run(&mut self, v: *mut u8, len: usize, least: usize) -> usize {
        // SAFETY: the caller lends these elements.
        scan::natural_run(unsafe { slice(v.cast(), len) }, least, &mut self.0)
    }

    #[cfg(not(compact))]
    unsafe fn count_less(
        &mut self,
        a: *const u8,
        b: *const u8,
        stride: usize,
        count: usize,
    ) -> usize {
        // SAFETY: the caller's conditions are the same.
        unsafe { scan::count_less::<T>(a.cast(), b.cast(), stride, count, &mut self.0) }
    }

    unsafe fn advance(
        &mut self,
        merge: &mut Merge<u8>,
        end: bool,
        threshold: usize,
        patience: usize,
    ) {
        // SAFETY: the merge is one of `T`, and valid at `end`.
        unsafe { merge::advance(merge.cast_mut(), end, threshold, patience, &mut self.0) }
    }

    #[cfg(compact)]
    unsafe fn insert_by_search(&mut self, v: *mut u8, len: usize, sorted: usize) {
        // SAFETY: the caller lends these elements.
        super::insert::insert_by_search(unsafe { slice(v.cast(), len) }, sorted, &mut self.0);
    }

    #[cfg(not(compact))]
    unsafe fn step_blocks(&mut self, merges: &mut [Merge<u8>; 2], block: usize) -> u8 {
        // SAFETY: the merges are valid and apart, and their layout does not depend on the type.
        unsafe {
            merge::step_blocks::<T>(&mut *core::ptr::from_mut(merges).cast(), block, &mut self.0)
        }
    }

    #[cfg(not(compact))]
    unsafe fn take_streaks(&mut self, merge: &mut Merge<u8>, end: bool, threshold: usize) {
        // SAFETY: the merge is one of `T`, and valid at `end`.
        unsafe { merge::take_streaks(merge.cast_mut(), end, threshold, &mut self.0) }
    }

    #[cfg(not(compact))]
    unsafe fn split_point(&mut self, merge: &Merge<u8>, bytes: usize) -> usize {
        let size = size_of::<T>();
        // SAFETY: the runs hold live elements, that many bytes of them or more.
        size * unsafe { merge::split_point::<T>(&merge.cast(), bytes / size, &mut self.0) }
    }

    #[cfg(not(compact))]
    unsafe fn extend(&mut self, aside: &mut strays::Aside<u8>, len: usize, falls: bool) -> usize {
        if const { crate::tuning::is_large(size_of::<T>()) } {
            return 0;
        }
        // SAFETY: the caller's conditions are the same, and the layout does not depend on the type.
        unsafe {
            extend::extend::<T>(&mut *core::ptr::from_mut(aside).cast(), len, falls, &mut self.0)
        }
    }

    #[cfg(not(compact))]
    unsafe fn sort_chunk(
        &mut self,
        v: *mut u8,
        len: usize,
        spare: *mut u8,
        capacity: usize,
        in_halves: bool,
    ) {
        // SAFETY: the caller lends the elements and the buffer.
        unsafe {
            chunk::sort_or_halve(
                slice(v.cast(), len),
                slice(spare.cast(), capacity),
                in_halves,
                &mut self.0,
            )
        }
    }

    #[cfg(not(compact))]
    unsafe fn median(
        &mut self,
        v: *mut u8,
        first: usize,
        stride: usize,
        len: usize,
        seen: &mut pivot::Seen,
    ) -> usize {
        // SAFETY: the caller's conditions are the same.
        unsafe { pivot::median::<T>(v.cast(), first, stride, len, seen, &mut self.0) }
    }

    #[cfg(not(compact))]
    unsafe fn partition(
        &mut self,
        pass: &mut sift::Pass<u8>,
        pivot: *const u8,
        turn: usize,
        ties_low: bool,
    ) -> usize {
        // SAFETY: the caller's conditions are the same.
        unsafe {
            sift::partition::<T>(
                &mut *core::ptr::from_mut(pass).cast(),
                pivot.cast(),
                turn,
                ties_low,
                &mut self.0,
            )
        }
    }
}
