//! Sorting up to a few hundred elements in no order, with no branch on a comparison.
//!
//! Both methods sort `bundles` of two to four, and merge those from both ends. In the `network` a few
//! narrow elements move at each level, whose input owns them until the level is over. All others are
//! sorted by `ranks`: only their indices are merged, so the slice owns them until the last comparison.

mod bundles;
mod network;
mod ranks;

pub use bundles::{sort_four, sort_three};
pub use network::sort_few;

use super::memory::permute::permute;
use super::{Comparator, Kernels, check};
use crate::tuning::{L1_BYTES, MAX_CHUNK, SHORT_LEN, is_large, is_narrow};
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;
use ranks::{Index, Tables, locate, rank, unit};

/// Ranking reads a chunk in any order, so that should fit in L1. But below this many elements, the merges above it would
/// be too short to run at full speed.
const MIN_LONGEST_CHUNK: usize = 64;

impl Kernels<'_> {
    /// The longest range for [`sort_chunk`](Self::sort_chunk), after trying to have a buffer for
    /// `wanted` elements. It is at least 1.
    pub fn max_chunk(&mut self, wanted: usize) -> usize {
        let size = self.element_size();
        let most = (L1_BYTES / size).clamp(MIN_LONGEST_CHUNK, MAX_CHUNK) & !1;
        let capacity = self.reserve(wanted.min(most));
        if is_narrow(size) { most.min(capacity).max(1) } else { most }
    }

    /// Does [`sort_chunk`] on `range`.
    #[inline]
    pub fn sort_chunk(&mut self, range: Range<usize>, in_halves: bool) {
        let v = self.span(&range);
        // SAFETY: these are the slice's elements and the buffer's slots.
        unsafe { self.loops.sort_chunk(v, self.buffer, in_halves) }
    }
}

/// Sorts up to `MAX_CHUNK` elements, in fewer than log2 of their number comparisons each. If
/// `in_halves`, it may leave the first `v.len() / 2` and the others as two runs. Narrow elements must
/// fit in `buffer`, and wider ones move faster if they do.
#[inline(never)]
pub fn sort_chunk<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    in_halves: bool,
    order: &mut impl Comparator<T>,
) {
    if const { is_narrow(size_of::<T>()) } && v.len() <= SHORT_LEN {
        sort_few(v, order);
    } else {
        sort_by_rank(v, buffer, in_halves, order);
    }
}

#[inline(never)]
fn sort_by_rank<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    in_halves: bool,
    order: &mut impl Comparator<T>,
) {
    let len = v.len();
    if len < 2 {
        return;
    }
    let mut tables = Tables::uninit();
    let indices = rank(v, in_halves, &mut tables, order);
    if const { !is_narrow(size_of::<T>()) } && (len > buffer.len() || is_large(size_of::<T>())) {
        let source = |&index: &Index| usize::from(index) / unit::<T>();
        // SAFETY: `rank` returns a permutation of `v`.
        return unsafe {
            permute(v, indices, source, |index, source| *index = (source * unit::<T>()) as Index)
        };
    }
    check(len <= buffer.len());
    let (base, spare) = (v.as_mut_ptr(), buffer.as_mut_ptr().cast::<T>());
    // SAFETY: the indices are a permutation of `v`, so the buffer, which is long enough, gets each
    // element once and can take over from the slice.
    unsafe {
        for (place, &index) in indices.iter().enumerate() {
            debug_assert!(usize::from(index) < len.min(MAX_CHUNK) * unit::<T>());
            ptr::copy_nonoverlapping(locate(base, index.into()), spare.add(place), 1);
        }
        ptr::copy_nonoverlapping(spare, base, len);
    }
}
