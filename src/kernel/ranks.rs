//! Working out the order of a chunk without moving it, as [`network`](super::network) would.
//!
//! Only small indices move, and no comparator can change those. So nothing here needs a panic guard,
//! and a merge writes its winners at once. Two lanes lie a fixed distance apart in a table, so one
//! set of loop counters serves both, and four chains fit in x86-64's registers.

use super::branch_free::{inlined, keep_branch_free};
use super::check;
use super::groups::{group_depth, sort_groups};
use super::search::bisect;
use crate::tuning::{MAX_CHUNK, is_large};
use core::hint::select_unpredictable;
use core::mem::MaybeUninit;
use core::{ptr, slice};

/// An element's position in its chunk, times [`unit`].
pub type Index = u16;

/// The room for one lane.
const LANE_SLOTS: usize = MAX_CHUNK / 2;

/// Two tables of two lanes, which the levels of merges go back and forth between.
pub type Tables = MaybeUninit<[[[Index; LANE_SLOTS]; 2]; 2]>;

/// Indices count bytes where that fits, which saves a multiplication per comparison.
pub const fn unit<T>() -> usize {
    if is_large(size_of::<T>()) { 1 } else { size_of::<T>() }
}

/// The address of the element with this index.
#[inline(always)]
pub fn locate<T>(base: *const T, index: usize) -> *const T {
    base.wrapping_byte_add(index * (size_of::<T>() / unit::<T>()))
}

/// Returns the indices of `v` in sorted order, and nothing else; or, if `in_halves`, those of
/// `v[..v.len() / 2]` and those of the rest. Whatever the comparator does, each index is there
/// once.
#[inline(never)]
pub fn rank<'a, T>(
    v: &[T],
    in_halves: bool,
    tables: &'a mut Tables,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> [&'a mut [Index]; 2] {
    const { assert!((MAX_CHUNK - 1) as u64 * unit::<T>() as u64 <= Index::MAX as u64) };
    let (base, len, half) = (v.as_ptr(), v.len(), v.len() / 2);
    check((2..=MAX_CHUNK).contains(&len));
    let mut from = tables.as_mut_ptr().cast::<Index>();
    let mut to = from.wrapping_add(2 * LANE_SLOTS);
    // SAFETY: a lane has `half <= LANE_SLOTS` indices, and one more only if that is less. At each
    // depth its run `i` starts at `i * half >> depth`, so lengths differ by one at most. Each level
    // leaves a permutation of each run's indices where the next one looks for it.
    unsafe {
        let mut depth = group_depth(half);
        for lane in 0..2 {
            let indices = from.add(lane * LANE_SLOTS);
            count_up(indices, half, lane * half, unit::<T>());
            if half > 1 {
                let is_less = &mut *is_less;
                let at = move |index: &Index| &*locate(base, usize::from(*index));
                sort_groups(indices, indices, half, depth, &mut move |a, b| is_less(at(a), at(b)));
            }
        }
        while depth > 0 {
            let (mut start, mut scaled) = (0, 0);
            while start < half {
                let (mid, end) = ((scaled + half) >> depth, (scaled + 2 * half) >> depth);
                merge::<T, _, 2>(
                    base,
                    from.add(start),
                    to.add(start),
                    mid - start,
                    mid - start,
                    end - mid,
                    is_less,
                );
                (start, scaled) = (end, scaled + 2 * half);
            }
            (from, to, depth) = (to, from, depth - 1);
        }
        let second = from.add(LANE_SLOTS);
        if len % 2 == 1 {
            let place = bisect(half, |i| {
                !is_less(&v[len - 1], &*locate(base, second.add(i).read().into()))
            });
            debug_assert!(place <= half && half < LANE_SLOTS);
            ptr::copy(second.add(place), second.add(place + 1), half - place);
            second.add(place).write(((len - 1) * unit::<T>()) as Index);
        }
        if in_halves {
            return [
                slice::from_raw_parts_mut(from, half),
                slice::from_raw_parts_mut(second, len - half),
            ];
        }
        merge::<T, _, 1>(base, from, to, half, LANE_SLOTS, len - half, is_less);
        [slice::from_raw_parts_mut(to, len), &mut []]
    }
}

