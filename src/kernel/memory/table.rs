//! Sorting a table that stands for the elements, and then moving each element once.

use super::permute::arrange;
use crate::kernel::check;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::{ptr, slice};

/// An integer that holds the positions of a slice.
///
/// # Safety
/// A position that it accepts converts back to the same, and neither way panics.
pub unsafe trait Position: Copy + Default + TryFrom<usize> + TryInto<usize> {
    /// The position must fit.
    #[inline(always)]
    fn new(position: usize) -> Self {
        position.try_into().unwrap_or_default()
    }

    #[inline(always)]
    fn get(self) -> usize {
        self.try_into().unwrap_or_default()
    }
}

// SAFETY: these are the conversions of the standard library.
unsafe impl Position for u32 {}
// SAFETY: both conversions are the identity.
unsafe impl Position for usize {}

/// Where the element is whose key stands beside this in a table.
///
/// Outside this file it can be moved, but not made or copied; and `'table` keeps it from moving to another table. So a
/// table always holds each position once.
pub struct Place<'table, P>(P, PhantomData<fn(&'table ()) -> &'table ()>);

/// Computes a key for each element into a table, has `sort` put that in order, and rearranges `v` to
/// match. `sort` also gets a buffer of `spare` entries from the same allocation. Returns
/// false, having done nothing, if the allocator refuses.
pub fn sort_by_table<T, K, P: Position>(
    v: &mut [T],
    spare: usize,
    mut key: impl FnMut(&T) -> K,
    sort: impl for<'table> FnOnce(
        &mut [(K, Place<'table, P>)],
        &mut [MaybeUninit<(K, Place<'table, P>)>],
    ),
) -> bool {
    let (len, mut table) = (v.len(), Vec::new());
    check(P::try_from(len).is_ok());
    if table.try_reserve_exact(len.saturating_add(spare)).is_err() {
        return false;
    }
    table.extend(
        v.iter().enumerate().map(|(i, element)| (key(element), Place(P::new(i), PhantomData))),
    );
    let (start, capacity) = (table.as_mut_ptr(), table.capacity());
    debug_assert!(table.len() == len && len + spare <= capacity);
    // SAFETY: the entries and the spare capacity are apart. The table holds each position of `v`
    // once, and still does when its keys have been dropped.
    unsafe {
        sort(
            slice::from_raw_parts_mut(start, len),
            slice::from_raw_parts_mut(start.add(len).cast(), capacity - len),
        );
        // `clear` would be free to overwrite the positions.
        table.set_len(0);
        ptr::drop_in_place(ptr::slice_from_raw_parts_mut(table.as_mut_ptr(), len));
        arrange(
            v,
            table.spare_capacity_mut(),
            |entry| (&raw const (*entry.as_ptr()).1.0).read().get(),
            |entry, source| (&raw mut (*entry.as_mut_ptr()).1.0).write(P::new(source)),
        );
    }
    true
}
