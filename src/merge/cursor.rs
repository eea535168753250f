//! The state of one merge, which can be worked on from either end.

use crate::search::bisect;
use crate::tuning::LOPSIDED;
use core::hint::select_unpredictable;
use core::ptr;

/// Values of the `END` parameter: which end of a merge is worked on.
pub const FRONT: bool = false;
pub const BACK: bool = true;

/// What remains of two runs, and of the space that they are merged into.
///
/// A merge is *valid* if the runs' ranges hold live elements, the output is writable and as long as
/// both together, and all three are apart. It is also valid *at one end* if the output's far end is
/// one of the runs, and the rest of it is a gap as long as the other.
///
/// An element leaves its run when it is copied, and only elements in a run are compared.
pub struct Merge<T> {
    pub left: *const T,
    pub left_end: *const T,
    pub right: *const T,
    pub right_end: *const T,
    pub out: *mut T,
    pub out_end: *mut T,
}

impl<T> Clone for Merge<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Merge<T> {}

impl<T> Merge<T> {
    #[inline(always)]
    pub fn new(left: *const [T], right: *const [T], out: *mut T) -> Self {
        Merge {
            left: left.cast(),
            left_end: left.cast::<T>().wrapping_add(left.len()),
            right: right.cast(),
            right_end: right.cast::<T>().wrapping_add(right.len()),
            out,
            out_end: out.wrapping_add(left.len() + right.len()),
        }
    }

    #[inline(always)]
    pub fn left_len(&self) -> usize {
        (self.left_end.addr() - self.left.addr()) / size_of::<T>()
    }

    #[inline(always)]
    pub fn right_len(&self) -> usize {
        (self.right_end.addr() - self.right.addr()) / size_of::<T>()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        (self.out_end.addr() - self.out.addr()) / size_of::<T>()
    }

    #[inline(always)]
    pub fn shorter_len(&self) -> usize {
        let left_bytes = self.left_end.addr() - self.left.addr();
        left_bytes.min(self.right_end.addr() - self.right.addr()) / size_of::<T>()
    }

    #[inline(always)]
    pub fn has_both(&self) -> bool {
        self.left != self.left_end && self.right != self.right_end
    }

    /// Whether one run is so much longer that its streaks must be long.
    #[inline(always)]
    pub fn is_lopsided(&self) -> bool {
        self.len() / LOPSIDED > self.shorter_len()
    }

    /// Compares the two elements at `END` and moves the winner, with no branch.
    ///
    /// # Safety
    /// The merge is valid at `END`, and neither run is empty.
    #[inline(always)]
    pub unsafe fn step<const END: bool>(&mut self, is_less: &mut impl FnMut(&T, &T) -> bool) {
        debug_assert!(self.left < self.left_end && self.right < self.right_end);
        debug_assert!(self.len() == self.left_len() + self.right_len());
        // SAFETY: each run has an element at `END`, and the output has a free slot there.
        unsafe {
            if END == FRONT {
                let right_wins = is_less(&*self.right, &*self.left);
                let winner = select_unpredictable(right_wins, self.right, self.left);
                ptr::copy_nonoverlapping(winner, self.out, 1);
                self.out = self.out.add(1);
                // Selecting the new cursors takes fewer instructions than adding the answer to
                // them.
                self.right = select_unpredictable(right_wins, winner.add(1), self.right);
                self.left = select_unpredictable(right_wins, self.left, winner.add(1));
            } else {
                let left_wins = is_less(&*self.right_end.sub(1), &*self.left_end.sub(1));
                let winner = select_unpredictable(left_wins, self.left_end, self.right_end).sub(1);
                self.out_end = self.out_end.sub(1);
                ptr::copy_nonoverlapping(winner, self.out_end, 1);
                self.left_end = select_unpredictable(left_wins, winner, self.left_end);
                self.right_end = select_unpredictable(left_wins, self.right_end, winner);
            }
        }
    }

    /// Moves `count` elements at `END` of the left run, or else of the right one.
    ///
    /// # Safety
    /// The merge is valid at `END`, and that run has `count` elements.
    #[inline(always)]
    pub unsafe fn take<const END: bool>(&mut self, from_left: bool, count: usize) {
        debug_assert!(count <= if from_left { self.left_len() } else { self.right_len() });
        let (start, end) = match from_left {
            true => (&mut self.left, &mut self.left_end),
            false => (&mut self.right, &mut self.right_end),
        };
        // SAFETY: the output is at least as long as the run. They overlap only in a gap merge,
        // where the elements slide towards the gap.
        unsafe {
            if END == FRONT {
                ptr::copy(*start, self.out, count);
                (*start, self.out) = (start.add(count), self.out.add(count));
            } else {
                (*end, self.out_end) = (end.sub(count), self.out_end.sub(count));
                ptr::copy(*end, self.out_end, count);
            }
        }
    }

    /// Cuts the merge into two independent ones, the first of which outputs `count` elements.
    ///
    /// # Safety
    /// The runs hold live elements, `count` or more together.
    #[inline(always)]
    pub unsafe fn split(
        &self,
        count: usize,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) -> [Self; 2] {
        // SAFETY: the runs are live, and nothing writes to them during the search.
        let (left, right) = unsafe {
            let left = core::slice::from_raw_parts(self.left, self.left_len());
            (left, core::slice::from_raw_parts(self.right, self.right_len()))
        };
        let from_left = split_point(left, right, count, is_less);
        let left = self.left.wrapping_add(from_left);
        let right = self.right.wrapping_add(count - from_left);
        let out = self.out.wrapping_add(count);
        [
            Merge { left_end: left, right_end: right, out_end: out, ..*self },
            Merge { left, right, out, ..*self },
        ]
    }
}

/// How many of the first `count` merged elements come from `left`. Whatever the comparator says,
/// `left` has that many and `right` has the rest.
#[inline(never)]
pub fn split_point<T>(
    left: &[T],
    right: &[T],
    count: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    assert!(count <= left.len() + right.len());
    let (least, most) = (count.saturating_sub(right.len()), count.min(left.len()));
    let (left, right) = (&left[least..most], &right[count - most..count - least]);
    least + bisect(left.len(), |i| !is_less(&right[right.len() - 1 - i], &left[i]))
}
