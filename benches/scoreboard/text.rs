//! The cells whose keys are strings, and reach the sort as such.

use crate::board::Board;
use crate::calls::{Bare, ByBytes, Calls, Key};
use common::patterns::Rng;
use common::race::Lens;
use common::strings::{Dictionary, NESTED, TEXTS};
use std::path::PathBuf;

pub fn run(board: &mut Board<'_>, words: &Dictionary) {
    for (family, sizes) in
        [("text_short", &[6, 12, 20, 40, 100][..]), ("text_long", &[300, 5_000, 300_000])]
    {
        for pattern in TEXTS {
            let make = |len, rng: &mut Rng| words.strings(pattern, len, rng);
            board.inputs((family, &format!("{pattern}/string")), sizes, Bare, make);
        }
    }
    for pattern in ["words", "urls"] {
        let sizes = &[8, 40, 1_000, 100_000];
        let make =
            |len, rng: &mut Rng| words.strings(pattern, len, rng).into_iter().zip(0..).collect();
        let (cloned, lowered) =
            (Key(|x: &(String, u64)| x.0.clone()), Key(|x: &(String, u64)| x.0.to_lowercase()));
        board.inputs(("clones", &format!("{pattern}/clone")), sizes, cloned, make);
        board.inputs(("clones", &format!("{pattern}/lowercase")), sizes, lowered, make);
    }
    paths(board, words);
    nested(board, words, "sort", Bare);
    nested(board, words, "by_bytes", ByBytes);
}

fn paths(board: &mut Board<'_>, words: &Dictionary) {
    if !cfg!(feature = "std") {
        return println!("Paths are skipped. Add `--features std`.");
    }
    for pattern in ["walk", "shuffled_walk", "assets"] {
        let make = |len, rng: &mut Rng| {
            words.strings(pattern, len, rng).into_iter().map(PathBuf::from).collect()
        };
        board.inputs(("paths", pattern), &[12, 100, 3_000, 100_000], Bare, make);
    }
    // Either all paths share a root with `..` in it, or one of them has a doubled slash.
    for (name, root, odd_root) in [
        ("odd_root", "/srv/bin/../site", "/srv/bin/../site"),
        ("doubled_slash", "/srv/site", "/srv/site/"),
    ] {
        board.inputs(("spelled", name), &[3_000, 50_000], Bare, |len, rng| {
            let odd = rng.index(len);
            let path = |i| {
                let root = if i == odd { odd_root } else { root };
                format!("{root}/d{}/e{}/f{}.rs", rng.below(30), rng.below(30), rng.below(1000))
            };
            (0..len).map(path).map(PathBuf::from).collect()
        });
    }
}

fn nested(board: &mut Board<'_>, words: &Dictionary, method: &str, calls: impl Calls<Vec<u8>>) {
    // These strings take kilobytes each, so a batch has fewer than the others.
    const BATCH: usize = 30_000;
    for pattern in NESTED {
        for len in [50, 100, 1_000] {
            let (name, mut rng) = (format!("{pattern}/{method}/{len}"), board.rng(len));
            board.batch(("nested", name), Lens::Each(len), calls, || {
                let strings = (0..BATCH / len).flat_map(|_| words.strings(pattern, len, &mut rng));
                strings.map(String::into_bytes).collect()
            });
        }
    }
}
