//! Sorting a chunk of unordered data: rank it first, then move each element to its rank.

use super::evidence::has_few_dual_runs;
use super::ranks::{Index, MIN_LEN, Tables, locate, rank, unit};
use crate::merge::merge_back;
use crate::moves::{Order, permute, swap_if};
use crate::tuning::{MAX_CHUNK, MIN_OBSERVED, WHOLE_CHUNK, is_large};
use core::mem::MaybeUninit;
use core::ptr;

/// Like [`sort`], but `v` may be as short as it likes.
#[inline(never)]
pub fn sort_any<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> bool {
    if v.len() >= MIN_LEN {
        return sort(v, buffer, is_less);
    }
    // These comparisons sort three elements, and the first of them sorts two.
    for high in [1, 2, 1].into_iter().take((2 * v.len()).saturating_sub(3)) {
        swap_if(is_less(&v[high], &v[high - 1]), v, high - 1, high);
    }
    false
}

/// Sorts `v`, which has `MIN_LEN` to `MAX_CHUNK` elements. It is faster if they fit in `buffer`.
///
/// Returns whether `v` had few dual runs.
#[inline(never)]
pub fn sort<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> bool {
    let len = v.len();
    let buffered = len <= buffer.len() && !is_large::<T>();
    // The last merge of indices has only two chains, and would be followed by a copy back.
    let halves = buffered && len > WHOLE_CHUNK;
    let mut tables = Tables::uninit();
    let [indices, rest] = rank(v, halves, &mut tables, is_less);
    let few_dual_runs = len >= MIN_OBSERVED && has_few_dual_runs(indices, unit::<T>() as Index);
    if !buffered {
        // SAFETY: `rank` returns a permutation of `v`.
        unsafe { permute(v, &mut Ranks { indices, unit: unit::<T>() }) };
        return few_dual_runs;
    }
    let (base, spare) = (v.as_mut_ptr(), buffer.as_mut_ptr().cast::<T>());
    // SAFETY: the indices are a permutation of `v`, so the buffer, which is long enough, gets each
    // element once and can take over from the slice.
    unsafe {
        gather(base, indices, spare);
        if halves {
            gather(base, rest, spare.add(len / 2));
            merge_back(spare, base, len / 2, len, is_less);
        } else {
            ptr::copy_nonoverlapping(spare, base, len);
        }
    }
    few_dual_runs
}

/// Copies the elements with these indices to `to`.
///
/// # Safety
/// The indices suit `base`, and `to` is apart from it with room for as many elements.
#[inline(never)]
unsafe fn gather<T>(base: *const T, indices: &[Index], to: *mut T) {
    for (position, &index) in indices.iter().enumerate() {
        debug_assert!(usize::from(index) < MAX_CHUNK * unit::<T>());
        // SAFETY: the caller vouches for both addresses.
        unsafe { ptr::copy_nonoverlapping(locate(base, index.into()), to.add(position), 1) };
    }
}

struct Ranks<'a> {
    indices: &'a mut [Index],
    unit: usize,
}

impl Order for Ranks<'_> {
    fn source(&self, position: usize) -> usize {
        usize::from(self.indices[position]) / self.unit
    }

    fn settle(&mut self, position: usize) {
        self.indices[position] = (position * self.unit) as Index;
    }
}
