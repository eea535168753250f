//! A merge sort of a few narrow elements, with little to set up.
//!
//! Sorted bundles are joined by merges from both ends. The runs of a level differ in length by one at
//! most, so a merge needs no end checks: its trip count depends on the length alone. Without them
//! one end may look at an element that the other has placed, so a level first notes its winners in a
//! table, and only then copies them.
//!
//! For 16 to 30 narrow elements, that is a tenth faster than sorting their indices.

use super::bundles::{bundle_depth, sort_bundles};
use crate::kernel::branch_free::{keep_branch_free, opaque, select};
use crate::kernel::memory::moves::Refill;
use crate::kernel::{Comparator, check};
use crate::tuning::{SHORT_LEN, is_narrow};
use core::mem::{self, MaybeUninit};
use core::ptr;

/// How many bytes an element is from the first.
type Offset = u16;

/// Sorts up to `SHORT_LEN` narrow elements.
#[inline(never)]
pub fn sort_few<T>(v: &mut [T], order: &mut impl Comparator<T>) {
    let len = v.len();
    // The offsets of wider elements would not fit their type.
    check(is_narrow(size_of::<T>()) && len <= SHORT_LEN);
    if len < 2 {
        return;
    }
    let mut spare = MaybeUninit::<[T; SHORT_LEN]>::uninit();
    let mut notes = [MaybeUninit::<Offset>::uninit(); SHORT_LEN];
    let home = v.as_mut_ptr();
    let spare = spare.as_mut_ptr().cast();
    let mut depth = bundle_depth(len);
    // The levels go back and forth, and the last must end at home.
    let (mut from, mut to) = if depth % 2 == 1 { (spare, home) } else { (home, spare) };
    // SAFETY: both places have `len` slots. The input of a level owns the elements until the level is
    // over, and the guard brings them home if that is the spare.
    unsafe {
        sort_bundles(home, from, len, depth, order);
        let mut on_panic = Refill { from: spare, to: home, len: 0 };
        while depth > 0 {
            on_panic.len = if from == spare { len } else { 0 };
            merge_level(from, to, &mut notes[..len], depth, order);
            (from, to, depth) = (to, from, depth - 1);
        }
        mem::forget(on_panic);
    }
}

/// Merges `1 << depth` runs in pairs, from `from` into `to`. Run `i` starts at `i * len >> depth`.
/// Whatever the comparator says, `to` gets each element once, after its last comparison. Since `notes`
/// is a reference, the compiler knows that the comparator cannot read it.
///
/// # Safety
/// `from` holds a narrow element for each note, and `to` is apart with room for them. `depth > 0`, and
/// no run is empty.
#[inline(always)]
unsafe fn merge_level<T>(
    from: *const T,
    to: *mut T,
    notes: &mut [MaybeUninit<Offset>],
    depth: u32,
    order: &mut impl Comparator<T>,
) {
    let (len, notes) = (notes.len(), notes.as_mut_ptr().cast::<Offset>());
    debug_assert!(depth > 0 && len >> depth > 0);
    let (mut start, mut scaled) = (0, 0);
    // SAFETY: the pairs cover all elements, and the notes of a pair name each of its elements once.
    unsafe {
        while start < len {
            let mid = (scaled + len) >> depth;
            let end = (scaled + 2 * len) >> depth;
            note_winners(from, start, mid, end, notes, order);
            (start, scaled) = (end, scaled + 2 * len);
        }
        let mut place = 0;
        while place < len {
            let winner = notes.add(place).read() as usize;
            debug_assert!(winner / size_of::<T>() < len);
            ptr::copy_nonoverlapping(from.byte_add(winner), to.add(place), 1);
            place += 1;
        }
    }
}

/// The offsets of the next element of each run, at one end of a merge.
struct Heads {
    left: usize,
    right: usize,
}

impl Heads {
    /// Returns the offset of the element that goes next at this end, and steps past it.
    ///
    /// # Safety
    /// Both offsets are those of elements at `from`.
    #[inline(always)]
    unsafe fn take<T, const BACK: bool>(
        &mut self,
        from: *const T,
        order: &mut impl Comparator<T>,
    ) -> Offset {
        debug_assert!(self.left < self.right && self.right < SHORT_LEN * size_of::<T>());
        // SAFETY: the caller vouches for both.
        let (left, right) = unsafe { (&*from.byte_add(self.left), &*from.byte_add(self.right)) };
        let right_wins = order.selects_less(right, left) != BACK;
        let winner = select(right_wins, self.right, self.left);
        let next = if BACK { winner.wrapping_sub(size_of::<T>()) } else { winner + size_of::<T>() };
        self.left = select(right_wins, self.left, next);
        self.right = select(right_wins, next, self.right);
        winner as Offset
    }
}

/// Notes the merged order of `start..mid` and `mid..end`.
///
/// # Safety
/// Both runs are at `from` and not empty, and differ in length by one at most. `notes` has `end` slots.
#[inline(always)]
unsafe fn note_winners<T>(
    from: *const T,
    start: usize,
    mid: usize,
    end: usize,
    notes: *mut Offset,
    order: &mut impl Comparator<T>,
) {
    debug_assert!(start < mid && mid < end && (mid - start).abs_diff(end - mid) <= 1);
    let size = size_of::<T>();
    let mut front = Heads { left: start * size, right: mid * size };
    let mut back = Heads { left: (mid - 1) * size, right: (end - 1) * size };
    // SAFETY: before a step, its end has made fewer steps than the shorter run is long, so both of
    // its heads are within their runs. The ends stop with one place between them.
    unsafe {
        let mut first = notes.add(start);
        let mut last = notes.add(end - 1);
        loop {
            keep_branch_free::<T>();
            first.write(front.take::<T, false>(from, order));
            first = first.add(1);
            if first == last {
                break;
            }
            last.write(back.take::<T, true>(from, order));
            last = last.sub(1);
            if first == last {
                break;
            }
        }
        // If the left run has one element left, or none, then the right run has none, or one.
        let in_left = back.left.wrapping_add(size).wrapping_sub(front.left);
        if in_left <= size {
            last.write(select(in_left == 0, front.right, front.left) as Offset);
        } else {
            keep_order(notes, start, end, size);
        }
    }
}

/// Notes the elements `start..end` in their old order. The two ends of their merge disagree, so the
/// order is inconsistent and any permutation will do.
///
/// # Safety
/// `notes` has `end` slots.
#[cold]
#[inline(never)]
unsafe fn keep_order(notes: *mut Offset, start: usize, end: usize, size: usize) {
    debug_assert!(end <= SHORT_LEN);
    for place in start..end {
        // SAFETY: `place < end`. `opaque` keeps this rare loop from being unrolled.
        unsafe { notes.add(opaque(place)).write((place * size) as Offset) };
    }
}
