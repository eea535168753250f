//! How to merge two runs with the buffer there is.

#[cfg(not(compact))]
mod pages;
mod trim;

use super::powersort::{Runs, merge_all};
use crate::kernel::{Kernels, taken_from_left};
use crate::tuning::{IS_COMPACT, LOPSIDED, TINY_RUN, is_two_ended};
use core::ops::Range;
use trim::trim;

/// A merge of up to this many elements is not trimmed. The searches would cost more than they save.
const MAX_UNTRIMMED: usize = 64;

/// Merges the two sides of `mid`, which are at home and stay so. What does not fit the buffer goes through pages. If the
/// buffer is too small for those, it becomes two merges of half the length. That ends whatever the comparator says, and
/// keeps the recursion shallow.
#[inline(never)]
pub fn merge(kernels: &mut Kernels<'_>, mut range: Range<usize>, mut mid: usize) {
    while let Some(Range { start, end }) = merge_if_it_fits(kernels, range, mid) {
        #[cfg(not(compact))]
        if kernels.with_part(start..end, |part| pages::merge(part, 0..part.len(), mid - start)) {
            return;
        }
        let half = start + (end - start) / 2;
        let first_mid = separate_at(kernels, start..end, mid, half);
        merge(kernels, start..half, first_mid);
        (range, mid) = (half..end, half + (mid - first_mid));
    }
}

/// Merges the runs that have these `ends`, of which the last is that of the slice, in PowerSort's order.
#[inline(never)]
pub fn merge_runs(kernels: &mut Kernels<'_>, ends: &[usize]) {
    struct Known<'a, 'b>(&'a mut Kernels<'b>, &'a [usize]);

    impl Runs for Known<'_, '_> {
        /// Where it starts.
        type Run = usize;

        fn next(&mut self, start: usize) -> (usize, usize) {
            (start, self.1[self.1.partition_point(|&end| end <= start)])
        }

        fn merge(&mut self, left: usize, right: usize, end: usize) -> usize {
            merge(self.0, left..end, right);
            left
        }
    }
    merge_all(kernels.len(), &mut Known(kernels, ends));
}

/// Like [`merge`], for runs whose pages may be away from home, and may be left so. Then each level of long merges moves an
/// element only once. Only a run that is longer than the buffer is ever left like that.
#[cfg(not(compact))]
#[inline(never)]
pub fn merge_anywhere(kernels: &mut Kernels<'_>, range: Range<usize>, mid: usize) {
    if !kernels.is_at_home(range.clone()) {
        pages::merge_scattered(kernels, range, mid);
    } else if let Some(overlap) = merge_if_it_fits(kernels, range, mid)
        && !pages::merge(kernels, overlap.clone(), mid)
    {
        merge(kernels, overlap, mid);
    }
}

/// Returns what is left to merge, if the buffer is too small for that.
#[inline(never)]
fn merge_if_it_fits(
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    mid: usize,
) -> Option<Range<usize>> {
    let Range { start, end } = range;
    if start == mid || mid == end || !kernels.is_less(mid, mid - 1) {
        return None;
    }
    if end - start <= MAX_UNTRIMMED && end - start <= kernels.reserve(0) {
        kernels.merge_in_buffer(start..end, mid, true);
        return None;
    }
    let Range { start, end } = trim(range, mid, &mut |a, b| kernels.is_less(a, b));
    let len = end - start;
    let shorter = (mid - start).min(end - mid);
    let capacity = kernels.reserve(if shorter > TINY_RUN { shorter } else { 0 });
    if shorter == 1 {
        // Trimming has shown that the lone element belongs at the far end.
        kernels.rotate(start..end, mid);
    } else if shorter <= capacity {
        let both_out = len <= capacity && is_two_ended(len) && len / LOPSIDED <= shorter;
        kernels.merge_in_buffer(start..end, mid, both_out);
    } else if !IS_COMPACT && few_cross(kernels, mid, capacity.min(len / LOPSIDED)) {
        // Once those have changed sides, two merges are left that both fit. Pages would move all elements twice.
        let reach = capacity.min(len / LOPSIDED);
        let cut = separate_at(kernels, mid - reach..mid + reach, mid, mid);
        merge(kernels, start..mid, cut);
        merge(kernels, mid..end, mid + (mid - cut));
    } else {
        return Some(start..end);
    }
    None
}

/// Whether at most `reach` elements of each run, which is longer, belong on the other side of `mid`. That is so in nearly
/// sorted data, whose strays may still have far to go.
fn few_cross(kernels: &mut Kernels<'_>, mid: usize, reach: usize) -> bool {
    reach > 0 && !kernels.is_less(mid + reach, mid - 1 - reach)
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
