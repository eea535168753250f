//! Samples of the slice, sorted by position so that nothing moves.

use crate::kernel::Kernels;
use crate::kernel::search::{bisect, scatter};
use core::ops::Range;

/// Takes `count` scattered elements of `range`, and fills `least` with the
/// positions of the least ones, in order. `least` is no longer than `count`.
#[inline(never)]
pub fn sample(kernels: &mut Kernels<'_>, range: Range<usize>, count: usize, least: &mut [usize]) {
    for i in 0..count {
        let position = range.start + scatter(i + range.end, range.len());
        let kept = i.min(least.len());
        let kept = match least.last() {
            Some(&last) if kept == least.len() && kernels.is_less(position, last) => kept - 1,
            _ if kept == least.len() => continue,
            _ => kept,
        };
        let place = bisect(kept, |j| !kernels.is_less(position, least[j]));
        least.copy_within(place..kept, place + 1);
        least[place] = position;
    }
}
