//! Reaches every `unsafe` block of the engine that was built, and unwinds through every guard, in
//! few enough comparisons for Miri. `.ci/coverage` checks the first claim.

use common::hostile::{
    HUGE, LARGE, NARROW, Owner, SMALL, Survive, SurviveKey, WIDE, WORD, Word, survive,
    survive_columns, survive_key, survive_text, survive_wide,
};
use common::oracle::Method::{self, Buffer, Merge, Partial, Sort};
use common::patterns::{Rng, generate};
use gallop_sort::SliceExt;
use std::mem::MaybeUninit;

/// The stack's buffer holds 64 of these.
const RECORD: Survive = survive::<Owner<6>>;

/// Each case runs once to its end, and once with a panic at each percentage of its comparisons.
type Case = (Survive, &'static str, usize, Method, &'static [usize]);

/// The cases are spread over several tests, and each is limited, since Miri is slow.
fn run(cases: &[Case]) {
    let mut total = 0;
    for &(survive, pattern, len, method, percentages) in cases {
        let keys = method.prepare(&generate(pattern, len, &mut Rng(1)));
        let count = survive(&keys, method, None, &mut |a, b| a < b);
        total += count;
        for panic_at in percentages.iter().map(|percentage| count * percentage / 100) {
            total += survive(&keys, method, Some(panic_at), &mut |a, b| a < b);
        }
    }
    assert!(total <= 25_000, "{total} comparisons");
}

#[test]
fn short_slices_and_chunks() {
    run(&[
        // Short slices: bundles, and both kinds of insertion.
        (WORD, "random", 2, Sort, &[0]),
        (SMALL, "descending", 3, Sort, &[50]),
        (SMALL, "descending", 9, Sort, &[]),
        (SMALL, "random", 8, Sort, &[30, 50, 60, 70, 80, 90]),
        (NARROW, "random", 7, Sort, &[20, 40, 60, 80]),
        (SMALL, "swaps_1", 12, Sort, &[30, 40, 50, 60, 70, 80]),
        (LARGE, "descending_ties", 20, Sort, &[]),
        (LARGE, "random", 10, Sort, &[50]),
        (NARROW, "swaps_10", 60, Sort, &[30, 40, 50, 60, 70, 80, 90]),
        // The network, and narrow elements that are ranked: with an odd element, and in halves.
        (NARROW, "random", 19, Sort, &[30, 50, 70, 95]),
        (NARROW, "random", 41, Sort, &[20, 40, 60, 78, 80, 95]),
        (WORD, "random", 131, Sort, &[95]),
        // Ranking, which then gathers or follows cycles.
        (SMALL, "random", 25, Sort, &[50]),
        (SMALL, "random", 131, Sort, &[95]),
        (HUGE, "random", 6, Sort, &[50]),
        (LARGE, "random", 150, Sort, &[50]),
    ]);
}

#[test]
fn extension() {
    run(&[
        // By insertion, and past strays.
        (SMALL, "jitter_8", 140, Sort, &[20, 40, 60, 80]),
        (NARROW, "swaps_1", 600, Sort, &[30, 50, 70]),
        (SMALL, "falling_jitter_8", 140, Sort, &[50]),
    ]);
}

#[test]
fn partitions() {
    run(&[
        // In the buffer: of words, of wider elements, and in both engines. Then in rounds.
        (WORD, "distinct_4", 150, Sort, &[25, 50, 75]),
        (NARROW, "distinct_7", 150, Sort, &[25, 35, 50, 60, 70, 80, 90]),
        (NARROW, "distinct_7", 300, Sort, &[20, 40, 60]),
        (RECORD, "distinct_4", 260, Buffer(0), &[15, 25, 35]),
    ]);
}

#[test]
fn partitions_of_a_long_part() {
    run(&[(WORD, "distinct_7", 2100, Sort, &[20])]);
}

#[test]
#[cfg(not(compact))]
fn distribution() {
    run(&[
        // It sets the ties of its splitters aside.
        (RECORD, "distinct_4", 2100, Buffer(100), &[15]),
    ]);
}

#[test]
fn merges() {
    run(&[
        // Into a gap at either end or both, and by rotations.
        (NARROW, "two_runs", 30, Sort, &[70, 90]),
        (SMALL, "random", 40, Merge(20), &[30, 80]),
        (SMALL, "random", 150, Merge(60), &[10, 50, 95, 97, 98, 99]),
        (SMALL, "random", 80, Merge(7), &[40, 50, 60, 70, 80, 90]),
        (SMALL, "random", 150, Merge(90), &[10, 50, 95]),
        (SMALL, "streaks_10", 200, Merge(80), &[50]),
        (HUGE, "random", 60, Merge(20), &[50]),
        (RECORD, "random", 250, Merge(125), &[50]),
        (RECORD, "two_runs", 300, Buffer(0), &[60, 80, 99]),
        (WIDE, "two_runs", 160, Buffer(0), &[70]),
    ]);
}

