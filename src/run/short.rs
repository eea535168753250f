//! Sorting a handful of elements, with no set-up.

use super::chunk;
use super::extend::sift_back;
use crate::moves::{Refill, reverse, swap_if};
use crate::scratch::StackBytes;
use crate::tuning::{MIN_RANKED, SHORT_BUFFER_BYTES, SHORT_LEN, is_large};
use core::mem::MaybeUninit;
use core::ptr;

/// Sorts up to `SHORT_LEN` elements: by insertion, unless that soon shows them to be in no order.
#[inline(always)]
pub fn sort<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    debug_assert!(v.len() <= SHORT_LEN);
    if v.len() == 2 {
        return swap_if(is_less(&v[1], &v[0]), v, 0, 1);
    }
    if let Ok(v) = <&mut [T; 3]>::try_from(&mut *v) {
        let descents = [is_less(&v[1], &v[0]), is_less(&v[2], &v[1])];
        if descents[0] | descents[1] {
            sort_three(v, descents, is_less);
        }
        return;
    }
    let Some(first) = next_descent(v, 0, is_less) else { return };
    if first == 1 && (2..v.len()).all(|i| is_less(&v[i], &v[i - 1])) {
        return reverse(v);
    }
    if const { is_large::<T>() } {
        return by_rank(v, is_less);
    }
    // One stray element makes one far move, but unordered data makes little else.
    let mut give_up_before = v.len().saturating_sub(MIN_RANKED) / 3;
    let (len, mut next) = (v.len(), first);
    loop {
        // Here `v[next]` is less than the element before it.
        let mut is_far = next > 1 && is_less(&v[next], &v[next - 2]);
        if !is_far {
            // SAFETY: `0 < next < len`.
            (next, is_far) = unsafe { carry_forward(v, next, is_less) };
        }
        if is_far {
            if next < give_up_before {
                return by_rank(v, is_less);
            }
            give_up_before = len.saturating_sub(MIN_RANKED);
            debug_assert!(2 <= next && next < len);
            let base = v.as_mut_ptr();
            // SAFETY: `v[next]` has just been compared with the element two places before it.
            unsafe { sift_back::<T, 2>(base, base.add(next), is_less) };
        }
        let Some(descent) = next_descent(v, next, is_less) else { return };
        next = descent;
    }
}

/// Carries `v[next - 1]` forward past `v[next]`, and past each later element that is less but need
/// go back no further. Returns the position of the element that stopped it, or `v.len()`, and
/// whether that one belongs two places back or more.
///
/// # Safety
/// `0 < next < v.len()`.
#[inline(always)]
unsafe fn carry_forward<T>(
    v: &mut [T],
    mut next: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> (usize, bool) {
    debug_assert!(0 < next && next < v.len() && !is_large::<T>());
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

/// The first position beyond `from` whose element is less than the one before.
#[inline(always)]
fn next_descent<T>(
    v: &[T],
    mut from: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> Option<usize> {
    // Two at a time: a loop of one comparison is limited by its own branch.
    loop {
        for _ in 0..2 {
            if is_less(v.get(from + 1)?, &v[from]) {
                return Some(from + 1);
            }
            from += 1;
        }
    }
}

/// With three elements, branches cost more than all the rest. `descents` has one `true` or two.
#[inline(never)]
fn sort_three<T>(v: &mut [T; 3], descents: [bool; 2], is_less: &mut impl FnMut(&T, &T) -> bool) {
    if descents[0] & descents[1] {
        return swap_if(true, v, 0, 2);
    }
    let (ends_cross, first) = (is_less(&v[2], &v[0]), usize::from(descents[1]));
    swap_if(true, v, first, first + 1);
    swap_if(ends_cross, v, 1 - first, 2 - first);
}

#[inline(never)]
fn by_rank<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    chunk::sort(v, StackBytes::<SHORT_BUFFER_BYTES>::new().slots(), is_less);
}
