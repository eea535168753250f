//! Each run builder under every sequence of answers.

use super::*;
use crate::every_answer::{buffer, check};
use crate::scratch::Scratch;

#[test]
fn detection() {
    for len in 0..=11 {
        check(len, |v, mut is_less| assert!(natural_run(v, &mut is_less) <= len));
    }
}

#[test]
fn short_slices() {
    for len in 0..=8 {
        check(len, |v, mut is_less| sort_short(v, &mut is_less));
    }
}

#[test]
fn extension() {
    for (len, sorted) in (1..=8).map(|len| (len, 1)).chain([(13, 10), (30, 28)]) {
        check(len, |v, mut is_less| assert!(extend::extend(v, sorted, &mut is_less).0 <= len));
    }
}

#[test]
fn taking_strays_out() {
    for (len, slots) in (2..=7).flat_map(|len| [0, 2, 5, 14].map(|slots| (len, slots))) {
        check(len, |v, mut is_less| {
            let mut spare = buffer(slots);
            assert!(strays::extend(v, 2, &mut Scratch::new(&mut spare, 0), &mut is_less).0 <= len);
        });
    }
}

#[test]
fn ranking() {
    for (len, slots) in (0..=8).flat_map(|len| [(len, len), (len, 0)]) {
        check(len, |v, mut is_less| _ = chunk::sort_any(v, &mut buffer(slots), &mut is_less));
    }
}

#[test]
fn partitioning() {
    for (len, pivot) in (1..=6).flat_map(|len| (0..len).map(move |pivot| (len, pivot))) {
        check(len, |v, mut is_less| {
            let mut spare = buffer(len);
            let mut parts = parts::Parts::new(v, &mut spare);
            parts.split::<false>(pivot, &mut is_less);
            // The lower side is in the slice, and the upper one is read from the buffer.
            for _ in 0..2 {
                if let Some(last) = parts.current().len().checked_sub(1) {
                    parts.split::<true>(last / 2, &mut is_less);
                }
                parts.finish();
            }
        });
    }
}
