//! Extending a run by linear insertion, for data in which few elements are far from their place.

use crate::moves::{Refill, rotate};
use crate::search::gallop;
use crate::tuning::{
    CREDIT_PER_ELEMENT, LINEAR_REACH, MAX_CREDIT, MAX_DISPLACED_IN_A_ROW, is_large,
};
use core::mem::MaybeUninit;
use core::ptr;

/// Moves the element at `hole` back past `KNOWN` predecessors, which are known to be greater, and
/// then past every other greater one down to `floor`. Returns where it ends up.
///
/// # Safety
/// `floor..=hole` are more than `KNOWN` elements of one slice, to which nothing else has access.
#[inline(always)]
pub unsafe fn sift_back<T, const KNOWN: usize>(
    floor: *mut T,
    hole: *mut T,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> *mut T {
    debug_assert!(!is_large::<T>(), "this keeps an element on the stack");
    debug_assert!(KNOWN > 0 && floor.wrapping_add(KNOWN) <= hole);
    let mut held = MaybeUninit::<T>::uninit();
    let held = held.as_mut_ptr();
    // SAFETY: the hole stops at `floor`. `held` owns the element, is the copy that gets compared,
    // and fills the hole when the guard drops.
    unsafe {
        ptr::copy_nonoverlapping(hole, held, 1);
        let mut hole = Refill { from: held, to: hole, len: 1 };
        let lower = |hole: &mut Refill<T>| {
            ptr::copy_nonoverlapping(hole.to.sub(1), hole.to, 1);
            hole.to = hole.to.sub(1);
        };
        (1..KNOWN).for_each(|_| lower(&mut hole));
        loop {
            lower(&mut hole);
            if hole.to == floor || !is_less(&*held, &*hole.to.sub(1)) {
                return hole.to;
            }
        }
    }
}

/// Grows the sorted prefix `v[..len]` for as long as that is cheap, and returns its new length and
/// whether it ended under a stray.
///
/// Each element earns a fixed credit and pays for the distance it moves, so the cost is linear.
#[inline(never)]
pub fn extend<T>(
    v: &mut [T],
    mut len: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> (usize, bool) {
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
        // SAFETY: `near < len - 1`, and both are positions in `v`.
        let mut cost = unsafe {
            let base = v.as_mut_ptr();
            let last = base.add(len - 1);
            last.offset_from_unsigned(sift_back::<T, 1>(base.add(near), last, is_less))
        };
        if cost == LINEAR_REACH {
            let further = gallop(near, |i| is_less(&v[near], &v[near - 1 - i]));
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
    (len, displaced_in_a_row == MAX_DISPLACED_IN_A_ROW)
}
