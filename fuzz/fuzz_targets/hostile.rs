//! A comparator that lies, changes elements and panics as the input says, on elements that own
//! memory.
#![no_main]

use gallop_sort_fuzz::Input;
use gallop_sort_fuzz::common::hostile::{LARGE, NARROW, SMALL, WIDE, WORD};
use gallop_sort_fuzz::common::oracle::Method;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (choice, keys) = (input.byte(), input.keys(10_000));
    let panic_at = (choice >= 128).then(|| input.size(16 * keys.len()));
    let is_less = &mut input.comparator();
    let sizes = [WORD, NARROW, SMALL, WIDE, LARGE];
    sizes[usize::from(choice % 5)](&keys, Method::Sort, panic_at, is_less);
});
