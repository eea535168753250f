//! What the sort takes from the heap and the stack.

use common::heap::{CountingAllocator, Usage, measure};
use common::patterns::{Rng, all_patterns, generate, scoreboard_patterns};
use common::{MAX_LEN, sample};
use gallop_sort::SliceExt;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn records<const BYTES: usize>(pattern: &str, len: usize) -> Vec<[u8; BYTES]> {
    let record = |key: u64| {
        std::array::from_fn(|i| (key >> (8 * (BYTES.min(8) - 1).saturating_sub(i))) as u8)
    };
    generate(pattern, len.min(MAX_LEN), &mut Rng(1)).into_iter().map(record).collect()
}

fn sort_usage<const BYTES: usize>(pattern: &str, len: usize) -> Usage {
    let mut v = records::<BYTES>(pattern, len);
    let usage = measure(|| v.gallop_sort());
    assert!(v.is_sorted());
    assert_within_limit(usage, size_of_val(&v[..]));
    usage
}

fn assert_within_limit(usage: Usage, bytes: usize) {
    let limit = if bytes <= 2048 { 0 } else { bytes.min((bytes / 8).max(512 * 1024)) };
    let limit = if cfg!(compact) { limit } else { limit.min(bytes.isqrt().saturating_mul(512)) };
    assert!(usage.allocations <= 1 && usage.peak_bytes <= limit, "{usage:?} for {bytes} bytes");
    assert_eq!(usage.live_bytes, 0);
}

#[test]
fn monotone_input_allocates_nothing() {
    for pattern in ["ascending", "descending"] {
        for len in [0, 1, 20, 21, 1000, 300_000] {
            assert_eq!(sort_usage::<8>(pattern, len), Usage::default());
            assert_eq!(sort_usage::<256>(pattern, len / 10), Usage::default());
        }
    }
}

#[test]
fn two_kibibytes_allocate_nothing() {
    for pattern in sample(all_patterns()) {
        assert_eq!(sort_usage::<1>(pattern, 2048), Usage::default());
        assert_eq!(sort_usage::<8>(pattern, 256), Usage::default());
        assert_eq!(sort_usage::<24>(pattern, 85), Usage::default());
        assert_eq!(sort_usage::<512>(pattern, 4), Usage::default());
    }
}

#[test]
fn one_allocation_within_the_limit() {
    for pattern in sample(scoreboard_patterns()) {
        for len in [257, 513, 10_000, 65_537] {
            sort_usage::<8>(pattern, len);
        }
        sort_usage::<1>(pattern, 5000);
        sort_usage::<100>(pattern, 50_001);
        sort_usage::<128>(pattern, 5000);
    }
}

#[test]
#[cfg(all(feature = "alloc", not(miri)))]
fn a_million_u64_take_a_megabyte() {
    let mut v = generate("random", 1_000_000, &mut Rng(2));
    let usage = measure(|| v.gallop_sort());
    assert_eq!((usage.allocations, usage.peak_bytes), (1, 1_000_000));
    assert_eq!(gallop_sort::buffer_len::<u64>(1_000_000), 125_000);
}

#[test]
#[cfg(all(feature = "alloc", not(any(compact, miri))))]
fn ten_million_u64_in_random_order_take_a_mebibyte_and_a_128th() {
    let sorts: [fn(&mut [u64]); 2] = [|v| v.gallop_sort(), |v| v.gallop_sort_by(u64::cmp)];
    for sort in sample(sorts) {
        let mut v = generate("random", 10_000_000, &mut Rng(2));
        let usage = measure(|| sort(&mut v));
        let limit = (1 << 20) + size_of_val(&v[..]) / 128;
        assert!(v.is_sorted() && usage.allocations == 1 && usage.peak_bytes <= limit, "{usage:?}");
    }
}

