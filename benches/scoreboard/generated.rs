//! The cells whose inputs come from a seed.

use crate::board::Board;
use common::drawn::{draw, draw_variant};
use common::patterns::{FAMILIES, OTHERS, PARTLY_ORDERED, Rng};
use common::race::{Lens, inputs_per_batch};
use std::cmp::Ordering;

type Family<'a> = (&'static str, &'a [&'a str]);

const DRAWN_INPUTS: u64 = 400;

pub fn run(board: &mut Board<'_>) {
    drawn(board);
    timetable(board);
    pointers(board);
    for family in FAMILIES {
        four_types(board, family, &[500, 10_000, 1_000_000], &[500, 10_000, 200_000]);
    }
    let short = &[3, 8, 20, 50];
    four_types(board, ("small", &["random", "ascending", "swaps_1"]), short, short);
    lengths(board);
    partly_ordered(board);
    mixed(board);
    let large: Family<'_> = ("large", &["random", "swaps_1", "distinct_20"]);
    board.run(large, ("rec256", &[500, 10_000]), record::<32>, by_first);
    board.run(large, ("rec1024", &[500, 10_000]), record::<128>, by_first);
    let shapes = ("shapes", OTHERS);
    board.run(shapes, ("u32", &[1_777, 300_007]), |key, _| key as u32, u32::cmp);
    board.run(shapes, ("triple", &[30_011]), record::<3>, by_first);
    board.run(shapes, ("text", &[5_003]), |key, _| format!("{key:012x}"), String::cmp);
    types(board);
    // These take minutes and 4 GB, so they only run when named.
    if board.options.filters.iter().any(|filter| filter.starts_with("scale")) {
        let sizes = &[1_000_000, 10_000_000, 100_000_000];
        board.run(("scale", &["random"]), ("u64", sizes), |key, _| key, u64::cmp);
    }
}

pub fn record<const WORDS: usize>(key: u64, position: u64) -> [u64; WORDS] {
    let mut record = [position; WORDS];
    record[0] = key;
    record
}

pub fn by_first<const WORDS: usize>(a: &[u64; WORDS], b: &[u64; WORDS]) -> Ordering {
    a[0].cmp(&b[0])
}

pub fn by_key<K: Ord, V>(a: &(K, V), b: &(K, V)) -> Ordering {
    a.0.cmp(&b.0)
}

fn four_types(board: &mut Board<'_>, family: Family<'_>, narrow: &[usize], wide: &[usize]) {
    board.run(family, ("u64", narrow), |key, _| key, u64::cmp);
    board.run(family, ("pair", narrow), |key, i| (key, i), by_key);
    board.run(family, ("rec64", wide), record::<8>, by_first);
    board.run(family, ("string", wide), |key, _| format!("{key:020}"), String::cmp);
}

fn drawn(board: &mut Board<'_>) {
    fn cell<T: PartialEq>(
        board: &mut Board<'_>,
        (seed, type_name): (u64, &str),
        make: impl Fn(u64, u64) -> T,
        compare: impl Fn(&T, &T) -> Ordering + Copy,
    ) {
        const LENS: std::ops::RangeInclusive<usize> = 100..=500_000;
        let first = draw(seed, LENS);
        let (len, name) = (first.keys.len(), format!("{seed}:{}/{type_name}", first.recipe));
        board.batch(("drawn", format!("{name}/{len}")), Lens::Each(len), compare, || {
            let variants = 0..inputs_per_batch(len) as u64;
            let keys = variants.flat_map(|variant| draw_variant(seed, variant, LENS).keys);
            keys.zip(0..).map(|(key, i)| make(key, i)).collect()
        });
    }
    for seed in (0..DRAWN_INPUTS).map(|i| board.options.seed * DRAWN_INPUTS + i) {
        match seed % 5 {
            0 => cell(board, (seed, "u32"), |key, _| key as u32, u32::cmp),
            1 => cell(board, (seed, "u64"), |key, _| key, u64::cmp),
            2 => cell(board, (seed, "pair"), |key, i| (key, i), by_key),
            3 => cell(board, (seed, "rec64"), record::<8>, by_first),
            _ => cell(board, (seed, "string"), |key, _| format!("{key:010}"), String::cmp),
        }
    }
}

fn timetable(board: &mut Board<'_>) {
    let daily: Family<'_> = ("timetable", &["daily_hours", "daily_minutes"]);
    board.run(daily, ("pair", &[300_000]), |key, i| (key, i), by_key);
    let narrow = |key: u64, i: u64| (key as u32, i as u32);
    board.run(("timetable", &["distinct_5000"]), ("u32_pair", &[100_000]), narrow, by_key);
    board.run(("timetable", &["unsorted_head_5"]), ("u64", &[500]), |key, _| key, u64::cmp);
}

