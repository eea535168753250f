//! How sorted a slice already is (section 1).

use super::routine::merge_naively;
use core::cmp::Ordering;
use std::vec::Vec;

/// A maximal stretch that never falls, or that always does.
pub(super) struct Run {
    pub len: usize,
    pub falls: bool,
}

/// Cuts `0..len` greedily, as in figure 1. `falls_at(i)` tells whether element `i` is less than the
/// one before, and is asked once for each.
pub(super) fn find_runs(len: usize, mut falls_at: impl FnMut(usize) -> bool) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for position in 0..len {
        let falls = position > 0 && falls_at(position);
        match runs.last_mut() {
            Some(run) if run.len == 1 || run.falls == falls => {
                *run = Run { len: run.len + 1, falls };
            }
            _ => runs.push(Run { len: 1, falls: false }),
        }
    }
    runs
}

/// The lengths of the runs of `v`, from left to right. A run is non-decreasing or strictly
/// decreasing, and as long as it can be. Their [`entropy`] is the paper's H.
///
/// Takes *n* − 1 comparisons and allocates the result. Panics only if `compare` does.
///
/// ```
/// assert_eq!(gallop_sort::lab::runs(&[3, 2, 1, 1, 5, 5, 4], i32::cmp), [3, 3, 1]);
/// ```
pub fn runs<T>(v: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> Vec<usize> {
    let runs = find_runs(v.len(), |i| compare(&v[i], &v[i - 1]).is_lt());
    runs.iter().map(|run| run.len).collect()
}

/// The lengths of the dual runs of `v`, from the least key up. A dual run is a stretch of the
/// stably sorted order whose elements lie in `v` from left to right, or from right to left. There
/// are never more of them than distinct keys. Their [`entropy`] is the paper's H\*.
///
/// Takes *O*(*n* log *n*) time and *O*(*n*) memory. Panics only if `compare` does.
///
/// ```
/// // Two rising streams, interleaved.
/// assert_eq!(gallop_sort::lab::dual_runs(&[1, 11, 2, 12, 3, 13], i32::cmp), [3, 3]);
/// ```
pub fn dual_runs<T>(v: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> Vec<usize> {
    let inverse = sorted_positions(0, v.len(), &mut |a, b| compare(&v[a], &v[b]).is_lt());
    runs(&inverse, usize::cmp)
}

/// A textbook merge sort, which unlike std's accepts any comparator.
fn sorted_positions(
    start: usize,
    end: usize,
    is_less: &mut dyn FnMut(usize, usize) -> bool,
) -> Vec<usize> {
    if end - start < 2 {
        return (start..end).collect();
    }
    let mid = start.midpoint(end);
    let (left, right) =
        (sorted_positions(start, mid, is_less), sorted_positions(mid, end, is_less));
    merge_naively(&left, &right, is_less)
}

/// The entropy in bits of a split into parts of these lengths: 0 for one part, log₂ *k* for *k*
/// equal ones. Empty parts count for nothing.
///
/// Takes linear time, does not allocate and does not panic.
///
/// ```
/// assert_eq!(gallop_sort::lab::entropy(&[20, 10, 10]), 1.5);
/// ```
pub fn entropy(lengths: &[usize]) -> f64 {
    let parts = || lengths.iter().filter(|&&len| len > 0).map(|&len| len as f64);
    let total: f64 = parts().sum();
    parts().fold(0.0, |sum, len| sum + len / total * (total / len).log2())
}
