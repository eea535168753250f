//! The paper's bounds, applied to the tuned sort.
#![cfg(not(miri))]

use common::drawn::crossing;
use common::oracle::{Method, count_comparisons, entropy_bound};
use common::patterns::{OTHERS, Rng, generate, scoreboard_patterns};
use gallop_sort::lab;

/// Asserts the entropy bound, and returns the comparisons per element.
fn within_the_bound(name: &str, keys: &[u64]) -> f64 {
    let bound = entropy_bound(
        lab::entropy(&lab::runs(keys, u64::cmp)),
        lab::entropy(&lab::dual_runs(keys, u64::cmp)),
    );
    let count = count_comparisons(keys, |v, compare| Method::Sort.run(v, compare));
    let per_element = count as f64 / keys.len() as f64;
    assert!(per_element <= bound, "{name}/{}: {per_element} is above {bound}", keys.len());
    per_element
}

#[test]
fn the_entropy_bound_holds_on_the_scoreboard() {
    for pattern in scoreboard_patterns() {
        for len in [10_000, 1_000_000] {
            within_the_bound(pattern, &generate(pattern, len, &mut Rng(1)));
        }
    }
}

#[test]
fn the_entropy_bound_holds_on_other_shapes() {
    for pattern in OTHERS {
        for len in [777, 10_000, 150_001] {
            within_the_bound(pattern, &generate(pattern, len, &mut Rng(2)));
        }
    }
}

/// Its parts are two long runs each, which no level of the sort may scan in vain.
#[test]
fn a_rising_source_among_a_falling_one_takes_no_more_than_random_keys() {
    for period in 2..=8 {
        for len in
            [3000, 20_000, 65_536, 300_000].into_iter().chain((period == 4).then_some(2_000_000))
        {
            for keys in [crossing(len, period, None), crossing(len, period, Some(&mut Rng(3)))] {
                let per_element = within_the_bound("crossing", &keys);
                let most = (len as f64).log2() + 0.5;
                assert!(len < 20_000 || per_element <= most, "{period}/{len}: {per_element}");
            }
        }
    }
}

#[test]
fn the_overhead_input_wastes_no_more_than_a_constant() {
    for k in 3..=10 {
        let keys: Vec<u64> = lab::overhead_input(k).into_iter().map(|key| key as u64).collect();
        // A naive merge sort takes k + 1.
        assert!(within_the_bound("overhead", &keys) <= f64::from(k) + 1.25, "k = {k}");
    }
}

#[test]
fn three_values_take_a_constant_per_element() {
    for min_run in [3, 32] {
        let per_element = |p| {
            let keys: Vec<u64> =
                lab::three_value_input(p, min_run).into_iter().map(u64::from).collect();
            within_the_bound("three values", &keys)
        };
        let counts: Vec<f64> = (2..=if min_run == 3 { 8 } else { 6 }).map(per_element).collect();
        let (short, long) = counts.split_at(3);
        let most = short.iter().copied().fold(0.0, f64::max);
        assert!(long.iter().all(|&count| count <= most), "{min_run}: {counts:?}");
    }
}
