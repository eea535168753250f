//! Rearrangements that compare nothing, and so cannot be interrupted by a comparator.
//!
//! `core` has most of them, but may put a whole `T` on the stack, however large it is.

use crate::tuning::is_large;
use core::mem::MaybeUninit;
use core::ptr;

/// Swaps `v[low]` and `v[high]`, which is not before it.
#[inline(always)]
pub fn swap<T>(v: &mut [T], low: usize, high: usize) {
    if const { !is_large(size_of::<T>()) } {
        v.swap(low, high);
    } else if low < high {
        let (front, back) = v.split_at_mut(high);
        // SAFETY: swapping all their bytes swaps two whole elements.
        unsafe { as_bytes(&mut front[low..=low]).swap_with_slice(as_bytes(&mut back[..1])) }
    }
}

#[inline(never)]
pub fn reverse<T>(v: &mut [T]) {
    if const { is_large(size_of::<T>()) } {
        (0..v.len() / 2).for_each(|low| swap(v, low, v.len() - 1 - low));
    } else {
        v.reverse();
    }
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

/// Exchanges `v[..mid]` and `v[mid..]`, by block swaps until the shorter side fits in `buffer`.
#[inline(never)]
pub fn rotate_bytes(v: &mut [MaybeUninit<u8>], mid: usize, buffer: &mut [MaybeUninit<u8>]) {
    // Once `start` has been written through, even `v.len()` would invalidate it.
    let len = v.len();
    super::check(mid <= len);
    let (mut start, mut left, mut right) = (v.as_mut_ptr(), mid, len - mid);
    // SAFETY: the two sides stay within `v`, and only one that fits goes into the buffer.
    unsafe {
        while left.min(right) > buffer.len() {
            // The shorter side changes places with as much beside it, and is then where it belongs
            // or has put that there.
            let (count, middle) = (left.min(right), start.add(left));
            ptr::swap_nonoverlapping(middle.sub(count), middle, count);
            if left <= right {
                (start, right) = (middle, right - count);
            } else {
                left -= count;
            }
        }
        debug_assert!(left + right <= len);
        let (spare, left_side, right_side) =
            (buffer.as_mut_ptr(), (start, start.add(right), left), (start.add(left), start, right));
        let (shorter, longer) =
            if left <= right { (left_side, right_side) } else { (right_side, left_side) };
        if shorter.2 > 0 {
            ptr::copy_nonoverlapping(shorter.0, spare, shorter.2);
            ptr::copy(longer.0, longer.1, longer.2);
            ptr::copy_nonoverlapping(spare, shorter.1, shorter.2);
        }
    }
}

/// Entries that say, for each position of a slice, where its element is to come from.
#[cfg(any(feature = "alloc", not(compact)))]
pub trait Order {
    fn source(&self, position: usize) -> usize;

    /// Makes `position` its own source.
    fn settle(&mut self, position: usize);
}

/// Rearranges `v` by following the cycles of `order`, which moves each element once.
///
/// # Safety
/// `order` is a permutation of `0..v.len()`, and its methods do not panic in that range.
#[cfg(any(feature = "alloc", not(compact)))]
#[inline(never)]
pub unsafe fn permute<T>(v: &mut [T], order: &mut (impl Order + ?Sized)) {
    use crate::tuning::SLAB_BYTES;
    let mut slab = super::scratch::StackBytes::<SLAB_BYTES>::new();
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
#[cfg(not(compact))]
pub struct Refill<T> {
    pub from: *const T,
    pub to: *mut T,
    pub len: usize,
}

#[cfg(not(compact))]
impl<T> Drop for Refill<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: this is the type's invariant.
        unsafe { ptr::copy_nonoverlapping(self.from, self.to, self.len) }
    }
}
