//! Extending a run over nearly sorted data: by insertion while elements are near their place, and
//! then by taking out [strays](super::strays).
//!
//! Over falling data it works the same way with every answer negated, and reverses the run at the
//! end. A later element then passes its equals, so the reversal restores their order.

use super::insert::sift_back;
use super::moves::reverse;
use super::strays::{Aside, separate};
use super::{Kernels, check};
use crate::tuning::{CREDIT_PER_ELEMENT, MAX_CHUNK, MAX_CREDIT, REACH};
use core::ops::Range;
use core::{ptr, slice};

/// Where each of three parts ends: the ascending one, the high strays, and the low ones.
pub struct Extended {
    pub kept: usize,
    pub highs: usize,
    pub lows: usize,
    /// Whether it stopped because a list was full.
    pub is_full: bool,
}

impl Kernels<'_> {
    /// Extends the ascending run from `range.start` to `sorted`, which has two elements or more,
    /// over data that `falls` or else rises. It goes on while that takes a few comparisons per
    /// element, and takes no large ones.
    #[inline]
    pub fn extend(&mut self, range: Range<usize>, sorted: usize, falls: bool) -> Extended {
        let ((base, len), size) = (self.span_around(&range, sorted), self.element.size());
        check(sorted - range.start >= 2);
        let room = (self.capacity / 2).min(MAX_CHUNK);
        let (highs, lows) = (self.spare, self.spare.wrapping_add(room * size));
        let mut aside =
            Aside { base, kept: sorted - range.start, highs, high: 0, lows, low: 0, room, size };
        // SAFETY: the elements are the slice's, and each list has `room` slots of the buffer.
        let returned = unsafe { self.loops.extend(&mut aside, len, falls) };
        let (kept, is_full) = (range.start + aside.kept, aside.is_full());
        Extended {
            kept,
            highs: kept + aside.high,
            lows: kept + aside.high + aside.low - returned,
            is_full,
        }
    }
}

/// Does [`Kernels::extend`], and returns what [`separate`] does.
///
/// # Safety
/// As for [`separate`].
#[inline(always)]
pub unsafe fn extend<T>(
    aside: &mut Aside<T>,
    len: usize,
    falls: bool,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    // The first argument is always the later element.
    let goes_before = &mut |a: &T, b: &T| is_less(a, b) != falls;
    // SAFETY: there is no hole before `separate`, and after it the kept elements precede the hole.
    unsafe {
        let v = slice::from_raw_parts_mut(aside.base, len);
        if falls {
            reverse(&mut v[..aside.kept]);
        }
        let has_strays;
        (aside.kept, has_strays) = insert(v, aside.kept, goes_before);
        debug_assert!((2..=len).contains(&aside.kept));
        let returned = if has_strays { separate(aside, len, falls, goes_before) } else { 0 };
        if falls {
            reverse(slice::from_raw_parts_mut(aside.base, aside.kept));
        }
        returned
    }
}

/// Grows the sorted prefix `v[..len]`, and returns its new length and whether a stray ended it. Each
/// element earns a fixed credit and pays for the distance it moves, so the cost is linear.
#[inline(always)]
fn insert<T>(
    v: &mut [T],
    mut len: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> (usize, bool) {
    let (mut credit, mut displaced_in_a_row) = (MAX_CREDIT / 2, 0);
    while let Some([.., before, element]) = v.get(..=len) {
        len += 1;
        credit = (credit + CREDIT_PER_ELEMENT).min(MAX_CREDIT);
        if !is_less(element, before) {
            displaced_in_a_row = 0;
            continue;
        }
        let floor = len.saturating_sub(2 * REACH + 1);
        let near = &mut v[floor..len];
        let passed = near.len() - 1 - sift_back::<T, 1>(near, is_less);
        if passed == 2 * REACH {
            // It may have further to go, so it returns to its old place.
            let (first, mut held) = (near.as_mut_ptr(), core::mem::MaybeUninit::<T>::uninit());
            // SAFETY: this rotates the `passed + 1` elements of `near`, and cannot panic.
            unsafe {
                ptr::copy_nonoverlapping(first, held.as_mut_ptr(), 1);
                ptr::copy(first.add(1), first, passed);
                ptr::copy_nonoverlapping(held.as_ptr(), first.add(passed), 1);
            }
            return (len - 1, true);
        }
        // When everything is displaced, a stray sits on top. Jitter seldom gives as many.
        displaced_in_a_row += 1;
        if passed > credit || displaced_in_a_row == REACH {
            break;
        }
        credit -= passed;
    }
    (len, displaced_in_a_row == REACH)
}
