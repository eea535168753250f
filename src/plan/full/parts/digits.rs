//! Sorting a part by the digits of keys that are numbers, where that is cheaper than partitions.
//!
//! Only the top bits that vary are sorted by: enough that few elements share them. Those that do form a *group*,
//! which is put in order afterwards. A sample shows how closely the keys lie, and so how many bits that takes.
//! If it takes too many, the part is partitioned and each side is judged again.
//!
//! This is a radix sort. On random `u64` it is about three times as fast as comparing them.

use super::key_sample::KeySample;
use super::outliers;
use crate::kernel::{Cut, Digit, Kernels, Packing, gallop};
use crate::plan::full::choice::bits::Bits;
use crate::plan::full::choice::cost;
use crate::plan::full::choice::step::MIN_DIGIT_LEN;
use crate::tuning::{L1_BYTES, L2_BYTES, saturate};
use core::ops::Range;

/// With more passes, a few partitions that split the range are cheaper.
const MAX_PASSES: usize = 4;

/// The widest digit. Its cursors take a quarter of the first cache.
const MAX_WIDTH: u32 = (L1_BYTES / 4 / size_of::<u32>()).ilog2();

/// Beyond log2 of the number of keys, so many bits leave about one element in ten out of order.
const EXTRA_BITS: u32 = 2;

/// An element that must go back this far is in a long group, which is sorted as a part of its own.
const LONG_GROUP: usize = 16;

/// A part of this size is taken whole however small the cache, since dividing it would read its keys again.
const UNDIVIDED_BYTES: usize = saturate(512 << 10);

/// The longest part that the memory may allow, and whose passes stay in the cache.
pub fn capacity(kernels: &Kernels<'_>) -> usize {
    let bytes = L2_BYTES.saturating_mul(2).max(UNDIVIDED_BYTES);
    let capacity = kernels.potential().min(bytes / kernels.element_size());
    if capacity >= MIN_DIGIT_LEN { capacity } else { 0 }
}

pub enum Choice {
    Sort(Digits),
    /// Far outliers must go first. The longer side of this cut should suit digits.
    CutFirst(Cut),
}

/// How digits can beat partitions on `range`, if at all, given the positions of a sorted `sample`. It moves nothing.
#[inline(never)]
pub fn choose(
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    sample: &[usize],
    key_bits: Bits,
) -> Option<Choice> {
    let (len, words) = (range.len(), kernels.word_count());
    // A table that is much longer than the part takes longer to lay out than a pass does.
    let max_width = kernels.max_digit_width(len).min(len.ilog2() + 1).min(MAX_WIDTH);
    let model = Model { len, count: sample.len(), key_bits, max_width };
    // With very few keys, this saves the pass for their extents.
    if max_width == 0 || !model.is_cheap(1) {
        return None;
    }
    let keys = KeySample::read(kernels, sample)?;
    let mut unseen_are_high = None;
    let packing = Packing::new(words, &mut |word| {
        let seen = keys.extents[word];
        let all = kernels.extent(range.clone(), word, seen.is_narrower_by_range());
        unseen_are_high = unseen_are_high.or(outliers::reach_higher(all, seen));
        all
    });
    if let Some(digits) = model.fit(&keys, &packing) {
        return Some(Choice::Sort(digits));
    }
    let suits = |bulk: &KeySample| {
        model.fit(bulk, &Packing::new(words, &mut |word| bulk.extents[word])).is_some()
    };
    outliers::find_cut(kernels, sample, &keys, unseen_are_high == Some(true), suits)
        .map(Choice::CutFirst)
}

/// The digits to sort by, from the highest.
#[derive(Default)]
pub struct Digits {
    packing: Packing,
    all: [Digit; MAX_PASSES],
    count: usize,
    /// The bits that they cover, and whether only equal keys agree in those.
    bits: u64,
    are_exact: bool,
}

