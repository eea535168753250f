//! The methods that sort keys or references in place of the elements.

use super::{sort, sort_in_buffer};
use crate::kernel::orders::{ByKey, ByReferent, ByStoredKey};
use crate::kernel::{Comparator, Position, sort_by_table};
use crate::tuning::{BUFFER_DIVISOR, STACK_BYTES};
use alloc::vec::Vec;

/// Whether positions of 32 bits make a table of `K` smaller.
const fn gains_by_u32<K>() -> bool {
    size_of::<(K, u32)>() < size_of::<(K, usize)>()
}

/// Sorts `v` by keys that are computed once each, if there is memory to keep them.
pub fn sort_by_cached_key<T, K: Ord>(v: &mut [T], mut key: impl FnMut(&T) -> K) {
    fn with<T, K: Ord, P: Position>(v: &mut [T], key: impl FnMut(&T) -> K) -> bool {
        let share = v.len() / BUFFER_DIVISOR;
        let spare = if share.saturating_mul(size_of::<(K, P)>()) > STACK_BYTES { share } else { 0 };
        sort_by_table::<T, K, P>(v, spare, key, |table, buffer| {
            sort_in_buffer(table, buffer, &mut ByStoredKey)
        })
    }
    if v.len() < 2 {
        return;
    }
    if size_of::<T>() == 0 {
        // Their order cannot show, but as in std the calls do.
        return v.iter().for_each(|element| drop(key(element)));
    }
    let is_sorted = match const { gains_by_u32::<K>() } && u32::try_from(v.len()).is_ok() {
        true => with::<T, K, u32>(v, &mut key),
        false => with::<T, K, usize>(v, &mut key),
    };
    if !is_sorted {
        sort(v, None, &mut ByKey(key));
    }
}

/// Sorts references, which reach an element with no index to check, and tell its position.
pub fn argsort<T>(v: &[T], order: impl Comparator<T>) -> Vec<usize> {
    if size_of::<T>() == 0 {
        return (0..v.len()).collect();
    }
    let mut references: Vec<&T> = v.iter().collect();
    sort(&mut references, None, &mut ByReferent(order));
    let offset = |element: &T| core::ptr::from_ref(element).addr() - v.as_ptr().addr();
    references.into_iter().map(|element| offset(element) / size_of::<T>()).collect()
}

pub fn argsort_by_key<'a, T, K: Ord>(v: &'a [T], key: impl FnMut(&'a T) -> K) -> Vec<usize> {
    fn with<K: Ord, P: Position>(keys: impl Iterator<Item = K>) -> Vec<usize> {
        let mut table: Vec<(K, P)> = keys.enumerate().map(|(i, key)| (key, P::new(i))).collect();
        sort(&mut table, None, &mut ByStoredKey);
        table.iter().map(|(_, position)| position.get()).collect()
    }
    match const { gains_by_u32::<K>() } && u32::try_from(v.len()).is_ok() {
        true => with::<K, u32>(v.iter().map(key)),
        false => with::<K, usize>(v.iter().map(key)),
    }
}
