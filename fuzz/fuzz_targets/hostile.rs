//! A comparator or a key that lies, changes elements and panics as the input says, on elements
//! that own memory.
#![no_main]

use common::hostile::{
    LARGE, NARROW, Owner, SMALL, SurviveKey, WIDE, WORD, Word, survive_key, survive_text,
    survive_wide,
};
use common::oracle::Method;
use gallop_sort_fuzz::Input;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (choice, keys) = (input.byte(), input.keys(10_000));
    let panic_at = (choice >= 128).then(|| input.size(16 * keys.len()));
    if choice & 64 != 0 {
        let slots = (choice & 32 != 0).then(|| input.size(2 * keys.len()));
        let sizes: [SurviveKey; 7] = [
            survive_key::<Word>,
            survive_key::<Owner<0>>,
            survive_key::<Owner<16>>,
            survive_wide::<Owner<0>>,
            survive_text::<Word>,
            survive_text::<Owner<1>>,
            survive_text::<Owner<16>>,
        ];
        sizes[usize::from(choice % 7)](&keys, slots, panic_at, &mut input.key_function());
        return;
    }
    // In a small buffer, a few thousand elements are enough for a distribution.
    let method =
        if choice & 32 != 0 { Method::Buffer(input.size(keys.len() / 4)) } else { Method::Sort };
    let is_less = &mut input.comparator();
    let sizes = [WORD, NARROW, SMALL, WIDE, LARGE];
    sizes[usize::from(choice % 5)](&keys, method, panic_at, is_less);
});