/// From 16 MiB on, that is less than an eighth.
#[test]
#[cfg(all(feature = "alloc", not(any(compact, miri))))]
fn long_drawn_inputs_take_at_most_512_times_the_root() {
    let sorts: [fn(&mut [[u64; 15]]); 4] = [
        |v| v.gallop_sort_by_key(|x| x[0]),
        |v| v.gallop_columns().by_key(|x| x[0]).sort(),
        |v| v.gallop_partial_sort_by_key(v.len() / 3, |x| x[0]),
        |v| v.gallop_merge_by_key(v.len() / 2, |x| x[0]),
    ];
    for seed in sample(0..40) {
        let mut keys = common::drawn::draw(seed, 150_000..=400_000).keys;
        let (len, choice) = (keys.len(), seed as usize % 4);
        if choice == 3 {
            keys[..len / 2].sort_unstable();
            keys[len / 2..].sort_unstable();
        }
        let mut v: Vec<[u64; 15]> = keys.into_iter().map(|key| [key; 15]).collect();
        assert_within_limit(measure(|| sorts[choice](&mut v)), size_of_val(&v[..]));
        assert!(v[..if choice == 2 { len / 3 } else { len }].is_sorted_by_key(|x| x[0]));
    }
}

#[test]
#[cfg(feature = "alloc")]
fn a_cached_key_takes_little_more_than_in_std() {
    fn check<K: Ord>(key: fn(&u64) -> K) {
        for len in sample([2, 3, 30, 300, 1000, 2100, 4200, 10_000, 100_000, 300_000]) {
            let [mut ours, mut theirs] =
                [0; 2].map(|_| generate("random", MAX_LEN.min(len), &mut Rng(3)));
            let our_peak = measure(|| ours.gallop_sort_by_cached_key(key)).peak_bytes;
            let their_peak = measure(|| theirs.sort_by_cached_key(key)).peak_bytes;
            assert!(
                ours == theirs && our_peak * 100 <= their_peak * 115,
                "{len}: {our_peak} {their_peak}"
            );
        }
    }
    check(|&key| key as u8);
    check(|&key| key as u32);
    check(|&key| key);
    check(|&key| [key; 20]);
    check(u64::to_string);
}

#[test]
fn integer_keys_keep_to_the_limit() {
    for pattern in sample(scoreboard_patterns()) {
        for len in [200, 256, 257, 500, 513, 10_000, 65_537, 600_000] {
            let keys = generate(pattern, len.min(MAX_LEN), &mut Rng(4));
            let mut v = keys.clone();
            assert_within_limit(measure(|| v.gallop_sort()), size_of_val(&v[..]));
            let (mut refused, mut lent) = (keys.clone(), keys);
            let usage = common::heap::measure_refusing_above(3000, || refused.gallop_sort());
            assert!(usage.allocations <= 1);
            let buffer = &mut Box::new_uninit_slice(len / 3);
            assert_eq!(measure(|| lent.gallop_sort_with_buffer(buffer)), Usage::default());
            assert!(v.is_sorted() && refused == v && lent == v, "{pattern}/{len}");
        }
    }
}

#[test]
#[cfg(feature = "alloc")]
fn text_keys_keep_to_the_limit() {
    let words = common::strings::Dictionary::invented(MAX_LEN.min(5000));
    for pattern in sample(common::strings::TEXTS) {
        for len in [12, 85, 128, 256, 257, 600, 5000, 40_000] {
            let strings = words.strings(pattern, len.min(MAX_LEN), &mut Rng(5));
            let (mut owned, mut thin) = (strings.clone(), Vec::from_iter(&strings));
            let mut large: Vec<[&str; 8]> = strings.iter().map(|string| [&**string; 8]).collect();
            assert_within_limit(measure(|| owned.gallop_sort()), size_of_val(&owned[..]));
            assert_within_limit(measure(|| thin.gallop_sort()), size_of_val(&thin[..]));
            assert_within_limit(
                measure(|| large.gallop_sort_by_key(|x| x[0])),
                size_of_val(&large[..]),
            );
            assert_eq!(measure(|| owned.gallop_sort()), Usage::default());
            let mut refused = strings.clone();
            common::heap::measure_refusing_above(5000, || refused.gallop_sort());
            assert!(owned.is_sorted() && thin.is_sorted() && large.is_sorted() && refused == owned);
        }
    }
}

