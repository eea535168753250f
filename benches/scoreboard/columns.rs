//! The cells that sort by several columns, beside the peers' sorts by the chained comparisons.

use crate::board::Board;
use crate::calls::Columns;
use common::patterns::Rng;
use common::strings::Dictionary;
use gallop_sort::{SliceExt, float_key};
use std::cmp::Reverse;

/// One of `count` values, of which the low ones are far more common.
fn skewed(count: u64, rng: &mut Rng) -> u64 {
    (count as f64 + 1.0).powf(rng.unit()) as u64 - 1
}

pub fn run(board: &mut Board<'_>, words: &Dictionary) {
    for (family, sizes) in
        [("columns_short", &[8, 30, 200]), ("columns_long", &[3_000, 100_000, 1_000_000])]
    {
        type Region = (String, u32, u32, bool);
        let calls = Columns(
            |v: &mut [Region]| {
                v.gallop_columns().by_field(|x| &x.0).by_key(|x| x.1).by(Ord::cmp).sort()
            },
            Region::cmp,
        );
        board.elements((family, "regions"), sizes, calls, |_, rng| {
            let start = rng.below(200_000_000) as u32;
            (format!("chr{}", rng.below(23)), start, start + 50, rng.below(2) == 0)
        });

        let calls = Columns(
            |v: &mut [(String, u32)]| v.gallop_columns().by_field(|x| &x.0).by_key(|x| x.1).sort(),
            <(String, u32)>::cmp,
        );
        board.elements((family, "postings"), sizes, calls, |_, rng| {
            (words.word(rng).to_owned(), rng.key() as u32)
        });

        type Count = (u64, String);
        let calls = Columns(
            |v: &mut [Count]| {
                v.gallop_columns().by_key(|x| x.0).descending().by_field(|x| &x.1).sort()
            },
            |a: &Count, b: &Count| b.0.cmp(&a.0).then_with(|| a.1.cmp(&b.1)),
        );
        board.elements((family, "counts"), sizes, calls, |_, rng| {
            ((1.0 / rng.unit()) as u64, words.word(rng).to_owned())
        });

        type Match = (u32, usize, u32);
        let calls = Columns(
            |v: &mut [Match]| v.gallop_columns().by_key(|x| Reverse(x.0)).by_key(|x| x.2).sort(),
            |a: &Match, b: &Match| b.0.cmp(&a.0).then(a.2.cmp(&b.2)),
        );
        board.inputs((family, "matches"), sizes, calls, |len, rng| {
            (0..len).map(|i| (skewed(30, rng) as u32, i, rng.below(70) as u32)).collect()
        });

        type Triple = (u32, u32, u32);
        let calls = Columns(
            |v: &mut [Triple]| v.gallop_columns().by_key(|x| x.0).by(Ord::cmp).sort(),
            Triple::cmp,
        );
        board.elements((family, "triples"), sizes, calls, |len, rng| {
            (rng.below(len / 8) as u32, rng.below(50) as u32, rng.key() as u32)
        });

        type Offer = (String, f64, [u64; 4]);
        let calls = Columns(
            |v: &mut [Offer]| {
                v.gallop_columns().by_field(|x| &x.0).by_key(|x| float_key(x.1)).descending().sort()
            },
            |a: &Offer, b: &Offer| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)),
        );
        board.elements((family, "offers"), sizes, calls, |_, rng| {
            (words.word(&mut Rng(skewed(300, rng))).to_owned(), rng.unit(), [rng.key(); 4])
        });
    }
}
