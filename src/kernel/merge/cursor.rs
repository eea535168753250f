//! The state of one merge, which can be worked on from either end.

use crate::kernel::Comparator;
use crate::kernel::branch_free::{later_if, opaque_pointer};
use crate::kernel::memory::moves::copy_either;
use crate::tuning::LOPSIDED;

/// Which end of a merge is worked on.
pub const FRONT: bool = false;
pub const BACK: bool = true;

/// The ends at which a merge may be worked on. At least one is set.
#[derive(Clone, Copy)]
pub struct Ends {
    pub front: bool,
    pub back: bool,
}

/// What remains of two runs, and of the space that they are merged into.
///
/// A merge is *valid* if the runs' ranges hold live elements, the output is writable and as long as
/// both together, and all three are apart. That makes it valid at both ends. It is also valid *at one
/// end* if the output's far end is one of the runs, and the rest of it is a gap as long as the other.
///
/// An element leaves its run when it is copied, and only elements in a run are compared.
///
/// Shared code handles a merge of any type as a `Merge<()>`. That has no lengths, but only numbers of bytes.
#[repr(C)]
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

impl Merge<()> {
    #[inline(always)]
    pub fn new(
        left: *const u8,
        left_bytes: usize,
        right: *const u8,
        right_bytes: usize,
        out: *mut u8,
    ) -> Self {
        Merge {
            left: left.cast(),
            left_end: left.wrapping_add(left_bytes).cast(),
            right: right.cast(),
            right_end: right.wrapping_add(right_bytes).cast(),
            out: out.cast(),
            out_end: out.wrapping_add(left_bytes + right_bytes).cast(),
        }
    }

    /// The same merge, with the type of its elements.
    #[inline(always)]
    pub fn typed<T>(&mut self) -> &mut Merge<T> {
        // SAFETY: a merge is six thin pointers in a fixed order, whatever they point to.
        unsafe { &mut *(self as *mut Self as *mut Merge<T>) }
    }

    /// Two independent merges, the first of which outputs so many `bytes`, with `left_bytes` of them from
    /// the left run.
    #[inline(always)]
    pub fn split(&self, bytes: usize, left_bytes: usize) -> [Self; 2] {
        debug_assert!(left_bytes <= self.left_bytes() && bytes - left_bytes <= self.right_bytes());
        let left = self.left.wrapping_byte_add(left_bytes);
        let right = self.right.wrapping_byte_add(bytes - left_bytes);
        let out = self.out.wrapping_byte_add(bytes);
        [
            Merge { left_end: left, right_end: right, out_end: out, ..*self },
            Merge { left, right, out, ..*self },
        ]
    }

    /// This merge as one of a pair, beside one that is empty.
    #[inline(always)]
    pub fn alone(&self) -> [Self; 2] {
        self.split(0, 0)
    }
}

impl<T> Merge<T> {
    /// The same merge, for code that counts in bytes.
    #[inline(always)]
    pub fn untyped(&mut self) -> &mut Merge<()> {
        // SAFETY: a merge is six thin pointers in a fixed order, whatever they point to.
        unsafe { &mut *(self as *mut Self as *mut Merge<()>) }
    }

    #[inline(always)]
    pub fn left_bytes(&self) -> usize {
        self.left_end as usize - self.left as usize
    }

    #[inline(always)]
    pub fn right_bytes(&self) -> usize {
        self.right_end as usize - self.right as usize
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.out_end as usize - self.out as usize
    }

    #[inline(always)]
    pub fn shorter_bytes(&self) -> usize {
        let (left, right) = (self.left_bytes(), self.right_bytes());
        if left < right { left } else { right }
    }

    #[inline(always)]
    pub fn has_both(&self) -> bool {
        self.left != self.left_end && self.right != self.right_end
    }

    /// Whether one run is so much longer that its streaks must be long.
    #[inline(always)]
    pub fn is_lopsided(&self) -> bool {
        self.bytes() / LOPSIDED > self.shorter_bytes()
    }

    /// Takes over the cursors at the front from a `copy` that has gone further.
    #[inline(always)]
    pub fn advance_front_to(&mut self, copy: &Self) {
        (self.left, self.right, self.out) = (copy.left, copy.right, copy.out);
    }

    /// Compares the two elements at `END` and moves the winner, with no branch.
    ///
    /// # Safety
    /// The merge is valid at `END`, and neither run is empty.
    #[inline(always)]
    pub unsafe fn step<const END: bool>(&mut self, order: &mut impl Comparator<T>) {
        debug_assert!(self.left < self.left_end && self.right < self.right_end);
        // SAFETY: each run has an element at `END`, and the output has a free slot there.
        unsafe {
            if END == FRONT {
                let right_wins = order.selects_less(&*self.right, &*self.left);
                copy_either(right_wins, self.right, self.left, self.out);
                self.out = self.out.add(1);
                self.right = later_if(right_wins, self.right, opaque_pointer(self.right.add(1)));
                self.left = later_if(!right_wins, self.left, opaque_pointer(self.left.add(1)));
            } else {
                let (left, right) = (self.left_end.sub(1), self.right_end.sub(1));
                let left_wins = order.selects_less(&*right, &*left);
                self.out_end = self.out_end.sub(1);
                copy_either(left_wins, left, right, self.out_end);
                self.left_end = later_if(!left_wins, opaque_pointer(left), self.left_end);
                self.right_end = later_if(left_wins, opaque_pointer(right), self.right_end);
            }
        }
    }
}
