//! One call from start to end: short, direct or by index, and with how much memory.

use crate::run::{natural_run, sort_short};
use crate::scratch::{Scratch, StackBytes};
use crate::tuning::{
    BUFFER_DIVISOR, FULL_BUFFER_BYTES, SHORT_LEN, STACK_BYTES, is_large, max_indexed_len,
};
use crate::{engine, indirect};
use core::mem::MaybeUninit;

/// The buffer length with which
/// [`gallop_sort_with_buffer`](crate::SliceExt::gallop_sort_with_buffer) sorts `len` elements at
/// full speed. It is the most that the allocating methods take: all of a slice of up to 512 KiB,
/// and for a larger one 512 KiB or an eighth, whichever is more.
///
/// Takes constant time, and neither allocates nor panics.
///
/// ```
/// use gallop_sort::{SliceExt, buffer_len};
///
/// // One allocation serves all the sorts.
/// let mut spare: Vec<u64> = Vec::new();
/// for len in [1000, 50, 800] {
///     let mut v: Vec<u64> = (0..len).map(|i| i * 37 % len).collect();
///     spare.reserve(buffer_len::<u64>(v.len()));
///     v.gallop_sort_with_buffer(spare.spare_capacity_mut());
///     assert!(v.is_sorted());
/// }
/// assert_eq!(buffer_len::<u64>(1_000_000), 125_000);
/// ```
pub const fn buffer_len<T>(len: usize) -> usize {
    if size_of::<T>() == 0 {
        return 0;
    }
    let (floor, share) = (FULL_BUFFER_BYTES / size_of::<T>(), len / BUFFER_DIVISOR);
    if len <= floor {
        len
    } else if share > floor {
        share
    } else {
        floor
    }
}

/// Sorts `v` with the caller's `buffer` or, if there is none, with memory of its own.
#[inline(always)]
pub fn sort<T>(
    v: &mut [T],
    buffer: Option<&mut [MaybeUninit<T>]>,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    if const { size_of::<T>() == 0 } {
        // Zero-sized elements cannot be told apart.
    } else if v.len() <= SHORT_LEN {
        sort_short(v, is_less);
    } else {
        let first_run = natural_run(v, is_less);
        if first_run < v.len() {
            sort_long(v, first_run, buffer, is_less);
        }
    }
}

/// Whether `len` elements are sorted by index, memory permitting.
fn prefers_indices<T>(len: usize, first_run: usize) -> bool {
    // If half is sorted already, merging moves it in streams, but permuting would in cycles.
    is_large::<T>() && first_run < len / 2 && len <= max_indexed_len::<T>()
}

#[inline(never)]
fn sort_long<T>(
    v: &mut [T],
    first_run: usize,
    buffer: Option<&mut [MaybeUninit<T>]>,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let allowance = match prefers_indices::<T>(v.len(), first_run) {
        true => (v.len() + buffer_len::<u32>(v.len())) * size_of::<u32>(),
        false => buffer_len::<T>(v.len()) * size_of::<T>(),
    };
    let mut stack = StackBytes::<STACK_BYTES>::new();
    let scratch = &mut match buffer {
        Some(buffer) if size_of_val(buffer) >= STACK_BYTES => Scratch::new(buffer, 0),
        Some(_) => Scratch::new(stack.slots::<u8>(), 0),
        None => Scratch::new(stack.slots::<u8>(), allowance),
    };
    if const { is_large::<T>() } && prefers_indices::<T>(v.len(), first_run) {
        let memory = scratch.get::<u32>(v.len() + buffer_len::<u32>(v.len()));
        if memory.len() >= v.len() {
            return indirect::sort_by_index(v, first_run, memory, is_less);
        }
    }
    engine::sort(v, first_run, scratch, is_less);
}

/// Sorts `v` by keys that are computed once each, if there is memory to keep them.
#[cfg(feature = "alloc")]
pub fn sort_by_cached_key<T, K: Ord>(v: &mut [T], mut key: impl FnMut(&T) -> K) {
    if size_of::<T>() == 0 || v.len() < 2 {
        return;
    }
    let sort_table = |table: &mut [(K, usize)]| sort(table, None, &mut |a, b| a.0.lt(&b.0));
    // SAFETY: `sort` only permutes, and the comparator sees nothing but the keys.
    if !unsafe { indirect::sort_by_key_table(v, &mut key, sort_table) } {
        sort(v, None, &mut |a, b| key(a).lt(&key(b)));
    }
}

/// Merges `v[..mid]` and `v[mid..]`.
#[track_caller]
pub fn merge<T>(v: &mut [T], mid: usize, is_less: &mut impl FnMut(&T, &T) -> bool) {
    assert!(mid <= v.len(), "mid > len");
    if const { size_of::<T>() > 0 } {
        let allowance = buffer_len::<T>(v.len()).min(mid).min(v.len() - mid) * size_of::<T>();
        let mut stack = StackBytes::<STACK_BYTES>::new();
        crate::merge::merge(v, mid, &mut Scratch::new(stack.slots::<u8>(), allowance), is_less);
    }
}
