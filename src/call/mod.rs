//! One call from start to end: short, direct or by index, and with how much memory.
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
pub mod bytes;
#[cfg(feature = "alloc")]
pub mod keyed;
pub mod partial;

use crate::kernel::Kernels;
use crate::kernel::scan::natural_run;
use crate::kernel::scratch::{Scratch, StackBytes};
use crate::plan;
use crate::tuning::{
    BUFFER_DIVISOR, FULL_BUFFER_BYTES, NO_HEAP_BYTES, STACK_BYTES, is_large, max_indexed_len,
};
#[cfg(not(compact))]
use crate::{
    kernel::{indirect, short},
    tuning::{MIN_STRETCH, SHORT_LEN},
};
use core::cmp::Ordering;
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

/// The bytes that may be allocated for a buffer of `len` elements.
const fn allowance<T>(len: usize) -> usize {
    if len * size_of::<T>() > NO_HEAP_BYTES { len * size_of::<T>() } else { 0 }
}

/// All methods that get one type of comparator go through this, and so share their loops.
#[inline(always)]
pub fn less_by<T>(mut compare: impl FnMut(&T, &T) -> Ordering) -> impl FnMut(&T, &T) -> bool {
    move |a, b| compare(a, b) == Ordering::Less
}

#[inline(always)]
pub fn less_by_key<T, K: Ord>(mut key: impl FnMut(&T) -> K) -> impl FnMut(&T, &T) -> bool {
    move |a, b| key(a).lt(&key(b))
}

/// Sorts `v` with the caller's `buffer` or, if there is none, with memory of its own.
#[inline(always)]
pub fn sort<T>(
    v: &mut [T],
    buffer: Option<&mut [MaybeUninit<T>]>,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    // Zero-sized elements cannot be told apart.
    if const { size_of::<T>() > 0 } && v.len() >= 2 {
        #[cfg(not(compact))]
        if v.len() <= SHORT_LEN {
            return short::sort(v, is_less);
        }
        sort_long(v, buffer, is_less);
    }
}

#[inline(never)]
fn sort_long<T>(
    v: &mut [T],
    buffer: Option<&mut [MaybeUninit<T>]>,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (len, first_run) = (v.len(), natural_run(v, 0, is_less));
    if first_run == len {
        return;
    }
    let mut stack = StackBytes::<STACK_BYTES>::new();
    #[cfg(not(compact))]
    let first_run = match len <= MIN_STRETCH {
        true => short::sort_without_plan(v, first_run, stack.slots(), is_less),
        false => first_run,
    };
    if first_run == len {
        return;
    }
    let by_index = prefers_indices::<T>(len, first_run);
    let scratch = &mut match buffer {
        Some(buffer) if size_of_val(buffer) >= STACK_BYTES => Scratch::new(buffer, 0),
        Some(_) => Scratch::new(stack.slots::<u8>(), 0),
        None if by_index => {
            Scratch::new(stack.slots::<u8>(), allowance::<u32>(len + buffer_len::<u32>(len)))
        }
        None => Scratch::new(stack.slots::<u8>(), allowance::<T>(buffer_len::<T>(len))),
    };
    #[cfg(not(compact))]
    if const { is_large(size_of::<T>()) } && by_index {
        let memory = scratch.get::<u32>(len + buffer_len::<u32>(len));
        if memory.len() >= len {
            return indirect::sort_by_index(v, memory, is_less, |kernels| {
                plan::sort(kernels, first_run)
            });
        }
    }
    plan::sort(&mut Kernels::new(v, scratch, is_less), first_run);
}

/// Whether `len` elements are sorted by index, memory permitting. If half is sorted already, merging
/// moves it in streams, but permuting would in cycles.
fn prefers_indices<T>(len: usize, first_run: usize) -> bool {
    let size = size_of::<T>();
    !cfg!(compact) && is_large(size) && first_run < len / 2 && len <= max_indexed_len(size)
}

/// Merges `v[..mid]` and `v[mid..]`.
#[track_caller]
pub fn merge<T>(v: &mut [T], mid: usize, is_less: &mut impl FnMut(&T, &T) -> bool) {
    let len = v.len();
    assert!(mid <= len, "mid > len");
    if const { size_of::<T>() > 0 } {
        let mut stack = StackBytes::<STACK_BYTES>::new();
        let allowance = allowance::<T>(buffer_len::<T>(len).min(mid).min(len - mid));
        let scratch = &mut Scratch::new(stack.slots::<u8>(), allowance);
        plan::merge(&mut Kernels::new(v, scratch, is_less), 0..len, mid);
    }
}
