//! Asking for a part of the slice early, where the order of our reads hides it from the processor.

/// Starts loading `bytes` from `start` into the cache. It reads nothing, so any address will do.
/// Only x86-64 has a stable intrinsic for this; elsewhere it does nothing.
#[inline(always)]
pub fn prefetch(start: *const u8, bytes: usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse", not(any(miri, kani))))]
    for offset in (0..bytes).step_by(crate::tuning::LINE_BYTES) {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: the target has the instruction, which is a hint that cannot fault.
        unsafe { _mm_prefetch(start.wrapping_add(offset).cast(), _MM_HINT_T0) };
    }
    let _ = (start, bytes);
}
