//! Stable partitioning: the lower side goes to the slice, and the upper one to the buffer. From
//! there it is copied back at once, or *parked* until its turn comes, which saves half a move for
//! each element and pass.

use super::sift::Pass;
use super::{Kernels, check};
use crate::tuning::is_word;
use core::ops::Range;
use core::ptr;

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
        let ((source, len), size) = (self.span(&range), self.element.size());
        check(pivot < self.len);
        let (room, turn) = (self.capacity.min(len), pivot.wrapping_sub(range.start));
        let pass = Pass { source, low: source, high: self.spare, len, room, read: 0, lows: 0 };
        let mut guard = CopyBack { pass, size };
        // SAFETY: the pass is valid, and the pivot is in its range at `turn` or outside it.
        let place =
            unsafe { self.loops.partition(&mut guard.pass, self.at(pivot), turn, ties_low) };
        let (mid, end) = (range.start + guard.pass.lows, range.start + guard.pass.read);
        let side = if ties_low { range.start } else { mid };
        Split { mid, end, pivot: if turn < guard.pass.read { side + place } else { pivot } }
    }

    /// Whether [`in_parts`](Self::in_parts) takes `len` elements, with the buffer at hand.
    #[inline]
    pub fn can_park(&self, len: usize) -> bool {
        len <= self.capacity && !is_word(self.element.size())
    }

    /// Has `work` go through `range`, all of which is the first current part. It only gets to borrow
    /// the guard, so it cannot forget that.
    #[inline(always)]
    pub fn in_parts(&mut self, range: Range<usize>, work: impl FnOnce(&mut Parts<'_, '_>)) {
        let (_, len) = self.span(&range);
        check(self.can_park(len));
        work(&mut Parts { kernels: self, done: range.start, len, is_parked: false, parked: 0 });
    }
}

/// Dropping it, on return or in a panic, copies the upper side of a pass into the hole.
struct CopyBack {
    pass: Pass<u8>,
    size: usize,
}

impl Drop for CopyBack {
    #[inline(always)]
    fn drop(&mut self) {
        let Pass { low, high, read, lows, .. } = self.pass;
        if !is_word(self.size) {
            // SAFETY: the buffer owns the upper side, and the hole is as long.
            unsafe {
                ptr::copy_nonoverlapping(high, low.add(lows * self.size), (read - lows) * self.size)
            }
        }
    }
}

/// A range that is partitioned from left to right. Dropping it, on return or in a panic, copies
/// what is parked into the hole.
///
/// ```text
/// slice:   [ done | current part, unless it is parked | hole ]
/// buffer:  [ parked elements, the leftmost part last  | free ]
/// ```
pub struct Parts<'a, 'b> {
    kernels: &'a mut Kernels<'b>,
    done: usize,
    /// The length of the current part.
    len: usize,
    /// Whether that is the last of the parked elements.
    is_parked: bool,
    parked: usize,
}

impl Parts<'_, '_> {
    fn slot(&self, slot: usize) -> *mut u8 {
        debug_assert!(slot <= self.kernels.capacity);
        self.kernels.spare.wrapping_add(slot * self.kernels.element.size())
    }

    /// The current part, as a slice of its own with the free part of the buffer.
    #[inline]
    pub fn current(&mut self) -> Kernels<'_> {
        let base = if self.is_parked {
            self.slot(self.parked - self.len)
        } else {
            self.kernels.at(self.done)
        };
        let (spare, capacity) = (self.slot(self.parked), self.kernels.capacity - self.parked);
        let Kernels { element, slice, .. } = *self.kernels;
        Kernels {
            base,
            len: self.len,
            element,
            spare,
            capacity,
            memory: None,
            loops: self.kernels.loops,
            slice,
        }
    }

    /// Like [`Kernels::partition`] on the current part. The upper side is parked, and the lower one
    /// becomes the current part. Returns its length, and where the pivot is within its side.
    #[inline]
    pub fn split(&mut self, pivot: usize, ties_low: bool) -> (usize, usize) {
        /// Adds any unread elements to the upper side, and records both sides.
        struct Record<'a, 'b, 'c>(Pass<u8>, &'a mut Parts<'b, 'c>);

        impl Drop for Record<'_, '_, '_> {
            #[inline]
            fn drop(&mut self) {
                let (Pass { source, high, len, read, lows, .. }, parts) = (&self.0, &mut *self.1);
                let size = parts.kernels.element.size();
                if read < len {
                    // SAFETY: the upper side has room for the whole part.
                    unsafe {
                        ptr::copy(
                            source.add(read * size),
                            high.add((read - lows) * size),
                            (len - read) * size,
                        )
                    }
                }
                (parts.len, parts.is_parked, parts.parked) =
                    (*lows, false, parts.parked + len - lows);
            }
        }

        let (source, len) = (self.current().base, self.len);
        check(pivot < len);
        self.parked -= if self.is_parked { len } else { 0 };
        debug_assert!(self.parked + len <= self.kernels.capacity);
        let (low, high) = (self.kernels.at(self.done), self.slot(self.parked));
        let pivot_at = source.wrapping_add(pivot * self.kernels.element.size());
        let mut record = Record(Pass { source, low, high, len, room: len, read: 0, lows: 0 }, self);
        // SAFETY: the range fits in the buffer, so both sides have room for the whole part, and one
        // of them is where it lies.
        let place =
            unsafe { record.1.kernels.loops.partition(&mut record.0, pivot_at, pivot, ties_low) };
        (record.0.lows, place)
    }

    /// Brings the current part into the slice, if it is parked.
    #[inline(never)]
    pub fn unpark(&mut self) {
        if core::mem::take(&mut self.is_parked) {
            self.parked -= self.len;
            let (from, bytes) = (self.slot(self.parked), self.len * self.kernels.element.size());
            // SAFETY: the hole is as long as all that was parked.
            unsafe { ptr::copy_nonoverlapping(from, self.kernels.at(self.done), bytes) }
        }
    }

    /// Leaves the current part in the slice, and makes the last `len` parked elements the next.
    #[inline]
    pub fn next(&mut self, len: usize) {
        self.unpark();
        check(len <= self.parked);
        (self.done, self.len, self.is_parked) = (self.done + self.len, len, true);
    }
}

impl Drop for Parts<'_, '_> {
    fn drop(&mut self) {
        if !self.is_parked {
            self.done += self.len;
        }
        (self.len, self.is_parked) = (self.parked, true);
        self.unpark();
    }
}
