//! The full engine, which chooses among several ways to make each run.

mod budget;
mod data;
mod parts;
mod runs;
mod short;
mod tree;

pub use parts::select::narrow;
pub use short::{MAX_SHORT, sort_short, start};

use crate::kernel::{Integer, Kernels};
use budget::Budget;
use data::few_keys::has_few_keys;
use parts::digits::{self, DigitSort};
use parts::divide::Divider;

/// Sorts the slice, which ascends up to `sorted`, and at least to its second element. `K` is its key.
#[inline(always)]
pub fn sort<K>(kernels: &mut Kernels<'_>, sorted: usize) {
    // Nothing else names the code for digits, so a program without integer keys has none of it.
    let is_integer = const { Integer::<K>::IS_POSSIBLE } && Integer::<K>::recognise().is_some();
    sort_with(kernels, sorted, if is_integer { Some(digits::try_sort) } else { None });
}

#[inline(never)]
fn sort_with(kernels: &mut Kernels<'_>, sorted: usize, by_digits: Option<DigitSort>) {
    let divider = &mut Divider::new(Budget::new(kernels.len()), by_digits);
    if has_few_keys(kernels, sorted) {
        divider.sort_few_keys(kernels);
    } else {
        runs::sort(kernels, divider, sorted);
    }
}
