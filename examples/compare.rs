//! Races `gallop_sort` against std, to show whether switching pays.
//!
//! `cargo run --release --example compare [-- FILE]`

use common::heap::{CountingAllocator, show_bytes};
use common::patterns::{Rng, generate};
use common::race::{Alias, Contender, Lens, checked_peak, each, inputs_per_batch, times};
use common::strings::Dictionary;
use common::text;
use gallop_sort::{SliceExt, float_key};
use std::cmp::Ordering;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

const SAMPLE_LEN: usize = 100_000;
const LONG_LEN: usize = 1_000_000;

/// Each race is run so many times. If their speed-ups differ by more than the ratio, it is unsteady.
const HEATS: usize = 3;
const STEADY_RATIO: f64 = 1.15;

/// A processor learns the branches of a shorter input that is sorted again and again.
const MIN_TRUSTED_LEN: usize = 2_000;

fn main() -> ExitCode {
    text::run_example("compare", |file, out| {
        let mut rows = Vec::new();
        match file {
            Some((title, lines)) => {
                let count = lines.len();
                writeln!(out, "{title}: {count} line{}", if count == 1 { "" } else { "s" })?;
                if count < 2 {
                    return writeln!(out, "There is nothing to sort.");
                }
                race_file(&lines, &mut rows, out)?;
            }
            None => race_samples(&mut rows, out)?,
        }
        print_table(&rows, out)
    })
}

fn race_samples(rows: &mut Vec<Row>, out: &mut dyn Write) -> io::Result<()> {
    let (words, source) = match Dictionary::installed() {
        Some(words) => (words, "from the system's word list"),
        None => (Dictionary::invented(SAMPLE_LEN), "made of random syllables"),
    };
    writeln!(out, "Racing generated samples, for a few seconds. The words are {source}.")?;
    let rng = &mut Rng(1);
    for (name, pattern, len) in [
        ("words, shuffled", "words", SAMPLE_LEN),
        ("words, shuffled", "words", 20),
        ("words, 1% out of place", "swaps_1", SAMPLE_LEN),
        ("URLs, shuffled", "urls", SAMPLE_LEN),
    ] {
        let batch = (0..inputs_per_batch(len)).flat_map(|_| words.strings(pattern, len, rng));
        rows.push(race_plain(name, &Vec::from_iter(batch), len)?);
    }
    for (name, pattern) in [
        ("integers, shuffled", "random"),
        ("integers, each near its place", "jitter_8"),
        ("integers, 5% appended", "append_5"),
        ("integers, 20 different ones", "distinct_20"),
    ] {
        rows.push(race_plain(name, &generate(pattern, SAMPLE_LEN, rng), SAMPLE_LEN)?);
    }
    let pairs = Vec::from_iter((0..SAMPLE_LEN).map(|_| (rng.index(10_000), rng.index(10_000))));
    rows.push(race_plain("pairs of integers", &pairs, SAMPLE_LEN)?);
    let records = Vec::from_iter((0..SAMPLE_LEN).map(|_| (words.word(rng).to_owned(), rng.key())));
    rows.push(race_plain("pairs of a word and a number", &records, SAMPLE_LEN)?);
    let people =
        Vec::from_iter((0..LONG_LEN).map(|_| (words.word(rng).to_owned(), [rng.key(); 3])));
    type Person = (String, [u64; 3]);
    let by_name = |a: &Person, b: &Person| a.0.cmp(&b.0);
    let (ours, std) =
        (|v: &mut [Person]| v.gallop_sort_by(by_name), |v: &mut [Person]| v.sort_by(by_name));
    rows.push(race("records, compared by name", &people, LONG_LEN, ours, std, by_name)?);
    rows.push(race_joined_tables(rng)?);
    Ok(())
}

/// Eight tables of records are each sorted by a time, and are joined into one.
fn race_joined_tables(rng: &mut Rng) -> io::Result<Row> {
    type Event = (u64, [u64; 7]);
    let times = generate("equal_runs_8", LONG_LEN, rng);
    let events: Vec<Event> = times.into_iter().map(|time| (time, [rng.key(); 7])).collect();
    let by_time = |a: &Event, b: &Event| a.0.cmp(&b.0);
    let (ours, std) =
        (|v: &mut [Event]| v.gallop_sort_by(by_time), |v: &mut [Event]| v.sort_by(by_time));
    race("eight sorted tables, joined", &events, LONG_LEN, ours, std, by_time)
}

/// Sorts the lines as text, and as numbers too if all but the blank ones are such.
fn race_file(lines: &[Vec<u8>], rows: &mut Vec<Row>, out: &mut dyn Write) -> io::Result<()> {
    rows.push(race_plain("as text", lines, lines.len())?);
    match (parse_all::<i64>(lines), parse_all::<f64>(lines)) {
        (Ok(integers), _) if integers.len() >= 2 => {
            rows.push(race_plain("as integers", &integers, integers.len())?)
        }
        (_, Ok(floats)) if floats.len() >= 2 => {
            let floats = Vec::from_iter(floats.into_iter().map(Decimal));
            let ours = |v: &mut [Decimal]| v.gallop_sort_by_key(|x| float_key(x.0));
            let compare = |a: &Decimal, b: &Decimal| a.0.total_cmp(&b.0);
            rows.push(race(
                "as decimals, by float_key",
                &floats,
                floats.len(),
                ours,
                |v| v.sort_by(compare),
                compare,
            )?);
        }
        // A header, a decimal comma or a unit must not pass for a file of text without a word.
        (_, Err(first))
            if lines.iter().filter(|line| line.iter().any(u8::is_ascii_digit)).count()
                > lines.len() / 2 =>
        {
            let (number, line) = (first + 1, String::from_utf8_lossy(&lines[first]));
            writeln!(
                out,
                "It is only sorted as text, since line {number} is no number like -12 or 3.5: {line:.40}"
            )?;
        }
        _ => {}
    }
    Ok(())
}

