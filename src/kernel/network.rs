//! A merge sort of narrow elements in which no branch depends on a comparison.
//!
//! Sorted groups are joined by merges from both ends. The runs of a level differ in length by one at
//! most, so a merge needs no end checks: its trip count depends on the length alone. Without them
//! one end may look at an element that the other has placed, so a level first notes its winners in a
//! table, and only then copies them.
//!
//! It works on one *lane*, or on two equally long ones side by side, which makes four chains of
//! steps that do not wait for each other.

use super::branch_free::{inlined, keep_branch_free};
use super::groups::{group_depth, sort_groups};
use super::moves::Refill;
use super::search::bisect;
use crate::tuning::{MAX_CHUNK, is_narrow};
use core::hint::select_unpredictable as select;
use core::mem::{self, MaybeUninit};
use core::{ptr, slice};

/// How many bytes an element is from the start of the first lane.
pub type Offset = u16;

/// Where the second lane's winners begin in a table.
const LANE_SLOTS: usize = MAX_CHUNK / 2;

/// The memory of one sort.
///
/// It is *valid* for a length if `home` holds that many narrow elements, `spare` is apart with room
/// for as many, and `table` has a slot for each element of one lane, or `MAX_CHUNK` for two lanes.
pub struct Network<T> {
    pub home: *mut T,
    pub spare: *mut T,
    pub table: *mut Offset,
}

impl<T> Network<T> {
    /// Sorts `LANES` lanes of `len` elements each. They end up in `spare` if `to_spare`, and else,
    /// or in a panic, at home.
    ///
    /// # Safety
    /// `self` is valid for all lanes together, which have up to `MAX_CHUNK` elements, and `len >= 2`.
    #[inline(always)]
    pub unsafe fn sort<const LANES: usize>(
        &self,
        len: usize,
        to_spare: bool,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) {
        debug_assert!(len >= 2 && len * LANES <= MAX_CHUNK && is_narrow(size_of::<T>()));
        let mut depth = group_depth(len);
        let (mut from, mut to) = (self.home, self.spare);
        if (depth % 2 == 1) != to_spare {
            mem::swap(&mut from, &mut to);
        }
        // SAFETY: the input of a level owns the elements until the level is over.
        unsafe {
            for lane in 0..LANES {
                sort_groups(self.home.add(lane * len), from.add(lane * len), len, depth, is_less);
            }
            let mut on_panic = Refill { from: self.spare, to: self.home, len: 0 };
            while depth > 0 {
                on_panic.len = if from == self.spare { LANES * len } else { 0 };
                merge_level::<T, LANES>(from, to, self.notes::<LANES>(len), depth, is_less);
                (from, to, depth) = (to, from, depth - 1);
            }
            mem::forget(on_panic);
        }
    }

    /// Sorts the first `len / 2` elements and the others into `spare`, and then if `merge` merges
    /// them back home. In a panic they all end up at home.
    ///
    /// # Safety
    /// `self` is valid for two lanes and for `4..=MAX_CHUNK` elements.
    #[inline(always)]
    pub unsafe fn sort_halves(
        &self,
        len: usize,
        merge: bool,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) {
        let half = len / 2;
        // SAFETY: the spare owns the two lanes once they are sorted, and an odd element once it has
        // been inserted into the second, where the search stays.
        unsafe {
            self.sort::<2>(half, true, is_less);
            let mut on_panic = Refill { from: self.spare, to: self.home, len: 2 * half };
            if len % 2 == 1 {
                let (odd, second) = (self.home.add(len - 1), self.spare.add(half));
                let place = bisect(half, |i| !is_less(&*odd, &*second.add(i)));
                debug_assert!(place <= half);
                ptr::copy(second.add(place), second.add(place + 1), half - place);
                ptr::copy_nonoverlapping(odd, second.add(place), 1);
                on_panic.len = len;
            }
            if merge {
                merge_level::<T, 1>(self.spare, self.home, self.notes::<1>(len), 1, is_less);
            }
            mem::forget(on_panic);
        }
    }

    /// The table up to the last slot of the last lane.
    ///
    /// # Safety
    /// `self` is valid for these lanes, and its table is not in use.
    #[inline(always)]
    unsafe fn notes<'a, const LANES: usize>(&self, len: usize) -> &'a mut [MaybeUninit<Offset>] {
        debug_assert!((LANES - 1) * LANE_SLOTS + len <= MAX_CHUNK);
        // SAFETY: a valid table is that long.
        unsafe { slice::from_raw_parts_mut(self.table.cast(), (LANES - 1) * LANE_SLOTS + len) }
    }
}

