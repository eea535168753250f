//! Comparison counts, which are exact. The entropy bound is in `paper_product.rs`.
#![cfg(not(miri))]

use common::oracle::{Method, count_comparisons};
use common::patterns::{Rng, generate};

const LENS: [usize; 2] = [10_000, 1_000_000];

fn ours<T: Ord + Clone>(keys: &[T], method: Method) -> usize {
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
            let keys = generate("random", len, &mut Rng(seed));
            let excess = |count: usize| (count as f64 - log_factorial) / len as f64;
            let narrow = excess(ours(&keys, Method::Sort));
            let pair =
                excess(ours(&keys.iter().map(|&key| [key; 2]).collect::<Vec<_>>(), Method::Sort));
            let wide =
                excess(ours(&keys.iter().map(|&key| [key; 3]).collect::<Vec<_>>(), Method::Sort));
            let (for_narrow, for_wider) = if cfg!(compact) { (1.2, 1.2) } else { (1.0, 0.8) };
            assert!(
                narrow <= for_narrow && pair.max(wide) <= for_wider,
                "{narrow} {pair} {wide} for {len}"
            );
        }
    }
}

#[test]
#[cfg(all(feature = "alloc", compact))]
fn random_input_is_near_the_lower_bound_at_each_length_of_inserted_runs() {
    for len in (5120..=10_240).step_by(256) {
        let log_factorial: f64 = (1..=len).map(|i| (i as f64).log2()).sum();
        let count = ours(&generate("random", len, &mut Rng(7)), Method::Sort);
        assert!(count as f64 <= log_factorial + 1.2 * len as f64, "{len}: {count}");
    }
}

#[test]
#[cfg(not(compact))]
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
#[cfg(all(feature = "alloc", not(compact)))]
fn at_most_five_percent_above_the_better_peer() {
    for pattern in common::patterns::scoreboard_patterns() {
        for len in LENS {
            let keys = generate(pattern, len, &mut Rng(3));
            let (count, peers) =
                (ours(&keys, Method::Sort), common::peers::fewer_of_the_peers(&keys));
            assert!(count as f64 <= 1.05 * peers as f64, "{pattern}/{len}: {count} {peers}");
        }
    }
}

/// Wide elements are distributed where narrow ones are partitioned.
#[test]
#[cfg(all(feature = "alloc", not(compact)))]
fn a_distribution_is_at_most_a_tenth_above_the_better_peer() {
    let more = ["distinct_7", "distinct_150", "zeros_50", "middle_90", "geometric", "riffle_60"];
    for pattern in common::patterns::scoreboard_patterns().chain(more) {
        let keys =
            Vec::from_iter(generate(pattern, 200_000, &mut Rng(3)).into_iter().map(|key| [key; 3]));
        let (count, peers) = (ours(&keys, Method::Sort), common::peers::fewer_of_the_peers(&keys));
        assert!(count as f64 <= 1.1 * peers as f64, "{pattern}: {count} {peers}");
    }
}

#[test]
#[cfg(all(feature = "alloc", not(compact)))]
fn a_run_is_used_wherever_it_begins_and_a_change_of_character_is_noticed() {
    let mut inputs = vec![(0..300_000).map(|i| if i < 22_528 { 0 } else { i % 2 }).collect()];
    for (head, len) in [(5, 500), (3, 300), (30, 500), (5, 1000), (100, 2000), (3000, 40_000)] {
        let pattern = format!("unsorted_head_{head}");
        inputs.extend((0..20).map(|seed| generate(&pattern, len, &mut Rng(seed))));
    }
    for keys in inputs {
        let (count, peers) = (ours(&keys, Method::Sort), common::peers::fewer_of_the_peers(&keys));
        assert!(count as f64 <= 1.15 * peers as f64, "{}: {count} {peers}", keys.len());
    }
}

#[test]
#[cfg(not(compact))]
fn one_swap_in_a_short_slice_takes_a_scan_and_two_walks() {
    for len in 4..=128 {
        let total: usize =
            (0..50).map(|seed| ours(&generate("swaps_1", len, &mut Rng(seed)), Method::Sort)).sum();
        assert!(total as f64 <= 2.5 * (50 * len) as f64, "{len}: {total}");
    }
}

