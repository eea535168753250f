//! Every small input. The kernels' tests under every sequence of answers are in `src`.

use common::oracle::{Method, agrees_with_std};
use common::sample;

/// Elements that move, elements that are ranked, and a merge of the two sorted halves.
fn check(keys: &[u64]) {
    assert!(agrees_with_std::<2>(keys, Method::Sort), "{keys:?}");
    assert!(agrees_with_std::<16>(keys, Method::Sort), "{keys:?}");
    assert!(agrees_with_std::<2>(keys, Method::Merge(keys.len() / 2)), "{keys:?}");
}

#[test]
fn every_permutation_up_to_8() {
    for len in 0..=if cfg!(miri) { 6 } else { 8 } {
        for mut code in sample(0..(1..=len).product::<usize>()) {
            let mut keys = Vec::new();
            for key in 0..len {
                keys.insert(code % (key + 1), key as u64);
                code /= key + 1;
            }
            check(&keys);
        }
    }
}

#[test]
fn every_three_valued_input_up_to_10() {
    for len in 0..=if cfg!(miri) { 6 } else { 10 } {
        for code in sample(0..3u64.pow(len)) {
            check(&(0..len).map(|digit| code / 3u64.pow(digit) % 3).collect::<Vec<_>>());
        }
    }
}

/// The shorter inputs above are inserted, but many of these go through the network.
#[test]
fn every_two_valued_input_up_to_16() {
    for len in 0..=if cfg!(miri) { 6 } else { 16 } {
        for code in sample(0..1u64 << len) {
            check(&(0..len).map(|digit| code >> digit & 1).collect::<Vec<_>>());
        }
    }
}
