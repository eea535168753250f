//! Asking for memory early, where the order of our reads hides it from the processor.

use crate::tuning::{LINE_BYTES, MAX_OWNER_WORDS};

/// Starts loading `len` elements from `start` into the cache. It reads nothing, so any address will
/// do.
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

/// Starts loading whatever the words of `len` elements point to. Words that are not pointers, or
/// not even initialised, do no harm: they never leave the assembly, and a prefetch cannot fault.
///
/// # Safety
/// The elements are readable, and `T` is an [owner](is_owner).
#[inline(always)]
pub unsafe fn prefetch_targets<T>(start: *const T, len: usize) {
    debug_assert!(is_owner::<T>() && start.is_aligned());
    let (start, words) = (start.cast::<usize>(), len * (size_of::<T>() / size_of::<usize>()));
    // SAFETY: an owner consists of whole, aligned words, and of whole groups of them.
    unsafe {
        // Of three words, one is usually a pointer and two are its length and capacity.
        match const { size_of::<T>().is_multiple_of(3 * size_of::<usize>()) } {
            true => prefetch_groups::<3>(start, words),
            false => prefetch_groups::<1>(start, words),
        }
    }
}

/// Prefetches from the greatest word of each group. All element types share this code.
///
/// # Safety
/// The words are readable, and come in whole groups.
#[inline(never)]
unsafe fn prefetch_groups<const GROUP: usize>(start: *const usize, words: usize) {
    debug_assert!(words.is_multiple_of(GROUP));
    for group in 0..words / GROUP {
        // SAFETY: this group is among the words.
        unsafe { arch::prefetch_target::<GROUP>(start.add(group * GROUP)) }
    }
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
    pub unsafe fn prefetch_target<const GROUP: usize>(words: *const usize) {
        // SAFETY: the first `GROUP` words are readable, and the rest is a hint.
        unsafe {
            asm!(
                "mov {target}, [{words}]",
                ".if {group} == 3",
                "cmp {target}, [{words} + 8]",
                "cmovb {target}, [{words} + 8]",
                "cmp {target}, [{words} + 16]",
                "cmovb {target}, [{words} + 16]",
                ".else",
                // A small number would only waste a walk of the page tables.
                "cmp {target}, 0x10000",
                "cmovb {target}, {words}",
                ".endif",
                "prefetcht0 [{target}]",
                group = const GROUP,
                words = in(reg) words,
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
    pub unsafe fn prefetch_target<const GROUP: usize>(words: *const usize) {
        // SAFETY: the first `GROUP` words are readable, and the rest is a hint.
        unsafe {
            asm!(
                "ldr {target}, [{words}]",
                ".if {group} == 3",
                "ldr {other}, [{words}, 8]",
                "cmp {target}, {other}",
                "csel {target}, {other}, {target}, lo",
                "ldr {other}, [{words}, 16]",
                "cmp {target}, {other}",
                "csel {target}, {other}, {target}, lo",
                ".else",
                // A small number would only waste a walk of the page tables.
                "cmp {target}, 0x10000",
                "csel {target}, {words}, {target}, lo",
                ".endif",
                "prfm pldl1keep, [{target}]",
                group = const GROUP,
                words = in(reg) words,
                target = out(reg) _,
                other = out(reg) _,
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

    pub unsafe fn prefetch_target<const GROUP: usize>(_: *const usize) {}
}
