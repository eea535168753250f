//! What a few integer keys say about all of a part: how often they repeat, how closely they lie, and
//! whether some lie far from the rest.

use super::cost::Bits;
use super::entropy;
use crate::kernel::{Kernels, sort_few};
use crate::tuning::SHORT_LEN;
use core::ops::Range;

/// Beyond log2 of the number of keys, so many bits leave about one element in ten out of order.
const EXTRA_BITS: u32 = 2;

/// The keys from `least` to `greatest`, as numbers.
#[derive(Clone, Copy)]
pub struct Span {
    pub least: u64,
    pub greatest: u64,
}

pub struct KeySample {
    /// The first `count` are the keys, in order.
    numbers: [u64; SHORT_LEN],
    positions: [usize; SHORT_LEN],
    count: usize,
    pub key_bits: Bits,
    /// A gap between neighbouring keys of the sample that is typical of where they lie closest.
    close_gap: u64,
}

impl KeySample {
    /// Returns `None` if the keys are in order or in reverse order, which a scan may confirm for all.
    pub fn take(kernels: &mut Kernels<'_>, range: Range<usize>) -> Option<KeySample> {
        // Half the square root of the length, which keeps the sample to a small share of the time.
        let count = (1 << (range.len().ilog2() / 2 - 1)).clamp(SHORT_LEN / 4, SHORT_LEN);
        let (mut numbers, mut positions) = ([0; SHORT_LEN], [0; SHORT_LEN]);
        let sample = kernels.sample(range.clone(), &mut positions[..count]);
        if sample.positions.is_sorted() || sample.positions.is_sorted_by(|a, b| a > b) {
            return None;
        }
        let key_bits = entropy::key_bits(kernels, &sample, range.len());
        for (number, &position) in numbers.iter_mut().zip(sample.positions) {
            *number = kernels.number(position);
        }
        let (mut gaps, mut gap_count) = ([0; SHORT_LEN], 0);
        for pair in numbers[..count].windows(2).filter(|pair| pair[0] < pair[1]) {
            (gaps[gap_count], gap_count) = (pair[1] - pair[0], gap_count + 1);
        }
        sort_few(&mut gaps[..gap_count], &mut u64::lt);
        let close_gap = gaps[gap_count / 4].max(1);
        Some(KeySample { numbers, positions, count, key_bits, close_gap })
    }

    /// Where the key `number` of the sample is.
    pub fn position_of(&self, number: u64) -> Option<usize> {
        Some(self.positions[self.numbers[..self.count].iter().position(|&key| key == number)?])
    }

    pub fn span(&self) -> Span {
        Span { least: self.numbers[0], greatest: self.numbers[self.count - 1] }
    }

    /// How many low bits can be ignored, so that few of `len` keys have all other bits in common.
    pub fn resolution(&self, len: usize) -> u32 {
        // If keys repeat, there are fewer to tell apart. But a sample misses the rare ones.
        let keys_log = (self.key_bits.whole() as u32 + EXTRA_BITS).min(len.ilog2());
        // The lower quartile of random gaps is about a quarter of their mean. So this is the sample's
        // mean gap, divided among the keys between two samples, less `EXTRA_BITS`.
        (self.close_gap.ilog2() + self.count.ilog2()).saturating_sub(keys_log)
    }

    /// Takes the widest gap among the sample and the ends of `whole` to be the edge of the bulk of the keys.
    pub fn bulk(&self, whole: Span) -> Bulk {
        let (span, numbers) = (self.span(), &self.numbers[..self.count]);
        // Gap `i` is the one below `numbers[i]`.
        let gap = |i: usize| match i {
            0 => span.least.saturating_sub(whole.least),
            _ if i == self.count => whole.greatest.saturating_sub(span.greatest),
            _ => numbers[i].saturating_sub(numbers[i - 1]),
        };
        let widest = (0..self.count + 1).max_by_key(|&i| gap(i)).unwrap_or(0);
        if widest > self.count / 2 {
            Bulk { span: Span { greatest: numbers[widest - 1], ..span }, is_below_gap: true }
        } else {
            Bulk { span: Span { least: numbers[widest], ..span }, is_below_gap: false }
        }
    }
}

/// The greater part of a sample, which a gap separates from the outliers on one side.
pub struct Bulk {
    pub span: Span,
    pub is_below_gap: bool,
}
