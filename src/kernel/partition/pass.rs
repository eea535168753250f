//! One pass of a stable partition, in batches that either side has room for.

use super::batch::{Progress, copy_reversed, send_batch};
use crate::kernel::{Comparator, Kernels, Span, check};
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;
use core::slice::from_raw_parts_mut as slots;

/// A pass stops when only this share of the buffer is free. Its batches would get ever shorter.
const SPARE_ROOM_SHARE: usize = 16;

/// How to partition.
#[derive(Clone, Copy)]
pub struct Cut {
    pub pivot: usize,
    /// Whether the pivot and its equals go to the lower side.
    pub ties_low: bool,
}

/// What a partition did: the lower side ends at `mid`, and the upper one at `end`.
#[derive(Clone, Copy)]
pub struct Split {
    pub mid: usize,
    pub end: usize,
    /// Where the pivot is now.
    pub pivot: usize,
}

impl Kernels<'_> {
    /// Splits `range` around a pivot, which may be anywhere in the slice. If the buffer cannot hold `range`, it stops
    /// when the upper side nearly fills that.
    #[inline(always)]
    pub fn partition(&mut self, range: Range<usize>, cut: Cut) -> Split {
        let (v, start) = (self.span(&range), range.start);
        check(cut.pivot < self.len);
        let turn = cut.pivot.wrapping_sub(start);
        // SAFETY: these are elements of the slice, and so is the pivot.
        let split = unsafe { self.loops.partition(v, &self.buffer, turn, cut.ties_low) };
        Split {
            mid: start + split.mid,
            end: start + split.end,
            pivot: start.wrapping_add(split.pivot),
        }
    }
}

/// Does [`Kernels::partition`], and counts all positions from the start of `v`. `turn` is that of the pivot, which
/// wraps around if it lies before `v`.
///
/// # Safety
/// `v` has elements and `buffer` has free slots, both for `T`. The pivot is an element of the same slice as `v`.
#[inline(always)]
pub unsafe fn partition<T>(
    v: Span,
    buffer: &Span,
    turn: usize,
    ties_low: bool,
    order: &mut impl Comparator<T>,
) -> Split {
    let (home, room) = (v.start.cast::<MaybeUninit<T>>(), buffer.len.min(v.len));
    let buffer_end = buffer.start.cast::<MaybeUninit<T>>().wrapping_add(room);
    let mut pass = Pass { home, buffer_end, ties_low, progress: Progress { read: 0, lows: 0 } };
    let (mut pivot, mut place_in_side) = (home.wrapping_add(turn), 0);
    let max_highs = if room < v.len { room - room / SPARE_ROOM_SHARE } else { room };
    while pass.progress.read < v.len && pass.highs() < max_highs {
        let before_pivot = turn.wrapping_sub(pass.progress.read);
        // SAFETY: an element is unread, and a slot is free; a batch takes no more than there are of both. The pivot
        // is compared where it lives, which no batch covers. Writes never pass the reads, so it is intact until its
        // turn, and after that it is behind the next slot of its side.
        unsafe {
            if before_pivot == 0 {
                place_in_side = if pass.ties_low { pass.progress.lows } else { pass.highs() };
                pivot = pass.send_pivot();
            } else {
                let count = (v.len - pass.progress.read).min(room - pass.highs()).min(before_pivot);
                pass.send(count, &*pivot.cast(), order);
            }
        }
    }
    let Progress { read, lows } = pass.progress;
    let side = if ties_low { 0 } else { lows };
    Split { mid: lows, end: read, pivot: if turn < read { side + place_in_side } else { turn } }
}

/// A partition under way. The buffer fills from the back, so that one count gives the next slot of both sides.
/// Dropping it, on return or in a panic, copies the upper side into the hole.
///
/// ```text
/// slice:   [ lower side | hole | unread ]
/// buffer:  [ free | upper side, reversed ]
/// ```
struct Pass<T> {
    home: *mut MaybeUninit<T>,
    buffer_end: *mut MaybeUninit<T>,
    ties_low: bool,
    progress: Progress,
}

impl<T> Pass<T> {
    #[inline(always)]
    fn highs(&self) -> usize {
        self.progress.read - self.progress.lows
    }

    /// Sends the next `count` elements to their sides.
    ///
    /// # Safety
    /// So many are unread and fit in the free slots. `pivot` is apart from both, and from the hole.
    #[inline(always)]
    unsafe fn send(&mut self, count: usize, pivot: &T, order: &mut impl Comparator<T>) {
        debug_assert!(self.progress.lows <= self.progress.read);
        let reach = self.highs() + count;
        // SAFETY: the unread elements follow the hole, and the slots are the last free ones.
        unsafe {
            let here = slots(self.home.add(self.progress.lows), reach);
            let there = slots(self.buffer_end.sub(reach), count);
            match self.ties_low {
                true => send_batch::<T, true>(here, there, pivot, &mut self.progress, order),
                false => send_batch::<T, false>(here, there, pivot, &mut self.progress, order),
            }
        }
    }

    /// Sends the next element to the side of ties without comparing it, and returns its new address.
    ///
    /// # Safety
    /// An element is unread, and a slot of the buffer is free.
    #[inline(always)]
    unsafe fn send_pivot(&mut self) -> *mut MaybeUninit<T> {
        let Pass { ties_low, progress: Progress { read, lows }, .. } = *self;
        debug_assert!(lows <= read);
        // SAFETY: the slot is free, or is the element's own.
        unsafe {
            let slot =
                if ties_low { self.home.add(lows) } else { self.buffer_end.sub(self.highs() + 1) };
            ptr::copy(self.home.add(read), slot, 1);
            self.progress = Progress { read: read + 1, lows: lows + ties_low as usize };
            slot
        }
    }
}

impl<T> Drop for Pass<T> {
    #[cfg_attr(not(compact), inline(never))]
    fn drop(&mut self) {
        let lows = self.progress.lows;
        let highs = self.highs();
        // SAFETY: the buffer owns the upper side, and the hole is as long.
        unsafe {
            copy_reversed(
                slots(self.buffer_end.sub(highs), highs),
                slots(self.home.add(lows), highs),
            )
        }
    }
}
