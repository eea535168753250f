//! Keys that are strings, which are sorted by their words. `drawn.rs` and `memory.rs` have more.
#![cfg(feature = "alloc")]

use common::hostile::{Owner, Tracked, survive_call};
use common::patterns::Rng;
use common::strings::{Dictionary, NESTED, TEXTS};
use common::{MAX_LEN, sample};
use gallop_sort::SliceExt;
use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

/// Strings that are cut from one stem, and end in a few bytes that are easily taken for none.
fn awkward_strings(len: usize, rng: &mut Rng) -> Vec<String> {
    const LETTERS: [&str; 8] = ["\0", "\0", "\0", "\u{1}", "a", "\u{7f}", "é", "\u{10ffff}"];
    let stem: Vec<&str> = (0..rng.index(100)).map(|_| LETTERS[rng.index(8)]).collect();
    let spread = 1 + rng.index(40);
    let string = |_| {
        let mut string = stem[..stem.len().saturating_sub(rng.index(spread))].concat();
        string.extend((0..rng.index(4)).map(|_| LETTERS[rng.index(8)]));
        string
    };
    (0..len).map(string).collect()
}

/// Every kind of text in turn, at lengths from 2 to `most`.
fn texts(count: u64, most: usize) -> impl Iterator<Item = (u64, Vec<String>)> {
    let words = Dictionary::invented(MAX_LEN.min(5000));
    let patterns: Vec<&str> = TEXTS.into_iter().chain(NESTED).collect();
    sample(0..count).map(move |seed| {
        let rng = &mut Rng(seed);
        let len = (2.0 * (MAX_LEN.min(most) as f64 / 2.0).powf(rng.unit())) as usize;
        let strings = match patterns.get(seed as usize % 14) {
            Some(pattern) if NESTED.contains(pattern) => words.strings(pattern, len.min(400), rng),
            Some(pattern) => words.strings(pattern, len, rng),
            None => awkward_strings(len, rng),
        };
        (seed, strings)
    })
}

fn stable_order(strings: &[String]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..strings.len()).collect();
    order.sort_by_key(|&i| &strings[i]);
    order
}

/// As a closure's key it shows the order of equal strings, and as the element it is read in place.
fn check_key_type<'a, K: Ord>(seed: u64, strings: &'a [String], convert: fn(&'a String) -> K) {
    let (order, mut positions) = (stable_order(strings), Vec::from_iter(0..strings.len()));
    positions.gallop_sort_by_key(|&i| convert(&strings[i]));
    let mut keys: Vec<K> = strings.iter().map(convert).collect();
    keys.gallop_sort();
    let is_right =
        positions == order && keys.into_iter().eq(order.iter().map(|&i| convert(&strings[i])));
    assert!(is_right, "seed {seed}, {}", std::any::type_name::<K>());
}

#[test]
fn every_string_type_gives_the_result_of_std() {
    for (seed, strings) in texts(140, 3000) {
        check_key_type(seed, &strings, String::clone);
        check_key_type(seed, &strings, String::as_str);
        check_key_type(seed, &strings, String::as_bytes);
        check_key_type(seed, &strings, |string| string);
        check_key_type(seed, &strings, |string| Box::<str>::from(&**string));
        check_key_type(seed, &strings, |string| Rc::<str>::from(&**string));
        check_key_type(seed, &strings, |string| Arc::<str>::from(&**string));
        check_key_type(seed, &strings, |string| string.as_bytes().to_vec());
        check_key_type(seed, &strings, |string| Box::<[u8]>::from(string.as_bytes()));
        check_key_type(seed, &strings, |string| match string.len() % 2 {
            0 => Cow::Borrowed(&**string),
            _ => Cow::Owned(string.clone()),
        });
    }
}

