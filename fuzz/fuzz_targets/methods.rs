//! The buffer, merge and fallible methods: first with an honest comparator, then with a hostile
//! one.
#![no_main]

use gallop_sort_fuzz::Input;
use gallop_sort_fuzz::common::hostile::{fail_at, survive};
use gallop_sort_fuzz::common::oracle::{Method, agrees_with_std};

fn run<const WORDS: usize, const PAD: usize>(mut input: Input<'_>) {
    let (choice, keys) = (input.byte(), input.keys(5_000));
    let (position, stop_at) = (input.size(keys.len()), input.size(32 * keys.len()));
    let method = match choice % 4 {
        0 => Method::Buffer(position),
        1 => Method::Merge(position),
        2 => Method::Merge(keys.len() - position),
        _ => return check_error::<PAD>(&keys, stop_at, &mut input.comparator()),
    };
    assert!(agrees_with_std::<WORDS>(&keys, method));
    let keys = if choice & 4 == 0 { method.prepare(&keys) } else { keys };
    survive::<PAD>(&keys, method, (choice >= 128).then_some(stop_at), &mut input.comparator());
}

fn check_error<const PAD: usize>(
    keys: &[u64],
    k: usize,
    is_less: &mut dyn FnMut(u64, u64) -> bool,
) {
    let (result, count) = fail_at::<PAD>(keys, k, is_less);
    assert!(count <= k + 1, "the comparator was called after its error");
    assert_eq!(result, if count > k { Err(k) } else { Ok(()) });
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    match input.byte() % 4 {
        0 => run::<2, 0>(input),
        1 => run::<15, 11>(input),
        2 => run::<16, 14>(input),
        // Wider than the stack's buffer, so there is none at all; and few, since each takes long to
        // move.
        _ => {
            let keys = input.keys(300);
            let method = [Method::Buffer(0), Method::Merge(keys.len() / 3)][keys.len() % 2];
            assert!(agrees_with_std::<520>(&keys, method));
            survive::<520>(&keys, method, Some(input.size(5_000)), &mut input.comparator());
        }
    }
});
