//! Keys that are primitive integers, which the full engine sorts by their digits.

use common::drawn::shifted_keys;
use common::hostile::{Owner, SurviveKey, Word, survive_key, survive_wide};
use common::oracle::check_against_std;
use common::patterns::{Rng, all_patterns, generate, scoreboard_patterns};
use common::{MAX_LEN, sample};
use gallop_sort::{SliceExt, float_key};
use std::cmp::Reverse;

fn check_key_type<K: Ord + Copy>(convert: fn(u64) -> K) {
    for seed in sample(0..120) {
        let keys = shifted_keys(seed, 8 * size_of::<K>() as u32).into_iter().map(convert);
        check_against_std(keys.collect(), seed);
    }
}

macro_rules! key_types {
    ($($name:ident: $convert:expr;)*) => {$(
        #[test]
        fn $name() {
            check_key_type($convert);
        }
    )*};
}

key_types! {
    u8_keys: |key| key as u8;
    u16_keys: |key| key as u16;
    u32_keys: |key| key as u32;
    u64_keys: |key| key;
    usize_keys: |key| key as usize;
    i8_keys: |key| key as i8;
    i16_keys: |key| key as i16;
    i32_keys: |key| key as i32;
    i64_keys: |key| key as i64;
    isize_keys: |key| key as isize;
    char_keys: |key| char::from_u32(key as u32 % 0x11_0000).unwrap_or(char::MAX);
    bool_keys: |key| key % 2 == 1;
    reversed_u8_keys: |key| Reverse(key as u8);
    reversed_i64_keys: |key| Reverse(key as i64);
}

/// Two to four clusters, anywhere in the word. Each has two or three keys, or a random width.
fn clustered_keys(seed: u64) -> Vec<u64> {
    let mut rng = Rng(seed);
    let clusters: Vec<(u64, u64)> = (0..2 + rng.below(3))
        .map(|_| (rng.word(), [2, 3, 1 << rng.below(40)][rng.index(3)]))
        .collect();
    let mut keys = Vec::new();
    for (least, width) in clusters {
        let len = rng.index(MAX_LEN.min(1000) / 2);
        keys.extend((0..len).map(|_| least.wrapping_add(rng.below(width))));
    }
    if rng.below(2) == 0 {
        rng.shuffle(&mut keys);
    }
    keys
}

/// Digits, cuts at a gap, partitions and leaves then follow each other in every order.
#[test]
fn clusters_with_few_and_many_keys() {
    for seed in sample(0..if cfg!(miri) { 10 } else { 20_000 }) {
        check_against_std(clustered_keys(seed), seed);
    }
}

#[test]
fn a_newtype_keeps_its_own_order() {
    #[derive(Clone, Copy, PartialEq, Eq)]
    #[repr(transparent)]
    struct Backwards(u32);
    impl Ord for Backwards {
        fn cmp(&self, other: &Self) -> std::cmp::Ordering {
            other.0.cmp(&self.0)
        }
    }
    impl PartialOrd for Backwards {
        fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
            Some(self.cmp(other))
        }
    }
    check_key_type(|key| Backwards(key as u32));
}

#[test]
fn every_method_gives_the_result_of_std() {
    for seed in sample(200..350) {
        let keys: Vec<i64> = shifted_keys(seed, 64).into_iter().map(|key| key as i64).collect();
        let (len, key) = (keys.len(), |&i: &usize| keys[i]);
        let mut order: Vec<usize> = (0..len).collect();
        order.sort_by_key(key);
        let slots = [0, 600, len / 5, len][seed as usize % 4];

        let (mut bare, mut lent) = (keys.clone(), keys.clone());
        bare.gallop_sort();
        lent.gallop_sort_with_buffer(&mut Box::new_uninit_slice(slots));
        assert!(bare == lent && bare.into_iter().eq(order.iter().map(key)), "seed {seed}");

        let (mut positions, mut first): (Vec<usize>, Vec<usize>) = (0..len).map(|i| (i, i)).unzip();
        positions.gallop_sort_with_buffer_by_key(&mut Box::new_uninit_slice(slots), key);
        first.gallop_partial_sort_by_key(len / 5, key);
        assert!(positions == order && first[..len / 5] == order[..len / 5], "seed {seed}");

        // These are sorted by index.
        let mut large: Vec<[usize; 32]> = (0..len).map(|i| [i; 32]).collect();
        large.gallop_sort_by_key(|record| keys[record[0]]);
        assert!(large.into_iter().eq(order.iter().map(|&i| [i; 32])), "seed {seed}");

        #[cfg(feature = "alloc")]
        {
            let mut cached: Vec<usize> = (0..len).collect();
            cached.gallop_sort_by_cached_key(key);
            assert!(cached == order && keys.gallop_argsort() == order, "seed {seed}");
            assert!(keys.gallop_argsort_by_key(|&key| key) == order, "seed {seed}");
        }
    }
}

