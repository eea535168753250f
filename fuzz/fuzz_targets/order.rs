//! Order and stability against std.
#![no_main]

use gallop_sort::SliceExt;
use gallop_sort_fuzz::Input;
use gallop_sort_fuzz::common::oracle::{Method, agrees_with_std};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (width, keys) = (input.byte() % 5, input.keys(12_000));
    assert!(match width {
        0 => agrees_with_std::<2>(&keys, Method::Sort),
        1 => agrees_with_std::<3>(&keys, Method::Sort),
        // Wide enough to outgrow the heap buffer, and then wide enough to be sorted by index.
        2 => agrees_with_std::<15>(&keys, Method::Sort),
        3 => agrees_with_std::<16>(&keys, Method::Sort),
        _ => {
            // One word: the key's low half above the position.
            let mut v: Vec<u64> = keys.iter().zip(0..).map(|(key, i)| key << 32 | i).collect();
            let mut expected = v.clone();
            expected.sort_unstable();
            v.gallop_sort_by_key(|word| word >> 32);
            v == expected
        }
    });
});
