//! The scoreboard's method on shapes, types and sizes that are not on the scoreboard.
//!
//! `cargo bench --bench generality [-- FILTER...]`

#[path = "scoreboard/board.rs"]
mod board;
#[path = "scoreboard/cell.rs"]
mod cell;
#[path = "../tests/common/mod.rs"]
mod common;

use board::Board;
use common::heap::CountingAllocator;
use common::patterns::{OTHERS, Rng};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// The same key, after twelve steps that the optimiser cannot remove.
fn slowly(key: u64) -> u64 {
    (0..12).fold(key, |key, _| std::hint::black_box(key.rotate_left(16)))
}

fn main() {
    let mut board = Board::new(std::env::args().skip(1).filter(|arg| arg != "--bench").collect());

    let shapes = ("shapes", OTHERS);
    board.run(shapes, ("u32", &[1_777, 300_007]), |key, _| key as u32, u32::cmp);
    board.run(shapes, ("triple", &[30_011]), |key, i| [key, i, i], |a, b| a[0].cmp(&b[0]));
    board.run(shapes, ("text", &[5_003]), |key, _| format!("{key:012x}"), String::cmp);

    let types: (&str, &[&str]) = ("types", &["random", "sqrt_runs", "swaps_10", "distinct_150"]);
    let sizes = &[97, 3_001, 100_003];
    let scaled = |key: u64, bits: u32| if key < 256 { key } else { key >> (32 - bits) };
    board.run(types, ("u8", sizes), |key, _| scaled(key, 8) as u8, u8::cmp);
    board.run(types, ("i16", sizes), |key, _| scaled(key, 15) as i16, i16::cmp);
    board.run(types, ("u128", sizes), |key, _| u128::from(key) << 50, u128::cmp);
    board.run(types, ("f64", sizes), |key, _| key as f64 - 1e9, f64::total_cmp);
    board.run(types, ("f32", sizes), |key, _| key as f32, |a, b| a.partial_cmp(b).expect("no NaN"));
    let compound = |key: u64, i: u64| ((key >> 28) as u8, key as u32, Rng(i).word() as u16);
    board.run(types, ("compound", sizes), compound, Ord::cmp);
    board.run(types, ("boxed", sizes), |key, _| Box::new(key), Ord::cmp);
    board.run(types, ("rec120", sizes), |key, _| [key; 15], |a, b| a[0].cmp(&b[0]));
    board.run(types, ("slow", sizes), |key, _| key, |&a, &b| slowly(a).cmp(&slowly(b)));

    let lengths = &[2, 5, 13, 21, 33, 65, 129, 257, 513, 1_025, 4_097, 65_537];
    board.run(("lengths", &["random", "swaps_1"]), ("u32", lengths), |key, _| key as u32, u32::cmp);

    // The two largest take minutes and 4 GB, so they only run when named.
    let named = std::env::args().any(|arg| arg.starts_with("scale"));
    let scale = &[1_000_000, 10_000_000, 100_000_000][..if named { 3 } else { 1 }];
    board.run(("scale", &["random"]), ("u64", scale), |key, _| key, u64::cmp);
    board.print_summary();
}
