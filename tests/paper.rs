//! The module `lab` against the paper. `docs/paper.md` says which test shows which result.
#![cfg(not(miri))]

use common::patterns::{Rng, all_patterns, generate};
use gallop_sort::lab::{self, Error, MergeTree, Policy, Routine};

const ALPHAS: [f64; 5] = [1.1, 1.5, 1.62, 2.0, 3.0];
const POLICIES: [Policy; 8] = [
    Policy::PowerSort,
    Policy::PeekSort,
    Policy::TimSort,
    Policy::AdaptiveShiversSort,
    Policy::ShiversSort,
    Policy::AlphaMergeSort { alpha: 1.62 },
    Policy::AlphaStackSort { alpha: 1.5 },
    Policy::NaturalMergeSort,
];
const TIMSORT: Routine = Routine::TimSort { initial_t: 7 };
const POLYLOG: Routine = Routine::Polylogarithmic { tau: 1.0 };
const ROUTINES: [Routine; 7] = [
    Routine::Naive,
    Routine::Galloping { t: 0 },
    Routine::Galloping { t: usize::MAX },
    TIMSORT,
    POLYLOG,
    Routine::Polylogarithmic { tau: 0.0625 },
    Routine::LogLogLog,
];

fn count<T: Ord + Clone>(v: &[T], policy: Policy, routine: Routine) -> f64 {
    let mut v = v.to_vec();
    let report = lab::sort_by(&mut v, policy, routine, T::cmp).unwrap();
    assert!(v.is_sorted());
    report.comparisons as f64
}

/// Trees on run lengths from even to wildly uneven.
fn random_trees(policy: Policy) -> impl Iterator<Item = MergeTree> {
    (0..600).map(move |seed| {
        let mut rng = Rng(seed);
        let mut length = |_| {
            let bits = rng.below(1 + seed % 20);
            1 + rng.index(2 << bits)
        };
        policy.tree(&(0..1 + seed % 300).map(&mut length).collect::<Vec<_>>()).unwrap()
    })
}

/// Whether every run's `steps`-th ancestor is at least `factor` times as long.
fn grows_fast(policy: Policy, steps: usize, factor: f64) -> bool {
    random_trees(policy).all(|tree| {
        let nodes = tree.nodes();
        let mut parents = vec![None; nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            node.children.into_iter().flatten().for_each(|child| parents[child] = Some(index));
        }
        (0..nodes.len()).all(|index| {
            let ancestor = (0..steps).try_fold(index, |node, _| parents[node]);
            ancestor.is_none_or(|up| nodes[up].len as f64 >= factor * nodes[index].len as f64)
        })
    })
}

/// Whether every run of height h has at least `least(h)` elements.
fn grows_with_height(policy: Policy, least: impl Fn(i32) -> f64) -> bool {
    random_trees(policy)
        .all(|tree| tree.nodes().iter().all(|node| node.len as f64 >= least(node.height as i32)))
}

#[test]
fn figure_1() {
    let v = [12, 7, 6, 5, 5, 7, 14, 36, 3, 3, 5, 21, 21, 20, 8, 5, 1];
    assert_eq!(lab::runs(&v, i32::cmp), [4, 4, 5, 4]);
}

#[test]
fn figure_2() {
    // The caption ends with 3, which would make 19 elements.
    let v = [0, 5, 0, 5, 7, 4, 0, 9, 5, 2, 6, 10, 8, 3, 2, 6, 7, 12];
    assert_eq!(lab::dual_runs(&v, i32::cmp), [5, 3, 4, 2, 2, 2]);
}

#[test]
fn measures_at_their_extremes() {
    for len in 0..3 {
        let v = vec![7; len];
        assert_eq!(lab::entropy(&lab::runs(&v, i32::cmp)).to_bits(), 0);
        assert_eq!(lab::dual_runs(&v, i32::cmp).iter().sum::<usize>(), len);
    }
    assert_eq!(lab::entropy(&[5, 0, 5, 5, 5]), 2.0);
    assert_eq!(lab::dual_runs(&[4, 3, 2, 1], i32::cmp), [4]);
    assert!(lab::dual_runs(&generate("distinct_20", 5000, &mut Rng(1)), u64::cmp).len() <= 20);
}

