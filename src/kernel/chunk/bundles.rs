//! Sorting a *bundle* of two to four elements by selecting pointers, with no branch on a comparison. None moves
//! before the last comparison, so a panic needs no clean-up.

use crate::kernel::branch_free::{keep_branch_free, select};
use crate::kernel::{Comparator, check};
use core::mem::MaybeUninit;

/// Sorts the first four elements, which are not large, given whether each of their two pairs descends.
#[inline(always)]
pub fn sort_four<T>(v: &mut [T], descends: [bool; 2], order: &mut impl Comparator<T>) {
    check(v.len() >= 4);
    let first = v.as_mut_ptr();
    // SAFETY: there are four, and they are sorted in place.
    unsafe { place_four(first, first, descends, order) }
}

/// Sorts the first three elements `a`, `b` and `c`, which are not large, given whether `b < a`, `c < b`
/// and `c < a`.
#[inline(always)]
pub fn sort_three<T>(v: &mut [T], answers: [bool; 3]) {
    check(v.len() >= 3);
    let first = v.as_mut_ptr();
    // SAFETY: there are three, and they are sorted in place.
    unsafe { place_three(first, first, answers) }
}

/// How often `len >= 2` elements must be halved to get bundles of 2 to 4.
#[inline(always)]
pub fn bundle_depth(len: usize) -> u32 {
    (((len - 1) / 2) | 1).ilog2()
}

/// Sorts each bundle from `from` into `to`. Bundle `i` starts at `i * len >> depth`.
///
/// # Safety
/// `from` holds `len` elements, and `depth` is their [`bundle_depth`]. `to` is the same, or is apart
/// with room for them.
#[inline(never)]
pub unsafe fn sort_bundles<T>(
    from: *const T,
    to: *mut T,
    len: usize,
    depth: u32,
    order: &mut impl Comparator<T>,
) {
    let (mut start, mut scaled) = (0, 0);
    while start < len {
        keep_branch_free::<T>();
        scaled += len;
        let end = scaled >> depth;
        debug_assert!((2..=4).contains(&(end - start)) && end <= len);
        // SAFETY: each arm takes as many elements as the bundle has.
        unsafe {
            let (from, to) = (from.add(start), to.add(start));
            let (a, b) = (&*from, &*from.add(1));
            let descends = order.selects_less(b, a);
            match end - start {
                4 => {
                    let second_descends = order.selects_less(&*from.add(3), &*from.add(2));
                    place_four(from, to, [descends, second_descends], order);
                }
                3 => {
                    let c = &*from.add(2);
                    place_three(
                        from,
                        to,
                        [descends, order.selects_less(c, b), order.selects_less(c, a)],
                    );
                }
                _ => {
                    let low = from.add(descends as usize);
                    let high = from.add(!descends as usize);
                    let (low, high, to) = (read(low), read(high), to.cast::<MaybeUninit<T>>());
                    to.write(low);
                    to.add(1).write(high);
                }
            }
        }
        start = end;
    }
}

/// A copy of an element that is never dropped, and makes no claim on what it points to.
///
/// # Safety
/// `element` is readable.
#[inline(always)]
unsafe fn read<T>(element: *const T) -> MaybeUninit<T> {
    // SAFETY: the caller vouches for it.
    unsafe { element.cast::<MaybeUninit<T>>().read() }
}

/// Sorts four elements into `to`, given whether each of their two pairs descends. None moves before
/// the last comparison.
///
/// # Safety
/// `from` holds four elements. `to` is the same, or has room for them.
#[inline(always)]
unsafe fn place_four<T>(
    from: *const T,
    to: *mut T,
    descends: [bool; 2],
    order: &mut impl Comparator<T>,
) {
    let (first, second) = (descends[0] as usize, descends[1] as usize);
    // SAFETY: the selects only ever exchange two of the four pointers, whatever the answers.
    unsafe {
        let a = from.add(first);
        let b = from.add(1 - first);
        let c = from.add(2 + second);
        let d = from.add(3 - second);
        let (c_first, b_last) = (order.selects_less(&*c, &*a), order.selects_less(&*d, &*b));
        // The two in the middle, in the order of the input.
        let early = select(c_first, a, select(b_last, c, b));
        let late = select(b_last, d, select(c_first, b, c));
        let swaps = order.selects_less(&*late, &*early);
        let (least, greatest) = (read(select(c_first, c, a)), read(select(b_last, b, d)));
        let (lower, upper) = (read(select(swaps, late, early)), read(select(swaps, early, late)));
        let to = to.cast::<MaybeUninit<T>>();
        to.write(least);
        to.add(1).write(lower);
        to.add(2).write(upper);
        to.add(3).write(greatest);
    }
}

/// Sorts `a`, `b` and `c` into `to`, given whether `b < a`, `c < b` and `c < a`. The last answer is
/// ignored if it follows from the others.
///
/// # Safety
/// `from` holds three elements. `to` is the same, or has room for them.
#[inline(always)]
unsafe fn place_three<T>(from: *const T, to: *mut T, [ba, cb, ca]: [bool; 3]) {
    let (ba, cb, ca) = (ba as usize, cb as usize, ((ba & cb) | (ca & (ba | cb))) as usize);
    // An element's place is the number of others that go before it.
    let places = [ba + ca, 1 - ba + cb, 2 - ca - cb];
    debug_assert!(1 << places[0] | 1 << places[1] | 1 << places[2] == 0b111);
    // SAFETY: the three answers now have no cycle, so the places are 0, 1 and 2 in some order.
    unsafe {
        let a = read(from);
        let b = read(from.add(1));
        let c = read(from.add(2));
        let to = to.cast::<MaybeUninit<T>>();
        to.add(places[0]).write(a);
        to.add(places[1]).write(b);
        to.add(places[2]).write(c);
    }
}
