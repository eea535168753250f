//! Stable partitioning of a stretch, from left to right, with no copying back between passes.
//!
//! ```text
//! slice:   [ finished | current part | hole               ]
//! buffer:  [ waiting parts, the rightmost first | free    ]
//! ```
//!
//! A pass keeps the lower side of the current part in the slice and stacks the upper side in the
//! buffer. A part that comes off the stack is read where it lies. The hole is always as long as
//! what the buffer holds, so one copy closes it.

use crate::branch_free::keep_branch_free;
use crate::tuning::{MAX_PENDING_PARTS, MAX_UNROLLED_BYTES, MIN_UNROLLED};
use core::hint::select_unpredictable;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::{ptr, slice};

/// A stretch being partitioned. Dropping it, on return or in a panic, puts every element back in
/// the slice. Each part stays in its order.
pub struct Parts<'a, T> {
    base: *mut T,
    spare: *mut T,
    len: usize,
    finished: usize,
    /// The length of the current part if it is in the slice; zero if it is the top of the stack.
    in_slice: usize,
    /// Part `i` of the stack is `spare[bounds[i]..bounds[i + 1]]`.
    bounds: [usize; MAX_PENDING_PARTS + 1],
    depth: usize,
    borrow: PhantomData<&'a mut [T]>,
}

/// What a pass did.
pub struct Split {
    pub lower_len: usize,
    /// The pivot's position within its side.
    pub pivot: usize,
}

impl<'a, T> Parts<'a, T> {
    /// Makes all of `v` the current part. `buffer` must be as long.
    pub fn new(v: &'a mut [T], buffer: &'a mut [MaybeUninit<T>]) -> Self {
        assert!(v.len() <= buffer.len());
        Parts {
            len: v.len(),
            finished: 0,
            in_slice: v.len(),
            base: v.as_mut_ptr(),
            spare: buffer.as_mut_ptr().cast(),
            bounds: [0; MAX_PENDING_PARTS + 1],
            depth: 0,
            borrow: PhantomData,
        }
    }

    /// How many elements are in finished parts.
    pub fn finished(&self) -> usize {
        self.finished
    }

    /// How many parts are in the buffer. A split needs this to be below `MAX_PENDING_PARTS`.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether the current part is the top of the stack.
    pub fn is_on_stack(&self) -> bool {
        self.in_slice == 0 && self.depth > 0
    }

    fn current_raw(&self) -> (*mut T, usize) {
        if self.is_on_stack() {
            let start = self.bounds[self.depth - 1];
            (self.spare.wrapping_add(start), self.bounds[self.depth] - start)
        } else {
            (self.base.wrapping_add(self.finished), self.in_slice)
        }
    }

    /// The leftmost unfinished part.
    pub fn current(&self) -> &[T] {
        let (start, len) = self.current_raw();
        // SAFETY: that range owns the part, and cannot change while `self` is borrowed.
        unsafe { slice::from_raw_parts(start, len) }
    }

    /// Finishes the current part. Returns it in its final place, with at least as much free buffer.
    #[inline(never)]
    pub fn finish(&mut self) -> (&mut [T], &mut [MaybeUninit<T>]) {
        let (start, len) = self.current_raw();
        debug_assert!(self.finished + self.in_slice + self.bounds[self.depth] == self.len);
        // SAFETY: a part from the stack fits at the start of the hole. The two slices are apart,
        // and the second is above all waiting parts.
        unsafe {
            let home = self.base.add(self.finished);
            if self.is_on_stack() {
                ptr::copy_nonoverlapping(start, home, len);
                self.depth -= 1;
            }
            self.finished += len;
            self.in_slice = 0;
            let top = self.bounds[self.depth];
            let free = slice::from_raw_parts_mut(self.spare.add(top).cast(), self.len - top);
            (slice::from_raw_parts_mut(home, len), free)
        }
    }