#[test]
fn proposition_2() {
    for (seed, t) in (0..300).flat_map(|seed| [0, 1, 3, 7, 30].map(|t| (seed, t))) {
        let mut rng = Rng(seed);
        let pattern =
            ["distinct_2", "distinct_7", "zipf", "random", "streaks_10"][seed as usize % 5];
        let mut v = generate(pattern, 400, &mut rng);
        let mid = 2 + rng.index(396);
        v[..mid].sort();
        v[mid..].sort();
        let mut positions: Vec<usize> = (0..v.len()).collect();
        positions.sort_by_key(|&position| v[position]);
        let cost = |m: usize| {
            let (m, t) = (m as f64, t as f64);
            f64::min((1.0 + 1.0 / (t + 3.0)) * m, t + 2.0 + 2.0 * (m + 1.0).log2())
        };
        let (mut bound, mut rest) = (1.0, &positions[..]);
        for len in lab::dual_runs(&v, u64::cmp) {
            let in_a = rest.split_off(..len).unwrap().iter().filter(|&&at| at < mid).count();
            bound += cost(in_a) + cost(len - in_a);
        }
        assert!(count(&v, Policy::PowerSort, Routine::Galloping { t }) - 399.0 <= bound);
    }
}

#[test]
fn fast_growth() {
    assert!(grows_fast(Policy::PowerSort, 5, 2.0));
    assert!(grows_fast(Policy::PeekSort, 3, 2.0));
    assert!(grows_fast(Policy::AdaptiveShiversSort, 6, 2.0));
    assert!(grows_fast(Policy::TimSort, 3, 1.25));
    for alpha in ALPHAS {
        let factor = alpha.min(1.0 + 1.0 / alpha).min(1.0 + (alpha - 1.0) / alpha);
        assert!(grows_fast(Policy::AlphaMergeSort { alpha }, 3, factor), "α = {alpha}");
    }
    for policy in [Policy::NaturalMergeSort, Policy::ShiversSort, POLICIES[6]] {
        assert!(!grows_fast(policy, 5, 1.25), "{policy:?}");
    }
}

#[test]
fn middle_growth() {
    for (policy, gamma) in
        [(Policy::PowerSort, 4), (Policy::NaturalMergeSort, 1), (Policy::ShiversSort, 2)]
    {
        assert!(grows_with_height(policy, |h| 2f64.powi(h - gamma)), "{policy:?}");
    }
    for alpha in ALPHAS {
        let beta = alpha.min(1.0 + 1.0 / alpha).powf(0.25);
        assert!(grows_with_height(Policy::AlphaStackSort { alpha }, |h| beta.powi(h)));
    }
}

#[test]
fn powersort_and_peeksort_cost_at_most_n_h_plus_2n() {
    for tree in random_trees(Policy::PowerSort).chain(random_trees(Policy::PeekSort)) {
        let leaves = tree.nodes().iter().filter(|node| node.children.is_none());
        let lengths: Vec<usize> = leaves.map(|leaf| leaf.len).collect();
        let (n, h) = (lengths.iter().sum::<usize>() as f64, lab::entropy(&lengths));
        assert!((n * h - 1e-3..=n * (h + 2.0)).contains(&(tree.merge_cost() as f64)));
    }
}

fn merged_lengths(tree: &MergeTree) -> Vec<usize> {
    tree.nodes().iter().filter(|node| node.children.is_some()).map(|node| node.len).collect()
}

#[test]
fn adaptive_shiverssort_is_not_tight() {
    for k in 0..20 {
        let lengths: Vec<usize> =
            [1].into_iter().chain((1..=k).flat_map(|i| [1 << i, 1])).collect();
        let tree = Policy::AdaptiveShiversSort.tree(&lengths).unwrap();
        assert_eq!(tree.nodes().last().unwrap().len, (2 << k) + k - 1);
        assert_eq!(tree.height(), 2 * k);
        if k == 4 {
            assert_eq!(merged_lengths(&tree), [3, 4, 8, 9, 17, 18, 34, 35]);
        }
    }
}

#[test]
fn peeksort_is_not_tight() {
    for k in 0..15 {
        let lengths: Vec<usize> = (0..=k).flat_map(|i| [3usize.pow(i); 2]).collect();
        let tree = Policy::PeekSort.tree(&lengths).unwrap();
        assert_eq!(tree.nodes().last().unwrap().len, 3usize.pow(k + 1) - 1);
        assert_eq!(tree.height(), 2 * k as usize + 1);
        if k == 3 {
            assert_eq!(merged_lengths(&tree), [2, 5, 8, 17, 26, 53, 80]);
        }
    }
}

