//! Paths and `OsString`s, which are read like strings.
#![cfg(all(feature = "std", unix))]

use common::patterns::Rng;
use common::strings::spell_path;
use common::{MAX_LEN, sample};
use gallop_sort::SliceExt;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

/// From all plain to all odd, and with one kind of beginning or with all.
fn paths(seed: u64, len: usize) -> Vec<PathBuf> {
    let mut rng = Rng(seed);
    let (odd_one_in, mask) =
        ([1, 30, 3000, u64::MAX, u64::MAX][rng.index(5)], rng.word() | rng.word());
    let path =
        |_| OsString::from_vec(spell_path(rng.word() & mask, rng.below(odd_one_in) == 0)).into();
    (0..len).map(path).collect()
}

/// Equal paths may be spelled differently, so this compares their bytes.
fn are_identical<'a>(a: impl IntoIterator<Item = &'a PathBuf>, b: &[PathBuf]) -> bool {
    a.into_iter().map(|path| path.as_os_str()).eq(b.iter().map(|path| path.as_os_str()))
}

#[test]
fn every_type_of_path_has_the_order_of_std() {
    for seed in sample(0..600) {
        let input = paths(seed, MAX_LEN.min([5, 12, 40, 100, 700, 3000][seed as usize % 6]));
        let (mut expected, mut owned, mut by_field) = (input.clone(), input.clone(), input.clone());
        let (mut borrowed, mut by_key) = (Vec::from_iter(&input), Vec::from_iter(&input));
        expected.sort();
        owned.gallop_sort();
        borrowed.gallop_sort();
        by_field.gallop_columns().by_field(|path| path.as_path()).sort();
        // In so small a buffer they are distributed first.
        by_key.gallop_sort_with_buffer_by_key(&mut Box::new_uninit_slice(800), |&path| {
            path.as_path()
        });
        assert!(
            are_identical(&owned, &expected) && are_identical(&by_field, &expected),
            "seed {seed}"
        );
        assert!(
            are_identical(borrowed, &expected) && are_identical(by_key, &expected),
            "seed {seed}"
        );
    }
}

#[test]
fn an_os_string_has_the_order_of_its_bytes() {
    for seed in sample(0..100) {
        let mut names = Vec::from_iter(paths(seed, 300).into_iter().map(PathBuf::into_os_string));
        let mut expected = names.clone();
        expected.sort();
        names.gallop_sort();
        assert!(names == expected, "seed {seed}");
    }
}

/// Comparing would take over 25 calls for each element.
#[test]
#[cfg(not(any(compact, miri)))]
fn ordinary_paths_are_read_whatever_they_begin_with() {
    let (words, rng) = (common::strings::Dictionary::invented(5000), &mut Rng(1));
    let all = ["", "/", "./", "../", "../../"];
    for heads in all.chunks(1).chain([&all[..]]) {
        let path = |_| {
            format!(
                "{}{}/.{}/",
                heads[rng.index(heads.len())],
                words.word(rng),
                "x".repeat(1 + rng.index(9))
            )
        };
        let plain = (0..10_000).map(path).filter(|path| !path.contains("//"));
        let (mut v, mut calls) = (Vec::from_iter(plain.map(PathBuf::from)), 0);
        v.gallop_sort_by_key(|path| {
            calls += 1;
            path.clone()
        });
        assert!(v.is_sorted() && calls <= 8 * v.len(), "{heads:?}: {calls}");
    }
}

#[test]
fn sorted_paths_take_one_scan_and_a_pushed_one_little_more() {
    let calls = |mut v: Vec<PathBuf>| {
        let mut calls = 0;
        v.gallop_sort_by_key(|path| (calls += 1, path.clone()).1);
        assert!(v.is_sorted());
        calls
    };
    for (root, len) in ["src/lib", "src/../lib"].into_iter().cycle().zip(2..=200) {
        let path = |i| PathBuf::from(format!("{root}/f{i:03}.rs"));
        assert_eq!(calls((0..len).map(path).collect()), 2 * (len - 1), "{len}");
        assert_eq!(calls((0..len).rev().map(path).collect()), 2 * (len - 1), "{len}");
        let pushed = calls((1..len).chain([len / 3]).map(path).collect());
        assert!(len < 8 || pushed <= 2 * (len + len.min(64) + 3), "{len}: {pushed}");
    }
}

/// Comparing would take over 25 calls for each element.
#[test]
#[cfg(not(any(compact, miri)))]
fn an_odd_root_costs_nothing_and_an_odd_path_little() {
    let calls_each = |root: &str, odd_paths: usize, len: usize| {
        let mut rng = Rng(2);
        let path = |i| {
            let slash = if i < odd_paths { "//" } else { "/" };
            PathBuf::from(format!("{root}/d{}{slash}f{}.rs", rng.below(100), rng.below(1000)))
        };
        let (mut v, mut calls) = (Vec::from_iter((0..len).map(path)), 0);
        rng.shuffle(&mut v);
        let mut expected = v.clone();
        expected.sort();
        v.gallop_sort_by_key(|path| (calls += 1, path.clone()).1);
        assert!(are_identical(&v, &expected));
        calls as f64 / len as f64
    };
    for len in [100, 10_000, 100_000] {
        let plain = calls_each("/srv/site", 0, len);
        for root in ["/srv/bin/../site", "a//b/./c", "../../x/.."] {
            assert!(calls_each(root, 0, len) <= plain + 0.5, "{root}/{len}");
        }
        // Each comparison takes two calls, and under three set an odd path apart. The looks at their spelling that find it
        // take up to two more.
        assert!(len < 10_000 || calls_each("/srv/site", 1, len) <= plain + 8.0, "{len}");
    }
}
