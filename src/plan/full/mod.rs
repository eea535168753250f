//! The full engine, which chooses among several ways to make each run.

mod data;
mod parts;
mod runs;
mod short;
mod tree;

pub use parts::select::narrow;
pub use short::{MAX_SHORT, sort_short, sort_unordered, start};

use super::budget::Budget;
use super::words;
use crate::kernel::{Comparator, Kernels, reads_numbers, reads_text};
use data::few_keys::has_few_keys;
use parts::divide::{ByKeys, Divider};

/// Sorts the slice, which ascends up to `sorted`, and at least to its second element. `C` is its order.
#[inline(always)]
pub fn sort<T, C: Comparator<T>>(kernels: &mut Kernels<'_>, sorted: usize) {
    // A program has no code for digits or words unless one of its orders names that here.
    let by_keys = if reads_numbers!(C) {
        Some(ByKeys { capacity: parts::digits::capacity, sort: Divider::sort_by_digits })
    } else if reads_text!(C) {
        Some(ByKeys { capacity: words::capacity, sort: Divider::sort_by_words })
    } else {
        None
    };
    sort_with(kernels, sorted, by_keys);
}

#[inline(never)]
fn sort_with(kernels: &mut Kernels<'_>, sorted: usize, by_keys: Option<ByKeys>) {
    let divider = &mut Divider::new(Budget::new(kernels.len()), by_keys);
    if has_few_keys(kernels, sorted) {
        divider.sort_few_keys(kernels);
    } else {
        runs::sort(kernels, divider, sorted);
    }
}
