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
use super::partitions::rounds::can_split;
use crate::kernel::{Comparator, Kernels, has_dear_text, reads_numbers, reads_text};
use crate::tuning::{MAX_UNPLANNED, is_narrow};
use core::mem::needs_drop;
use data::few_keys::{has_few_keys, merits_a_look};
use parts::by_keys::ByKeys;
use parts::divide::Divider;

/// Sorts the slice, which ascends up to `sorted`, and at least to its second element. `C` is its order.
#[inline(always)]
pub fn sort<T, C: Comparator<T>>(kernels: &mut Kernels<'_>, sorted: usize) {
    // A program has no code for digits or words unless one of its orders names that here.
    let by_keys = if reads_numbers!(C) {
        Some(&const { ByKeys::digits() })
    } else if has_dear_text!(C) {
        Some(&const { ByKeys::words(true) })
    } else if reads_text!(C) {
        Some(&const { ByKeys::words(false) })
    } else {
        None
    };
    sort_with(kernels, sorted, by_keys, const { is_cheap::<T>() } && !reads_text!(C));
}

/// Whether a `T` is narrow and holds no pointer, as far as that shows. A pointer leaves a value to spare for `None`.
const fn is_cheap<T>() -> bool {
    is_narrow(size_of::<T>()) && size_of::<Option<T>>() > size_of::<T>() && !needs_drop::<T>()
}

#[inline(never)]
fn sort_with(
    kernels: &mut Kernels<'_>,
    sorted: usize,
    by_keys: Option<&'static ByKeys>,
    is_cheap: bool,
) {
    let len = kernels.len();
    let divider = &mut Divider::new(Budget::new(len), by_keys, is_cheap);
    // A slice that is short enough to do without a plan has had this look already.
    let may_look = len > MAX_UNPLANNED && merits_a_look(len, sorted) && !divider.has_dear_keys();
    if may_look && has_few_keys(kernels, 0..len) && can_split(kernels, len) {
        divider.partition(kernels, 0..len);
    } else {
        runs::sort(kernels, divider, sorted);
    }
}
