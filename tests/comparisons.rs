//! Comparison counts, which are exact. The entropy bound is in `paper_product.rs`.
#![cfg(not(miri))]

mod common;

use common::oracle::{Method, count_comparisons};
use common::patterns::{Rng, generate};

const LENS: [usize; 2] = [10_000, 1_000_000];

fn ours(keys: &[u64], method: Method) -> usize {
    count_comparisons(keys, |v, compare| method.run(v, compare))
}

#[test]
fn monotone_input_takes_n_minus_1() {
    for len in (1..=300).chain(LENS) {
        for pattern in ["ascending", "descending", "distinct_1"] {
            let keys = generate(pattern, len, &mut Rng(1));
            assert_eq!(ours(&keys, Method::Sort), len - 1, "{pattern}/{len}");
            assert_eq!(ours(&keys, Method::Buffer(0)), len - 1, "{pattern}/{len}");
        }
    }
}

#[test]
#[cfg(feature = "alloc")]
fn random_input_is_near_the_lower_bound() {
    for (len, seeds) in [(10_000, 20), (1_000_000, 1)] {
        let log_factorial: f64 = (1..=len).map(|i| (i as f64).log2()).sum();
        for seed in 0..seeds {
            let count = ours(&generate("random", len, &mut Rng(seed)), Method::Sort);
            assert!(count as f64 <= log_factorial + 0.8 * len as f64, "{count} for {len}");
        }
    }
}

#[test]
fn nearly_sorted_input_takes_a_few_per_element() {
    for (pattern, most) in
        [("swaps_1", 2.6), ("descending_ties", 2.6), ("jitter_8", 4.8), ("riffle_8", 8.5)]
    {
        for len in LENS.into_iter().filter(|_| cfg!(feature = "alloc") || pattern != "riffle_8") {
            let count = ours(&generate(pattern, len, &mut Rng(2)), Method::Sort);
            assert!(count as f64 <= most * len as f64, "{pattern}/{len}: {count}");
        }
    }
}

#[test]
#[cfg(feature = "alloc")]
fn at_most_five_percent_above_the_better_peer() {
    for pattern in common::patterns::scoreboard_patterns() {
        for len in LENS {
            let keys = generate(pattern, len, &mut Rng(3));
            let std = count_comparisons(&keys, |v, compare| v.sort_by(compare));
            let glide = count_comparisons(&keys, |v, compare| glidesort::sort_by(v, compare));
            let count = ours(&keys, Method::Sort);
            assert!(
                count as f64 <= 1.05 * std.min(glide) as f64,
                "{pattern}/{len}: {count} {std} {glide}"
            );
        }
    }
}

#[test]
fn a_small_buffer_keeps_comparisons_at_n_log_n() {
    let keys = generate("random", 1 << 16, &mut Rng(4));
    for slots in [0, 16, 256] {
        assert!(ours(&keys, Method::Buffer(slots)) <= 2 * 16 * keys.len(), "{slots}");
    }
}

#[test]
fn a_merge_does_not_scan_its_parts() {
    let keys = generate("random", 1_000_010, &mut Rng(5));
    for method in [Method::Merge(1_000_000), Method::Merge(10)] {
        assert!(ours(&method.prepare(&keys), method) <= 1000);
    }
    assert_eq!(ours(&generate("ascending", 1000, &mut Rng(5)), Method::Merge(400)), 1);
}
