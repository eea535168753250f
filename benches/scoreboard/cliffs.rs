//! The cells at which two rules of a planner are apt to meet: a few keys in elements of each kind, and sorted slices with
//! one element pushed.

use crate::board::Board;
use crate::calls::{Bare, Columns, Key};
use crate::generated::{by_first, record};
use common::patterns::Rng;
use common::race::Lens;
use gallop_sort::SliceExt;
use std::cmp::Ordering;
use std::path::PathBuf;

const FEW: &[&str] = &["distinct_3", "distinct_4", "distinct_8"];

pub fn run(board: &mut Board<'_>) {
    board.run(("few_wide", FEW), ("rec32", &[33_000, 60_000, 200_000]), record::<4>, by_first);
    let lens = &[30_000, 40_000, 400_000];
    for (keys, &len) in
        [3, 4, 8].into_iter().flat_map(|keys| lens.iter().map(move |len| (keys, len)))
    {
        let mut rng = board.rng(len);
        let numbers: Vec<u64> = (0..len).map(|_| rng.below(keys)).collect();
        let name = ("cliffs", format!("distinct_{keys}/reference/{len}"));
        board.batch(name, Lens::Each(len), Bare, || numbers.iter().collect());
    }
    let flagged = |key: u64, position: u64| (key % 2 == 1, key as u32 / 2, position);
    board.run(("cliffs", FEW), ("flagged", lens), flagged, Key(|x: &(bool, u32, u64)| (x.0, x.1)));
    paths(board);
    rows::<3, false>(board);
    rows::<3, true>(board);
    rows::<23, true>(board);
    nearly_sorted_rows(board);
}

/// Sorts `v`, and then moves a random element to its end.
fn pushed<T>(mut v: Vec<T>, compare: impl Fn(&T, &T) -> Ordering, rng: &mut Rng) -> Vec<T> {
    v.sort_by(compare);
    let late = v.remove(rng.index(v.len()));
    v.push(late);
    v
}

fn paths(board: &mut Board<'_>) {
    let sorted = |len: usize, rng: &mut Rng| {
        let package = rng.below(100_000);
        let path = |file| format!("p{package:05}/node_modules/.pnpm/ts@5.4.5/lib/f{file:05}.rs");
        (0..len).map(path).map(PathBuf::from).collect::<Vec<_>>()
    };
    board.inputs(("cliffs", "ascending/path"), &[8, 30], Bare, sorted);
    board.inputs(("cliffs", "pushed/path"), &[30, 100], Bare, |len, rng| {
        pushed(sorted(len, rng), Ord::cmp, rng)
    });
}

/// Two `u32` columns, and so many more `WORDS`.
type Row<const WORDS: usize> = (u32, u32, [u64; WORDS]);

fn rows<const WORDS: usize, const DESCENDS: bool>(board: &mut Board<'_>) {
    let sort = |v: &mut [Row<WORDS>]| {
        let first = v.gallop_columns().by_key(|row| row.0);
        if DESCENDS { first.descending() } else { first }.by_key(|row| row.1).sort()
    };
    let compare = |a: &Row<WORDS>, b: &Row<WORDS>| {
        if DESCENDS { b.0.cmp(&a.0) } else { a.0.cmp(&b.0) }.then(a.1.cmp(&b.1))
    };
    let direction = if DESCENDS { "falling_" } else { "" };
    let name = format!("pushed/{direction}row{}", size_of::<Row<WORDS>>());
    board.inputs(("cliffs", &name), &[20, 200, 20_000], Columns(sort, compare), |len, rng| {
        let row = |i| (rng.index(len / 4) as u32, rng.key() as u32, [i; WORDS]);
        pushed((0..len as u64).map(row).collect(), compare, rng)
    });
}

/// A few rows of small integers, in which one pair of neighbours is swapped.
fn nearly_sorted_rows(board: &mut Board<'_>) {
    type Triple = (u8, u16, u32);
    let sort = |v: &mut [Triple]| {
        v.gallop_columns().by_key(|x| x.0).by_key(|x| x.1).by_key(|x| x.2).sort()
    };
    board.inputs(("few_rows", "swap/triple"), &[12, 20], Columns(sort, Triple::cmp), |len, rng| {
        let mut v: Vec<Triple> = (0..len)
            .map(|_| (rng.below(4) as u8, rng.below(10) as u16, rng.key() as u32))
            .collect();
        v.sort();
        let first = rng.index(len - 1);
        v.swap(first, first + 1);
        v
    });
}
