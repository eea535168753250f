//! Sorting a few hundred elements in no order. Narrow ones go through the network themselves. Wider
//! ones are *ranked*: their indices go through it, and then each element moves once.

use super::moves::{Order, permute};
use super::network::{Network, Offset};
use super::ranks::{Index, Tables, locate, rank, unit};
use super::{Kernels, check};
use crate::tuning::{MAX_CHUNK, MIN_STRETCH, SHORT_LEN, chunk_len, is_large, is_narrow};
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;

impl Kernels<'_> {
    /// The longest range for [`sort_chunk`](Self::sort_chunk), after trying to have a buffer for
    /// `wanted` elements. It is at least 1.
    pub fn max_chunk(&mut self, wanted: usize) -> usize {
        let size = self.element.size();
        let most = chunk_len(size);
        let capacity = self.reserve(wanted.min(most));
        if is_narrow(size) { most.min(capacity).max(1) } else { most }
    }

    /// Sorts `range` in fewer than log2 of its length comparisons per element.
    #[inline]
    pub fn sort_chunk(&mut self, range: Range<usize>) {
        let (start, len) = self.span(&range);
        // The network's last merge has only two chains.
        let in_halves = len > MIN_STRETCH && len <= self.capacity && !is_large(self.element.size());
        // SAFETY: these are the slice's elements and the buffer's slots, which then own any halves.
        unsafe {
            self.loops.sort_chunk(start, len, self.spare, self.capacity, in_halves);
            if in_halves {
                self.merge_back(start, len / 2, len);
            }
        }
    }
}

/// Sorts up to `MAX_CHUNK` elements. Narrow ones must fit in `buffer`; wider ones move faster if
/// they do.
#[inline(always)]
pub fn sort<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    // SAFETY: no halves are asked for.
    unsafe { sort_or_halve(v, buffer, false, is_less) }
}

/// Does [`sort`]; or, if `in_halves`, sorts the first `v.len() / 2` elements and the others into
/// `buffer`.
///
/// # Safety
/// Halves are only asked of more than `SHORT_LEN` elements that fit in the buffer and are not large.
/// On return the buffer owns them, and the caller must put them back.
#[inline(never)]
pub unsafe fn sort_or_halve<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    in_halves: bool,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let len = v.len();
    debug_assert!(
        !in_halves || (SHORT_LEN + 1..=buffer.len()).contains(&len) && !is_large(size_of::<T>())
    );
    if len < 2 {
        return;
    }
    if const { !is_narrow(size_of::<T>()) } {
        // SAFETY: the conditions are the same.
        return unsafe { sort_by_rank(v, buffer, in_halves, is_less) };
    }
    if len <= SHORT_LEN {
        return sort_few(v, is_less);
    }
    check(len <= MAX_CHUNK.min(buffer.len()));
    let mut table = MaybeUninit::<[Offset; MAX_CHUNK]>::uninit();
    let (home, spare) = (v.as_mut_ptr(), buffer.as_mut_ptr().cast());
    let network = Network::<T> { home, spare, table: table.as_mut_ptr().cast() };
    // SAFETY: the check makes the network valid.
    unsafe { network.sort_halves(len, !in_halves, is_less) }
}

/// Sorts 2 to `SHORT_LEN` narrow elements, with little stack.
#[inline(never)]
pub fn sort_few<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    check((2..=SHORT_LEN).contains(&v.len()));
    let mut spare = MaybeUninit::<[T; SHORT_LEN]>::uninit();
    let mut table = MaybeUninit::<[Offset; SHORT_LEN]>::uninit();
    let (len, home) = (v.len(), v.as_mut_ptr());
    let (spare, table) = (spare.as_mut_ptr().cast(), table.as_mut_ptr().cast());
    // SAFETY: the spare and the table have a slot for each element.
    unsafe { Network::<T> { home, spare, table }.sort::<1>(len, false, is_less) }
}

/// # Safety
/// As for [`sort_or_halve`].
#[inline(always)]
unsafe fn sort_by_rank<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    in_halves: bool,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let len = v.len();
    let buffered = len <= buffer.len() && !is_large(size_of::<T>());
    let mut tables = Tables::uninit();
    let [indices, rest] = rank(v, in_halves, &mut tables, is_less);
    if !buffered {
        // SAFETY: `rank` returns a permutation of `v`.
        return unsafe { permute(v, &mut Ranks { indices, unit: unit::<T>() }) };
    }
    let (base, spare) = (v.as_mut_ptr(), buffer.as_mut_ptr().cast::<T>());
    // SAFETY: the indices are a permutation of `v`, so the buffer, which is long enough, gets each
    // element once and can take over from the slice.
    unsafe {
        gather(base, indices, spare);
        if in_halves {
            gather(base, rest, spare.add(len / 2));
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
    for (place, &index) in indices.iter().enumerate() {
        debug_assert!(usize::from(index) < MAX_CHUNK * unit::<T>());
        // SAFETY: the caller vouches for both addresses.
        unsafe { ptr::copy_nonoverlapping(locate(base, index.into()), to.add(place), 1) };
    }
}

struct Ranks<'a> {
    indices: &'a mut [Index],
    unit: usize,
}

impl Order for Ranks<'_> {
    #[inline(always)]
    fn source(&self, position: usize) -> usize {
        usize::from(self.indices[position]) / self.unit
    }

    #[inline(always)]
    fn settle(&mut self, position: usize) {
        self.indices[position] = (position * self.unit) as Index;
    }
}