#[test]
#[cfg(not(compact))]
fn two_keys_or_one_common_key_in_a_short_slice_take_a_few_partitions() {
    for (pattern, most) in [("distinct_2", 3.5), ("middle_90", 4.3)] {
        for len in (80..=500).step_by(7) {
            let total: usize = (0..50)
                .map(|seed| ours(&generate(pattern, len, &mut Rng(seed)), Method::Sort))
                .sum();
            assert!(total as f64 <= most * (50 * len) as f64, "{pattern}/{len}: {total}");
        }
    }
}

#[test]
#[cfg(not(compact))]
fn no_period_hides_a_few_keys() {
    for period in 2..=8usize {
        // A pass for each bit of the keys, a scan, and the sample and uneven passes besides.
        let (by_partitions, mut sum) = ((period as f64).log2() + 2.4, 0.0);
        for len in 65..=300 {
            let cycle = |seed| {
                let mut keys: Vec<usize> = (0..period).collect();
                Rng(seed).shuffle(&mut keys);
                keys.into_iter().cycle().take(len).collect::<Vec<_>>()
            };
            let total: usize = (0..20).map(|seed| ours(&cycle(seed), Method::Sort)).sum();
            let per_element = total as f64 / (20 * len) as f64;
            // Any sample shows up to five keys. More may be missed by chance, and are then merge-sorted after the look.
            let most = if period <= 5 { by_partitions } else { (len as f64).log2() + 1.0 };
            assert!(per_element <= most, "{period}/{len}: {per_element}");
            sum += per_element;
        }
        assert!(sum / 236.0 <= by_partitions, "{period}: {}", sum / 236.0);
    }
}

#[test]
#[cfg(all(feature = "alloc", not(compact)))]
fn few_keys_in_one_part_say_nothing_about_the_other() {
    for seed in 0..8 {
        let mut rng = Rng(seed);
        let first_third: Vec<u64> =
            (0..10_000).map(|i| if i < 3333 { rng.below(8) } else { rng.key() }).collect();
        let skewed =
            |i| if i < 294_000 { rng.word().trailing_zeros().min(5).into() } else { rng.key() };
        let nearly_all: Vec<u64> = (0..300_000).map(skewed).collect();
        let masked =
            (0..10_000).map(|i| rng.key() & if i < 3333 { 7 << 29 } else { u64::MAX }).collect();
        for (keys, most) in [(first_third, 1.05), (nearly_all, 1.15), (masked, 1.05)] {
            let std = count_comparisons(&keys, |v, compare| v.sort_by(compare));
            let ratio = ours(&keys, Method::Sort) as f64 / std as f64;
            assert!(ratio <= most, "seed {seed}, {}: {ratio}", keys.len());
        }
    }
}

#[test]
#[cfg(feature = "alloc")]
fn twenty_keys_take_a_pass_for_each_bit_in_both_engines() {
    for seed in 0..10 {
        let count = ours(&generate("distinct_20", 30_000, &mut Rng(seed)), Method::Sort);
        assert!(count <= 7 * 30_000, "seed {seed}: {count}");
    }
}

#[test]
fn a_repeated_run_is_not_mistaken_for_few_keys() {
    for period in 100..=127 {
        let keys: Vec<u64> = (0..8 * period).map(|i| i % period).collect();
        let count = ours(&keys, Method::Sort);
        assert!(count <= 5 * keys.len(), "{period}: {count}");
    }
}

#[test]
fn two_runs_in_a_short_slice_take_a_scan_and_a_merge() {
    for len in 24..=300 {
        let total: usize = (0..50)
            .map(|seed| ours(&generate("two_runs", len, &mut Rng(seed)), Method::Sort))
            .sum();
        assert!(total as f64 <= 2.5 * (50 * len) as f64, "{len}: {total}");
    }
}

#[test]
fn equal_keys_after_a_greater_one_take_one_each() {
    let keys: Vec<u64> = (0..=1_000_000).map(|i| u64::from(i == 0)).collect();
    assert!(ours(&keys, Method::Sort) <= 1_010_000);
}

/// Every `period`-th key climbs slowly in `steps`, so a probe of that stride sees order. The others
/// fall.
fn check_periodic(bits: u32, period: u64, steps: u64) {
    let n = 1u64 << bits;
    let key = |i: u64| if i.is_multiple_of(period) { i / (n / steps) } else { u64::MAX - i };
    let keys: Vec<u64> = (0..n).map(key).collect();
    for method in [Method::Buffer(0), Method::Sort, Method::Buffer(keys.len())] {
        let per_element = ours(&keys, method) as f64 / n as f64;
        assert!(
            per_element <= f64::from(bits + 4),
            "2^{bits} {period} {steps} {method:?}: {per_element}"
        );
    }
}

