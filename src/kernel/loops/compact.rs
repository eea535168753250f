//! The loop that only the compact engine reaches through [`Loops`](super::Loops).

use crate::kernel::typed::Typed;
use crate::kernel::{Comparator, Kernels, Span, insert_all};
use core::ops::Range;

pub trait EngineLoops {
    /// [`insert_all`].
    unsafe fn insert_all(&mut self, v: Span, sorted: usize);
}

impl<T, C: Comparator<T>> EngineLoops for Typed<T, C> {
    unsafe fn insert_all(&mut self, v: Span, sorted: usize) {
        // SAFETY: the caller lends these elements.
        insert_all(unsafe { v.slice() }, sorted, &mut self.0);
    }
}

impl Kernels<'_> {
    /// Sorts `range`, which is sorted up to `sorted`, in quadratic time.
    #[inline(always)]
    pub fn insert_all(&mut self, range: Range<usize>, sorted: usize) {
        let v = self.span_around(&range, sorted);
        // SAFETY: these are elements of the slice.
        unsafe { self.loops.insert_all(v, sorted - range.start) }
    }
}
