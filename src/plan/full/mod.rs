//! The full engine, which chooses among several ways to make each run.

mod budget;
mod cost;
mod digits;
mod divide;
mod extension;
mod few_keys;
mod key_sample;
mod leaves;
mod lookahead;
mod rounds;
mod runs;
mod sample;
mod select;
mod short;
mod survey;
mod tree;

pub use select::narrow;
pub use short::{MAX_SHORT, sort_short, start};

use crate::kernel::{Integer, Kernels};
use budget::Budget;
use digits::DigitSort;
use divide::Divider;
use few_keys::has_few_keys;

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
