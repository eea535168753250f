//! One pass of a stable partition, in batches that either side has room for.

use super::batch::{Progress, Slots};
use crate::kernel::{Kernels, check};
use core::ops::Range;
use core::ptr;

/// A round ends when only this share of the buffer is free. Its batches would get ever shorter.
const SPARE_ROOM_SHARE: usize = 16;

/// What a partition did: the lower side ends at `mid`, and the upper one at `end`.
#[derive(Clone, Copy)]
pub struct Split {
    pub mid: usize,
    pub end: usize,
    /// Where the pivot is now.
    pub pivot: usize,
}

impl Kernels<'_> {
    /// Splits `range` into the elements less than that at `pivot` and the rest; or, if `ties_low`,
    /// into those not greater and the rest. It stops early when the upper side nearly fills the
    /// buffer. The pivot may be anywhere in the slice.
    #[inline(never)]
    pub fn partition(&mut self, range: Range<usize>, pivot: usize, ties_low: bool) -> Split {
        let (start, len) = (range.start, self.span(&range).len);
        check(pivot < self.len);
        let (room, turn) = (self.buffer.len.min(len), pivot.wrapping_sub(start));
        let (mut pivot_at, mut place_in_side) = (self.at(pivot), 0);
        let mut pass = Pass { kernels: self, start, room, progress: Progress::default() };
        loop {
            let before_pivot = turn.wrapping_sub(pass.progress.read);
            let count = (len - pass.progress.read).min(pass.free_slots()).min(before_pivot);
            // SAFETY: so many are unread and have room, and the pivot is not among them. It is compared
            // where it lives. Writes never pass the reads, so it is intact until its turn, and after
            // that it is behind the next slot of its side.
            unsafe { pass.send(count, pivot_at, ties_low) };
            let is_nearly_full = room < len && pass.free_slots() <= room / SPARE_ROOM_SHARE;
            if pass.progress.read == len || is_nearly_full {
                break;
            }
            if pass.progress.read == turn {
                place_in_side = if ties_low { pass.progress.lows } else { pass.highs() };
                // SAFETY: the pivot is the next unread element, and the buffer is not full.
                pivot_at = unsafe { pass.send_unasked(ties_low) };
            }
        }
        let Progress { read, lows } = pass.progress;
        let side = if ties_low { start } else { start + lows };
        Split {
            mid: start + lows,
            end: start + read,
            pivot: if turn < read { side + place_in_side } else { pivot },
        }
    }
}

/// A partition of the elements from `start`, with `room` slots of the buffer. Those fill from the back, so
/// that one count gives the next slot of both sides. Dropping it, on return or in a panic, copies the upper
/// side into the hole.
///
/// ```text
/// slice:   [ lower side | hole | unread ]
/// buffer:  [ free | upper side, reversed ]
/// ```
struct Pass<'a, 'b> {
    kernels: &'a mut Kernels<'b>,
    start: usize,
    room: usize,
    progress: Progress,
}

impl Pass<'_, '_> {
    fn highs(&self) -> usize {
        self.progress.read - self.progress.lows
    }

    fn free_slots(&self) -> usize {
        self.room - self.highs()
    }

    fn hole(&self) -> *mut u8 {
        self.kernels.at(self.start + self.progress.lows)
    }

    fn buffer_slot(&self, slot: usize) -> *mut u8 {
        debug_assert!(slot <= self.room);
        self.kernels.buffer.start.wrapping_add(slot * self.kernels.element_size())
    }

    /// Sends the next `count` elements to their sides.
    ///
    /// # Safety
    /// So many are unread and fit in the free slots. `pivot` is an element apart from both, and from
    /// the hole.
    #[inline(always)]
    unsafe fn send(&mut self, count: usize, pivot: *const u8, ties_low: bool) {
        debug_assert!(
            count <= self.free_slots()
                && self.start + self.progress.read + count <= self.kernels.len
        );
        let batch = Slots {
            hole: self.hole(),
            hole_len: self.highs(),
            buffer: self.buffer_slot(self.free_slots() - count),
            count,
        };
        // SAFETY: the unread elements follow the hole, and the slots are the last free ones.
        unsafe { self.kernels.loops.send_batch(&batch, pivot, ties_low, &mut self.progress) }
    }

    /// Sends the next element to one side without comparing it, and returns its new address.
    ///
    /// # Safety
    /// An element is unread, and a slot of the buffer is free.
    #[inline(always)]
    unsafe fn send_unasked(&mut self, goes_low: bool) -> *mut u8 {
        debug_assert!(self.free_slots() > 0 && self.start + self.progress.read < self.kernels.len);
        let slot = if goes_low { self.hole() } else { self.buffer_slot(self.free_slots() - 1) };
        let element = self.kernels.at(self.start + self.progress.read);
        // SAFETY: the slot is free, or is the element's own.
        unsafe { ptr::copy(element, slot, self.kernels.element_size()) };
        self.progress.read += 1;
        self.progress.lows += usize::from(goes_low);
        slot
    }
}

impl Drop for Pass<'_, '_> {
    #[inline]
    fn drop(&mut self) {
        let (upper, hole, len) = (self.buffer_slot(self.free_slots()), self.hole(), self.highs());
        // SAFETY: the buffer owns the upper side, and the hole is as long.
        unsafe { self.kernels.loops.copy_reversed(upper, hole, len) }
    }
}
