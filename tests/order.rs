//! Order and stability, against std.

use common::oracle::{Method, agrees_with_std};
use common::patterns::{PARTLY_ORDERED, Rng, all_patterns, generate};
use common::{MAX_LEN, sample, stack_slots};
use gallop_sort::SliceExt;
use std::cmp::Ordering;

/// Checks every pattern, as it is and with neighbouring keys made equal.
fn check<const WORDS: usize>(
    lens: impl IntoIterator<Item = usize>,
    method: impl Fn(usize) -> Method,
) {
    // The pairs are sampled, and not the lengths, so that even a sample has each length.
    let lens = lens.into_iter().filter(|&len| len <= MAX_LEN);
    let cases = lens
        .flat_map(|len| all_patterns().zip(0..).map(move |(pattern, seed)| (len, pattern, seed)));
    for (len, pattern, seed) in sample(sample(cases)) {
        let keys = generate(pattern, len, &mut Rng((len as u64) << 8 | seed));
        let width = keys.iter().max().map_or(0, |max| max / len as u64) * 2 + 2;
        let tied: Vec<u64> = keys.iter().map(|key| key / width).collect();
        let method = method(len);
        assert!(agrees_with_std::<WORDS>(&keys, method), "{pattern}/{len} {method:?}");
        assert!(agrees_with_std::<WORDS>(&tied, method), "tied {pattern}/{len} {method:?}");
    }
}

fn around(lens: &[usize]) -> Vec<usize> {
    lens.iter().flat_map(|&len| [len - 1, len, len + 1]).collect()
}

#[test]
fn every_length_to_300() {
    check::<2>(0..=300, |_| Method::Sort);
    check::<8>(0..=300, |_| Method::Sort);
    check::<16>(0..=300, |_| Method::Sort);
}

/// Chunks, the stack buffer and cache-sized merges all end at powers of two of bytes or elements.
#[test]
fn around_chunk_and_cache_sizes() {
    check::<2>(around(&[512, 1024, 2048, 4096]), |_| Method::Sort);
    check::<3>(around(&[341, 512, 682, 1365]), |_| Method::Sort);
    check::<15>(around(&[273, 546, 4369]), |_| Method::Sort);
    check::<16>(around(&[512, 1024]), |_| Method::Sort);
}

#[test]
fn short_slices_that_are_partly_in_order() {
    for pattern in PARTLY_ORDERED {
        for len in sample(2..=140) {
            let keys = generate(pattern, len, &mut Rng(len as u64));
            let agrees = [agrees_with_std::<2>, agrees_with_std::<8>, agrees_with_std::<16>];
            assert!(agrees.iter().all(|agrees| agrees(&keys, Method::Sort)), "{pattern}/{len}");
        }
    }
}

#[test]
fn around_the_limits_of_the_buffer() {
    check::<8>(around(&[8192, 16384]), |_| Method::Sort);
    check::<8>([65_535, 65_544], |_| Method::Sort);
    check::<2>([100_003], |_| Method::Sort);
}

#[test]
#[cfg_attr(miri, ignore = "too long")]
fn large_elements_beyond_the_limit_for_indices() {
    for pattern in sample(["random", "distinct_20", "swaps_10", "mixed_7"]) {
        let keys = generate(pattern, 44_000, &mut Rng(1));
        assert!(agrees_with_std::<48>(&keys, Method::Sort), "{pattern}");
    }
}

#[test]
fn elements_larger_than_a_slab() {
    check::<129>([2, 3, 7, 20, 21, 300], |_| Method::Sort);
    check::<300>([3, 19, 150], |_| Method::Buffer(0));
}

