//! The full engine, which chooses among several ways to make each run.

mod audit;
mod choice;
mod parts;
mod runs;
mod short;
mod tree;

pub use parts::select::narrow;
pub use short::{MAX_SHORT, sort_short, sort_unordered, start};

use crate::kernel::{Comparator, Kernels, has_dear_text, reads_numbers, reads_text};
use crate::tuning::{MAX_UNPLANNED, is_large};
use choice::step::Keys;
use core::mem::needs_drop;
use parts::sorter::{Reader, Sorter};

/// Sorts the slice, which ascends up to `sorted`, and at least to its second element. `C` is its order.
#[inline(always)]
pub fn sort<T, C: Comparator<T>>(kernels: &mut Kernels<'_>, sorted: usize) {
    // A program has no code for digits or words unless one of its orders names that here.
    let reader = if reads_numbers!(C) {
        Some(&const { Reader::of_numbers() })
    } else if has_dear_text!(C) {
        Some(&const { Reader::of_strings(Keys::DearStrings) })
    } else if reads_text!(C) {
        Some(&const { Reader::of_strings(Keys::Strings) })
    } else {
        None
    };
    sort_with(kernels, sorted, reader, const { is_plain::<T>() } && !reads_text!(C));
}

/// Whether a `T` seems to hold no pointer. One would need its alignment, and leave exactly one value to spare, for `None`. A
/// `bool` or an enum's tag leaves more. A large element is reached through its index.
const fn is_plain<T>() -> bool {
    let has_one_spare_value =
        size_of::<Option<T>>() == size_of::<T>() && size_of::<Option<Option<T>>>() > size_of::<T>();
    let may_have_pointer = align_of::<T>() >= align_of::<usize>() && has_one_spare_value;
    !may_have_pointer && !needs_drop::<T>() && !is_large(size_of::<T>())
}

#[inline(never)]
fn sort_with(
    kernels: &mut Kernels<'_>,
    sorted: usize,
    reader: Option<&'static Reader>,
    is_plain: bool,
) {
    let sorter = &mut Sorter::new(kernels.len(), reader, is_plain);
    // A slice that is short enough to do without a plan has had its glance already.
    if kernels.len() <= MAX_UNPLANNED || !sorter.sort_if_few_keys(kernels, sorted) {
        runs::sort(kernels, sorter, sorted);
    }
}
