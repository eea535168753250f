//! The one look for repeats: a few elements from all over a range, in sorted order.
//!
//! Sorting the sample brings each of its elements beside its equals, wherever those were. So no period in the
//! data can hide a repeat, as it could from pairs at a fixed distance. Only positions move.

use super::branch_free::{keep_branch_free, select};
use super::{Comparator, Kernels, Span, check, pseudo_random};
use crate::tuning::MIN_COPIES;
use core::ops::Range;

pub struct Sample<'a> {
    /// Positions in the slice, in the stable order of their elements.
    pub positions: &'a [usize],
    /// How many of all pairs in the sample are equal.
    pub tied_pairs: usize,
    /// Bit `i` says whether the element of entry `i` equals the next one. Later entries of a long sample have no bit.
    ties: u128,
}

impl Sample<'_> {
    #[inline(always)]
    fn all_pairs(&self) -> usize {
        self.positions.len() * (self.positions.len() - 1) / 2
    }

    /// Whether the `len` keys that were sampled seem to have enough copies for partitions to beat merges. It errs
    /// towards yes, since merging few keys would cost more than partitioning many.
    #[inline(always)]
    pub fn shows_copies(&self, len: usize) -> bool {
        self.tied_pairs > MIN_COPIES / 2 * self.all_pairs() / len
    }

    /// How many equally common keys would tie as often. A key that half the elements have makes this 4 at most.
    #[inline(always)]
    pub fn common_keys(&self) -> usize {
        (self.all_pairs() + self.tied_pairs / 2).checked_div(self.tied_pairs).unwrap_or(usize::MAX)
    }

    /// The number of copies of each key that the first 128 entries have more than once.
    #[inline(always)]
    pub fn repeats(&self) -> impl Iterator<Item = usize> {
        let mut ties = self.ties;
        core::iter::from_fn(move || {
            ties = ties.checked_shr(ties.trailing_zeros())?;
            let equal_pairs = ties.trailing_ones();
            ties = ties.unbounded_shr(equal_pairs);
            Some(equal_pairs as usize + 1)
        })
    }

    /// How far the sorted order goes back in the slice, each time that it does. Sorted input never does, random
    /// input at every other element, and interleaved streams once for each stream.
    #[inline(always)]
    pub fn steps_back(&self) -> impl Iterator<Item = usize> {
        self.positions
            .windows(2)
            .map(|pair| pair[0].saturating_sub(pair[1]))
            .filter(|&step| step > 0)
    }
}

impl Kernels<'_> {
    /// Takes an element for each slot of `positions`. There are at least two, and no more than `range` has.
    #[inline(never)]
    pub fn sample<'a>(&mut self, range: Range<usize>, positions: &'a mut [usize]) -> Sample<'a> {
        let len = self.span(&range).len;
        check(positions.len() >= 2 && positions.len() <= len);
        let step = len / positions.len();
        let mut start = range.start;
        for position in &mut *positions {
            (*position, start) = (start + pseudo_random(start ^ len, step), start + step);
        }
        // This is Batcher's merge exchange (Knuth, 5.2.2 M), which never branches on an answer.
        let top = 1 << ((positions.len() - 1) | 1).ilog2();
        let mut round = Round { bit: top, wanted: 0, distance: top };
        let mut reach = top;
        while round.bit > 0 {
            // SAFETY: each position is from a piece of the range of its own.
            unsafe {
                self.loops.exchange(Span { start: self.base, len: self.len }, positions, &round)
            };
            let bit = round.bit;
            (round, reach) = match reach > bit {
                true => (Round { bit, wanted: bit, distance: reach - bit }, reach / 2),
                false => (Round { bit: bit / 2, wanted: 0, distance: bit / 2 }, top),
            };
        }
        let (mut tied_pairs, mut ties, mut bit) = (0, 0, 1_u128);
        let mut earlier_copies = 0;
        let mut rest = &*positions;
        while let [a, others @ ..] = rest
            && let [b, ..] = others
        {
            let differ = self.is_less(*a, *b);
            earlier_copies = select(differ, 0, earlier_copies + 1);
            (ties, bit) = (ties | select(differ, 0, bit), bit << 1);
            (tied_pairs, rest) = (tied_pairs + earlier_copies, others);
        }
        Sample { positions, tied_pairs, ties }
    }
}

/// Pairs each entry whose index has `wanted` as its `bit` with the one that is `distance` further on.
pub struct Round {
    bit: usize,
    wanted: usize,
    distance: usize,
}

/// Puts each pair of `positions` in the stable order of their elements.
///
/// # Safety
/// They are different positions in `v`.
#[inline(always)]
pub unsafe fn exchange<T>(
    v: &[T],
    positions: &mut [usize],
    round: &Round,
    order: &mut impl Comparator<T>,
) {
    let mut i = round.wanted;
    while let Some([a, .., b]) = positions.get_mut(i..i + round.distance + 1) {
        keep_branch_free::<T>();
        let (early, late) = (select(*a < *b, *a, *b), select(*a < *b, *b, *a));
        debug_assert!(early < late && late < v.len());
        // SAFETY: the positions only change places.
        let falls = unsafe { order.selects_less(v.get_unchecked(late), v.get_unchecked(early)) };
        (*a, *b) = (select(falls, late, early), select(falls, early, late));
        // This skips the indices whose bit is the other one.
        i += 1 + (((i + 1) & round.bit) ^ round.wanted);
    }
}