    /// Splits the current part into the elements less than its element `pivot` and the rest; or, if
    /// `TIES_LOW`, into those not greater and the rest. The upper side, even if empty, becomes the
    /// top of the stack, and the lower side, unless empty, the current part.
    #[inline(never)]
    pub fn split<const TIES_LOW: bool>(
        &mut self,
        pivot: usize,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) -> Split {
        let (start, len) = self.current_raw();
        assert!(pivot < len && self.depth < MAX_PENDING_PARTS);
        let on_stack = self.is_on_stack();
        if !on_stack {
            self.bounds[self.depth + 1] = self.bounds[self.depth];
            self.depth += 1;
        }
        let low = self.base.wrapping_add(self.finished);
        let high = self.spare.wrapping_add(self.bounds[self.depth - 1]);
        debug_assert!(self.finished + len + self.bounds[self.depth - 1] == self.len);
        let mut pass = Pass { start, len, low, high, lows: 0, read: 0, parts: self };
        let mut goes_low = |element: &T, pivot: &T| match TIES_LOW {
            true => !is_less(pivot, element),
            false => is_less(element, pivot),
        };
        // SAFETY: both sides have room for the whole part. One of them is where the part lies, and
        // its writes never pass the reads. So the pivot is intact until its turn, and in its new
        // place after that: it is only compared where it lives, and never with itself.
        unsafe {
            pass.run_to(pivot, start.add(pivot), &mut goes_low);
            let (side, pivot) = if TIES_LOW { (low, pass.lows) } else { (high, pivot - pass.lows) };
            pass.place(TIES_LOW);
            pass.run_to(len, side.add(pivot), &mut goes_low);
            Split { lower_len: pass.lows, pivot }
        }
    }
}

impl<T> Drop for Parts<'_, T> {
    fn drop(&mut self) {
        while self.depth > 0 {
            self.finish();
        }
    }
}

/// A split under way. Dropping it adds any unread elements to the upper side and records both
/// sides.
struct Pass<'a, 'b, T> {
    start: *const T,
    len: usize,
    low: *mut T,
    high: *mut T,
    lows: usize,
    read: usize,
    parts: &'a mut Parts<'b, T>,
}

impl<T> Pass<'_, '_, T> {
    /// # Safety
    /// An unread element remains.
    #[inline(always)]
    unsafe fn place(&mut self, is_low: bool) {
        debug_assert!(self.lows <= self.read && self.read < self.len);
        // SAFETY: each side's next slot is free, or is the element itself.
        unsafe {
            let (low, high) = (self.low.add(self.lows), self.high.add(self.read - self.lows));
            let element = self.start.add(self.read);
            if const { size_of::<T>() <= size_of::<usize>() } {
                // A second store of one register is cheaper than choosing between the two.
                let held = element.cast::<MaybeUninit<T>>().read();
                ptr::copy_nonoverlapping(held.as_ptr(), low, 1);
                ptr::copy_nonoverlapping(held.as_ptr(), high, 1);
            } else {
                ptr::copy(element, select_unpredictable(is_low, low, high), 1);
            }
        }
        self.read += 1;
        self.lows += is_low as usize;
    }

    /// # Safety
    /// `stop` is within the unread elements or their end, and `pivot` is live and not before `stop`
    /// among them.
    #[inline(always)]
    unsafe fn run_to(
        &mut self,
        stop: usize,
        pivot: *const T,
        goes_low: &mut impl FnMut(&T, &T) -> bool,
    ) {
        debug_assert!(self.read <= stop && stop <= self.len);
        // SAFETY: the counts add up to the elements before `stop`.
        unsafe {
            if const { size_of::<T>() <= MAX_UNROLLED_BYTES } && stop - self.read >= MIN_UNROLLED {
                for _ in 0..(stop - self.read) / 4 {
                    keep_branch_free::<T>();
                    for _ in 0..4 {
                        self.place(goes_low(&*self.start.add(self.read), &*pivot));
                    }
                }
            }
            while self.read < stop {
                keep_branch_free::<T>();
                self.place(goes_low(&*self.start.add(self.read), &*pivot));
            }
        }
    }
}

impl<T> Drop for Pass<'_, '_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.read < self.len {
            // SAFETY: the upper side has room for the whole part.
            unsafe {
                let high = self.high.add(self.read - self.lows);
                ptr::copy(self.start.add(self.read), high, self.len - self.read);
            }
        }
        let depth = self.parts.depth;
        self.parts.bounds[depth] = self.parts.bounds[depth - 1] + self.len - self.lows;
        self.parts.in_slice = self.lows;
    }
}
