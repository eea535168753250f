//! The cells whose keys have several fields, or more than 64 bits, and are read by digits.

use crate::board::Board;
use crate::calls::{Bare, Key};
use crate::numbers::first;
use common::patterns::Rng;
use std::num::NonZeroU32;
use std::time::Duration;

pub fn run(board: &mut Board<'_>) {
    more_keys(board);
    let sizes = &[1_000, 3_000, 10_000, 50_000, 1_000_000];
    let cell = |len: u64, rng: &mut Rng| rng.below(len / 20) << 32 | rng.below(1 << 14);
    board.elements(("packed", "row_column/u64"), sizes, Bare, cell);
    for (name, mask) in
        [("four_fields/u64", 0x0007_0007_0007_0007), ("eight_flags/u64", 0x0101_0101_0101_0101)]
    {
        board.elements(("packed", name), sizes, Bare, |_, rng| rng.word() & mask);
    }

    let sizes = &[300, 5_000, 100_000, 1_000_000];
    let edge = |len: u64, rng: &mut Rng| (rng.index(len as usize / 8), rng.index(len as usize / 8));
    board.elements(("wide", "edges/usize"), sizes, Bare, edge);
    board.elements(("wide", "edges/u32"), sizes, Bare, |len, rng| {
        let (from, to) = edge(len, rng);
        (from as u32, to as u32)
    });
    board.inputs(("wide", "indexed/i64"), sizes, Bare, |len, rng| {
        (0..len).map(|i| (rng.word() as i64, i)).collect()
    });
    board.elements(("wide", "random/u128"), sizes, Bare, |_, rng| {
        u128::from(rng.word()) << 64 | u128::from(rng.word())
    });
    board.elements(("wide", "random/hash"), sizes, Bare, |_, rng| {
        [(); 32].map(|()| rng.word() as u8)
    });
    board.elements(
        ("wide", "two_columns/u32"),
        sizes,
        Key(|row: &[u32; 3]| (row[0], row[1])),
        |_, rng| [rng.below(1000) as u32, rng.key() as u32, rng.key() as u32],
    );
}

/// Standard types that wrap integers, each with a `u32` beside it.
fn more_keys(board: &mut Board<'_>) {
    fn cells<K: Ord + Copy>(board: &mut Board<'_>, name: &str, key: impl Fn(&mut Rng) -> K) {
        let element = |_, rng: &mut Rng| (key(rng), rng.key() as u32);
        board.elements(("more_keys", name), &[3_000, 300_000], Key(first), element);
    }
    cells(board, "triple/u32", |rng| {
        (rng.below(20_000) as u32, rng.below(40) as u32, rng.key() as u32)
    });
    cells(board, "array/usize", |rng| [(); 3].map(|()| rng.index(100_000)));
    cells(board, "latency/duration", |rng| {
        Duration::from_secs_f64(1e-4 * 1e5_f64.powf(rng.unit()))
    });
    cells(board, "nullable/i32", |rng| (rng.below(10) > 0).then(|| rng.key() as i32));
    cells(board, "id/non_zero", |rng| NonZeroU32::MIN.saturating_add(rng.below(1 << 24) as u32));
}
