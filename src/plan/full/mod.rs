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
use crate::tuning::{MAX_UNPLANNED, is_large};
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
    sort_with(kernels, sorted, by_keys, const { is_plain::<T>() } && !reads_text!(C));
}

/// Whether a `T` seems to hold no pointer. One would need its alignment, and leave a value to spare for `None`. A large
/// element is reached through its index.
const fn is_plain<T>() -> bool {
    let may_have_pointer =
        align_of::<T>() >= align_of::<usize>() && size_of::<Option<T>>() == size_of::<T>();
    !may_have_pointer && !needs_drop::<T>() && !is_large(size_of::<T>())
}

#[inline(never)]
fn sort_with(
    kernels: &mut Kernels<'_>,
    sorted: usize,
    by_keys: Option<&'static ByKeys>,
    is_plain: bool,
) {
    let len = kernels.len();
    let divider = &mut Divider::new(Budget::new(len), by_keys, is_plain);
    // A slice that is short enough to do without a plan has had this look already.
    let may_look = len > MAX_UNPLANNED && merits_a_look(len, sorted) && !divider.has_dear_keys();
    if may_look && has_few_keys(kernels, 0..len) && can_split(kernels, len) {
        divider.partition(kernels, 0..len);
    } else {
        runs::sort(kernels, divider, sorted);
    }
}