#[test]
fn all_columns_share_one_allocation_within_the_limit() {
    fn check<const BYTES: usize>(pattern: &str, len: usize) {
        let mut v = records::<BYTES>(pattern, len);
        let sort = |v: &mut [[u8; BYTES]]| {
            v.gallop_columns()
                .by_key(|x| x[7] % 3)
                .by_fields(&[4, BYTES], |x, &end| &x[..end])
                .sort()
        };
        assert_within_limit(measure(|| sort(&mut v)), size_of_val(&v[..]));
        assert!(v.is_sorted_by_key(|x| (x[7] % 3, *x)));
        assert_eq!(measure(|| sort(&mut v)), Usage::default());
    }
    for pattern in sample(scoreboard_patterns()) {
        for len in [256, 257, 10_000, 100_000] {
            check::<8>(pattern, len);
            check::<128>(pattern, len / 16);
        }
    }
}

#[test]
fn a_partial_sort_keeps_to_the_limit() {
    for pattern in sample(scoreboard_patterns()) {
        for (len, k) in [(256, 1), (256, 50), (5000, 30), (100_000, 500), (100_000, 20_000)] {
            let mut v = records::<8>(pattern, len);
            assert_within_limit(measure(|| v.gallop_partial_sort(k)), size_of_val(&v[..]));
        }
    }
}

#[test]
#[cfg(feature = "alloc")]
fn sorting_by_bytes_takes_24_bytes_an_element() {
    for pattern in sample(scoreboard_patterns()) {
        let mut v = records::<40>(pattern, 50_000);
        let usage = measure(|| v.gallop_sort_by_bytes(|record| record));
        assert!(
            v.is_sorted()
                && usage.allocations <= 1
                && usage.peak_bytes <= 24 * v.len() + (512 << 10)
        );
        assert_eq!(measure(|| v.gallop_sort_by_bytes(|record| record)), Usage::default());
    }
}

#[test]
#[cfg(feature = "alloc")]
fn a_refusing_allocator_is_survived() {
    fn check<const BYTES: usize>(
        pattern: &str,
        limit: usize,
        sort: fn(&mut [[u8; BYTES]]),
    ) -> usize {
        let mut v = records::<BYTES>(pattern, 8000);
        let mut expected = v.clone();
        expected.sort();
        let usage = common::heap::measure_refusing_above(limit, || sort(&mut v));
        assert!(v == expected && usage.allocations <= 1, "{pattern} {limit}");
        usage.refusals
    }
    let mut refusals = 0;
    for pattern in sample(scoreboard_patterns()) {
        for limit in [0, 9000, 33_000] {
            refusals += check::<16>(pattern, limit, |v| v.gallop_sort());
            refusals += check::<128>(pattern, limit, |v| v.gallop_sort());
            refusals += check::<16>(pattern, limit, |v| v.gallop_sort_by_cached_key(|&key| key));
            refusals += check::<16>(pattern, limit, |v| v.gallop_sort_by_bytes(|key| key));
        }
    }
    assert!(refusals > 0);
}

#[test]
fn a_callers_buffer_is_all_there_is() {
    for pattern in sample(scoreboard_patterns()) {
        for slots in [0, 1, 47, 100, 5000] {
            let (mut small, mut large) =
                (records::<8>(pattern, 5000), records::<128>(pattern, 2000));
            let mut buffers = (Box::new_uninit_slice(slots), Box::new_uninit_slice(slots));
            let usage = measure(|| {
                small.gallop_sort_with_buffer(&mut buffers.0);
                large.gallop_sort_with_buffer(&mut buffers.1);
            });
            assert!(usage == Usage::default() && small.is_sorted() && large.is_sorted());
        }
    }
}

#[test]
fn merges_keep_to_the_limit() {
    fn usage<const BYTES: usize>(len: usize, appended: usize) -> Usage {
        let mut v = records::<BYTES>("random", len);
        let mid = v.len().saturating_sub(appended);
        v[..mid].sort_unstable();
        v[mid..].sort_unstable();
        let usage = measure(|| v.gallop_merge(mid));
        assert!(v.is_sorted() && usage.peak_bytes <= mid.min(appended) * BYTES);
        assert_within_limit(usage, len * BYTES);
        usage
    }
    assert_eq!(usage::<8>(1_000_010, 10), Usage::default());
    assert_eq!(usage::<1024>(1000, 16), Usage::default());
    for appended in [256, 5000, 100_000, 199_000] {
        usage::<8>(200_000, appended);
    }
}
