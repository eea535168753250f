//! Sorting two to four elements by selecting pointers, with no branch on a comparison. None moves
//! before the last comparison, so a panic needs no clean-up.

use super::branch_free::keep_branch_free;
use core::hint::select_unpredictable as select;
use core::mem::MaybeUninit;

/// How often `len >= 2` elements must be halved to get groups of 2 to 4.
#[inline(always)]
pub fn group_depth(len: usize) -> u32 {
    (((len - 1) / 2) | 1).ilog2()
}

/// Sorts each group from `from` into `to`. Group `i` starts at `i * len >> depth`.
///
/// # Safety
/// `from` holds `len` elements, and `depth` is their [`group_depth`]. `to` is the same, or is apart
/// with room for them.
#[inline(never)]
pub unsafe fn sort_groups<T>(
    from: *const T,
    to: *mut T,
    len: usize,
    depth: u32,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (mut start, mut scaled) = (0, 0);
    while start < len {
        keep_branch_free::<T>();
        scaled += len;
        let end = scaled >> depth;
        debug_assert!((2..=4).contains(&(end - start)) && end <= len);
        // SAFETY: each arm takes as many elements as the group has.
        unsafe {
            let (from, to) = (from.add(start), to.add(start));
            let mut is_below = |a: usize, b: usize| is_less(&*from.add(a), &*from.add(b));
            let descends = is_below(1, 0);
            match end - start {
                4 => place_four(from, to, [descends, is_below(3, 2)], is_less),
                3 => place_three(from, to, [descends, is_below(2, 1), is_below(2, 0)]),
                _ => place([descends, !descends].map(|i| from.add(usize::from(i))), to),
            }
        }
        start = end;
    }
}

/// Copies the elements at `order` to `to`, which they may overlap.
///
/// # Safety
/// They are readable, and `to` has `N` slots.
#[inline(always)]
unsafe fn place<T, const N: usize>(order: [*const T; N], to: *mut T) {
    // SAFETY: all are read before any is written.
    unsafe {
        let held = order.map(|element| element.cast::<MaybeUninit<T>>().read());
        for (position, element) in held.into_iter().enumerate() {
            to.add(position).cast::<MaybeUninit<T>>().write(element);
        }
    }
}

/// Sorts four elements into `to`, given whether each of their two pairs descends. None moves before
/// the last comparison.
///
/// # Safety
/// `from` holds four elements. `to` is the same, or has room for them.
#[inline(always)]
pub unsafe fn place_four<T>(
    from: *const T,
    to: *mut T,
    descends: [bool; 2],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let [first, second] = descends.map(usize::from);
    // SAFETY: the selects only ever exchange two of the four pointers, whatever the answers.
    unsafe {
        let [a, b, c, d] = [first, 1 - first, 2 + second, 3 - second].map(|i| from.add(i));
        let (c_first, b_last) = (is_less(&*c, &*a), is_less(&*d, &*b));
        // The two in the middle, in the order of the input.
        let early = select(c_first, a, select(b_last, c, b));
        let late = select(b_last, d, select(c_first, b, c));
        let swaps = is_less(&*late, &*early);
        place(
            [
                select(c_first, c, a),
                select(swaps, late, early),
                select(swaps, early, late),
                select(b_last, b, d),
            ],
            to,
        );
    }
}

/// Sorts `a`, `b` and `c` into `to`, given whether `b < a`, `c < b` and `c < a`. The last answer is
/// ignored if it follows from the others.
///
/// # Safety
/// `from` holds three elements. `to` is the same, or has room for them.
#[inline(always)]
pub unsafe fn place_three<T>(from: *const T, to: *mut T, [ba, cb, ca]: [bool; 3]) {
    let [ba, cb, ca] = [ba, cb, (ba & cb) | (ca & (ba | cb))].map(usize::from);
    // An element's place is the number of others that go before it.
    let places = [ba + ca, 1 - ba + cb, 2 - ca - cb];
    debug_assert!(places.iter().map(|place| 1 << place).sum::<usize>() == 7);
    // SAFETY: the three answers now have no cycle, so the places are 0, 1 and 2 in some order.
    unsafe {
        let held = [0, 1, 2].map(|i| from.add(i).cast::<MaybeUninit<T>>().read());
        for (element, place) in held.into_iter().zip(places) {
            to.add(place).cast::<MaybeUninit<T>>().write(element);
        }
    }
}
