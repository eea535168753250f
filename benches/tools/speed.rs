//! Races `gallop_sort_by` against std in whatever profile this is built, and panics if their results
//! differ. It also runs in WebAssembly, under `wasm.mjs`.

use common::patterns::{Rng, generate};
use common::race::{Alias, geometric_mean, inputs_per_batch, lower_quartile};
use gallop_sort::SliceExt;
use std::time::Duration;

const PATTERNS: [&str; 5] = ["random", "distinct_20", "append_5", "swaps_1", "ascending"];
const LENS: [usize; 3] = [12, 300, 30_000];

/// The elements that one timing covers, and the timings of each sort in a cell.
const TIMED: usize = 30_000;
const ROUNDS: usize = 12;

#[cfg(not(target_family = "wasm"))]
mod host {
    use std::sync::LazyLock;
    use std::time::{Duration, Instant};

    pub fn now() -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    pub fn print(line: &str) {
        println!("{line}");
    }
}

#[cfg(target_family = "wasm")]
mod host {
    use std::time::Duration;

    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        safe fn milliseconds() -> f64;
        safe fn print_bytes(start: *const u8, len: usize);
    }

    pub fn now() -> Duration {
        Duration::from_secs_f64(milliseconds() / 1e3)
    }

    pub fn print(line: &str) {
        print_bytes(line.as_ptr(), line.len());
    }
}

/// Nanoseconds per element for our sort and for std's.
#[expect(clippy::unnecessary_sort_by, reason = "this measures the comparator path")]
fn race<T: Ord>(batch: &[T], len: usize) -> [f64; 2] {
    let sorts: [fn(&mut [T]); 2] =
        [|v| v.gallop_sort_by(|a, b| a.cmp(b)), |v| v.sort_by(|a, b| a.cmp(b))];
    let mut copies = [Alias::new(batch), Alias::new(batch)];
    let mut timings: [Vec<Duration>; 2] = Default::default();
    for round in 0..ROUNDS {
        let first = round * TIMED % batch.len();
        let results = copies.each_mut().map(|copy| copy.fresh_part(first..first + TIMED));
        for who in [round % 2, 1 - round % 2] {
            let start = host::now();
            results[who].chunks_mut(len).for_each(sorts[who]);
            timings[who].push(host::now() - start);
        }
        assert!(results[0] == results[1], "the two sorts disagree");
    }
    timings.map(|each| lower_quartile(each) / TIMED as f64)
}

fn main() {
    let mut speed_ups = Vec::new();
    for pattern in PATTERNS {
        for len in LENS {
            let mut rng = Rng(len as u64);
            let keys: Vec<u64> =
                (0..inputs_per_batch(len)).flat_map(|_| generate(pattern, len, &mut rng)).collect();
            let strings: Vec<String> = keys.iter().map(|key| format!("{key:010}")).collect();
            for (name, [ours, std]) in [("u64", race(&keys, len)), ("string", race(&strings, len))]
            {
                let speed_up = std / ours;
                host::print(&format!("{speed_up:6.2}{ours:9.2}{std:9.2}  {pattern}/{name}/{len}"));
                speed_ups.push(speed_up);
            }
        }
    }
    let worst = speed_ups.iter().copied().fold(f64::INFINITY, f64::min);
    host::print(&format!("mean {:.2}, worst {worst:.2}", geometric_mean(speed_ups.into_iter())));
}
