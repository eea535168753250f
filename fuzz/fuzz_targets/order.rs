//! Order and stability against std.
#![no_main]

use common::oracle::{Method, agrees_with_std};
use gallop_sort::SliceExt;
use gallop_sort_fuzz::Input;
use std::cmp::Reverse;

/// The input chooses where in the word the keys lie, and the length of a buffer.
fn by_integer_key<K: Ord + Copy>(
    keys: &[u64],
    input: &mut Input<'_>,
    convert: fn(u64) -> K,
) -> bool {
    let (turn, offset) = (u32::from(input.byte()), input.size(1 << 20) as u64);
    let keys = keys.iter().map(|key| convert(key.wrapping_sub(offset).rotate_left(turn)));
    let mut v: Vec<(K, u32)> = keys.zip(0..).collect();
    let (mut expected, mut in_buffer) = (v.clone(), v.clone());
    expected.sort_by_key(|pair| pair.0);
    v.gallop_sort_by_key(|pair| pair.0);
    let buffer = &mut Box::new_uninit_slice(input.size(2 * v.len()));
    in_buffer.gallop_sort_with_buffer_by_key(buffer, |pair| pair.0);
    v == expected && in_buffer == expected
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (width, keys) = (input.byte() % 8, input.keys(12_000));
    assert!(match width {
        0 => agrees_with_std::<2>(&keys, Method::Sort),
        1 => agrees_with_std::<3>(&keys, Method::Sort),
        // Wide enough to outgrow the heap buffer, and then wide enough to be sorted by index.
        2 => agrees_with_std::<15>(&keys, Method::Sort),
        3 => agrees_with_std::<16>(&keys, Method::Sort),
        4 => by_integer_key(&keys, &mut input, |key| key),
        5 => by_integer_key(&keys, &mut input, |key| Reverse(key as i32)),
        6 => by_integer_key(&keys, &mut input, |key| key as i8),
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
