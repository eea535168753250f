//! A comparator that lies, changes elements and panics as the input says, on elements that own
//! memory.
#![no_main]

use gallop_sort_fuzz::Input;
use gallop_sort_fuzz::common::hostile::survive;
use gallop_sort_fuzz::common::oracle::Method;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (choice, keys) = (input.byte(), input.keys(10_000));
    let panic_at = (choice >= 128).then(|| input.size(16 * keys.len()));
    let is_less = &mut input.comparator();
    match choice % 3 {
        0 => survive::<0>(&keys, Method::Sort, panic_at, is_less),
        1 => survive::<11>(&keys, Method::Sort, panic_at, is_less),
        _ => survive::<14>(&keys, Method::Sort, panic_at, is_less),
    };
});
