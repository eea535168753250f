//! Asking for a part of a run early. The searches of a gallop jump ahead of what the processor fetches by
//! itself.

use crate::tuning::{L1_BYTES, LINE_BYTES};

/// Copying this much takes about as long as a cache miss.
const MIN_DISTANCE: usize = L1_BYTES / 8;

/// More would push out what is in use.
const MAX_BYTES: usize = L1_BYTES / 2;

/// Starts loading as many bytes as the `streak` that is about to be taken at `cursor`, but further on. It
/// reads nothing, so any address will do. It only has an effect on x86-64, where it was measured.
#[inline(never)]
pub fn prefetch_beyond(cursor: *const u8, goes_back: bool, streak: usize) {
    let (ahead, bytes) = (streak.max(MIN_DISTANCE), streak.min(MAX_BYTES));
    let start =
        if goes_back { cursor.wrapping_sub(ahead + bytes) } else { cursor.wrapping_add(ahead) };
    for offset in (0..bytes).step_by(LINE_BYTES) {
        let _line = start.wrapping_add(offset);
        #[cfg(all(target_arch = "x86_64", target_feature = "sse", not(miri)))]
        // SAFETY: the target has the instruction, which is a hint that cannot fault.
        unsafe {
            use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch(_line.cast(), _MM_HINT_T0);
        }
    }
}