#[test]
fn float_keys_have_the_order_of_total_cmp() {
    let mut rng = Rng(1);
    let special = [0.0, f64::MIN_POSITIVE, 5e-324, 1.0, f64::MAX, f64::INFINITY, f64::NAN];
    let mut floats: Vec<f64> =
        special.iter().flat_map(|x| [x.copysign(1.0), x.copysign(-1.0)]).collect();
    floats.extend((0..MAX_LEN.min(500) / 5).map(|_| f64::from_bits(rng.word())));
    let narrow: Vec<f32> =
        floats.iter().flat_map(|&x| [x as f32, f32::from_bits(rng.key() as u32)]).collect();
    for a in &floats {
        assert!(floats.iter().all(|b| float_key(*a).cmp(&float_key(*b)) == a.total_cmp(b)), "{a}");
    }
    for a in &narrow {
        assert!(narrow.iter().all(|b| float_key(*a).cmp(&float_key(*b)) == a.total_cmp(b)), "{a}");
    }
}

/// Comparing would take about 32 calls of the key function for each element. So many fit the buffer at once.
#[test]
#[cfg(all(feature = "alloc", not(any(compact, miri))))]
fn unordered_keys_are_read_a_few_times_however_they_are_spread() {
    type Spread = fn(&mut Rng) -> i64;
    let spreads: [(&str, Spread, f64); 7] = [
        ("whole range", |rng| rng.word() as i64, 10.0),
        ("around zero", |rng| rng.below(2000) as i64 - 1000, 6.0),
        ("narrow and far", |rng| (1 << 60) + rng.below(200) as i64, 4.0),
        ("clusters", |rng| Rng(rng.below(8)).word() as i64 / 2 + rng.below(1 << 24) as i64, 20.0),
        ("outliers", |rng| if rng.below(10_000) == 0 { i64::MAX } else { rng.key() as i64 }, 11.0),
        ("missing", |rng| if rng.below(5) == 0 { i64::MIN } else { rng.key() as i64 }, 9.5),
        (
            "normal",
            |rng| (float_key((0..12).map(|_| rng.unit() - 0.5).sum::<f64>()) / 2) as i64,
            14.0,
        ),
    ];
    for (name, spread, most) in spreads {
        let (mut rng, mut calls) = (Rng(2), 0);
        let mut v: Vec<i64> = (0..32_000).map(|_| spread(&mut rng)).collect();
        v.gallop_sort_by_key(|&key| {
            calls += 1;
            key
        });
        let per_element = f64::from(calls) / v.len() as f64;
        assert!(v.is_sorted() && per_element <= most, "{name}: {per_element}");
    }
}

#[test]
fn sorted_keys_are_only_scanned() {
    for pattern in ["ascending", "descending"] {
        let (mut v, mut calls) = (generate(pattern, MAX_LEN.min(5000), &mut Rng(3)), 0);
        v.gallop_sort_by_key(|&key| {
            calls += 1;
            key
        });
        assert_eq!(calls, 2 * (v.len() - 1));
    }
}

/// Elements of each kind, at lengths that use the stack, the heap and a lent buffer.
fn hostile_cases() -> impl Iterator<Item = (SurviveKey, usize, Option<usize>)> {
    let sizes: [SurviveKey; 6] = [
        survive_wide::<Word>,
        survive_wide::<Owner<0>>,
        survive_key::<Word>,
        survive_key::<Owner<0>>,
        survive_key::<Owner<4>>,
        survive_key::<Owner<16>>,
    ];
    let memory = [(130, None), (300, None), (3000, None), (3000, Some(0)), (3000, Some(1100))];
    let cases =
        sizes.into_iter().flat_map(move |size| memory.map(|(len, slots)| (size, len, slots)));
    cases.filter(|case| case.1 <= MAX_LEN)
}

#[test]
fn keys_that_change_lose_nothing() {
    let mut rng = Rng(4);
    for (survive, len, slots) in hostile_cases() {
        for pattern in sample(all_patterns()) {
            let keys = generate(pattern, len, &mut rng);
            for one_in in [1, 30, len as u64] {
                survive(&keys, slots, None, &mut |key| {
                    if rng.below(one_in) == 0 { rng.word() >> rng.below(64) } else { key }
                });
            }
            // A key that is honest until some point, and then a constant; and one that counts its calls.
            let (mut honest, constant) = (0..rng.index(6 * len), keys[rng.index(len)]);
            survive(&keys, slots, None, &mut |key| honest.next().map_or(constant, |_| key));
            let mut calls = 0..;
            survive(&keys, slots, None, &mut |key| key ^ calls.next().unwrap());
        }
    }
}

#[test]
fn a_key_that_panics_loses_nothing() {
    let mut rng = Rng(5);
    for (survive, len, slots) in hostile_cases() {
        for pattern in sample(scoreboard_patterns()) {
            let keys = generate(pattern, len, &mut rng);
            let calls = survive(&keys, slots, None, &mut |key| key);
            for k in sample((0..calls).step_by(if len < 200 { 3 } else { calls / 20 })) {
                assert_eq!(survive(&keys, slots, Some(k), &mut |key| key), k + 1);
            }
        }
    }
}

/// Such keys crowd at the bottom of any range, so digits only ever tell the top few apart.
#[test]
fn keys_of_every_magnitude_take_n_log_n() {
    for len in [1000, 20_000].into_iter().filter(|&len| len <= MAX_LEN) {
        let mut rng = Rng(6);
        let keys: Vec<u64> = (0..len).map(|_| rng.word() >> rng.below(64)).collect();
        let calls = survive_key::<Owner<0>>(&keys, None, None, &mut |key| key);
        assert!(calls <= 3 * len * len.ilog2() as usize, "{len}: {calls}");
    }
}
