//! Sorting by several columns. `memory.rs` and `unsafe_paths.rs` have more.

use common::drawn::draw;
use common::hostile::{Owner, Word, survive_columns};
use common::patterns::{Rng, generate};
use common::{MAX_LEN, sample};
use gallop_sort::{SliceExt, float_key};

#[derive(Clone, Debug, PartialEq)]
struct Row {
    town: &'static str,
    price: f64,
    hash: [u8; 16],
    position: usize,
}

/// Each column has from one key to all different ones.
fn rows(seed: u64) -> Vec<Row> {
    const TOWNS: &str = "Aachen\0Aalen Bonn Ulm Ulmen";
    let keys = draw(seed, 1..=MAX_LEN.min(20_000)).keys;
    let mut rng = Rng(seed);
    let [towns, prices, hashes] = [9, 14, 6].map(|bits| 1 << rng.below(bits));
    let row = |(position, key): (usize, u64)| {
        let town = (key % towns) as usize;
        let (price, hash) =
            (rng.below(prices) as f64 - 3.5, u128::from(rng.below(hashes)).to_le_bytes());
        Row { town: &TOWNS[town % 16..][..town / 16 % 12], price, hash, position }
    };
    keys.into_iter().enumerate().map(row).collect()
}

#[test]
fn the_result_is_that_of_the_chained_comparisons() {
    for seed in sample(0..400) {
        let mut v = rows(seed);
        let mut expected = v.clone();
        let turns = [1, 2, 4].map(|bit| seed & bit != 0);
        expected.sort_by(|a, b| {
            let answers = [a.town.cmp(b.town), a.price.total_cmp(&b.price), a.hash.cmp(&b.hash)];
            let turned = answers
                .into_iter()
                .zip(turns)
                .map(|(answer, turns)| if turns { answer.reverse() } else { answer });
            turned.reduce(std::cmp::Ordering::then).unwrap()
        });
        let columns = v.gallop_columns().by_field(|row| row.town);
        let columns = if turns[0] { columns.descending() } else { columns }
            .by_key(|row| float_key(row.price));
        let columns =
            if turns[1] { columns.descending() } else { columns }.by_field(|row| &row.hash);
        if turns[2] { columns.descending() } else { columns }.sort();
        assert!(v == expected, "seed {seed}");
    }
}

/// Its order is not that of its `==`.
#[derive(Clone, PartialEq, Eq)]
struct Folded(String);

impl Ord for Folded {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.to_lowercase().cmp(&other.0.to_lowercase())
    }
}

impl PartialOrd for Folded {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn a_field_of_another_type_ties_by_its_own_order_and_may_borrow() {
    let mut rng = Rng(1);
    let numbers: Vec<[i8; 2]> = (0..200).map(|_| [rng.below(5) as i8 - 2; 2]).collect();
    let mut v: Vec<(Folded, &[i8])> = numbers
        .iter()
        .map(|pair| (Folded(["a", "A", "b", "B"][rng.index(4)].into()), &pair[..]))
        .collect();
    let mut expected = v.clone();
    expected.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.cmp(b.1)));
    v.gallop_columns().by_field(|x| &x.0).descending().descending().by_field(|x| &x.1).sort();
    assert!(v == expected);
}

#[test]
fn sorted_input_takes_one_scan_and_zero_sized_elements_none() {
    for len in [0usize, 1, 2, 12, 13, 200] {
        let (mut v, mut calls) = (Vec::from_iter((0..len).map(|i| (i / 7, len - i))), [0, 0]);
        let [first, second] = &mut calls;
        let counted = |calls: &mut usize, answer| (*calls += 1, answer).1;
        let columns = v.gallop_columns().by(|a, b| counted(first, a.0.cmp(&b.0)));
        columns.by(|a, b| counted(second, a.1.cmp(&b.1))).descending().sort();
        assert!(calls[0] == len.saturating_sub(1) && calls[1] <= calls[0], "{len}: {calls:?}");
    }
    [(); usize::MAX].gallop_columns().by(|_, _| unreachable!()).sort();
}

/// Each row is compared about once to find the runs, and once for each level of their merges.
#[test]
fn a_few_long_runs_are_merged_whichever_way_the_columns_go() {
    for (runs, len) in
        sample([1usize, 2, 5, 8].into_iter().flat_map(|runs| [(runs, 400), (runs, 20_000)]))
    {
        let (mut rng, len) = (Rng(4), MAX_LEN.min(len));
        let compare = |a: &(usize, u64), b: &(usize, u64)| b.0.cmp(&a.0).then(a.1.cmp(&b.1));
        let mut v = Vec::from_iter((0..=len).map(|_| (rng.index(len / 4), rng.key())));
        // The last row is pushed.
        v[..len].chunks_mut(len / runs).for_each(|run| run.sort_by(compare));
        let mut calls = 0;
        let first = v.gallop_columns().by(|a, b| (calls += 1, a.0.cmp(&b.0)).1);
        first.descending().by_key(|row| row.1).sort();
        assert!(v.is_sorted_by(|a, b| compare(a, b).is_le()));
        let most = (1.15 + 1.1 * (runs as f64).log2()) * len as f64;
        assert!(calls as f64 <= most, "{runs} runs in {len}: {calls}");
    }
}

