//! Partitioning a part that is longer than the buffer, in rounds that each fill it once.
//!
//! A distribution does that too, but moving its pages takes longer than all the partitions of a few cheap keys.

use crate::kernel::{Cut, Kernels, Split};
use core::ops::Range;

/// A part may be this many times as long as the buffer. Each doubling adds a rotation to a pass.
const MAX_ROUNDS: usize = 16;

/// Whether [`split`] takes `len` elements in a few rounds of a `buffer`.
pub fn fits_in_rounds(len: usize, buffer: usize) -> bool {
    len / MAX_ROUNDS < buffer
}

/// The same, after trying to have a buffer for one round.
pub fn can_split(kernels: &mut Kernels<'_>, len: usize) -> bool {
    fits_in_rounds(len, kernels.reserve(len))
}

/// Like [`Kernels::partition`], but goes on to the end of `range`.
#[inline(always)]
pub fn split(kernels: &mut Kernels<'_>, range: Range<usize>, cut: Cut) -> Split {
    split_in_rounds(kernels, range, cut, usize::MAX)
}

/// Does up to `rounds` rounds. Rotations join their results in a balanced tree: after each join, it does
/// as many rounds again as it has done.
#[inline(never)]
fn split_in_rounds(
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    cut: Cut,
    rounds: usize,
) -> Split {
    let mut first = kernels.partition(range.clone(), cut);
    let mut done = 1;
    while first.end < range.end && done < rounds {
        let Split { mid, end, pivot } =
            split_in_rounds(kernels, first.end..range.end, Cut { pivot: first.pivot, ..cut }, done);
        // The upper side of the first result changes places with the lower side of the second.
        kernels.rotate(first.mid..mid, first.end);
        let highs = first.mid..first.end;
        let lows = first.end..mid;
        let pivot = match pivot {
            _ if highs.contains(&pivot) => pivot + lows.len(),
            _ if lows.contains(&pivot) => pivot - highs.len(),
            _ => pivot,
        };
        (first, done) = (Split { mid: first.mid + lows.len(), end, pivot }, done.saturating_mul(2));
    }
    first
}
