//! gallop_sort beside std and glidesort, as `docs/performance.md` describes.
//!
//! `cargo bench --bench scoreboard [-- [--chart FILE.svg] FILTER...]`

mod board;
mod cell;
mod chart;
#[path = "../../tests/common/mod.rs"]
mod common;
mod files;

use board::Board;
use common::heap::CountingAllocator;
use common::patterns::FAMILIES;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn record<const WORDS: usize>(key: u64, position: u64) -> [u64; WORDS] {
    let mut record = [position; WORDS];
    record[0] = key;
    record
}

fn run_four_types(
    board: &mut Board,
    family: (&'static str, &[&str]),
    narrow: &[usize],
    wide: &[usize],
) {
    board.run(family, ("u64", narrow), |key, _| key, u64::cmp);
    board.run(family, ("pair", narrow), |key, i| (key, i), |a, b| a.0.cmp(&b.0));
    board.run(family, ("rec64", wide), record::<8>, |a, b| a[0].cmp(&b[0]));
    board.run(family, ("string", wide), |key, _| format!("{key:020}"), String::cmp);
}

fn main() -> std::io::Result<()> {
    let mut args: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    let chart_path = args.iter().position(|arg| arg == "--chart").map(|flag| {
        args.remove(flag);
        if flag < args.len() { args.remove(flag) } else { "docs/scoreboard.svg".to_owned() }
    });
    let mut board = Board::new(args);

    for family in FAMILIES {
        run_four_types(&mut board, family, &[500, 10_000, 1_000_000], &[500, 10_000, 200_000]);
    }
    let short = &[3, 8, 20, 50];
    run_four_types(&mut board, ("small", &["random", "ascending", "swaps_1"]), short, short);
    let large: (&str, &[&str]) = ("large", &["random", "swaps_1", "distinct_20"]);
    board.run(large, ("rec256", &[500, 10_000]), record::<32>, |a, b| a[0].cmp(&b[0]));
    board.run(large, ("rec1024", &[500, 10_000]), record::<128>, |a, b| a[0].cmp(&b[0]));
    files::run(&mut board);

    board.print_summary();
    chart_path.map_or(Ok(()), |path| std::fs::write(path, chart::render(&board.summaries())))
}
