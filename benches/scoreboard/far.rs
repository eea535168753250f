//! The cells whose slices, or the keys behind them, exceed the caches.

use crate::board::Board;
use crate::calls::{Bare, Key};
use crate::generated::{by_first, by_key, record};
use crate::numbers::{MILLISECONDS_A_DAY, first};
use common::patterns::Rng;
use common::race::Lens;
use common::strings::Dictionary;

const POINTER_LENS: &[usize] = &[400_000, 2_000_000];

pub fn pointers(board: &mut Board<'_>, words: &Dictionary) {
    const FAMILY: &str = "far_pointers";
    for &len in POINTER_LENS {
        let name = format!("random/positions/{len}");
        if board.wants(FAMILY, &name) {
            let mut rng = board.rng(len);
            let keys: Vec<u64> = (0..len).map(|_| rng.word()).collect();
            let compare = |&a: &u32, &b: &u32| keys[a as usize].cmp(&keys[b as usize]);
            board.batch((FAMILY, name), Lens::Each(len), compare, || (0..len as u32).collect());
        }
    }
    board.run((FAMILY, &["random"]), ("boxed", POINTER_LENS), |key, _| Box::new(key), Ord::cmp);
    let word = |rng: &mut Rng| words.word(rng).to_owned();
    board.elements((FAMILY, "words/string"), POINTER_LENS, String::cmp, |_, rng| word(rng));
    board.elements((FAMILY, "words/record"), POINTER_LENS, by_key, |_, rng| {
        (word(rng), [rng.key(); 3])
    });
    board.elements((FAMILY, "keys_300/record"), POINTER_LENS, by_key, |len, rng| {
        (words.one_of(300, len, rng).to_owned(), [rng.key(); 3])
    });
    type Boxed = Box<(String, [u64; 5])>;
    let by_name = |a: &Boxed, b: &Boxed| a.0.cmp(&b.0);
    board.elements((FAMILY, "words/boxed_record"), POINTER_LENS, by_name, |_, rng| {
        Box::new((word(rng), [rng.key(); 5]))
    });
}

pub fn text(board: &mut Board<'_>, words: &Dictionary) {
    for pattern in ["words", "hex", "urls", "keys_3000"] {
        let make = |len, rng: &mut Rng| words.strings(pattern, len, rng);
        board.inputs(("far_text", &format!("{pattern}/string")), POINTER_LENS, Bare, make);
    }
}

pub fn numbers(board: &mut Board<'_>) {
    let (family, lens) = (("far_numbers", &["random"][..]), [2_000_000, 16_000_000]);
    board.run(family, ("u64", &lens), |key, _| Rng(key).word(), Bare);
    board.run(family, ("u32", &lens), |key, _| key as u32, Bare);
    let time = |key, i| (Rng(key).below(MILLISECONDS_A_DAY), i);
    board.run(family, ("time", &lens), time, Key(first));
    board.run((family.0, &["distinct_1000"]), ("pair", &lens), |key, i| (key, i), Key(first));
    board.elements((family.0, "sum_of_three/f64_bits"), &lens, Bare, |_, rng| {
        (rng.unit() + rng.unit() + rng.unit()).to_bits()
    });
    let wide = |key, i| record::<6>(Rng(key).word(), i);
    let by_first_word = Key(|record: &[u64; 6]| record[0]);
    board.run(family, ("rec48", &lens.map(|len| len / 4)), wide, by_first_word);
}

pub fn plain(board: &mut Board<'_>) {
    let family = ("far_plain", &["random", "distinct_4", "distinct_20", "distinct_1000"][..]);
    let lens = &[100_000, 2_000_000];
    board.run(family, ("pair", lens), |key, i| (key, i), by_key);
    board.run(family, ("rec64", lens), record::<8>, by_first);
}
