//! The step that each kind of input gets, and what the cost model advises for it.

use super::bits::Bits;
use super::cost::{Findings, Order, sure_run};
use super::look::{Look, sample_len};
use super::step::{Facts, Keys, Step, choose};
use crate::kernel::{Kernels, Scratch, pseudo_random};
use crate::tuning::CACHED_KEYS;
use std::vec::Vec;

/// Lengths that are within the second cache, within the last one, and beyond that.
const NEAR: usize = CACHED_KEYS / 2;
const CACHED: usize = 5 * CACHED_KEYS;
const FAR: usize = 32 * CACHED_KEYS;

const PAIRS: Facts = Facts {
    element_size: 16,
    is_plain: true,
    keys: Keys::Compared,
    buffer: FAR / 8,
    key_capacity: 0,
};
const RECORDS: Facts = Facts { element_size: 32, ..PAIRS };
const REFERENCES: Facts = Facts { element_size: size_of::<usize>(), is_plain: false, ..PAIRS };
const NUMBERS: Facts = Facts { keys: Keys::Numbers, key_capacity: FAR / 8, ..PAIRS };
const STRINGS: Facts = Facts { element_size: 24, is_plain: false, keys: Keys::Strings, ..NUMBERS };
const PATHS: Facts = Facts { keys: Keys::DearStrings, ..STRINGS };

/// The key at a position, in a slice of some length.
type Pattern = fn(usize, usize) -> usize;

const RANDOM: Pattern = |i, _| pseudo_random(i, 1 << 30);
const TWO_KEYS: Pattern = |i, _| pseudo_random(i, 2);
const EIGHT_KEYS: Pattern = |i, _| pseudo_random(i, 8);
const THIRTY_KEYS: Pattern = |i, _| pseudo_random(i, 30);
const FOUR_STREAMS: Pattern = |i, len| pseudo_random(i, 4) * len + i;
const JITTER: Pattern = |i, _| i + pseudo_random(i, 8);
const SWAPPED_HALVES: Pattern = |i, len| (i + len / 2) % len + pseudo_random(i, 8);

/// The name of the step that a real sample of the input leads to.
fn step_for(facts: Facts, pattern: Pattern, len: usize) -> &'static str {
    let (mut keys, mut order) = (Vec::from_iter((0..len).map(|i| pattern(i, len))), usize::lt);
    let scratch = &mut Scratch::new::<u8>(&mut [], 0);
    let kernels = &mut Kernels::new(&mut keys, scratch, &mut order);
    let look = Look::at(&kernels.sample(0..len, &mut std::vec![0; sample_len(len)]), len, true);
    match choose(&facts, len, &mut || look) {
        Step::ReadKeys => "read",
        Step::Merge => "merge",
        Step::Partition { piece_len } if piece_len < len => "partition",
        Step::Distribute { bucket_len } if bucket_len < len => "distribute",
        step => panic!("{step:?} makes no part of {len} shorter"),
    }
}

#[test]
#[cfg_attr(miri, ignore = "too long")]
fn each_kind_of_input_gets_its_step() {
    let table = [
        (PAIRS, EIGHT_KEYS, 150, "merge"),
        (PAIRS, EIGHT_KEYS, 1000, "partition"),
        (PAIRS, FOUR_STREAMS, 2000, "partition"),
        (PAIRS, RANDOM, NEAR, "merge"),
        (PAIRS, RANDOM, FAR, "partition"),
        (Facts { buffer: FAR / 20, ..PAIRS }, RANDOM, FAR, "distribute"),
        (Facts { buffer: 16, ..PAIRS }, EIGHT_KEYS, FAR, "merge"),
        (RECORDS, RANDOM, CACHED, "partition"),
        (RECORDS, RANDOM, FAR, "distribute"),
        (RECORDS, TWO_KEYS, FAR, "partition"),
        (Facts { element_size: 64, ..RECORDS }, EIGHT_KEYS, FAR, "distribute"),
        (REFERENCES, EIGHT_KEYS, FAR, "partition"),
        (RECORDS, JITTER, FAR, "merge"),
        (RECORDS, SWAPPED_HALVES, FAR, "merge"),
        (REFERENCES, RANDOM, 2000, "merge"),
        (REFERENCES, RANDOM, CACHED, "partition"),
        (REFERENCES, TWO_KEYS, FAR, "partition"),
        (REFERENCES, THIRTY_KEYS, CACHED, "partition"),
        (REFERENCES, THIRTY_KEYS, FAR, "distribute"),
        (NUMBERS, RANDOM, 90, "merge"),
        (NUMBERS, RANDOM, 100, "read"),
        (NUMBERS, RANDOM, FAR, "partition"),
        (STRINGS, RANDOM, NEAR, "read"),
        (STRINGS, TWO_KEYS, 3000, "partition"),
        (STRINGS, RANDOM, FAR, "distribute"),
        (PATHS, TWO_KEYS, 3000, "read"),
        (PATHS, TWO_KEYS, CACHED, "distribute"),
    ];
    for (row, (facts, pattern, len, step)) in table.into_iter().enumerate() {
        assert_eq!(step_for(facts, pattern, len), step, "row {row}");
    }
}

