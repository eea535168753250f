//! Sorting elements that fit in the buffer by partitions alone.
//!
//! It is for repeated keys and interleaved streams, whose parts are in order after a few passes. Unlike the
//! planner it is compiled for each type, so a pass costs next to nothing to set up.
#![deny(unsafe_code)]

use super::pivot::median_of_few;
use super::small::partition;
use crate::kernel::Comparator;
use crate::kernel::runs::scan::ascending_len;
use crate::tuning::{IS_COMPACT, SHORT_LEN};
use core::mem::MaybeUninit;

/// Parts this short are not partitioned. A pass would spend more on its pivot and its loop exits.
const MAX_LEAF: usize = if IS_COMPACT { SHORT_LEN / 2 } else { SHORT_LEN * 3 / 4 };

/// A pivot is poor if it leaves less than this share on one side.
const POOR_SHARE: usize = 8;

/// Passes around poor pivots may cover the elements so many times.
const POOR_PASSES: usize = 3;

/// Takes O(n log n), whatever the comparator says. Returns false if it gave up for too many poor pivots. Equal
/// keys have kept their order then, so the caller can merge instead. `buffer` must be as long as `v`.
#[inline(always)]
pub fn sort_by_partitions<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    order: &mut impl Comparator<T>,
) -> bool {
    let patience = v.len().saturating_mul(POOR_PASSES);
    Sorter { buffer, order, patience }.sort(v)
}

struct Sorter<'a, T, C> {
    buffer: &'a mut [MaybeUninit<T>],
    order: &'a mut C,
    /// How many more elements may pass a poor pivot.
    patience: usize,
}

impl<T, C: Comparator<T>> Sorter<'_, T, C> {
    /// It calls itself only for half of `v` or less.
    #[inline(never)]
    fn sort(&mut self, mut v: &mut [T]) -> bool {
        // A poor pivot that went to the longer side, and whether that was the lower one.
        let mut common: Option<(usize, bool)> = None;
        loop {
            let (len, run) = (v.len(), ascending_len(v, self.order));
            if run >= len {
                return true;
            }
            if len <= MAX_LEAF {
                #[cfg(compact)]
                crate::kernel::insert_all(v, run, self.order);
                #[cfg(not(compact))]
                crate::kernel::sort_chunk(v, self.buffer, false, self.order);
                return true;
            }
            let (pivot, ties_low) = match common {
                // Its key is probably common. Sending the ties the other way leaves them alone on their side.
                Some((pivot, went_low)) => (pivot, !went_low),
                None => {
                    // The element that ended the run is less than the one before it. So either it is below
                    // the pivot, or something is above both: neither side stays empty.
                    let pivot = median_of_few(v, self.order);
                    (pivot, run == pivot || !self.order.is_less(&v[run], &v[pivot]))
                }
            };
            let (lows, pivot) = partition(v, self.buffer, pivot, ties_low, self.order);
            let Some((lower, upper)) = v.split_at_mut_checked(lows) else { return false };
            let is_longer_low = lows > len / 2;
            if common.take().is_some() {
                v = if ties_low { upper } else { lower };
                continue;
            }
            let shorter;
            (shorter, v) = if is_longer_low { (upper, lower) } else { (lower, upper) };
            if shorter.len() < len / POOR_SHARE {
                if len > self.patience {
                    return false;
                }
                self.patience -= len;
                // That saves a scan, which is not worth the code in the compact engine.
                if !IS_COMPACT && ties_low == is_longer_low {
                    common = Some((pivot, ties_low));
                }
            }
            if !self.sort(shorter) {
                return false;
            }
        }
    }
}
