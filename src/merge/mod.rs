//! Stable merging of adjacent runs, with any amount of scratch memory.

mod blocks;
mod buffered;
mod cursor;
mod gallop;
mod interleaved;
mod lookahead;
#[cfg(test)]
mod tests;

pub use buffered::{merge_back, merge_two_levels};

use crate::moves::rotate;
use crate::scratch::Scratch;
use crate::search::gallop;
use crate::tuning::MAX_UNBUFFERED;

/// Merges `v[..mid]` and `v[mid..]`.
#[inline(never)]
pub fn merge<T>(
    mut v: &mut [T],
    mut mid: usize,
    scratch: &mut Scratch<'_>,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    while let Some(overlap) = trim(v, mid, is_less) {
        mid -= overlap.start;
        v = &mut v[overlap];
        let shorter = mid.min(v.len() - mid);
        let buffer = scratch.get(if shorter > MAX_UNBUFFERED { shorter } else { 0 });
        if shorter == 1 {
            // Trimming has shown that the lone element belongs at the far end.
            return rotate(v, mid, buffer);
        }
        if shorter <= buffer.len() {
            return buffered::merge_shorter_out(v, mid, buffer, is_less);
        }
        if let Some(block) = blocks::block_len::<T>(v.len(), buffer.len()) {
            return blocks::merge(v, mid, block, buffer, is_less);
        }
        // Halving by length bounds the recursion whatever the comparator says.
        let half = v.len() / 2;
        let from_left = cursor::split_point(&v[..mid], &v[mid..], half, is_less);
        rotate(&mut v[from_left..mid + half - from_left], mid - from_left, buffer);
        let (front, back) = v.split_at_mut(half);
        merge(front, from_left, scratch, is_less);
        (v, mid) = (back, mid - from_left);
    }
}

/// The part of `v` that a merge at `mid` changes, with at least one element on each side of `mid`.
#[inline(always)]
fn trim<T>(
    v: &[T],
    mid: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> Option<core::ops::Range<usize>> {
    let (left_last, left) = v[..mid].split_last()?;
    let (right_first, right) = v[mid..].split_first()?;
    if !is_less(right_first, left_last) {
        return None;
    }
    let head = gallop(left.len(), |i| !is_less(right_first, &left[i]));
    let tail = gallop(right.len(), |i| !is_less(&right[right.len() - 1 - i], left_last));
    Some(head..v.len() - tail)
}

/// Whether the bulk of two runs overlaps, so that trimming would save little.
#[inline]
pub fn is_entangled<T>(left: &[T], right: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> bool {
    is_less(&right[right.len() / 4], &left[left.len() - 1 - left.len() / 4])
}
