//! The ways of merging two runs (sections 2 and 6.2). Runs are lists of positions in the input.

use super::{Error, IsLess, timsort};
use std::vec::Vec;

/// A way of merging two runs.
///
/// ```
/// use gallop_sort::lab::{Policy, Routine, sort_by};
///
/// let data: Vec<u32> = (1000..2000).chain(0..1000).collect();
/// let merging = |routine| {
///     sort_by(&mut data.clone(), Policy::PowerSort, routine, u32::cmp).unwrap().comparisons - 1999
/// };
/// assert_eq!(merging(Routine::Naive), 1000);
/// assert!(merging(Routine::Galloping { t: 7 }) < 30);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Routine {
    /// One comparison for each element, until a run is empty.
    Naive,
    /// t-galloping: counts each streak one by one up to `t`, then searches exponentially (section
    /// 2).
    Galloping {
        /// The threshold, the same for all merges.
        t: usize,
    },
    /// TimSort's routine as Java has it, whose threshold carries over between merges (section 5).
    TimSort {
        /// The threshold of the first merge. Java's is 7.
        initial_t: usize,
    },
    /// t-galloping with t = ⌈τ·⌈log₂(a + b)⌉²⌉ for runs of lengths a and b (definition 47).
    Polylogarithmic {
        /// The factor τ, which is 0 or more. The paper proves its bounds for 1.
        tau: f64,
    },
    /// t-galloping with t = ⌈log₂(a + b)⌉·⌈log₂ log₂(a + b)⌉² (end of section 6.2).
    LogLogLog,
}

impl Routine {
    pub(super) fn check(self) -> Result<(), Error> {
        match self {
            Routine::Polylogarithmic { tau } if !(tau >= 0.0 && tau.is_finite()) => {
                Err(Error::Tau(tau))
            }
            _ => Ok(()),
        }
    }

    /// Merges two non-empty runs, and becomes the routine for the next merge.
    pub(super) fn merge(&mut self, a: &[usize], b: &[usize], is_less: IsLess<'_>) -> Vec<usize> {
        let log = ceil_log2(a.len() + b.len());
        let t = match self {
            Routine::Naive => return merge_naively(a, b, is_less),
            Routine::TimSort { initial_t } => return timsort::merge(a, b, initial_t, is_less),
            Routine::Galloping { t } => *t,
            Routine::Polylogarithmic { tau } => (*tau * (log * log) as f64).ceil() as usize,
            Routine::LogLogLog => log * ceil_log2(log).pow(2),
        };
        merge_galloping(a, b, t, is_less)
    }
}

fn ceil_log2(x: usize) -> usize {
    x.next_power_of_two().ilog2() as usize
}

pub(super) fn merge_naively<'a>(
    mut a: &'a [usize],
    mut b: &'a [usize],
    is_less: IsLess<'_>,
) -> Vec<usize> {
    let mut merged = Vec::with_capacity(a.len() + b.len());
    while !a.is_empty() && !b.is_empty() {
        let winner = if is_less(b[0], a[0]) { &mut b } else { &mut a };
        merged.extend(winner.split_off_first());
    }
    merged.extend(a.iter().chain(b));
    merged
}

/// One comparison finds which run starts. After that they alternate, and only streaks are measured.
fn merge_galloping<'a>(
    mut a: &'a [usize],
    mut b: &'a [usize],
    t: usize,
    is_less: IsLess<'_>,
) -> Vec<usize> {
    let mut merged = Vec::with_capacity(a.len() + b.len());
    let mut from_b = is_less(b[0], a[0]);
    while !a.is_empty() && !b.is_empty() {
        let streak = match from_b {
            true => find_secret(t, |x| x >= b.len() || !is_less(b[x], a[0])),
            false => find_secret(t, |x| x >= a.len() || is_less(b[0], a[x])),
        };
        let winner = if from_b { &mut b } else { &mut a };
        merged.extend_from_slice(&winner[..streak]);
        *winner = &winner[streak..];
        from_b = !from_b;
    }
    merged.extend(a.iter().chain(b));
    merged
}

/// McIlroy's mixed strategy: finds a secret m ≥ 1 by asking whether x ≥ m, in cost_t(m) questions.
fn find_secret(t: usize, mut reaches: impl FnMut(usize) -> bool) -> usize {
    if let Some(m) = (1..=t).find(|&x| reaches(x)) {
        return m;
    }
    // From here on, `low < m - t <= high` once the doubling is over.
    let (mut low, mut high) = (0, 1);
    while !reaches(t + high) {
        (low, high) = (high, 2 * high);
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        if reaches(t + middle) { high = middle } else { low = middle }
    }
    t + high
}

#[cfg(test)]
mod tests {
    use super::*;

    fn questions(t: usize, m: usize) -> Vec<usize> {
        let mut asked = Vec::new();
        let found = find_secret(t, |x| {
            asked.push(x);
            x >= m
        });
        assert_eq!(found, m);
        asked
    }

    #[test]
    fn table_1() {
        let b1 = [1, 2, 4, 4, 6, 6, 6, 6, 8, 8, 8, 8, 8, 8, 8, 8, 10];
        for (m, cost) in (1..).zip(b1) {
            assert_eq!(questions(usize::MAX, m).len(), m);
            assert_eq!(questions(0, m).len(), cost);
        }
        assert_eq!(questions(0, 5), [1, 2, 4, 8, 6, 5]);
        assert_eq!(questions(0, 8), [1, 2, 4, 8, 6, 7]);
    }

    #[test]
    fn cost_formula_and_lemma_1() {
        for (t, m) in (0..20).flat_map(|t| (1..300).map(move |m| (t, m))) {
            let cost = questions(t, m).len();
            assert_eq!(cost, if m <= t + 2 { m } else { t + 2 * ceil_log2(m - t) });
            assert!(cost * (t + 3) <= m * (t + 4));
            assert!(cost as f64 <= (t + 2) as f64 + 2.0 * ((m + 1) as f64).log2());
        }
    }
}