/// Writes the indices of at least `len` elements from position `first`, in whole groups of eight.
///
/// # Safety
/// `to` has `LANE_SLOTS >= len` slots.
#[inline(never)]
unsafe fn count_up(to: *mut Index, len: usize, first: usize, unit: usize) {
    const { assert!(LANE_SLOTS.is_multiple_of(8)) };
    let mut group: [Index; 8] =
        core::array::from_fn(|i| ((first + i) as Index).wrapping_mul(unit as Index));
    for i in 0..len.div_ceil(8) {
        debug_assert!(8 * (i + 1) <= LANE_SLOTS);
        // SAFETY: the slots come in whole groups.
        unsafe { to.cast::<[Index; 8]>().add(i).write(group) };
        group = group.map(|index| index.wrapping_add(8 * unit as Index));
    }
}

/// Merges the `left_len` indices at `from` with the `right_len` ones that lie `right_start` further
/// on, from both ends, and does the same for the other lane, if any.
///
/// # Safety
/// The runs are initialised and not empty, and differ in length by one at most. `to` is in the
/// other table, and has room for both.
#[inline(never)]
unsafe fn merge<T, F: FnMut(&T, &T) -> bool, const LANES: usize>(
    base: *const T,
    from: *const Index,
    to: *mut Index,
    left_len: usize,
    right_start: usize,
    right_len: usize,
    is_less: &mut F,
) {
    debug_assert!(left_len.abs_diff(right_len) <= 1 && left_len.min(right_len) > 0);
    // Each end keeps one cursor. The other follows from their sum, which lanes share.
    let (mut rights, mut front_sum) = ([right_start; LANES], right_start);
    let (mut lefts, mut back_sum) = ([left_len - 1; LANES], left_len + right_start + right_len - 2);
    // SAFETY: before a step, its end has made fewer steps than the shorter run is long, so both of
    // its cursors are within their runs. The ends stop with one place of the output between them.
    unsafe {
        let read = |lane: usize, position: usize| {
            debug_assert!(position < left_len || position.wrapping_sub(right_start) < right_len);
            usize::from(from.add(lane * LANE_SLOTS).add(position).read())
        };
        let (mut front, mut back) = (to, to.add(left_len + right_len - 1));
        let mut step_front = inlined(
            #[inline(always)]
            |front: *mut Index, sum: usize, is_less: &mut F| {
                for (lane, cursor) in rights.iter_mut().enumerate() {
                    let (left, right) = (read(lane, sum - *cursor), read(lane, *cursor));
                    let right_wins = is_less(&*locate(base, right), &*locate(base, left));
                    front
                        .add(lane * LANE_SLOTS)
                        .write(select_unpredictable(right_wins, right, left) as Index);
                    *cursor += usize::from(right_wins);
                }
            },
        );
        for _ in 0..(left_len + right_len - 1) / 2 {
            keep_branch_free::<T>();
            step_front(front, front_sum, is_less);
            for (lane, cursor) in lefts.iter_mut().enumerate() {
                let (left, right) = (read(lane, *cursor), read(lane, back_sum - *cursor));
                let left_wins = is_less(&*locate(base, right), &*locate(base, left));
                back.add(lane * LANE_SLOTS)
                    .write(select_unpredictable(left_wins, left, right) as Index);
                *cursor = cursor.wrapping_sub(usize::from(left_wins));
            }
            (front, front_sum) = (front.add(1), front_sum + 1);
            (back, back_sum) = (back.sub(1), back_sum - 1);
        }
        if front != back {
            step_front(front, front_sum, is_less);
            (front, front_sum) = (front.add(1), front_sum + 1);
        }
        for lane in 0..LANES {
            // If the left run has one index left, or none, then the right run has none, or one.
            let left = front_sum - rights[lane];
            let in_left = lefts[lane].wrapping_add(1).wrapping_sub(left);
            if in_left <= 1 {
                let last = read(lane, select_unpredictable(in_left == 1, left, rights[lane]));
                front.add(lane * LANE_SLOTS).write(last as Index);
            } else {
                concatenate(
                    from.add(lane * LANE_SLOTS),
                    to.add(lane * LANE_SLOTS),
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
    debug_assert!(left_len <= right_start && left_len + right_len <= 2 * LANE_SLOTS);
    // SAFETY: both runs fit in the output, which is apart from them.
    unsafe {
        ptr::copy_nonoverlapping(from, to, left_len);
        ptr::copy_nonoverlapping(from.add(right_start), to.add(left_len), right_len);
    }
}
