//! Sorting by byte strings. `drawn.rs` and `memory.rs` have more.
#![cfg(feature = "alloc")]

use common::hostile::{Owner, Tracked, survive_call};
use common::patterns::Rng;
use common::sample;
use gallop_sort::SliceExt;

#[test]
fn empty_keys_zero_bytes_and_prefixes() {
    let mut rng = Rng(1);
    for round in sample(0..400) {
        let stem: Vec<u8> = (0..rng.index(100)).map(|_| [0, 0, 8, 255][rng.index(4)]).collect();
        let mut key = || {
            let mut key = stem[..stem.len().saturating_sub(rng.index(1 + round % 40))].to_vec();
            key.extend((0..rng.index(4)).map(|_| [0, 0, 1, 7, 8, 255][rng.index(6)]));
            key
        };
        let mut v: Vec<(Vec<u8>, usize)> = (0..round).map(|i| (key(), i)).collect();
        let mut expected = v.clone();
        expected.sort();
        v.gallop_sort_by_bytes(|row| &row.0);
        assert_eq!(v, expected);
    }
}

#[test]
#[cfg_attr(miri, ignore = "too large")]
fn long_keys_that_differ_in_one_byte_take_little_stack_and_few_reads() {
    const BYTES: usize = 1_000_000;
    let mut rng = Rng(2);
    // Each key at a place of its own, and then all at the last.
    for spread in [BYTES, 1] {
        let mut v = vec![vec![128u8; BYTES]; 200];
        v.iter_mut().for_each(|key| key[BYTES - 1 - rng.index(spread)] = rng.word() as u8);
        let mut calls = 0;
        let sort = || {
            v.gallop_sort_by_bytes(|key| {
                calls += 1;
                key
            })
        };
        let small_stack = std::thread::Builder::new().stack_size(128 * 1024);
        std::thread::scope(|scope| small_stack.spawn_scoped(scope, sort).unwrap().join().unwrap());
        // A word at a time would take 200 × 140,000 calls.
        assert!(v.is_sorted() && calls <= 200 * 200 * 20, "{calls}");
    }
}

#[test]
fn a_key_that_changes_or_panics_loses_nothing() {
    static BYTES: [u8; 400] = {
        let mut bytes = [0; 400];
        (bytes[30], bytes[31], bytes[100], bytes[390]) = (1, 2, 1, 3);
        bytes
    };
    let mut rng = Rng(3);
    for round in sample(0..600) {
        let (keys, mut calls) = (vec![0; 50 + round % 200], 0);
        let panic_at = if round % 2 == 0 { rng.index(5 * keys.len()) } else { usize::MAX };
        let mut key = |id: usize| {
            calls += 1;
            assert!(calls < 100_000, "it hangs");
            if calls == panic_at {
                std::panic::resume_unwind(Box::new(()));
            }
            match round % 3 {
                0 => &BYTES[rng.index(40)..40 + rng.index(360)],
                1 if calls < 100 => &BYTES[id % 32..33],
                // Longer and longer, and always alike.
                1 => &BYTES[..(calls / 20).min(400)],
                _ => &BYTES[(id + calls / 300) % 32..][..rng.index(12)],
            }
        };
        let mut call = |v: &mut [Owner<1>], _: &mut dyn FnMut(&_, &_) -> _| {
            let sort = std::panic::AssertUnwindSafe(|| v.gallop_sort_by_bytes(|x| key(x.id())));
            assert!(std::panic::catch_unwind(sort).err().is_none_or(|payload| payload.is::<()>()));
        };
        survive_call(&keys, &mut call, None, &mut |_, _| unreachable!());
    }
}
