//! One call from start to end: short, direct or by index, and with how much memory.
#![forbid(unsafe_code)]

pub mod columns;
#[cfg(feature = "alloc")]
pub mod keyed;
pub mod partial;

use crate::kernel::{Comparator, Kernels, Loan, Scratch, StackBytes, reads_text, sort_by_index};
use crate::plan;
use crate::tuning::{BUFFER_DIVISOR, IS_COMPACT, NO_HEAP_BYTES, STACK_BYTES, is_large, saturate};
use core::mem::MaybeUninit;

/// Slices up to this size get a buffer as large as themselves, which saves all copying back.
const FULL_BUFFER_BYTES: usize = saturate(512 * 1024);

/// A slice of *S* bytes gets at most this many times √*S*, which is less than [`buffer_len`] from 256 KiB to 1 MiB, and
/// from 16 MiB on. A smaller factor would make the pages of a merge short, and the rounds of a partition many.
const ROOT_FACTOR: usize = 512;

/// To sort by index with text keys, each element takes the room of so many: its own, and three for a table of words and its
/// buffer. That is an eighth of the least large element.
const INDICES_FOR_TEXT: usize = 4;

/// Whether elements are sorted by index where that pays.
const fn is_indexed(size: usize) -> bool {
    !IS_COMPACT && is_large(size)
}

/// Whether so many large elements are sorted by index. Beyond the last-level cache each comparison
/// through an index is a miss: for 128 or 256 bytes, moving is then faster; for 640 it still is not.
const fn may_be_indexed<T>(len: usize) -> bool {
    let most = match size_of::<T>() {
        size @ 1..512 => saturate(16 << 20) / size,
        _ => saturate(u32::MAX),
    };
    is_indexed(size_of::<T>()) && len <= most
}

/// The buffer length with which
/// [`gallop_sort_with_buffer`](crate::SliceExt::gallop_sort_with_buffer) sorts `len` elements at
/// full speed. The allocating methods take no more, and often [less](crate::SliceExt#allocation). It is all of a slice of up to 512 KiB,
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

/// The bytes that may be allocated to sort or merge `len` elements by moving them.
#[inline(always)]
fn allowance_to_move<T>(len: usize) -> usize {
    #[inline(never)]
    fn at_most_the_root(allowance: usize, bytes: usize) -> usize {
        allowance.min(bytes.isqrt().saturating_mul(ROOT_FACTOR))
    }
    let allowance = allowance::<T>(buffer_len::<T>(len));
    // Only the full engine merges through pages, and so can do with less than a share of the slice.
    if const { IS_COMPACT } { allowance } else { at_most_the_root(allowance, len * size_of::<T>()) }
}

/// Sorts `v` in the caller's `buffer`.
#[inline(always)]
pub fn sort_in_buffer<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    order: &mut impl Comparator<T>,
) {
    sort(v, Some(&mut Scratch::new(buffer, 0)), order);
}

/// Sorts `v` with the memory that is `lent` or, if there is none, with its own.
#[inline(always)]
pub fn sort<T>(v: &mut [T], lent: Option<&mut Scratch<'_>>, order: &mut impl Comparator<T>) {
    // Zero-sized elements cannot be told apart.
    if const { size_of::<T>() > 0 } && v.len() >= 2 {
        if v.len() <= plan::MAX_SHORT {
            plan::sort_short(v, order)
        } else {
            sort_long(v, lent, order)
        }
    }
}

#[inline(never)]
fn sort_long<T, C: Comparator<T>>(v: &mut [T], lent: Option<&mut Scratch<'_>>, order: &mut C) {
    let mut stack = StackBytes::<STACK_BYTES>::new();
    let len = v.len();
    let sorted = plan::start(v, stack.slots(), order);
    if sorted == len {
        return;
    }
    let allowance = match spare_indices::<T, C>(len, sorted) {
        Some(spare) => allowance::<u32>(len + spare),
        None => allowance_to_move::<T>(len),
    };
    let allowance = allowance.max(len.saturating_mul(C::ALLOWED_BYTES));
    let own = &mut Scratch::new(stack.slots::<u8>(), if lent.is_some() { 0 } else { allowance });
    sort_rest(v, sorted, own.or_lent(lent), order);
}

/// Like [`sort`], with no buffer of its own on the stack. The `scratch` is no smaller than that would be.
#[inline(never)]
fn sort_in<T>(v: &mut [T], scratch: &mut Scratch<'_>, order: &mut impl Comparator<T>) {
    if v.len() <= plan::MAX_SHORT {
        return plan::sort_short(v, order);
    }
    let sorted = plan::start(v, scratch.slots(), order);
    if sorted < v.len() {
        sort_rest(v, sorted, scratch.into(), order);
    }
}

/// How many indices beyond its own a sort of `len` elements wants, if it is to go by index. The first `sorted` are in order.
#[inline(always)]
fn spare_indices<T, C: Comparator<T>>(len: usize, sorted: usize) -> Option<usize> {
    // If half is sorted already, merging moves it in streams, but permuting would in cycles.
    if const { !is_indexed(size_of::<T>()) } || !may_be_indexed::<T>(len) || sorted >= len / 2 {
        return None;
    }
    Some(if reads_text!(C) { (INDICES_FOR_TEXT - 1) * len } else { buffer_len::<u32>(len) })
}

/// Sorts a slice that is in order up to `sorted`, by index or directly.
#[inline(always)]
fn sort_rest<T, C: Comparator<T>>(
    v: &mut [T],
    sorted: usize,
    #[cfg_attr(compact, allow(unused_mut))] mut scratch: Loan<'_>,
    order: &mut C,
) {
    // The compiler walks through all code that a false constant guards, which here is a whole second sort.
    #[cfg(not(compact))]
    if const { is_indexed(size_of::<T>()) }
        && let Some(spare) = spare_indices::<T, C>(v.len(), sorted)
    {
        let plan = |kernels: &mut Kernels<'_>| plan::sort::<T, C>(kernels, sorted);
        if sort_by_index(v, scratch.again(), spare, order, plan) {
            return;
        }
    }
    plan::sort::<T, C>(&mut Kernels::new(v, scratch, order), sorted);
}

/// Merges `v[..mid]` and `v[mid..]`.
#[track_caller]
pub fn merge<T>(v: &mut [T], mid: usize, order: &mut impl Comparator<T>) {
    let len = v.len();
    assert!(mid <= len, "mid > len");
    if const { size_of::<T>() > 0 } {
        let mut stack = StackBytes::<STACK_BYTES>::new();
        let allowance = allowance_to_move::<T>(len).min(allowance::<T>(mid.min(len - mid)));
        let scratch = &mut Scratch::new(stack.slots::<u8>(), allowance);
        plan::merge(&mut Kernels::new(v, scratch, order), 0..len, mid);
    }
}
