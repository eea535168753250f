//! Rearrangements that compare nothing, and so cannot be interrupted by a comparator.
//!
//! `core` has most of them, but may put a whole `T` on the stack, however large it is.

use crate::kernel::branch_free::select;
use crate::kernel::{Kernels, Span, check};
use crate::tuning::{IS_COMPACT, IS_UNOPTIMISED, is_large};
use core::mem::MaybeUninit;
use core::ops::Range;
use core::{ptr, slice};

impl Kernels<'_> {
    /// Exchanges the two sides of `mid`.
    #[inline(never)]
    pub fn rotate(&mut self, range: Range<usize>, mid: usize) {
        let Span { start, len } = self.span_around(&range, mid);
        let size = self.element_size();
        // SAFETY: the slice and the buffer are apart, and rotating the bytes by whole elements
        // leaves valid elements.
        unsafe {
            let v = slice::from_raw_parts_mut(start.cast::<MaybeUninit<u8>>(), len * size);
            let buffer =
                slice::from_raw_parts_mut(self.buffer.start.cast(), self.buffer.len * size);
            rotate_bytes(v, (mid - range.start) * size, buffer);
        }
    }
}

/// Copies one element.
///
/// # Safety
/// `from` is readable, and `to` is another, writable slot.
#[inline(always)]
pub unsafe fn copy_one<T>(from: *const T, to: *mut T) {
    debug_assert!(from != to);
    // SAFETY: the caller vouches for both. A `MaybeUninit<T>` may hold any bytes, and keeps all that a `T`
    // has: only its padding may be lost.
    unsafe {
        if const { IS_UNOPTIMISED && !is_large(size_of::<T>()) } {
            // In a debug build, `copy_nonoverlapping` spends far longer on its checks than on the copy.
            (to as *mut MaybeUninit<T>).write((from as *const MaybeUninit<T>).read());
        } else {
            ptr::copy_nonoverlapping(from, to, 1);
        }
    }
}

/// A copy of up to this size never becomes a `rep movsb` in glibc.
const PIECE_BYTES: usize = 2048;

/// Copies a run or a page.
///
/// On a Zen 3, `rep movsb` takes 15 times as long if its target lies a few bytes further into a 4 KiB page than its source, and
/// still twice as long at 72 bytes. That is common, as `malloc` puts a buffer 16 bytes beyond a slice of a round size. So such
/// a copy goes in pieces.
///
/// # Safety
/// As for [`ptr::copy_nonoverlapping`].
#[inline(always)]
pub unsafe fn copy_long(from: *const u8, to: *mut u8, bytes: usize) {
    let is_slow = cfg!(all(target_arch = "x86_64", not(compact)))
        && bytes > PIECE_BYTES
        && matches!(to.addr().wrapping_sub(from.addr()) % 4096, 1..256);
    // SAFETY: the caller's conditions are the same.
    unsafe {
        if is_slow {
            copy_in_pieces(from, to, bytes)
        } else {
            ptr::copy_nonoverlapping(from, to, bytes)
        }
    }
}

/// # Safety
/// As for [`ptr::copy_nonoverlapping`].
#[inline(never)]
unsafe fn copy_in_pieces(from: *const u8, to: *mut u8, bytes: usize) {
    debug_assert!(from.addr().abs_diff(to.addr()) >= bytes);
    for done in (0..bytes).step_by(PIECE_BYTES) {
        let piece = PIECE_BYTES.min(bytes - done);
        // SAFETY: the piece lies within both ranges.
        unsafe { ptr::copy_nonoverlapping(from.add(done), to.add(done), piece) };
    }
}

/// Whether a `T` has one field, which fills a register. Selecting the fields of a pair one by one would be a quarter slower.
const fn is_one_word<T>() -> bool {
    size_of::<T>() == size_of::<usize>() && align_of::<T>() == size_of::<usize>()
}

/// Copies the element at `yes` if `condition` holds, and else that at `no`, with no branch.
///
/// # Safety
/// Both are readable, and `to` is another, writable slot.
#[inline(always)]
pub unsafe fn copy_either<T>(condition: bool, yes: *const T, no: *const T, to: *mut T) {
    // SAFETY: the caller vouches for all three, and a `MaybeUninit<T>` may be copied and discarded freely.
    unsafe {
        if const { !IS_COMPACT && !IS_UNOPTIMISED && is_one_word::<T>() } {
            // The comparison has most often loaded both already, so this saves a merge a load in each step.
            let (yes, no) =
                (yes.cast::<MaybeUninit<T>>().read(), no.cast::<MaybeUninit<T>>().read());
            to.cast::<MaybeUninit<T>>().write(core::hint::select_unpredictable(condition, yes, no));
        } else {
            copy_one(select(condition, yes, no), to);
        }
    }
}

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

/// Moves the first element, which is not large, behind the others.
#[inline(always)]
pub fn first_to_back<T>(v: &mut [T]) {
    let (Some(others), first) = (v.len().checked_sub(1), v.as_mut_ptr()) else { return };
    let mut held = MaybeUninit::<T>::uninit();
    // SAFETY: this rotates the `others + 1` elements of `v`, and cannot panic meanwhile.
    unsafe {
        ptr::copy_nonoverlapping(first, held.as_mut_ptr(), 1);
        ptr::copy(first.add(1), first, others);
        ptr::copy_nonoverlapping(held.as_ptr(), first.add(others), 1);
    }
}

#[inline(never)]
pub fn reverse<T>(v: &mut [T]) {
    if const { IS_COMPACT || is_large(size_of::<T>()) } {
        let (mut low, mut high) = (0, v.len());
        while low + 1 < high {
            high -= 1;
            swap(v, low, high);
            low += 1;
        }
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
fn rotate_bytes(v: &mut [MaybeUninit<u8>], mid: usize, buffer: &mut [MaybeUninit<u8>]) {
    // Once `start` has been written through, even `v.len()` would invalidate it.
    let len = v.len();
    check(mid <= len);
    let mut start = v.as_mut_ptr();
    let mut left = mid;
    let mut right = len - mid;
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
        if left == 0 || right == 0 {
            return;
        }
        let middle = start.add(left);
        let spare = buffer.as_mut_ptr();
        if left <= right {
            ptr::copy_nonoverlapping(start, spare, left);
            ptr::copy(middle, start, right);
            ptr::copy_nonoverlapping(spare, start.add(right), left);
        } else {
            ptr::copy_nonoverlapping(middle, spare, right);
            ptr::copy(start, start.add(right), left);
            ptr::copy_nonoverlapping(spare, start, right);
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
