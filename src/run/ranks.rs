//! Working out the order of a chunk without moving it: binary insertion, then balanced merges.
//!
//! Only small indices move, so nothing here needs a panic guard, and a merge may look at an element
//! that its other end has already placed. That frees the loops of all end checks: their trip counts
//! depend on the length alone, and no branch depends on a comparison.

use crate::tuning::{LEAF_LEN, MAX_CHUNK, is_large};
use core::hint::select_unpredictable;
use core::mem::MaybeUninit;
use core::{array, ptr, slice};

/// An element's position in its chunk, times [`unit`].
pub type Index = u16;

/// Room for the indices of a chunk, twice over.
pub type Tables = MaybeUninit<[[Index; MAX_CHUNK]; 2]>;

/// How many insertion sorts run side by side.
const LANES: usize = 4;

/// The shortest chunk: one element for each lane.
pub const MIN_LEN: usize = LANES;

/// Indices count bytes where that fits, which saves a multiplication per comparison.
pub const fn unit<T>() -> usize {
    if is_large::<T>() { 1 } else { size_of::<T>() }
}

/// The address of the element with this index.
#[inline(always)]
pub fn locate<T>(base: *const T, index: Index) -> *const T {
    base.wrapping_byte_add(usize::from(index) * (size_of::<T>() / unit::<T>()))
}

/// Returns the indices of `v` in sorted order; or, if `halves`, those of `v[..v.len() / 2]` in sorted
/// order and then those of the rest. Whatever the comparator does, each index is there once.
#[inline(never)]
pub fn rank<'a, T>(
    v: &[T],
    halves: bool,
    tables: &'a mut Tables,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> &'a mut [Index] {
    const { assert!(LEAF_LEN <= 16 && (MAX_CHUNK - 1) * unit::<T>() <= Index::MAX as usize) };
    let (base, len) = (v.as_ptr(), v.len());
    assert!((MIN_LEN..=MAX_CHUNK).contains(&len));
    // At each depth, run `i` starts at `i * len >> depth`: lengths differ by one at most.
    let mut depth = len.div_ceil(LEAF_LEN).next_power_of_two().max(LANES).ilog2();
    let mut from = tables.as_mut_ptr().cast::<Index>();
    let mut to = from.wrapping_add(MAX_CHUNK);
    // SAFETY: each pass covers `0..len`, which fits in a table, and leaves each run's indices in that
    // run's range. Leaves have 1 to `LEAF_LEN` elements, and all runs of a pass are within one in length.
    unsafe {
        for first in (0..1 << depth).step_by(LANES) {
            insert_side_by_side(
                base,
                array::from_fn(|i| ((first + i) * len) >> depth),
                from,
                is_less,
            );
        }
        while depth > 1 {
            for first in (0..1 << depth).step_by(4) {
                let at = |i: usize| ((first + i) * len) >> depth;
                let mut a = Ends::new(from, to, at(0), at(1), at(2));
                let mut b = Ends::new(from, to, at(2), at(3), at(4));
                for _ in 0..(at(2) - at(0)).min(at(4) - at(2)) / 2 {
                    a.step_front(base, is_less);
                    b.step_front(base, is_less);
                    a.step_back(base, is_less);
                    b.step_back(base, is_less);
                }
                a.close(base, from, to, at(0)..at(2), is_less);
                b.close(base, from, to, at(2)..at(4), is_less);
            }
            (from, to, depth) = (to, from, depth - 1);
        }
        if !halves {
            let mut whole = Ends::new(from, to, 0, len / 2, len);
            for _ in 0..len / 2 {
                whole.step_front(base, is_less);
                whole.step_back(base, is_less);
            }
            whole.close(base, from, to, 0..len, is_less);
            from = to;
        }
        slice::from_raw_parts_mut(from, len)
    }
}

/// Sorts the leaves between neighbouring `bounds`, and writes their indices to the same range of
/// `table`. A leaf's order is a word of 4-bit positions, so inserting is a shift.
///
/// # Safety
/// The bounds are within `base` and `table`. The leaves have 1 to 16 elements, and differ in length
/// by one at most.
#[inline(always)]
unsafe fn insert_side_by_side<T>(
    base: *const T,
    bounds: [usize; LANES + 1],
    table: *mut Index,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let common = (bounds[LANES] - bounds[0]) / LANES;
    let leaves: [*const T; LANES] = array::from_fn(|lane| base.wrapping_add(bounds[lane]));
    let mut orders = [0u64; LANES];
    // SAFETY: a leaf is only asked to insert an element that it has, and writes only its own range.
    unsafe {
        for next in 1..common {
            insert(leaves, &mut orders, next, is_less);
        }
        for lane in 0..LANES {
            let (start, end) = (bounds[lane], bounds[lane + 1]);
            debug_assert!(common >= 1 && (common..=common + 1).contains(&(end - start)));
            let mut order = [orders[lane]];
            if end - start > common {
                insert([leaves[lane]], &mut order, common, is_less);
            }
            for position in start..end {
                table
                    .add(position)
                    .write(((start + (order[0] & 15) as usize) * unit::<T>()) as Index);
                order[0] >>= 4;
            }
        }
    }
}

