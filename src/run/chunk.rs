//! Sorting a chunk of unordered data: rank it first, then move each element to its rank.

use super::ranks::{Index, Tables, locate, rank, unit};
use crate::merge::merge_back;
use crate::moves::{Order, permute};
use crate::tuning::{MAX_CHUNK, SHORT_LEN, WHOLE_CHUNK, is_large};
use core::mem::MaybeUninit;
use core::ptr;

/// Sorts `v`, which has `ranks::MIN_LEN` to `MAX_CHUNK` elements. It is faster if they fit in `buffer`.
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
    let few_dual_runs = len > 2 * SHORT_LEN && has_few_dual_runs(indices, unit::<T>() as Index);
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

/// Whether `sample`, which has a chunk's length, has few keys or few dual runs. It stays as it is.
#[inline(never)]
pub fn is_repetitive<T>(sample: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> bool {
    let mut tables = Tables::uninit();
    let [indices, _] = rank(sample, false, &mut tables, is_less);
    let at = |index: Index| &sample[usize::from(index) / unit::<T>()];
    let is_tie = |pair: &&[Index]| !is_less(at(pair[0]), at(pair[1]));
    has_few_dual_runs(indices, unit::<T>() as Index)
        || indices.windows(2).filter(is_tie).count() >= sample.len() / 8
}

/// A dual run is a stretch of the sorted order that lay in the input from left to right: one key, or one
/// rising stream. In random data they have two elements on average.
///
/// Nearly sorted data has few too, but is better merged. There, neighbours mostly stay neighbours.
fn has_few_dual_runs(indices: &[Index], unit: Index) -> bool {
    let (mut descents, mut neighbours): (u16, u16) = (0, 0);
    for pair in indices.windows(2) {
        descents += u16::from(pair[0] > pair[1]);
        neighbours += u16::from(pair[1].wrapping_sub(pair[0]) == unit);
    }
    usize::from(descents) <= indices.len() / 4 && usize::from(neighbours) <= indices.len() * 5 / 8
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
