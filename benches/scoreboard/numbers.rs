//! The cells whose keys are primitive integers, and reach the sort as such.

use crate::board::Board;
use crate::calls::{Bare, Key};
use crate::generated::record;
use common::drawn::{draw, draw_variant};
use common::patterns::{FAMILIES, Rng};
use common::race::{Lens, inputs_per_batch};
use std::ops::RangeInclusive;

const DRAWN_INPUTS: u64 = 150;
const DRAWN_LENS: RangeInclusive<usize> = 3_000..=200_000;
pub const MILLISECONDS_A_DAY: u64 = 86_400_000;

fn pair(key: u64, position: u64) -> (u32, u32) {
    (key as u32, position as u32)
}

pub fn first<K: Copy, V>(pair: &(K, V)) -> K {
    pair.0
}

pub fn run(board: &mut Board<'_>) {
    random(board);
    positions(board);
    few(board);
    drawn(board);
    uneven(board);
}

fn random(board: &mut Board<'_>) {
    let family = ("numbers_random", &["random"][..]);
    let sizes = &[200, 3_000, 50_000, 1_000_000, 8_000_000];
    board.run(family, ("u32", sizes), |key, _| key as u32, Bare);
    board.run(family, ("i64", sizes), |key, _| Rng(key).word() as i64, Bare);
    let time = |key, i| (Rng(key).below(MILLISECONDS_A_DAY), i as usize);
    board.run(family, ("time", sizes), time, Key(first));
    let depth = |key, i| (((Rng(key).unit() * 1000.0) as f32).to_bits(), i as u32);
    board.run(family, ("f32_bits", sizes), depth, Key(first));
    let wide = |key, i| record::<6>(Rng(key).word(), i);
    board.run(family, ("rec48", &sizes[..3]), wide, Key(|record: &[u64; 6]| record[0]));
}

fn positions(board: &mut Board<'_>) {
    for len in [10_000, 70_000, 500_000] {
        let (count, mut rng) = (inputs_per_batch(len) * len, board.rng(len));
        for (pattern, bound) in [("random", u64::MAX), ("distinct_1000", 1000)] {
            let keys: Vec<u64> = (0..count).map(|_| rng.below(bound)).collect();
            let name = ("numbers_positions", format!("{pattern}/u32/{len}"));
            let calls = Key(|&i: &u32| keys[i as usize]);
            board.batch(name, Lens::Each(len), calls, || (0..count as u32).collect());
        }
    }
}

fn few(board: &mut Board<'_>) {
    const FAMILY: &str = "numbers_few";
    let [.., (_, patterns)] = FAMILIES;
    let sizes = &[500, 10_000, 1_000_000];
    board.run((FAMILY, patterns), ("u32_pair", sizes), pair, Key(first));
    board.run((FAMILY, &["random"]), ("u8", sizes), |key, _| key as u8, Bare);
}

fn drawn(board: &mut Board<'_>) {
    for seed in (0..DRAWN_INPUTS).map(|i| board.options.seed * DRAWN_INPUTS + i) {
        let input = draw(seed, DRAWN_LENS);
        let len = input.keys.len();
        let name = ("numbers_drawn", format!("{seed}:{}/u32_pair/{len}", input.recipe));
        board.batch(name, Lens::Each(len), Key(first), || {
            let variants = 0..inputs_per_batch(len) as u64;
            let keys = variants.flat_map(|variant| draw_variant(seed, variant, DRAWN_LENS).keys);
            keys.zip(0..).map(|(key, i)| pair(key, i)).collect()
        });
    }
}

/// Keys that are spread unevenly over their range.
fn uneven(board: &mut Board<'_>) {
    fn normal(rng: &mut Rng) -> u64 {
        let about_normal = (0..12).map(|_| rng.unit()).sum::<f64>() - 6.0;
        gallop_sort::float_key(about_normal)
    }
    type Spread = fn(&mut Rng) -> u64;
    let spreads: [(&str, Spread); 4] = [
        ("normal_f64", normal),
        ("clusters", |rng| Rng(rng.below(10)).word() / 2 + rng.below(1 << 24)),
        ("outliers", |rng| if rng.below(1000) == 0 { u64::MAX } else { rng.key() }),
        ("missing", |rng| if rng.below(5) == 0 { u64::MAX } else { rng.key() }),
    ];
    for (name, spread) in spreads {
        let cells = (name, &[2_000, 50_000, 1_000_000][..]);
        board.run(("numbers_uneven", &["random"]), cells, |key, _| spread(&mut Rng(key)), Bare);
    }
}
