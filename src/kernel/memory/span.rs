//! A slice whose type is erased.

use core::alloc::Layout;
use core::{ptr, slice};

/// Where some elements or free slots start, and how many they are.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: *mut u8,
    pub len: usize,
}

impl Span {
    /// The aligned slots for `element` that fit in this span of bytes.
    #[inline(always)]
    pub fn carve(self, element: Layout) -> Span {
        let padding = self.start.addr().wrapping_neg() & (element.align() - 1);
        match self.len.saturating_sub(padding) / element.size() {
            0 => Span { start: ptr::without_provenance_mut(element.align()), len: 0 },
            len => Span { start: self.start.wrapping_add(padding), len },
        }
    }

    /// # Safety
    /// The span counts values of `T`, and nothing else uses those while the result lives.
    #[inline(always)]
    pub unsafe fn slice<'a, T>(self) -> &'a mut [T] {
        debug_assert!(self.start.cast::<T>().is_aligned());
        // SAFETY: the caller vouches for it.
        unsafe { slice::from_raw_parts_mut(self.start.cast(), self.len) }
    }
}
