//! Sorting only the beginning of a slice.
//!
//! Once `k` elements that belong before some other one also lie before it, that one is out, and may
//! go anywhere after them. Both methods here rest on that.

use super::{allowance, buffer_len, sort};
use crate::kernel::Kernels;
use crate::kernel::moves::swap;
use crate::kernel::scan::natural_run;
use crate::kernel::scratch::{Scratch, StackBytes};
use crate::plan;
use crate::tuning::{MIN_RUN, SCAN_SHARE, STACK_BYTES};

/// Gives `v[..k]` the elements that a stable sort would.
pub fn sort_first<T>(v: &mut [T], k: usize, is_less: &mut impl FnMut(&T, &T) -> bool) {
    let len = v.len();
    if const { size_of::<T>() == 0 } || k == 0 {
        return;
    }
    if k >= len / 2 {
        return sort(v, None, is_less);
    }
    let first_run = natural_run(v, 0, is_less);
    if first_run == len {
        return;
    }
    let mut stack = StackBytes::<STACK_BYTES>::new();
    let scratch = &mut Scratch::new(stack.slots::<u8>(), allowance::<T>(buffer_len::<T>(len)));
    // In falling data nearly all elements get past the scan, so it gives up early.
    if k <= len / SCAN_SHARE && scan(v, k, first_run, len / 16, scratch, is_less) {
        return;
    }
    #[cfg(not(compact))]
    let len = plan::narrow(&mut Kernels::new(v, scratch, is_less), k);
    if len / 4 <= k {
        sort_in(&mut v[..len], scratch, is_less);
    } else {
        scan(&mut v[..len], k, 0, usize::MAX, scratch, is_less);
    }
}

/// Keeps the best `k` so far sorted at the front, and collects behind them the elements that beat the
/// last of those, to merge them in batches. `v[..sorted]` is in order. Returns false if it gave up,
/// having collected more than `most`.
#[inline(never)]
fn scan<T>(
    v: &mut [T],
    k: usize,
    sorted: usize,
    mut most: usize,
    scratch: &mut Scratch<'_>,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> bool {
    if sorted < k {
        sort_in(&mut v[..k], scratch, is_less);
    }
    let (mut next, batch) = (sorted.max(k), k.max(MIN_RUN / 2));
    while next < v.len() {
        let mut collected = k;
        while collected - k < batch && next < v.len() {
            next += first_below(&v[next..], &v[k - 1], is_less);
            if next < v.len() {
                swap(v, collected, next);
                (collected, next) = (collected + 1, next + 1);
            }
        }
        sort_in(&mut v[k..collected], scratch, is_less);
        plan::merge(&mut Kernels::new(v, scratch, is_less), 0..collected, k);
        let Some(left) = most.checked_sub(collected - k) else { return next == v.len() };
        most = left;
    }
    true
}

/// The position of the first element that is less than `bound`, or `v.len()`.
#[inline(always)]
fn first_below<T>(v: &[T], bound: &T, is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    // Four at a time: a loop of one comparison is limited by its own branch.
    let (fours, rest) = v.as_chunks::<4>();
    let mut find = |some: &[T]| some.iter().position(|element| is_less(element, bound));
    let found = fours.iter().enumerate().find_map(|(i, four)| Some(4 * i + find(four)?));
    found.or_else(|| Some(4 * fours.len() + find(rest)?)).unwrap_or(v.len())
}

#[inline(never)]
fn sort_in<T>(v: &mut [T], scratch: &mut Scratch<'_>, is_less: &mut impl FnMut(&T, &T) -> bool) {
    let first_run = natural_run(v, 0, is_less);
    if first_run < v.len() {
        plan::sort(&mut Kernels::new(v, scratch, is_less), first_run);
    }
}
