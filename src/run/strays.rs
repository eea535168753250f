//! Building one long run out of sorted data in which some elements are far from their place.
//!
//! Each such stray ends a natural run, and merging many short runs is slow. Here the strays are
//! taken out, sorted on their own, and merged back in.

use super::chunk;
use crate::merge::merge;
use crate::moves::rotate;
use crate::scratch::Scratch;
use crate::tuning::{MAX_CHUNK, MAX_STRAYS_IN_A_ROW, STRAY_SHARE};
use core::mem::MaybeUninit;
use core::ptr;

/// Grows the sorted prefix `v[..sorted]`, of two elements or more, and returns its new length and
/// whether more of the same is likely to pay.
#[inline(never)]
pub fn extend<T>(
    v: &mut [T],
    sorted: usize,
    scratch: &mut Scratch<'_>,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> (usize, bool) {
    let [kept, high, low] = separate(v, sorted, scratch.at_hand(), is_less);
    let (mid, len) = (kept + high, kept + high + low);
    chunk::sort_any(&mut v[kept..mid], scratch.at_hand(), is_less);
    chunk::sort_any(&mut v[mid..len], scratch.at_hand(), is_less);
    // Where no stray leaves the range of the kept elements, they are probably near enough for
    // insertion.
    let paid = len > sorted + 2 * MAX_STRAYS_IN_A_ROW
        && (len > mid && is_less(&v[mid], &v[0]) || high > 1 && is_less(&v[kept - 1], &v[mid - 2]));
    // A high stray is greater than all that were kept before it, and a low one is less than all
    // that are kept after it. So among equal keys the high strays came first, and the low ones
    // last.
    rotate(&mut v[..mid], kept, scratch.at_hand());
    merge(&mut v[..mid], high, scratch, is_less);
    merge(&mut v[..len], mid, scratch, is_less);
    (len, paid)
}

/// Rearranges a prefix of `v` into an ascending part, the strays that were too high for their
/// place, and those that were too low, each in their order. Returns the three lengths.
#[inline(always)]
fn separate<T>(
    v: &mut [T],
    sorted: usize,
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> [usize; 3] {
    assert!((2..=v.len()).contains(&sorted));
    let (len, room) = (v.len(), (buffer.len() / 2).min(MAX_CHUNK));
    let (base, highs) = (v.as_mut_ptr(), buffer.as_mut_ptr().cast::<T>());
    let lows = highs.wrapping_add(room);
    let mut aside = Aside { base, kept: sorted, highs, high: 0, lows, low: 0 };
    let (mut next, mut low_in_a_row) = (sorted, 0);
    // SAFETY: `2 <= kept <= next < len`, and each list has room when it grows. Every comparison
    // comes before the moves that account for `next`, so the hole is as long as the lists whenever
    // one panics.
    unsafe {
        while next < len {
            debug_assert!(aside.kept + aside.high + aside.low == next);
            let (element, top) = (base.add(next), base.add(aside.kept - 1));
            if !is_less(&*element, &*top) {
                ptr::copy(element, top.add(1), 1);
                (aside.kept, low_in_a_row) = (aside.kept + 1, 0);
            } else if aside.high.max(aside.low) == room
                || low_in_a_row == MAX_STRAYS_IN_A_ROW
                || aside.high + aside.low > next / STRAY_SHARE + MAX_STRAYS_IN_A_ROW
            {
                break;
            } else if is_less(&*element, &*top.sub(1)) {
                ptr::copy_nonoverlapping(element, lows.add(aside.low), 1);
                (aside.low, low_in_a_row) = (aside.low + 1, low_in_a_row + 1);
            } else {
                ptr::copy_nonoverlapping(top, highs.add(aside.high), 1);
                ptr::copy_nonoverlapping(element, top, 1);
                (aside.high, low_in_a_row) = (aside.high + 1, 0);
            }
            next += 1;
        }
    }
    [aside.kept, aside.high, aside.low]
}

/// Two lists of strays in the buffer. Dropping it, on return or in a panic, copies them into the
/// hole after the kept elements.
struct Aside<T> {
    base: *mut T,
    kept: usize,
    highs: *const T,
    high: usize,
    lows: *const T,
    low: usize,
}

impl<T> Drop for Aside<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the lists own their elements, and the hole is exactly as long as both.
        unsafe {
            let hole = self.base.add(self.kept);
            ptr::copy_nonoverlapping(self.highs, hole, self.high);
            ptr::copy_nonoverlapping(self.lows, hole.add(self.high), self.low);
        }
    }
}
