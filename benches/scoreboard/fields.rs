//! The cells whose keys have several fields, or more than 64 bits, and are read by digits.

use crate::board::Board;
use crate::calls::{Bare, Key};
use common::patterns::Rng;

pub fn run(board: &mut Board<'_>) {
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
