//! Keeping a comparison's answer away from branches.

/// Returns `answer`, for use in `select_unpredictable`.
///
/// Where the answer comes straight from comparing 128-bit integers, LLVM forgets that it is unpredictable
/// and branches on x86-64, at half the speed. Hiding its origin prevents that, but costs others 5%, so it
/// is only done for elements that are aligned like those integers.
#[inline(always)]
pub fn unpredictable<T>(answer: bool) -> bool {
    if const { cfg!(target_arch = "x86_64") && align_of::<T>() >= align_of::<u128>() } {
        core::hint::black_box(answer)
    } else {
        answer
    }
}
