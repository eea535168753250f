//! Whether the keys of a part vary, repeat, or come in a few interleaved streams.

use crate::kernel::Kernels;
use core::ops::Range;

/// A shorter part is taken to be varied. A sample would take too large a share of its time.
pub const MIN_SAMPLED: usize = 192;

/// A sample has about √(len/2) elements, within these limits. The fewest are sure to show eight keys.
const MIN_SAMPLES: usize = 12;
const MAX_SAMPLES: usize = 32;

/// In a smaller sample, random keys would too often look like streams.
const MIN_STREAM_SAMPLES: usize = 16;

/// A sample shows streams if its sorted order steps back at one element in so many, or less often. A piece
/// that was cut from a longer part must show them more clearly, since its strays lie at its two ends and look alike.
const STREAM_SHARE: usize = 3;
const PIECE_STREAM_SHARE: usize = 5;

/// So many keys, or fewer, are few.
const FEW_KEYS: usize = 48;

#[derive(Clone, Copy, PartialEq)]
pub enum Variety {
    /// A few keys or streams make up most of it, so a few partitions leave little to do.
    Few,
    /// Its keys have many copies.
    Repeated,
    Varied,
}

#[inline(never)]
pub fn variety(kernels: &mut Kernels<'_>, range: Range<usize>) -> Variety {
    let (len, mut positions) = (range.len(), [0; MAX_SAMPLES]);
    let count = (len / 2).isqrt().clamp(MIN_SAMPLES, MAX_SAMPLES);
    let share = if len == kernels.len() { STREAM_SHARE } else { PIECE_STREAM_SHARE };
    let sample = kernels.sample(range, &mut positions[..count]);
    // Data that is nearly sorted steps back seldom too, but never far.
    let has_streams = count >= MIN_STREAM_SAMPLES
        && sample.steps_back().count() <= count / share
        && sample.steps_back().any(|step| step > len / 2);
    match sample.shows_copies(len) {
        _ if has_streams => Variety::Few,
        true if sample.common_keys() <= FEW_KEYS => Variety::Few,
        true => Variety::Repeated,
        false => Variety::Varied,
    }
}
