//! A slice whose type is erased.

use core::alloc::Layout;
use core::mem::MaybeUninit;
use core::{ptr, slice};

/// Where some elements or free slots start, and how many they are.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: *mut u8,
    pub len: usize,
}

impl Span {
    /// The aligned slots for `element` that fit in this span of bytes.
    #[cfg_attr(not(compact), inline(always))]
    pub fn carve(self, element: Layout) -> Span {
        let padding = self.start.addr().wrapping_neg() & (element.align() - 1);
        match self.len.saturating_sub(padding) / element.size() {
            0 => Span { start: ptr::without_provenance_mut(element.align()), len: 0 },
            len => Span { start: self.start.wrapping_add(padding), len },
        }
    }

    /// Takes `len` aligned slots for `element` off the front of this span of bytes, if it has so many.
    #[inline]
    pub fn take(&mut self, element: Layout, len: usize) -> Option<Span> {
        let padding = self.start.addr().wrapping_neg() & (element.align() - 1);
        let bytes = len.checked_mul(element.size())?.checked_add(padding)?;
        let taken = Span { start: self.start.wrapping_add(padding), len };
        *self = Span { start: self.start.wrapping_add(bytes), len: self.len.checked_sub(bytes)? };
        Some(taken)
    }

    /// Like [`take`](Self::take), and fills the slots with default values, which are never dropped.
    ///
    /// # Safety
    /// The bytes are writable, and nothing else uses those that are taken while the result lives.
    #[inline]
    pub unsafe fn take_table<'a, E: Default>(&mut self, len: usize) -> Option<&'a mut [E]> {
        let table = self.take(Layout::new::<E>(), len)?;
        // SAFETY: the slots are aligned and the caller's to lend, and each is written before it is read.
        unsafe {
            table.slice().fill_with(|| MaybeUninit::new(E::default()));
            Some(table.slice())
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
