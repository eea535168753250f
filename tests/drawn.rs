//! Comparison counts on inputs that nobody picked. `DRAWN_SEEDS=20000` runs more of them.
#![cfg(not(miri))]

use common::drawn::{Drawn, draw, draw_crossing};
use common::oracle::{Method, PAGED_BYTES, agrees_with_std, count_comparisons, entropy_bound};
use common::patterns::Rng;
use common::peers::fewer_of_the_peers;
use gallop_sort::{SliceExt, lab};

/// Inputs that come near a bound: short runs far into a stretch, short slices with a tail that goes far
/// back, and common keys among rare ones.
const HARD_SEEDS: [u64; 12] =
    [7453, 9439, 10325, 11748, 12108, 14765, 15007, 16518, 16653, 18450, 18781, 19502];

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("DRAWN_SEEDS").map_or(600, |seeds| seeds.parse().expect("a number"))
}

#[test]
fn the_entropy_bound_holds_and_the_peers_are_never_far_ahead() {
    let (mut failures, mut worst) = (Vec::new(), (0.0, String::new()));
    let composed = seeds().chain(HARD_SEEDS).map(|seed| (seed, draw(seed, 30..=300_000)));
    let crossing = seeds().step_by(6).map(|seed| (seed, draw_crossing(seed, 30..=300_000)));
    for (seed, Drawn { recipe, keys }) in composed.chain(crossing) {
        let mut count = count_comparisons(&keys, |v, compare| Method::Sort.run(v, compare));
        if keys.len() > 30_000 {
            // So many pointers are distributed, where plain numbers are partitioned.
            let pointers: Vec<&u64> = keys.iter().collect();
            count = count.max(count_comparisons(&pointers, |v, compare| v.gallop_sort_by(compare)));
        }
        let (len, bound) = (
            keys.len(),
            entropy_bound(
                lab::entropy(&lab::runs(&keys, u64::cmp)),
                lab::entropy(&lab::dual_runs(&keys, u64::cmp)),
            ),
        );
        let per_element = count as f64 / len as f64;
        let name = format!("seed {seed}, {recipe}/{len}: {per_element:.2} per element");
        if per_element > bound {
            failures.push(format!("{name}, above the bound of {bound:.2}"));
        }
        if len >= 3000 && !cfg!(compact) {
            let ratio = count as f64 / fewer_of_the_peers(&keys) as f64;
            if ratio > 1.3 {
                failures.push(format!("{name}, {ratio:.2} times the peers'"));
            }
            if ratio > worst.0 {
                worst = (ratio, name);
            }
        }
    }
    println!("the worst ratio to the peers is {:.3}, for {}", worst.0, worst.1);
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_result_is_that_of_std() {
    for seed in seeds() {
        let Drawn { recipe, keys } = draw(seed, 2..=40_000);
        let method = [Method::Sort, Method::Buffer(keys.len() / 13)][seed as usize % 2];
        let agrees = [agrees_with_std::<2>, agrees_with_std::<5>, agrees_with_std::<16>];
        assert!(agrees[seed as usize % 3](&keys, method), "seed {seed}, {recipe}");
    }
}

/// Each run is a drawn input that has been sorted, or one that is left as it is. Most are longer than the buffer.
#[test]
fn the_result_is_that_of_std_through_pages() {
    for seed in seeds().step_by(3) {
        let (mut rng, mut keys) = (Rng(seed), Vec::new());
        for _ in 0..2 + rng.below(8) {
            let mut run = draw(rng.word(), 300..=20_000).keys;
            if rng.below(8) > 0 {
                let least = run.iter().copied().min().unwrap();
                run = run.iter().map(|key| key - least).collect();
                run.sort_unstable();
            }
            keys.append(&mut run);
        }
        assert!(agrees_with_std::<15>(&keys, Method::Buffer(PAGED_BYTES / 120)), "seed {seed}");
        assert!(agrees_with_std::<15>(&keys, Method::Merge(rng.index(keys.len()))), "seed {seed}");
    }
}

#[test]
fn a_partial_sort_begins_as_the_whole_one_does() {
    for seed in seeds() {
        let Drawn { recipe, keys } = draw(seed, 2..=40_000);
        let k = (keys.len() as f64).powf(Rng(seed).unit()) as usize;
        assert!(agrees_with_std::<2>(&keys, Method::Partial(k)), "seed {seed}, {recipe}, {k}");
    }
}

#[test]
fn the_methods_with_tables_agree_with_std() {
    for seed in seeds() {
        let Drawn { recipe, keys } = draw(seed, 2..=10_000);
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by_key(|&i| keys[i]);
        assert_eq!(keys.gallop_argsort(), order, "seed {seed}, {recipe}");
        assert_eq!(keys.gallop_argsort_by(u64::cmp), order, "seed {seed}, {recipe}");
        assert_eq!(keys.gallop_argsort_by_key(|key| key), order, "seed {seed}, {recipe}");
        assert_eq!(keys.gallop_argsort_by_key(|&key| key as u32), order, "seed {seed}, {recipe}");

        // Positions are gathered over the table, and wider elements follow their cycles.
        let mut positions: Vec<usize> = (0..keys.len()).collect();
        positions.gallop_sort_by_cached_key(|&i| keys[i] as u32);
        assert_eq!(positions, order, "seed {seed}, {recipe}");
        let mut wide: Vec<[usize; 5]> = (0..keys.len()).map(|i| [i; 5]).collect();
        wide.gallop_sort_by_cached_key(|record| keys[record[0]] as u32);
        assert!(wide.into_iter().eq(order.iter().map(|&i| [i; 5])), "seed {seed}, {recipe}");

        let width = seed as usize % 30;
        let text = |i: usize| Box::<str>::from(format!("{:01$}", keys[i], width));
        let mut rows: Vec<(Box<str>, usize)> = (0..keys.len()).map(|i| (text(i), i)).collect();
        rows.gallop_sort_by_bytes(|row| row.0.as_bytes());
        assert!(rows.windows(2).all(|pair| pair[0] < pair[1]), "seed {seed}, {recipe}");
        assert!(rows.iter().all(|row| row.0 == text(row.1)), "seed {seed}, {recipe}");
    }
}
