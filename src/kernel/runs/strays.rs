//! Extending a run past *strays*: elements that are far from their place.
//!
//! They are set aside in two lists, for the planner to sort and merge back in. Among equal keys it puts the high
//! strays first, then the kept elements, and then the low strays. That is the order of the input:
//!
//! - A high stray is displaced from the top by an element that is less than it, and so is greater than all that stay
//!   kept below it. Any kept element or low stray with its key therefore came later.
//! - A low stray is less than an element that is never displaced afterwards. All that is kept later is at least
//!   that, so any kept element or high stray with its key came earlier.
//!
//! If each stray ended its run, data of which 1 to 10% is swapped would take about 1.7 times as long.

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

impl<T> Strays<T> {
    /// # Safety
    /// `element` is the next unread one, and the list has room.
    #[inline(always)]
    unsafe fn add_low(&mut self, element: *const T) {
        // SAFETY: the list owns it from here on, and its slot joins the hole.
        unsafe { ptr::copy_nonoverlapping(element, self.lows.add(self.low_len), 1) };
        self.low_len += 1;
    }

    /// Makes high strays of the last `count` kept elements, and keeps `element` in their place. Two with one key must
    /// reach the list in the order of the input. If the data `falls`, that is the other way round.
    ///
    /// # Safety
    /// `element` is the next unread one. `count` is 1 or 2, so many are kept, and the list has room for them.
    #[inline(always)]
    unsafe fn displace(&mut self, count: usize, element: *const T, falls: bool) {
        debug_assert!((1..=2).contains(&count) && count <= self.kept);
        // SAFETY: each displaced element gets a slot of the list before its own is overwritten. If there is only one,
        // `earlier` and `later` are both that, and go to the same slot, which saves a branch.
        unsafe {
            let (lower, top) = (self.base.add(self.kept - count), self.base.add(self.kept - 1));
            let (earlier, later) = if falls { (top, lower) } else { (lower, top) };
            ptr::copy_nonoverlapping(earlier, self.highs.add(self.high_len), 1);
            ptr::copy_nonoverlapping(later, self.highs.add(self.high_len + count - 1), 1);
            ptr::copy_nonoverlapping(element, lower, 1);
        }
        self.kept = self.kept + 1 - count;
        self.high_len += count;
    }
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
///
/// In plain form, with `passed` the number of kept elements that are greater than the next one:
///
/// ```text
/// match passed {
///     0 => kept.push(element),
///     1 | 2 => { highs.extend(kept.drain(kept.len() - passed..)); kept.push(element) }
///     _ => lows.push(element),
/// }
/// ```
///
/// Here `kept` is the front of the slice, so that an element which stays moves only once.
#[inline(always)]
pub fn take_out<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    first: usize,
    falls: bool,
    order: &mut impl Comparator<T>,
) -> Extended {
    let len = v.len();
    let room = MAX_STRAYS.min(buffer.len() / 2);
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
            let element = base.add(next);
            let top = base.add(strays.kept - 1);
            if !order.is_less(&*element, &*top) {
                ptr::copy(element, top.add(1), 1);
                strays.kept += 1;
                lows_in_a_row = 0;
            } else if is_full(&strays)
                || lows_in_a_row == MAX_STRAYS_IN_A_ROW
                || strays.high_len + strays.low_len > (next - first) / STRAY_SHARE + FREE_STRAYS
            {
                break;
            } else {
                let mut passes = |below_top: usize| order.is_less(&*element, &*top.sub(below_top));
                let passes_two = passes(1);
                let only_two_may_go = strays.kept - floor == 2;
                if passes_two && (only_two_may_go || passes(2)) {
                    strays.add_low(element);
                    lows_in_a_row += 1;
                    floor = floor.max(strays.kept.saturating_sub(3));
                } else {
                    strays.displace(1 + usize::from(passes_two), element, falls);
                    lows_in_a_row = 0;
                }
            }
            next += 1;
        }
    }
    let kept = strays.kept;
    let highs = strays.kept + strays.high_len;
    Extended { kept, highs, lows: next - lows_in_a_row, is_full: is_full(&strays) }
}
