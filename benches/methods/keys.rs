//! Cached keys, partial sorts and orders of indices.

use crate::{BUDGET, Report, race};
use common::patterns::{Rng, generate};
use common::race::{Contender, Lens, each, inputs_per_batch, times};
use gallop_sort::SliceExt;
use std::hint::black_box;

pub fn cached() {
    fn cells<K: Ord>(report: &mut Report, type_name: &str, key: impl Fn(&u64) -> K + Copy) {
        for pattern in ["random", "distinct_20", "swaps_1"] {
            for len in [30, 1_000, 10_000, 300_000] {
                let mut rng = Rng(1);
                let batch: Vec<u64> = (0..inputs_per_batch(len))
                    .flat_map(|_| generate(pattern, len, &mut rng))
                    .collect();
                let sorts: &mut [Contender<'_, u64>] = &mut [
                    &mut each(|v| v.gallop_sort_by_cached_key(key)),
                    &mut each(|v| v.sort_by_cached_key(key)),
                ];
                report
                    .cell(&format!("{pattern}/{type_name}/{len}"), &race(&batch, len, len, sorts));
            }
        }
    }
    let mut report = Report::new("gallop_sort_by_cached_key on u64, beside std's");
    cells(&mut report, "u32", |&key| key as u32);
    cells(&mut report, "u64", |&key| key);
    cells(&mut report, "string", |key| format!("{key:010}"));
    report.sum_up();
}

pub fn partial() {
    const LEN: usize = 1_000_000;
    let mut report = Report::new(
        "gallop_partial_sort_by_key, beside a whole sort or a selection of tagged keys",
    );
    for pattern in ["random", "descending", "distinct_20", "swaps_1"] {
        let keys = generate(pattern, LEN, &mut Rng(2));
        let batch: Vec<(u32, u32)> = keys.iter().map(|&key| key as u32).zip(0..).collect();
        for k in [10, 1_000, 100_000] {
            let select = |v: &mut [(u32, u32)]| {
                let mut tagged: Vec<(u32, u32)> = v.iter().map(|pair| pair.0).zip(0..).collect();
                tagged.select_nth_unstable(k - 1);
                tagged[..k].sort_unstable();
                let first: Vec<_> = tagged[..k].iter().map(|&(_, i)| v[i as usize]).collect();
                v[..k].copy_from_slice(&first);
            };
            let sorts: &mut [Contender<'_, (u32, u32)>] = &mut [
                &mut each(|v: &mut [(u32, u32)]| v.gallop_partial_sort_by_key(k, |pair| pair.0)),
                &mut each(|v: &mut [(u32, u32)]| v.sort_by_key(|pair| pair.0)),
                &mut each(select),
            ];
            report.cell(&format!("{pattern}/{k}"), &race(&batch, LEN, k, sorts));
        }
    }
    report.sum_up();
}

pub fn argsort() {
    fn by_hand(v: &[u64]) -> Vec<usize> {
        let mut order: Vec<usize> = (0..v.len()).collect();
        order.sort_by_key(|&i| v[i]);
        order
    }
    fn cells(name: &str, ours: impl Fn(&[u64]) -> Vec<usize>) {
        let mut report =
            Report::new(&format!("{name} on u64, beside sorting positions by their keys"));
        for pattern in ["random", "distinct_1000", "swaps_1"] {
            for len in [20_000, 1_000_000] {
                let keys = generate(pattern, len, &mut Rng(3));
                assert_eq!(ours(&keys), by_hand(&keys));
                let sorts: &mut [Contender<'_, u64>] = &mut [
                    &mut each(|v| drop(black_box(ours(v)))),
                    &mut each(|v| drop(black_box(by_hand(v)))),
                ];
                report.cell(&format!("{pattern}/{len}"), &times(&keys, Lens::WHOLE, BUDGET, sorts));
            }
        }
        report.sum_up();
    }
    cells("gallop_argsort_by_key", |v| v.gallop_argsort_by_key(|&key| key));
    cells("gallop_argsort", |v| v.gallop_argsort());
}
