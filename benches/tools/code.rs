//! Holds an instance of the sort for each `--cfg with="NAME"`; of std's with `with="std"` too.

use std::hint::black_box;

#[allow(dead_code)]
fn instance<T: Ord>(v: &mut [T]) {
    #[cfg(with = "std")]
    v.sort_by(T::cmp);
    #[cfg(not(with = "std"))]
    gallop_sort::SliceExt::gallop_sort_by(v, T::cmp);
}

#[allow(dead_code)]
fn keep<T: Ord>() {
    black_box(instance::<T> as fn(&mut [T]));
}

/// Sorts by the elements' own order, which may be that of an integer or a string.
#[allow(dead_code)]
fn keep_natural<T: Ord>() {
    #[cfg(with = "std")]
    black_box(<[T]>::sort as fn(&mut [T]));
    #[cfg(not(with = "std"))]
    black_box(gallop_sort::SliceExt::gallop_sort as fn(&mut [T]));
}

#[allow(dead_code)]
fn by_two_columns(v: &mut [(u32, u16)]) {
    #[cfg(with = "std")]
    v.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.cmp(&b.1)));
    #[cfg(not(with = "std"))]
    gallop_sort::SliceExt::gallop_columns(v)
        .by(|a, b| a.0.cmp(&b.0))
        .by(|a, b| a.1.cmp(&b.1))
        .sort();
}

#[cfg(with = "near_integers")]
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Newtype(u32);

fn main() {
    // What any program has: the allocator, and a check of bounds.
    black_box(black_box(vec![0u8; black_box(1)])[black_box(0)]);
    #[cfg(with = "u64")]
    keep::<u64>();
    #[cfg(with = "string")]
    keep::<String>();
    #[cfg(with = "four")]
    (keep::<i32>(), keep::<(u32, u16)>(), keep::<&str>(), keep::<[u64; 3]>());
    #[cfg(with = "integer")]
    keep_natural::<u32>();
    #[cfg(with = "text")]
    keep_natural::<String>();
    #[cfg(with = "paths")]
    keep_natural::<std::path::PathBuf>();
    #[cfg(with = "columns")]
    black_box(by_two_columns as fn(&mut [(u32, u16)]));
    #[cfg(with = "near_integers")]
    (
        keep_natural::<Newtype>(),
        keep_natural::<Option<u128>>(),
        keep_natural::<&u32>(),
        keep_natural::<Vec<u32>>(),
    );
}
