//! The cells of short slices whose keys repeat, or come in interleaved streams.

use crate::board::Board;
use crate::generated::by_key;

pub fn run(board: &mut Board<'_>) {
    let family =
        ("repeats", &["riffle_8", "distinct_20", "distinct_4", "zeros_95", "middle_90"][..]);
    let sizes = &[100, 300, 1_500];
    board.run(family, ("u64", sizes), |key, _| key, u64::cmp);
    board.run(family, ("string", sizes), |key, _| format!("{key:010}"), String::cmp);
    for period in [2, 3, 5] {
        let name = format!("period_{period}/u8_pair");
        board.inputs(("cycles", &name), &[70, 100, 125, 300, 900], by_key, |len, rng| {
            let keys: Vec<u8> = (0..period).map(|_| rng.word() as u8).collect();
            keys.into_iter().cycle().zip(0..len as u32).collect()
        });
    }
}