/// Comparing would take about 30 calls for each element.
#[test]
#[cfg(all(feature = "alloc", not(any(compact, miri))))]
fn a_borrowed_string_or_integer_is_read() {
    fn reads<K: Ord + ?Sized>(mut v: Vec<Box<K>>) -> usize {
        let mut calls = 0;
        v.gallop_columns()
            .by_field(|key| {
                calls += 1;
                &**key
            })
            .sort();
        assert!(v.is_sorted());
        calls / v.len()
    }
    let keys = generate("random", 20_000, &mut Rng(2));
    assert!(reads(keys.iter().copied().map(Box::new).collect()) <= 9);
    assert!(reads(keys.iter().map(|key| key.to_string().into_boxed_str()).collect()) <= 4);
}

#[test]
fn closures_that_lie_change_elements_or_panic_lose_nothing() {
    let mut rng = Rng(3);
    for round in sample(0..300) {
        let len = MAX_LEN.min([9, 30, 200, 2500][round % 4]);
        let keys = generate(["random", "zipf", "distinct_20"][round % 3], len, &mut rng);
        let survive = [survive_columns::<Word>, survive_columns::<Owner<2>>][round / 4 % 2];
        let calls = survive(&keys, None, &mut |key| key);
        survive(&keys, Some(rng.index(calls)), &mut |key| key);
        let one_in = 1 << rng.below(10);
        survive(&keys, None, &mut |key| if rng.below(one_in) == 0 { rng.word() } else { key });
    }
}

#[test]
fn lists_mix_with_other_columns_in_any_order() {
    for seed in sample(0..200) {
        let mut rng = Rng(seed);
        let keys = draw(seed, 1..=MAX_LEN.min(5000)).keys;
        let row = |(&key, i): (&u64, u64)| ([key % 3, key / 3 % 7, rng.below(4), key, 0], i);
        let mut v: Vec<([u64; 5], u64)> = keys.iter().zip(0..).map(row).collect();
        let mut list =
            |most| Vec::from_iter((0..rng.below(most)).map(|_| (rng.index(5), rng.below(2) == 0)));
        let (first, last) = (list(4), list(7));
        const NAMES: [&str; 4] = ["", "b", "ab", "a"];
        let name = |value: u64| NAMES[value as usize % 4];
        let turned =
            |answer: std::cmp::Ordering, turns| if turns { answer.reverse() } else { answer };
        let mut expected = v.clone();
        expected.sort_by(|(a, _), (b, _)| {
            let names = first.iter().map(|&(i, turns)| turned(name(a[i]).cmp(name(b[i])), turns));
            let numbers = last.iter().map(|&(i, turns)| turned(a[i].cmp(&b[i]), turns == (i == 3)));
            names.chain([a[2].cmp(&b[2])]).chain(numbers).reduce(std::cmp::Ordering::then).unwrap()
        });
        v.gallop_columns()
            .by_fields(&first, |row, column| name(row.0[column.0]))
            .descending_if(|column| column.1)
            .by_key(|row| row.0[2])
            .by_keys(&last, |row, column| row.0[column.0])
            .descending_if(|column| column.1)
            .descending()
            .descending_if(|column| column.0 == 3)
            .sort();
        assert!(v == expected, "seed {seed}");
    }
}

#[test]
fn a_listed_field_may_borrow_from_its_item_and_an_empty_list_moves_nothing() {
    let table = [vec!["b", "a", "b"], vec!["z", "z", "y"]];
    let mut rows = [0, 1, 2];
    rows.gallop_columns().by_fields(&table, |&row, column| &column[row]).sort();
    assert_eq!(rows, [1, 2, 0]);
    let mut v = Vec::from_iter((0..100).rev());
    v.gallop_columns().by_fields(&table[..0], |&row, column| &column[row]).descending().sort();
    assert!(v.into_iter().eq((0..100).rev()));
}

/// Every twentieth column sets one row apart, so there are ties to the very end.
#[test]
#[cfg_attr(miri, ignore = "too long")]
fn twenty_thousand_columns_fit_a_small_stack() {
    let sort = || {
        let mut v = Vec::from_iter(0..1020u32);
        Rng(5).shuffle(&mut v);
        let list = Vec::from_iter(0..20_000);
        v.gallop_columns().by_keys(&list, |&row, &column| 20 * row != column).sort();
        assert!(v[..1000].iter().copied().eq(0..1000));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(sort).unwrap().join().unwrap();
}
