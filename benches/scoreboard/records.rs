//! The cells whose order is derived, or has logic of its own.

use crate::board::Board;
use crate::calls::{Bare, Key};
use common::patterns::Rng;
use common::strings::Dictionary;
use std::net::IpAddr;

const FAMILY: &str = "records";
const SIZES: &[usize] = &[6, 11, 18, 60, 1_000, 50_000];

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Package {
    name: String,
    version: (u32, u32, u32),
    source: Option<String>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Null,
    Number(i64),
    Text(String),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Name(Box<str>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Location {
    line: u32,
    column: u32,
}

#[derive(PartialEq)]
struct Diagnostic {
    message: String,
    severity: u8,
    location: Location,
}

pub fn run(board: &mut Board<'_>, words: &Dictionary) {
    let word = |rng: &mut Rng| words.word(rng).to_owned();
    let small = |rng: &mut Rng| rng.below(20) as u32;
    board.elements((FAMILY, "packages"), SIZES, Bare, |_, rng| Package {
        name: word(rng),
        version: (small(rng), small(rng), small(rng)),
        source: (rng.below(2) == 0).then(|| word(rng)),
    });
    board.elements((FAMILY, "values"), SIZES, Bare, |_, rng| match rng.below(10) {
        0 => Value::Null,
        1..5 => Value::Number(rng.word() as i64),
        _ => Value::Text(word(rng)),
    });
    board.elements((FAMILY, "names"), SIZES, Bare, |_, rng| Name(word(rng).into()));
    board.elements((FAMILY, "addresses"), SIZES, Bare, |_, rng| {
        IpAddr::V4((rng.key() as u32).into())
    });

    let by_name = |a: &(String, [u64; 3]), b: &(String, [u64; 3])| a.0.cmp(&b.0);
    board.elements((FAMILY, "by_name"), SIZES, by_name, |_, rng| (word(rng), [rng.key(); 3]));
    let folded = |a: &String, b: &String| {
        a.chars().flat_map(char::to_lowercase).cmp(b.chars().flat_map(char::to_lowercase))
    };
    board.elements((FAMILY, "folded"), SIZES, folded, |_, rng| word(rng));
    let by_both =
        |a: &[f64; 2], b: &[f64; 2]| a[0].total_cmp(&b[0]).then_with(|| a[1].total_cmp(&b[1]));
    board.elements((FAMILY, "points"), SIZES, by_both, |len, rng| {
        [rng.below(len) as f64, rng.unit()]
    });
    let by_place = Key(|each: &Diagnostic| (each.severity, each.location));
    board.elements((FAMILY, "diagnostics"), SIZES, by_place, |_, rng| Diagnostic {
        message: word(rng),
        severity: rng.below(4) as u8,
        location: Location { line: rng.below(2000) as u32, column: rng.below(100) as u32 },
    });
}