#[test]
fn merges_with_four_chains_and_of_two_levels() {
    run(&[
        (SMALL, "tied_runs_50", 300, Sort, &[60, 95]),
        (WIDE, "runs_70", 400, Buffer(250), &[60, 80, 95]),
        (NARROW, "runs_70", 500, Sort, &[50, 60, 70, 80, 95]),
    ]);
}

#[test]
fn merges_with_long_streaks() {
    run(&[
        (NARROW, "tied_runs_100", 700, Sort, &[60, 95]),
        (RECORD, "streaks_200", 900, Buffer(0), &[95]),
        (RECORD, "organ_pipe", 600, Buffer(0), &[]),
        (WIDE, "random", 600, Merge(594), &[50]),
        (NARROW, "jitter_500", 1000, Sort, &[]),
    ]);
}

#[test]
#[cfg(not(compact))]
fn merges_through_pages() {
    run(&[
        // With steps, and with streaks.
        (HUGE, "two_runs", 200, Buffer(70), &[70, 90]),
        (HUGE, "dealt_2", 700, Merge(350), &[50]),
    ]);
}

#[test]
fn partial_sorts() {
    run(&[(WORD, "random", 260, Partial(2), &[50]), (NARROW, "random", 300, Partial(20), &[30])]);
}

#[test]
fn strays_that_insertion_gives_up_on_and_puts_back() {
    let keys: Vec<u64> = (0..300).map(|i| if i % 50 == 49 { 0 } else { i }).collect();
    NARROW(&keys, Sort, None, &mut |a, b| a < b);
}

#[test]
fn merges_whose_two_ends_disagree_under_an_inconsistent_order() {
    let mut rng = Rng(2);
    for survive in [NARROW, SMALL] {
        for len in [24, 30, 60] {
            survive(&vec![0; len], Sort, None, &mut |_, _| rng.below(2) == 0);
        }
    }
}

/// Keys that are gathered over their table, or follow their cycles; and orders of indices.
#[test]
#[cfg(feature = "alloc")]
fn cached_keys_and_orders_of_indices() {
    use common::keyed::{KEYED, Keyed};
    let keys = generate("random", 20, &mut Rng(2));
    for panic_at in [None, Some(30)] {
        common::survive_keyed!(Owner<13>, &keys, Keyed::Cached, panic_at, &mut |a, b| a < b);
        for method in KEYED {
            common::survive_keyed!(Word, &keys, method, panic_at, &mut |a, b| a < b);
        }
    }
}

#[test]
fn digits_with_keys_that_are_honest_panic_or_change() {
    let keys = generate("random", 150, &mut Rng(3));
    for (survive, slots) in
        [(survive_key::<Owner<0>> as SurviveKey, Some(400)), (survive_key::<Owner<16>>, None)]
    {
        let calls = survive(&keys, slots, None, &mut |key| key);
        for percentage in [20, 35, 50, 65] {
            survive(&keys, slots, Some(calls * percentage / 100), &mut |key| key);
            // From here on all keys are equal, so one bucket overflows: the first, or the last.
            for constant in [keys.iter().min(), keys.iter().max()] {
                let mut honest = 0..calls * percentage / 100;
                survive(&keys, slots, None, &mut |key| {
                    honest.next().map_or(*constant.unwrap(), |_| key)
                });
            }
        }
    }
    // Keys of each size.
    let mut bytes: Vec<u8> = keys.iter().map(|&key| key as u8).collect();
    let mut shorts: Vec<i16> = keys.iter().map(|&key| key as i16).collect();
    let mut words: Vec<u32> = keys.iter().map(|&key| key as u32).collect();
    bytes.gallop_sort();
    shorts.gallop_sort();
    words.gallop_sort();
    assert!(bytes.is_sorted() && shorts.is_sorted() && words.is_sorted());
}

#[test]
fn words_with_keys_that_are_honest_panic_or_change() {
    let keys = generate("zipf", 140, &mut Rng(4));
    // These are gathered over the table from its start or from its end, or follow their cycles.
    let sizes =
        [survive_text::<Word> as SurviveKey, survive_text::<Owner<1>>, survive_text::<Owner<8>>];
    for survive in sizes {
        let calls = survive(&keys, Some(0), None, &mut |key| key);
        for percentage in [30, 60, 90] {
            survive(&keys, Some(0), Some(calls * percentage / 100), &mut |key| key);
            let mut honest = 0..calls * percentage / 100;
            survive(&keys, Some(0), None, &mut |key| honest.next().map_or(0, |_| key));
        }
    }
    // Both engines read these, and a borrowed key of each type is cast in the same way.
    #[cfg(feature = "alloc")]
    {
        let mut v: Vec<String> = (0..60).map(|i| format!("{:010}", i * 37 % 60)).collect();
        v.gallop_sort_by_bytes(String::as_bytes);
        assert!(v.into_iter().eq((0..60).map(|i| format!("{i:010}"))));
    }
}

