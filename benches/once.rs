//! Sorts random `u64` once through a comparator, for cachegrind and profilers. `none` does everything but the sort.
//!
//! `cargo bench --bench once [-- gallop|std|glidesort|none [LEN]]`

use common::patterns::{Rng, generate};
use gallop_sort::SliceExt;

fn main() {
    let mut args = std::env::args().skip(1).filter(|arg| arg != "--bench");
    let sort = args.next().unwrap_or_else(|| "gallop".to_owned());
    let len = args.next().map_or(1_000_000, |len| len.parse().expect("LEN is a number"));
    let mut v = generate("random", len, &mut Rng(1));
    match sort.as_str() {
        "gallop" => v.gallop_sort_by(u64::cmp),
        "std" => v.sort(),
        "glidesort" => glidesort::sort(&mut v),
        "none" => {}
        _ => return println!("`{sort}` is not one of gallop, std, glidesort and none"),
    }
    println!("{sort}: the middle element is {:?}", v.get(len / 2));
}
