//! Stable partitions, for both engines.
//!
//! [`divide`] is the one step that they all take. `rounds` lets it exceed the buffer, and `small` repeats it until
//! a short part is sorted.

pub mod rounds;
pub mod small;

use crate::kernel::{Cut, Kernels, Split};
use crate::tuning::IS_COMPACT;
use core::ops::Range;
use rounds::split;

/// A pivot is poor if it leaves less than this share on one side.
const POOR_SHARE: usize = 8;

/// The two sides of a partition, and where its pivot is now.
pub struct Sides {
    pub shorter: Range<usize>,
    pub longer: Range<usize>,
    pivot: usize,
}

impl Sides {
    /// Partitions `part`.
    #[inline(always)]
    pub fn of(kernels: &mut Kernels<'_>, part: Range<usize>, cut: Cut) -> Sides {
        let Split { mid, pivot, .. } = split(kernels, part.clone(), cut);
        let (lower, upper) = (part.start..mid, mid..part.end);
        let (shorter, longer) =
            if mid - part.start <= part.end - mid { (lower, upper) } else { (upper, lower) };
        Sides { shorter, longer, pivot }
    }
}

/// Partitions `part` near its median. Only the two sides that it returns must still be sorted, and what lies between
/// them is in place. `witness` is an element that is less than some other.
#[inline(always)]
pub fn divide(kernels: &mut Kernels<'_>, part: Range<usize>, witness: usize) -> Sides {
    let (len, pivot) = (part.end - part.start, choose_pivot(kernels, part.clone()));
    // Either the witness is below the pivot, or something is above both. So neither side stays empty.
    let ties_low = !kernels.is_less(witness, pivot);
    let mut sides = Sides::of(kernels, part, Cut { pivot, ties_low });
    // The compact engine has no room for this.
    if !IS_COMPACT && sides.shorter.len() < len / POOR_SHARE && sides.longer.contains(&sides.pivot)
    {
        let again = Cut { pivot: sides.pivot, ties_low: !ties_low };
        sides.longer = set_ties_aside(kernels, sides.longer, again);
    }
    sides
}

/// A poor pivot that went to the longer `side` probably has a common key. Sending its ties the other way leaves them
/// alone in the middle, as in pdqsort. Returns the rest of the side.
#[inline(never)]
fn set_ties_aside(kernels: &mut Kernels<'_>, side: Range<usize>, cut: Cut) -> Range<usize> {
    // There may be no other key, which a scan finds faster.
    if kernels.ascent_end(side.clone()) == side.end {
        return side.end..side.end;
    }
    let mid = split(kernels, side.clone(), cut).mid;
    if cut.ties_low { mid..side.end } else { side.start..mid }
}

#[cfg(not(compact))]
fn choose_pivot(kernels: &mut Kernels<'_>, part: Range<usize>) -> usize {
    kernels.choose_pivot(part)
}

/// The median of three, with no loop of its own for each type.
#[cfg(compact)]
fn choose_pivot(kernels: &mut Kernels<'_>, part: Range<usize>) -> usize {
    // An odd step is seldom a multiple of a period in the data.
    let step = ((part.end - part.start) / 4) | 1;
    let (a, b, c) = (part.start + step, part.start + 2 * step, part.start + 3 * step);
    let ba = kernels.is_less(b, a);
    if ba == kernels.is_less(c, b) {
        b
    } else if ba == kernels.is_less(c, a) {
        c
    } else {
        a
    }
}