/// Inserts element `next` of each leaf into its order, after any equal ones.
///
/// # Safety
/// Each order is a permutation of `0..next`, and each leaf has an element `next`, which is below 16.
#[inline(always)]
unsafe fn insert<T, const N: usize>(
    leaves: [*const T; N],
    orders: &mut [u64; N],
    next: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    // This is `search::bisect` in each lane, counting in bits.
    let mut lows = [0u32; N];
    let mut span = next as u32;
    while span > 0 {
        let step = 4 * (span - span / 2);
        for lane in 0..N {
            let probe = (orders[lane] >> (lows[lane] + step - 4)) as usize & 15;
            debug_assert!(probe < next && next < 16);
            // SAFETY: the search stays among the first `next` positions, whose values are below `next`.
            let before = unsafe { is_less(&*leaves[lane].add(next), &*leaves[lane].add(probe)) };
            lows[lane] = select_unpredictable(before, lows[lane], lows[lane] + step);
        }
        span /= 2;
    }
    for lane in 0..N {
        // Adding 15 times the upper part shifts it up by one position.
        let upper = orders[lane] >> lows[lane];
        orders[lane] += (upper * 15 + next as u64) << lows[lane];
    }
}

/// The two ends of a merge of indices. Neither checks where the other is.
struct Ends {
    left: *const Index,
    right: *const Index,
    out: *mut Index,
    left_end: *const Index,
    right_end: *const Index,
    out_end: *mut Index,
}

impl Ends {
    #[inline(always)]
    fn new(from: *const Index, to: *mut Index, start: usize, mid: usize, end: usize) -> Ends {
        debug_assert!(end <= MAX_CHUNK && (mid - start).abs_diff(end - mid) <= 1);
        Ends {
            left: from.wrapping_add(start),
            right: from.wrapping_add(mid),
            out: to.wrapping_add(start),
            left_end: from.wrapping_add(mid),
            right_end: from.wrapping_add(end),
            out_end: to.wrapping_add(end),
        }
    }

    /// # Safety
    /// This end has made fewer steps than the shorter run is long, and the indices suit `base`.
    #[inline(always)]
    unsafe fn step_front<T>(&mut self, base: *const T, is_less: &mut impl FnMut(&T, &T) -> bool) {
        debug_assert!(self.left < self.right && self.out < self.out_end);
        // SAFETY: so few steps cannot have carried a cursor out of its run.
        unsafe {
            let (left, right) = (*self.left, *self.right);
            let right_wins = is_less(&*locate(base, right), &*locate(base, left));
            self.out.write(select_unpredictable(right_wins, right, left));
            self.out = self.out.add(1);
            self.right = self.right.add(right_wins as usize);
            self.left = self.left.add(!right_wins as usize);
        }
    }

    /// # Safety
    /// As for [`step_front`](Self::step_front).
    #[inline(always)]
    unsafe fn step_back<T>(&mut self, base: *const T, is_less: &mut impl FnMut(&T, &T) -> bool) {
        debug_assert!(self.left_end < self.right_end && self.out < self.out_end);
        // SAFETY: so few steps cannot have carried a cursor out of its run.
        unsafe {
            let (left, right) = (*self.left_end.sub(1), *self.right_end.sub(1));
            let left_wins = is_less(&*locate(base, right), &*locate(base, left));
            self.out_end = self.out_end.sub(1);
            self.out_end.write(select_unpredictable(left_wins, left, right));
            self.left_end = self.left_end.sub(left_wins as usize);
            self.right_end = self.right_end.sub(!left_wins as usize);
        }
    }

    /// Places the last indices, two at most, and makes sure that `range` of `to` is a permutation.
    ///
    /// # Safety
    /// The arguments are those of `new`, and both ends have made equally many steps.
    #[inline(always)]
    unsafe fn close<T>(
        mut self,
        base: *const T,
        from: *const Index,
        to: *mut Index,
        range: core::ops::Range<usize>,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) {
        // SAFETY: two open slots mean that each run is one longer than the steps made. If the left
        // run has no more than the open slots left, and no fewer than none, the right has the rest.
        unsafe {
            let mut open = self.out_end.offset_from(self.out);
            debug_assert!((0..=2).contains(&open));
            if open == 2 {
                self.step_front(base, is_less);
                open = 1;
            }
            let in_left = self.left_end.offset_from(self.left);
            if !(0..=open).contains(&in_left) {
                // The ends disagree, so the order is inconsistent and any permutation will do.
                ptr::copy_nonoverlapping(from.add(range.start), to.add(range.start), range.len());
            } else if open == 1 {
                self.out.write(*select_unpredictable(in_left == 1, self.left, self.right));
            }
        }
    }
}
