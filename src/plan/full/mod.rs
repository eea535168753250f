//! The full engine, which chooses among several ways to make each run.

mod audit;
mod data;
mod parts;
mod runs;
mod short;
mod tree;

pub use parts::select::narrow;
pub use short::{MAX_SHORT, sort_short, sort_unordered, start};

use super::budget::Budget;
use super::{partitions, words};
use crate::kernel::{Comparator, Kernels, reads_numbers, reads_text};
use data::few_keys::{has_few_keys, merits_a_look};
use parts::divide::{ByKeys, Divider};

/// Sorts the slice, which ascends up to `sorted`, and at least to its second element. `C` is its order.
#[inline(always)]
pub fn sort<T, C: Comparator<T>>(kernels: &mut Kernels<'_>, sorted: usize) {
    // A program has no code for digits or words unless one of its orders names that here.
    let by_keys = if reads_numbers!(C) {
        Some(&ByKeys {
            capacity: parts::digits::capacity,
            sort: Divider::sort_by_digits,
            are_dear: false,
        })
    } else if reads_text!(C) {
        Some(&ByKeys {
            capacity: words::capacity,
            sort: Divider::sort_by_words,
            are_dear: C::MAKES_KEYS,
        })
    } else {
        None
    };
    sort_with(kernels, sorted, by_keys);
}

#[inline(never)]
fn sort_with(kernels: &mut Kernels<'_>, sorted: usize, by_keys: Option<&'static ByKeys>) {
    let len = kernels.len();
    let divider = &mut Divider::new(Budget::new(len), by_keys);
    if merits_a_look(len, sorted) && !divider.has_dear_keys() && has_few_keys(kernels, 0..len) {
        let rest = partitions::small::sort(kernels, 0..len);
        divider.sort(kernels, rest);
    } else {
        runs::sort(kernels, divider, sorted);
    }
}
