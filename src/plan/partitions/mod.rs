//! The partition sort, which is the one driver of binary partitions in both engines.
//!
//! It is best at repeated keys and interleaved streams, whose parts are in order after a few passes. It has no
//! sample or budget to look after, so a pass costs little to set up.
//!
//! This is a stable quicksort. Without it, inputs of 4 to 1,000 keys take about 1.7 times as long, and some five times.

pub mod rounds;

use super::merge;
use crate::kernel::{Cut, Kernels, Split};
use crate::tuning::{MAX_PARTITIONED, SHORT_LEN, is_kept};
use core::ops::Range;
use rounds::split;

/// After a pass over a long part, so many elements are compared with the pivot again.
const TIE_PROBES: usize = 8;

/// What the partition sort leaves to its engine.
pub trait Leaves {
    /// Whether it keeps long runs, sets the ties of a common key aside, and takes parts that exceed the buffer. All
    /// of that takes code.
    const IS_THOROUGH: bool;

    /// A part of up to this length is a leaf. It is at least 16.
    fn max_len(&self) -> usize;

    /// Sorts a leaf, which ascends up to `sorted`.
    fn sort(&mut self, kernels: &mut Kernels<'_>, leaf: Range<usize>, sorted: usize);

    /// Is given a part whose pivots were too poor. Returns whether it has sorted that.
    fn take_over(&mut self, kernels: &mut Kernels<'_>, part: Range<usize>) -> bool;

    /// The position of an element near the median.
    fn choose_pivot(kernels: &mut Kernels<'_>, part: Range<usize>) -> usize;
}

/// Sorts a `range` that the buffer [can split](rounds::can_split). Whatever the comparator says, that takes a constant
/// number of passes for each halving of the parts. Returns false if `leaves` did not take over what it gave up on. Equal
/// keys have then kept their order.
#[inline(always)]
pub fn sort<L: Leaves>(kernels: &mut Kernels<'_>, range: Range<usize>, leaves: &mut L) -> bool {
    // Poor pivots may cover the elements a few times. Each takes two passes where its ties are then set aside.
    let poor_passes = if L::IS_THOROUGH { 2 } else { 3 };
    let patience = &mut (range.end - range.start).saturating_mul(poor_passes);
    repeat(kernels, range, patience, leaves)
}

/// `patience` is how many more elements may pass a poor pivot. It calls itself only for four fifths of `part` or less.
#[inline(never)]
fn repeat<L: Leaves>(
    kernels: &mut Kernels<'_>,
    mut part: Range<usize>,
    patience: &mut usize,
    leaves: &mut L,
) -> bool {
    loop {
        let len = part.end - part.start;
        let Scan { run_end, witness } = scan(kernels, part.clone(), leaves.max_len());
        if run_end == part.end {
            return true;
        }
        if L::IS_THOROUGH && is_kept(run_end - part.start, len) {
            let is_sorted = repeat(kernels, run_end..part.end, patience, leaves);
            merge(kernels, part, run_end);
            return is_sorted;
        }
        if len <= leaves.max_len() {
            leaves.sort(kernels, part, run_end);
            return true;
        }
        if *patience == 0 {
            return leaves.take_over(kernels, part);
        }
        let Sides { shorter, longer } = divide::<L>(kernels, part, witness);
        if is_poor(longer.end - longer.start, len) {
            *patience = patience.saturating_sub(len);
        }
        if !repeat(kernels, shorter, patience, leaves) {
            return false;
        }
        part = longer;
    }
}

/// The run that a part begins with.
struct Scan {
    run_end: usize,
    /// An element that is less than some other, unless the run is the whole part.
    witness: usize,
}

/// Only where leaves are long does it pay to look for a descending run too.
#[inline(always)]
fn scan(kernels: &mut Kernels<'_>, part: Range<usize>, max_leaf: usize) -> Scan {
    if max_leaf > SHORT_LEN {
        // A natural run that ends early has two keys or more.
        return Scan { run_end: kernels.natural_run(part.clone()), witness: part.start };
    }
    // The element that ended the run is less than the one before it.
    let run_end = kernels.ascent_end(part);
    Scan { run_end, witness: run_end }
}

/// The two sides of a partition.
struct Sides {
    shorter: Range<usize>,
    longer: Range<usize>,
}

/// Partitions `part` near its median. Only the two sides that it returns must still be sorted, and what lies between
/// them is in place. `witness` is an element that is less than some other.
#[inline(never)] // Its frame would be part of each level of the recursion.
fn divide<L: Leaves>(kernels: &mut Kernels<'_>, part: Range<usize>, witness: usize) -> Sides {
    let len = part.end - part.start;
    let pivot = L::choose_pivot(kernels, part.clone());
    // Either the witness is below the pivot, or something is above both. So neither side stays empty.
    let ties_low = !kernels.is_less(witness, pivot);
    let Split { mid, pivot, .. } = match L::IS_THOROUGH {
        true => split(kernels, part.clone(), Cut { pivot, ties_low }),
        false => kernels.partition(part.clone(), Cut { pivot, ties_low }),
    };
    let (mut lower, mut upper) = (part.start..mid, mid..part.end);
    let side = if ties_low { &mut lower } else { &mut upper };
    let again = Cut { pivot, ties_low: !ties_low };
    if L::IS_THOROUGH
        && (is_poor(side.len(), len) || len > MAX_PARTITIONED && is_common(kernels, side, again))
    {
        *side = set_ties_aside(kernels, side.clone(), again);
    }
    match lower.end - lower.start <= upper.end - upper.start {
        true => Sides { shorter: lower, longer: upper },
        false => Sides { shorter: upper, longer: lower },
    }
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
