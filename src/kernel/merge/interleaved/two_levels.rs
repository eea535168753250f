//! Doing two levels of the merge tree at once: into the buffer, and back.
//!
//! Nothing is then merely copied. With one level at a time, √n runs take a third longer.

use crate::kernel::memory::moves::Refill;
use crate::kernel::merge::Merge;
use crate::kernel::{Kernels, Span, check};
use crate::tuning::gallop_threshold;
use core::ops::Range;

impl Kernels<'_> {
    /// The runs that meet at `splits[0]` and those that meet at `splits[1]` are merged into the buffer,
    /// and the two results, which meet at `mid`, back into the slice. A side that is one run already has
    /// no split. All must fit in the buffer.
    #[inline(never)]
    pub fn merge_two_levels(
        &mut self,
        range: Range<usize>,
        mid: usize,
        splits: [Option<usize>; 2],
    ) {
        let splits = splits.map(|split| split.unwrap_or(mid));
        let Span { start: base, len } = self.span_around(&range, mid);
        let size = self.element_size();
        let left = range.start..mid;
        let right = mid..range.end;
        self.span_around(&left, splits[0]);
        self.span_around(&right, splits[1]);
        check(len <= self.buffer.len);
        let across = |runs: &Range<usize>, split: usize, to: *mut u8| {
            let left = (split - runs.start) * size;
            let right = (runs.end - split) * size;
            Merge::new(self.at(runs.start), left, self.at(split), right, to)
        };
        let spare = self.buffer.start;
        let left_bytes = left.len() * size;
        let bytes = len * size;
        let threshold = gallop_threshold(len / 2);
        // SAFETY: the checks keep every range within the slice and the buffer. The slice owns the
        // elements during the first level, and the buffer takes over them for the second.
        unsafe {
            let second = spare.add(left_bytes);
            let mut children = [across(&left, splits[0], spare), across(&right, splits[1], second)];
            self.merge_two(&mut children, threshold);
            let on_panic = Refill { from: spare, to: base, len: bytes };
            let parent = Merge::new(spare, left_bytes, second, bytes - left_bytes, base);
            self.merge_two(&mut parent.alone(), gallop_threshold(len));
            core::mem::forget(on_panic);
        }
    }
}
