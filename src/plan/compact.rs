//! The compact engine: the paper's algorithm alone. Short runs are extended by insertion, and
//! joined in PowerSort's order by the galloping merge.

use super::merge;
use super::powersort::{self, Runs};
use crate::kernel::Kernels;
use crate::tuning::COMPACT_RUN;

/// Sorts the slice, whose natural first run ends at `first_run`.
pub fn sort(kernels: &mut Kernels<'_>, first_run: usize) {
    // Runs of this length come to a power of two, or just fewer, so their merges are balanced.
    let mut min_run = kernels.len();
    while min_run > COMPACT_RUN {
        min_run -= min_run / 2;
    }
    powersort::merge_all(kernels.len(), &mut Paper { kernels, first_run, min_run });
}

struct Paper<'a, 'b> {
    kernels: &'a mut Kernels<'b>,
    first_run: usize,
    min_run: usize,
}

impl Runs for Paper<'_, '_> {
    /// Where it starts.
    type Run = usize;

    fn next(&mut self, start: usize) -> (usize, usize) {
        let len = self.kernels.len();
        let natural =
            if start == 0 { self.first_run } else { self.kernels.natural_run(start..len) };
        let end = natural.max(start + self.min_run.min(len - start));
        self.kernels.insert(start..end, natural);
        (start, end)
    }

    fn merge(&mut self, left: usize, right: usize, end: usize) -> usize {
        merge(self.kernels, left..end, right);
        left
    }
}