#[test]
fn digits_of_wide_keys_and_with_their_counts_in_the_buffer() {
    let keys = generate("random", 150, &mut Rng(5));
    let calls = survive_wide::<Word>(&keys, Some(3000), None, &mut |key| key);
    survive_wide::<Word>(&keys, Some(3000), Some(calls / 2), &mut |key| key);
}

#[test]
fn outlines_of_keys_that_are_honest_panic_or_change() {
    let keys = generate("random", 1100, &mut Rng(6));
    for survive in [survive_text::<Owner<1>> as SurviveKey, survive_key::<Owner<0>>] {
        // The stack's buffer holds less than a quarter of them, so the first thing that reads them all is a distribution.
        survive(&keys, Some(0), None, &mut |key| key);
        survive(&keys, Some(0), Some(900), &mut |key| key);
        let mut honest = 0..900;
        survive(&keys, Some(0), None, &mut |key| honest.next().map_or(0, |_| key));
    }
}

/// Only a merge of many megabytes gallops in blocks into a gap. Those through pages, above, run the same code.
#[test]
#[cfg_attr(miri, ignore = "too long")]
fn blocks_into_a_gap_at_either_end() {
    for method in [Merge(30), Merge(4170)] {
        let keys = method.prepare(&generate("random", 4200, &mut Rng(8)));
        let count = HUGE(&keys, method, None, &mut |a, b| a < b);
        HUGE(&keys, method, Some(count / 2), &mut |a, b| a < b);
    }
}

/// The buffer begins 16 KiB and two elements after the slice, so the left run is copied there in pieces.
#[test]
fn a_copy_whose_target_lies_just_beyond_its_source_in_a_page() {
    #[repr(C)]
    struct Memory([u64; 2050], [MaybeUninit<u64>; 700]);
    let keys = std::array::from_fn(|i| (i % 700 * 2 + i / 700) as u64);
    let Memory(keys, buffer) = &mut Memory(keys, [MaybeUninit::uninit(); 700]);
    keys[..1400].gallop_sort_with_buffer_by(buffer, u64::cmp);
    assert!(keys[..1400].iter().copied().eq(0..1400));
}

#[test]
fn columns_with_keys_that_are_honest_or_panic() {
    for pattern in ["random", "two_runs"] {
        let keys = Vec::from_iter(
            generate(pattern, 80, &mut Rng(7)).iter().map(|key| key >> 30 | key >> 22 << 8),
        );
        let calls = survive_columns::<Owner<0>>(&keys, None, &mut |key| key);
        survive_columns::<Owner<0>>(&keys, Some(calls * 3 / 4), &mut |key| key);
    }
}

#[test]
#[cfg(feature = "std")]
fn paths_that_are_plain_or_under_an_odd_root() {
    for root in ["src", "src/../lib"] {
        let path = |i: u32| std::path::PathBuf::from(format!("{root}/{i:02}/mod.rs"));
        let mut v = Vec::from_iter((0..20).map(|i| path(i * 7 % 20)));
        v.gallop_sort();
        assert!(v.into_iter().eq((0..20).map(path)));
    }
}

#[test]
#[cfg_attr(not(keeps_selects), ignore = "only a release build of the full engine has it")]
fn the_assembly_that_keeps_selects() {
    // The key must be no number, and its order must have branches.
    let key = |i: u8| (!i.is_multiple_of(3)).then_some(Some(i));
    let mut v = Vec::from_iter((0..15).map(|i| key(i * 7 % 15)));
    let mut expected = v.clone();
    v.gallop_sort();
    expected.sort();
    assert_eq!(v, expected);
}

#[test]
fn the_assembly_that_keeps_wide_integers_branch_free() {
    let mut v: Vec<u128> = (0..15).map(|i| i * 7 % 15).collect();
    v.gallop_sort();
    assert!(v.into_iter().eq(0..15));
}

#[test]
fn a_rotation_whose_sides_both_exceed_the_buffer() {
    let keys = (0..40).map(|i| if i < 22 { 100 + i } else { i });
    let mut v: Vec<[u64; 64]> = keys.map(|key| [key; 64]).collect();
    v.gallop_sort_with_buffer_by_key(&mut [], |x| x[0]);
    assert!(v.into_iter().eq((22..40).chain(100..122).map(|key| [key; 64])));
}
