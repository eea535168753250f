//! Sorting in a caller's buffer, and merging appended batches.

use crate::race;
use common::patterns::{Rng, generate};
use common::race::each;
use gallop_sort::SliceExt;

pub fn buffers() {
    println!(
        "\nRandom u64 compared in a caller's buffer, ns per element. glidesort allocates below 48 slots."
    );
    println!("{:>9}{:>9}{:>9}{:>11}{:>14}", "n", "slots", "ours", "glidesort", "ours/default");
    for len in [10_000usize, 100_000, 1_000_000, 10_000_000] {
        let keys = generate("random", len, &mut Rng(1));
        let choices = [0, len.isqrt(), len / 8, len / 2];
        for slots in choices.into_iter().filter(|&slots| slots == 0 || len == 1_000_000) {
            let [mut ours, mut theirs] = [slots; 2].map(Box::new_uninit_slice);
            let nanos = race(
                &keys,
                len,
                len,
                &mut [
                    &mut each(|v| v.gallop_sort_with_buffer_by(&mut ours, u64::cmp)),
                    &mut each(|v| glidesort::sort_with_buffer(v, &mut theirs)),
                    &mut each(|v| v.gallop_sort_by(u64::cmp)),
                ],
            );
            println!(
                "{len:9}{slots:9}{:9.1}{:11.1}{:14.2}",
                nanos[0],
                nanos[1],
                nanos[0] / nanos[2]
            );
        }
    }
}

pub fn appends() {
    const BATCHES: usize = 20;
    println!("\nAppending {BATCHES} batches to a sorted Vec<u64>, µs per batch.");
    println!(
        "{:>9}{:>7}{:>14}{:>13}{:>10}",
        "n", "batch", "gallop_merge", "gallop_sort", "std sort"
    );
    for (len, batch) in [(10_000, 10), (10_000, 1_000), (1_000_000, 10), (1_000_000, 10_000)] {
        let mut keys = generate("random", len + BATCHES * batch, &mut Rng(2));
        keys[..len].sort();
        let appending = |absorb: fn(&mut [u64], usize)| {
            each(move |v| {
                (0..BATCHES)
                    .map(|i| len + i * batch)
                    .for_each(|mid| absorb(&mut v[..mid + batch], mid))
            })
        };
        let nanos = race(
            &keys,
            keys.len(),
            keys.len(),
            &mut [
                &mut appending(|v, mid| {
                    v[mid..].gallop_sort();
                    v.gallop_merge(mid);
                }),
                &mut appending(|v, _| v.gallop_sort()),
                &mut appending(|v, _| v.sort()),
            ],
        );
        let [merge, sort, std] =
            [0, 1, 2].map(|i| nanos[i] * keys.len() as f64 / BATCHES as f64 / 1e3);
        println!("{len:9}{batch:7}{merge:14.1}{sort:13.1}{std:10.1}");
    }
}
