//! Extending a run past *strays*: elements that are far from their place.
//!
//! They are set aside in two lists, for the planner to sort and merge back in. That is stable: a
//! high stray is greater than all that were kept before it, and a low one is less than all that are
//! kept after it. So among equal keys the high strays came first, and the low ones last.

use crate::kernel::{Comparator, check};
use crate::tuning::MAX_CHUNK;
use core::mem::MaybeUninit;
use core::ptr;

/// So many low strays in a row mean that a new run has begun.
const MAX_STRAYS_IN_A_ROW: usize = 4;

/// At most one element in so many may be a stray. With more, the mispredicted branches cost as much
/// as chunks.
const STRAY_SHARE: usize = 4;

/// So many strays come free of that share, since they may gather at the start.
const FREE_STRAYS: usize = 2 * MAX_STRAYS_IN_A_ROW;

/// The longest list of strays. It is then sorted as one chunk.
const MAX_STRAYS: usize = MAX_CHUNK;

/// Where each of three parts ends: the ascending one, the high strays, and the low ones.
pub struct Extended {
    pub kept: usize,
    pub highs: usize,
    pub lows: usize,
    /// Whether it stopped because a list of strays was full.
    pub is_full: bool,
}

/// The kept elements in the slice, and two lists of strays in the buffer. Dropping it, on return or in a
/// panic, copies the lists into the hole after the kept ones.
struct Strays<T> {
    base: *mut T,
    kept: usize,
    highs: *mut T,
    high_len: usize,
    lows: *mut T,
    low_len: usize,
}

impl<T> Drop for Strays<T> {
    #[inline(never)]
    fn drop(&mut self) {
        // SAFETY: the lists own their elements, and the hole is exactly as long as both.
        unsafe {
            let hole = self.base.add(self.kept);
            ptr::copy_nonoverlapping(self.highs, hole, self.high_len);
            ptr::copy_nonoverlapping(self.lows, hole.add(self.high_len), self.low_len);
        }
    }
}

/// Goes on from the `first` elements, which ascend and are two or more, while few are strays and the lists have room.
/// Low strays that were the last elements read do not count. They are back in their old places, and may begin a run.
#[inline(always)]
pub fn take_out<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    first: usize,
    falls: bool,
    order: &mut impl Comparator<T>,
) -> Extended {
    let (len, room) = (v.len(), MAX_STRAYS.min(buffer.len() / 2));
    check((2..=len).contains(&first));
    let (base, highs) = (v.as_mut_ptr(), buffer.as_mut_ptr().cast::<T>());
    let lows = highs.wrapping_add(room);
    let mut strays = Strays { base, kept: first, highs, high_len: 0, lows, low_len: 0 };
    // One more step could overfill a list then.
    let is_full = |strays: &Strays<T>| strays.high_len.max(strays.low_len) + 2 > room;
    let (mut next, mut lows_in_a_row) = (first, 0);
    // The low strays are less than the element at `floor`, which must therefore stay.
    let mut floor = 0;
    // SAFETY: `floor + 2 <= kept <= next < len`, and each list has room when it grows. Every comparison
    // comes before the moves that account for `next`, so the hole is as long as the lists whenever
    // one panics.
    unsafe {
        while next < len {
            debug_assert!(
                floor + 2 <= strays.kept && strays.kept + strays.high_len + strays.low_len == next
            );
            let (element, top) = (base.add(next), base.add(strays.kept - 1));
            if !order.is_less(&*element, &*top) {
                ptr::copy(element, top.add(1), 1);
                (strays.kept, lows_in_a_row) = (strays.kept + 1, 0);
            } else if is_full(&strays)
                || lows_in_a_row == MAX_STRAYS_IN_A_ROW
                || strays.high_len + strays.low_len > (next - first) / STRAY_SHARE + FREE_STRAYS
            {
                break;
            } else {
                // It displaces up to two high strays, or else is a low one.
                let mut passes = |count: usize| order.is_less(&*element, &*top.sub(count));
                let passed = 1 + usize::from(passes(1));
                if passed == 2 && (strays.kept - floor == 2 || passes(2)) {
                    ptr::copy_nonoverlapping(element, strays.lows.add(strays.low_len), 1);
                    (strays.low_len, lows_in_a_row) = (strays.low_len + 1, lows_in_a_row + 1);
                    floor = floor.max(strays.kept.saturating_sub(3));
                } else {
                    let place = top.add(1).sub(passed);
                    // Two with one key must reach the list in the order of the input.
                    let (earlier, later) = if falls { (top, place) } else { (place, top) };
                    let list_end = strays.highs.add(strays.high_len);
                    ptr::copy_nonoverlapping(earlier, list_end, 1);
                    // If only one is displaced, both names mean that one.
                    ptr::copy_nonoverlapping(later, list_end.add(passed - 1), 1);
                    ptr::copy_nonoverlapping(element, place, 1);
                    (strays.kept, strays.high_len, lows_in_a_row) =
                        (strays.kept + 1 - passed, strays.high_len + passed, 0);
                }
            }
            next += 1;
        }
    }
    let (kept, highs) = (strays.kept, strays.kept + strays.high_len);
    Extended { kept, highs, lows: next - lows_in_a_row, is_full: is_full(&strays) }
}
