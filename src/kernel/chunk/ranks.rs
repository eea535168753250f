//! Working out the order of a chunk without moving it, as [`network`](super::network) would.
//!
//! Only small indices move, and no comparator can change those. So nothing here needs a panic guard,
//! and a merge writes its winners at once. Two lanes lie a fixed distance apart in a table, so one
//! set of loop counters serves both, and four chains fit in x86-64's registers.

use super::bundles::{bundle_depth, sort_bundles};
use crate::kernel::Comparator;
use crate::kernel::branch_free::{keep_branch_free, opaque, select};
use crate::kernel::check;
use crate::kernel::merge::{BACK, FRONT};
use crate::kernel::search::bisect;
use crate::tuning::{MAX_CHUNK, is_large, is_narrow};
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

/// Returns the indices of `v` in sorted order; or, if `in_halves`, those of `v[..v.len() / 2]` and then
/// those of the rest. Whatever the comparator does, each index is there once. Narrow elements may
/// first change places within their bundles.
#[inline(never)]
pub fn rank<'a, T>(
    v: &mut [T],
    in_halves: bool,
    tables: &'a mut Tables,
    order: &mut impl Comparator<T>,
) -> &'a mut [Index] {
    const { assert!((MAX_CHUNK - 1) as u64 * unit::<T>() as u64 <= Index::MAX as u64) };
    let len = v.len();
    let half = v.len() / 2;
    let base = v.as_mut_ptr();
    check((2..=MAX_CHUNK).contains(&len));
    let mut from = tables.as_mut_ptr().cast::<Index>();
    let mut to = from.wrapping_add(2 * LANE_SLOTS);
    // SAFETY: a lane has `half <= LANE_SLOTS` indices, and one more only if that is less. At each
    // depth its run `i` starts at `i * half >> depth`, so lengths differ by one at most. Each level
    // leaves a permutation of each run's indices where the next one looks for it.
    unsafe {
        let mut depth = bundle_depth(half);
        // Unrolled, this loop would only be larger.
        for lane in 0..opaque(2) {
            let indices = from.add(lane * LANE_SLOTS);
            let slots = slice::from_raw_parts_mut(indices.cast(), half);
            count_up(slots, (lane * half) as Index, unit::<T>() as Index);
            if half < 2 {
                // There is no bundle to sort.
            } else if const { is_narrow(size_of::<T>()) } {
                // The bundles themselves are as quick to sort, and the network has the code for it.
                let elements = base.add(lane * half);
                sort_bundles(elements, elements, half, depth, order);
            } else {
                let element = |&index: &Index| &*locate(base, index.into());
                let by_element =
                    &mut |a: &Index, b: &Index| order.selects_less(element(a), element(b));
                sort_bundles(indices, indices, half, depth, by_element);
            }
        }
        while depth > 0 {
            let (mut start, mut scaled) = (0, 0);
            for _ in 0..opaque(1 << (depth - 1)) {
                let mid = (scaled + half) >> depth;
                let end = (scaled + 2 * half) >> depth;
                merge::<T, _, 2>(
                    base,
                    from.add(start),
                    to.add(start),
                    mid - start,
                    mid - start,
                    end - mid,
                    order,
                );
                (start, scaled) = (end, scaled + 2 * half);
            }
            (from, to, depth) = (to, from, depth - 1);
        }
        let second = from.add(LANE_SLOTS);
        if len % 2 == 1 {
            let place = bisect(half, |i| {
                !order
                    .selects_less(&*base.add(len - 1), &*locate(base, second.add(i).read().into()))
            });
            debug_assert!(place <= half && half < LANE_SLOTS);
            ptr::copy(second.add(place), second.add(place + 1), half - place);
            second.add(place).write(((len - 1) * unit::<T>()) as Index);
        }
        if in_halves {
            ptr::copy(second, from.add(half), len - half);
            return slice::from_raw_parts_mut(from, len);
        }
        merge::<T, _, 1>(base, from, to, half, LANE_SLOTS, len - half, order);
        slice::from_raw_parts_mut(to, len)
    }
}

/// Fills `slots` with the indices of the elements from position `first` on. All types share it.
#[inline(never)]
fn count_up(slots: &mut [MaybeUninit<Index>], first: Index, unit: Index) {
    for (position, slot) in (first..).zip(slots) {
        slot.write(position * unit);
    }
}

