//! Dividing a long part into buckets in one pass: how many, and between which keys.
//!
//! The splitters are evenly spaced elements of a larger sorted sample.
//!
//! This is a sample sort. With partitions in its place, 400,000 strings or boxes take about 1.4 times as long, and up to twice.

use super::outlines;
use crate::kernel::{Classifier, Kernels, Sample};
use crate::plan::full::choice::bits::{BIT, Bits};
use crate::plan::full::choice::step::MIN_BUCKETS;
use core::ops::Range;

/// The sample has so many elements for each bucket. Uneven buckets then waste a tenth of a comparison an element.
const OVERSAMPLING: usize = 8;

/// With so many buckets for each interleaved stream, most buckets have only one stream, and are in order.
const BUCKETS_PER_STREAM: usize = 4;

/// What a distribution did.
pub struct Buckets<'a> {
    start: usize,
    ends: &'a [usize],
    has_ties_aside: bool,
    /// The bits that it should have told about each key, to be worth its cost.
    due: Bits,
}

impl Buckets<'_> {
    /// Those that must still be sorted.
    pub fn unsorted(&self) -> impl Iterator<Item = Range<usize>> {
        let start_of = |bucket: usize| if bucket == 0 { self.start } else { self.ends[bucket - 1] };
        let has_ties =
            |bucket: usize| self.has_ties_aside && bucket % 2 == 1 && bucket + 1 < self.ends.len();
        (0..self.ends.len())
            .filter(move |&bucket| !has_ties(bucket))
            .map(move |bucket| start_of(bucket)..self.ends[bucket])
    }

    /// The comparisons that told nothing, because a bucket is longer than its share of `len`.
    pub fn waste(&self, len: usize) -> usize {
        let wasted_on = |bucket: Range<usize>| {
            let told = Bits::log2(len).0 - Bits::log2(bucket.len()).0;
            bucket.len().div_ceil(BIT).saturating_mul(self.due.0.saturating_sub(told))
        };
        self.unsorted().map(wasted_on).fold(0, usize::saturating_add)
    }
}

/// Distributes `part` into as many buckets as `ends` has room for, or fewer if those would tell as much. Returns
/// `None`, having moved nothing, if the buffer is too small.
#[inline(never)]
pub fn distribute<'a>(
    kernels: &mut Kernels<'_>,
    part: Range<usize>,
    wanted: usize,
    reader: Option<outlines::Distribute>,
    ends: &'a mut [usize],
) -> Option<Buckets<'a>> {
    let (start, len) = (part.start, part.len());
    kernels.with_table((wanted * OVERSAMPLING).min(len), |kernels, positions| {
        let sample = kernels.sample(part.clone(), positions);
        let keys = sample.common_keys();
        let count = wanted.min(buckets_for_streams(&sample));
        if reader
            .is_some_and(|read| read(kernels, part.clone(), sample.positions, &mut ends[..count]))
        {
            // Reading a key costs about as much as one comparison.
            let due = Bits::log2(2);
            return Some(Buckets { start, ends: &ends[..count], has_ties_aside: false, due });
        }
        // If keys that can be read were not, some are oddly spelled paths. The fewest buckets set those apart most cheaply,
        // and the others can then be read.
        let count = if reader.is_some() { count.min(MIN_BUCKETS) } else { count };
        // Where keys are so common that most are splitters, one more comparison finishes their copies. More
        // splitters than keys would only take more comparisons.
        let has_ties_aside = keys < 2 * wanted;
        let gaps = match has_ties_aside {
            true => nearest_power_of_two(keys).clamp(2, ends.len() / 2).min(count),
            false => count,
        };
        // A splitter for ties should be in the midst of its copies, and not where one key gives way to the next.
        let step = positions.len() / gaps;
        let offset = if has_ties_aside { step / 2 } else { 0 };
        for gap in 1..gaps {
            positions[gap - 1] = positions[gap * step - offset];
        }
        let classifier = Classifier::Splitters {
            positions: &positions[..gaps - 1],
            sets_ties_aside: has_ties_aside,
        };
        let ends = &mut ends[..if has_ties_aside { 2 * gaps } else { gaps }];
        let is_done = kernels.distribute(part, classifier, ends);
        let due = Bits::log2(gaps);
        is_done.then_some(Buckets { start, ends, has_ties_aside, due })
    })?
}

/// More buckets than this would cut up streams that are in order, or in reverse order.
fn buckets_for_streams(sample: &Sample<'_>) -> usize {
    let steps_back = sample.steps_back().count();
    let streams = 1 + steps_back.min(sample.positions.len() - 1 - steps_back);
    nearest_power_of_two(BUCKETS_PER_STREAM * streams)
}

pub fn nearest_power_of_two(x: usize) -> usize {
    1 << (x + x / 2).max(1).ilog2()
}
