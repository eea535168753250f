//! Extending a run by linear insertion, for data in which few elements are far from their place.

use crate::moves::{Refill, rotate};
use crate::search::gallop;
use crate::tuning::{
    CREDIT_PER_ELEMENT, LINEAR_REACH, MAX_CREDIT, MAX_DISPLACED_IN_A_ROW, ORDER_PROBE_DISTANCE,
    ORDER_PROBES, is_large,
};
use core::mem::MaybeUninit;
use core::ptr;

/// Moves the last element of `v` back past its predecessor, which is known to be greater, and then
/// past every other greater one. Returns where it ends up.
#[inline(always)]
pub fn sift_back<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    debug_assert!(!is_large::<T>(), "this keeps an element on the stack");
    assert!(v.len() >= 2);
    let (mut position, base) = (v.len() - 1, v.as_mut_ptr());
    let mut held = MaybeUninit::<T>::uninit();
    let held = held.as_mut_ptr();
    // SAFETY: `position` stays within `v`, and is always the one hole. `held` owns the element, is
    // the copy that gets compared, and fills the hole when the guard drops.
    unsafe {
        ptr::copy_nonoverlapping(base.add(position), held, 1);
        let mut hole = Refill { from: held, to: base.add(position), len: 1 };
        loop {
            position -= 1;
            ptr::copy_nonoverlapping(base.add(position), hole.to, 1);
            hole.to = base.add(position);
            if position == 0 || !is_less(&*held, &*base.add(position - 1)) {
                return position;
            }
        }
    }
}

/// Whether the start of `v` rises when seen from a distance, whatever it does up close.
#[inline(always)]
pub fn looks_ordered<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> bool {
    let distance = ORDER_PROBE_DISTANCE;
    let Some(v) = v.get(..ORDER_PROBES + distance) else { return false };
    (0..ORDER_PROBES).map(|i| is_less(&v[i + distance], &v[i]) as usize).sum::<usize>() <= 1
}

/// Grows the sorted prefix `v[..len]` for as long as that is cheap, and returns its new length.
///
/// Each element earns a fixed credit and pays for the distance it moves, so the cost is linear.
#[inline(never)]
pub fn extend<T>(v: &mut [T], mut len: usize, is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    let mut credit = CREDIT_PER_ELEMENT;
    let mut displaced_in_a_row = 0;
    while len < v.len() {
        len += 1;
        credit = (credit + CREDIT_PER_ELEMENT).min(MAX_CREDIT);
        if !is_less(&v[len - 1], &v[len - 2]) {
            displaced_in_a_row = 0;
            continue;
        }
        let near = len.saturating_sub(LINEAR_REACH + 1);
        let mut cost = len - 1 - near - sift_back(&mut v[near..len], is_less);
        if cost == LINEAR_REACH {
            let further = gallop(near, 1, |i| is_less(&v[near], &v[near - 1 - i]));
            rotate(&mut v[near - further..=near], further, &mut [MaybeUninit::uninit()]);
            cost += further / 4;
        }
        // When everything is displaced, a few strays sit on top of what is really a new run.
        displaced_in_a_row += 1;
        if cost > credit || displaced_in_a_row == MAX_DISPLACED_IN_A_ROW {
            break;
        }
        credit -= cost;
    }
    len
}
