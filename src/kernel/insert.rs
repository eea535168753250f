//! Inserting an element into the sorted ones before it.

#[cfg(not(compact))]
use super::moves::Refill;
use crate::tuning::is_large;
use core::mem::MaybeUninit;
use core::ptr;

/// Moves the last element of `v` back past the `KNOWN` before it, which are known to be greater, and
/// then past every other greater one. Returns where it ends up.
#[cfg(not(compact))]
#[inline(always)]
pub fn sift_back<T, const KNOWN: usize>(
    v: &mut [T],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    debug_assert!(!is_large(size_of::<T>()), "this keeps an element on the stack");
    super::check(v.len() > KNOWN && KNOWN > 0);
    let (last, first) = (v.len() - 1, v.as_mut_ptr());
    let mut held = MaybeUninit::<T>::uninit();
    let held = held.as_mut_ptr();
    // SAFETY: the hole stops at `first`. `held` owns the element, is the copy that gets compared,
    // and fills the hole when the guard drops.
    unsafe {
        ptr::copy_nonoverlapping(first.add(last), held, 1);
        let mut hole = Refill { from: held, to: first.add(last), len: 1 };
        let lower = |hole: &mut Refill<T>| {
            debug_assert!(hole.to > first);
            ptr::copy_nonoverlapping(hole.to.sub(1), hole.to, 1);
            hole.to = hole.to.sub(1);
        };
        (1..KNOWN).for_each(|_| lower(&mut hole));
        loop {
            lower(&mut hole);
            if hole.to == first || !is_less(&*held, &*hole.to.sub(1)) {
                return hole.to.offset_from_unsigned(first);
            }
        }
    }
}

/// Carries `v[next - 1]` forward past `v[next]`, and past each later element that is less but need
/// go back no further. Returns the position of the element that stopped it, or `v.len()`, and
/// whether that one belongs two places back or more.
#[cfg(not(compact))]
#[inline(always)]
pub fn carry_forward<T>(
    v: &mut [T],
    mut next: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> (usize, bool) {
    debug_assert!(!is_large(size_of::<T>()), "this keeps an element on the stack");
    super::check(0 < next && next < v.len());
    let (len, base) = (v.len(), v.as_mut_ptr());
    let mut held = MaybeUninit::<T>::uninit();
    let held = held.as_mut_ptr();
    // SAFETY: the one hole is at `next - 1`, and `next` is only read below `len`. `held` owns the
    // element, is the copy that gets compared, and fills the hole when the guard drops.
    unsafe {
        ptr::copy_nonoverlapping(base.add(next - 1), held, 1);
        let mut hole = Refill { from: held, to: base.add(next - 1), len: 1 };
        loop {
            ptr::copy_nonoverlapping(base.add(next), hole.to, 1);
            hole.to = base.add(next);
            next += 1;
            if next == len || !is_less(&*base.add(next), &*held) {
                return (next, false);
            }
            if is_less(&*base.add(next), &*base.add(next - 2)) {
                return (next, true);
            }
        }
    }
}

/// Sorts `v`, whose first `sorted` elements are, by binary insertion. While elements stay near the end,
/// it steps back from there before it searches.
#[cfg(compact)]
#[inline(always)]
pub fn insert_by_search<T>(v: &mut [T], sorted: usize, is_less: &mut impl FnMut(&T, &T) -> bool) {
    const NEAR: usize = 4;
    // Each element that stays near adds one, and each that does not takes two.
    let mut calm = sorted;
    for next in sorted..v.len() {
        let Some([before @ .., element]) = v.get(..=next) else { return };
        let mut goes_after = |i: usize| {
            debug_assert!(i < before.len());
            // SAFETY: the steps and the search stay below `next`.
            !is_less(element, unsafe { before.get_unchecked(i) })
        };
        let (mut place, floor) =
            (next, if calm >= NEAR { next.saturating_sub(NEAR) } else { next });
        while place > floor && !goes_after(place - 1) {
            place -= 1;
        }
        if place == floor {
            place = super::search::bisect(floor, goes_after);
        }
        calm = if next - place <= (next / NEAR).min(NEAR - 1) {
            (calm + 1).min(2 * NEAR)
        } else {
            calm.saturating_sub(2)
        };
        if let Some(displaced @ [_, _, ..]) = v.get_mut(place..=next) {
            last_to_front(displaced);
        }
    }
}

#[cfg(compact)]
#[inline(always)]
fn last_to_front<T>(v: &mut [T]) {
    let Some(last) = v.len().checked_sub(1) else { return };
    if const { is_large(size_of::<T>()) } {
        return (0..last).rev().for_each(|i| super::moves::swap(v, i, i + 1));
    }
    let mut held = super::scratch::StackBytes::<{ crate::tuning::LARGE_BYTES }>::new();
    let held: *mut MaybeUninit<u8> = held.slots::<u8>().as_mut_ptr();
    // SAFETY: an element that is not large fits in `held`. Nothing can panic while it is there.
    unsafe {
        let first = v.as_mut_ptr();
        ptr::copy_nonoverlapping(first.add(last).cast(), held, size_of::<T>());
        ptr::copy(first, first.add(1), last);
        ptr::copy_nonoverlapping(held, first.cast(), size_of::<T>());
    }
}

#[cfg(compact)]
impl super::Kernels<'_> {
    /// Sorts `range`, which is sorted up to `sorted`, in quadratic time.
    pub fn insert(&mut self, range: core::ops::Range<usize>, sorted: usize) {
        let (start, len) = self.span_around(&range, sorted);
        // SAFETY: these are elements of the slice.
        unsafe { self.loops.insert_by_search(start, len, sorted - range.start) }
    }
}
