//! Cheap guesses about the data ahead. A wrong one costs time, never correctness.

use super::ranks::{Index, Tables, rank, unit};
use crate::tuning::{MAX_SAMPLE, MIN_COPIES, ORDER_PROBE_DISTANCE, ORDER_PROBES, TIE_PROBES};

/// Whether the start of `v` rises when seen from a distance, whatever it does up close.
#[inline(always)]
pub fn looks_ordered<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> bool {
    let distance = ORDER_PROBE_DISTANCE;
    let Some(v) = v.get(..ORDER_PROBES + distance) else { return false };
    (0..ORDER_PROBES).map(|i| is_less(&v[i + distance], &v[i]) as usize).sum::<usize>() <= 1
}

/// Whether a sorted `run` has a single key, but for its last two elements.
#[inline(always)]
pub fn is_mostly_one_key<T>(run: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> bool {
    !is_less(&run[0], &run[run.len() - 3])
}

/// Whether the first few of at least `MAX_SAMPLE` elements have few keys or few dual runs.
#[inline(never)]
pub fn sample_is_repetitive<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> bool {
    let sample = &v[..(v.len() / 16).clamp(MAX_SAMPLE / 2, MAX_SAMPLE)];
    let mut tables = Tables::uninit();
    let [indices, _] = rank(sample, false, &mut tables, is_less);
    let at = |index: Index| &sample[usize::from(index) / unit::<T>()];
    let is_tie = |pair: &&[Index]| !is_less(at(pair[0]), at(pair[1]));
    has_few_dual_runs(indices, unit::<T>() as Index)
        || indices.windows(2).filter(is_tie).count() >= sample.len() / 8
}

/// Whether ranked elements had few dual runs, which takes no comparison to see.
///
/// A dual run is a stretch of the sorted order that lay in the input from left to right: one key,
/// or one rising stream. In random data they have two elements on average.
///
/// Nearly sorted data has few too, but is better merged. There, neighbours mostly stay neighbours.
pub fn has_few_dual_runs(indices: &[Index], unit: Index) -> bool {
    let (mut descents, mut neighbours): (u16, u16) = (0, 0);
    for pair in indices.windows(2) {
        descents += u16::from(pair[0] > pair[1]);
        neighbours += u16::from(pair[1].wrapping_sub(pair[0]) == unit);
    }
    usize::from(descents) <= indices.len() / 4 && usize::from(neighbours) <= indices.len() * 5 / 8
}

/// Whether the ties in a sorted `run` suggest that each key has `MIN_COPIES` in a stretch of that
/// length.
#[inline(always)]
pub fn promises_copies<T>(
    run: &[T],
    stretch: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> bool {
    // A few probes rule out most data. Only the rest pays for a better estimate.
    [TIE_PROBES, (4 * TIE_PROBES).min(run.len() / 2)].into_iter().all(|probes| {
        let pairs = run.chunks_exact(run.len() / probes).take(probes);
        let ties = pairs.filter(|pair| !is_less(&pair[0], &pair[1])).count();
        // With k keys, about len / 2k of the neighbours in the run are equal.
        ties >= 2
            && (ties.saturating_mul(2 * (stretch / run.len())) >= MIN_COPIES * probes
                || 4 * ties >= 3 * probes)
    })
}
