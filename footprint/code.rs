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

#[cfg(with = "many")]
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Numbered<T, const ID: usize>(T, [u8; ID]);

fn main() {
    // What any program has: the allocator, and a check of bounds.
    black_box(black_box(vec![0u8; black_box(1)])[black_box(0)]);
    #[cfg(with = "u64")]
    keep::<u64>();
    #[cfg(with = "string")]
    keep::<String>();
    #[cfg(with = "four")]
    (keep::<i32>(), keep::<(u32, u16)>(), keep::<&str>(), keep::<[u64; 3]>());
    #[cfg(with = "many")]
    {
        macro_rules! each {
            ($($id:literal)*) => {$(
                keep::<Numbered<u32, $id>>();
                keep::<Numbered<u64, $id>>();
                keep::<Numbered<&str, $id>>();
                keep::<Numbered<String, $id>>();
            )*};
        }
        each!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    }
}
