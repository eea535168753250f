//! Extending a run over nearly sorted data: by insertion while elements are near their place, and
//! then by taking out [strays](super::strays).
//!
//! Over falling data it works the same way with every answer negated, and reverses the run at the
//! end. A later element then passes its equals, so the reversal restores their order: 5, 3a, 3b, 1 are
//! arranged as 5, 3b, 3a, 1, and reversed to 1, 3a, 3b, 5.

use super::insert::move_back;
use super::scan::{Pairs, next_fall};
use super::strays::{Extended, take_out};
use crate::kernel::memory::moves::{Refill, copy_one, first_to_back, reverse};
use crate::kernel::{Comparator, Kernels, check};
use crate::tuning::{MAX_UNPLANNED, REACH, is_large};
use core::mem::MaybeUninit;
use core::ops::Range;

/// An element that must go back this far is a stray.
const STRAY_DISTANCE: usize = 2 * REACH;

/// Each element earns so much credit, and pays one for each place that it moves back. So four elements that are in place pay
/// for a fifth that moves 20. If the mean distance is greater, a merge sort compares less, and insertion stops.
const CREDIT_PER_ELEMENT: usize = 4;

/// Savings are capped, so that a long calm stretch cannot pay for unordered data after it.
const MAX_CREDIT: usize = 16 * CREDIT_PER_ELEMENT;

impl Kernels<'_> {
    /// Does [`count_less`](super::scan::count_less) on the slice.
    #[inline(always)]
    pub fn count_less(&mut self, pairs: Pairs) -> usize {
        let v = self.span(&(0..self.len));
        // SAFETY: these are the elements of the slice.
        unsafe { self.loops.count_less(v, pairs) }
    }

    /// Extends the ascending run from `range.start` to `sorted` by insertion, while elements go back
    /// less than `reach` and a few places on average. Returns where the run then ends.
    #[inline]
    pub fn insert_near(&mut self, range: Range<usize>, sorted: usize, reach: usize) -> usize {
        let v = self.span_around(&range, sorted);
        check(sorted > range.start && reach <= MAX_UNPLANNED);
        // SAFETY: these are elements of the slice.
        range.start + unsafe { self.loops.insert_near(v, sorted - range.start, reach) }
    }

    /// Extends the ascending run from `range.start` to `sorted`, which has two elements or more,
    /// over data that `falls` or else rises. It goes on while that takes a few comparisons per
    /// element.
    #[inline]
    pub fn extend(&mut self, range: Range<usize>, sorted: usize, falls: bool) -> Extended {
        let v = self.span_around(&range, sorted);
        // SAFETY: these are the slice's elements and the buffer's slots.
        let ends = unsafe { self.loops.extend(v, &self.buffer, sorted - range.start, falls) };
        let (kept, highs) = (range.start + ends.kept, range.start + ends.highs);
        Extended { kept, highs, lows: range.start + ends.lows, ..ends }
    }
}

/// Does [`Kernels::extend`].
#[inline(always)]
pub fn extend<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    sorted: usize,
    falls: bool,
    order: &mut impl Comparator<T>,
) -> Extended {
    check((2..=v.len()).contains(&sorted));
    if falls {
        reverse(&mut v[..sorted]);
    }
    let Inserted { len, met_stray } = insert_near(v, sorted, STRAY_DISTANCE, falls, order);
    let end = if met_stray { v.len() } else { len };
    check(end <= v.len());
    let extended = take_out(&mut v[..end], buffer, len, falls, &mut directed(order, falls));
    if falls {
        check(extended.kept <= v.len());
        reverse(&mut v[..extended.kept]);
    }
    extended
}

/// An order whose answers are negated if the data `falls`. The later element must be the first
/// argument of each comparison.
#[inline(always)]
fn directed<T>(order: &mut impl Comparator<T>, falls: bool) -> impl Comparator<T> {
    move |later: &T, earlier: &T| order.is_less(later, earlier) != falls
}

