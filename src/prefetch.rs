//! Asking for memory early, where the order of our reads hides a stream from the processor.

use crate::tuning::LINE_BYTES;

/// Starts loading `len` elements from `start` into the cache. It reads nothing, so any address will do.
#[inline(always)]
pub fn prefetch<T>(start: *const T, len: usize) {
    let mut offset = 0;
    while offset < len * size_of::<T>() {
        prefetch_line(start.cast::<i8>().wrapping_add(offset));
        offset += LINE_BYTES;
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
#[inline(always)]
fn prefetch_line(address: *const i8) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: the target has the instruction, which is a hint and cannot fault.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address) }
}

#[cfg(all(target_arch = "aarch64", not(miri)))]
#[inline(always)]
fn prefetch_line(address: *const i8) {
    // SAFETY: the instruction is a hint, and cannot fault.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(readonly, nostack, preserves_flags));
    }
}

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse"),
    all(target_arch = "aarch64", not(miri))
)))]
#[inline(always)]
fn prefetch_line(_: *const i8) {}
