//! Asking for memory early, where the order of our reads hides it from the processor.

use crate::tuning::{LINE_BYTES, MAX_OWNER_WORDS};

/// Starts loading `len` elements from `start` into the cache. It reads nothing, so any address will do.
#[inline(always)]
pub fn prefetch<T>(start: *const T, len: usize) {
    let mut offset = 0;
    while arch::SUPPORTED && offset < len * size_of::<T>() {
        arch::prefetch(start.cast::<u8>().wrapping_add(offset));
        offset += LINE_BYTES;
    }
}

/// Whether a `T` probably keeps its key behind a pointer, as a `String` or a `Box` does.
pub const fn is_owner<T>() -> bool {
    arch::SUPPORTED
        && core::mem::needs_drop::<T>()
        && align_of::<T>() >= size_of::<usize>()
        && size_of::<T>() <= MAX_OWNER_WORDS * size_of::<usize>()
}

/// Starts loading whatever the words of `len` elements point to. Words that are not pointers, or not
/// even initialised, do no harm: they never leave the assembly, and a prefetch cannot fault.
///
/// # Safety
/// The elements are readable, and `T` is an [owner](is_owner).
#[inline(always)]
pub unsafe fn prefetch_targets<T>(start: *const T, len: usize) {
    #[inline(never)]
    unsafe fn for_all_types(start: *const usize, words: usize) {
        for word in 0..words {
            // SAFETY: this word is part of an element.
            unsafe { arch::prefetch_target(start.add(word)) }
        }
    }
    debug_assert!(is_owner::<T>() && start.is_aligned());
    // SAFETY: an owner consists of whole, aligned words.
    unsafe { for_all_types(start.cast(), len * (size_of::<T>() / size_of::<usize>())) }
}

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
mod arch {
    use core::arch::asm;

    pub const SUPPORTED: bool = true;

    #[inline(always)]
    pub fn prefetch(address: *const u8) {
        // SAFETY: the instruction is a hint, which every x86-64 processor has.
        unsafe {
            asm!("prefetcht0 [{}]", in(reg) address, options(readonly, nostack, preserves_flags))
        }
    }

    #[inline(always)]
    pub unsafe fn prefetch_target(word: *const usize) {
        // SAFETY: the word is readable, and the rest is a hint.
        unsafe {
            asm!(
                "mov {target}, [{word}]",
                // A length or a capacity would only waste a walk of the page tables.
                "cmp {target}, 0xffff",
                "cmovb {target}, {word}",
                "prefetcht0 [{target}]",
                word = in(reg) word,
                target = out(reg) _,
                options(readonly, nostack),
            );
        }
    }
}

#[cfg(all(target_arch = "aarch64", target_pointer_width = "64", not(miri)))]
mod arch {
    use core::arch::asm;

    pub const SUPPORTED: bool = true;

    #[inline(always)]
    pub fn prefetch(address: *const u8) {
        // SAFETY: the instruction is a hint, which every aarch64 processor has.
        unsafe {
            asm!("prfm pldl1keep, [{}]", in(reg) address, options(readonly, nostack, preserves_flags))
        }
    }

    #[inline(always)]
    pub unsafe fn prefetch_target(word: *const usize) {
        // SAFETY: the word is readable, and the rest is a hint.
        unsafe {
            asm!(
                "ldr {target}, [{word}]",
                // A length or a capacity would only waste a walk of the page tables.
                "cmp {target}, 0x10000",
                "csel {target}, {word}, {target}, lo",
                "prfm pldl1keep, [{target}]",
                word = in(reg) word,
                target = out(reg) _,
                options(readonly, nostack),
            );
        }
    }
}

#[cfg(not(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64",
    not(miri)
)))]
mod arch {
    pub const SUPPORTED: bool = false;

    pub fn prefetch(_: *const u8) {}

    pub unsafe fn prefetch_target(_: *const usize) {}
}
