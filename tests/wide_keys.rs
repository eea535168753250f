//! Keys that have several fields or more than 64 bits. `integer_keys.rs` has the hostile ones.

use common::drawn::shifted_keys;
use common::oracle::check_against_std;
use common::patterns::Rng;
use common::sample;
use std::num::NonZero;
use std::time::Duration;

/// Four columns of words, each of which is constant, a few flags, or drawn and shifted with the extremes mixed in.
fn check_wide_type<K: Ord + Copy>(convert: fn([u64; 4]) -> K) {
    for seed in sample(0..60) {
        let (mut rng, len) = (Rng(!seed), shifted_keys(seed, 64).len());
        let columns = [(); 4].map(|()| -> Vec<u64> {
            let (constant, flags) =
                (rng.word() * rng.below(2), rng.word() & rng.word() & rng.word());
            match rng.below(5) {
                0 => vec![constant; len],
                1 => (0..len).map(|_| constant ^ rng.word() & flags).collect(),
                2 => {
                    (0..len).map(|_| rng.below(len as u64 / 8).wrapping_sub(constant % 9)).collect()
                }
                bits => shifted_keys(rng.word(), 32 * (bits as u32 - 2))
                    .into_iter()
                    .cycle()
                    .take(len)
                    .collect(),
            }
        });
        let keys = (0..len).map(|i| convert(columns.each_ref().map(|column| column[i])));
        check_against_std(keys.collect(), seed);
    }
}

fn hash<const N: usize>(words: [u64; 4]) -> [u8; N] {
    std::array::from_fn(|i| words[i / 8].to_be_bytes()[i % 8])
}

#[test]
fn wide_integers_hashes_and_packed_fields() {
    check_wide_type(|[high, low, ..]| u128::from(high) << 64 | u128::from(low));
    check_wide_type(|[high, low, ..]| i128::from(high as i64) << 64 | i128::from(low));
    check_wide_type(|[small, ..]| i128::from(small as i64));
    check_wide_type(|[row, column, ..]| row << 32 | column & 0xffff_ffff);
    check_wide_type(hash::<16>);
    check_wide_type(hash::<20>);
    check_wide_type(hash::<32>);
}

/// Each type is the first field once, and the second once. The crate's own tests check the words of all pairs.
#[test]
fn pairs() {
    check_wide_type(|[a, b, ..]| (a as u32, b));
    check_wide_type(|[a, b, ..]| (a as i32, b as i32));
    check_wide_type(|[a, b, ..]| (a, b as i64));
    check_wide_type(|[a, b, ..]| (a as i64, b as usize));
    check_wide_type(|[a, b, ..]| (a as usize, b as u32));
}

/// The crate's own tests check the words of every such type.
#[test]
fn options_durations_triples_and_arrays() {
    check_wide_type(|[a, b, ..]| (a % 3 > 0).then_some(b as i32));
    check_wide_type(|[a, b, ..]| (a % 3 > 0).then_some(b));
    check_wide_type(|[a, ..]| NonZero::new(a as i16).unwrap_or(NonZero::<i16>::MIN));
    check_wide_type(|[a, b, ..]| Duration::new(a, b as u32 % 1_000_000_000));
    check_wide_type(|[a, b, c, _]| (a as i32, b as i32, c as i32));
    check_wide_type(|[a, b, c, _]| [a, b, c]);
    check_wide_type(|[a, b, ..]| [a as u32, b as u32]);
}

#[test]
fn is_read_gives_one_answer_in_every_build() {
    use gallop_sort::is_read;
    assert!(is_read::<Duration>() && is_read::<NonZero<u8>>() && is_read::<Option<isize>>());
    assert!(is_read::<(i64, i64, i64)>() && is_read::<[usize; 3]>() && is_read::<[u8; 20]>());
    assert!(is_read::<str>() && is_read::<&str>() && is_read::<[u8]>());
    assert!(!is_read::<f64>() && !is_read::<Option<u128>>() && !is_read::<(u32, u32, u64)>());
    assert!(!is_read::<[u32]>() && !is_read::<dyn std::fmt::Debug>() && !is_read::<()>());
    assert_eq!(is_read::<String>(), cfg!(feature = "alloc"));
    assert_eq!(is_read::<std::path::Path>(), cfg!(all(feature = "std", unix)));
}

/// The calls of the key function for each of 16,000 elements, which fit the buffer at once, where comparing would take about 30.
#[cfg(all(feature = "alloc", not(any(compact, miri))))]
fn reads<K: Ord + Copy>(mut draw: impl FnMut(&mut Rng) -> K) -> f64 {
    use gallop_sort::SliceExt;
    let (mut rng, mut calls) = (Rng(2), 0);
    let mut v: Vec<K> = (0..16_000).map(|_| draw(&mut rng)).collect();
    v.gallop_sort_by_key(|&key| {
        calls += 1;
        key
    });
    assert!(v.is_sorted());
    f64::from(calls) / v.len() as f64
}

#[test]
#[cfg(all(feature = "alloc", not(any(compact, miri))))]
fn constant_bits_are_not_read() {
    assert!(reads(|rng| rng.below(1000) << 32 | rng.below(1 << 14)) <= 8.0);
    assert!(reads(|rng| rng.word() & 0x0007_0007_0007_0007) <= 5.5);
    assert!(reads(|rng| rng.word() & 0x0101_0101_0101_0101) <= 3.5);
    assert!(reads(|rng| (rng.below(2500) as i32 - 1250, rng.index(2500))) <= 9.0);
    assert!(reads(|rng| (rng.below(10) > 0).then(|| rng.key() as i32)) <= 11.0);
    assert!(reads(|rng| Duration::from_nanos(rng.key())) <= 11.0);
    assert!(reads(|rng| [(); 3].map(|()| rng.below(200) as u32)) <= 11.0);
    assert!(reads(|rng| i128::from(rng.key()) - (1 << 40)) <= 9.0);
    assert!(reads(|rng| hash::<32>([7, 8, rng.below(256), rng.word()])) <= 13.0);
}
