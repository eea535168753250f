//! Holds one instance of the sort, whose machine code `.ci/aarch64` reads: for an integer, or with `--cfg with="record"`
//! for a record. The keys are signed, so that their comparisons can be told from those of lengths and addresses.

use gallop_sort::SliceExt;

#[cfg(not(with = "record"))]
fn sort(v: &mut [i64]) {
    v.gallop_sort_by(i64::cmp);
}

#[cfg(with = "record")]
fn sort(v: &mut [[i64; 4]]) {
    v.gallop_sort_by(|a, b| a[0].cmp(&b[0]));
}

fn main() {
    std::hint::black_box(sort as fn(&mut [_]));
}