/// How far insertion came.
pub struct Inserted {
    pub len: usize,
    /// Whether it stopped for an element that is far from its place, and not for lack of credit.
    pub met_stray: bool,
}

/// Grows the sorted prefix `v[..len]`, which is not empty, for as long as the credit lasts. So the cost
/// is linear. Large elements are too slow to move, and stay as they are.
#[inline(never)]
pub fn insert_near<T>(
    v: &mut [T],
    mut len: usize,
    reach: usize,
    falls: bool,
    order: &mut impl Comparator<T>,
) -> Inserted {
    if const { is_large(size_of::<T>()) } {
        return Inserted { len, met_stray: false };
    }
    let order = &mut directed(order, falls);
    let max_credit = MAX_CREDIT.max(2 * reach);
    let (mut credit, mut paid_until) = (max_credit / 2, len);
    // Each element from here to the last one that was inserted has moved.
    let mut displaced_from = len;
    loop {
        let fall = next_fall(v, len, order);
        if fall > len {
            (len, displaced_from) = (fall, fall);
        }
        if len >= v.len() {
            return Inserted { len: v.len(), met_stray: false };
        }
        // If so many elements in a row had to go back, they are probably all passing the same few high strays at the end
        // of the run. In data with jitter, an element that stays in place would have come by now.
        if len - displaced_from >= reach / 2 {
            return Inserted { len, met_stray: true };
        }
        let Carried { next, goes_far } = carry_forward(v, len, order);
        len = next;
        if !goes_far {
            displaced_from = len;
            continue;
        }
        let floor = len.saturating_sub(reach);
        let passed = len - move_back::<T, 2>(v, floor, len, order);
        if passed == reach {
            // It may have further to go, so it returns to its old place.
            first_to_back(&mut v[floor..=len]);
            return Inserted { len, met_stray: true };
        }
        len += 1;
        let earned = (len - paid_until).min(max_credit) * CREDIT_PER_ELEMENT;
        (credit, paid_until) = ((credit + earned).min(max_credit), len);
        if passed > credit {
            return Inserted { len, met_stray: false };
        }
        credit -= passed;
    }
}

/// Where [`carry_forward`] stopped.
struct Carried {
    /// The elements before this one are in order.
    next: usize,
    /// Whether that one is known to belong two places back or more.
    goes_far: bool,
}

/// Inserts the elements from `next` on, for as long as each goes back exactly one place. The first is known
/// to be less than the one before it. In 1, 9, 2, 3, 4, the 9 is held aside while 2, 3 and 4 slide down, and is then written once.
#[inline(always)]
fn carry_forward<T>(v: &mut [T], mut next: usize, order: &mut impl Comparator<T>) -> Carried {
    let len = v.len();
    check(0 < next && next < len && !is_large(size_of::<T>()));
    if next >= 2 && order.is_less(&v[next], &v[next - 2]) {
        return Carried { next, goes_far: true };
    }
    let mut held = MaybeUninit::<T>::uninit();
    let (held, first) = (held.as_mut_ptr(), v.as_mut_ptr());
    // SAFETY: the one hole is at `next - 1`, and `next` is only read below `len`. `held` owns the
    // element, is the copy that gets compared, and fills the hole when the guard drops.
    unsafe {
        copy_one(first.add(next - 1), held);
        let mut hole = Refill { from: held, to: first.add(next - 1), len: 1 };
        loop {
            debug_assert!(next < len && hole.to == first.add(next - 1));
            copy_one(first.add(next), hole.to);
            hole.to = first.add(next);
            next += 1;
            if next == len || !order.is_less(&*first.add(next), &*held) {
                return Carried { next: len.min(next + 1), goes_far: false };
            }
            if order.is_less(&*first.add(next), &*first.add(next - 2)) {
                return Carried { next, goes_far: true };
            }
        }
    }
}
