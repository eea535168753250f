//! The cells that sort real files, read where Debian installs them.

use crate::board::Board;
use std::cmp::Ordering;

const FAMILY: &str = "real";

pub fn run(board: &mut Board<'_>) {
    let words = ("wamerican", "/usr/share/dict/american-english");
    let unicode = ("unicode-data", "/usr/share/unicode/UnicodeData.txt");
    let folded = |word: &str| (word.to_lowercase(), word.to_owned());
    let field = |index: usize| {
        move |line: &str| (line.split(';').nth(index).unwrap_or("").to_owned(), line.to_owned())
    };
    let by_key = |a: &(String, String), b: &(String, String)| a.0.cmp(&b.0);

    cell(board, words, "bytes", str::to_owned, String::cmp);
    cell(board, words, "case-folded", folded, by_key);
    cell(board, words, "length", str::to_owned, |a, b| a.len().cmp(&b.len()));
    cell(board, unicode, "name", field(1), by_key);
    cell(board, unicode, "category", field(2), by_key);
}

fn cell<T: PartialEq + Clone>(
    board: &mut Board<'_>,
    (package, path): (&str, &str),
    order: &str,
    make: impl Fn(&str) -> T,
    compare: impl Fn(&T, &T) -> Ordering + Copy,
) {
    let name = format!("{package}/{order}");
    if !board.wants(FAMILY, &name) {
        return;
    }
    match std::fs::read_to_string(path) {
        Ok(text) => {
            board.slice((FAMILY, name), compare, &text.lines().map(make).collect::<Vec<T>>())
        }
        Err(error) => println!("{name}: skipped. Install Debian's `{package}` ({path}: {error})"),
    }
}
