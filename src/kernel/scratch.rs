//! Working memory: on the stack, on the heap, or lent by the caller.

use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr;

/// `N` bytes for a local variable. Types of a larger alignment get fewer slots out of it.
#[repr(align(16))]
pub struct StackBytes<const N: usize>(MaybeUninit<[u8; N]>);

impl<const N: usize> StackBytes<N> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// As many slots of `T`, which is not zero-sized, as fit.
    #[inline(always)]
    pub fn slots<T>(&mut self) -> &mut [MaybeUninit<T>] {
        let (start, len) = carve(self.0.as_mut_ptr().cast(), N, Layout::new::<T>());
        // SAFETY: the slots are aligned, ours, and stay borrowed as long as the result.
        unsafe { core::slice::from_raw_parts_mut(start.cast(), len) }
    }
}

/// The address and number of the aligned slots that fit in `bytes` bytes from `start`.
#[inline(always)]
fn carve(start: *mut u8, bytes: usize, element: Layout) -> (*mut u8, usize) {
    let padding = start.addr().wrapping_neg() & (element.align() - 1);
    let len = bytes.saturating_sub(padding) / element.size();
    (
        if len > 0 {
            start.wrapping_add(padding)
        } else {
            ptr::without_provenance_mut(element.align())
        },
        len,
    )
}

/// Borrowed memory that is swapped for one heap allocation the first time it proves too small.
///
/// It never owns an element, and its contents do not last from one kernel to the next.
pub struct Scratch<'a>(Memory, PhantomData<&'a mut ()>);

impl<'a> Scratch<'a> {
    /// Starts with `memory`, and may allocate up to `allowance` bytes.
    #[inline(always)]
    pub fn new<T>(memory: &'a mut [MaybeUninit<T>], allowance: usize) -> Self {
        let (bytes, start) = (size_of_val(memory), memory.as_mut_ptr().cast());
        let allowance = if cfg!(feature = "alloc") { allowance } else { 0 };
        Scratch(Memory { start, bytes, allowance, heap: None }, PhantomData)
    }

    /// All the slots there are, after trying to have `wanted`. They may be fewer, down to none.
    #[cfg(not(compact))]
    #[inline(always)]
    pub fn get<T>(&mut self, wanted: usize) -> &mut [MaybeUninit<T>] {
        let (mut start, mut len) = self.0.slots(Layout::new::<T>());
        if len < wanted && self.0.can_grow() {
            (start, len) = self.0.grow(Layout::new::<T>());
        }
        // SAFETY: the slots are aligned, lent to us or our own, and `self` stays borrowed.
        unsafe { core::slice::from_raw_parts_mut(start.cast(), len) }
    }

    #[inline(always)]
    pub(super) fn memory(&mut self) -> &mut Memory {
        &mut self.0
    }
}

/// A [`Scratch`] without its lifetime, which a borrow of this cannot outlast.
pub(super) struct Memory {
    start: *mut u8,
    bytes: usize,
    /// How much may still be allocated. Zero once that has been tried.
    allowance: usize,
    /// Set if `start` is our allocation.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    heap: Option<Layout>,
}

impl Memory {
    #[inline(always)]
    pub fn slots(&self, element: Layout) -> (*mut u8, usize) {
        carve(self.start, self.bytes, element)
    }

    #[inline(always)]
    pub fn can_grow(&self) -> bool {
        cfg!(feature = "alloc") && self.allowance > self.bytes
    }

    #[cfg(not(compact))]
    #[inline(always)]
    pub fn potential_bytes(&self) -> usize {
        self.bytes.max(self.allowance)
    }

    /// Asks for the allowance, then for half as much after each refusal. Returns the new slots.
    #[cold]
    #[inline(never)]
    pub fn grow(&mut self, element: Layout) -> (*mut u8, usize) {
        #[cfg(feature = "alloc")]
        {
            use crate::tuning::LINE_BYTES;
            let (size, allowance) = (element.size(), core::mem::take(&mut self.allowance));
            // An element as long as a cache line should not straddle two. Others gain nothing that
            // would pay for the allocator's slower aligned path.
            let whole_lines = size.is_multiple_of(LINE_BYTES) && allowance > 1 << 15;
            let align = element.align().max(if whole_lines { LINE_BYTES } else { 1 });
            let mut len = allowance / size;
            while self.heap.is_none() && len * size > self.bytes {
                if let Ok(layout) = Layout::from_size_align(len * size, align) {
                    // SAFETY: the size exceeds `self.bytes`, so it is not zero.
                    let start = unsafe { alloc::alloc::alloc(layout) };
                    if !start.is_null() {
                        (self.start, self.bytes, self.heap) = (start, layout.size(), Some(layout));
                    }
                }
                len /= 2;
            }
        }
        self.slots(element)
    }
}

#[cfg(feature = "alloc")]
impl Drop for Memory {
    #[inline]
    fn drop(&mut self) {
        if let Some(layout) = self.heap {
            // SAFETY: `grow` got `start` with this layout, and allocates at most once.
            unsafe { alloc::alloc::dealloc(self.start, layout) }
        }
    }
}
