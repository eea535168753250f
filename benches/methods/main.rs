//! The methods beyond the plain sort, each beside what one would write without it.
//!
//! `cargo bench --features std --bench methods [-- [GROUP...] [TABLE.csv...]]`

mod keys;
mod memory;
mod rewrites;
mod strings;

use common::race::{Alias, Contender, Lens, geometric_mean, times};
use std::process::ExitCode;
use std::time::Duration;

const GROUPS: [&str; 7] =
    ["cached", "partial", "argsort", "bytes", "rewrites", "buffers", "appends"];

const BUDGET: Duration = Duration::from_millis(300);

/// Times contenders that must agree on the first `checked` elements of each slice.
fn race<T: PartialEq>(
    batch: &[T],
    len: usize,
    checked: usize,
    sorts: &mut [Contender<'_, T>],
) -> Vec<f64> {
    let (mut ours, mut theirs) = (Alias::new(batch), Alias::new(batch));
    let ours = ours.fresh();
    sorts[0](ours, Lens::Each(len));
    for sort in &mut sorts[1..] {
        let theirs = theirs.fresh();
        sort(theirs, Lens::Each(len));
        assert!(
            ours.chunks(len).zip(theirs.chunks(len)).all(|(a, b)| a[..checked] == b[..checked])
        );
    }
    times(batch, Lens::Each(len), BUDGET, sorts)
}

/// The cells of one group.
struct Report(Vec<f64>);

impl Report {
    fn new(title: &str) -> Report {
        println!("\n{title}\nspeed-up    ours    peer (ns per element)");
        Report(Vec::new())
    }

    /// `nanos` has our time, and then those of the peers.
    fn cell(&mut self, name: &str, nanos: &[f64]) {
        let peer = nanos[1..].iter().copied().fold(f64::INFINITY, f64::min);
        println!("{:8.2}{:8.2}{peer:8.2}  {name}", peer / nanos[0], nanos[0]);
        self.0.push(peer / nanos[0]);
    }

    fn sum_up(self) {
        let worst = self.0.iter().copied().fold(f64::INFINITY, f64::min);
        println!("mean {:.2}, worst {worst:.2}", geometric_mean(self.0.into_iter()));
    }
}

fn run() -> Result<(), String> {
    let args = std::env::args().skip(1).filter(|arg| arg != "--bench");
    let (tables, named): (Vec<_>, Vec<_>) =
        args.partition(|arg| arg.to_lowercase().ends_with(".csv"));
    if let Some(arg) = named.iter().find(|arg| !GROUPS.contains(&arg.as_str())) {
        return Err(format!("`{arg}` is no CSV file, and not one of {}", GROUPS.join(", ")));
    }
    for group in GROUPS
        .into_iter()
        .filter(|group| named.is_empty() || named.iter().any(|name| name == group))
    {
        match group {
            "cached" => keys::cached(),
            "partial" => keys::partial(),
            "argsort" => keys::argsort(),
            "bytes" => strings::bytes(&tables)?,
            "rewrites" => rewrites::run(),
            "buffers" => memory::buffers(),
            _ => memory::appends(),
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    common::text::exit_with("methods", run())
}