#[test]
fn periodic_input_takes_n_log_n() {
    for period in [2, 3, 4, 8, 12, 13, 16, 31, 32, 33, 64, 128, 256, 512, 1024] {
        for (bits, steps) in [(11, 4), (14, 32), (17, 4), (17, 1 << 17)] {
            check_periodic(bits, period, steps);
        }
    }
}

#[test]
#[cfg(feature = "alloc")]
fn long_periodic_input_takes_n_log_n() {
    for (bits, period, steps) in [(20, 2, 32), (20, 12, 4), (22, 32, 32), (24, 2, 32), (24, 2, 4)] {
        check_periodic(bits, period, steps);
    }
}

/// McIlroy's adversary (1999) fixes a key only when it must, and as low as it can, which makes every
/// pivot a bad one. Each `period`-th key is `fixed` from the start, so that there are no runs.
fn check_adversary(bits: usize, period: usize, fixed: fn(usize, usize) -> usize) {
    check_adversary_on::<1>(bits, period, fixed);
    // These are distributed, if they are many.
    check_adversary_on::<3>(bits, period, fixed);
}

fn check_adversary_on<const WORDS: usize>(
    bits: usize,
    period: usize,
    fixed: fn(usize, usize) -> usize,
) {
    let len = 1usize << bits;
    let mut keys = vec![usize::MAX; len];
    (0..len).step_by(period).for_each(|i| keys[i] = fixed(i, len));
    let (mut next_key, mut candidate, mut count) = (len, 0, 0);
    let mut v: Vec<[usize; WORDS]> = (0..len).map(|i| [i; WORDS]).collect();
    Method::Sort.run(&mut v, &mut |a, b| {
        let (a, b) = (a[0], b[0]);
        if keys[a] == usize::MAX && keys[b] == usize::MAX {
            (keys[if a == candidate { a } else { b }], next_key) = (next_key, next_key + 1);
        }
        candidate = [a, b].into_iter().find(|&i| keys[i] == usize::MAX).unwrap_or(candidate);
        count += 1;
        keys[a].cmp(&keys[b])
    });
    assert!(v.is_sorted_by_key(|i| keys[i[0]]) && count <= (bits + 4) * len, "2^{bits}: {count}");
}

#[test]
fn an_adversary_of_pivots_gets_n_log_n() {
    for (bits, period) in [(10, 3), (14, 7), (17, 5), (17, 25)] {
        check_adversary(bits, period, |i, len| Rng(i as u64).index(len));
    }
}

/// The repeats lure the sort into partitions.
#[test]
fn an_adversary_behind_a_common_key_gets_n_log_n() {
    for bits in [7, 9, 11, 14] {
        check_adversary(bits, 2, |_, _| 0);
    }
}

/// The adversary has the shorter side of the first partition, so it is there that the partition sort gives up.
#[test]
fn an_adversary_on_the_shorter_side_leaves_nothing_unsorted() {
    for bits in 8..=11 {
        check_adversary(bits, 1, |i, _| if Rng(i as u64).below(20) < 11 { 0 } else { usize::MAX });
    }
}

/// The lie begins once a sample has shown repeats. It leaves nothing but the pivot on one side of each pass.
#[test]
fn an_adversary_of_the_partition_sort_gets_n_log_n() {
    for honest in (20..400).step_by(20) {
        let (mut v, mut count) = (generate("distinct_4", 2000, &mut Rng(1)), 0);
        Method::Sort.run(&mut v, &mut |a, b| {
            count += 1;
            if count <= honest { a.cmp(b) } else { std::cmp::Ordering::Less }
        });
        assert!(count <= 2 * 11 * v.len(), "{honest}: {count}");
    }
}

/// The lie begins once the survey has found no order. Neighbours still show no run, but all others go to one bucket.
#[test]
fn an_adversary_of_the_distribution_gets_n_log_n() {
    for honest in [3000, 5000, 20_000] {
        let mut rng = Rng(6);
        let mut v: Vec<[u64; 3]> = (0..1 << 16).map(|i| [rng.key(), i, 0]).collect();
        let (limit, mut count) = (2 * 16 * v.len(), 0);
        Method::Sort.run(&mut v, &mut |a, b| {
            count += 1;
            assert!(count <= limit, "{honest}");
            let are_neighbours = a[1].abs_diff(b[1]) <= 2;
            if count <= honest || are_neighbours { a.cmp(b) } else { std::cmp::Ordering::Less }
        });
    }
}

