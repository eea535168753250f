//! Extending a run past *strays*: elements that are far from their place.
//!
//! They are set aside in two lists, for the planner to sort and merge back in. That is stable: a
//! high stray is greater than all that were kept before it, and a low one is less than all that are
//! kept after it. So among equal keys the high strays came first, and the low ones last.

use crate::kernel::Comparator;
use core::ptr;

/// So many low strays in a row mean that a new run has begun.
const MAX_STRAYS_IN_A_ROW: usize = 4;

/// At most one element in so many may be a stray. With more, the mispredicted branches cost as much
/// as chunks.
const STRAY_SHARE: usize = 4;

/// So many strays come free of that share, since they may gather at the start.
const FREE_STRAYS: usize = 2 * MAX_STRAYS_IN_A_ROW;

/// The kept elements in the slice, and two lists of strays in the buffer, which have `room` slots
/// each. Dropping it, on return or in a panic, copies the lists into the hole after the kept ones.
#[repr(C)]
pub struct Strays<T> {
    pub base: *mut T,
    pub kept: usize,
    pub highs: *mut T,
    pub high_len: usize,
    pub lows: *mut T,
    pub low_len: usize,
    pub room: usize,
    /// The size of an element, even where `T` stands for bytes.
    pub size: usize,
}

impl<T> Strays<T> {
    /// Whether one more step could overfill a list.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.high_len.max(self.low_len) + 2 > self.room
    }
}

impl<T> Drop for Strays<T> {
    #[inline(never)]
    fn drop(&mut self) {
        let [kept, high, low] = [self.kept, self.high_len, self.low_len].map(|len| len * self.size);
        // SAFETY: the lists own their elements, and the hole is exactly as long as both.
        unsafe {
            let hole = self.base.cast::<u8>().add(kept);
            ptr::copy_nonoverlapping(self.highs.cast(), hole, high);
            ptr::copy_nonoverlapping(self.lows.cast(), hole.add(high), low);
        }
    }
}

/// Takes elements up to `len`, while few are strays and the lists have room. Returns how many low
/// strays were the last elements read. They will be back in their old places, and may begin a run.
///
/// # Safety
/// `strays` has `2..=len` kept elements of `len`, and its lists are empty.
#[inline(always)]
pub unsafe fn take_out<T>(
    strays: &mut Strays<T>,
    len: usize,
    falls: bool,
    order: &mut impl Comparator<T>,
) -> usize {
    let (base, first) = (strays.base, strays.kept);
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
            } else if strays.is_full()
                || lows_in_a_row == MAX_STRAYS_IN_A_ROW
                || strays.high_len + strays.low_len > (next - first) / STRAY_SHARE + FREE_STRAYS
            {
                break;
            } else {
                // It displaces up to two high strays, or else is a low one.
                let (most, mut passed) = (if strays.kept - floor > 2 { 2 } else { 1 }, 1);
                while passed <= most && order.is_less(&*element, &*top.sub(passed)) {
                    passed += 1;
                }
                if passed > most {
                    ptr::copy_nonoverlapping(element, strays.lows.add(strays.low_len), 1);
                    (strays.low_len, lows_in_a_row, floor) =
                        (strays.low_len + 1, lows_in_a_row + 1, strays.kept - passed);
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
    lows_in_a_row
}
