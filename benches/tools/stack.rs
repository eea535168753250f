//! Prints the most stack that a sort takes over many inputs: for up to 20 elements, and for more. The first
//! argument is the kind of element. With `std` as the second, it measures std's sort.

use common::patterns::{Rng, all_patterns, generate};
use gallop_sort::SliceExt;
use std::hint::black_box;

const PAINTED: usize = 1 << 16;
const PAINT: u8 = 0xa5;

/// The bytes below the caller's frame that `sort` writes to, less those that a call always does.
fn stack_use<T>(v: &mut [T], sort: fn(&mut [T])) -> usize {
    #[inline(never)]
    fn paint() -> *const u8 {
        black_box(&mut [PAINT; PAINTED]).as_ptr()
    }
    #[inline(never)]
    fn depth<T>(v: &mut [T], sort: fn(&mut [T])) -> usize {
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

fn report<T: Ord>(longest: usize, make: fn(u64) -> T, ours: fn(&mut [T])) {
    let is_std = std::env::args().nth(2).is_some_and(|sort| sort == "std");
    let sort: fn(&mut [T]) = if is_std { |v| v.sort() } else { ours };
    let most = |inputs: &mut dyn Iterator<Item = Vec<u64>>| {
        let each = inputs.map(|keys| {
            let [mut first, mut v]: [Vec<T>; 2] =
                [(); 2].map(|()| keys.iter().copied().map(make).collect());
            // The first call of a library function takes stack for the dynamic linker.
            sort(&mut first);
            let bytes = stack_use(&mut v, sort);
            assert!(v.is_sorted());
            bytes
        });
        each.max().expect("there are inputs")
    };
    let patterns = |len: usize| all_patterns().map(move |name| generate(name, len, &mut Rng(1)));
    let drawn = (0..200).map(|seed| common::drawn::draw(seed, 21..=longest / 5).keys);
    let short = most(&mut (0..=20).flat_map(patterns));
    let long = most(
        &mut [21, 100, 500, 10_000, longest.min(265_473), longest]
            .into_iter()
            .flat_map(patterns)
            .chain(drawn),
    );
    println!("{short} {long}");
}

fn main() {
    match std::env::args().nth(1).as_deref() {
        Some("words") => report(1_000_000, |key| key as usize, |v| v.gallop_sort_by(Ord::cmp)),
        Some("integers") => report(1_000_000, |key| key as usize, |v| v.gallop_sort()),
        Some("strings") => report(100_000, |key| format!("{key:010}"), |v| v.gallop_sort()),
        Some("records") => report(150_000, |key| [key; 16], |v| v.gallop_sort()),
        Some("columns") => report(
            100_000,
            |key| (key % 1000, format!("{key:010}")),
            |v| {
                v.gallop_columns()
                    .by_keys(&[100, 1], |x, divisor| x.0 / divisor)
                    .by_field(|x| &x.1)
                    .sort()
            },
        ),
        #[cfg(feature = "alloc")]
        Some("bytes") => report(
            100_000,
            |key| format!("{key:010}"),
            |v| v.gallop_sort_by_bytes(String::as_bytes),
        ),
        _ => {
            panic!("the first argument must be words, integers, strings, records, columns or bytes")
        }
    }
}
