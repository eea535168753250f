//! What the cost model must advise for the kinds of input that it was made for.

use super::*;

const LEN: usize = 1 << 20;
const BUFFER: usize = 125_000;

/// A million 16-byte elements with `keys` different keys, and an eighth as their buffer. They have no
/// order at distances below `ordered_from`, and `beyond` from there on.
fn findings(keys: usize, ordered_from: usize, beyond: Order) -> Findings {
    Findings {
        len: LEN,
        element_size: 16,
        buffer: BUFFER,
        keys: Keys::Compared,
        is_plain: true,
        key_capacity: 0,
        sure_run: sure_run(LEN, 0),
        key_bits: Bits::log2(keys),
        order: core::array::from_fn(
            |i| if 1 << (2 * i) < ordered_from { Order::None } else { beyond },
        ),
    }
}

fn unordered(keys: usize) -> Findings {
    findings(keys, 0, Order::None)
}

fn with_digits(findings: Findings) -> Findings {
    Findings {
        keys: Keys::Numbers,
        key_capacity: BUFFER,
        sure_run: sure_run(LEN, BUFFER),
        ..findings
    }
}

fn records(findings: Findings) -> Findings {
    Findings { element_size: 48, is_plain: false, ..findings }
}

type Row = (&'static str, Findings, fn(&Advice) -> bool);

#[test]
fn the_advice_suits_each_kind_of_input() {
    let log = findings(LEN, 64, Order::Rising);
    let table: [Row; 13] = [
        ("records with pointers are distributed whole", records(unordered(LEN)), |a| {
            a.stretch == LEN
        }),
        ("so they are if their keys repeat", records(unordered(1000)), |a| a.stretch == LEN),
        (
            "and so are strings",
            Findings { keys: Keys::Strings, key_capacity: 65_536, ..records(unordered(LEN)) },
            |a| a.stretch == LEN,
        ),
        ("a timetable of 20 hours is partitioned whole", unordered(20), |a| a.stretch == LEN),
        ("its days are not extended one by one", unordered(20), |a| a.min_extended > 10_000),
        ("a log with jitter is extended", log, |a| a.min_extended <= 4 * MIN_STRETCH),
        ("where that fails, it is sorted in short stretches", log, |a| a.stretch <= 1024),
        ("sorted batches are merged", unordered(LEN), |a| a.min_run <= 2 * MIN_RUN),
        ("short runs of four keys are passed over", unordered(4), |a| a.min_run > 1000),
        (
            "words may be pointers, and are partitioned",
            Findings { element_size: size_of::<usize>(), ..unordered(LEN) },
            |a| a.stretch > BUFFER,
        ),
        ("random integers are partitioned until they fit", with_digits(unordered(LEN)), |a| {
            a.stretch == LEN
        }),
        ("digits beat the merges of √n runs", with_digits(unordered(LEN)), |a| a.min_run > 2048),
        ("two integer keys are still partitioned", with_digits(unordered(2)), |a| a.stretch == LEN),
    ];
    for (claim, findings, holds) in table {
        let advice = findings.advise();
        assert!(holds(&advice), "{claim}: {advice:?}");
    }
}

#[test]
fn a_stretch_is_never_longer_than_rounds_or_pages_allow() {
    for buffer in [64, 500, 10_000] {
        let advice = Findings { buffer, ..unordered(4) }.advise();
        let fits =
            advice.stretch <= MAX_ROUNDS * buffer || max_buckets(advice.stretch, 16, buffer) > 0;
        assert!(advice.stretch >= MIN_STRETCH && fits, "{advice:?}");
    }
}

#[test]
fn logarithms_are_exact_at_powers_of_two_and_straight_between() {
    assert_eq!([1, 2, 3, 1024, 1280].map(|x| Bits::log2(x).0), [0, 16, 24, 160, 164]);
}
