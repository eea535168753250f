//! A program with 24 different sorts, whose build is timed. `--cfg with_std` makes them std's.

#[cfg(not(with_std))]
use gallop_sort::SliceExt;
use std::hint::black_box;

struct Record<const ID: usize> {
    name: String,
    _rest: [u32; ID],
}

#[cfg(not(with_std))]
macro_rules! sort {
    ($v:expr, by $compare:expr) => {
        $v.gallop_sort_by($compare)
    };
    ($v:expr, by_key $key:expr) => {
        $v.gallop_sort_by_key($key)
    };
}

#[cfg(with_std)]
macro_rules! sort {
    ($v:expr, by $compare:expr) => {
        $v.sort_by($compare)
    };
    ($v:expr, by_key $key:expr) => {
        $v.sort_by_key($key)
    };
}

fn three_sorts<const ID: usize>() {
    sort!(black_box::<&mut [(u32, u32)]>(&mut []), by_key | pair | pair.0 ^ ID as u32);
    sort!(black_box::<&mut [Record<ID>]>(&mut []), by | a, b | a.name.cmp(&b.name));
    sort!(black_box::<&mut [[f64; ID]]>(&mut []), by | a, b | a[0].total_cmp(&b[0]));
}

fn main() {
    three_sorts::<1>();
    three_sorts::<2>();
    three_sorts::<3>();
    three_sorts::<4>();
    three_sorts::<5>();
    three_sorts::<6>();
    three_sorts::<7>();
    three_sorts::<8>();
}
