//! One hot loop at a time, for tuning. Each input spends nearly all its time in the loop it is
//! named for.
//!
//! `cargo bench --manifest-path benches/tools/Cargo.toml --bench loops [-- FILTER]`

use common::patterns::{Rng, generate};
use common::race::Alias;
use criterion::{Criterion, Throughput};
use gallop_sort::SliceExt;
use std::time::{Duration, Instant};

/// The loop, and the pattern and length that reach it.
const LOOPS: [(&str, &str, usize); 7] = [
    ("scan", "ascending", 2_000),
    ("insert", "random", 8),
    ("chunk", "random", 96),
    ("extend", "jitter_8", 2_000),
    ("partition", "distinct_20", 2_000),
    ("merge", "two_runs", 2_000),
    ("gallop", "append_1", 2_000),
];

fn run<T: Ord>(criterion: &mut Criterion, type_name: &str, make: fn(u64) -> T) {
    let mut group = criterion.benchmark_group(type_name);
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    for (name, pattern, len) in LOOPS {
        let mut rng = Rng(1);
        let batch: Vec<T> =
            (0..30_000 / len).flat_map(|_| generate(pattern, len, &mut rng)).map(make).collect();
        let sort = |v: &mut [T]| match name {
            "merge" => v.gallop_merge(len / 2),
            _ => v.gallop_sort_by(T::cmp),
        };
        let mut work = Alias::new(&batch);
        let mut time_once = || {
            let (input, start) = (work.fresh(), Instant::now());
            input.chunks_mut(len).for_each(sort);
            let elapsed = start.elapsed();
            assert!(input.chunks(len).all(<[T]>::is_sorted));
            elapsed
        };
        group.throughput(Throughput::Elements(batch.len() as u64));
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|rounds| (0..rounds).map(|_| time_once()).sum());
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    run(&mut criterion, "u64", |key| key);
    run(&mut criterion, "string", |key| format!("{key:020}"));
    criterion.final_summary();
}
