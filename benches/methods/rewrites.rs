//! What a call of std's gains from the new name alone, and from a rewrite whose key is read.

use crate::race;
use common::patterns::Rng;
use common::race::{Contender, each};
use common::strings::Dictionary;
use gallop_sort::{SliceExt, float_key};
use std::cmp::Ordering;
use std::path::PathBuf;

const LEN: usize = 100_000;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Id(u64);

pub fn run() {
    let Some(words) = Dictionary::installed() else {
        return println!("rewrites: skipped. Install Debian's `wamerican-insane`.");
    };
    println!("\nRewrites of a sort_by on {LEN} random pairs, as speed-ups over std's");
    println!("  renamed rewritten  rewritten, over sort_unstable_by");
    let rng = &mut Rng(8);
    let by_first = |v: &mut [(u64, u64)]| v.gallop_sort_by_key(|x| x.0);
    row("integer", |_| (rng.key(), rng.key()), |a, b| a.0.cmp(&b.0), by_first);
    let by_float = |v: &mut [(f64, u64)]| v.gallop_sort_by_key(|x| float_key(x.0));
    row("float", |_| (rng.unit(), rng.key()), |a, b| a.0.total_cmp(&b.0), by_float);
    let by_inner = |v: &mut [(Id, u64)]| v.gallop_sort_by_key(|(Id(id), _)| *id);
    row("newtype", |_| (Id(rng.key()), rng.key()), |a, b| a.0.cmp(&b.0), by_inner);
    let by_name = |v: &mut [(String, u64)]| v.gallop_columns().by_field(|x| &x.0).sort();
    row("string", |_| (words.word(rng).to_owned(), rng.key()), |a, b| a.0.cmp(&b.0), by_name);
    let paths = words.strings("shuffled_walk", LEN, rng);
    let by_path = |v: &mut [(PathBuf, u64)]| v.gallop_columns().by_field(|x| &x.0).sort();
    row("path", |i| (PathBuf::from(&paths[i]), rng.key()), |a, b| a.0.cmp(&b.0), by_path);
    let by_both =
        |v: &mut [(String, u64)]| v.gallop_columns().by_field(|x| &x.0).by_key(|x| x.1).sort();
    row("two fields", |_| (words.one_of(300, 1, rng).to_owned(), rng.key()), Ord::cmp, by_both);
}

fn row<T: PartialEq>(
    name: &str,
    make: impl FnMut(usize) -> T,
    compare: impl Fn(&T, &T) -> Ordering + Copy,
    rewritten: impl FnMut(&mut [T]),
) {
    let batch: Vec<T> = (0..LEN).map(make).collect();
    let mut rewritten = each(rewritten);
    let stable: &mut [Contender<'_, T>] = &mut [
        &mut each(|v| v.sort_by(compare)),
        &mut each(|v| v.gallop_sort_by(compare)),
        &mut rewritten,
    ];
    let nanos = race(&batch, LEN, LEN, stable);
    // An unstable sort may give ties another order, so its result is not checked.
    let unstable =
        race(&batch, LEN, 0, &mut [&mut each(|v| v.sort_unstable_by(compare)), &mut rewritten]);
    let [renamed, read] = [1, 2].map(|who| nanos[0] / nanos[who]);
    println!("{renamed:9.2}{read:10.2}{:11.2}  {name}", unstable[0] / unstable[1]);
}
