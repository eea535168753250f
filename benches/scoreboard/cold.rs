//! Single calls that find their code out of the caches and unknown to the branch predictor, as a
//! sort does in the midst of a large program.

use crate::board::Board;
use crate::cell::Cell;
use crate::generated::by_key;
use common::race::Lens;
use std::cmp::Ordering;
use std::hint::black_box;
use std::time::Instant;

const FAMILY: &str = "cold";

/// Timed calls for each sort in a cell.
const CALLS: usize = 300;

/// One of many small functions that differ, each with branches that cannot be predicted.
#[inline(never)]
fn noise<const ID: u64>(mut state: u64) -> u64 {
    macro_rules! steps {
        ($($shift:literal)*) => {$(
            state = state.wrapping_mul(6364136223846793005).wrapping_add(2 * ID + 1);
            if state >> $shift & 1 == 0 {
                state = black_box(state ^ ID);
            }
        )*};
    }
    steps!(40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63);
    state
}

/// Runs 256 of them: about 250 kB of code.
fn other_work(mut state: u64) -> u64 {
    macro_rules! calls {
        ($id:expr;) => { state = noise::<{ $id }>(state) };
        ($id:expr; $first:tt $($rest:tt)*) => {
            calls!(2 * $id; $($rest)*);
            calls!(2 * $id + 1; $($rest)*);
        };
    }
    calls!(1; x x x x x x x x);
    state
}

pub fn run(board: &mut Board<'_>) {
    cells(board, "i32", |key| key as i32, i32::cmp);
    cells(board, "pair", |key| (key, key), by_key);
    cells(board, "string", |key| format!("{key:010}"), String::cmp);
}

fn cells<T: PartialEq>(
    board: &mut Board<'_>,
    type_name: &str,
    make: impl Fn(u64) -> T,
    compare: impl Fn(&T, &T) -> Ordering + Copy,
) {
    for len in [4, 7, 12, 20, 33, 64, 100, 250, 900] {
        let name = format!("random/{type_name}/{len}");
        if !board.wants(FAMILY, &name) {
            continue;
        }
        let mut rng = board.rng(len);
        let batch: Vec<T> = (0..CALLS * len).map(|_| make(rng.key())).collect();
        let cell = Cell::measure(FAMILY, name, &batch, Lens::Each(len), compare, |work, sorts| {
            let mut timings = vec![Vec::new(); sorts.len()];
            for (call, input) in batch.chunks(len).enumerate() {
                for turn in 0..sorts.len() {
                    let who = (call + turn) % sorts.len();
                    black_box(other_work(rng.word()));
                    // The program has just made its data, so that is in the cache.
                    let v = work.fresh_part(call * len..(call + 1) * len);
                    black_box(input.is_sorted_by(|a, b| black_box(a == b) | true));
                    let start = Instant::now();
                    sorts[who](v, Lens::Each(len));
                    timings[who].push(start.elapsed());
                }
            }
            timings
                .into_iter()
                .map(|each| common::race::lower_quartile(each) / len as f64)
                .collect()
        });
        board.record(cell);
    }
}