#[test]
fn a_short_part_or_one_of_dear_keys_needs_no_look() {
    for (facts, len) in [(PAIRS, 192), (STRINGS, 2048), (PATHS, 2049), (PATHS, FAR)] {
        choose(&facts, len, &mut || panic!("{len} elements were sampled"));
    }
}

/// The shortest run to merge, the shortest to extend, and the length of a stretch. The slice has `FAR` elements with so
/// many different `keys`. They rise at distances from `ordered_from` on.
fn advice(facts: Facts, keys: usize, ordered_from: usize) -> [usize; 3] {
    let order = core::array::from_fn(|i| {
        if 1 << (2 * i) < ordered_from { Order::Mixed } else { Order::Rising }
    });
    let sure_run = sure_run(FAR, facts.key_capacity);
    let advice = Findings { len: FAR, facts, sure_run, key_bits: Bits::log2(keys), order }.advise();
    [advice.min_run, advice.min_extended, advice.stretch]
}

#[test]
fn the_advice_suits_each_kind_of_input() {
    const NEVER: usize = usize::MAX;
    // Each figure must lie in its range. None holds for the advice that the model starts from, which is `FAR` three times.
    let table = [
        ("sorted batches are merged", advice(PAIRS, FAR, NEVER), [24..=48, 96..=400, FAR..=FAR]),
        (
            "short runs of four keys are passed over",
            advice(PAIRS, 4, NEVER),
            [256..=FAR / 32, FAR / 32..=FAR, FAR..=FAR],
        ),
        (
            "pointers are not worth extending",
            advice(REFERENCES, FAR, NEVER),
            [24..=48, CACHED_KEYS / 4..=FAR / 2, FAR..=FAR],
        ),
        (
            "a log with jitter has short stretches",
            advice(PAIRS, FAR, 64),
            [24..=48, 96..=512, 128..=1024],
        ),
        (
            "wide jitter has longer ones",
            advice(PAIRS, FAR, 4096),
            [24..=48, 96..=512, 4096..=16_384],
        ),
        (
            "digits beat the merges of short runs",
            advice(NUMBERS, FAR, NEVER),
            [256..=FAR / 32, 1024..=FAR / 2, FAR..=FAR],
        ),
        ("so do words", advice(STRINGS, FAR, NEVER), [128..=FAR / 32, 1024..=FAR / 2, FAR..=FAR]),
        (
            "a stretch must fit the rounds",
            advice(Facts { buffer: 64, ..PAIRS }, 4, NEVER),
            [24..=FAR / 32, 24..=FAR / 32, 128..=1023],
        ),
    ];
    for (claim, advice, ranges) in table {
        assert!(
            advice.iter().zip(ranges).all(|(figure, range)| range.contains(figure)),
            "{claim}: {advice:?}"
        );
    }
}

#[test]
fn logarithms_are_exact_at_powers_of_two_and_straight_between() {
    assert_eq!([1, 2, 3, 1024, 1280].map(|x| Bits::log2(x).0), [0, 16, 24, 160, 164]);
}