fn pointers(board: &mut Board<'_>) {
    const FAMILY: &str = "pointers";
    const SIZES: [usize; 3] = [10_000, 70_000, 500_000];
    board.run((FAMILY, &["random"]), ("boxed", &SIZES), |key, _| Box::new(key), Ord::cmp);
    for len in SIZES {
        let count = inputs_per_batch(len) * len;
        let (positions, mut rng) = (|| (0..count as u32).collect(), board.rng(len));
        for (pattern, bound) in [("random", 1 << 32), ("distinct_1000", 1000)] {
            let keys: Vec<u64> = (0..count).map(|_| rng.below(bound)).collect();
            let compare = |&a: &u32, &b: &u32| keys[a as usize].cmp(&keys[b as usize]);
            let name = format!("{pattern}/positions/{len}");
            board.batch((FAMILY, name), Lens::Each(len), compare, positions);
        }
        let name = format!("random/rows/{len}");
        if board.wants(FAMILY, &name) {
            let row = |_| vec!["constant".to_owned(), format!("{:06x}", rng.below(1 << 24))];
            let rows: Vec<Vec<String>> = (0..count).map(row).collect();
            let compare = |&a: &u32, &b: &u32| rows[a as usize].cmp(&rows[b as usize]);
            board.batch((FAMILY, name), Lens::Each(len), compare, positions);
        }
    }
}

fn lengths(board: &mut Board<'_>) {
    fn cells<T: PartialEq>(
        board: &mut Board<'_>,
        type_name: &str,
        make: impl Fn(u64, u64) -> T + Copy,
        compare: impl Fn(&T, &T) -> Ordering + Copy,
    ) {
        let sizes =
            [4, 5, 6, 7, 8, 9, 11, 13, 16, 17, 20, 21, 27, 32, 33, 47, 64, 65, 97, 129, 200, 300];
        board.run(("lengths", &["random"]), (type_name, &sizes), make, compare);
        for most in [12, 40, 150] {
            let mut rng = board.rng(most);
            let lens: Vec<usize> =
                (0..inputs_per_batch(most / 2)).map(|_| 1 + rng.index(most)).collect();
            let name = format!("random/{type_name}/up_to_{most}");
            board.batch(("lengths", name), Lens::These(&lens), compare, || {
                (0..lens.iter().sum::<usize>() as u64).map(|i| make(rng.key(), i)).collect()
            });
        }
    }
    cells(board, "i32", |key, _| key as i32, i32::cmp);
    cells(board, "pair", |key, i| (key, i), by_key);
    cells(board, "string", |key, _| format!("{key:010}"), String::cmp);
}

fn float_pair(key: u64, position: u64) -> (f64, u64) {
    (key as f64, position)
}

fn by_float(a: &(f64, u64), b: &(f64, u64)) -> Ordering {
    a.0.total_cmp(&b.0)
}

fn partly_ordered(board: &mut Board<'_>) {
    let (family, sizes) = (("partly", PARTLY_ORDERED), &[24, 40, 100, 300, 1_500]);
    board.run(family, ("u32", sizes), |key, _| key as u32, u32::cmp);
    board.run(family, ("f64_pair", sizes), float_pair, by_float);
}

/// Short slices, where each slice of a batch is another drawn input.
fn mixed(board: &mut Board<'_>) {
    fn cells<T: PartialEq>(
        board: &mut Board<'_>,
        type_name: &str,
        make: impl Fn(u64, u64) -> T,
        compare: impl Fn(&T, &T) -> Ordering + Copy,
    ) {
        for len in [7, 13, 19, 28, 45, 75, 120, 200, 450, 900, 1_900] {
            let (name, mut rng) = (format!("composed/{type_name}/{len}"), board.rng(len));
            board.batch(("mixed", name), Lens::Each(len), compare, || {
                let keys =
                    (0..inputs_per_batch(len)).flat_map(|_| draw(rng.word(), len..=len).keys);
                keys.zip(0..).map(|(key, i)| make(key, i)).collect()
            });
        }
    }
    cells(board, "u32", |key, _| key as u32, u32::cmp);
    cells(board, "f64_pair", float_pair, by_float);
    cells(board, "string", |key, _| format!("{key:010}"), String::cmp);
}

fn types(board: &mut Board<'_>) {
    let types: Family<'_> = ("types", &["random", "sqrt_runs", "swaps_10", "distinct_150"]);
    let sizes = &[97, 3_001, 100_003];
    let scaled = |key: u64, bits: u32| if key < 256 { key } else { key >> (32 - bits) };
    board.run(types, ("u8", sizes), |key, _| scaled(key, 8) as u8, u8::cmp);
    board.run(types, ("i16", sizes), |key, _| scaled(key, 15) as i16, i16::cmp);
    board.run(types, ("u128", sizes), |key, _| u128::from(key) << 50, u128::cmp);
    board.run(types, ("f64", sizes), |key, _| key as f64 - 1e9, f64::total_cmp);
    board.run(
        types,
        ("f32", sizes),
        |key, _| key as f32,
        |a: &f32, b: &f32| a.partial_cmp(b).expect("no NaN"),
    );
    let compound = |key: u64, i: u64| ((key >> 28) as u8, key as u32, Rng(i).word() as u16);
    board.run(types, ("compound", sizes), compound, Ord::cmp);
    board.run(types, ("option", sizes), |key, _| (key as u32).checked_sub(1), Ord::cmp);
    board.run(types, ("boxed", sizes), |key, _| Box::new(key), Ord::cmp);
    board.run(types, ("rec120", sizes), record::<15>, by_first);
    // The same key, after twelve steps that the optimiser cannot remove.
    let slowly = |key: u64| (0..12).fold(key, |key, _| std::hint::black_box(key.rotate_left(16)));
    board.run(types, ("slow", sizes), |key, _| key, |&a: &u64, &b: &u64| slowly(a).cmp(&slowly(b)));
}