#[test]
fn every_method_gives_the_result_of_std() {
    for (seed, strings) in texts(280, 60_000) {
        let (len, order, key) = (strings.len(), stable_order(&strings), |&i: &usize| &*strings[i]);
        let positions = || Vec::from_iter(0..len);
        let (mut lent, mut first, mut cached) = (positions(), positions(), positions());
        let slots = [0, 600, len / 5, 3 * len][seed as usize % 4];
        lent.gallop_sort_with_buffer_by_key(&mut Box::new_uninit_slice(slots), key);
        first.gallop_partial_sort_by_key(len / 5, key);
        cached.gallop_sort_by_cached_key(|&i| strings[i].clone());
        assert!(
            lent == order && cached == order && first[..len / 5] == order[..len / 5],
            "seed {seed}"
        );
        assert!(strings.gallop_argsort() == order, "seed {seed}");
        assert!(strings.gallop_argsort_by_key(|string| string) == order, "seed {seed}");

        // Rows are gathered over the table, bytes are not aligned for it, and large elements go by index.
        let mut rows: Vec<(&str, usize)> = (0..len).map(|i| (key(&i), i)).collect();
        rows.gallop_sort_by_bytes(|row| row.0.as_bytes());
        assert!(rows.iter().map(|row| &row.1).eq(&order), "seed {seed}");
        let position = |&[a, b, c]: &[u8; 3]| u32::from_be_bytes([0, a, b, c]) as usize;
        let mut bytes: Vec<[u8; 3]> =
            (0..len).map(|i| [16, 8, 0].map(|by| (i >> by) as u8)).collect();
        let odd_buffer = &mut Box::new_uninit_slice(slots + 1)[1..];
        bytes.gallop_sort_with_buffer_by_key(odd_buffer, |bytes| key(&position(bytes)));
        assert!(bytes.iter().map(position).eq(order.iter().copied()), "seed {seed}");
        let mut large: Vec<[usize; 32]> = (0..len).map(|i| [i; 32]).collect();
        large.gallop_sort_by_key(|record| key(&record[0]));
        assert!(large.into_iter().eq(order.iter().map(|&i| [i; 32])), "seed {seed}");
    }
}

#[test]
fn a_newtype_keeps_its_own_order() {
    for (seed, strings) in texts(28, 500) {
        let mut v: Vec<_> = strings.iter().map(|string| std::cmp::Reverse(&**string)).collect();
        v.gallop_sort();
        assert!(v.is_sorted(), "seed {seed}");
    }
}

/// The calls of the key function for each element, through `gallop_sort_by_bytes`.
fn reads(mut strings: Vec<String>) -> f64 {
    let mut calls = 0;
    strings.gallop_sort_by_bytes(|string| {
        calls += 1;
        string.as_bytes()
    });
    assert!(strings.is_sorted());
    f64::from(calls) / strings.len() as f64
}

/// Comparing takes two calls for each level of the sort.
#[test]
#[cfg_attr(miri, ignore = "too large")]
fn nested_prefixes_take_fewer_reads_than_comparing_would() {
    let words = Dictionary::invented(5000);
    for (pattern, len) in
        NESTED.into_iter().flat_map(|name| [50, 100, 1000, 3000].map(|len| (name, len)))
    {
        let total: f64 =
            (0..5).map(|seed| reads(words.strings(pattern, len, &mut Rng(seed)))).sum();
        assert!(total / 5.0 <= 2.0 * (len as f64).log2(), "{pattern}/{len}: {}", total / 5.0);
    }
}

/// Each pass reads the middle string and the first. Here those are always among the shortest that are left.
#[test]
#[cfg_attr(miri, ignore = "too large")]
fn words_that_stall_give_way_to_comparisons() {
    for len in [100, 1000, 2000] {
        let (mut strings, mut left) = (vec![String::new(); len], Vec::from_iter(0..len));
        for i in 0..len {
            let place = left.remove(if i % 2 == 0 { left.len() / 2 } else { 0 });
            strings[place] = "o".repeat(9 * i);
        }
        let noise = &mut Rng(1);
        let longer = Vec::from_iter((0..len).filter(|&i| strings[i].len() >= 9 * 40));
        for &i in &longer {
            strings.swap(i, longer[noise.index(longer.len())]);
        }
        let reads = reads(strings);
        assert!(reads <= 2.0 * (len as f64).log2() + 12.0, "{len}: {reads}");
    }
}

/// Each pass finds nearly all keys longer than its model, and so in one group.
#[test]
#[cfg_attr(miri, ignore = "too large")]
fn a_key_that_keeps_growing_is_read_n_log_n_times() {
    static TEXT: std::sync::LazyLock<Vec<u8>> = std::sync::LazyLock::new(|| vec![1; 1 << 20]);
    for honest in (100..600).step_by(50) {
        let (mut lens, mut calls) = (Vec::from_iter(0..500), 0);
        Rng(1).shuffle(&mut lens);
        lens.gallop_sort_by_bytes(|&len| {
            calls += 1;
            assert!(calls <= 500 * 9 * 10, "it does not give up");
            &TEXT[..if calls <= honest { len } else { 500 + 16 * calls }]
        });
    }
}