#[test]
fn a_small_buffer_keeps_comparisons_at_n_log_n() {
    let keys = generate("random", 1 << 16, &mut Rng(4));
    let own = common::stack_slots::<u64>(cfg!(compact));
    for slots in [0, own + 1, 2 * own, 8 * own] {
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

/// Two runs take turns to give streaks of one length. One that is under eight thresholds may go unnoticed, and take a step
/// for each element. A longer one takes a few searches, and a comparison for each of up to 128 blocks. Those start afresh
/// in each window of a merge through pages, until the streak has lasted a page.
#[test]
#[cfg(feature = "alloc")]
fn a_streak_takes_polylogarithmically_many() {
    fn check<const WORDS: usize>(streak: usize, block: usize) {
        let streaks = (400_000 / streak).max(6) & !1;
        let run = |run| (0..streaks * streak).filter(move |key| key / streak % 2 == run);
        let keys = Vec::from_iter(run(0).chain(run(1)).map(|key| [key; WORDS]));
        let each = ours(&keys, Method::Merge(keys.len() / 2)) / streaks;
        let log = |len: usize| len.ilog2() as usize + 1;
        let may_be_stepped = streak < 8 * log(keys.len()).pow(2) / 16;
        let most = if may_be_stepped {
            streak + 1
        } else {
            (streak / block).min(3 * 128) + 6 * log(streak)
        };
        assert!(each <= most, "{streak} of {WORDS} words: {each}, for {most}");
    }
    for streak in [10, 30, 100, 300, 1000, 10_000, 100_000, 1_000_000] {
        check::<1>(streak, 32);
        check::<4>(streak, 8);
    }
    for streak in [10, 100, 1000, 100_000] {
        check::<15>(streak, 2);
    }
}

fn partial(keys: &[u64], k: usize) -> f64 {
    let mut count = 0;
    Method::Partial(k).run(&mut keys.to_vec(), &mut |a, b| {
        count += 1;
        a.cmp(b)
    });
    f64::from(count) / keys.len() as f64
}

#[test]
fn the_first_hundred_of_a_million_take_little_more_than_a_scan() {
    for seed in 0..3 {
        assert!(partial(&generate("random", 1_000_000, &mut Rng(seed)), 100) <= 1.05);
    }
}

#[test]
fn a_partial_sort_takes_n_log_k() {
    for pattern in common::patterns::all_patterns() {
        let keys = generate(pattern, 60_000, &mut Rng(6));
        for k in [1usize, 30, 400, 3000] {
            let per_element = partial(&keys, k);
            assert!(per_element <= f64::from(k.ilog2() + 7), "{pattern} {k}: {per_element}");
        }
    }
}

/// A distribution takes a comparison more for each element than the partitions that these need.
#[test]
#[cfg(all(feature = "alloc", not(compact)))]
fn a_few_keys_take_as_many_comparisons_behind_references_as_in_plain_pairs() {
    use gallop_sort::SliceExt;
    for (pattern, len) in
        ["distinct_3", "distinct_4", "distinct_8"].into_iter().zip([400_000, 200_000, 40_000])
    {
        let keys = generate(pattern, len, &mut Rng(8));
        let plain = ours(&keys, Method::Sort);
        let (references, wide) =
            (Vec::from_iter(&keys), Vec::from_iter(keys.iter().map(|&key| [key; 4])));
        let flagged = Vec::from_iter(keys.iter().map(|&key| (key > 3, key as u32, 0u64)));
        for count in [
            count_comparisons(&references, |v, compare| v.gallop_sort_by(compare)),
            count_comparisons(&flagged, |v, compare| v.gallop_sort_by(compare)),
            count_comparisons(&wide, |v, compare| v.gallop_sort_by(compare)),
        ] {
            assert!(count.abs_diff(plain) <= len / 50, "{pattern}: {count} {plain}");
        }
    }
}

#[test]
fn large_elements_keep_their_first_run() {
    for len in 8..=200 {
        let keys = Vec::from_iter((1..len).chain([len / 3]).map(|key| [key as u64; 16]));
        let count = ours(&keys, Method::Sort);
        assert!(count <= 2 * len + 3, "{len}: {count}");
    }
}
