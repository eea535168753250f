//! How to merge two runs with the buffer there is.

use crate::kernel::Kernels;
use crate::kernel::search::{bisect, gallop};
use crate::tuning::TINY_RUN;
use core::ops::Range;

/// Merges the two sides of `mid`.
#[inline(never)]
pub fn merge(kernels: &mut Kernels<'_>, range: Range<usize>, mid: usize) {
    if let Err(overlap) = merge_in_buffer(kernels, range, mid) {
        merge_by_halves(kernels, overlap, mid);
    }
}

/// Fails with what is left to merge, if the buffer is too small for that.
#[inline(never)]
fn merge_in_buffer(
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    mid: usize,
) -> Result<(), Range<usize>> {
    let Some(range) = trim(kernels, range, mid) else { return Ok(()) };
    let shorter = (mid - range.start).min(range.end - mid);
    let capacity = kernels.reserve(if shorter > TINY_RUN { shorter } else { 0 });
    if shorter == 1 {
        // Trimming has shown that the lone element belongs at the far end.
        kernels.rotate(range, mid);
    } else if shorter <= capacity {
        kernels.merge_shorter_out(range, mid);
    } else {
        #[cfg(compact)]
        return Err(range);
        #[cfg(not(compact))]
        kernels.merge_in_blocks(
            range.clone(),
            mid,
            block_len(kernels, range.len(), capacity).ok_or(range)?,
        );
    }
    Ok(())
}

/// Turns a merge into two of half its length by a rotation, until each fits. Halving by length ends
/// whatever the comparator says, and keeps the number that wait below the bits of a word.
#[inline(never)]
fn merge_by_halves(kernels: &mut Kernels<'_>, mut range: Range<usize>, mut mid: usize) {
    // The middle and end of each. To save stack, a merge starts where the one before it ended, so
    // only starts are trimmed here.
    let (mut waiting, mut depth) = ([[0; 2]; usize::BITS as usize], 0);
    loop {
        // The first half takes the left run up to `cut`.
        let Range { start, end } = range;
        let half = start + (end - start) / 2;
        let (least, most) = (start.max(half.saturating_sub(end - mid)), mid.min(half));
        let right_cut = |cut: usize| mid + (half - cut);
        let cut =
            least + bisect(most - least, |i| !kernels.is_less(right_cut(least + i) - 1, least + i));
        kernels.rotate(cut..right_cut(cut), mid);
        waiting[depth] = [right_cut(cut), end];
        depth += 1;
        let mut next = [start, cut, half];
        (range, mid) = loop {
            if let Err(overlap) = merge_in_buffer(kernels, next[0]..next[2], next[1]) {
                break (overlap.start..next[2], next[1]);
            }
            let Some(&[mid, end]) = waiting.get(depth.wrapping_sub(1)) else { return };
            (next, depth) = ([next[2], mid, end], depth - 1);
        };
    }
}

/// The part of `range` that a merge changes, with at least one element on each side of `mid`.
#[inline(always)]
fn trim(kernels: &mut Kernels<'_>, range: Range<usize>, mid: usize) -> Option<Range<usize>> {
    let Range { start, end } = range;
    if start == mid || mid == end || !kernels.is_less(mid, mid - 1) {
        return None;
    }
    let head = in_place(kernels, mid, start, mid - 1 - start);
    let tail = in_place(kernels, mid, end - 1, end - 1 - mid);
    Some(start + head..end - tail)
}

/// How many of up to `most` elements, from the `outermost` of a run, a merge at `mid` leaves in place.
#[inline(never)]
fn in_place(kernels: &mut Kernels<'_>, mid: usize, outermost: usize, most: usize) -> usize {
    let is_left = outermost < mid;
    let (right, left) = if is_left { (mid, outermost) } else { (outermost, mid - 1) };
    let (right_pace, left_pace) = (usize::from(!is_left), usize::from(is_left));
    gallop(most, |i| !kernels.is_less(right - i * right_pace, left + i * left_pace))
}

/// The block length for merging `len` elements with `capacity` spare ones, if any will do.
#[cfg(not(compact))]
fn block_len(kernels: &Kernels<'_>, len: usize, capacity: usize) -> Option<usize> {
    use crate::tuning::{BLOCK_BYTES, MAX_BLOCKS};
    // With shorter blocks, the search for each one's ends would cost more than rotations.
    let least = len.div_ceil(MAX_BLOCKS).max(TINY_RUN);
    let most = capacity / crate::kernel::SPARE_BLOCKS;
    (least <= most).then(|| (BLOCK_BYTES / kernels.element_size()).min(most).max(least))
}