#[test]
#[cfg(not(any(compact, miri)))]
fn a_key_that_is_cloned_is_made_a_few_times_and_not_kept() {
    let words = Dictionary::invented(50_000);
    for (len, most) in [(8, 2.0), (40, 2.5), (1000, 3.0), (100_000, 7.0)] {
        let (mut most_alive, mut calls) = (0, 0);
        let mut v: Vec<Rc<str>> =
            words.strings("words", len, &mut Rng(1)).into_iter().map(Rc::from).collect();
        let all = v.clone();
        v.gallop_sort_by_key(|word| {
            calls += 1;
            if calls % (len / 8) == 0 {
                let alive: usize = all.iter().map(|word| Rc::strong_count(word) - 2).sum();
                most_alive = most_alive.max(alive);
            }
            Rc::clone(word)
        });
        assert!(v.is_sorted() && most_alive <= 2, "{len}: {most_alive} keys were alive");
        assert!(calls as f64 <= most * len as f64, "{len}: {calls}");
    }
}

/// The buffer of so narrow a slice cannot hold its table.
#[test]
#[cfg(not(any(compact, miri)))]
fn a_key_that_is_built_from_a_number_is_made_at_most_seven_times() {
    let lens = (2..400).step_by(7).chain((400..=1500).step_by(50)).chain([5000, 60_000, 1_000_000]);
    for len in sample(lens) {
        let (mut rng, mut calls) = (Rng(len as u64), 0);
        let mut v: Vec<u32> = (0..len).map(|_| rng.key() as u32).collect();
        v.gallop_sort_by_key(|number| {
            calls += 1;
            number.to_string()
        });
        assert!(v.is_sorted_by_key(u32::to_string) && calls <= 7 * len, "{len}: {calls}");
    }
}

/// Each of the nested strings shares a little more with the next, so words give up on them. The long keys
/// between them are dear to compare, and must not be handed back with them.
#[test]
#[cfg(not(any(compact, miri)))]
fn only_the_groups_that_words_give_up_on_are_compared() {
    let mut rng = Rng(5);
    for groups in [1, 3, 12] {
        let mut v: Vec<Vec<u8>> =
            (0..10_000).map(|_| vec![100 + rng.below(8) as u8; 400]).collect();
        rng.shuffle(&mut v);
        // A pass reads its model from the first string or the middle one, which are the shortest here.
        for first in (0..groups).flat_map(|group| [group, 255 - group]) {
            let (mut nested, mut left) = (vec![Vec::new(); 60], Vec::from_iter(0..60));
            for i in 0..60 {
                let place = left.remove(if i % 2 == 0 { left.len() / 2 } else { 0 });
                nested[place] = [vec![first], vec![1; 9 * (i + 1)]].concat();
            }
            v.extend(nested);
        }
        let mut long_reads = 0;
        v.gallop_sort_by_bytes(|key| {
            long_reads += usize::from((100..108).contains(&key[0]));
            key
        });
        assert!(v.is_sorted() && long_reads <= 5 * 10_000, "{groups}: {long_reads}");
    }
}

#[test]
fn an_owned_key_that_lies_changes_its_element_or_panics_loses_nothing() {
    use common::hostile::{SurviveKey, Word, survive_text};
    let mut rng = Rng(4);
    let sizes: [SurviveKey; 4] = [
        survive_text::<Word>,
        survive_text::<Owner<1>>,
        survive_text::<Owner<8>>,
        survive_text::<Owner<16>>,
    ];
    for round in sample(0..400) {
        let len = MAX_LEN.min([8, 25, 100, 700, 3000][round % 5]);
        let keys =
            common::patterns::generate(["random", "zipf", "swaps_10"][round % 3], len, &mut rng);
        let (survive, slots) = (sizes[round % 4], (round % 7 == 0).then(|| rng.index(len)));
        let calls = survive(&keys, slots, None, &mut |key| key);
        survive(&keys, slots, Some(rng.index(calls)), &mut |key| key);
        let one_in = 1 << rng.below(10);
        survive(&keys, slots, None, &mut |key| {
            if rng.below(one_in) == 0 { rng.word() } else { key }
        });
        let (mut honest, constant) = (0..rng.index(calls), rng.word());
        survive(&keys, slots, None, &mut |key| honest.next().map_or(constant, |_| key));
    }
}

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
        assert!(v.is_sorted() && calls <= 200 * 16, "{calls}");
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
