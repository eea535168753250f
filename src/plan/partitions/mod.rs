//! Stable partitions, for both engines.
//!
//! [`divide`] is the one step that they all take. `rounds` lets it exceed the buffer, and `small` repeats it until
//! a short part is sorted.

pub mod rounds;
pub mod small;

use crate::kernel::{Cut, Kernels, Split};
use crate::tuning::{IS_COMPACT, MAX_PARTITIONED};
use core::ops::Range;
use rounds::split;

/// After a pass over a long part, so many elements are compared with the pivot again.
const TIE_PROBES: usize = 8;

/// The two sides of a partition.
pub struct Sides {
    pub shorter: Range<usize>,
    pub longer: Range<usize>,
}

impl Sides {
    #[inline(always)]
    pub fn new(lower: Range<usize>, upper: Range<usize>) -> Sides {
        let is_lower_shorter = lower.end - lower.start <= upper.end - upper.start;
        let (shorter, longer) = if is_lower_shorter { (lower, upper) } else { (upper, lower) };
        Sides { shorter, longer }
    }
}

/// Partitions `part` near its median. Only the two sides that it returns must still be sorted, and what lies between
/// them is in place. `witness` is an element that is less than some other.
#[cfg_attr(not(compact), inline(always))]
#[cfg_attr(compact, inline(never))] // Its frame would be part of each level of the recursion.
pub fn divide(kernels: &mut Kernels<'_>, part: Range<usize>, witness: usize) -> Sides {
    let (len, pivot) = (part.end - part.start, choose_pivot(kernels, part.clone()));
    // Either the witness is below the pivot, or something is above both. So neither side stays empty.
    let ties_low = !kernels.is_less(witness, pivot);
    let Split { mid, pivot, .. } = split(kernels, part.clone(), Cut { pivot, ties_low });
    let (mut lower, mut upper) = (part.start..mid, mid..part.end);
    let side = if ties_low { &mut lower } else { &mut upper };
    let again = Cut { pivot, ties_low: !ties_low };
    // The compact engine has no room for this.
    if !IS_COMPACT
        && (is_poor(side.len(), len) || len > MAX_PARTITIONED && is_common(kernels, side, again))
    {
        *side = set_ties_aside(kernels, side.clone(), again);
    }
    Sides::new(lower, upper)
}

/// Whether a pivot left over seven eighths of `len` elements on one side.
#[inline(always)]
fn is_poor(side_len: usize, len: usize) -> bool {
    side_len > len - len / 8
}

/// Whether most of a pivot's `side` seems to have its key. It is the least or the greatest there, so one comparison
/// shows a tie.
fn is_common(kernels: &mut Kernels<'_>, side: &Range<usize>, Cut { pivot, ties_low }: Cut) -> bool {
    let differs = |&at: &usize| {
        if ties_low { kernels.is_less(pivot, at) } else { kernels.is_less(at, pivot) }
    };
    side.clone().step_by(side.len() / TIE_PROBES + 1).filter(differs).count() <= TIE_PROBES / 2
}

/// A poor pivot probably has a common key too. Sending its ties the other way leaves them alone in the middle, as in
/// pdqsort. Returns the rest of its `side`.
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
