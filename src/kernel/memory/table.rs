//! Sorting a table that stands for the elements, and then moving each element once.

use super::permute::{gather_over, permute};
use crate::kernel::check;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::slice;

/// An integer that holds the positions of a slice.
///
/// # Safety
/// `get` returns what `new` was given, for any position up to `MAX`.
pub unsafe trait Position: Copy {
    const MAX: usize;
    fn new(position: usize) -> Self;
    fn get(self) -> usize;
}

// SAFETY: a position up to `MAX` fits in both types.
unsafe impl Position for u32 {
    const MAX: usize = u32::MAX as usize;
    #[inline(always)]
    fn new(position: usize) -> u32 {
        position as u32
    }
    #[inline(always)]
    fn get(self) -> usize {
        self as usize
    }
}

// SAFETY: both methods are the identity.
unsafe impl Position for usize {
    const MAX: usize = usize::MAX;
    #[inline(always)]
    fn new(position: usize) -> usize {
        position
    }
    #[inline(always)]
    fn get(self) -> usize {
        self
    }
}

/// An element's key, and where the element is.
///
/// Outside this file an entry can be moved, but not made or copied; and `'table` keeps it from
/// moving to another table. So a table always holds each position once.
pub struct Entry<'table, K, P> {
    pub key: K,
    position: P,
    table: PhantomData<fn(&'table ()) -> &'table ()>,
}

/// Computes a key for each element into a table, has `sort` put that in order, and rearranges `v` to
/// match. `sort` also gets a buffer of `spare` entries from the same allocation. Returns
/// false, having done nothing, if the allocator refuses.
pub fn sort_by_table<T, K, P: Position>(
    v: &mut [T],
    spare: usize,
    mut key: impl FnMut(&T) -> K,
    sort: impl for<'table> FnOnce(&mut [Entry<'table, K, P>], &mut [MaybeUninit<Entry<'table, K, P>>]),
) -> bool {
    let (len, mut table) = (v.len(), Vec::new());
    check(len <= P::MAX);
    if table.try_reserve_exact(len.saturating_add(spare)).is_err() {
        return false;
    }
    table.extend(v.iter().enumerate().map(|(i, element)| Entry {
        key: key(element),
        position: P::new(i),
        table: PhantomData,
    }));
    let (start, capacity) = (table.as_mut_ptr(), table.capacity());
    debug_assert!(table.len() == len && len + spare <= capacity);
    // SAFETY: the entries and the spare capacity are apart. The table holds each position of `v`
    // once, and still does when its keys have been dropped.
    unsafe {
        sort(
            slice::from_raw_parts_mut(start, len),
            slice::from_raw_parts_mut(start.add(len).cast(), capacity - len),
        );
        if size_of_val(v) <= capacity * size_of::<Entry<'_, K, P>>() {
            table.clear();
            gather_over(v, table.as_mut_ptr(), |entry| (&raw const (*entry).position).read().get());
        } else {
            permute(
                v,
                &mut table,
                |entry| entry.position.get(),
                |entry, source| entry.position = P::new(source),
            );
        }
    }
    true
}
