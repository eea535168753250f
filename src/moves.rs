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
    assert_eq!(a.len(), b.len());
    let bytes = size_of_val(a);
    // SAFETY: two `&mut` do not overlap, and swapping all their bytes swaps whole elements.
    unsafe {
        ptr::swap_nonoverlapping::<MaybeUninit<u8>>(
            a.as_mut_ptr().cast(),
            b.as_mut_ptr().cast(),
            bytes,
        );
    }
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
pub fn rotate<T>(mut v: &mut [T], mut mid: usize, buffer: &mut [MaybeUninit<T>]) {
    while mid.min(v.len() - mid) > buffer.len() {
        let (left, right) = v.split_at_mut(mid);
        if mid <= right.len() {
            swap_slices(left, &mut right[..mid]);
            v = &mut v[mid..];
        } else {
            let rest = mid - right.len();
            swap_slices(&mut left[rest..], right);
            v = &mut v[..mid];
            mid = rest;
        }
    }
    let (left, right) = (mid, v.len() - mid);
    if left == 0 || right == 0 {
        return;
    }
    debug_assert!(left.min(right) <= buffer.len());
    let (base, spare) = (v.as_mut_ptr(), buffer.as_mut_ptr().cast::<T>());
    // SAFETY: the shorter side fits in the buffer. It waits there while the longer one slides over,
    // and then fills the space that is left.
    unsafe {
        if left <= right {
            ptr::copy_nonoverlapping(base, spare, left);
            ptr::copy(base.add(left), base, right);
            ptr::copy_nonoverlapping(spare, base.add(right), left);
        } else {
            ptr::copy_nonoverlapping(base.add(left), spare, right);
            ptr::copy(base, base.add(right), left);
            ptr::copy_nonoverlapping(spare, base, right);
        }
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
