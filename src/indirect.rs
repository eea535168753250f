//! Sorting a table that stands for the elements, and then moving each element once.

use crate::engine;
use crate::moves::{Order, permute};
use crate::scratch::Scratch;
use core::mem::MaybeUninit;

impl Order for [u32] {
    fn source(&self, position: usize) -> usize {
        self[position] as usize
    }

    fn settle(&mut self, position: usize) {
        self[position] = position as u32;
    }
}

/// Sorts `v`, whose first `first_run` elements are sorted, by index. `memory` holds the indices,
/// and what is left of it is their buffer.
pub fn sort_by_index<T>(
    v: &mut [T],
    first_run: usize,
    memory: &mut [MaybeUninit<u32>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    assert!(u32::try_from(v.len()).is_ok());
    let (indices, buffer) = memory.split_at_mut(v.len());
    for (position, index) in indices.iter_mut().enumerate() {
        index.write(position as u32);
    }
    // SAFETY: every index has just been written.
    let indices = unsafe { &mut *(core::ptr::from_mut(indices) as *mut [u32]) };
    engine::sort(indices, first_run, &mut Scratch::new(buffer, 0), &mut |&a: &u32, &b: &u32| {
        debug_assert!((a.max(b) as usize) < v.len());
        // SAFETY: the sort only compares elements of its input, which are positions in `v`.
        unsafe { is_less(v.get_unchecked(a as usize), v.get_unchecked(b as usize)) }
    });
    // SAFETY: the sort has permuted the positions of `v`.
    unsafe { permute(v, indices) }
}

/// Each element's key beside its position.
#[cfg(feature = "alloc")]
impl<K> Order for [(K, usize)] {
    fn source(&self, position: usize) -> usize {
        self[position].1
    }

    fn settle(&mut self, position: usize) {
        self[position].1 = position;
    }
}

/// Computes each key once into a table, has `sort` permute that, and rearranges `v` to match.
/// Returns false, having done nothing, if the allocator refuses the table.
///
/// # Safety
/// `sort` changes nothing in the table but the order of its entries and the keys.
#[cfg(feature = "alloc")]
pub unsafe fn sort_by_key_table<T, K>(
    v: &mut [T],
    key: &mut impl FnMut(&T) -> K,
    sort: impl FnOnce(&mut [(K, usize)]),
) -> bool {
    let mut table = alloc::vec::Vec::new();
    if table.try_reserve_exact(v.len()).is_err() {
        return false;
    }
    table.extend(v.iter().map(key).zip(0..v.len()));
    sort(&mut table);
    // SAFETY: the table holds each position of `v` once.
    unsafe { permute(v, table.as_mut_slice()) };
    true
}
