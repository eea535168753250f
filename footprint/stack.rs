//! Prints the most stack that a sort of words takes over many inputs: for up to 20 elements, and
//! for more. With the argument `std` it measures std's sort.

#[path = "../tests/common/mod.rs"]
mod common;

use common::patterns::{Rng, all_patterns, generate};
use gallop_sort::SliceExt;
use std::hint::black_box;

const PAINTED: usize = 1 << 16;
const PAINT: u8 = 0xa5;

/// The bytes below the caller's frame that `sort` writes to, less those that a call always does.
fn stack_use(v: &mut [usize], sort: fn(&mut [usize])) -> usize {
    #[inline(never)]
    fn paint() -> *const u8 {
        black_box(&mut [PAINT; PAINTED]).as_ptr()
    }
    #[inline(never)]
    fn depth(v: &mut [usize], sort: fn(&mut [usize])) -> usize {
        let lowest = paint();
        black_box(sort)(v);
        let mut untouched = 0;
        // SAFETY: this reads a frame that has ended, which the language does not allow. But it is
        // still this thread's mapped stack, and a volatile read only asks the processor.
        while untouched < PAINTED && unsafe { lowest.add(untouched).read_volatile() } == PAINT {
            untouched += 1;
        }
        PAINTED - untouched
    }
    depth(v, sort) - depth(v, |_| {})
}

fn main() {
    let sort: fn(&mut [usize]) = match std::env::args().nth(1).as_deref() {
        Some("std") => |v| v.sort(),
        _ => |v| v.gallop_sort(),
    };
    let most = |inputs: &mut dyn Iterator<Item = Vec<u64>>| {
        let each = inputs.map(|keys| {
            let mut v: Vec<usize> = keys.iter().map(|&key| key as usize).collect();
            // The first call of a library function takes stack for the dynamic linker.
            sort(&mut v.clone());
            let bytes = stack_use(&mut v, sort);
            assert!(v.is_sorted());
            bytes
        });
        each.max().expect("there are inputs")
    };
    let patterns = |len: usize| all_patterns().map(move |name| generate(name, len, &mut Rng(1)));
    let drawn = (0..200).map(|seed| common::drawn::draw(seed, 21..=200_000).keys);
    let short = most(&mut (0..=20).flat_map(patterns));
    let long =
        most(&mut [21, 100, 500, 10_000, 1_000_000].into_iter().flat_map(patterns).chain(drawn));
    println!("{short} {long}");
}