/// The numbers on all lines that are not blank, or the index of the first line that has none.
fn parse_all<N: std::str::FromStr>(lines: &[Vec<u8>]) -> Result<Vec<N>, usize> {
    let filled =
        lines.iter().map(|line| line.trim_ascii()).enumerate().filter(|(_, line)| !line.is_empty());
    filled
        .map(|(i, line)| str::from_utf8(line).ok().and_then(|line| line.parse().ok()).ok_or(i))
        .collect()
}

/// A float that equals itself even if it is not a number, so that results can be checked.
struct Decimal(f64);

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

/// One race. Each pair of figures has ours first, and then std's.
struct Row {
    name: &'static str,
    len: usize,
    times: [Duration; 2],
    comparisons_each: [f64; 2],
    peak_bytes: [usize; 2],
    is_steady: bool,
    may_be_learnt: bool,
}

fn race_plain<T: Ord>(name: &'static str, batch: &[T], len: usize) -> io::Result<Row> {
    race(name, batch, len, |v| v.gallop_sort(), |v| v.sort(), T::cmp)
}

/// Has both sorts take each slice of `len` in `batch`. They must have the order of `compare`.
fn race<T: PartialEq>(
    name: &'static str,
    batch: &[T],
    len: usize,
    ours: impl FnMut(&mut [T]),
    std: impl FnMut(&mut [T]),
    compare: impl Fn(&T, &T) -> Ordering,
) -> io::Result<Row> {
    let (lens, mut alias) = (Lens::Each(len), Alias::new(batch));
    let mut contenders: [Contender<'_, T>; 2] = [&mut each(ours), &mut each(std)];
    let expected = alias.fresh();
    contenders[1](expected, lens);
    let [Some(our_peak), Some(std_peak)] =
        [0, 1].map(|who| checked_peak(batch, lens, expected, contenders[who]))
    else {
        return Err(io::Error::other("the two sorts disagree, which is a bug"));
    };

    let speed_up = |nanos: &[f64]| nanos[1] / nanos[0];
    let mut heats =
        [(); HEATS].map(|()| times(batch, lens, Duration::from_millis(150), &mut contenders));
    heats.sort_by(|a, b| speed_up(a).total_cmp(&speed_up(b)));

    let comparisons_each = [true, false].map(|is_ours| {
        let mut count = 0u64;
        let counting: &mut dyn FnMut(&T, &T) -> Ordering = &mut |a, b| {
            count += 1;
            compare(a, b)
        };
        for v in alias.fresh().chunks_mut(len) {
            if is_ours { v.gallop_sort_by(&mut *counting) } else { v.sort_by(&mut *counting) }
        }
        count as f64 / batch.len() as f64
    });
    Ok(Row {
        name,
        len,
        times: [0, 1].map(|who| Duration::from_secs_f64(heats[HEATS / 2][who] * len as f64 / 1e9)),
        comparisons_each,
        peak_bytes: [our_peak, std_peak],
        is_steady: speed_up(&heats[HEATS - 1]) <= STEADY_RATIO * speed_up(&heats[0]),
        may_be_learnt: batch.len() < MIN_TRUSTED_LEN,
    })
}

fn print_table(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{:50}{:^20}{:^14}{:^20}", "", "time", "comparisons", "peak heap")?;
    writeln!(
        out,
        "{:30}{:>9}{:>10} {:>10}{:>10}{:>7}{:>7}{:>10}{:>10}",
        "input", "length", "speed-up", "ours", "std", "ours", "std", "ours", "std"
    )?;
    for Row { name, len, times: [ours, std], comparisons_each, peak_bytes, is_steady, .. } in rows {
        let (speed_up, mark) = (std.div_duration_f64(*ours), if *is_steady { ' ' } else { '?' });
        let comparisons = comparisons_each.map(|count| format!("{count:7.1}")).concat();
        let heap = peak_bytes.map(|bytes| format!("{:>10}", show_bytes(bytes))).concat();
        writeln!(
            out,
            "{name:30}{len:9}{speed_up:9.2}×{mark}{ours:>10.1?}{std:>10.1?}{comparisons}{heap}"
        )?;
    }
    writeln!(
        out,
        "\nAll results agree with std's. The comparisons are those of gallop_sort_by, for each element."
    )?;
    if rows.iter().any(|row| !row.is_steady) {
        writeln!(
            out,
            "Warning: the timings marked ? were unsteady. Close other programs, and run this again."
        )?;
    }
    if rows.iter().any(|row| row.may_be_learnt) {
        writeln!(
            out,
            "Warning: the processor learns so short an input, so trust the counts more than the times."
        )?;
    }
    Ok(())
}
