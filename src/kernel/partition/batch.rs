//! The loops of a stable partition.

use crate::kernel::Comparator;
use crate::kernel::branch_free::{keep_branch_free, opaque, select};
use crate::tuning::{IS_COMPACT, is_narrow, is_pointer_sized};
use core::mem::MaybeUninit;
use core::ptr;

/// How many elements a partition has read, and how many of those went to the lower side.
pub struct Progress {
    pub read: usize,
    pub lows: usize,
}

/// Copies `from` to `to` in reverse order. The references tell the compiler that the two are apart.
///
/// # Safety
/// Both are equally long.
#[cfg_attr(not(compact), inline(never))]
pub unsafe fn copy_reversed<T>(from: &[MaybeUninit<T>], to: &mut [MaybeUninit<T>]) {
    debug_assert!(from.len() == to.len());
    let mut from = from.as_ptr_range().end;
    let mut to = to.as_mut_ptr_range();
    while to.start != to.end {
        // SAFETY: `from` has as many elements before it as `to` has slots left.
        unsafe {
            from = from.sub(1);
            ptr::copy_nonoverlapping(from, to.start, 1);
            to.start = to.start.add(1);
        }
    }
}

/// A batch under way, in registers. Dropping it, on return or in a panic, adds it to the progress.
struct Batch<'a, T> {
    /// The first slot of the hole, the first element of the batch, and the first of its slots in the buffer.
    hole: *mut T,
    source: *const T,
    buffer: *mut T,
    /// These three count in [`UNIT`](Self::UNIT)s.
    read: usize,
    unread: usize,
    lows: usize,
    progress: &'a mut Progress,
}

impl<T> Batch<'_, T> {
    /// What one element adds to a count. An address can scale a count of up to eight bytes each for free, and wider elements
    /// are counted in bytes.
    const UNIT: usize = if is_pointer_sized(size_of::<T>()) { 1 } else { size_of::<T>() };

    #[inline(always)]
    fn bytes(count: usize) -> usize {
        count * (size_of::<T>() / Self::UNIT)
    }

    /// Whether the element that is `ahead` of the next goes to the lower side.
    ///
    /// # Safety
    /// That element is unread.
    #[inline(always)]
    unsafe fn goes_low<const TIES_LOW: bool>(
        &self,
        ahead: usize,
        pivot: &T,
        order: &mut impl Comparator<T>,
    ) -> bool {
        debug_assert!(ahead * Self::UNIT < self.unread);
        // SAFETY: no write has reached an unread element.
        let element = unsafe { &*self.source.byte_add(Self::bytes(self.read)).add(ahead) };
        if TIES_LOW {
            !order.selects_less(pivot, element)
        } else {
            order.selects_less(element, pivot)
        }
    }

    /// # Safety
    /// An element is unread.
    #[inline(always)]
    unsafe fn send_next(&mut self, is_low: bool) {
        debug_assert!(self.unread > 0 && self.lows <= self.read);
        self.unread = opaque(self.unread - Self::UNIT);
        // SAFETY: the lower side's next slot is in the hole or is the element's own. The buffer's next
        // one is the number of slots that the upper side has left, which is `unread + lows`.
        unsafe {
            let side = select(is_low, self.hole, self.buffer.byte_add(Self::bytes(self.unread)));
            ptr::copy(
                self.source.byte_add(Self::bytes(self.read)),
                side.byte_add(Self::bytes(self.lows)),
                1,
            );
        }
        self.read += Self::UNIT;
        self.lows = match Self::UNIT {
            1 => opaque(self.lows + is_low as usize),
            unit => select(is_low, opaque(self.lows + unit), self.lows),
        };
    }
}

impl<T> Drop for Batch<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.progress.read += self.read / Self::UNIT;
        self.progress.lows += self.lows / Self::UNIT;
    }
}

/// Sends the last `there.len()` elements of `here` to its front, or to the back of `there`.
///
/// This is a function of its own, because its references tell the compiler that the stores leave the
/// pivot and the comparator's other data alone. So those loads leave the loop.
///
/// # Safety
/// The last `there.len()` slots of `here` hold elements, and all other slots of both are free.
#[cfg_attr(not(compact), inline(never))]
pub unsafe fn send_batch<T, const TIES_LOW: bool>(
    here: &mut [MaybeUninit<T>],
    there: &mut [MaybeUninit<T>],
    pivot: &T,
    progress: &mut Progress,
    order: &mut impl Comparator<T>,
) {
    let count = there.len();
    let hole_len = here.len() - there.len();
    let (hole, buffer) = (here.as_mut_ptr().cast::<T>(), there.as_mut_ptr().cast::<T>());
    let (source, unit) = (hole.wrapping_add(hole_len), Batch::<T>::UNIT);
    let mut batch =
        Batch { hole, source, buffer, read: 0, unread: count * unit, lows: 0, progress };
    // SAFETY: each round asks about and sends only as many elements as its condition shows to be unread.
    unsafe {
        while const { !IS_COMPACT && is_narrow(size_of::<T>()) } && batch.unread >= 4 * unit {
            keep_branch_free::<T>();
            // Keys behind pointers load side by side, if no store between them waits for an answer.
            let first = batch.goes_low::<TIES_LOW>(0, pivot, order);
            let second = batch.goes_low::<TIES_LOW>(1, pivot, order);
            batch.send_next(first);
            batch.send_next(second);
            let third = batch.goes_low::<TIES_LOW>(0, pivot, order);
            let fourth = batch.goes_low::<TIES_LOW>(1, pivot, order);
            batch.send_next(third);
            batch.send_next(fourth);
        }
        while batch.unread > 0 {
            keep_branch_free::<T>();
            let is_low = batch.goes_low::<TIES_LOW>(0, pivot, order);
            batch.send_next(is_low);
        }
    }
}
