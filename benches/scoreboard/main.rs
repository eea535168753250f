//! gallop_sort beside std and glidesort, as `docs/performance.md` describes.
//!
//! These types of element occur in the names of cells. The others are defined beside their families.
//!
//! | type | element |
//! |---|---|
//! | `pair`, `u32_pair`, `f64_pair` | `(u64, u64)`, `(u32, u32)` or `(f64, u64)`, by its first field |
//! | `recN`, `triple` | an array of `N` or 24 bytes, by its first `u64` |
//! | `string`, `text` | the key's digits as a `String` |
//! | `boxed`, `option`, `compound` | `Box<u64>`; `Option<u32>`; three integers |
//! | `slow` | a `u64` whose comparator takes twelve extra steps |
//! | `positions`, `rows` | a `u32` index into an array of keys, or of rows of `String`s |

mod board;
mod calls;
mod cell;
mod chart;
mod cliffs;
mod cold;
mod columns;
mod far;
mod fields;
mod files;
mod generated;
mod kinds;
mod long_runs;
mod numbers;
mod options;
mod records;
mod repeats;
mod tables;
mod text;

use board::Board;
use common::heap::CountingAllocator;
use common::strings::Dictionary;
use options::{Options, USAGE};
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn run() -> Result<(), String> {
    let Some(options) = Options::parse(std::env::args().skip(1))? else {
        println!("{USAGE}");
        return Ok(());
    };
    let mut board = Board::new(&options);
    tables::run(&mut board, &options.tables)?;
    match Dictionary::installed() {
        Some(words) => {
            text::run(&mut board, &words);
            records::run(&mut board, &words);
            columns::run(&mut board, &words);
            far::pointers(&mut board, &words);
            far::text(&mut board, &words);
        }
        None => println!("Text and records are skipped. Install Debian's `wamerican-insane`."),
    }
    numbers::run(&mut board);
    far::numbers(&mut board);
    far::plain(&mut board);
    long_runs::run(&mut board);
    cliffs::run(&mut board);
    kinds::run(&mut board);
    fields::run(&mut board);
    generated::run(&mut board);
    repeats::run(&mut board);
    cold::run(&mut board);
    files::run(&mut board);
    board.print_summary()?;
    let Some(path) = &options.chart else { return Ok(()) };
    std::fs::write(path, chart::render(&board.summaries()))
        .map_err(|error| format!("cannot write {path}: {error}"))
}

fn main() -> ExitCode {
    common::text::exit_with("scoreboard", run())
}
