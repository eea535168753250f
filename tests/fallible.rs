//! Comparators that return an error.

use common::hostile::{Owner, Tracked, Word, fail_at};
use common::patterns::{Rng, all_patterns, generate, scoreboard_patterns};
use common::{MAX_LEN, sample};
use gallop_sort::SliceExt;

fn check<T: Tracked>(keys: &[u64], most_cases: usize) {
    let (result, count) = fail_at::<T>(keys, usize::MAX, &mut |a, b| a < b);
    assert_eq!(result, Ok(()));
    for k in sample((0..count).rev().step_by(count / most_cases + 1)) {
        assert_eq!(fail_at::<T>(keys, k, &mut |a, b| a < b), (Err(k), k + 1));
    }
}

#[test]
fn an_error_at_every_comparison() {
    for pattern in sample(scoreboard_patterns()) {
        for len in [0, 1, 2, 3, 8, 20, 21, 50, 140] {
            let keys = generate(pattern, len, &mut Rng(1));
            check::<Word>(&keys, usize::MAX);
            check::<Owner<2>>(&keys, usize::MAX);
            check::<Owner<16>>(&keys, usize::MAX);
        }
    }
}

#[test]
fn an_error_at_sampled_comparisons() {
    for pattern in sample(all_patterns()) {
        check::<Owner<12>>(&generate(pattern, MAX_LEN.min(6000), &mut Rng(2)), 8);
    }
}

#[test]
fn an_early_error_leaves_the_rest_untouched() {
    let keys = generate("random", MAX_LEN.min(100_000), &mut Rng(3));
    let (mut v, mut fuel) = (keys.clone(), 500u32);
    let result = v.try_gallop_sort_by(|a, b| {
        fuel = fuel.checked_sub(1).ok_or("out of fuel")?;
        Ok(a.cmp(b))
    });
    assert_eq!(result, Err("out of fuel"));
    assert!(v.iter().skip(1000).eq(keys.iter().skip(1000)));
}