/// Merges the `1 << depth` runs of each lane in pairs, from `from` into `to`. Run `i` starts at
/// `i * len >> depth`. Whatever the comparator says, `to` gets each element once, after its last
/// comparison. Since `notes` is a reference, the compiler knows that the comparator cannot read it.
///
/// # Safety
/// The arguments are those of a valid [`Network`], `depth > 0`, and no run is empty.
#[inline(never)]
unsafe fn merge_level<T, const LANES: usize>(
    from: *const T,
    to: *mut T,
    notes: &mut [MaybeUninit<Offset>],
    depth: u32,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (len, notes) =
        (notes.len() - (LANES - 1) * LANE_SLOTS, notes.as_mut_ptr().cast::<Offset>());
    debug_assert!(depth > 0 && len >> depth > 0);
    let (mut start, mut scaled) = (0, 0);
    // SAFETY: the pairs cover each lane, and the notes of a pair name each of its elements once.
    unsafe {
        while start < len {
            let (mid, end) = ((scaled + len) >> depth, (scaled + 2 * len) >> depth);
            note_winners::<T, _, LANES>(from, len, [start, mid, end], notes, is_less);
            (start, scaled) = (end, scaled + 2 * len);
        }
        for place in 0..len {
            for lane in 0..LANES {
                let winner = usize::from(notes.add(lane * LANE_SLOTS + place).read());
                debug_assert!(winner / size_of::<T>() / len == lane);
                ptr::copy_nonoverlapping(from.byte_add(winner), to.add(lane * len + place), 1);
            }
        }
    }
}

/// Notes the merged order of `start..mid` and `mid..end` in each lane of `len` elements.
///
/// # Safety
/// Both runs are within a lane and not empty, and differ in length by one at most.
#[inline(always)]
unsafe fn note_winners<T, F: FnMut(&T, &T) -> bool, const LANES: usize>(
    from: *const T,
    len: usize,
    [start, mid, end]: [usize; 3],
    notes: *mut Offset,
    is_less: &mut F,
) {
    debug_assert!(start < mid && mid < end && end <= len && (mid - start).abs_diff(end - mid) <= 1);
    let size = size_of::<T>();
    let cursors = |left: usize, right: usize| -> [[usize; 2]; LANES] {
        core::array::from_fn(|lane| [(lane * len + left) * size, (lane * len + right) * size])
    };
    let (mut fronts, mut backs) = (cursors(start, mid), cursors(mid - 1, end - 1));
    // SAFETY: before a step, its end has made fewer steps than the shorter run is long, so both of
    // its cursors are within their runs. The ends stop with one place between them.
    unsafe {
        let right_is_less = inlined(
            #[inline(always)]
            |left: usize, right: usize, is_less: &mut F| {
                debug_assert!(
                    (start..mid).contains(&(left / size % len))
                        && (mid..end).contains(&(right / size % len))
                );
                is_less(&*from.byte_add(right), &*from.byte_add(left))
            },
        );
        let mut step_front = inlined(
            #[inline(always)]
            |front: *mut Offset, is_less: &mut F| {
                for (lane, [left, right]) in fronts.iter_mut().enumerate() {
                    let right_wins = right_is_less(*left, *right, is_less);
                    let winner = select(right_wins, *right, *left);
                    front.add(lane * LANE_SLOTS).write(winner as Offset);
                    let next = winner + size;
                    (*left, *right) =
                        (select(right_wins, *left, next), select(right_wins, next, *right));
                }
            },
        );
        let (mut front, mut back) = (notes.add(start), notes.add(end - 1));
        for _ in 0..(end - start - 1) / 2 {
            keep_branch_free::<T>();
            step_front(front, is_less);
            for (lane, [left, right]) in backs.iter_mut().enumerate() {
                let left_wins = right_is_less(*left, *right, is_less);
                let winner = select(left_wins, *left, *right);
                back.add(lane * LANE_SLOTS).write(winner as Offset);
                let next = winner.wrapping_sub(size);
                (*left, *right) = (select(left_wins, next, *left), select(left_wins, *right, next));
            }
            (front, back) = (front.add(1), back.sub(1));
        }
        if front != back {
            step_front(front, is_less);
        }
        for (lane, ([left, right], [last_left, _])) in fronts.into_iter().zip(backs).enumerate() {
            // If the left run has one element left, or none, then the right run has none, or one.
            let in_left = last_left.wrapping_add(size).wrapping_sub(left);
            if in_left <= size {
                back.add(lane * LANE_SLOTS).write(select(in_left == 0, right, left) as Offset);
            } else {
                keep_order(
                    notes.add(lane * LANE_SLOTS + start),
                    end - start,
                    (lane * len + start) * size,
                    size,
                );
            }
        }
    }
}

/// Notes `len` elements from the offset `first` in their old order. The two ends of their merge
/// disagree, so the order is inconsistent and any permutation will do.
///
/// # Safety
/// `notes` has `len` slots.
#[cold]
#[inline(never)]
unsafe fn keep_order(notes: *mut Offset, len: usize, first: usize, size: usize) {
    debug_assert!(len <= MAX_CHUNK);
    for place in 0..len {
        // SAFETY: `place < len`. `black_box` keeps this rare loop from being unrolled.
        unsafe { notes.add(core::hint::black_box(place)).write((first + place * size) as Offset) };
    }
}
