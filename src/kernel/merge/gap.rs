//! Merges into the gap that a run leaves when it moves to the buffer.

use super::cursor::{Ends, Merge};
use super::gallop::advance;
use crate::kernel::memory::moves::copy_long;
use crate::kernel::{Comparator, Kernels, check};
use crate::tuning::gallop_threshold;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;

impl Kernels<'_> {
    /// Merges the two sides of `mid`. If `both_out`, both must fit in the buffer, and the merge goes from
    /// both ends. Otherwise the shorter one must fit.
    #[inline(never)]
    pub fn merge_in_buffer(&mut self, range: Range<usize>, mid: usize, both_out: bool) {
        self.span_around(&range, mid);
        let left_is_shorter = mid - range.start <= range.end - mid;
        let ends = Ends { front: both_out || left_is_shorter, back: both_out || !left_is_shorter };
        let first = if ends.front { range.start } else { mid };
        let count = if ends.back { range.end } else { mid } - first;
        check(count <= self.buffer.len);
        let threshold = gallop_threshold(range.end - range.start);
        let size = self.element_size();
        let left_bytes = (mid - range.start) * size;
        let right_bytes = (range.end - mid) * size;
        let base = self.at(range.start);
        let left = if ends.front { self.buffer.start } else { base };
        let before_right = if ends.front { left_bytes } else { 0 };
        let right =
            if ends.back { self.buffer.start.wrapping_add(before_right) } else { self.at(mid) };
        let mut gap = Gap { merge: Merge::new(left, left_bytes, right, right_bytes, base), ends };
        // SAFETY: those elements fit, and the buffer owns them from the copy on. The merge is then valid at `ends`,
        // and stays so.
        unsafe {
            copy_long(self.at(first), self.buffer.start, count * size);
            #[cfg(not(compact))]
            if ends.front != ends.back {
                self.fill_in_rounds(&mut gap.merge, ends, threshold);
            }
            self.loops.advance(&mut gap.merge, ends, threshold, usize::MAX);
        }
    }
}

/// Merges the two sides of `mid`, like [`Kernels::merge_in_buffer`] with both out, but with less to set up.
#[inline(never)]
pub fn merge_unplanned<T>(
    v: &mut [T],
    mid: usize,
    buffer: &mut [MaybeUninit<T>],
    order: &mut impl Comparator<T>,
) {
    let len = v.len();
    check(mid <= len && len <= buffer.len());
    let bytes = size_of_val(v);
    let left_bytes = mid * size_of::<T>();
    let (base, spare) = (v.as_mut_ptr().cast::<u8>(), buffer.as_mut_ptr().cast::<u8>());
    let ends = Ends { front: true, back: true };
    // SAFETY: all elements fit, and the buffer owns them from the copy on. The merge is then valid.
    unsafe {
        ptr::copy_nonoverlapping(base, spare, bytes);
        let merge = Merge::new(spare, left_bytes, spare.add(left_bytes), bytes - left_bytes, base);
        let mut gap = Gap { merge, ends };
        advance(gap.merge.typed(), ends, gallop_threshold(len), usize::MAX, order);
    }
}

/// A merge into the slice, whose runs at `ends` are in the buffer. Dropping it moves what is left of
/// those into what is left of the gap.
struct Gap {
    merge: Merge<()>,
    ends: Ends,
}

impl Drop for Gap {
    #[inline(never)]
    fn drop(&mut self) {
        let Merge { left, right, out, out_end, .. } = self.merge;
        let (left_bytes, right_bytes) = (self.merge.left_bytes(), self.merge.right_bytes());
        // SAFETY: the merge is valid at `ends` between steps, so the output has room for what is left of both runs.
        // One that is not in the buffer lies at its end of the output already.
        unsafe {
            if self.ends.front && left_bytes > 0 {
                ptr::copy_nonoverlapping::<u8>(left.cast(), out.cast(), left_bytes);
            }
            if self.ends.back && right_bytes > 0 {
                ptr::copy_nonoverlapping::<u8>(
                    right.cast(),
                    out_end.byte_sub(right_bytes).cast(),
                    right_bytes,
                );
            }
        }
    }
}
