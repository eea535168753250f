//! Working memory: on the stack, on the heap, or lent by the caller.

#[cfg(feature = "alloc")]
use crate::tuning::LINE_BYTES;
use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::slice;

/// `N` bytes for a local variable. Types of a larger alignment get fewer slots out of it.
#[repr(align(16))]
pub struct StackBytes<const N: usize>(MaybeUninit<[u8; N]>);

impl<const N: usize> StackBytes<N> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// As many slots of `T` as fit.
    #[inline(always)]
    pub fn slots<T>(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: the `N` bytes are ours, and stay borrowed as long as the result.
        unsafe { carve(self.0.as_mut_ptr().cast(), N) }
    }
}

/// The aligned slots of `T`, which is not zero-sized, that fit in `bytes` bytes from `start`.
///
/// # Safety
/// Those bytes are writable, and used by nothing else during `'a`.
#[inline(always)]
unsafe fn carve<'a, T>(start: *mut u8, bytes: usize) -> &'a mut [MaybeUninit<T>] {
    let padding = start.addr().wrapping_neg() % align_of::<T>();
    if padding > bytes {
        return &mut [];
    }
    let len = (bytes - padding) / size_of::<T>();
    debug_assert!(padding + len * size_of::<T>() <= bytes);
    // SAFETY: the slots are aligned and within the bytes, and any contents suit `MaybeUninit`.
    unsafe { slice::from_raw_parts_mut(start.add(padding).cast(), len) }
}

/// Borrowed memory that is swapped for one heap allocation the first time it proves too small.
///
/// It never owns an element, and its contents do not last from one call to the next.
pub struct Scratch<'a> {
    start: *mut u8,
    bytes: usize,
    /// How much may still be allocated. Zero once that has been tried.
    allowance: usize,
    /// Set if `start` is our allocation.
    heap: Option<Layout>,
    lender: PhantomData<&'a mut ()>,
}

impl<'a> Scratch<'a> {
    /// Starts with `memory`, and may allocate up to `allowance` bytes.
    #[inline(always)]
    pub fn new<T>(memory: &'a mut [MaybeUninit<T>], allowance: usize) -> Self {
        Scratch {
            bytes: size_of_val(memory),
            start: memory.as_mut_ptr().cast(),
            allowance: if cfg!(feature = "alloc") { allowance } else { 0 },
            heap: None,
            lender: PhantomData,
        }
    }

    /// The most slots that [`get`](Self::get) could return.
    pub fn potential<T>(&self) -> usize {
        self.bytes.max(self.allowance) / size_of::<T>()
    }

    /// All the slots there are, after trying to have `wanted`. They may be fewer, down to none.
    #[inline(always)]
    pub fn get<T>(&mut self, wanted: usize) -> &mut [MaybeUninit<T>] {
        #[cfg(feature = "alloc")]
        if self.allowance > self.bytes && self.at_hand::<T>().len() < wanted {
            self.allocate(Layout::new::<T>());
        }
        #[cfg(not(feature = "alloc"))]
        let _ = (wanted, self.heap);
        self.at_hand()
    }

    /// The slots there are without allocating.
    #[inline(always)]
    pub fn at_hand<T>(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: the bytes are lent to us or our own, and `self` stays borrowed with them.
        unsafe { carve(self.start, self.bytes) }
    }

    /// Asks for the allowance, then for half as much after each refusal.
    #[cfg(feature = "alloc")]
    #[cold]
    fn allocate(&mut self, element: Layout) {
        let mut len = core::mem::take(&mut self.allowance) / element.size();
        // An element as long as a cache line should not straddle two. Others gain nothing that
        // would pay for the allocator's slower aligned path.
        let whole_lines =
            element.size().is_multiple_of(LINE_BYTES) && len * element.size() > 1 << 15;
        let align = element.align().max(if whole_lines { LINE_BYTES } else { 1 });
        while len * element.size() > self.bytes {
            if let Ok(layout) = Layout::from_size_align(len * element.size(), align) {
                // SAFETY: the size exceeds `self.bytes`, so it is not zero.
                let start = unsafe { alloc::alloc::alloc(layout) };
                if !start.is_null() {
                    (self.start, self.bytes, self.heap) = (start, layout.size(), Some(layout));
                    return;
                }
            }
            len /= 2;
        }
    }
}

#[cfg(feature = "alloc")]
impl Drop for Scratch<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(layout) = self.heap {
            // SAFETY: `allocate` got `start` with this layout, and runs at most once.
            unsafe { alloc::alloc::dealloc(self.start, layout) }
        }
    }
}
