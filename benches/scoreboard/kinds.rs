//! The cells that draw their method and their element, as well as their keys.

use crate::board::Board;
use crate::calls::{Bare, Calls, Columns, Key};
use crate::generated::{by_first, record};
use common::drawn::{draw, draw_variant};
use common::race::Lens;
use gallop_sort::SliceExt;
use std::ops::RangeInclusive;
use std::path::PathBuf;

const INPUTS: u64 = 400;
const LENS: RangeInclusive<usize> = 40..=150_000;

/// A batch has this many elements or more. Strings and large rows would take too long to make for the usual number.
const BATCH: usize = 60_000;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Small(u16),
    Number(u64),
    Text(String),
}

type Row = (u32, u32, [u64; 3]);

pub fn run(board: &mut Board<'_>) {
    for seed in (0..INPUTS).map(|i| board.options.seed * INPUTS + i) {
        let row = |key: u64, i: u64| ((key >> 6) as u32, key as u32 % 64, [i; 3]);
        match seed % 8 {
            0 => {
                let numbers = keys(seed);
                cell(board, (seed, "reference"), Bare, |_, i| &numbers[i as usize]);
            }
            1 => cell(board, (seed, "enum"), Bare, |key, _| match key {
                ..0x100 => Value::Small(key as u16),
                0x100..0x2000_0000 => Value::Number(key),
                _ => Value::Text(format!("{key:010}")),
            }),
            2 => cell(board, (seed, "string"), Bare, |key, _| format!("{key:010}")),
            3 => cell(board, (seed, "path"), Bare, |key, _| {
                PathBuf::from(format!(
                    "src/{:04x}/{:02x}/f{:02x}.rs",
                    key >> 16,
                    key >> 8 & 0xff,
                    key & 0xff
                ))
            }),
            4 => {
                let sort =
                    |v: &mut [Row]| v.gallop_columns().by_key(|x| x.0).by_key(|x| x.1).sort();
                let compare = |a: &Row, b: &Row| (a.0, a.1).cmp(&(b.0, b.1));
                cell(board, (seed, "columns"), Columns(sort, compare), row);
            }
            5 => {
                let sort = |v: &mut [Row]| {
                    v.gallop_columns().by_key(|x| x.0).descending().by_key(|x| x.1).sort()
                };
                let compare = |a: &Row, b: &Row| (b.0, a.1).cmp(&(a.0, b.1));
                cell(board, (seed, "falling_columns"), Columns(sort, compare), row);
            }
            6 => cell(board, (seed, "rec192"), by_first, record::<24>),
            _ => cell(board, (seed, "rec192_key"), Key(|x: &[u64; 24]| x[0]), record::<24>),
        }
    }
}

/// The keys of a batch: several variants of the input of `seed`, one after the other.
fn keys(seed: u64) -> Vec<u64> {
    let variants = BATCH.div_ceil(draw(seed, LENS).keys.len()) as u64;
    (0..variants).flat_map(|variant| draw_variant(seed, variant, LENS).keys).collect()
}

fn cell<T: PartialEq>(
    board: &mut Board<'_>,
    (seed, kind): (u64, &str),
    calls: impl Calls<T>,
    make: impl Fn(u64, u64) -> T,
) {
    let input = draw(seed, LENS);
    let len = input.keys.len();
    let name = ("kinds_drawn", format!("{seed}:{}/{kind}/{len}", input.recipe));
    board.batch(name, Lens::Each(len), calls, || {
        keys(seed).into_iter().zip(0..).map(|(key, i)| make(key, i)).collect()
    });
}
