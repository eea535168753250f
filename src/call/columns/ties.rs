//! Finding the stretches of equal keys in a sorted slice.

use crate::kernel::gallop;
use crate::kernel::orders::ThreeWay;
use core::ops::Range;

/// So many neighbours are compared before any answer is used. Their keys then load side by side.
const BLOCK: usize = u32::BITS as usize;

/// How far a search for ties has come. It borrows nothing, so each stretch can be sorted as soon as it is found.
///
/// In plain form, it ends a stretch wherever two neighbours differ. But in a long slice each key is a cache miss.
/// So it compares a block of neighbours with no branch, and gallops on if those were all equal.
pub struct Ties {
    /// Where the current stretch starts.
    start: usize,
    /// The elements that were last compared with the ones before them.
    block: Range<usize>,
    /// A bit for each of those that differed, and has not ended a stretch yet.
    differences: u32,
}

impl Ties {
    pub fn new() -> Ties {
        Ties { start: 0, block: 1..1, differences: 0 }
    }

    /// The next stretch of two or more equal keys in `v`.
    #[inline(always)]
    pub fn next<T>(&mut self, v: &[T], order: &mut impl ThreeWay<T>) -> Option<Range<usize>> {
        while self.start + 1 < v.len() {
            while self.differences == 0 && self.block.end < v.len() {
                self.compare_block(v, order);
            }
            let end = match self.differences {
                0 => v.len(),
                differences => self.block.start + differences.trailing_zeros() as usize,
            };
            self.differences &= self.differences.wrapping_sub(1);
            let start = core::mem::replace(&mut self.start, end);
            if end - start >= 2 {
                return Some(start..end);
            }
        }
        None
    }

    #[inline(always)]
    fn compare_block<T>(&mut self, v: &[T], order: &mut impl ThreeWay<T>) {
        let (first, mut differences) = (self.block.end, 0);
        let mut end = v.len().min(first + BLOCK);
        for (i, pair) in v[first - 1..end].windows(2).enumerate() {
            differences |= u32::from(!order.are_equal(&pair[0], &pair[1])) << i;
        }
        if differences == 0 {
            end += gallop(v.len() - end, |i| order.are_equal(&v[self.start], &v[end + i]));
        }
        (self.block, self.differences) = (first..end, differences);
    }
}
