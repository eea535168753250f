//! Keeping LLVM from undoing the shape of a branch-free loop.

use crate::tuning::IS_UNOPTIMISED;

/// Call this in each round of a loop that selects on comparisons of `T`. It does nothing when run.
///
/// LLVM replaces the selects of an innermost loop with branches where that shortens the dependency
/// chain, and takes three branches in four to be predicted. On aarch64 it does so even to
/// `select_unpredictable`; on x86-64, only where the answer comes from comparing 128-bit integers.
/// A merge then runs at half its speed. This is a loop of one round that the optimiser cannot see
/// through, so the caller's is no longer innermost. It costs one branch that is never taken.
#[inline(always)]
pub fn keep_branch_free<T>() {
    #[cfg(all(
        any(target_arch = "aarch64", target_arch = "arm64ec", target_arch = "x86_64"),
        target_pointer_width = "64",
        not(any(miri, kani))
    ))]
    if const { !IS_UNOPTIMISED && (!cfg!(target_arch = "x86_64") || align_of::<T>() >= 16) } {
        let mut again: usize = 1;
        while again != 0 {
            // SAFETY: the assembly is a comment.
            unsafe {
                core::arch::asm!("/* {} */", inout(reg) 0usize => again, options(nomem, nostack, preserves_flags))
            };
        }
    }
}

/// Call this between a comparison and the selects that use its answer. It does nothing when run.
///
/// A comparator with branches of its own, such as the derived order of an enum, ends in a choice among answers
/// of which some are constants. LLVM turns a select in the same block into a branch, so that it can jump past it
/// for those. This ends the block with a jump that is never taken, and adds no instruction. Without it, pairs of
/// `Option<&str>` sort a quarter more slowly.
///
/// Only the full engine has it, and only in a release profile.
#[inline(always)]
pub fn keep_selects() {
    #[cfg(all(
        keeps_selects,
        any(target_arch = "aarch64", target_arch = "x86_64"),
        not(any(miri, kani))
    ))]
    // SAFETY: the assembly is a comment, and so never jumps.
    unsafe {
        core::arch::asm!("/* {} */", label {}, options(nomem, nostack, preserves_flags))
    };
}

/// Returns `value`, and hides from the optimiser how it came about.
///
/// LLVM rewrites the cursors of a loop in terms of each other, which takes more instructions than
/// stepping them, or makes a step wait longer for the one before. This gains a partition or a merge
/// a tenth or more.
#[inline(always)]
pub fn opaque(value: usize) -> usize {
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(any(miri, kani))))]
    let value = {
        let mut value = value;
        // SAFETY: the assembly is a comment.
        unsafe {
            core::arch::asm!("/* {} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags))
        };
        value
    };
    value
}

/// `yes` if `condition` holds, and else `no`, with no branch in an optimised build.
#[inline(always)]
pub fn select<V: Copy>(condition: bool, yes: V, no: V) -> V {
    if const { !IS_UNOPTIMISED } {
        return core::hint::select_unpredictable(condition, yes, no);
    }
    // In a debug build, the hint would be several calls.
    if condition { yes } else { no }
}

/// `later`, which is one element beyond `earlier`, if `condition` holds; and else `earlier`.
///
/// # Safety
/// Both are within one allocation, or at its end.
#[inline(always)]
pub unsafe fn later_if<T>(condition: bool, earlier: *const T, later: *const T) -> *const T {
    if const { IS_UNOPTIMISED } {
        // SAFETY: the result is one of the two.
        return unsafe { earlier.add(condition as usize) };
    }
    // Both are ready before the answer is, which then has only to select.
    select(condition, later, earlier)
}

/// Like [`opaque`], for a pointer.
#[inline(always)]
pub fn opaque_pointer<T>(pointer: *const T) -> *const T {
    if const { IS_UNOPTIMISED } { pointer } else { pointer.map_addr(opaque) }
}
