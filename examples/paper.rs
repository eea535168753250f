//! Comparisons per element for each of the paper's policies and routines, and its two
//! counterexamples.
//!
//! `cargo run --release --features lab --example paper [-- FILE]`

use common::oracle::count_comparisons;
use common::patterns::{Rng, generate};
use gallop_sort::SliceExt;
use gallop_sort::lab::{self, Policy, Routine};
use std::cmp::Ordering;
use std::io::{Result, Write};
use std::process::ExitCode;

const POLICIES: [(&str, Policy); 8] = [
    ("PowerSort", Policy::PowerSort),
    ("PeekSort", Policy::PeekSort),
    ("TimSort", Policy::TimSort),
    ("adaptive ShiversSort", Policy::AdaptiveShiversSort),
    ("ShiversSort", Policy::ShiversSort),
    ("2-MergeSort", Policy::AlphaMergeSort { alpha: 2.0 }),
    ("2-StackSort", Policy::AlphaStackSort { alpha: 2.0 }),
    ("NaturalMergeSort", Policy::NaturalMergeSort),
];
const ROUTINES: [(&str, Routine); 7] = [
    ("naive", Routine::Naive),
    ("t = 0", Routine::Galloping { t: 0 }),
    ("t = 7", Routine::Galloping { t: 7 }),
    ("TimSort", Routine::TimSort { initial_t: 7 }),
    ("τ = 1", Routine::Polylogarithmic { tau: 1.0 }),
    ("τ = 1/16", Routine::Polylogarithmic { tau: 0.0625 }),
    ("loglog", Routine::LogLogLog),
];

fn main() -> ExitCode {
    common::text::run_example("paper", |file, out| {
        writeln!(out, "Comparisons per element. The columns are merging routines.\n")?;
        if let Some((title, lines)) = file {
            return policy_table(&title, &ranks(&lines), out);
        }
        for pattern in ["random", "sqrt_runs", "swaps_1", "riffle_8", "distinct_20"] {
            policy_table(pattern, &generate(pattern, 100_000, &mut Rng(1)), out)?;
        }
        let title = "Section 5.2: TimSort's routine falls ever further behind the naive one";
        growth_table(title, (4..=10).map(lab::overhead_input), out)?;
        let title =
            "Section 5.3: on three values, TimSort's routine turns upwards as the others level off";
        growth_table(title, (3..=9).map(|p| lab::three_value_input(p, 4)), out)
    })
}

/// Numbers that compare as the lines do, which makes the 58 sorts quick.
fn ranks(lines: &[Vec<u8>]) -> Vec<usize> {
    let mut distinct: Vec<&Vec<u8>> = lines.iter().collect();
    distinct.gallop_sort();
    distinct.dedup();
    lines.iter().map(|line| distinct.partition_point(|&other| other < line)).collect()
}

fn per_element<T: Ord + Clone>(
    data: &[T],
    sort: impl FnOnce(&mut [T], &mut dyn FnMut(&T, &T) -> Ordering),
) -> f64 {
    count_comparisons(data, sort) as f64 / data.len().max(1) as f64
}

fn routine_names(routines: &[(&str, Routine)]) -> String {
    routines.iter().map(|(name, _)| format!("{name:>9}")).collect()
}

fn routine_counts<T: Ord + Clone>(
    data: &[T],
    policy: Policy,
    routines: &[(&str, Routine)],
) -> String {
    let count = |routine: Routine| {
        per_element(data, |v, compare| {
            lab::sort_by(v, policy, routine, compare).expect("the parameters are in range");
        })
    };
    routines.iter().map(|&(_, routine)| format!("{:9.3}", count(routine))).collect()
}

/// The counts of `gallop_sort` and of std.
fn product_counts<T: Ord + Clone>(data: &[T]) -> [f64; 2] {
    [
        per_element(data, |v, compare| v.gallop_sort_by(compare)),
        per_element(data, |v, compare| v.sort_by(compare)),
    ]
}

fn policy_table<T: Ord + Clone>(title: &str, data: &[T], out: &mut dyn Write) -> Result<()> {
    let (runs, dual_runs) = (lab::runs(data, T::cmp), lab::dual_runs(data, T::cmp));
    writeln!(out, "{title}: n = {}", data.len())?;
    writeln!(out, "  H  = {:5.2} over {} runs", lab::entropy(&runs), runs.len())?;
    writeln!(out, "  H* = {:5.2} over {} dual runs", lab::entropy(&dual_runs), dual_runs.len())?;
    writeln!(out, "  {:20}{}", "", routine_names(&ROUTINES))?;
    for (name, policy) in POLICIES {
        writeln!(out, "  {name:20}{}", routine_counts(data, policy, &ROUTINES))?;
    }
    let [ours, std] = product_counts(data);
    writeln!(out, "  {:20}{ours:9.3}\n  {:20}{std:9.3}\n", "gallop_sort", "std sort")
}

fn growth_table<T: Ord + Clone>(
    title: &str,
    inputs: impl Iterator<Item = Vec<T>>,
    out: &mut dyn Write,
) -> Result<()> {
    let chosen = [0, 2, 3, 4].map(|column| ROUTINES[column]);
    writeln!(out, "{title} (TimSort's policy)")?;
    writeln!(out, "{:>10}{}{:>13}{:>9}", "n", routine_names(&chosen), "gallop_sort", "std")?;
    for data in inputs {
        let (routines, [ours, std]) =
            (routine_counts(&data, Policy::TimSort, &chosen), product_counts(&data));
        writeln!(out, "{:10}{routines}{ours:13.3}{std:9.3}", data.len())?;
    }
    writeln!(out)
}
