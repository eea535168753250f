//! Working out the order of a chunk without moving it: binary insertion, then balanced merges.
//!
//! Only small indices move, so nothing here needs a panic guard, and a merge may look at an element
//! that its other end has already placed. That frees the loops of all end checks: their trip counts
//! depend on the length alone, and no branch depends on a comparison.
//!
//! The two halves of a chunk are *twins*: they are equally long, and their indices lie `TWIN` apart
//! in a table. So one set of loop counters serves both, and four chains fit in x86-64's registers.

use crate::branch_free::keep_branch_free;
use crate::search::bisect;
use crate::tuning::{LEAF_LEN, MAX_CHUNK, is_large};
use core::hint::select_unpredictable;
use core::mem::MaybeUninit;
use core::{ptr, slice};

/// An element's position in its chunk, times [`unit`].
pub type Index = u16;

/// A leaf's room in a table. An insertion always shifts `LEAF_LEN` indices, so it needs twice that.
const SLOT: usize = 2 * LEAF_LEN;

/// The room for one half of a chunk.
const TWIN: usize = MAX_CHUNK / 2 / LEAF_LEN * SLOT;

/// Two tables, which the levels of merges go back and forth between.
pub type Tables = MaybeUninit<[[[Index; TWIN]; 2]; 2]>;

/// The shortest chunk: two leaves in each half.
pub const MIN_LEN: usize = 4;

/// Indices count bytes where that fits, which saves a multiplication per comparison.
pub const fn unit<T>() -> usize {
    if is_large::<T>() { 1 } else { size_of::<T>() }
}

/// The address of the element with this index.
#[inline(always)]
pub fn locate<T>(base: *const T, index: usize) -> *const T {
    base.wrapping_byte_add(index * (size_of::<T>() / unit::<T>()))
}

/// Returns the indices of `v` in sorted order, and nothing else; or, if `halves`, those of
/// `v[..v.len() / 2]` and those of the rest. Whatever the comparator does, each index is there
/// once.
#[inline(never)]
pub fn rank<'a, T>(
    v: &[T],
    halves: bool,
    tables: &'a mut Tables,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> [&'a mut [Index]; 2] {
    const { assert!(MAX_CHUNK.is_power_of_two() && LEAF_LEN.is_power_of_two()) };
    const { assert!((MAX_CHUNK - 1) * unit::<T>() <= Index::MAX as usize) };
    let (base, len, half) = (v.as_ptr(), v.len(), v.len() / 2);
    assert!((MIN_LEN..=MAX_CHUNK).contains(&len));
    // At each depth, run `i` of a half starts with element `i * half >> depth`, so lengths differ
    // by one at most. Its indices start at `i * stride`.
    let mut depth = half.div_ceil(LEAF_LEN).next_power_of_two().ilog2().max(1);
    let mut stride = SLOT;
    let mut from = tables.as_mut_ptr().cast::<Index>();
    let mut to = from.wrapping_add(2 * TWIN);
    // SAFETY: `stride << depth` is at most `TWIN`, and a stride is twice the longest run. Each pass
    // leaves a permutation of each run's indices where the next one looks for it.
    unsafe {
        sort_leaves(base, from, half, depth, is_less);
        while depth > 0 {
            for run in (0..1 << depth).step_by(2) {
                let [start, mid, end] = [run, run + 1, run + 2].map(|i| (i * half) >> depth);
                let (from, to) = (from.add(run * stride), to.add(run * stride));
                merge::<T, _, 2>(base, from, to, mid - start, stride, end - mid, is_less);
            }
            (from, to, depth, stride) = (to, from, depth - 1, 2 * stride);
        }
        let (mut last, mut last_len) = (from.add(TWIN), half);
        if !halves {
            merge::<T, _, 1>(base, from, to, half, TWIN, half, is_less);
            (last, last_len) = (to, 2 * half);
        }
        if len % 2 == 1 {
            let odd = (len - 1) * unit::<T>();
            let place = bisect(last_len, |i| {
                !is_less(&v[len - 1], &*locate(base, last.add(i).read().into()))
            });
            ptr::copy(last.add(place), last.add(place + 1), last_len - place);
            last.add(place).write(odd as Index);
            last_len += 1;
        }
        let last = slice::from_raw_parts_mut(last, last_len);
        if halves { [slice::from_raw_parts_mut(from, half), last] } else { [last, &mut []] }
    }
}

/// Sorts all leaves by binary insertion. It takes one element of every leaf in turn, so that
/// neighbouring searches are independent and the processor overlaps them.
///
/// # Safety
/// `table` has a slot for each of the `1 << depth` leaves of a half, and a twin. There are two
/// leaves or more, of 1 to `LEAF_LEN` elements.
#[inline(always)]
unsafe fn sort_leaves<T>(
    base: *const T,
    table: *mut Index,
    half: usize,
    depth: u32,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (leaves, common, unit) = (1 << depth, half >> depth, unit::<T>());
    debug_assert!(leaves * SLOT <= TWIN && common >= 1 && half <= leaves * LEAF_LEN);
    let start = |leaf: usize| (leaf * half) >> depth;
    let slot = |leaf: usize, twin: usize| table.wrapping_add(leaf * SLOT + twin * TWIN);
    // SAFETY: a slot holds `next` indices when the leaf's element `next` is inserted.
    unsafe {
        for leaf in 0..leaves {
            slot(leaf, 0).write((start(leaf) * unit) as Index);
            slot(leaf, 1).write(((start(leaf) + half) * unit) as Index);
        }
        for next in 1..common {
            for leaf in (0..leaves).step_by(2) {
                let (a, b) = (start(leaf) + next, start(leaf + 1) + next);
                let slots = [slot(leaf, 0), slot(leaf, 1), slot(leaf + 1, 0), slot(leaf + 1, 1)];
                insert(base, slots, [a, a + half, b, b + half].map(|i| i * unit), next, is_less);
            }
        }
        for leaf in 0..leaves {
            let a = start(leaf) + common;
            if a < start(leaf + 1) {
                let slots = [slot(leaf, 0), slot(leaf, 1)];
                insert(base, slots, [a * unit, (a + half) * unit], common, is_less);
            }
        }
    }
}

