//! Finding the bucket of a key that is read, from its *outline*: a key prefix of 64 bits, which never decreases as keys rise.
//!
//! The splitters are outlines too. Their range is cut into equal *cells*, and a table has the first bucket of each
//! cell. A binary search among the cell's splitters does the rest. Numbers that are spread evenly need no such
//! search, and no keys need more than eight steps.
//!
//! Take the splitters 0, 20, 22 and 60, and cells that are 16 wide. The table is 0, 1, 3, 3: so many splitters lie before each cell.
//! The outline 21 is in the second cell, so its bucket is at least 1. A search finds it above 20, which makes that 2.
//!
//! Comparing the keys with the splitters instead takes about a tenth longer.

use crate::kernel::{Bucket, Classifier, Kernels, opaque};
use core::ops::Range;

/// With so many cells for each bucket, two splitters of evenly spread keys seldom share one.
const CELLS_PER_BUCKET: usize = 16;

/// If no cell has more splitters, the cells alone make buckets that are even enough.
const MAX_UNSEARCHED: usize = 3;

/// Distributes a part, given the positions of a sorted sample, and notes where each bucket ends. Returns false if
/// the buffer is too small, or the keys cannot be read after all.
pub type Distribute = fn(&mut Kernels<'_>, Range<usize>, &[usize], &mut [usize]) -> bool;

/// A [`Distribute`] for numbers. An outline skips the leading words that the middle half of the sample has in common, such as the
/// high half of a `u128` whose values are small.
pub fn of_numbers(
    kernels: &mut Kernels<'_>,
    part: Range<usize>,
    sample: &[usize],
    ends: &mut [usize],
) -> bool {
    let lower = kernels.words(sample[sample.len() / 4]);
    let upper = kernels.words(sample[sample.len() * 3 / 4]);
    let skipped = lower.iter().zip(upper).take_while(|&(&lower, upper)| lower == upper).count();
    distribute(kernels, part, sample, skipped, ends)
}

/// A [`Distribute`] for strings.
pub fn of_strings(
    kernels: &mut Kernels<'_>,
    part: Range<usize>,
    sample: &[usize],
    ends: &mut [usize],
) -> bool {
    kernels.has_readable_text(part.clone()) && distribute(kernels, part, sample, 0, ends)
}

#[inline(never)]
fn distribute(
    kernels: &mut Kernels<'_>,
    part: Range<usize>,
    sample: &[usize],
    skipped: usize,
    ends: &mut [usize],
) -> bool {
    let buckets = ends.len();
    let model = sample[sample.len() / 2];
    // A search may look beyond the last splitter, as far as there are buckets.
    let with_splitters = kernels.with_table(2 * buckets, |kernels, splitters| {
        splitters.fill(u64::MAX);
        for gap in 1..buckets {
            splitters[gap - 1] =
                kernels.outline(sample[gap * sample.len() / buckets], model, skipped);
        }
        isolate_common_keys(&mut splitters[..buckets - 1]);
        kernels.with_table(CELLS_PER_BUCKET * buckets, |kernels, first_buckets| {
            let cells = Cells::new(splitters, buckets - 1, first_buckets);
            let classify =
                &|outlines: &[u64], buckets: &mut [Bucket]| cells.classify(outlines, buckets);
            kernels.distribute(part, Classifier::Outlines { model, skipped, classify }, ends)
        })
    });
    with_splitters == Some(Some(true))
}

/// Gives a common key a bucket of its own. Such a key is several splitters in a row, and all but the last of those are
/// lowered by one. So 3, 7, 7, 9 become 3, 6, 7, 9, and the bucket above 6 and up to 7 holds only sevens.
fn isolate_common_keys(splitters: &mut [u64]) {
    for i in 1..splitters.len() {
        if splitters[i - 1] == splitters[i] {
            splitters[i - 1] = splitters[i].saturating_sub(1);
        }
    }
}

struct Cells<'a> {
    splitters: &'a [u64],
    first_buckets: &'a [Bucket],
    /// Where the first cell begins, and the logarithm of a cell's width.
    least: u64,
    shift: u32,
    /// The first step of a search that covers the splitters of any one cell, or 0 if none is needed.
    first_step: Bucket,
}

impl<'a> Cells<'a> {
    /// Only the first `count` of the `splitters` are real. The number of cells is a power of two.
    fn new(splitters: &'a [u64], count: usize, first_buckets: &'a mut [Bucket]) -> Cells<'a> {
        let least = splitters[0];
        let range_bits = u64::BITS - splitters[count - 1].saturating_sub(least).leading_zeros();
        let shift = range_bits.saturating_sub(first_buckets.len().ilog2());
        let (mut below, mut most_in_a_cell) = (0, 1);
        for (cell, first_bucket) in (0..).zip(&mut *first_buckets) {
            *first_bucket = below as Bucket;
            let is_in_cell = |splitter: &&u64| splitter.saturating_sub(least) >> shift <= cell;
            let in_cell = splitters[below..count].iter().take_while(is_in_cell).count();
            below += in_cell;
            most_in_a_cell = most_in_a_cell.max(in_cell);
        }
        let are_fine_enough = shift == 0 || most_in_a_cell <= MAX_UNSEARCHED;
        let first_step = if are_fine_enough { 0 } else { 1 << most_in_a_cell.ilog2() };
        Cells { splitters, first_buckets, least, shift, first_step }
    }

    fn classify(&self, outlines: &[u64], buckets: &mut [Bucket]) {
        let Some(last_cell) = self.first_buckets.len().checked_sub(1) else { return };
        for (&outline, bucket) in outlines.iter().zip(&mut *buckets) {
            let cell = (outline.saturating_sub(self.least) >> self.shift).min(last_cell as u64);
            *bucket = self.first_buckets[cell as usize];
        }
        // All outlines take each step together, so that none waits for the step before.
        let mut step = self.first_step;
        while step > 0 {
            let splitters = &self.splitters[usize::from(step) - 1..];
            for (&outline, bucket) in outlines.iter().zip(&mut *buckets) {
                let ones_if_above =
                    opaque(usize::from(splitters[usize::from(*bucket)] < outline).wrapping_neg());
                *bucket = bucket.wrapping_add(step & ones_if_above as Bucket);
            }
            step /= 2;
        }
    }
}
