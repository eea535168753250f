//! Finding the ends of two runs that a merge would leave where they are.

use crate::kernel::gallop;
use core::ops::Range;

/// What is left of `range` without those ends, given that the two elements beside `mid` are out of order.
#[inline(always)]
pub fn trim(
    range: Range<usize>,
    mid: usize,
    is_less: &mut impl FnMut(usize, usize) -> bool,
) -> Range<usize> {
    let Range { start, end } = range;
    let in_place_before = count_in_place(mid, start, mid - 1 - start, is_less);
    let in_place_after = count_in_place(mid, end - 1, end - 1 - mid, is_less);
    start + in_place_before..end - in_place_after
}

/// How many of up to `most` elements, from the `outermost` of a run, a merge at `mid` leaves in place.
#[inline(never)]
fn count_in_place(
    mid: usize,
    outermost: usize,
    most: usize,
    is_less: &mut impl FnMut(usize, usize) -> bool,
) -> usize {
    // One search serves both runs: one position walks inwards, and the other stays beside `mid`.
    let is_left = outermost < mid;
    let (right, left) = if is_left { (mid, outermost) } else { (outermost, mid - 1) };
    let right_pace = !is_left as usize;
    let left_pace = is_left as usize;
    gallop(most, |i| !is_less(right - i * right_pace, left + i * left_pace))
}