/// Inserts each of `new` among the `len` sorted indices of its slot, after any equal ones.
///
/// # Safety
/// Each slot holds `len` indices, which is less than `LEAF_LEN`.
#[inline(always)]
unsafe fn insert<T, const LANES: usize>(
    base: *const T,
    mut places: [*mut Index; LANES],
    new: [usize; LANES],
    len: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    debug_assert!((1..LEAF_LEN).contains(&len));
    // SAFETY: this is `search::bisect` in each lane, so it reads below `len` and ends at `len` at
    // most. The shift then stays within the slot.
    unsafe {
        let mut span = len;
        loop {
            keep_branch_free::<T>();
            let step = span - span / 2;
            for lane in 0..LANES {
                let beyond = places[lane].add(step);
                let before =
                    is_less(&*locate(base, new[lane]), &*locate(base, beyond.sub(1).read().into()));
                places[lane] = select_unpredictable(before, places[lane], beyond);
            }
            span /= 2;
            if span == 0 {
                break;
            }
        }
        for lane in 0..LANES {
            ptr::copy(places[lane], places[lane].add(1), LEAF_LEN);
            places[lane].write(new[lane] as Index);
        }
    }
}

/// Merges the `left_len` indices at `from` with the `right_len` ones that lie `right_start` further
/// on, from both ends, and does the same for `TWINS - 1` twins.
///
/// # Safety
/// The runs are initialised and not empty, and differ in length by one at most. `to` is in the
/// other table, and has room for both.
#[inline(never)]
unsafe fn merge<T, F: FnMut(&T, &T) -> bool, const TWINS: usize>(
    base: *const T,
    from: *const Index,
    to: *mut Index,
    left_len: usize,
    right_start: usize,
    right_len: usize,
    is_less: &mut F,
) {
    debug_assert!(left_len.abs_diff(right_len) <= 1 && left_len.min(right_len) > 0);
    // Each end keeps one cursor. The other follows from their sum, which twins share.
    let (mut rights, mut front_sum) = ([right_start; TWINS], right_start);
    let (mut lefts, mut back_sum) = ([left_len - 1; TWINS], left_len + right_start + right_len - 2);
    // SAFETY: before a step, its end has made fewer steps than the shorter run is long, so both of
    // its cursors are within their runs. The ends stop with one place of the output between them.
    unsafe {
        let read = |twin: usize, position: usize| {
            debug_assert!(position < left_len || position.wrapping_sub(right_start) < right_len);
            usize::from(from.add(twin * TWIN).add(position).read())
        };
        let (mut front, mut back) = (to, to.add(left_len + right_len - 1));
        let mut step_front = |front: *mut Index, sum: usize, is_less: &mut F| {
            for (twin, cursor) in rights.iter_mut().enumerate() {
                let (left, right) = (read(twin, sum - *cursor), read(twin, *cursor));
                let right_wins = is_less(&*locate(base, right), &*locate(base, left));
                front
                    .add(twin * TWIN)
                    .write(select_unpredictable(right_wins, right, left) as Index);
                *cursor += usize::from(right_wins);
            }
        };
        for _ in 0..(left_len + right_len - 1) / 2 {
            keep_branch_free::<T>();
            step_front(front, front_sum, is_less);
            for (twin, cursor) in lefts.iter_mut().enumerate() {
                let (left, right) = (read(twin, *cursor), read(twin, back_sum - *cursor));
                let left_wins = is_less(&*locate(base, right), &*locate(base, left));
                back.add(twin * TWIN).write(select_unpredictable(left_wins, left, right) as Index);
                *cursor = cursor.wrapping_sub(usize::from(left_wins));
            }
            (front, front_sum) = (front.add(1), front_sum + 1);
            (back, back_sum) = (back.sub(1), back_sum - 1);
        }
        if front != back {
            step_front(front, front_sum, is_less);
            (front, front_sum) = (front.add(1), front_sum + 1);
        }
        for twin in 0..TWINS {
            // If the left run has one index left, or none, then the right run has none, or one.
            let left = front_sum - rights[twin];
            let in_left = lefts[twin].wrapping_add(1).wrapping_sub(left);
            if in_left <= 1 {
                let last = read(twin, select_unpredictable(in_left == 1, left, rights[twin]));
                front.add(twin * TWIN).write(last as Index);
            } else {
                concatenate(
                    from.add(twin * TWIN),
                    to.add(twin * TWIN),
                    left_len,
                    right_start,
                    right_len,
                );
            }
        }
    }
}

/// What [`merge`] does when its ends disagree: the order is inconsistent, so any permutation will
/// do.
///
/// # Safety
/// As for [`merge`].
#[cold]
unsafe fn concatenate(
    from: *const Index,
    to: *mut Index,
    left_len: usize,
    right_start: usize,
    right_len: usize,
) {
    debug_assert!(left_len <= right_start && left_len + right_len <= 2 * TWIN);
    // SAFETY: both runs fit in the output, which is apart from them.
    unsafe {
        ptr::copy_nonoverlapping(from, to, left_len);
        ptr::copy_nonoverlapping(from.add(right_start), to.add(left_len), right_len);
    }
}
