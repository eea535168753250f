//! Working memory: on the stack, on the heap, or lent by the caller.

use super::span::Span;
use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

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
        let bytes = Span { start: self.0.as_mut_ptr().cast(), len: N };
        // SAFETY: the slots are aligned, ours, and stay borrowed as long as the result.
        unsafe { bytes.carve(Layout::new::<T>()).slice() }
    }
}

/// Borrowed memory that is swapped for one heap allocation the first time it proves too small.
///
/// It never owns an element, and its contents do not last from one kernel to the next.
pub struct Scratch<'a>(Memory, PhantomData<&'a mut ()>);

impl<'a> Scratch<'a> {
    /// Starts with `memory`, and may allocate up to `allowance` bytes.
    #[inline(always)]
    pub fn new<T>(memory: &'a mut [MaybeUninit<T>], allowance: usize) -> Self {
        let bytes = Span { len: size_of_val(memory), start: memory.as_mut_ptr().cast() };
        let allowance = if cfg!(feature = "alloc") { allowance } else { 0 };
        Scratch(Memory { bytes, allowance, heap: None }, PhantomData)
    }

    /// This memory, or else the `lent` one if that may hold at least as much as this does now.
    #[inline(never)]
    pub fn or_lent<'s>(&'s mut self, lent: Option<&'s mut Scratch<'_>>) -> Loan<'s> {
        match lent {
            Some(lent) if lent.0.potential_bytes() >= self.0.bytes.len => lent.into(),
            _ => self.into(),
        }
    }

    /// The slots for `T`, which is not zero-sized, that the memory has now.
    #[inline(always)]
    pub fn slots<T>(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: the slots are aligned, lent to us or our own, and `self` stays borrowed.
        unsafe { self.0.slots(Layout::new::<T>()).slice() }
    }
}

/// The use of a [`Scratch`] for a while. Unlike a reference to that, it does not say how long the memory lasts.
pub struct Loan<'a>(pub(in crate::kernel) &'a mut Memory);

impl<'a> From<&'a mut Scratch<'_>> for Loan<'a> {
    #[inline(always)]
    fn from(scratch: &'a mut Scratch<'_>) -> Self {
        Loan(&mut scratch.0)
    }
}

impl<'a> Loan<'a> {
    #[inline(always)]
    pub fn again(&mut self) -> Loan<'_> {
        Loan(self.0)
    }

    /// Splits off `len` slots for indices, if there are as many after trying to have `wanted`. All other
    /// memory goes to the second result.
    #[inline]
    pub(super) fn split_indices(
        self,
        len: usize,
        wanted: usize,
    ) -> Option<(&'a mut [MaybeUninit<u32>], Scratch<'a>)> {
        let mut slots = self.0.slots(Layout::new::<u32>());
        if slots.len < wanted && self.0.can_grow() {
            slots = self.0.grow(Layout::new::<u32>());
        }
        // SAFETY: the slots are aligned, lent to us or our own, and stay on loan.
        let (indices, buffer) = unsafe { slots.slice() }.split_at_mut_checked(len)?;
        Some((indices, Scratch::new(buffer, 0)))
    }
}

/// A [`Scratch`] without its lifetime, which a borrow of this cannot outlast.
pub struct Memory {
    bytes: Span,
    /// How much may still be allocated. Zero once that has been tried.
    allowance: usize,
    /// Set if the buffer is our allocation.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    heap: Option<Layout>,
}

impl Memory {
    #[inline(always)]
    pub fn slots(&self, element: Layout) -> Span {
        self.bytes.carve(element)
    }

    #[inline(always)]
    pub fn can_grow(&self) -> bool {
        cfg!(feature = "alloc") && self.allowance > self.bytes.len
    }

    #[inline(always)]
    pub fn potential_bytes(&self) -> usize {
        self.bytes.len.max(self.allowance)
    }

    #[inline(always)]
    pub fn allow_at_most(&mut self, bytes: usize) {
        self.allowance = self.allowance.min(bytes);
    }

    /// Moves the buffer to the heap, and returns the new slots. It asks
    /// for the allowance, and after each refusal for half as much, while that is still a gain.
    #[cold]
    #[inline(never)]
    pub fn grow(&mut self, element: Layout) -> Span {
        #[cfg(feature = "alloc")]
        {
            let size = element.size();
            let allowance = core::mem::take(&mut self.allowance);
            let mut len = allowance / size;
            while len * size > self.bytes.len {
                let Ok(layout) = Layout::from_size_align(len * size, element.align()) else {
                    break;
                };
                // SAFETY: there is at least one element, and that is not zero-sized.
                let start = unsafe { alloc::alloc::alloc(layout) };
                if !start.is_null() {
                    (self.bytes, self.heap) = (Span { start, len: layout.size() }, Some(layout));
                    break;
                }
                len /= 2;
            }
        }
        self.slots(element)
    }
}

#[cfg(feature = "alloc")]
impl Drop for Memory {
    #[inline(never)]
    fn drop(&mut self) {
        if let Some(layout) = self.heap {
            // SAFETY: `grow` got `start` with this layout, and allocates at most once.
            unsafe { alloc::alloc::dealloc(self.bytes.start, layout) }
        }
    }
}