impl Digits {
    /// Digits of up to `width` bits that cover the `wanted` highest of the varying ones, unless that takes too many.
    fn covering(packing: &Packing, wanted: u32, width: u32) -> Option<Digits> {
        let mut digits = Digits { packing: *packing, ..Digits::default() };
        while digits.bits.count_ones() < wanted && digits.bits != packing.varying {
            let digit = Digit::highest_of(packing.varying ^ digits.bits, width);
            *digits.all.get_mut(digits.count)? = digit;
            digits.count += 1;
            digits.bits |= digit.bits;
        }
        digits.are_exact = packing.is_whole && digits.bits == packing.varying;
        Some(digits)
    }

    /// Sorts `range` by these, except within the groups that it returns. It is `None` if the passes gave up.
    #[inline(always)]
    pub fn sort(&self, kernels: &mut Kernels<'_>, range: Range<usize>) -> Option<Groups> {
        let is_done = kernels.sort_by_digits(range.clone(), self.packing, &self.all[..self.count]);
        let rest = if self.are_exact { range.end..range.end } else { range };
        is_done.then_some(Groups { rest, packing: self.packing, bits: self.bits, was_long: false })
    }
}

/// What a sample of `count` says about `len` keys.
struct Model {
    len: usize,
    count: usize,
    key_bits: Bits,
    max_width: u32,
}

impl Model {
    /// The fewest digits that leave few elements in a group, if they are cheaper than partitions.
    fn fit(&self, keys: &KeySample, packing: &Packing) -> Option<Digits> {
        let varying = packing.varying.count_ones();
        let needed = self.needed_bits(keys, packing)?.min(varying).max(1);
        let passes = needed.div_ceil(self.max_width);
        // Further bits cost little in passes that are made anyway, and all of them spare the tidying.
        let digits = if varying <= passes * self.max_width {
            Digits::covering(packing, varying, varying.div_ceil(passes))?
        } else {
            let width_for_len = self.len.ilog2() - 1;
            let width = needed.div_ceil(passes).max(width_for_len).min(self.max_width);
            Digits::covering(packing, needed, width)?
        };
        self.is_cheap(digits.count).then_some(digits)
    }

    /// How many of the highest varying bits tell most keys apart, even where those lie closest.
    fn needed_bits(&self, keys: &KeySample, packing: &Packing) -> Option<u32> {
        // So many tell the keys of the sample apart. The lower quartile of random gaps is about a quarter of their mean,
        // so this has `EXTRA_BITS` to spare.
        let for_sample = packing.bits_down_to(keys.close_gap)?;
        // If keys repeat, there are fewer to tell apart. But a sample misses the rare ones.
        let log_keys = (self.key_bits.whole() as u32 + EXTRA_BITS).min(self.len.ilog2());
        // Each doubling of the keys beyond those of the sample takes one more.
        Some((for_sample + log_keys).saturating_sub(self.count.ilog2()))
    }

    fn is_cheap(&self, digits: usize) -> bool {
        cost::by_digits(digits) < cost::by_partitions(self.len, self.key_bits)
    }
}

/// Elements that are in order, except within their groups.
pub struct Groups {
    rest: Range<usize>,
    packing: Packing,
    /// The bits that the numbers of a group have in common.
    bits: u64,
    /// After a long group, insertion would probably be wasted on another.
    was_long: bool,
}

impl Groups {
    /// Puts short groups in order up to the next one that may be long, and returns that.
    pub fn next_long(&mut self, kernels: &mut Kernels<'_>) -> Option<Range<usize>> {
        let Range { start, end } = self.rest;
        let inserts = start < end && !self.was_long;
        let member =
            if inserts { kernels.insert_near(start..end, start + 1, LONG_GROUP) } else { start };
        if member == end {
            return None;
        }
        let mut group_of = |position: usize| kernels.number(position, &self.packing) & self.bits;
        let group = group_of(member);
        let before = gallop(member - start, |i| group_of(member - 1 - i) == group);
        let after = gallop(end - member - 1, |i| group_of(member + 1 + i) == group);
        (self.rest.start, self.was_long) = (member + 1 + after, before + after >= LONG_GROUP / 2);
        Some(member - before..self.rest.start)
    }
}
