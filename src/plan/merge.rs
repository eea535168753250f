//! How to merge two runs with the buffer there is.

use crate::kernel::{Kernels, gallop, taken_from_left};
use crate::tuning::{LOPSIDED, TINY_RUN, is_two_ended};
use core::ops::Range;

/// A merge of up to this many elements is not trimmed. The searches would cost more than they save.
const MAX_UNTRIMMED: usize = 64;

/// Merges the two sides of `mid`. What does not fit the buffer becomes two merges of half the length. That ends whatever the
/// comparator says, and keeps the recursion shallow.
#[inline(never)]
pub fn merge(kernels: &mut Kernels<'_>, mut range: Range<usize>, mut mid: usize) {
    while let Some(Range { start, end }) = merge_if_it_fits(kernels, range, mid) {
        let half = start + (end - start) / 2;
        let first_mid = separate_at(kernels, start..end, mid, half);
        merge(kernels, start..half, first_mid);
        (range, mid) = (half..end, half + (mid - first_mid));
    }
}

/// Returns what is left to merge, if the buffer is too small for that.
#[inline(never)]
fn merge_if_it_fits(
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    mid: usize,
) -> Option<Range<usize>> {
    let Range { mut start, mut end } = range;
    if start == mid || mid == end || !kernels.is_less(mid, mid - 1) {
        return None;
    }
    if end - start <= MAX_UNTRIMMED && end - start <= kernels.reserve(0) {
        kernels.merge_in_buffer(start..end, mid, true);
        return None;
    }
    // Trim away the elements that are in place already. One on each side of `mid` is not.
    start += count_in_place(kernels, mid, start, mid - 1 - start);
    end -= count_in_place(kernels, mid, end - 1, end - 1 - mid);
    let len = end - start;
    let shorter = (mid - start).min(end - mid);
    let capacity = kernels.reserve(if shorter > TINY_RUN { shorter } else { 0 });
    if shorter == 1 {
        // Trimming has shown that the lone element belongs at the far end.
        kernels.rotate(start..end, mid);
    } else if shorter <= capacity {
        let both_out = len <= capacity && is_two_ended(len) && len / LOPSIDED <= shorter;
        kernels.merge_in_buffer(start..end, mid, both_out);
    } else {
        return Some(start..end);
    }
    None
}

/// Rotates the elements that a merge would put before `half` to there. Returns where those of the left run end.
#[inline(never)]
fn separate_at(kernels: &mut Kernels<'_>, range: Range<usize>, mid: usize, half: usize) -> usize {
    let count = half - range.start;
    let from_left = taken_from_left(count, mid - range.start, range.end - mid, |right, left| {
        kernels.is_less(mid + right, range.start + left)
    });
    let cut = range.start + from_left;
    kernels.rotate(cut..mid + (count - from_left), mid);
    cut
}

/// How many of up to `most` elements, from the `outermost` of a run, a merge at `mid` leaves in place.
#[inline(never)]
fn count_in_place(kernels: &mut Kernels<'_>, mid: usize, outermost: usize, most: usize) -> usize {
    // One search serves both runs: one position walks inwards, and the other stays beside `mid`.
    let is_left = outermost < mid;
    let (right, left) = if is_left { (mid, outermost) } else { (outermost, mid - 1) };
    let right_pace = !is_left as usize;
    let left_pace = is_left as usize;
    gallop(most, |i| !kernels.is_less(right - i * right_pace, left + i * left_pace))
}
