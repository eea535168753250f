//! Finding the runs that the input has, and extending them over nearly sorted data.
//!
//! A scan compares elements where they lie. Insertion holds one element on the stack, and a guard puts
//! that into the hole. Strays wait in the buffer, and their guard copies them back.

#[cfg(not(compact))]
pub mod extend;
pub mod insert;
pub mod scan;
pub mod strays;

use super::Kernels;
use core::ops::Range;

impl Kernels<'_> {
    /// Makes the run that `range` begins with ascend, and returns where it ends. A run that ends
    /// before `range` does holds at least two different keys.
    #[inline(always)]
    pub fn natural_run(&mut self, range: Range<usize>) -> usize {
        self.run_of_at_least(0, range)
    }

    /// Like [`natural_run`](Self::natural_run), but a run shorter than `least` may stay descending.
    #[inline(never)]
    pub fn run_of_at_least(&mut self, least: usize, range: Range<usize>) -> usize {
        let v = self.span(&range);
        // SAFETY: these are elements of the slice.
        range.start + unsafe { self.loops.natural_run(v, least) }
    }

    /// Where the ascending run that `range` begins with ends. It moves nothing.
    #[inline(always)]
    pub fn ascent_end(&mut self, range: Range<usize>) -> usize {
        let v = self.span(&range);
        // SAFETY: these are elements of the slice.
        range.start + unsafe { self.loops.ascending_len(v) }
    }
}