#[test]
fn timsorts_routine_wastes_n_log_n() {
    for k in 1..=8 {
        let v = lab::overhead_input(k);
        let (n, runs, levels) = (v.len() as f64, f64::from(1 << k), f64::from(k));
        let timsort_bound = 23.0 * levels * n / 22.0 - 23.0 * n / runs / 11.0 - 3.0 * runs + 6.0;
        for policy in POLICIES {
            let merging = |routine| count(&v, policy, routine) - (n - 1.0);
            assert!(merging(Routine::Naive) <= levels * n - runs + 1.0, "{policy:?}");
            assert!(merging(TIMSORT) >= timsort_bound, "{policy:?}");
            assert!(merging(POLYLOG) <= merging(Routine::Naive), "{policy:?}");
        }
    }
}

#[test]
fn timsorts_routine_needs_n_log_n_for_three_values() {
    let per_element = |routine| {
        [5, 6, 7, 8, 9].map(|p| {
            let v = lab::three_value_input(p, 4);
            count(&v, Policy::TimSort, routine) / v.len() as f64
        })
    };
    let (timsort, fixed) = (per_element(TIMSORT), per_element(Routine::Galloping { t: 7 }));
    // Lower-order terms hide the growth until p = 7. Both routines have them, so the gap shows it.
    assert!(timsort[2] < timsort[3] && timsort[3] < timsort[4], "{timsort:?}");
    for i in 1..5 {
        assert!(fixed[i] < fixed[i - 1], "{fixed:?}");
        assert!(
            timsort[i] - fixed[i] > timsort[i - 1] - fixed[i - 1] + 0.02,
            "{timsort:?} {fixed:?}"
        );
    }
}

#[test]
fn every_policy_and_routine_sorts_stably_and_counts_truly() {
    for (pattern, len) in all_patterns().zip([0, 1, 2, 17, 300, 1000, 2500].into_iter().cycle()) {
        let input: Vec<(u64, usize)> =
            generate(pattern, len, &mut Rng(1)).into_iter().zip(0..).collect();
        let mut expected = input.clone();
        expected.sort();
        for (policy, routine) in POLICIES.into_iter().flat_map(|p| ROUTINES.map(|r| (p, r))) {
            let (mut v, mut calls) = (input.clone(), 0);
            let report = lab::sort_by(&mut v, policy, routine, |a, b| {
                calls += 1;
                a.0.cmp(&b.0)
            });
            let report = report.unwrap();
            assert!(v == expected, "{pattern} {policy:?} {routine:?}");
            assert_eq!(report.comparisons, calls);
            assert_eq!(Ok(report.tree), policy.tree(&lab::runs(&input, |a, b| a.0.cmp(&b.0))));
        }
    }
}

#[test]
fn an_inconsistent_order_gives_a_permutation() {
    for (seed, routine) in (0..200).flat_map(|seed| ROUTINES.map(|routine| (seed, routine))) {
        let (mut v, mut rng): (Vec<u64>, _) = ((0..seed).collect(), Rng(seed));
        let mut lie = |_: &u64, _: &u64| rng.below(2 + seed % 9).cmp(&1);
        lab::sort_by(&mut v, POLICIES[seed as usize % 8], routine, &mut lie).unwrap();
        assert_eq!(lab::dual_runs(&v, &mut lie).iter().sum::<usize>(), v.len());
        v.sort();
        assert!(v.into_iter().eq(0..seed));
    }
}

#[test]
fn bad_parameters_are_errors() {
    for alpha in [1.0, 0.5, -2.0, f64::NAN, f64::INFINITY] {
        for policy in [Policy::AlphaMergeSort { alpha }, Policy::AlphaStackSort { alpha }] {
            assert!(matches!(policy.tree(&[]), Err(Error::Alpha(_))));
            let mut v = [2, 1];
            assert!(lab::sort_by(&mut v, policy, Routine::Naive, i32::cmp).is_err() && v == [2, 1]);
        }
    }
    let routine = Routine::Polylogarithmic { tau: -1.0 };
    assert_eq!(lab::sort_by(&mut [1], Policy::TimSort, routine, i32::cmp), Err(Error::Tau(-1.0)));
    for lengths in [[1, 0], [usize::MAX, 1]] {
        assert_eq!(Policy::PowerSort.tree(&lengths), Err(Error::RunLengths));
    }
}
