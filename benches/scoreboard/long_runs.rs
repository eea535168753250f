//! The cells that are a few long runs, whose time all goes into merges.

use crate::board::Board;
use crate::generated::{by_first, record};

/// The sizes of slices in bytes: beyond the second cache, within the last one, and beyond that.
const BYTES: &[usize] = &[3_000_000, 20_000_000, 100_000_000];

/// With these sizes, the runs' cursors meet in the same sets of a cache.
const ROUND_BYTES: &[usize] = &[1 << 21, 1 << 23];

pub fn run(board: &mut Board<'_>) {
    let tails = ["late_one_in_1000", "late_one_in_100", "late_one_in_20", "late_one_in_5"];
    let families: [(&str, &[&str], &[usize]); 4] = [
        ("runs", &["equal_runs_2", "equal_runs_8", "equal_runs_64"], BYTES),
        ("streaks", &["dealt_2", "dealt_8", "dealt_200"], BYTES),
        ("appended", &tails, BYTES),
        ("round", &["equal_runs_2", "equal_runs_8"], ROUND_BYTES),
    ];
    for (family, patterns, bytes) in families {
        cells::<1>(board, (family, patterns), bytes);
        cells::<4>(board, (family, patterns), bytes);
        cells::<8>(board, (family, patterns), bytes);
        cells::<15>(board, (family, patterns), bytes);
    }
}

fn cells<const WORDS: usize>(
    board: &mut Board<'_>,
    family: (&'static str, &[&str]),
    bytes: &[usize],
) {
    let size = size_of::<[u64; WORDS]>();
    let lens = Vec::from_iter(bytes.iter().map(|bytes| bytes / size));
    board.run(family, (&format!("rec{size}"), &lens), record::<WORDS>, by_first);
}