/// Merges the `left_len` indices at `from` with the `right_len` ones that lie `right_start` further
/// on, from both ends, and does the same for the other lane, if any.
///
/// # Safety
/// The runs are initialised and not empty, and differ in length by one at most. `to` is in the
/// other table, and has room for both.
#[inline(never)]
unsafe fn merge<T, C: Comparator<T>, const LANES: usize>(
    base: *const T,
    from: *const Index,
    to: *mut Index,
    left_len: usize,
    right_start: usize,
    right_len: usize,
    order: &mut C,
) {
    debug_assert!(left_len.abs_diff(right_len) <= 1 && left_len.min(right_len) > 0);
    let runs = Runs { base, from, left_len, right_start, right_len };
    // Each end keeps one cursor for each lane. The other follows from their sum, which lanes share.
    let (mut rights, mut front_sum) = ([right_start; LANES], right_start);
    let (mut lefts, mut back_sum) = ([left_len - 1; LANES], left_len + right_start + right_len - 2);
    // SAFETY: before a step, its end has made fewer steps than the shorter run is long, so both of
    // its cursors are within their runs. The ends stop with one place of the output between them.
    unsafe {
        let mut front = to;
        let mut back = to.add(left_len + right_len - 1);
        loop {
            keep_branch_free::<T>();
            runs.step::<LANES, FRONT>(&mut rights, front_sum, front, order);
            (front, front_sum) = (front.add(1), front_sum + 1);
            if front == back {
                break;
            }
            runs.step::<LANES, BACK>(&mut lefts, back_sum, back, order);
            (back, back_sum) = (back.sub(1), back_sum - 1);
            if front == back {
                break;
            }
        }
        for lane in 0..LANES {
            // If the left run has one index left, or none, then the right run has none, or one.
            let left = front_sum - rights[lane];
            let offset = lane * LANE_SLOTS;
            let in_left = lefts[lane].wrapping_add(1).wrapping_sub(left);
            if in_left <= 1 {
                let last = runs.index(lane, select(in_left == 1, left, rights[lane]));
                back.add(offset).write(last as Index);
            } else {
                concatenate(from.add(offset), to.add(offset), left_len, right_start, right_len);
            }
        }
    }
}

/// The input of [`merge`]. Its methods require that each position or cursor is within its run, and
/// that `out` is a slot of the first lane's output.
struct Runs<T> {
    base: *const T,
    from: *const Index,
    left_len: usize,
    right_start: usize,
    right_len: usize,
}

impl<T> Runs<T> {
    #[inline(always)]
    unsafe fn index(&self, lane: usize, position: usize) -> usize {
        debug_assert!(
            position < self.left_len || position.wrapping_sub(self.right_start) < self.right_len
        );
        // SAFETY: the position is within a run.
        unsafe { self.from.add(lane * LANE_SLOTS).add(position).read() as usize }
    }

    /// Takes one step at `END` in each lane. In plain form:
    ///
    /// ```text
    /// front:  if right < left { take right } else { take left }
    /// back:   if right < left { take left } else { take right }
    /// ```
    ///
    /// Each end only tracks the cursor that moves if `right < left`, which saves registers. The other is derived from
    /// the `sum` of both, since each step moves exactly one of them.
    #[inline(always)]
    unsafe fn step<const LANES: usize, const END: bool>(
        &self,
        cursors: &mut [usize; LANES],
        sum: usize,
        out: *mut Index,
        order: &mut impl Comparator<T>,
    ) {
        let mut lane = 0;
        while lane < LANES {
            // SAFETY: both cursors are within their runs, which hold indices of the chunk.
            unsafe {
                let cursor = cursors[lane];
                let tracked = self.index(lane, cursor);
                let derived = self.index(lane, sum - cursor);
                let (left, right) =
                    if END == FRONT { (derived, tracked) } else { (tracked, derived) };
                let right_is_less =
                    order.selects_less(&*locate(self.base, right), &*locate(self.base, left));
                out.add(lane * LANE_SLOTS).write(select(right_is_less, tracked, derived) as Index);
                let step = right_is_less as usize;
                cursors[lane] =
                    if END == FRONT { cursor + step } else { cursor.wrapping_sub(step) };
            }
            lane += 1;
        }
    }
}

/// What [`merge`] does when its ends disagree: the order is inconsistent, so any permutation will
/// do.
///
/// # Safety
/// As for [`merge`].
#[cold]
#[inline(never)]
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
