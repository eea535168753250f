//! The methods beyond the plain sort: first with an honest comparator, then with a hostile
//! one.
#![no_main]

use common::hostile::{Owner, Tracked, Word, fail_at, survive, survive_call, survive_columns};
use common::keyed::KEYED;
use common::oracle::{Method, agrees_with_std};
use gallop_sort::SliceExt;
use gallop_sort_fuzz::Input;

fn run<const WORDS: usize, T: Tracked>(mut input: Input<'_>) {
    let (choice, keys) = (input.byte(), input.keys(5_000));
    let (position, stop_at) = (input.size(keys.len()), input.size(32 * keys.len()));
    let method = match choice % 9 {
        0 => Method::Buffer(position),
        1 => Method::Merge(position),
        2 => Method::Merge(keys.len() - position),
        3 => Method::Partial(position),
        4 | 5 => return check_keyed::<T>(&keys, (choice >= 128).then_some(stop_at), input),
        6 => return check_bytes::<T>(&keys, input),
        7 => return check_columns::<T>(&keys, (choice >= 128).then_some(stop_at), input),
        _ => return check_error::<T>(&keys, stop_at, &mut input.comparator()),
    };
    assert!(agrees_with_std::<WORDS>(&keys, method));
    let keys = if choice & 8 == 0 { method.prepare(&keys) } else { keys };
    survive::<T>(&keys, method, (choice >= 128).then_some(stop_at), &mut input.comparator());
}

fn check_keyed<T: Tracked>(keys: &[u64], panic_at: Option<usize>, mut input: Input<'_>) {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by_key(|&i| keys[i]);
    assert!(keys.gallop_argsort() == order && keys.gallop_argsort_by_key(|&key| key) == order);
    let mut positions: Vec<usize> = (0..keys.len()).collect();
    positions.gallop_sort_by_cached_key(|&i| keys[i]);
    assert_eq!(positions, order);
    common::survive_keyed!(
        T,
        keys,
        KEYED[usize::from(input.byte() % 3)],
        panic_at,
        &mut input.comparator(),
    );
}

/// The input chooses which bits of a key each column has.
fn check_columns<T: Tracked>(keys: &[u64], panic_at: Option<usize>, mut input: Input<'_>) {
    let masks = [(); 3].map(|()| input.size(1 << 20) as u64);
    let row =
        |(&key, i): (&u64, u32)| ((key & masks[0]).to_string(), key & masks[1], key & masks[2], i);
    let mut v: Vec<(String, u64, u64, u32)> = keys.iter().zip(0..).map(row).collect();
    let (mut expected, mut listed) = (v.clone(), v.clone());
    expected.sort_by(|a, b| (&a.0, b.1, a.2).cmp(&(&b.0, a.1, b.2)));
    v.gallop_columns()
        .by_field(|x| &x.0)
        .by_key(|x| x.1)
        .descending()
        .by(|a, b| a.2.cmp(&b.2))
        .sort();
    listed
        .gallop_columns()
        .by_fields(&[(); 2], |x, ()| &x.0)
        .by_keys(&[true, false], |x, &is_first| if is_first { x.1 } else { x.2 })
        .descending_if(|&is_first| is_first)
        .sort();
    assert!(v == expected && listed == expected);
    survive_columns::<T>(keys, panic_at, &mut input.key_function());
}

/// Each key is a piece of the input, which moves on with each call if the input says so.
fn check_bytes<T: Tracked>(keys: &[u64], mut input: Input<'_>) {
    let (drift, mut calls) = (usize::from(input.byte().saturating_sub(200)), 0);
    let text: Vec<u8> =
        input.0.iter().flat_map(|&byte| vec![byte % 4; usize::from(byte / 16)]).collect();
    let piece = |key: usize| {
        let rest = &text[key % 13 % (text.len() + 1)..];
        &rest[..key / 13 % (rest.len() + 1)]
    };
    let mut rows: Vec<_> = keys.iter().map(|&key| piece(key as usize)).zip(0..).collect();
    rows.gallop_sort_by_bytes(|row| row.0);
    assert!(rows.windows(2).all(|pair| pair[0] < pair[1]));

    // A key must live as long as its element, so the changing one takes its bytes from a constant.
    const TEXT: &[u8] = b"aaaaaaaaaaaaaaaaaaaabaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaac";
    let mut key = |id: usize| {
        calls += drift;
        let key = keys[id] as usize + calls / 64;
        &TEXT[key % 24..24 + key / 24 % (TEXT.len() - 23)]
    };
    survive_call::<T>(
        keys,
        &mut |v, _| v.gallop_sort_by_bytes(|x| key(x.id())),
        None,
        &mut |_, _| false,
    );
}

fn check_error<T: Tracked>(keys: &[u64], k: usize, is_less: &mut dyn FnMut(u64, u64) -> bool) {
    let (result, count) = fail_at::<T>(keys, k, is_less);
    assert!(count <= k + 1, "the comparator was called after its error");
    assert_eq!(result, if count > k { Err(k) } else { Ok(()) });
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    match input.byte() % 6 {
        0 => run::<3, Owner<2>>(input),
        1 => run::<15, Owner<13>>(input),
        2 => run::<16, Owner<16>>(input),
        3 => run::<2, Word>(input),
        4 => run::<2, Owner<0>>(input),
        // Wider than the stack's buffer, so there is none at all; and few, since each takes long to
        // move.
        _ => {
            // With a buffer of 64 or more, they are merged through pages if the first half is one run.
            let mut keys = input.keys(500);
            let (len, slots) = (keys.len(), 64 + input.size(60));
            let method =
                [Method::Buffer(0), Method::Merge(len / 3), Method::Buffer(slots)][len % 3];
            if len % 3 == 2 {
                keys[..len / 2].sort_unstable();
                keys[len / 2..].chunks_mut(1 + input.size(len)).for_each(<[u64]>::sort_unstable);
            }
            assert!(agrees_with_std::<520>(&keys, method));
            survive::<Owner<522>>(&keys, method, Some(input.size(5_000)), &mut input.comparator());
        }
    }
});