#[test]
fn any_buffer_length() {
    /// No buffer, or one with so many slots `more` than the sort's own.
    fn buffer<const WORDS: usize>(more: Option<usize>) -> Method {
        Method::Buffer(more.map_or(0, |more| stack_slots::<[u64; WORDS]>(cfg!(compact)) + more))
    }
    for more in
        [0, 1, 2, 13, 31, 32, 33, 93, 127, 255, 256, 700].map(Some).into_iter().chain([None])
    {
        check::<2>([5, 33, 100, 257, 1000, 4500], |_| buffer::<2>(more));
        check::<15>([33, 257, 1000], |_| buffer::<15>(more));
        check::<16>([5, 33, 257, 1100], |_| buffer::<16>(more));
    }
    // These are distributed, into 4 to 32 buckets.
    for more in [200, 600, 1800] {
        check::<3>([8300], |_| buffer::<3>(Some(more)));
    }
    // The stack's buffer takes the place of a smaller one, so only the widest elements have none.
    for short in [1, 2, 5, 16] {
        check::<520>([40], |_| Method::Merge(short));
    }
    check::<520>([1030], |_| Method::Buffer(0));
    check::<2>(0..100, |len| Method::Buffer(len / 2));
    check::<2>([999], |len| Method::Buffer(3 * len));
    check::<2>([40_000], |len| Method::Buffer(len.isqrt()));
}

#[test]
fn merges_at_any_position() {
    for eighths in 0..=8 {
        check::<2>((0..70).chain([300, 5000]), |len| Method::Merge(len * eighths / 8));
        check::<16>([2, 9, 40, 300], |len| Method::Merge(len * eighths / 8));
    }
    for short in [1, 2, 16, 17, 100] {
        check::<2>([200, 9000], |_| Method::Merge(short));
        check::<2>([200, 9000], |len| Method::Merge(len - short));
    }
    check::<8>([50_001], |len| Method::Merge(len / 3));
}

#[test]
fn partial_sorts_of_any_length() {
    for k in [0, 1, 2, 5, 17, 40, 1000] {
        check::<2>([0, 1, 3, 12, 40, 300, 2600, 9000], |_| Method::Partial(k));
        check::<16>([5, 300], |_| Method::Partial(k));
    }
    check::<3>([50, 4000], |len| Method::Partial(len / 3));
}

#[test]
fn every_method_gives_the_result_of_its_namesake() {
    let keys = generate("distinct_150", MAX_LEN.min(1000), &mut Rng(1));
    let input: Vec<(u64, String)> =
        keys.iter().zip(0..).map(|(&key, i)| (key, format!("{i}"))).collect();
    type Row = (u64, String);
    let after = |input: &[Row], call: &dyn Fn(&mut [Row])| {
        let mut v = input.to_vec();
        call(&mut v);
        v
    };
    let (whole, by_key) =
        (after(&input, &|v| v.sort()), after(&input, &|v| v.sort_by_key(|x| x.0)));
    let buffer = || Box::new_uninit_slice(60);
    assert_eq!(whole, after(&input, &|v| v.gallop_sort()));
    assert_eq!(whole, after(&input, &|v| v.gallop_sort_with_buffer(&mut buffer())));
    assert_eq!(by_key, after(&input, &|v| v.gallop_sort_by_key(|x| x.0)));
    assert_eq!(
        by_key,
        after(&input, &|v| v.gallop_sort_with_buffer_by_key(&mut buffer(), |x| x.0))
    );
    let fallible = |a: &(u64, String), b: &(u64, String)| Ok::<_, ()>(a.0.cmp(&b.0));
    assert_eq!(by_key, after(&input, &|v| v.try_gallop_sort_by(fallible).unwrap()));

    assert_eq!(whole[..9], after(&input, &|v| v.gallop_partial_sort(9))[..9]);
    assert_eq!(by_key[..9], after(&input, &|v| v.gallop_partial_sort_by_key(9, |x| x.0))[..9]);

    let halves = after(&input, &|v| v.chunks_mut(v.len() / 2).for_each(<[_]>::sort));
    assert_eq!(whole, after(&halves, &|v| v.gallop_merge(v.len() / 2)));
    let by_key = after(&halves, &|v| v.sort_by_key(|x| x.0));
    assert_eq!(by_key, after(&halves, &|v| v.gallop_merge_by_key(v.len() / 2, |x| x.0)));
}

