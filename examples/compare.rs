//! Races `gallop_sort` against std on integers and on lines, to show whether switching pays.
//!
//! `cargo run --release --example compare [-- FILE]`

use common::heap::{CountingAllocator, show_bytes};
use common::patterns::{Rng, generate};
use common::race::{Alias, Contender, Lens, checked_peak, each, times};
use common::text;
use gallop_sort::SliceExt;
use std::io::Write;
use std::process::ExitCode;
use std::time::Duration;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

const SAMPLES: [(&str, &str); 5] = [
    ("random", "random order"),
    ("swaps_1", "sorted, but 1% out of place"),
    ("jitter_8", "each near its place, like a log"),
    ("append_5", "sorted, then 5% appended"),
    ("distinct_20", "20 different values"),
];
const SAMPLE_LEN: usize = 100_000;

fn main() -> ExitCode {
    text::run_example("compare", |file, out| match file {
        Some((title, lines)) => {
            compare(&title, "line", &lines, out)?;
            let filled = lines.iter().filter(|line| !line.trim_ascii().is_empty());
            match filled.map(|line| integer(line)).collect::<Option<Vec<i64>>>() {
                Some(numbers) if numbers.len() >= 2 => compare(&title, "integer", &numbers, out),
                _ => Ok(()),
            }
        }
        None => SAMPLES.into_iter().try_for_each(|(pattern, title)| {
            let (keys, title) =
                (generate(pattern, SAMPLE_LEN, &mut Rng(1)), format!("generated, {title}"));
            let lines: Vec<Vec<u8>> = keys.iter().map(|key| format!("{key:020}").into()).collect();
            compare(&title, "integer", &keys, out)?;
            compare(&title, "line", &lines, out)
        }),
    })
}

fn integer(line: &[u8]) -> Option<i64> {
    std::str::from_utf8(line).ok()?.trim().parse().ok()
}

/// Races the two sorts on `items`, each of which is a `noun`.
fn compare<T: Ord>(
    title: &str,
    noun: &str,
    items: &[T],
    out: &mut dyn Write,
) -> std::io::Result<()> {
    let len = items.len();
    writeln!(out, "{title}: {len} {noun}{}", if len == 1 { "" } else { "s" })?;
    if len < 2 {
        return writeln!(out, "  There is nothing to sort.");
    }
    let mut contenders: [Contender<'_, T>; 2] =
        [&mut each(|v: &mut [T]| v.gallop_sort()), &mut each(|v: &mut [T]| v.sort())];
    let mut alias = Alias::new(items);
    let expected = alias.fresh();
    expected.sort();
    let peaks = [0, 1].map(|who| checked_peak(items, Lens::WHOLE, expected, contenders[who]));
    let [Some(our_peak), Some(std_peak)] = peaks else {
        return Err(std::io::Error::other("the two sorts disagree, which is a bug"));
    };
    let nanos = times(items, Lens::WHOLE, Duration::from_millis(500), &mut contenders);
    let (mut our_count, mut std_count) = (0u64, 0u64);
    alias.fresh().gallop_sort_by(|a, b| {
        our_count += 1;
        a.cmp(b)
    });
    alias.fresh().sort_by(|a, b| {
        std_count += 1;
        a.cmp(b)
    });

    writeln!(
        out,
        "  {:12}{:>11}{:>14}{:>10}{:>12}",
        "", "time", "comparisons", "per item", "peak heap"
    )?;
    for (name, nanos, count, peak) in [
        ("gallop_sort", nanos[0], our_count, our_peak),
        ("std sort", nanos[1], std_count, std_peak),
    ] {
        let time = format!("{:.2?}", Duration::from_secs_f64(nanos * len as f64 / 1e9));
        let per_item = count as f64 / len as f64;
        writeln!(out, "  {name:12}{time:>11}{count:14}{per_item:10.2}{:>12}", show_bytes(peak))?;
    }
    writeln!(
        out,
        "  The results agree. gallop_sort ran at {:.2}× std's speed.",
        nanos[1] / nanos[0]
    )?;
    if noun == "integer" {
        writeln!(
            out,
            "  The counts are those of gallop_sort_by. gallop_sort may read digits instead."
        )?;
    }
    if len < 2_000 {
        writeln!(
            out,
            "  With so few {noun}s, the processor learns the input: trust the counts more."
        )?;
    }
    writeln!(out)
}
