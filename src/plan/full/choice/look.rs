//! What one sorted sample says about a part: how many keys it has, and whether they are in some order.
//!
//! Without it, inputs of 20 to 150 keys take about a third longer, and interleaved streams nearly twice as long.

use super::bits::Bits;
use crate::kernel::Sample;
use crate::tuning::MIN_COPIES;

/// The fewest and the most elements in the sample of a part. The fewest are sure to show up to five keys.
pub const MIN_LOOK: usize = 8;
pub const MAX_LOOK: usize = 32;

/// A sample shows streams if its sorted order steps back at one element in so many, or less often. Random keys do at every
/// other one.
const STREAM_SHARE: usize = 3;

#[derive(Clone, Copy)]
pub struct Look {
    /// The entropy of the keys.
    pub key_bits: Bits,
    /// How many different keys the sample has.
    pub keys_seen: usize,
    /// Whether keys seem to have so many copies that partitions beat merges.
    pub has_copies: bool,
    /// Whether they come from a few rising sequences that are interleaved.
    pub has_streams: bool,
    pub shape: Shape,
}

/// How the keys lie, when they are seen from as far apart as those of a sample.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// All rise, or all fall.
    Monotone,
    /// Most are next to their neighbours in the sorted order. A year of flights is like that if its months are shuffled.
    Blocks,
    Mixed,
}

/// The size of the sample for a part of `len`. About √(`len`/2) elements take a small share of its time.
pub fn sample_len(len: usize) -> usize {
    (len / 2).isqrt().clamp(MIN_LOOK, MAX_LOOK)
}

impl Look {
    /// The look that is expected of `len` elements in no order, whose keys have so many bits.
    pub fn expected(len: usize, key_bits: Bits) -> Look {
        let keys_seen = 1 << key_bits.whole().min(MAX_LOOK.ilog2() as usize);
        Look {
            key_bits,
            keys_seen,
            has_copies: key_bits <= Bits::log2(len / MIN_COPIES),
            has_streams: false,
            shape: Shape::Mixed,
        }
    }

    /// Sums up a `sample` of `len` elements. They are a whole slice, or a piece that was cut from a longer part.
    #[inline(never)]
    pub fn at(sample: &Sample<'_>, len: usize, is_whole: bool) -> Look {
        let count = sample.positions.len();
        let steps_back = sample.steps_back().count();
        let is_near = |pair: &&[usize]| pair[0].abs_diff(pair[1]) < 2 * (len / count);
        // The strays of a piece lie at its two ends and look like streams, so it must show those more clearly.
        let share = if is_whole { STREAM_SHARE } else { 2 * STREAM_SHARE - 1 };
        // In a small sample, random keys would too often look like streams. Nearly sorted ones step back seldom too, but
        // never far.
        let has_streams = count >= MAX_LOOK / 2
            && steps_back <= count / share
            && sample.steps_back().any(|step| step > len / 2);
        let shape = if steps_back == 0 || steps_back == count - 1 {
            Shape::Monotone
        } else if sample.positions.windows(2).filter(is_near).count() > count * 3 / 4 {
            Shape::Blocks
        } else {
            Shape::Mixed
        };
        let keys_seen = count - sample.repeats().map(|copies| copies - 1).sum::<usize>();
        Look {
            key_bits: key_bits(sample, len),
            keys_seen,
            has_copies: sample.shows_copies(len),
            has_streams,
            shape,
        }
    }
}

/// The entropy of the `len` keys that `sample` was taken from.
#[inline(never)]
pub fn key_bits(sample: &Sample<'_>, len: usize) -> Bits {
    let count = sample.positions.len();
    let (mut repeated_bits, mut singles, mut pairs) = (0, count, 0);
    for copies in sample.repeats() {
        // Each of these samples saw the key in `copies - 1` others.
        repeated_bits += copies * (Bits::log2(count).0 - Bits::log2(copies - 1).0);
        singles -= copies;
        pairs += usize::from(copies == 2);
    }
    // The more keys were seen twice, the more common are those that were seen once (Good, 1953).
    let one_in = if pairs >= 2 { count * singles / (2 * pairs) } else { len };
    Bits((repeated_bits + singles * Bits::log2(one_in).0) / count)
}
