//! Checking order and stability against std.

use gallop_sort::SliceExt;
use std::cmp::Ordering;

/// A way into the engine.
#[derive(Clone, Copy, Debug)]
pub enum Method {
    Sort,
    /// With a caller's buffer of this length.
    Buffer(usize),
    /// Merges at this position.
    Merge(usize),
    /// Sorts this many at the beginning.
    Partial(usize),
}

impl Method {
    /// The comparator is `dyn` so that all callers share one instance of the sort for each `T`.
    pub fn run<T>(self, v: &mut [T], compare: &mut dyn FnMut(&T, &T) -> Ordering) {
        match self {
            Method::Sort => v.gallop_sort_by(compare),
            // Exactly this long, so that a sanitizer sees any overrun.
            Method::Buffer(len) => {
                v.gallop_sort_with_buffer_by(&mut Box::new_uninit_slice(len), compare)
            }
            Method::Merge(mid) => v.gallop_merge_by(mid, compare),
            Method::Partial(k) => v.gallop_partial_sort_by(k, compare),
        }
    }

    /// Sorts the parts that a merge expects to be sorted.
    pub fn prepare(self, keys: &[u64]) -> Vec<u64> {
        let mut keys = keys.to_vec();
        if let Method::Merge(mid) = self {
            keys[..mid].sort_unstable();
            keys[mid..].sort_unstable();
        }
        keys
    }
}

/// Whether `method` gives std's result on elements of `WORDS` words: a key, and then its position.
pub fn agrees_with_std<const WORDS: usize>(keys: &[u64], method: Method) -> bool {
    let record = |(key, position): (u64, u64)| {
        let mut record = [position; WORDS];
        record[0] = key;
        record
    };
    let mut expected: Vec<(u64, u64)> = method.prepare(keys).into_iter().zip(0..).collect();
    let mut v: Vec<[u64; WORDS]> = expected.iter().copied().map(record).collect();
    method.run(&mut v, &mut |a, b| a[0].cmp(&b[0]));
    expected.sort_by_key(|&(key, _)| key);
    if let Method::Partial(k) = method {
        v[k.min(keys.len())..].sort_unstable_by_key(|record| (record[0], record[1]));
    }
    v.into_iter().eq(expected.into_iter().map(record))
}

/// A buffer with this many bytes is the smallest that merges through pages, or nearly so.
pub const PAGED_BYTES: usize = 140_000;

/// How many comparisons `sort` makes on `keys`, which it must leave sorted.
pub fn count_comparisons<T: Ord + Clone>(
    keys: &[T],
    sort: impl FnOnce(&mut [T], &mut dyn FnMut(&T, &T) -> Ordering),
) -> usize {
    let (mut v, mut count) = (keys.to_vec(), 0);
    sort(&mut v, &mut |a, b| {
        count += 1;
        a.cmp(b)
    });
    assert!(v.is_sorted());
    count
}

/// The paper's bound in comparisons per element, with 6 for its constant, from the entropies of the runs
/// and of the dual runs.
pub fn entropy_bound(runs: f64, dual_runs: f64) -> f64 {
    runs.min(dual_runs + 2.0 * (dual_runs + 1.0).log2()) + 6.0
}

/// Each key is paired with its position, so that the order of equal keys shows.
pub fn check_against_std<K: Ord + Copy>(keys: Vec<K>, seed: u64) {
    let mut pairs: Vec<(K, u32)> = keys.into_iter().zip(0..).collect();
    let mut expected = pairs.clone();
    expected.sort_by_key(|pair| pair.0);
    pairs.gallop_sort_by_key(|pair| pair.0);
    assert!(pairs == expected, "seed {seed}");
}
