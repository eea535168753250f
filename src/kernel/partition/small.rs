//! A stable partition of elements that all fit in the buffer, with nothing to set up.

use super::batch::{Progress, copy_reversed, send_batch};
use crate::kernel::{Comparator, Kernels, check};
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;
use core::slice::from_raw_parts_mut as slots;

impl Kernels<'_> {
    /// Does [`partition`] on `range`, which must fit in the buffer. Returns where the two sides meet, and where
    /// the pivot is now.
    #[inline(always)]
    pub fn partition_in_buffer(
        &mut self,
        range: Range<usize>,
        pivot: usize,
        ties_low: bool,
    ) -> (usize, usize) {
        let v = self.span_around(&range, pivot);
        check(v.len <= self.buffer.len);
        // SAFETY: these are the slice's elements, and as many of the buffer's slots.
        let (lows, place) =
            unsafe { self.loops.partition(v, self.buffer, pivot - range.start, ties_low) };
        (range.start + lows, range.start + place + if ties_low { 0 } else { lows })
    }
}

/// Moves the elements that are less than `v[pivot]` before the others; or, if `ties_low`, those that are not
/// greater. Returns how many they are, and where the pivot is among those of its own side.
#[inline(always)]
pub fn partition<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    pivot: usize,
    ties_low: bool,
    order: &mut impl Comparator<T>,
) -> (usize, usize) {
    let len = v.len();
    check(pivot < len && len <= buffer.len());
    let (home, spare) = (v as *mut [T] as *mut MaybeUninit<T>, buffer.as_mut_ptr());
    // SAFETY: the buffer has a slot for each element. The pivot is compared where it lives, which no batch
    // covers: before its turn it is unread, and after that it is behind the next slot of its side.
    unsafe {
        let mut pass =
            Pass { home, spare_end: spare.add(len), progress: Progress { read: 0, lows: 0 } };
        pass.send(pivot, home.add(pivot), ties_low, order);
        let (lows, highs) = (pass.progress.lows, pivot - pass.progress.lows);
        let slot = if ties_low { home.add(lows) } else { pass.spare_end.sub(highs + 1) };
        ptr::copy(home.add(pivot), slot, 1);
        pass.progress = Progress { read: pivot + 1, lows: lows + ties_low as usize };
        pass.send(len - pivot - 1, slot, ties_low, order);
        (pass.progress.lows, if ties_low { lows } else { highs })
    }
}

/// The upper side fills the buffer downwards from `spare_end`. Dropping this, on return or in a panic, copies
/// it into the hole after the lower side.
struct Pass<T> {
    home: *mut MaybeUninit<T>,
    spare_end: *mut MaybeUninit<T>,
    progress: Progress,
}

impl<T> Pass<T> {
    /// Sends the next `count` elements to their sides.
    ///
    /// # Safety
    /// So many are unread. `pivot` is an element apart from them, from the hole and from the free slots.
    #[inline(never)]
    unsafe fn send(
        &mut self,
        count: usize,
        pivot: *const MaybeUninit<T>,
        ties_low: bool,
        order: &mut impl Comparator<T>,
    ) {
        debug_assert!(self.progress.lows <= self.progress.read);
        let (lows, progress) = (self.progress.lows, &mut self.progress);
        let reach = progress.read - lows + count;
        // SAFETY: the unread elements follow the hole, and the slots are the last free ones.
        unsafe {
            let (here, there) =
                (slots(self.home.add(lows), reach), slots(self.spare_end.sub(reach), count));
            match ties_low {
                true => send_batch::<T, true>(here, there, &*pivot.cast(), progress, order),
                false => send_batch::<T, false>(here, there, &*pivot.cast(), progress, order),
            }
        }
    }
}

impl<T> Drop for Pass<T> {
    #[inline(always)]
    fn drop(&mut self) {
        let (lows, highs) = (self.progress.lows, self.progress.read - self.progress.lows);
        // SAFETY: the buffer owns the upper side, and the hole is as long.
        unsafe {
            copy_reversed(
                slots(self.spare_end.sub(highs), highs),
                slots(self.home.add(lows), highs),
            )
        }
    }
}
