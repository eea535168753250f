//! Rearrangements that compare nothing, and so cannot be interrupted by a comparator.
//!
//! `core` has most of them, but may put a whole `T` on the stack, however large it is.

use crate::scratch::StackBytes;
use crate::tuning::{SLAB_BYTES, is_large};
use core::mem::MaybeUninit;
use core::ptr;

/// Swaps the contents of two slices of one length.
#[inline]
fn swap_slices<T>(a: &mut [T], b: &mut [T]) {
    // SAFETY: swapping all their bytes swaps whole elements, and unequal lengths panic before that.
    unsafe { as_bytes(a).swap_with_slice(as_bytes(b)) }
}

/// Swaps `v[low]` and `v[high]` if `condition` holds. For small elements it does not branch.
#[inline(always)]
pub fn swap_if<T>(condition: bool, v: &mut [T], low: usize, high: usize) {
    if const { !is_large::<T>() } {
        v.swap(low, core::hint::select_unpredictable(condition, high, low));
    } else if condition {
        let (front, back) = v.split_at_mut(high);
        swap_slices(&mut front[low..=low], &mut back[..1]);
    }
}

#[inline(never)]
pub fn reverse<T>(v: &mut [T]) {
    if const { is_large::<T>() } {
        let (front, back) = v.split_at_mut(v.len() / 2);
        for (a, b) in front.chunks_exact_mut(1).zip(back.rchunks_exact_mut(1)) {
            swap_slices(a, b);
        }
    } else {
        v.reverse();
    }
}

/// Exchanges `v[..mid]` and `v[mid..]`, by block swaps until the shorter side fits in `buffer`.
#[inline(always)]
pub fn rotate<T>(v: &mut [T], mid: usize, buffer: &mut [MaybeUninit<T>]) {
    assert!(mid <= v.len());
    // SAFETY: rotating the bytes by whole elements leaves valid elements, and cannot panic halfway.
    unsafe { rotate_bytes(as_bytes(v), mid * size_of::<T>(), as_bytes(buffer)) }
}

/// # Safety
/// The bytes hold valid elements again when the borrow ends.
#[inline(always)]
unsafe fn as_bytes<T>(v: &mut [T]) -> &mut [MaybeUninit<u8>] {
    let bytes = size_of_val(v);
    // SAFETY: these are exactly the bytes of `v`, and `MaybeUninit` holds padding and pointers
    // alike.
    unsafe { core::slice::from_raw_parts_mut(v.as_mut_ptr().cast(), bytes) }
}

/// All element types share this code.
fn rotate_bytes(mut v: &mut [MaybeUninit<u8>], mut mid: usize, buffer: &mut [MaybeUninit<u8>]) {
    while mid.min(v.len() - mid) > buffer.len() {
        let (left, right) = v.split_at_mut(mid);
        if mid <= right.len() {
            left.swap_with_slice(&mut right[..mid]);
            v = &mut v[mid..];
        } else {
            let rest = mid - right.len();
            left[rest..].swap_with_slice(right);
            v = &mut v[..mid];
            mid = rest;
        }
    }
    let right = v.len() - mid;
    if mid.min(right) == 0 {
        // Nothing changes places.
    } else if mid <= right {
        buffer[..mid].copy_from_slice(&v[..mid]);
        v.copy_within(mid.., 0);
        v[right..].copy_from_slice(&buffer[..mid]);
    } else {
        buffer[..right].copy_from_slice(&v[mid..]);
        v.copy_within(..mid, right);
        v[..right].copy_from_slice(&buffer[..right]);
    }
}

/// Entries that say, for each position of a slice, where its element is to come from.
pub trait Order {
    fn source(&self, position: usize) -> usize;

    /// Makes `position` its own source.
    fn settle(&mut self, position: usize);
}

/// Rearranges `v` by following the cycles of `order`, which moves each element once.
///
/// # Safety
/// `order` is a permutation of `0..v.len()`, and its methods do not panic in that range.
#[inline(never)]
pub unsafe fn permute<T>(v: &mut [T], order: &mut (impl Order + ?Sized)) {
    let mut slab = StackBytes::<SLAB_BYTES>::new();
    let spare = slab.slots::<u8>().as_mut_ptr().cast::<u8>();
    let (base, len) = (v.as_mut_ptr(), v.len());
    for first in 0..len {
        if order.source(first) == first {
            continue;
        }
        // An element larger than the slab goes round its cycle one piece at a time.
        for piece in 0..size_of::<T>().div_ceil(SLAB_BYTES) {
            let offset = piece * SLAB_BYTES;
            let bytes = (size_of::<T>() - offset).min(SLAB_BYTES);
            let mut hole = first;
            // SAFETY: a permutation's cycle stays in `v`, visits no position twice and returns to
            // `first`, so each piece is overwritten only after it has been copied.
            unsafe {
                let at = |position: usize| base.add(position).cast::<u8>().add(offset);
                ptr::copy_nonoverlapping(at(first), spare, bytes);
                loop {
                    let source = order.source(hole);
                    debug_assert!(source < len && source != hole);
                    if offset + bytes == size_of::<T>() {
                        order.settle(hole);
                    }
                    if source == first {
                        break;
                    }
                    ptr::copy_nonoverlapping(at(source), at(hole), bytes);
                    hole = source;
                }
                ptr::copy_nonoverlapping(spare, at(hole), bytes);
            }
        }
    }
}

/// Elements that live outside the slice for now. Dropping it, on return or in a panic, copies them
/// into the hole they left.
///
/// Whoever makes or changes one keeps `from` holding `len` elements, and `to` a separate hole of
/// that length, whenever it could be dropped.
pub struct Refill<T> {
    pub from: *const T,
    pub to: *mut T,
    pub len: usize,
}

impl<T> Drop for Refill<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: this is the type's invariant.
        unsafe { ptr::copy_nonoverlapping(self.from, self.to, self.len) }
    }
}
