//! Extending a run past *strays*: elements that are far from their place.
//!
//! They are set aside in two lists, for the planner to sort and merge back in. That is stable: a
//! high stray is greater than all that were kept before it, and a low one is less than all that are
//! kept after it. So among equal keys the high strays came first, and the low ones last.

use crate::tuning::{MAX_STRAYS_IN_A_ROW, STRAY_SHARE};
use core::ptr;

/// The kept elements in the slice, and two lists of strays in the buffer, which have `room` slots
/// each. Dropping it, on return or in a panic, copies the lists into the hole after the kept ones.
#[repr(C)]
pub struct Aside<T> {
    pub base: *mut T,
    pub kept: usize,
    pub highs: *mut T,
    pub high: usize,
    pub lows: *mut T,
    pub low: usize,
    pub room: usize,
    /// The size of an element, even where `T` stands for bytes.
    pub size: usize,
}

impl<T> Aside<T> {
    /// Whether one more step could overfill a list.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.high.max(self.low) + 2 > self.room
    }
}

impl<T> Drop for Aside<T> {
    #[inline(never)]
    fn drop(&mut self) {
        let [kept, high, low] = [self.kept, self.high, self.low].map(|len| len * self.size);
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
/// `aside` has `2..=len` kept elements of `len`, and its lists are empty.
#[inline(always)]
pub unsafe fn separate<T>(
    aside: &mut Aside<T>,
    len: usize,
    falls: bool,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    let (base, first) = (aside.base, aside.kept);
    let (mut next, mut lows_in_a_row) = (first, 0);
    // The low strays are less than the element at `floor`, which must therefore stay.
    let mut floor = 0;
    // SAFETY: `floor + 2 <= kept <= next < len`, and each list has room when it grows. Every comparison
    // comes before the moves that account for `next`, so the hole is as long as the lists whenever
    // one panics.
    unsafe {
        while next < len {
            debug_assert!(floor + 2 <= aside.kept && aside.kept + aside.high + aside.low == next);
            let (element, top) = (base.add(next), base.add(aside.kept - 1));
            if !is_less(&*element, &*top) {
                ptr::copy(element, top.add(1), 1);
                (aside.kept, lows_in_a_row) = (aside.kept + 1, 0);
            } else if aside.is_full()
                || lows_in_a_row == MAX_STRAYS_IN_A_ROW
                || aside.high + aside.low > (next - first) / STRAY_SHARE + 2 * MAX_STRAYS_IN_A_ROW
            {
                break;
            } else {
                // It displaces up to two high strays, or else is a low one.
                let (most, mut passed) = (if aside.kept - floor > 2 { 2 } else { 1 }, 1);
                while passed <= most && is_less(&*element, &*top.sub(passed)) {
                    passed += 1;
                }
                if passed > most {
                    ptr::copy_nonoverlapping(element, aside.lows.add(aside.low), 1);
                    (aside.low, lows_in_a_row, floor) =
                        (aside.low + 1, lows_in_a_row + 1, aside.kept - passed);
                } else {
                    let place = top.add(1).sub(passed);
                    for i in 0..passed {
                        // Two with one key must reach the list in the order of the input.
                        let high = if falls { top.sub(i) } else { place.add(i) };
                        ptr::copy_nonoverlapping(high, aside.highs.add(aside.high + i), 1);
                    }
                    ptr::copy_nonoverlapping(element, place, 1);
                    (aside.kept, aside.high, lows_in_a_row) =
                        (aside.kept + 1 - passed, aside.high + passed, 0);
                }
            }
            next += 1;
        }
    }
    lows_in_a_row
}
