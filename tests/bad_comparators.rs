//! Comparators that lie, panic or change elements. `common::hostile::survive` holds the assertions.

use common::hostile::{HUGE, LARGE, NARROW, Owner, SMALL, Survive, WIDE, WORD, survive};
use common::oracle::Method;
use common::patterns::{Rng, all_patterns, generate, scoreboard_patterns};
use common::{MAX_LEN, sample};

/// Between them these reach every path: short, on the stack, on the heap, by rotations, unbuffered.
fn cases() -> impl Iterator<Item = (Survive, usize, Method)> {
    let mut cases = Vec::new();
    for survive in [WORD, NARROW, SMALL, LARGE] {
        cases.extend(
            [2, 3, 4, 5, 8, 13, 20, 32, 33, 100, 300, 1500].map(|len| (survive, len, Method::Sort)),
        );
        cases.extend([0, 60, 200].map(|slots| (survive, 700, Method::Buffer(slots))));
        cases.extend([1, 10, 150, 290].map(|mid| (survive, 300, Method::Merge(mid))));
        cases.extend([1, 3, 100].map(|k| (survive, 600, Method::Partial(k))));
    }
    cases.extend([(SMALL, 5000, Method::Buffer(700)), (LARGE, 1200, Method::Buffer(0))]);
    cases.extend([(WIDE, 280, Method::Buffer(0)), (HUGE, 70, Method::Merge(12))]);
    // Partitions in several rounds.
    cases.extend([(WORD, 4000, Method::Buffer(0)), (NARROW, 2000, Method::Buffer(0))]);
    // Distributions into four buckets, and into more.
    cases.extend([(WORD, 4200, Method::Buffer(0)), (NARROW, 8300, Method::Buffer(1000))]);
    // A merge through pages.
    cases.push((HUGE, 300, Method::Merge(150)));
    // A lopsided merge with long streaks.
    cases.push((SMALL, 9000, Method::Merge(300)));
    cases.into_iter().filter(|case| case.1 <= MAX_LEN)
}

fn on_every_pattern(mut is_less: impl FnMut(u64, u64) -> bool) {
    let mut rng = Rng(1);
    for (survive, len, method) in cases() {
        for pattern in sample(all_patterns()) {
            let keys = method.prepare(&generate(pattern, len, &mut rng));
            let count = survive(&keys, method, None, &mut is_less);
            survive(&keys, method, Some(rng.index(count)), &mut is_less);
        }
    }
}

#[test]
fn random_answers() {
    let mut rng = Rng(2);
    for percent in [3, 50, 97] {
        on_every_pattern(|_, _| rng.below(100) < percent);
    }
}

#[test]
fn rare_lies() {
    let mut rng = Rng(3);
    for one_in in [15, 400] {
        on_every_pattern(|a, b| (a < b) != (rng.below(one_in) == 0));
    }
}

#[test]
fn less_or_equal() {
    on_every_pattern(|a, b| a <= b);
}

#[test]
fn nan_equal_to_everything() {
    let float = |key: u64| if key % 7 == 3 { f64::NAN } else { key as f64 };
    on_every_pattern(|a, b| float(a) < float(b));
}

#[test]
fn a_cyclic_order() {
    on_every_pattern(|a, b| (a + 1) % 3 == b % 3);
}

#[test]
fn constant_and_alternating_answers() {
    on_every_pattern(|_, _| true);
    let mut answer = false;
    on_every_pattern(|_, _| {
        answer = !answer;
        answer
    });
}

#[test]
fn a_panic_at_every_comparison() {
    let cases = [3, 4, 7, 12, 21, 32, 50, 140].map(|len| (len, Method::Sort));
    let others = [(270, Method::Buffer(0)), (140, Method::Merge(65)), (140, Method::Partial(1))];
    for (len, method) in cases.into_iter().chain(others) {
        for pattern in sample(scoreboard_patterns()) {
            let keys = method.prepare(&generate(pattern, len, &mut Rng(4)));
            for survive in [WORD, NARROW, SMALL, LARGE] {
                let panic_at_each = || {
                    for k in sample(0..survive(&keys, method, None, &mut |a, b| a < b)) {
                        assert_eq!(survive(&keys, method, Some(k), &mut |a, b| a < b), k + 1);
                    }
                };
                // AddressSanitizer keeps a pool of stack frames for each thread. Unwinding leaks them, and
                // once the pool is full, every call searches all of it in vain.
                std::thread::scope(|scope| drop(scope.spawn(panic_at_each)));
            }
        }
    }
}

#[test]
fn a_panic_at_sampled_comparisons() {
    let mut rng = Rng(5);
    for (survive, len, method) in cases().filter(|case| case.1 >= 300) {
        for pattern in sample(all_patterns()) {
            let keys = method.prepare(&generate(pattern, len, &mut rng));
            let count = survive(&keys, method, None, &mut |a, b| a < b);
            // The last comparisons are those of the largest merges.
            for k in [count, count, count, count / 4 + 1, count / 16 + 1]
                .map(|span| count - 1 - rng.index(span))
            {
                assert_eq!(survive(&keys, method, Some(k), &mut |a, b| a < b), k + 1);
            }
        }
    }
}

#[test]
#[cfg_attr(miri, ignore = "too long")]
fn beyond_the_size_of_the_heap_buffer() {
    let mut rng = Rng(6);
    for pattern in scoreboard_patterns() {
        let keys = generate(pattern, 20_000, &mut rng);
        let count = survive::<Owner<12>>(&keys, Method::Sort, None, &mut |a, b| a < b);
        survive::<Owner<12>>(
            &keys,
            Method::Sort,
            Some(count - 1 - rng.index(count / 10)),
            &mut |a, b| a < b,
        );
        survive::<Owner<12>>(&keys, Method::Sort, None, &mut |a, b| {
            (a < b) != (rng.below(100) == 0)
        });
    }
}

#[test]
#[cfg(feature = "alloc")]
fn a_cached_key_that_panics() {
    use gallop_sort::SliceExt;
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
    let input: Vec<String> = (0..30).map(|i| (i * 7 % 30).to_string()).collect();
    for victim in &input {
        let mut v = input.clone();
        let key =
            |word: &String| if word == victim { resume_unwind(Box::new(())) } else { word.clone() };
        assert!(catch_unwind(AssertUnwindSafe(|| v.gallop_sort_by_cached_key(key))).is_err());
        assert!(input.iter().all(|word| v.contains(word)));
    }
}

#[test]
#[cfg(feature = "alloc")]
fn keys_that_lie_or_panic() {
    use common::keyed::KEYED;
    let mut rng = Rng(7);
    for (pattern, len) in sample(all_patterns()).zip([20, 400, 3000].into_iter().cycle()) {
        let keys = generate(pattern, len.min(MAX_LEN), &mut rng);
        for (method, one_in) in
            KEYED.into_iter().flat_map(|method| [2, 50, u64::MAX].map(|one_in| (method, one_in)))
        {
            let panic_at = rng.index(10 * len);
            common::survive_keyed!(Owner<0>, &keys, method, Some(panic_at), &mut |a, b| {
                (a < b) != (rng.below(one_in) == 0)
            });
        }
    }
}
