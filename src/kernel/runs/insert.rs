//! Insertion sort: moving an element back to its place among the sorted ones before it.

use crate::kernel::memory::moves::{Refill, copy_one, swap};
use crate::kernel::{Comparator, check};
use crate::tuning::is_large;
use core::mem::{self, MaybeUninit};

/// Sorts `v`, whose first `sorted` elements are in order, in quadratic time.
#[inline(never)]
pub fn insert_all<T>(v: &mut [T], sorted: usize, order: &mut impl Comparator<T>) {
    insert_from(v, if sorted > 0 { sorted } else { 1 }, order);
}

/// The loop of [`insert_all`], for a caller that cannot afford a call. `next` is not 0.
#[inline(always)]
pub fn insert_from<T>(v: &mut [T], mut next: usize, order: &mut impl Comparator<T>) {
    while next < v.len() {
        if order.is_less(&v[next], &v[next - 1]) {
            move_back::<T, 1>(v, 0, next, order);
        }
        next += 1;
    }
}

/// Moves `v[from]` back past the `KNOWN` elements (1 or 2) before it, which are known to be greater,
/// and then past every other greater one as far as `floor`. Returns where it ends up.
#[inline(always)]
pub fn move_back<T, const KNOWN: usize>(
    v: &mut [T],
    floor: usize,
    from: usize,
    order: &mut impl Comparator<T>,
) -> usize {
    check(from < v.len() && floor < from && from - floor >= KNOWN);
    let mut place = from;
    if const { is_large(size_of::<T>()) } {
        // It may not fit on the stack.
        loop {
            swap(v, place - 1, place);
            place -= 1;
            if place == floor || !order.is_less(&v[place], &v[place - 1]) {
                return place;
            }
        }
    }
    let mut held = MaybeUninit::<T>::uninit();
    let held = &raw mut held as *mut T;
    let first = v as *mut [T] as *mut T;
    // SAFETY: the hole starts at `from` and stops at `floor`, both within `v`. `held` owns the element,
    // is the copy that gets compared, and fills the hole at the end or in a panic.
    unsafe {
        copy_one(first.add(from), held);
        let mut on_panic = Refill { from: held, to: first.add(from), len: 1 };
        if const { KNOWN == 2 } {
            place -= 1;
            copy_one(first.add(place), on_panic.to);
            on_panic.to = first.add(place);
        }
        loop {
            debug_assert!(place > floor);
            place -= 1;
            let hole = first.add(place);
            copy_one(hole, on_panic.to);
            on_panic.to = hole;
            if place == floor || !order.is_less(&*held, &*hole.sub(1)) {
                copy_one(held, hole);
                mem::forget(on_panic);
                return place;
            }
        }
    }
}
