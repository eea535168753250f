//! Sorting a chunk of unordered data: rank it first, then move each element to its rank.

use super::ranks::{Index, Tables, locate, rank, unit};
use crate::merge::merge_back;
use crate::moves::{Order, permute};
use crate::tuning::{MAX_CHUNK, TIE_PROBES, WHOLE_CHUNK, is_large};
use core::mem::MaybeUninit;
use core::ptr;

/// Sorts `v`, which has `ranks::MIN_LEN` to `MAX_CHUNK` elements. It is faster if they fit in `buffer`.
#[inline(never)]
pub fn sort<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let len = v.len();
    let buffered = len <= buffer.len() && !is_large::<T>();
    // The last merge of indices has only two chains, and would be followed by a copy back.
    let halves = buffered && len > WHOLE_CHUNK;
    let mut tables = Tables::uninit();
    let [indices, rest] = rank(v, halves, &mut tables, is_less);
    if !buffered {
        // SAFETY: `rank` returns a permutation of `v`.
        return unsafe { permute(v, &mut Ranks { indices, unit: unit::<T>() }) };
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

/// How many of the first `TIE_PROBES` elements of `v` repeat the key of another.
#[inline(never)]
pub fn repeats_in_sample<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    let mut tables = Tables::uninit();
    let [indices, _] = rank(&v[..TIE_PROBES], false, &mut tables, is_less);
    let at = |index: Index| &v[usize::from(index) / unit::<T>()];
    indices.windows(2).filter(|pair| !is_less(at(pair[0]), at(pair[1]))).count()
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