#[test]
#[cfg(feature = "alloc")]
fn a_cached_key_is_computed_once() {
    for len in sample((0..40).chain([300, 20_000])) {
        let mut v: Vec<_> =
            generate("distinct_20", len, &mut Rng(2)).into_iter().zip(0..len).collect();
        let (mut expected, mut calls) = (v.clone(), vec![0; len]);
        expected.sort_by_key(|x| x.0.to_string());
        v.gallop_sort_by_cached_key(|x| {
            calls[x.1] += 1;
            x.0.to_string()
        });
        assert!(v == expected && calls.iter().all(|&calls| calls <= 1));
    }
}

#[test]
fn only_asks_whether_less() {
    #[derive(Clone, Debug, PartialEq, Eq)]
    struct OnlyLt(u64, usize);
    #[allow(clippy::non_canonical_partial_ord_impl)]
    impl PartialOrd for OnlyLt {
        fn partial_cmp(&self, _: &Self) -> Option<Ordering> {
            unreachable!()
        }
        fn lt(&self, other: &Self) -> bool {
            self.0 < other.0
        }
    }
    impl Ord for OnlyLt {
        fn cmp(&self, _: &Self) -> Ordering {
            unreachable!()
        }
    }
    for pattern in sample(all_patterns()) {
        let keys = generate(pattern, 300, &mut Rng(3));
        let input: Vec<_> = keys.into_iter().zip(0..).map(|(key, i)| OnlyLt(key, i)).collect();
        let [mut expected, mut plain, mut by_key, mut never_equal] =
            [(); 4].map(|()| input.clone());
        expected.sort();
        plain.gallop_sort();
        by_key.gallop_sort_by_key(OnlyLt::clone);
        never_equal
            .gallop_sort_by(|a, b| if a.0 < b.0 { Ordering::Less } else { Ordering::Greater });
        assert!(plain == expected && by_key == expected && never_equal == expected, "{pattern}");
    }
}

#[test]
fn narrow_and_odd_sized_elements() {
    for pattern in sample(all_patterns()) {
        let keys = generate(pattern, MAX_LEN.min(5000), &mut Rng(4));
        let mut bytes: Vec<u8> = keys.iter().map(|&key| key as u8).collect();
        let mut triples: Vec<[u8; 3]> =
            bytes.iter().zip(0..).map(|(&key, i)| [key, i as u8, 7]).collect();
        let (mut expected_bytes, mut expected_triples) = (bytes.clone(), triples.clone());
        expected_bytes.sort_by_key(|byte| byte / 2);
        expected_triples.sort_by_key(|triple| triple[0]);
        bytes.gallop_sort_by_key(|byte| byte / 2);
        triples.gallop_sort_by_key(|triple| triple[0]);
        let mut words: Vec<u64> = keys.iter().zip(0..).map(|(key, i)| key << 32 | i).collect();
        words.gallop_sort_by_key(|word| word >> 32);
        assert!(words.is_sorted() && words.windows(2).all(|pair| pair[0] != pair[1]), "{pattern}");
        assert!(bytes == expected_bytes && triples == expected_triples, "{pattern}");
    }
}

#[test]
#[should_panic(expected = "mid > len")]
fn a_merge_beyond_the_end_panics() {
    [1, 2].gallop_merge(3);
}

#[test]
#[ignore = "takes 5 GB and some minutes: cargo test --release --test order -- --ignored"]
#[cfg(target_pointer_width = "64")]
fn more_than_2_to_the_32_bytes() {
    let mut rng = Rng(5);
    let mut v: Vec<u8> = (0..(1usize << 32) + 100_003).map(|_| rng.word() as u8).collect();
    let histogram = |v: &[u8]| {
        let mut counts = [0usize; 256];
        v.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        counts
    };
    let before = histogram(&v);
    v.gallop_sort();
    assert!(v.is_sorted() && histogram(&v) == before);
    // Reversing the bits of a key gives the comparator path many runs to merge.
    v.gallop_sort_by(|a, b| a.reverse_bits().cmp(&b.reverse_bits()));
    assert!(v.is_sorted_by_key(|byte| byte.reverse_bits()) && histogram(&v) == before);
}
