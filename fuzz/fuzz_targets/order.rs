//! Order and stability against std.
#![no_main]

use common::oracle::{Method, agrees_with_std};
use gallop_sort::SliceExt;
use gallop_sort_fuzz::Input;
use std::cmp::Reverse;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

/// The input chooses where in the word the keys lie, and the length of a buffer.
fn by_key<K: Ord + Clone>(keys: &[u64], input: &mut Input<'_>, convert: fn(u64) -> K) -> bool {
    let (turn, offset) = (u32::from(input.byte()), input.size(1 << 20) as u64);
    let keys = keys.iter().map(|key| convert(key.wrapping_sub(offset).rotate_left(turn)));
    let mut v: Vec<(K, u32)> = keys.zip(0..).collect();
    let (mut expected, mut in_buffer) = (v.clone(), v.clone());
    expected.sort_by(|a, b| a.0.cmp(&b.0));
    v.gallop_sort_by_key(|pair| pair.0.clone());
    let buffer = &mut Box::new_uninit_slice(input.size(2 * v.len()));
    in_buffer.gallop_sort_with_buffer_by_key(buffer, |pair| pair.0.clone());
    v == expected && in_buffer == expected
}

/// The bytes of `key`, with zeros between them.
fn spread<const N: usize>(key: u64) -> [u8; N] {
    std::array::from_fn(|i| if i % (N / 8) == 0 { key.to_be_bytes()[i / (N / 8) % 8] } else { 0 })
}

fn path(key: u64, is_odd: bool) -> PathBuf {
    OsString::from_vec(common::strings::spell_path(key, is_odd)).into()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (width, keys) = (input.byte() % 22, input.keys(12_000));
    assert!(match width {
        0 => agrees_with_std::<2>(&keys, Method::Sort),
        // In a small buffer, the longest inputs are distributed.
        1 => [Method::Sort, Method::Buffer(input.size(keys.len() / 4))]
            .into_iter()
            .all(|method| agrees_with_std::<3>(&keys, method)),
        // Wide enough to outgrow the heap buffer, and then wide enough to be sorted by index.
        2 => agrees_with_std::<15>(&keys, Method::Sort),
        3 => agrees_with_std::<16>(&keys, Method::Sort),
        4 => by_key(&keys, &mut input, |key| key),
        5 => by_key(&keys, &mut input, |key| Reverse(key as i32)),
        6 => by_key(&keys, &mut input, |key| key as i8),
        7 => by_key(&keys, &mut input, |key| ((key >> 8) as i32, key as u8 as usize)),
        8 => by_key(&keys, &mut input, |key| (key & 0xf0f0_0000_ff00, key as i64)),
        9 => by_key(&keys, &mut input, |key| i128::from(key as i64) << 40),
        10 => by_key(&keys, &mut input, spread::<20>),
        11 => by_key(&keys, &mut input, spread::<32>),
        12 => by_key(&keys, &mut input, |key| key % 2 == 1),
        // Strings with zero bytes, of which some are prefixes of others.
        13 => by_key(&keys, &mut input, |key| spread::<32>(key)[key as usize % 3..]
            [..key as usize % 29]
            .to_vec()),
        14 => by_key(&keys, &mut input, |key| format!(
            "{}{}",
            "dir/".repeat(key as usize % 23),
            key >> 5
        )),
        15 => by_key(&keys, &mut input, |key| path(key, false)),
        16 => by_key(&keys, &mut input, |key| path(key, key % 251 == 0)),
        17 => by_key(&keys, &mut input, |key| (key % 5 > 0).then_some(key as i64)),
        18 => by_key(&keys, &mut input, std::time::Duration::from_nanos),
        19 => by_key(&keys, &mut input, |key| [key >> 12, key >> 4 & 0xff, key]
            .map(|field| field as i32)),
        20 =>
            by_key(&keys, &mut input, |key| PathBuf::from("a/../b").join(path(key, key % 251 == 0))),
        _ => {
            // One word: the key's low half above the position.
            let mut v: Vec<u64> = keys.iter().zip(0..).map(|(key, i)| key << 32 | i).collect();
            let mut expected = v.clone();
            expected.sort_unstable();
            v.gallop_sort_by(|a, b| (a >> 32).cmp(&(b >> 32)));
            v == expected
        }
    });
});
